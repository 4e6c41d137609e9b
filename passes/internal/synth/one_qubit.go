package synth

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// OneQubit writes one-qubit operators in a device's own gates. It is not safe for concurrent use.
type OneQubit struct {
	rotations [3]ir.Gate // by axis; ir.I where the device has none
	fixed     []fixedGate
	native    [ir.Unitary]bool
	rules     []ir.AngleRule
	// quarter and half tilt the Z axis by π/2 and by π; their gate is ir.I where the device has none.
	quarter, half step
	scratch       []complex128
	words         []word // listed at first use
}

type fixedGate struct {
	gate ir.Gate
	quaternion
}

// NewOneQubit returns a synthesiser for the native gates, whose angles keep to the rules.
func NewOneQubit(gates []ir.Gate, rules ...ir.AngleRule) *OneQubit {
	s := &OneQubit{rules: rules, scratch: make([]complex128, 4)}
	for _, g := range gates {
		if g < ir.Unitary {
			s.native[g] = true
		}
	}
	for _, option := range []struct {
		axis int
		gate ir.Gate
	}{{axisZ, ir.P}, {axisZ, ir.RZ}, {axisX, ir.RX}, {axisY, ir.RY}} {
		if s.has(option.gate) {
			s.rotations[option.axis] = option.gate
		}
	}
	for _, g := range gates {
		if info := g.Info(); g != ir.I && g.IsUnitary() && info.Qubits == 1 && len(info.Params) == 0 {
			q, _ := s.Matrix(ir.Op{Gate: g}).split()
			s.fixed = append(s.fixed, fixedGate{g, q})
		}
	}
	s.quarter = s.firstNative(step{gate: ir.SX}, step{ir.RX, 1, [3]float64{math.Pi / 2}}, step{gate: ir.H})
	s.half = s.firstNative(step{gate: ir.X}, step{ir.RX, 1, [3]float64{math.Pi}})
	return s
}

func (s *OneQubit) firstNative(options ...step) step {
	for _, option := range options {
		if sequence := (Sequence{steps: [5]step{option}, Len: 1}); s.has(option.gate) && s.fit(&sequence, 0) {
			return sequence.steps[0]
		}
	}
	return step{}
}

func (s *OneQubit) has(g ir.Gate) bool { return s.native[g] }

// Weight is what a one-qubit gate costs. Where the gates are a device's own, a
// turn about Z is a change of frame, and any number of those beat one more pulse.
func (s *OneQubit) Weight(g ir.Gate) int {
	if s.has(ir.H) || s.has(ir.RY) || s.has(ir.U) || g == s.rotations[axisZ] {
		return 1
	}
	return 4
}

// Matrix returns the matrix of a one-qubit gate whose parameters are numbers.
func (s *OneQubit) Matrix(op ir.Op) Matrix2 { return Matrix2(op.TargetMatrix(s.scratch)) }

// Synthesise returns few native gates for m, treating angles within slack of a special
// value as that value. It reports false unless it finds gates that weigh less than limit.
func (s *OneQubit) Synthesise(m Matrix2, slack float64, limit int) (sequence Sequence, ok bool) {
	q, _ := m.split()
	ok = s.spell(&sequence, q, slack) && s.measure(&sequence, m, limit)
	return sequence, ok
}

// measure sets a sequence's phase and error, unless it weighs too much to be wanted.
func (s *OneQubit) measure(sequence *Sequence, m Matrix2, limit int) bool {
	for i := range sequence.Len {
		limit -= s.Weight(sequence.steps[i].gate)
	}
	if limit <= 0 {
		return false
	}
	var buffer [3]ir.Angle
	product := Identity2()
	for i := range sequence.Len {
		product = product.Then(s.Matrix(sequence.steps[i].op(&buffer)))
	}
	sequence.Phase, sequence.Error = m.align(product)
	return true
}

// spell finds the gates, and leaves their phase and error unknown.
func (s *OneQubit) spell(dst *Sequence, q quaternion, slack float64) bool {
	return s.oneGate(dst, q, slack) || s.rotationPair(dst, q, slack) || s.aroundZ(dst, q, slack) || s.pulsed(dst, q, slack, false)
}

func (s *OneQubit) oneGate(dst *Sequence, q quaternion, slack float64) bool {
	if q.isNear(quaternion{w: 1}, slack) {
		return true
	}
	for _, f := range s.fixed {
		if q.isNear(f.quaternion, slack) {
			dst.add(f.gate)
			return true
		}
	}
	for axis, g := range s.rotations {
		if g != ir.I && math.Abs(q.v[(axis+1)%3]) <= slack/2 && math.Abs(q.v[(axis+2)%3]) <= slack/2 {
			if dst.turn(g, 2*math.Atan2(q.v[axis], q.w), slack); s.fit(dst, slack) {
				return true
			}
			dst.Len = 0
		}
	}
	if !s.has(ir.U) {
		return false
	}
	first, middle, last := q.euler(axisZ, axisY, slack)
	dst.add(ir.U, tidy(middle, slack), tidy(last, slack), tidy(first, slack))
	return s.fit(dst, slack)
}

