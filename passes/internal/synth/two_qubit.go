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

// Write sets dst to d in count entangling gates, each from the first qubit to the second, with
// the phase that brings it nearest to m. It returns their measured distance in
// operator norm, which is infinite if the one-qubit gates do not suffice.
func (s *TwoQubit) Write(dst *ir.Block, m *Matrix4, d *KAK, count int, qubits [2]ir.Qubit, pos ir.Pos) float64 {
	dst.Clear()
	s.dst, s.qubits, s.pos, s.waiting, s.failed = dst, qubits, pos, d.before, false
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

var hadamard = quaternion{v: [3]float64{math.Sqrt2 / 2, 0, math.Sqrt2 / 2}}

// withCX rests on cx taking XX to X on its control, ZZ to Z on its target, and YY to -XZ.
func (s *TwoQubit) withCX(coordinates [3]float64, count int) {
	switch count {
	case 0:
		return
	case 1:
		s.local(0, quarterTurn(axisZ, -1))
		s.local(1, quarterTurn(axisZ, -1))
		s.cz()
		return
	case 2:
		s.entangle()
	default:
		s.local(1, quarterTurn(axisZ, -1))
		s.entangle()
		s.local(0, quarterTurn(axisZ, 1).then(turnAbout(axisX, 2*coordinates[axisY])))
		s.local(1, quarterTurn(axisZ, 1))
		s.cz()
	}
	s.local(0, turnAbout(axisX, -2*coordinates[axisX]))
	s.local(1, turnAbout(axisZ, -2*coordinates[axisZ]))
	s.entangle()
}

func (s *TwoQubit) cz() {
	s.local(1, hadamard)
	s.entangle()
	s.local(1, hadamard)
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
	s.entangle(ir.Number(min(tidy(math.Abs(angle), snap), math.Pi/2)))
	s.local(0, frames[0].inverse())
	s.local(1, frames[1].inverse())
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
