package equiv

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

func writtenBits(c *ir.Circuit) []bool {
	written := make([]bool, c.NumBits())
	for op := range c.Walk() {
		if (op.Gate == ir.Measure || op.Gate == ir.Store) && len(op.Bits) > 0 {
			written[op.Bits[0]] = true
		}
	}
	return written
}

// register is a run of bits under the name that it had in the source.
type register struct {
	name        string
	first, size int
	isWritten   bool
}

// sourceRegisters lists a circuit's bit registers. If its header says that they were joined or renamed, that is undone.
func sourceRegisters(c *ir.Circuit) []register {
	var declared, sources []register
	byName, total := map[string]register{}, 0
	for _, r := range c.BitRegisters {
		byName[r.Name] = register{name: r.Name, first: total, size: r.Size}
		declared, total = append(declared, byName[r.Name]), total+r.Size
	}
	written := writtenBits(c)
	missing := slices.Clone(written)
	covered := make([]bool, total)
	for _, place := range headerBits(c) {
		home := byName[place.Register]
		if place.Offset < 0 || place.Size < 0 || place.Size > home.size || place.Offset > home.size-place.Size {
			continue
		}
		r := register{name: place.Name, first: home.first + place.Offset, size: place.Size}
		if slices.Contains(covered[r.first:r.first+r.size], true) {
			continue
		}
		for bit := r.first; bit < r.first+r.size; bit++ {
			covered[bit], missing[bit] = true, false
		}
		sources = append(sources, r)
	}
	if slices.Contains(missing, true) {
		sources = declared
	}
	for i, r := range sources {
		sources[i].isWritten = slices.Contains(written[r.first:r.first+r.size], true)
	}
	return sources
}

func headerBits(c *ir.Circuit) []ir.BitPlace {
	for _, comment := range []string{"//", "#"} {
		scratch := c.WithBody(&ir.Block{})
		if header, _ := scratch.ReadHeader(comment, false, ir.Limits{}); header != nil {
			return header.Bits
		}
	}
	return nil
}

// matchBits matches registers by name if both circuits declare all that either writes to, and otherwise bits in order.
func (a *alignment) matchBits() {
	registers := [2][]register{sourceRegisters(a.sides[0].Circuit), sourceRegisters(a.sides[1].Circuit)}
	declarations := map[string]int{}
	for _, r := range slices.Concat(registers[0], registers[1]) {
		declarations[r.name]++
	}
	byName := true
	for s := range registers {
		registers[s] = slices.DeleteFunc(registers[s], func(r register) bool { return !r.isWritten })
		byName = byName && !slices.ContainsFunc(registers[s], func(r register) bool { return declarations[r.name] < 2 })
	}
	type label struct {
		name  string
		index int
	}
	numbers := map[label]int{}
	for s := range a.sides {
		shared, count := slices.Repeat([]int{unwritten}, a.sides[s].NumBits()), 0
		for _, r := range registers[s] {
			for i := range r.size {
				l := label{index: count}
				if count++; byName {
					l = label{r.name, i}
				}
				if _, known := numbers[l]; !known {
					numbers[l] = len(numbers)
				}
				shared[r.first+i] = numbers[l]
			}
		}
		a.sides[s].shared = shared
	}
	a.bits = len(numbers)
}

// unwritten is the shared number of a bit in a register that stays 0.
const unwritten = -1
