package synth

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// TwoQubit writes two-qubit operators in the fewest entangling gates. It is not safe for concurrent use.
type TwoQubit struct {
	oneQubit *OneQubit
	// gate is cx, or rzz or rxx with an angle in [0, π/2].
	gate ir.Gate

	// The state of one call of Write.
	dst     *ir.Block
	qubits  [2]ir.Qubit
	pos     ir.Pos
	waiting [2]quaternion
	failed  bool
	written Product
	spare   ir.Block
}

// NewTwoQubit returns a synthesiser that entangles with cx, rzz or rxx.
func NewTwoQubit(oneQubit *OneQubit, gate ir.Gate) *TwoQubit {
	return &TwoQubit{oneQubit: oneQubit, gate: gate}
}

// Fewest returns lower bounds on the entangling gates that come within err of m,
// and of m followed by a swap. It costs a small part of a decomposition, as it
// reads only the invariants of Shende, Bullock and Markov (arXiv:quant-ph/0308045).
func (s *TwoQubit) Fewest(m *Matrix4, err float64) (plain, mirrored int) {
	u := m.inMagicBasis()
	square := u.transposeTimesSelf()
	trace := square[0] + square[5] + square[10] + square[15]
	traceOfSquare := 0.0
	for _, entry := range square {
		traceOfSquare += real(entry * entry)
	}
	// No tested quantity moves faster than this with the operator.
	margin := 64*err + 1e-12
	fewest := func(along, across, traceOfSquare float64) int {
		switch {
		case math.Abs(across) > margin:
			return 3
		case 4-math.Abs(along) <= margin:
			return 0
		case math.Abs(traceOfSquare-along*along/2+4) <= margin && (s.gate != ir.CX || math.Abs(along) <= margin):
			return 1
		}
		return 2
	}
	return fewest(real(trace), imag(trace), traceOfSquare), fewest(imag(trace), real(trace), -traceOfSquare)
}

// Error returns how far, in operator norm, [TwoQubit.Write] must stray to make do with count entangling gates.
func (s *TwoQubit) Error(d *KAK, count int) float64 {
	x, y, z := math.Abs(d.coordinates[axisX]), math.Abs(d.coordinates[axisY]), d.coordinates[axisZ]
	errs := [...]float64{y + x + z, y + x, y, 0}
	if s.gate == ir.CX {
		errs[1] += math.Abs(math.Pi/4 - z)
	}
	return errs[count]
}

// Write sets dst to d in count entangling gates, with the phase that brings it
// nearest to m. It returns their measured distance in operator norm, which is
// infinite if the one-qubit gates do not suffice.
func (s *TwoQubit) Write(dst *ir.Block, m *Matrix4, d *KAK, count int, qubits [2]ir.Qubit, pos ir.Pos) float64 {
	s.pos, s.failed = pos, false
	s.spell(dst, d, count, qubits)
	if s.gate == ir.CX && count < 3 && dst.Len() > count {
		// The middle of a decomposition is symmetric, so cx can point the way that needs fewer gates around it.
		reversed := KAK{[2]quaternion{d.before[1], d.before[0]}, [2]quaternion{d.after[1], d.after[0]}, d.coordinates}
		if s.spell(&s.spare, &reversed, count, [2]ir.Qubit{qubits[1], qubits[0]}); s.spare.Len() < dst.Len() {
			*dst, s.spare = s.spare, *dst
		}
	}
	if s.failed {
		return math.Inf(1)
	}
	s.written.Reset(qubits[0])
	for _, op := range dst.All() {
		s.written.Apply(op)
	}
	phase, distance := m.align(s.written.Matrix())
	dst.Phase = ir.Number(phase)
	return distance
}

func (s *TwoQubit) spell(dst *ir.Block, d *KAK, count int, qubits [2]ir.Qubit) {
	dst.Clear()
	s.dst, s.qubits, s.waiting = dst, qubits, d.before
	if s.gate == ir.CX {
		s.withCX(d.coordinates, count)
	} else {
		for _, axis := range []int{axisZ, axisX, axisY}[:count] {
			s.pairTurn(axis, -2*d.coordinates[axis])
		}
	}
	s.local(0, d.after[0])
	s.local(1, d.after[1])
	s.flush()
}

