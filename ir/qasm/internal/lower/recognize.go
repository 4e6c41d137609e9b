package lower

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/unitary"
)

// namesake returns the table gate that has g's name, in the table or in some library, and g's shape.
func namesake(g *gate) *gate {
	var known *gate
	if op, ok := ir.GateNamed(g.name); ok && op < ir.GPhase {
		known = tableGate(op, 0)
	}
	for _, lib := range []func() library{qiskitExtras, qelibGates, standardGates, braketGates} {
		if known == nil {
			known = lib()[g.name]
		}
	}
	if known == nil || !known.inTable || known.params != g.params || known.qubits != g.qubits {
		return nil
	}
	return &gate{name: g.name, params: g.params, qubits: g.qubits, inTable: true, op: known.op, controls: known.controls, arrange: known.arrange}
}

// samplePoints are parameter values with no relation among them. They span several turns, to show up a wrong period.
var samplePoints = [...][4]float64{
	{0.7310585786, 1.9283746555, -0.4142135623, 2.5029078750},
	{-2.6854520010, 0.5772156649, 2.2955871493, -1.2824271291},
	{8.7000366252, -7.3890560989, 4.6692016091, 11.090169943},
	{-14.134725141, 10.583005244, -9.8696044010, -5.2441151085},
}

// recognize keeps a defined gate as the table gate of the same name, if its
// body is that gate up to a phase that is linear in the parameters.
func (l *lowerer) recognize(g *gate) {
	const longestBody, tolerance, nudge = 1000, 1e-13, 1.0 / 64
	known := namesake(g)
	if known == nil || g.least.gates > longestBody {
		return
	}
	qubits := make([]ir.Qubit, g.qubits)
	for i := range qubits {
		qubits[i] = ir.Qubit(i)
	}
	body := l.symbolicBody(g, qubits)
	if body == nil || body.Len() > longestBody {
		return
	}
	// phaseAt returns the body's phase over the table gate's, or NaN if they differ by more than a phase.
	phaseAt := func(point []float64) float64 {
		params, values := make([]ir.Angle, g.params), map[string]ir.Angle{}
		for i := range params {
			params[i] = ir.Number(point[i])
			values[strconv.Itoa(i)] = params[i]
		}
		bound := body.Map(func(op ir.Op) ir.Op {
			op.Params = slices.Clone(op.Params)
			for i, a := range op.Params {
				op.Params[i] = a.Substitute(values)
			}
			return op
		})
		var table ir.Block
		table.Append(known.tableOp(params, qubits, ir.NoPos))
		return unitary.PhaseBetween(unitary.Matrix(bound, qubits), unitary.Matrix(&table, qubits), tolerance)
	}
	first := samplePoints[0]
	base := phaseAt(first[:])
	phase := &linearPhase{constant: base, slopes: make([]float64, g.params)}
	for i := range phase.slopes {
		moved := first
		moved[i] += nudge
		phase.slopes[i] = math.Round(4*math.Remainder(phaseAt(moved[:])-base, 2*math.Pi)/nudge) / 4
		phase.constant -= phase.slopes[i] * first[i]
	}
	phase.constant = math.Remainder(phase.constant, 2*math.Pi)
	if exact := math.Round(phase.constant/(math.Pi/16)) * (math.Pi / 16); math.Abs(exact-phase.constant) < tolerance {
		phase.constant = exact
	}
	for _, point := range samplePoints {
		rest := phaseAt(point[:]) - phase.constant
		for i, slope := range phase.slopes {
			rest -= slope * point[i]
		}
		if matches := cmplx.Abs(cmplx.Rect(1, rest)-1) < tolerance; !matches {
			return
		}
	}
	known.phase = phase
	*g = *known
}

// symbolicBody expands g with its parameters named "0", "1" and so on. It
// returns nil unless that gives plain gates, whatever the parameters are.
func (l *lowerer) symbolicBody(g *gate, qubits []ir.Qubit) (body *ir.Block) {
	params := make([]ir.Angle, g.params)
	for i := range params {
		params[i] = ir.Symbol(strconv.Itoa(i))
	}
	gates, errors, diagnostics := l.gates, l.errors, len(l.diagnostics)
	l.attempt(func() { body = l.into(func() { l.runBody(g, params, qubits, ir.NoPos) }) })
	if l.gates = gates; l.errors > errors && !l.halted {
		l.errors, l.diagnostics = errors, l.diagnostics[:diagnostics]
	}
	if body == nil || !onlyPlaceholders(body.Phase) {
		return nil
	}
	for _, op := range body.All() {
		if !op.Gate.IsUnitary() || slices.ContainsFunc(op.Params, func(a ir.Angle) bool { return !onlyPlaceholders(a) }) {
			return nil
		}
	}
	return body
}

// onlyPlaceholders reports whether a is linear in the parameters of symbolicBody, which is what lets a few points decide.
func onlyPlaceholders(a ir.Angle) bool {
	return !slices.ContainsFunc(a.Terms(), func(t ir.Term) bool { return len(t.Input) != 1 || t.Input[0] > '9' })
}
