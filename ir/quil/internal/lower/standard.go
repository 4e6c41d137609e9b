package lower

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// standardGate is a gate that needs no definition: a row of the IR's table, or a few of them.
type standardGate struct {
	gate           ir.Gate
	params, qubits int
	// body gives the gate exactly, on the qubits a and b.
	body func(p []ir.Angle, a, b ir.Qubit) []ir.Op
}

func turn(g ir.Gate, angle ir.Angle, qubits ...ir.Qubit) ir.Op {
	return ir.Op{Gate: g, Params: []ir.Angle{angle}, Qubits: qubits}
}

// standardGates are those of the specification and of pyQuil.
var standardGates = map[string]*standardGate{
	"I": {gate: ir.I, qubits: 1}, "X": {gate: ir.X, qubits: 1}, "Y": {gate: ir.Y, qubits: 1}, "Z": {gate: ir.Z, qubits: 1},
	"H": {gate: ir.H, qubits: 1}, "S": {gate: ir.S, qubits: 1}, "T": {gate: ir.T, qubits: 1},
	"CZ": {gate: ir.CZ, qubits: 2}, "CNOT": {gate: ir.CX, qubits: 2}, "SWAP": {gate: ir.Swap, qubits: 2}, "ISWAP": {gate: ir.ISwap, qubits: 2},
	"CCNOT": {gate: ir.CCX, qubits: 3}, "CSWAP": {gate: ir.CSwap, qubits: 3},

	"PHASE":    {gate: ir.P, params: 1, qubits: 1},
	"RX":       {gate: ir.RX, params: 1, qubits: 1},
	"RY":       {gate: ir.RY, params: 1, qubits: 1},
	"RZ":       {gate: ir.RZ, params: 1, qubits: 1},
	"U":        {gate: ir.U, params: 3, qubits: 1},
	"CPHASE":   {gate: ir.CP, params: 1, qubits: 2},
	"CPHASE00": {gate: ir.CP00, params: 1, qubits: 2},
	"CPHASE01": {gate: ir.CP01, params: 1, qubits: 2},
	"CPHASE10": {gate: ir.CP10, params: 1, qubits: 2},
	"PSWAP":    {gate: ir.PSwap, params: 1, qubits: 2},
	"PISWAP":   {gate: ir.XY, params: 1, qubits: 2},
	"XY":       {gate: ir.XY, params: 1, qubits: 2},
	"RXX":      {gate: ir.RXX, params: 1, qubits: 2},
	"RYY":      {gate: ir.RYY, params: 1, qubits: 2},
	"RZZ":      {gate: ir.RZZ, params: 1, qubits: 2},

	"SQISW": {qubits: 2, body: func(_ []ir.Angle, a, b ir.Qubit) []ir.Op {
		return []ir.Op{turn(ir.XY, ir.Number(math.Pi/2), a, b)}
	}},
	"FSIM": {params: 2, qubits: 2, body: func(p []ir.Angle, a, b ir.Qubit) []ir.Op {
		return []ir.Op{turn(ir.XY, p[0], a, b), turn(ir.CP, p[1], a, b)}
	}},
	"PHASEDFSIM": {params: 5, qubits: 2, body: func(p []ir.Angle, a, b ir.Qubit) []ir.Op {
		theta, zeta, chi, gamma, phi := p[0], p[1], p[2], p[3], p[4]
		before, after := chi.Add(zeta).Scale(0.5), chi.Sub(zeta).Scale(0.5)
		return []ir.Op{
			turn(ir.P, before, a), turn(ir.P, before.Scale(-1), b), turn(ir.XY, theta, a, b),
			turn(ir.P, after.Add(gamma).Scale(-1), a), turn(ir.P, after.Sub(gamma), b), turn(ir.CP, phi, a, b),
		}
	}},
	// The specification's matrix for CAN, which its formulas for CAN contradict.
	"CAN": {params: 3, qubits: 2, body: func(p []ir.Angle, a, b ir.Qubit) []ir.Op {
		return []ir.Op{turn(ir.RZZ, p[0].Scale(-1), a, b), turn(ir.RXX, p[1], a, b), turn(ir.RYY, p[2], a, b)}
	}},
}
