package equiv

import (
	"errors"
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

const (
	// mostTestedBits is the most bits that one condition's table is built over.
	mostTestedBits = 12
	// mostDeferredOps bounds the copies of blocks that conditions make, beyond the circuit's own length.
	mostDeferredOps = 1 << 20
)

var errTangled = errors.New("a condition depends on too many measured bits")

// branch repeats a conditional operation for each leaf of the decision tree of
// its conditions. The tree depends only on what they mean, not on how they are put.
func (d *deferral) branch(op ir.Op, when []literal) error {
	for _, q := range op.Qubits {
		d.reclaim(d.wire(q))
	}
	tested, wires := d.testedBits(op.Flow.Conds)
	if len(tested) > mostTestedBits || d.emitted > d.Len()+mostDeferredOps {
		return errTangled
	}
	choices := make([]int, 1<<len(tested))
	for values := range choices {
		isSet := func(bit ir.Bit) bool {
			at := slices.Index(tested, d.shared[bit])
			return at >= 0 && values>>at&1 == 1
		}
		if choices[values] = slices.IndexFunc(op.Flow.Conds, func(c *ir.Cond) bool { return c.Holds(isSet) }); choices[values] < 0 {
			choices[values] = len(op.Flow.Conds)
		}
	}
	if op.Gate != ir.Store {
		return eachLeaf(choices, wires, when, func(choice int, when []literal) error {
			if choice < len(op.Flow.Blocks) {
				return d.block(op.Flow.Blocks[choice], when)
			}
			return nil
		})
	}
	record := d.rewrite(d.shared[op.Bits[0]], when)
	return eachLeaf(choices, wires, when, func(choice int, when []literal) error {
		if choice == 0 {
			d.emit(ir.Op{Gate: ir.X, Qubits: []ir.Qubit{record}}, when)
		}
		return nil
	})
}

// testedBits returns the shared numbers and wires of the bits that conditions read, leaving out those still 0.
func (d *deferral) testedBits(conds []*ir.Cond) (bits []int, wires []ir.Qubit) {
	found := map[int]bool{}
	for pending := slices.Clone(conds); len(pending) > 0; pending = append(pending[1:], pending[0].Args...) {
		for _, bit := range pending[0].Bits {
			if _, held := d.holders[d.shared[bit]]; held {
				found[d.shared[bit]] = true
			}
		}
	}
	bits = slices.Sorted(maps.Keys(found))
	for _, bit := range bits {
		wires = append(wires, d.holders[bit])
	}
	return bits, wires
}

// eachLeaf splits a table on its last wire until its entries agree, and visits the pieces that can occur.
func eachLeaf(table []int, wires []ir.Qubit, when []literal, visit func(entry int, when []literal) error) error {
	if len(wires) == 0 {
		return visit(table[0], when)
	}
	halves, wire, rest := [2][]int{table[:len(table)/2], table[len(table)/2:]}, wires[len(wires)-1], wires[:len(wires)-1]
	if slices.Equal(halves[0], halves[1]) {
		return eachLeaf(halves[0], rest, when, visit)
	}
	for value, half := range halves {
		l, narrower := literal{wire, value == 1}, when
		if slices.Contains(when, literal{wire, !l.isSet}) {
			continue
		}
		if !slices.Contains(when, l) {
			narrower = append(slices.Clip(when), l)
		}
		if err := eachLeaf(half, rest, narrower, visit); err != nil {
			return err
		}
	}
	return nil
}
