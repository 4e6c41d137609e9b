package verify

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// bundle returns a narrower window with the same answer. Where some qubits are
// only ever controls, of the same gates and in one sense, the gates see only
// whether all of them are satisfied, so one qubit can stand for them all.
func bundle(sides [2][]gate, width int) ([2][]gate, int) {
	passive := passiveWires(sides, width)
	sides = absorbFlips(sides, passive)
	uses, senses := make([][]byte, width), make([]byte, width)
	count := 0
	for _, side := range sides {
		for _, g := range side {
			count++
			for _, c := range g.controls {
				sense := byte(1)
				if c.negative {
					sense = 2
				}
				senses[c.wire] |= sense
				uses[c.wire] = append(uses[c.wire], byte(count), byte(count>>8), byte(count>>16), byte(count>>24))
			}
		}
	}
	renumbered, seen, kept := make([]int, width), map[string]bool{}, 0
	for wire := range width {
		if key := string(append(uses[wire], senses[wire])); passive[wire] && senses[wire] != 3 {
			if seen[key] {
				renumbered[wire] = -1
				continue
			}
			seen[key] = true
		}
		renumbered[wire] = kept
		kept++
	}
	for _, side := range sides {
		for i, g := range side {
			narrow := gate{kind: g.kind, params: g.params}
			for _, c := range g.controls {
				if renumbered[c.wire] >= 0 {
					narrow.controls = append(narrow.controls, control{renumbered[c.wire], c.negative})
				}
			}
			for _, wire := range g.targets {
				narrow.targets = append(narrow.targets, renumbered[wire])
			}
			side[i] = narrow
		}
	}
	return sides, kept
}

func isFlip(g gate) bool { return g.kind == ir.X && len(g.controls) == 0 }

// passiveWires finds the wires that no gate targets but plain x, an even number of times on each side.
func passiveWires(sides [2][]gate, width int) []bool {
	passive := slices.Repeat([]bool{true}, width)
	for _, side := range sides {
		flipped := make([]bool, width)
		for _, g := range side {
			for _, wire := range g.targets {
				flipped[wire] = !flipped[wire]
				passive[wire] = passive[wire] && isFlip(g)
			}
		}
		for wire, odd := range flipped {
			passive[wire] = passive[wire] && !odd
		}
	}
	return passive
}

// absorbFlips returns a copy without the x on passive wires, whose controls change sense instead.
func absorbFlips(sides [2][]gate, passive []bool) (absorbed [2][]gate) {
	flipped := make([]bool, len(passive))
	for s, side := range sides {
		for _, g := range side {
			if isFlip(g) && passive[g.targets[0]] {
				flipped[g.targets[0]] = !flipped[g.targets[0]]
				continue
			}
			g.controls = slices.Clone(g.controls)
			for i, c := range g.controls {
				g.controls[i].negative = c.negative != flipped[c.wire]
			}
			absorbed[s] = append(absorbed[s], g)
		}
	}
	return absorbed
}
