package equiv

import (
	"math"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// overAllValues compares circuits with their parameters unbound, which alone can
// show them equivalent, and then at a few values, any of which can show them different.
func (c *comparison) overAllValues(a *alignment, compare func(*alignment) *Result) *Result {
	const samples = 4
	r := compare(a)
	if r.Verdict != Undecided || !a.hasInputs() {
		return r
	}
	for sample := range samples {
		values := c.drawValues(a, sample)
		bound, err := a.bind(values)
		if err != nil {
			continue // outside the domain of some angle's expression
		}
		if at := compare(bound); at.Verdict == Different {
			at.Values, at.Upper = values, r.Upper
			return at
		}
	}
	r.Notes = append(r.Notes, "no difference showed at sample values of the parameters, which does not cover all values")
	return r
}

func (a *alignment) hasInputs() bool { return len(a.sides[0].Inputs)+len(a.sides[1].Inputs) > 0 }

// drawValues starts between 0 and 1, where most functions are defined.
func (c *comparison) drawValues(a *alignment, sample int) map[string]float64 {
	values := map[string]float64{}
	for _, side := range a.sides {
		for _, input := range side.Inputs {
			if _, drawn := values[input.Name]; drawn {
				continue
			}
			value := math.Ceil(c.random.Float64()*999*float64(1+2*sample)) / 1000
			if sample == 2 && !strings.HasPrefix(input.Type, "angle") {
				value = -value
			}
			if strings.Contains(input.Type, "int") || strings.HasPrefix(input.Type, "b") {
				value = float64(c.random.IntN(2))
			}
			values[input.Name] = value
		}
	}
	return values
}

func (a *alignment) bind(values map[string]float64) (*alignment, error) {
	bound := *a
	for s, side := range a.sides {
		own := map[string]float64{}
		for _, input := range side.Inputs {
			own[input.Name] = values[input.Name]
		}
		var err error
		if bound.sides[s].Circuit, err = side.Bind(own); err != nil {
			return nil, err
		}
	}
	return &bound, nil
}

// matchInputs renames the second circuit's parameters that the first lacks to
// those that only the first has, in order, if there are as many. Formats differ in the names that they allow.
func (a *alignment) matchInputs() {
	var own [2][]int
	for s, side := range a.sides {
		others := map[string]bool{}
		for _, input := range a.sides[1-s].Inputs {
			others[input.Name] = true
		}
		for i, input := range side.Inputs {
			if !others[input.Name] {
				own[s] = append(own[s], i)
			}
		}
	}
	if len(own[0]) != len(own[1]) || len(own[0]) == 0 {
		return
	}
	second, symbols := a.sides[1].Circuit, map[string]ir.Angle{}
	inputs := append([]ir.Input(nil), second.Inputs...)
	for k, i := range own[1] {
		name := a.sides[0].Inputs[own[0][k]].Name
		symbols[inputs[i].Name], inputs[i].Name = ir.Symbol(name), name
	}
	a.sides[1].Circuit = second.WithBody(second.Map(func(op ir.Op) ir.Op {
		params := make([]ir.Angle, len(op.Params))
		for i, angle := range op.Params {
			params[i] = angle.Substitute(symbols)
		}
		op.Params = params
		return op
	}))
	a.sides[1].Inputs = inputs
	a.notes = append(a.notes, "parameters whose names differ are matched in declaration order")
}
