package synth

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// Sequence is a short run of gates on one qubit.
type Sequence struct {
	steps [5]step
	// Len is the number of gates.
	Len int
	// Phase is the global phase that goes with the gates, and Error how far
	// they then are from what was asked, in operator norm.
	Phase, Error float64
}

type step struct {
	gate   ir.Gate
	params uint8
	angles [3]float64
}

func (s *step) op(buffer *[3]ir.Angle) ir.Op {
	for i, a := range s.angles[:s.params] {
		buffer[i] = ir.Number(a)
	}
	return ir.Op{Gate: s.gate, Params: buffer[:s.params]}
}

func (q *Sequence) add(g ir.Gate, angles ...float64) {
	next := &q.steps[q.Len]
	next.gate, next.params = g, uint8(copy(next.angles[:], angles))
	q.Len++
}

// turn adds a rotation, unless it is within slack of none. An angle within
// slack of a multiple of π/4 becomes that multiple, so that output stays tidy.
func (q *Sequence) turn(g ir.Gate, angle, slack float64) {
	if angle = tidy(angle, slack); angle != 0 {
		q.add(g, angle)
	}
}

func tidy(angle, slack float64) float64 {
	angle = ir.Number(angle).Wrap().Constant()
	eighths := math.Round(angle / (math.Pi / 4))
	switch {
	case math.Abs(angle-eighths*math.Pi/4) > slack:
		return angle
	case eighths == 0:
		return 0 // never -0
	case eighths == -4:
		return math.Pi
	}
	return eighths * math.Pi / 4
}

// AppendTo appends the gates and their phase to dst.
func (q *Sequence) AppendTo(dst *ir.Block, qubit ir.Qubit, pos ir.Pos) {
	var buffer [3]ir.Angle
	for i := range q.Len {
		op := q.steps[i].op(&buffer)
		op.Qubits, op.Pos = []ir.Qubit{qubit}, pos
		dst.Append(op)
	}
	dst.AddPhase(ir.Number(q.Phase))
}

// fit moves each angle, by a whole turn or by slack, to one that the device takes, and reports whether it could.
func (s *OneQubit) fit(q *Sequence, slack float64) bool {
	for i := range s.rules {
		for k := range q.Len {
			if rule, next := &s.rules[i], &q.steps[k]; rule.Gate == next.gate && rule.Param < int(next.params) && !fitAngle(rule, &next.angles[rule.Param], slack) {
				return false
			}
		}
	}
	return true
}

func fitAngle(rule *ir.AngleRule, angle *float64, slack float64) bool {
	for _, turns := range [...]float64{0, 1, -1} {
		shifted := *angle + 2*math.Pi*turns
		nearest := min(max(shifted, rule.Min), rule.Max)
		for i, value := range rule.Values {
			if i == 0 || math.Abs(value-shifted) < math.Abs(nearest-shifted) {
				nearest = value
			}
		}
		if math.Abs(nearest-shifted) <= slack {
			*angle = nearest
			return true
		}
	}
	return false
}
