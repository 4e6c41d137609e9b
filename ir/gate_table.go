package ir

import "math"

var (
	theta          = []string{"theta"}
	phi            = []string{"phi"}
	eulerAngles    = []string{"theta", "phi", "lambda"}
	quarterTurn    = Number(math.Pi / 2)
	eighthTurn     = Number(math.Pi / 4)
	halfTurn       = Number(math.Pi)
	negQuarterTurn = Number(-math.Pi / 2)
)

// table is the one gate table. gate_table_test.go holds each row's fields
// against one another and against the matrix, so a new gate arrives tested.
var table = [gateCount]GateInfo{
	I: {
		Name: "id", Qubits: 1, Doc: "The identity.",
		axes: "z", inverse: I, matrix: fixed(1, 0, 0, 1),
		body: func(expansion, []Angle) {},
	},
	X: {
		Name: "x", Qubits: 1, Doc: "Pauli X: flips the qubit.",
		axes: "x", inverse: X, matrix: fixed(0, 1, 1, 0),
		body: phasedRotation(RX, math.Pi),
	},
	Y: {
		Name: "y", Qubits: 1, Doc: "Pauli Y.",
		axes: "y", inverse: Y, matrix: fixed(0, -1i, 1i, 0),
		body: phasedRotation(RY, math.Pi),
	},
	Z: {
		Name: "z", Qubits: 1, Doc: "Pauli Z: diag(1, -1).",
		axes: "z", inverse: Z, matrix: fixed(1, 0, 0, -1),
		body: phasedRotation(RZ, math.Pi),
	},
	H: {
		Name: "h", Qubits: 1, Doc: "Hadamard: (X + Z)/√2.",
		axes: "-", inverse: H, matrix: fixed(invRoot2, invRoot2, invRoot2, -invRoot2),
		body: func(e expansion, _ []Angle) { e.gate(Z, 0).turn(RY, quarterTurn, 0) },
	},
	S: {
		Name: "s", Qubits: 1, Doc: "diag(1, i).",
		axes: "z", inverse: Sdg, matrix: fixed(1, 0, 0, 1i),
		body: phasedRotation(RZ, math.Pi/2),
	},
	Sdg: {
		Name: "sdg", Qubits: 1, Doc: "The inverse of s.",
		axes: "z", inverse: S, matrix: fixed(1, 0, 0, -1i),
		body: phasedRotation(RZ, -math.Pi/2),
	},
	T: {
		Name: "t", Qubits: 1, Doc: "diag(1, exp(iπ/4)).",
		axes: "z", inverse: Tdg, matrix: fixed(1, 0, 0, (1+1i)*invRoot2),
		body: phasedRotation(RZ, math.Pi/4),
	},
	Tdg: {
		Name: "tdg", Qubits: 1, Doc: "The inverse of t.",
		axes: "z", inverse: T, matrix: fixed(1, 0, 0, (1-1i)*invRoot2),
		body: phasedRotation(RZ, -math.Pi/4),
	},
	SX: {
		Name: "sx", Qubits: 1, Doc: "The square root of x: exp(iπ/4)·rx(π/2).",
		axes: "x", inverse: SXdg, matrix: fixed(0.5+0.5i, 0.5-0.5i, 0.5-0.5i, 0.5+0.5i),
		body: phasedRotation(RX, math.Pi/2),
	},
	SXdg: {
		Name: "sxdg", Qubits: 1, Doc: "The inverse of sx.",
		axes: "x", inverse: SX, matrix: fixed(0.5-0.5i, 0.5+0.5i, 0.5+0.5i, 0.5-0.5i),
		body: phasedRotation(RX, -math.Pi/2),
	},
	RX: {
		Name: "rx", Qubits: 1, Params: theta, Doc: "exp(-i·theta/2·X).", Traits: AnglesAdd,
		axes: "x", inverse: RX, matrix: pauliRotation(0, 1, 1, 0),
		body: func(e expansion, p []Angle) {
			e.turn(RZ, quarterTurn, 0).turn(RY, p[0], 0).turn(RZ, negQuarterTurn, 0)
		},
	},
	RY: {
		Name: "ry", Qubits: 1, Params: theta, Doc: "exp(-i·theta/2·Y).", Traits: AnglesAdd,
		axes: "y", inverse: RY, matrix: pauliRotation(0, -1i, 1i, 0),
	},
	RZ: {
		Name: "rz", Qubits: 1, Params: theta, Doc: "exp(-i·theta/2·Z).", Traits: AnglesAdd,
		axes: "z", inverse: RZ, matrix: pauliRotation(1, 0, 0, -1),
	},
	P: {
		Name: "p", Qubits: 1, Params: theta, Doc: "diag(1, exp(i·theta)).", Traits: AnglesAdd,
		axes: "z", inverse: P, matrix: phaseOn(1, 2),
		body: func(e expansion, p []Angle) { e.turn(RZ, p[0], 0).turn(GPhase, half(p[0])) },
	},
	U: {
		Name: "u", Qubits: 1, Params: eulerAngles,
		Doc:  "Any one-qubit gate, with a real top left entry: Qiskit's u. OpenQASM 3's built-in U is this times exp(i·theta/2).",
		axes: "-", inverse: U, inverseParams: invertEuler, matrix: eulerMatrix,
		body: func(e expansion, p []Angle) { e.turn(P, p[2], 0).turn(RY, p[0], 0).turn(P, p[1], 0) },
	},
	PRX: {
		Name: "prx", Qubits: 1, Params: []string{"theta", "phi"},
		Doc:  "Rotates by theta about the axis cos(phi)·X + sin(phi)·Y.",
		axes: "-", inverse: PRX, inverseParams: negateOnly(0),
		matrix: func(m []complex128, p params) { equatorRotation(m, p[0], p[1]) },
		body:   func(e expansion, p []Angle) { e.turn(RZ, neg(p[1]), 0).turn(RX, p[0], 0).turn(RZ, p[1], 0) },
	},
	GPI: {
		Name: "gpi", Qubits: 1, Params: phi, Doc: "IonQ's half turn: cos(phi)·X + sin(phi)·Y.",
		axes: "-", inverse: GPI, inverseParams: func(p []Angle) []Angle { return p },
		matrix: func(m []complex128, p params) { m[1], m[2] = cis(-p[0]), cis(p[0]) },
		body:   func(e expansion, p []Angle) { e.turn(RZ, neg(p[0]), 0).gate(X, 0).turn(RZ, p[0], 0) },
	},
	GPI2: {
		Name: "gpi2", Qubits: 1, Params: phi, Doc: "IonQ's quarter turn: prx(π/2, phi).",
		axes: "-", inverse: GPI2, inverseParams: func(p []Angle) []Angle { return []Angle{p[0].Wrap().Add(halfTurn)} },
		matrix: func(m []complex128, p params) { equatorRotation(m, math.Pi/2, p[0]) },
		body: func(e expansion, p []Angle) {
			e.turn(RZ, neg(p[0]), 0).turn(RX, quarterTurn, 0).turn(RZ, p[0], 0)
		},
	},
	CX: {
		Name: "cx", Qubits: 2, Doc: "x on the second qubit where the first is 1.",
		axes: "zx", inverse: CX, base: X, controls: 1,
	},
	CY: {
		Name: "cy", Qubits: 2, Doc: "Controlled y.",
		axes: "zy", inverse: CY, base: Y, controls: 1,
		body: func(e expansion, _ []Angle) { e.gate(Sdg, 1).gate(CX, 0, 1).gate(S, 1) },
	},
	CZ: {
		Name: "cz", Qubits: 2, Doc: "Controlled z.", Traits: Symmetric,
		axes: "zz", inverse: CZ, base: Z, controls: 1,
		body: func(e expansion, _ []Angle) { e.gate(H, 1).gate(CX, 0, 1).gate(H, 1) },
	},
	CH: {
		Name: "ch", Qubits: 2, Doc: "Controlled h.",
		axes: "z-", inverse: CH, base: H, controls: 1,
		body: func(e expansion, _ []Angle) { e.turn(RY, eighthTurn, 1).gate(CX, 0, 1).turn(RY, neg(eighthTurn), 1) },
	},
	CSX: {
		Name: "csx", Qubits: 2, Doc: "Controlled sx.",
		axes: "zx", inverse: CSX, base: SX, controls: 1,
		body: func(e expansion, _ []Angle) { e.gate(H, 1).turn(CP, quarterTurn, 0, 1).gate(H, 1) },
	},
	CP: {
		Name: "cp", Qubits: 2, Params: theta, Doc: "Controlled p.", Traits: Symmetric | AnglesAdd,
		axes: "zz", inverse: CP, base: P, controls: 1,
		body: func(e expansion, p []Angle) {
			e.turn(P, half(p[0]), 0).gate(CX, 0, 1).turn(P, half(neg(p[0])), 1).gate(CX, 0, 1).turn(P, half(p[0]), 1)
		},
	},
	CRX: {
		Name: "crx", Qubits: 2, Params: theta, Doc: "Controlled rx.", Traits: AnglesAdd,
		axes: "zx", inverse: CRX, base: RX, controls: 1,
		body: func(e expansion, p []Angle) { e.gate(H, 1).turn(CRZ, p[0], 0, 1).gate(H, 1) },
	},
	CRY: {
		Name: "cry", Qubits: 2, Params: theta, Doc: "Controlled ry.", Traits: AnglesAdd,
		axes: "zy", inverse: CRY, base: RY, controls: 1, body: controlledRotation(RY),
	},
	CRZ: {
		Name: "crz", Qubits: 2, Params: theta, Doc: "Controlled rz.", Traits: AnglesAdd,
		axes: "zz", inverse: CRZ, base: RZ, controls: 1, body: controlledRotation(RZ),
	},
	CU3: {
		Name: "cu3", Qubits: 2, Params: eulerAngles, Doc: "Controlled u, as Qiskit means it.",
		axes: "z-", inverse: CU3, base: U, controls: 1,
		body: func(e expansion, p []Angle) {
			phi, lambda := half(p[1].Wrap()), half(p[2].Wrap())
			e.turn(P, lambda.Add(phi), 0).turn(RZ, lambda.Sub(phi), 1).gate(CX, 0, 1)
			e.turn(RZ, neg(lambda.Add(phi)), 1).turn(RY, half(neg(p[0])), 1).gate(CX, 0, 1)
			e.turn(RY, half(p[0]), 1).turn(RZ, p[1].Wrap(), 1)
		},
	},
	CU: {
		Name: "cu", Qubits: 2, Params: []string{"theta", "phi", "lambda", "gamma"}, Doc: "Controlled exp(i·gamma)·u.",
		axes: "z-", inverse: CU, inverseParams: invertEuler,
		matrix: func(m []complex128, p params) {
			var u [4]complex128
			eulerMatrix(u[:], p)
			phase := cis(p[3])
			m[0], m[10] = 1, 1
			m[5], m[7], m[13], m[15] = phase*u[0], phase*u[1], phase*u[2], phase*u[3]
		},
		body: func(e expansion, p []Angle) { e.turn(P, p[3], 0).add(CU3, p[:3], 0, 1) },
	},
	CP00: {
		Name: "cp00", Qubits: 2, Params: theta, Doc: "Multiplies by exp(i·theta) where both qubits are 0.", Traits: Symmetric | AnglesAdd,
		axes: "zz", inverse: CP00, matrix: phaseOn(0, 4),
		body: func(e expansion, p []Angle) { e.gate(X, 0).gate(X, 1).turn(CP, p[0], 0, 1).gate(X, 0).gate(X, 1) },
	},
	CP01: {
		Name: "cp01", Qubits: 2, Params: theta, Doc: "Multiplies by exp(i·theta) where the first qubit is 0 and the second 1.", Traits: AnglesAdd,
		axes: "zz", inverse: CP01, matrix: phaseOn(2, 4),
		body: func(e expansion, p []Angle) { e.gate(X, 0).turn(CP, p[0], 0, 1).gate(X, 0) },
	},
	CP10: {
		Name: "cp10", Qubits: 2, Params: theta, Doc: "Multiplies by exp(i·theta) where the first qubit is 1 and the second 0.", Traits: AnglesAdd,
		axes: "zz", inverse: CP10, matrix: phaseOn(1, 4),
		body: func(e expansion, p []Angle) { e.gate(X, 1).turn(CP, p[0], 0, 1).gate(X, 1) },
	},
	Swap: {
		Name: "swap", Qubits: 2, Doc: "Exchanges two qubits.", Traits: Symmetric,
		axes: "--", inverse: Swap,
		matrix: func(m []complex128, _ params) { exchange(m, 0, 1) },
		body:   func(e expansion, _ []Angle) { e.gate(CX, 0, 1).gate(CX, 1, 0).gate(CX, 0, 1) },
	},
	ISwap: {
		Name: "iswap", Qubits: 2, Doc: "Exchanges two qubits, with a factor i where they differ.", Traits: Symmetric,
		axes: "--", inverse: XY, inverseParams: func([]Angle) []Angle { return []Angle{neg(halfTurn)} },
		matrix: func(m []complex128, _ params) { exchange(m, 0, 1i) },
		body: func(e expansion, _ []Angle) {
			e.gate(S, 0).gate(S, 1).gate(H, 0).gate(CX, 0, 1).gate(CX, 1, 0).gate(H, 1)
		},
	},
	PSwap: {
		Name: "pswap", Qubits: 2, Params: theta, Doc: "Exchanges two qubits, with a factor exp(i·theta) where they differ.", Traits: Symmetric,
		axes: "--", inverse: PSwap,
		matrix: func(m []complex128, p params) { exchange(m, 0, cis(p[0])) },
		body:   func(e expansion, p []Angle) { e.gate(CX, 0, 1).turn(P, p[0], 1).gate(CX, 1, 0).gate(CX, 0, 1) },
	},
	XY: {
		Name: "xy", Qubits: 2, Params: theta, Doc: "exp(i·theta/4·(X⊗X + Y⊗Y)); xy(π) is iswap.", Traits: Symmetric | AnglesAdd,
		axes: "--", inverse: XY,
		matrix: func(m []complex128, p params) {
			sin, cos := math.Sincos(p[0] / 2)
			exchange(m, complex(cos, 0), complex(0, sin))
		},
		body: func(e expansion, p []Angle) {
			e.turn(RX, quarterTurn, 0).turn(RX, quarterTurn, 1).gate(CX, 0, 1)
			e.turn(RX, half(neg(p[0])), 0).turn(RZ, half(neg(p[0])), 1)
			e.gate(CX, 0, 1).turn(RX, negQuarterTurn, 0).turn(RX, negQuarterTurn, 1)
		},
	},
	ECR: {
		Name: "ecr", Qubits: 2, Doc: "IBM's echoed cross-resonance: (X⊗I - Y⊗X)/√2, the first qubit on the left.",
		axes: "-x", inverse: ECR,
		matrix: fixed(
			0, invRoot2, 0, 1i*invRoot2,
			invRoot2, 0, -1i*invRoot2, 0,
			0, 1i*invRoot2, 0, invRoot2,
			-1i*invRoot2, 0, invRoot2, 0),
		body: func(e expansion, _ []Angle) { e.gate(S, 0).turn(RX, quarterTurn, 1).gate(CX, 0, 1).gate(X, 0) },
	},
	RXX: {
		Name: "rxx", Qubits: 2, Params: theta, Doc: "exp(-i·theta/2·X⊗X).", Traits: Symmetric | AnglesAdd,
		axes: "xx", inverse: RXX, matrix: pauliRotation(0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0),
		body: func(e expansion, p []Angle) { e.gate(CX, 0, 1).turn(RX, p[0], 0).gate(CX, 0, 1) },
	},
	RYY: {
		Name: "ryy", Qubits: 2, Params: theta, Doc: "exp(-i·theta/2·Y⊗Y).", Traits: Symmetric | AnglesAdd,
		axes: "yy", inverse: RYY, matrix: pauliRotation(0, 0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0),
		body: func(e expansion, p []Angle) {
			e.gate(Sdg, 1).gate(CX, 0, 1).turn(RY, p[0], 0).gate(CX, 0, 1).gate(S, 1)
		},
	},
	RZZ: {
		Name: "rzz", Qubits: 2, Params: theta, Doc: "exp(-i·theta/2·Z⊗Z).", Traits: Symmetric | AnglesAdd,
		axes: "zz", inverse: RZZ, matrix: pauliRotation(1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1),
		body: func(e expansion, p []Angle) { e.gate(CX, 0, 1).turn(RZ, p[0], 1).gate(CX, 0, 1) },
	},
	MS: {
		Name: "ms", Qubits: 2, Params: []string{"phi0", "phi1", "theta"},
		Doc:  "IonQ's Mølmer-Sørensen gate: exp(-i·theta/2·gpi(phi0)⊗gpi(phi1)).",
		axes: "--", inverse: MS, inverseParams: negateOnly(2),
		matrix: func(m []complex128, p params) {
			a, b := cis(p[0]), cis(p[1])
			rotate(m, p[2], []complex128{3: 1 / (a * b), 6: a / b, 9: b / a, 12: a * b, 15: 0})
		},
		body: func(e expansion, p []Angle) {
			e.turn(RZ, neg(p[0]), 0).turn(RZ, neg(p[1]), 1).turn(RXX, p[2], 0, 1).turn(RZ, p[0], 0).turn(RZ, p[1], 1)
		},
	},
	CCX: {
		Name: "ccx", Qubits: 3, Doc: "Toffoli: x on the third qubit where the other two are 1.",
		axes: "zzx", inverse: CCX, base: X, controls: 2,
		body: func(e expansion, _ []Angle) {
			e.gate(H, 2).gate(CX, 1, 2).gate(Tdg, 2).gate(CX, 0, 2).gate(T, 2).gate(CX, 1, 2).gate(Tdg, 2).gate(CX, 0, 2)
			e.gate(T, 1).gate(T, 2).gate(H, 2).gate(CX, 0, 1).gate(T, 0).gate(Tdg, 1).gate(CX, 0, 1)
		},
	},
	CSwap: {
		Name: "cswap", Qubits: 3, Doc: "Fredkin: controlled swap.",
		axes: "z--", inverse: CSwap, base: Swap, controls: 1,
		body: func(e expansion, _ []Angle) { e.gate(CX, 2, 1).gate(CCX, 0, 1, 2).gate(CX, 2, 1) },
	},
	RCCX: {
		Name: "rccx", Qubits: 3, Doc: "Toffoli up to relative phases, in 3 cx: where the first qubit is 1, z or y on the third as the second is 0 or 1.",
		axes: "zz-", inverse: RCCX, matrix: relativeToffoli(3, 1, -1i, 1i),
		body: func(e expansion, _ []Angle) {
			e.gate(H, 2).gate(T, 2).gate(CX, 1, 2).gate(Tdg, 2).gate(CX, 0, 2).gate(T, 2).gate(CX, 1, 2).gate(Tdg, 2).gate(H, 2)
		},
	},
	RC3X: {
		Name: "rc3x", Qubits: 4, Doc: "Three-control x up to relative phases, in 6 cx: where the first two qubits are 1, i·z or i·y on the fourth as the third is 0 or 1.",
		axes: "zzz-", inverse: RC3Xdg, matrix: relativeToffoli(4, 1i, 1, -1), body: relativeThreeControlX(T, Tdg),
	},
	RC3Xdg: {
		Name: "rc3xdg", Qubits: 4, Doc: "The inverse of rc3x.",
		axes: "zzz-", inverse: RC3X, matrix: relativeToffoli(4, -1i, -1, 1), body: relativeThreeControlX(Tdg, T),
	},
	GPhase: {
		Name: "gphase", Params: theta, Doc: "Multiplies the state by exp(i·theta).", Traits: AnglesAdd,
		inverse: GPhase, matrix: phaseOn(0, 1),
	},
	Unitary: {Name: "unitary", Qubits: Any, Doc: "A gate given by its matrix.", inverse: Unitary, inverseParams: invertMatrix},

	Measure:  {Name: "measure", Qubits: 1, Doc: "Measures in the computational basis, into one bit or none."},
	Reset:    {Name: "reset", Qubits: 1, Doc: "Returns a qubit to 0."},
	Barrier:  {Name: "barrier", Qubits: Any, Doc: "Does nothing, and lets nothing on its qubits cross it."},
	Delay:    {Name: "delay", Qubits: Any, Params: []string{"duration"}, Doc: "Leaves its qubits idle for a time."},
	Store:    {Name: "store", Doc: "Sets a bit to the value of a condition."},
	If:       {Name: "if", Qubits: Any, Doc: "Runs its first block if its condition holds, else its second, if it has one."},
	Switch:   {Name: "switch", Qubits: Any, Doc: "Runs the block of the first condition that holds, else one more block, if it has one."},
	While:    {Name: "while", Qubits: Any, Doc: "Repeats its block while its condition holds."},
	Break:    {Name: "break", Doc: "Leaves the innermost while."},
	Continue: {Name: "continue", Doc: "Returns to the test of the innermost while."},
	Box:      {Name: "box", Qubits: Any, Doc: "Runs its block, in a given time if it has one. Nothing moves in or out."},
	Verbatim: {Name: "verbatim", Qubits: Any, Doc: "Braket's verbatim box: a box whose gates are not to be optimised."},
}