func (q quaternion) isNear(other quaternion, slack float64) bool {
	sign := math.Copysign(1, q.w*other.w+q.v[0]*other.v[0]+q.v[1]*other.v[1]+q.v[2]*other.v[2])
	return max(math.Abs(q.w-sign*other.w), math.Abs(q.v[0]-sign*other.v[0]),
		math.Abs(q.v[1]-sign*other.v[1]), math.Abs(q.v[2]-sign*other.v[2])) <= slack/2
}

// across returns q's component along outer × inner.
func (q quaternion) across(outer, inner int) float64 {
	if inner == (outer+1)%3 {
		return q.v[3-outer-inner]
	}
	return -q.v[3-outer-inner]
}

// euler returns the angles, in time order, of q as turns about outer, inner and
// outer. The middle one is in [0, π]; at either end of that the first is 0.
func (q quaternion) euler(outer, inner int, slack float64) (first, middle, last float64) {
	across := q.across(outer, inner)
	middle = 2 * math.Atan2(math.Sqrt(q.v[inner]*q.v[inner]+across*across), math.Sqrt(q.w*q.w+q.v[outer]*q.v[outer]))
	sum, difference := math.Atan2(q.v[outer], q.w), math.Atan2(across, q.v[inner])
	switch {
	case middle <= slack:
		return 0, 0, 2 * sum
	case math.Pi-middle <= slack:
		return 0, math.Pi, 2 * difference
	}
	return sum - difference, middle, sum + difference
}

// shorter sets dst to whichever of two sequences fits the rules in fewer gates, preferring a.
func (s *OneQubit) shorter(dst, a, b *Sequence, slack float64) bool {
	if b.Len < a.Len {
		a, b = b, a
	}
	if *dst = *a; s.fit(dst, slack) {
		return true
	}
	*dst = *b
	return s.fit(dst, slack)
}

// rotationPair uses turns about two native axes, choosing axes that need only two turns if any do.
func (s *OneQubit) rotationPair(dst *Sequence, q quaternion, slack float64) bool {
	outer, inner := -1, -1
	for _, axes := range [][2]int{{axisZ, axisY}, {axisZ, axisX}, {axisX, axisY}} {
		if s.rotations[axes[0]] == ir.I || s.rotations[axes[1]] == ir.I {
			continue
		}
		twoTurns := math.Abs(math.Abs(q.w*q.across(axes[0], axes[1]))-math.Abs(q.v[axes[0]]*q.v[axes[1]])) <= slack
		if outer < 0 || twoTurns {
			outer, inner = axes[0], axes[1]
		}
		if twoTurns {
			break
		}
	}
	if outer < 0 {
		return false
	}
	first, middle, last := q.euler(outer, inner, slack)
	build := func(shift, sign float64) (sequence Sequence) {
		sequence.turn(s.rotations[outer], first-shift, slack)
		sequence.turn(s.rotations[inner], sign*middle, slack)
		sequence.turn(s.rotations[outer], last+shift, slack)
		return sequence
	}
	plain, flipped := build(0, 1), build(math.Pi, -1)
	return s.shorter(dst, &plain, &flipped, slack)
}

// aroundZ uses turns about Z alone, between fixed gates that tilt the axis: sx, rx(π/2) or h.
func (s *OneQubit) aroundZ(dst *Sequence, q quaternion, slack float64) bool {
	z := s.rotations[axisZ]
	if z == ir.I || s.quarter.gate == ir.I {
		return false
	}
	// Up to phase, h is sx between two quarter turns about Z.
	offset := 0.0
	if s.quarter.gate == ir.H {
		offset = math.Pi / 2
	}
	tilt := func(sequence *Sequence, by *step) { sequence.add(by.gate, by.angles[:by.params]...) }
	first, middle, last := q.euler(axisZ, axisY, slack)
	dst.Len = 0
	switch {
	case middle == math.Pi && s.half.gate != ir.I:
		tilt(dst, &s.half)
		dst.turn(z, last+math.Pi, slack)
	case math.Abs(middle-math.Pi/2) <= slack:
		dst.turn(z, first-math.Pi/2-offset, slack)
		tilt(dst, &s.quarter)
		dst.turn(z, last+math.Pi/2-offset, slack)
	default:
		build := func(shift, sign float64) (sequence Sequence) {
			sequence.turn(z, first-shift-offset, slack)
			tilt(&sequence, &s.quarter)
			sequence.turn(z, sign*middle+math.Pi-2*offset, slack)
			tilt(&sequence, &s.quarter)
			sequence.turn(z, last+shift+math.Pi-offset, slack)
			return sequence
		}
		plain, flipped := build(0, 1), build(math.Pi, -1)
		return s.shorter(dst, &plain, &flipped, slack)
	}
	return s.fit(dst, slack)
}
