package verify

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/verify/internal/bdd"
)

// compareClassical compares a window of any width whose gates each take basis
// states to basis states, times a phase. Each wire's value is followed as a
// Boolean function of the inputs, and the phases as a sum over such functions.
func compareClassical(sides [2][]gate, width int) (comparison, error) {
	c := classical{table: bdd.New(), phases: map[bdd.Func]float64{}}
	// Numbering wires as the new side meets them keeps a ladder's functions small.
	inputs, numbered := make([]bdd.Func, width), 0
	number := func(wire int) {
		if inputs[wire] == bdd.False {
			inputs[wire] = c.table.Variable(numbered)
			numbered++
		}
	}
	for _, g := range slices.Concat(sides[newSide], sides[oldSide]) {
		for _, wire := range slices.Backward(g.targets) {
			number(wire)
		}
		for _, control := range g.controls {
			number(control.wire)
		}
	}
	var outputs [2][]bdd.Func
	for s, sign := range [2]float64{oldSide: 1, newSide: -1} {
		outputs[s] = slices.Clone(inputs)
		for _, g := range sides[s] {
			if err := c.apply(outputs[s], g, sign); err != nil {
				return comparison{}, err
			}
		}
	}
	if c.table.Exhausted() {
		return comparison{}, errors.New("the window is too hard to compare")
	}
	if !slices.Equal(outputs[oldSide], outputs[newSide]) {
		return comparison{}, errors.New("the two sides give different outputs for some basis state")
	}
	result := comparison{rounding: unitRounding * float64(len(sides[oldSide])+len(sides[newSide]))}
	for _, where := range slices.Sorted(maps.Keys(c.phases)) {
		result.distance += math.Abs(c.phases[where])
	}
	return result, nil
}

type classical struct {
	table *bdd.Table
	// phases holds, for sets of inputs, the old side's phase less the new side's.
	phases map[bdd.Func]float64
}

func (c *classical) literal(f bdd.Func, negated bool) bdd.Func {
	if negated {
		return c.table.Not(f)
	}
	return f
}

func (c *classical) apply(wires []bdd.Func, g gate, sign float64) error {
	op := ir.Op{Gate: g.kind, Params: g.params}
	if !op.IsNumeric() {
		return errors.New("a wide window has an unbound parameter")
	}
	active := bdd.True
	for _, control := range slices.Backward(g.controls) {
		active = c.table.And(active, c.literal(wires[control.wire], control.negative))
	}
	matrix, side := op.TargetMatrix(nil), 1<<len(g.targets)
	flips := make([]bdd.Func, len(g.targets))
	for column := range side {
		row := -1
		for candidate := range side {
			if matrix[candidate*side+column] != 0 {
				if row >= 0 {
					return fmt.Errorf("a wide window has %v, which makes superpositions", g.kind)
				}
				row = candidate
			}
		}
		entry := matrix[row*side+column]
		if row == column && entry == 1 {
			continue
		}
		where := active
		for k, wire := range g.targets {
			where = c.table.And(where, c.literal(wires[wire], column>>k&1 == 0))
		}
		for k := range flips {
			if (row^column)>>k&1 == 1 {
				flips[k] = c.table.Or(flips[k], where)
			}
		}
		if where != bdd.False {
			c.phases[where] = wrap(c.phases[where] + sign*cmplx.Phase(entry))
		}
	}
	for k, wire := range g.targets {
		wires[wire] = c.table.Xor(wires[wire], flips[k])
	}
	return nil
}
