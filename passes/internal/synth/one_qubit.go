package synth

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// OneQubit writes one-qubit operators in a device's own gates. It is not safe for concurrent use.
type OneQubit struct {
	rotations [3]ir.Gate // by axis; ir.I where the device has none
	fixed     []fixedGate
	gates     []ir.Gate
	scratch   []complex128
}

type fixedGate struct {
	gate ir.Gate
	quaternion
}

// NewOneQubit returns a synthesiser for the native gates.
func NewOneQubit(gates []ir.Gate) *OneQubit {
	s := &OneQubit{gates: gates, scratch: make([]complex128, 4)}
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
	return s
}

func (s *OneQubit) has(g ir.Gate) bool { return slices.Contains(s.gates, g) }

// Matrix returns the matrix of a one-qubit gate whose parameters are numbers.
func (s *OneQubit) Matrix(op ir.Op) Matrix2 { return Matrix2(op.TargetMatrix(s.scratch)) }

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
	angles [3]ir.Angle
	params int
}

func (q *Sequence) add(g ir.Gate, angles ...float64) {
	next := step{gate: g, params: len(angles)}
	for i, a := range angles {
		next.angles[i] = ir.Number(a)
	}
	q.steps[q.Len] = next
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
	if math.Abs(angle-eighths*math.Pi/4) > slack {
		return angle
	}
	if eighths == -4 {
		eighths = 4
	}
	return eighths * math.Pi / 4
}

// AppendTo appends the gates and their phase to dst.
func (q *Sequence) AppendTo(dst *ir.Block, qubit ir.Qubit, pos ir.Pos) {
	for i := range q.Len {
		s := &q.steps[i]
		dst.Append(ir.Op{Gate: s.gate, Qubits: []ir.Qubit{qubit}, Params: s.angles[:s.params], Pos: pos})
	}
	dst.AddPhase(ir.Number(q.Phase))
}

// Synthesise returns few native gates for m, treating angles within slack of a
// special value as that value. It reports false if the gates cannot express m.
func (s *OneQubit) Synthesise(m Matrix2, slack float64) (Sequence, bool) {
	q, _ := m.split()
	var sequence Sequence
	if !s.spell(&sequence, q, slack) {
		return sequence, false
	}
	product := Identity2()
	for i := range sequence.Len {
		next := &sequence.steps[i]
		product = product.Then(s.Matrix(ir.Op{Gate: next.gate, Params: next.angles[:next.params]}))
	}
	sequence.Phase, sequence.Error = m.align(product)
	return sequence, true
}

// spell finds the gates, and leaves their phase and error unknown.
func (s *OneQubit) spell(dst *Sequence, q quaternion, slack float64) bool {
	return s.oneGate(dst, q, slack) || s.rotationPair(dst, q, slack) || s.aroundZ(dst, q, slack)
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
			dst.turn(g, 2*math.Atan2(q.v[axis], q.w), slack)
			return true
		}
	}
	if s.has(ir.U) {
		first, middle, last := q.euler(axisZ, axisY, slack)
		dst.add(ir.U, tidy(middle, slack), tidy(last, slack), tidy(first, slack))
		return true
	}
	return false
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

// shorter returns whichever of two sequences has fewer gates, preferring a.
func shorter(a, b *Sequence) Sequence {
	if b.Len < a.Len {
		return *b
	}
	return *a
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
	*dst = shorter(&plain, &flipped)
	return true
}

// aroundZ uses turns about Z alone, between fixed gates that tilt the axis: sx, or h.
func (s *OneQubit) aroundZ(dst *Sequence, q quaternion, slack float64) bool {
	z, tilt := s.rotations[axisZ], ir.SX
	if !s.has(tilt) {
		tilt = ir.H
	}
	if z == ir.I || !s.has(tilt) {
		return false
	}
	// Up to phase, h is sx between two quarter turns about Z.
	offset := 0.0
	if tilt == ir.H {
		offset = math.Pi / 2
	}
	first, middle, last := q.euler(axisZ, axisY, slack)
	switch {
	case middle == math.Pi && s.has(ir.X):
		dst.add(ir.X)
		dst.turn(z, last+math.Pi, slack)
	case math.Abs(middle-math.Pi/2) <= slack:
		dst.turn(z, first-math.Pi/2-offset, slack)
		dst.add(tilt)
		dst.turn(z, last+math.Pi/2-offset, slack)
	default:
		build := func(shift, sign float64) (sequence Sequence) {
			sequence.turn(z, first-shift-offset, slack)
			sequence.add(tilt)
			sequence.turn(z, sign*middle+math.Pi-2*offset, slack)
			sequence.add(tilt)
			sequence.turn(z, last+shift+math.Pi-offset, slack)
			return sequence
		}
		plain, flipped := build(0, 1), build(math.Pi, -1)
		*dst = shorter(&plain, &flipped)
	}
	return true
}
