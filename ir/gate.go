package ir

import (
	"iter"
	"strconv"
)

// Gate says what an operation does. Besides the unitary gates it covers
// measurement, timing and control flow. The numeric values may change between
// releases: store names.
type Gate uint8

// The unitary gates. docs/gates.md gives each one's definition.
const (
	I Gate = iota
	X
	Y
	Z
	H
	S
	Sdg
	T
	Tdg
	SX
	SXdg
	RX
	RY
	RZ
	P
	U
	PRX
	GPI
	GPI2
	CX
	CY
	CZ
	CH
	CSX
	CP
	CRX
	CRY
	CRZ
	CU3
	CU
	CP00
	CP01
	CP10
	Swap
	ISwap
	PSwap
	XY
	ECR
	RXX
	RYY
	RZZ
	MS
	CCX
	CSwap
	RCCX
	RC3X
	RC3Xdg
	GPhase
	Unitary

	// The operations that are not unitary gates.
	Measure
	Reset
	Barrier
	Delay
	Store
	If
	Switch
	While
	Break
	Continue
	Box
	Verbatim

	gateCount
)

// Trait is a property of a gate that passes rely on.
type Trait uint8

const (
	// Symmetric gates do the same with their two qubits exchanged.
	Symmetric Trait = 1 << iota
	// AnglesAdd holds when g(a) then g(b) is g(a+b), and g(0) the identity.
	AnglesAdd
)

// Axis is the Pauli operator on one qubit that a gate commutes with.
// Two gates commute if they have the same axis on every qubit that they share.
type Axis byte

// The axes. A gate with NoAxis on a qubit lets nothing pass there.
const (
	NoAxis Axis = '-'
	AxisX  Axis = 'x'
	AxisY  Axis = 'y'
	AxisZ  Axis = 'z'
)

// Any is the number of qubits of a gate that takes any number.
const Any = -1

// GateInfo is a gate's row in the gate table.
type GateInfo struct {
	Name   string
	Qubits int      // or Any
	Params []string // nil for Unitary, whose parameters are its matrix
	Doc    string
	Traits Trait

	axes string // one Axis a qubit

	// A controlled gate is base with this many controls, and has no matrix of its own.
	base     Gate
	controls int
	matrix   func(m []complex128, p params)

	inverse       Gate
	inverseParams func(p []Angle) []Angle // nil negates each

	// body is exact, global phase included, and uses only gates nearer to the
	// primitives: cx, rz, ry and gphase.
	body func(e expansion, p []Angle)
}

// Gates yields every row of the gate table, in order.
func Gates() iter.Seq[Gate] {
	return func(yield func(Gate) bool) {
		for g := range gateCount {
			if !yield(g) {
				return
			}
		}
	}
}

// GateNamed returns the gate with the given name in the table.
func GateNamed(name string) (Gate, bool) {
	for g := range gateCount {
		if table[g].Name == name {
			return g, true
		}
	}
	return 0, false
}

// Info returns the gate's row. Do not modify its slices.
func (g Gate) Info() GateInfo {
	if g >= gateCount {
		return GateInfo{Name: "gate " + strconv.Itoa(int(g))}
	}
	return table[g]
}

// String returns the gate's name in the table.
func (g Gate) String() string {
	if g < gateCount {
		return table[g].Name
	}
	return g.Info().Name
}

// Has reports whether g has the trait.
func (g Gate) Has(t Trait) bool { return g < gateCount && table[g].Traits&t == t }

// IsUnitary reports whether g is a gate in the narrow sense, with a matrix.
func (g Gate) IsUnitary() bool { return g <= Unitary }
