package stabiliser

import "github.com/walshc-project/walshc/ir"

// rounding is the distance from a Clifford gate that a short product of matrices shows by itself.
const rounding = 4e-15

// Lowerer takes a circuit's gates and gives Clifford ones, or fails.
//
// It goes by matrices and not by names. It holds each wire's one-qubit gates
// back as one product, so only that need be Clifford, and lets a turn pass a
// gate or a measurement that commutes with it.
type Lowerer struct {
	slack  float64
	wireOf []int32 // by qubit: one more than its wire
	wires  []wire
	busy   []int // the wires that may hold something back
	gates  []Gate

	actions map[kind]action
	singles map[[2]image][]image
	buffer  []complex128
}

type wire struct {
	pending rotation
	isBusy  bool
}

// kind is all that decides the matrix of a gate of the table.
type kind struct {
	gate                  ir.Gate
	controls, negControls int
	params                [4]float64
}

// NewLowerer returns a lowerer that may move the gates by slack in all, beyond rounding.
func NewLowerer(slack float64) *Lowerer {
	return &Lowerer{slack: slack, actions: map[kind]action{}, singles: map[[2]image][]image{}}
}

// Failed reports whether some gate was not Clifford. The gates given since then have no meaning.
func (l *Lowerer) Failed() bool { return !(l.slack >= 0) }

func (l *Lowerer) spend(distance float64) { l.slack -= max(0, distance-rounding) }

// Wire returns a qubit's wire. A qubit gets one on first use.
func (l *Lowerer) Wire(q ir.Qubit) int {
	if missing := int(q) + 1 - len(l.wireOf); missing > 0 {
		l.wireOf = append(l.wireOf, make([]int32, missing)...)
	}
	if l.wireOf[q] == 0 {
		l.wires = append(l.wires, wire{pending: still})
		l.wireOf[q] = int32(len(l.wires))
	}
	return int(l.wireOf[q]) - 1
}

// Width returns the number of wires.
func (l *Lowerer) Width() int { return len(l.wires) }

// Take returns the gates emitted since the last call.
func (l *Lowerer) Take() []Gate {
	gates := l.gates
	l.gates = nil
	return gates
}

// Add takes a unitary operation whose parameters are numbers.
func (l *Lowerer) Add(op ir.Op) {
	switch {
	case l.Failed() || len(op.Qubits) == 0:
	case len(op.Qubits) > widest:
		l.slack = -1
	case len(op.Qubits) == 1:
		l.addSingle(op)
	default:
		a := l.actionOf(op)
		l.spend(a.distance)
		g := Gate{images: a.images}
		for i, q := range op.Qubits {
			w := l.Wire(q)
			g.wires[i] = int32(w)
			l.release(w, op.Axis(i))
		}
		l.gates = append(l.gates, g)
	}
}

func (l *Lowerer) addSingle(op ir.Op) {
	if op.Controls == 0 {
		l.buffer = op.TargetMatrix(l.buffer)
	} else {
		l.buffer = wholeMatrix(op)
	}
	index, r := l.Wire(op.Qubits[0]), rotationOf(l.buffer)
	w := &l.wires[index]
	if w.pending = r.after(&w.pending); !w.isBusy {
		w.isBusy, l.busy = true, append(l.busy, index)
	}
}

func (l *Lowerer) actionOf(op ir.Op) action {
	k := kind{gate: op.Gate, controls: op.Controls, negControls: op.NegControls}
	if len(op.Params) > len(k.params) {
		return actionOf(op)
	}
	for i, angle := range op.Params {
		k.params[i] = angle.Constant()
	}
	a, isKnown := l.actions[k]
	if !isKnown {
		a = actionOf(op)
		l.actions[k] = a
	}
	return a
}

// release emits what a wire holds back, but for any turn about an axis.
func (l *Lowerer) release(w int, keep ir.Axis) {
	pending, about := &l.wires[w].pending, axisZ
	if *pending == still {
		return
	}
	if keep != ir.NoAxis {
		about = int(keep - ir.AxisX)
	}
	clifford, tilt, twist := pending.split(about)
	if keep == ir.NoAxis || twist <= rounding {
		l.spend(twist)
		*pending = still
	} else {
		l.spend(tilt)
		*pending = pending.rest(&clifford, about)
	}
	if clifford == still {
		return
	}
	key := [2]image{clifford.imageOf(axisX, 0), clifford.imageOf(axisZ, 1)}
	images := l.singles[key]
	if images == nil {
		images = []image{key[0], key[1]}
		l.singles[key] = images
	}
	l.gates = append(l.gates, Gate{wires: [widest]int32{int32(w)}, images: images})
}

// Read prepares for measuring a wire, after which a turn about Z is a global phase.
func (l *Lowerer) Read(w int) {
	l.release(w, ir.AxisZ)
	l.wires[w].pending = still
}

// Settle prepares for resetting a wire. No outcome depends on the wire's last one-qubit gates.
func (l *Lowerer) Settle(w int) { l.wires[w].pending = still }

// Restore emits all that is held back.
func (l *Lowerer) Restore() {
	for _, w := range l.busy {
		l.release(w, ir.NoAxis)
		l.wires[w].isBusy = false
	}
	l.busy = l.busy[:0]
}
