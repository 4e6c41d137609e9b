package ir

// expansion writes a gate's body onto the operands of one use of that gate.
type expansion struct {
	dst *Block
	use Op
}

func (e expansion) add(g Gate, p []Angle, operands ...int) expansion {
	var buffer [8]Qubit
	qubits := append(buffer[:0], e.use.Qubits[:e.use.Controls]...)
	for _, i := range operands {
		qubits = append(qubits, e.use.Qubits[e.use.Controls+i])
	}
	e.dst.Append(Op{Gate: g, Controls: e.use.Controls, NegControls: e.use.NegControls, Qubits: qubits, Params: p, Pos: e.use.Pos})
	return e
}

func (e expansion) gate(g Gate, operands ...int) expansion { return e.add(g, nil, operands...) }

func (e expansion) turn(g Gate, angle Angle, operands ...int) expansion {
	return e.add(g, []Angle{angle}, operands...)
}

// Expand appends to dst the table's definition of op, which is exact, global
// phase included, with op's controls on each gate. Repeated, it ends at the
// gates that have no definition: cx, rz, ry, gphase and unitary. For those and
// for what is no gate it appends nothing and returns false.
func (op Op) Expand(dst *Block) bool {
	body := table[op.Gate].body
	if body != nil {
		body(expansion{dst, op}, op.Params)
	}
	return body != nil
}

func half(a Angle) Angle { return a.Scale(0.5) }

func neg(a Angle) Angle { return a.Scale(-1) }

// phasedRotation is a rotation with the phase that leaves its +1 eigenvector alone.
func phasedRotation(rotation Gate, angle float64) func(expansion, []Angle) {
	return func(e expansion, _ []Angle) { e.turn(rotation, Number(angle), 0).turn(GPhase, Number(angle/2)) }
}

func controlledRotation(rotation Gate) func(expansion, []Angle) {
	return func(e expansion, p []Angle) {
		e.turn(rotation, half(p[0]), 1).gate(CX, 0, 1).turn(rotation, half(neg(p[0])), 1).gate(CX, 0, 1)
	}
}

// relativeThreeControlX is Maslov's form (arXiv:1508.03273). Exchanging the
// two middle rotations inverts it.
func relativeThreeControlX(forward, back Gate) func(expansion, []Angle) {
	return func(e expansion, _ []Angle) {
		turnAxis := func() { e.gate(H, 3).gate(T, 3).gate(CX, 2, 3).gate(Tdg, 3).gate(H, 3) }
		turnAxis()
		for range 2 {
			e.gate(CX, 0, 3).gate(forward, 3).gate(CX, 1, 3).gate(back, 3)
		}
		turnAxis()
	}
}

func invertEuler(p []Angle) []Angle {
	inverse := negateAll(p)
	inverse[1], inverse[2] = inverse[2], inverse[1]
	return inverse
}

func negateAll(p []Angle) []Angle {
	negated := make([]Angle, len(p))
	for i, a := range p {
		negated[i] = neg(a)
	}
	return negated
}

func negateOnly(index int) func([]Angle) []Angle {
	return func(p []Angle) []Angle {
		inverse := append([]Angle(nil), p...)
		inverse[index] = neg(p[index])
		return inverse
	}
}
