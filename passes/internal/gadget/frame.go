package gadget

import "math/bits"

// letters is a Pauli string less its phase, with a bit for each wire.
type letters struct{ x, z uint64 }

func (l letters) anticommutes(other letters) bool {
	return bits.OnesCount64(l.x&other.z^l.z&other.x)&1 == 1
}

// pauli is i^power times the X's of its letters, times their Z's.
type pauli struct {
	letters
	power int
}

func (p pauli) times(q pauli) pauli {
	return pauli{letters{p.x ^ q.x, p.z ^ q.z}, (p.power + q.power + 2*bits.OnesCount64(p.z&q.x)) & 3}
}

func (p pauli) timesI(power int) pauli { return pauli{p.letters, (p.power + power) & 3} }

// sign is that of a Hermitian string, written with Y's.
func (p pauli) sign() float64 { return float64(1 - (p.power-bits.OnesCount64(p.x&p.z))&2) }

// clifford is a cx from a's wire to b's, or, without b, quarter turns about a.
type clifford struct {
	a, b     port
	quarters int8
}

// frame is a Clifford operator, as what each wire's X and Z were before it.
type frame struct {
	x, z [MaxWidth]pauli
	// history holds its gates, for the phase that the strings lose.
	history []clifford
	// local follows the one-qubit gates alone: it gives each port's name in a skeleton.
	local renaming
}

// newFrame returns the identity, with room for a history of some gates.
func newFrame(gates int) *frame {
	f := &frame{local: unchanged(), history: make([]clifford, 0, gates)}
	for wire := range MaxWidth {
		f.x[wire].x, f.z[wire].z = 1<<wire, 1<<wire
	}
	return f
}

func (f *frame) before(p port) pauli {
	switch p.axis() {
	case axisX:
		return f.x[p.wire()]
	case axisZ:
		return f.z[p.wire()]
	}
	return f.x[p.wire()].times(f.z[p.wire()]).timesI(1)
}

func (f *frame) cx(control, target int) {
	f.x[control], f.z[target] = f.x[control].times(f.x[target]), f.z[control].times(f.z[target])
	f.history = append(f.history, clifford{a: portOf(control, axisZ), b: portOf(target, axisX)})
}

// turn applies exp(-i·quarters·π/4·p).
func (f *frame) turn(p port, quarters int) {
	if quarters &= 7; quarters == 0 {
		return
	}
	f.history = append(f.history, clifford{a: p, quarters: int8(quarters)})
	about, wire := f.before(p).timesI(1), p.wire()
	for range quarters & 3 {
		if p.axis() != axisX {
			f.x[wire] = about.times(f.x[wire])
		}
		if p.axis() != axisZ {
			f.z[wire] = about.times(f.z[wire])
		}
	}
	if one, other := p.others(); quarters&1 == 1 {
		f.local[one], f.local[other] = f.local[other], f.local[one]
	}
}

// portNamed returns the port that a skeleton calls name.
func (f *frame) portNamed(name port) port {
	one, other := name.others()
	switch name {
	case f.local[one]:
		return one
	case f.local[other]:
		return other
	}
	return name
}