var hadamard = quaternion{v: [3]float64{math.Sqrt2 / 2, 0, math.Sqrt2 / 2}}

// withCX rests on cx taking XX to X on its control, ZZ to Z on its target, and YY to -XZ.
func (s *TwoQubit) withCX(coordinates [3]float64, count int) {
	later := [2]quaternion{units[0], units[0]}
	switch count {
	case 0:
		return
	case 1:
		s.local(0, quarterTurn(axisZ, -1))
		s.local(1, quarterTurn(axisZ, -1).then(hadamard))
		s.bareCX()
		s.local(1, hadamard)
		return
	case 2:
		if math.Abs(coordinates[axisX]) <= snap { // Turns about Z then commute with the whole block.
			later = [2]quaternion{s.peel(0, axisZ), s.peel(1, axisZ)}
		}
		s.entangle()
	default:
		s.local(1, quarterTurn(axisZ, -1))
		s.entangle()
		s.local(0, quarterTurn(axisZ, 1).then(turnAbout(axisX, 2*coordinates[axisY])))
		s.local(1, quarterTurn(axisZ, 1).then(hadamard))
		s.entangle()
		s.local(1, hadamard)
	}
	s.local(0, turnAbout(axisX, -2*coordinates[axisX]))
	s.local(1, turnAbout(axisZ, -2*coordinates[axisZ]))
	s.entangle()
	s.waiting = later
}

// bareCX writes a cx with as little before it as can be: a decomposition may put
// there any turn that commutes with it, and any Pauli operator.
func (s *TwoQubit) bareCX() {
	axes, later := [2]int{axisZ, axisX}, [2]quaternion{units[0], units[0]}
	for wire, axis := range axes {
		if q := s.waiting[wire]; q.w*q.w+q.v[axis]*q.v[axis] < 0.25 {
			flip := units[1+axes[1-wire]]
			s.local(wire, flip)
			later = [2]quaternion{later[0].then(flip), later[1].then(flip)}
		}
	}
	turns := [2]quaternion{s.peel(0, axisZ), s.peel(1, axisX)}
	s.entangle()
	s.waiting = [2]quaternion{turns[0].then(later[0]), turns[1].then(later[1])}
}

// peel takes a last turn about an axis off what waits on a wire, and returns it.
func (s *TwoQubit) peel(wire, axis int) (turn quaternion) {
	q := s.waiting[wire]
	length := math.Sqrt(q.w*q.w + q.v[axis]*q.v[axis])
	if length < 0.1 {
		return units[0]
	}
	turn.w, turn.v[axis] = q.w/length, q.v[axis]/length
	s.local(wire, turn.inverse())
	return turn
}

// pairTurn writes exp(-i·angle/2·PP), for the Pauli operator P of an axis.
func (s *TwoQubit) pairTurn(axis int, angle float64) {
	native := axisZ
	if s.gate == ir.RXX {
		native = axisX
	}
	frames := [2]quaternion{units[0], units[0]}
	if axis != native {
		frames[0] = quarterTurn(3-axis-native, 1)
		frames[1] = frames[0]
	}
	if angle < 0 {
		frames[0] = frames[0].then(units[1+axisY])
	}
	s.local(0, frames[0])
	s.local(1, frames[1])
	turns := [2]quaternion{s.peel(0, native), s.peel(1, native)}
	s.entangle(ir.Number(min(tidy(math.Abs(angle), snap), math.Pi/2)))
	s.waiting = [2]quaternion{turns[0].then(frames[0].inverse()), turns[1].then(frames[1].inverse())}
}

func (s *TwoQubit) local(wire int, q quaternion) { s.waiting[wire] = s.waiting[wire].then(q) }

func (s *TwoQubit) entangle(params ...ir.Angle) {
	s.flush()
	s.dst.Append(ir.Op{Gate: s.gate, Qubits: s.qubits[:], Params: params, Pos: s.pos})
}

// snap is how far a decomposition's own rounding takes an angle from a special value.
const snap = 3e-15

func (s *TwoQubit) flush() {
	for wire, q := range s.waiting {
		var sequence Sequence
		s.failed = !s.oneQubit.spell(&sequence, q, snap) || s.failed
		sequence.AppendTo(s.dst, s.qubits[wire], s.pos)
		s.waiting[wire] = units[0]
	}
}
