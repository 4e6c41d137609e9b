package openqasm

import (
	"strconv"
	"sync"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

var isStandard = sync.OnceValue(func() func(string) bool { return dialect.Words(standardGates) })

func needsDefinition(g ir.Gate) bool { return g < ir.GPhase && !isStandard()(g.String()) }

// gatesToDefine lists the gates of c that stdgates.inc lacks, in the table's order.
func gatesToDefine(c *ir.Circuit) []ir.Gate {
	var used [ir.GPhase]bool
	for op := range c.Walk() {
		if op.Controls > 0 {
			op = op.Named()
		}
		if op.Gate < ir.GPhase {
			used[op.Gate] = true
		}
	}
	var gates []ir.Gate
	for g := range ir.GPhase {
		if used[g] && needsDefinition(g) {
			gates = append(gates, g)
		}
	}
	return gates
}

// appendDefinition defines g by standard gates, global phase included. Qiskit
// binds a gate's arguments in the alphabetical order of their names, so the
// parameters are numbered.
func appendDefinition(dst []byte, g ir.Gate) []byte {
	var body ir.Circuit
	use := ir.Op{Gate: g}
	for i := range g.Info().Params {
		use.Params = append(use.Params, ir.Symbol("p"+strconv.Itoa(i)))
	}
	w := dialect.NewWriter(&body, "")
	for i := range g.Info().Qubits {
		use.Qubits = append(use.Qubits, ir.Qubit(i))
		operand := ir.Register{Name: "q" + strconv.Itoa(i), Size: 1, Scalar: true}
		w.QubitRegisters = append(w.QubitRegisters, dialect.Register{Register: operand, First: i})
	}
	expandToStandard(&body.Block, use)

	w.Text = dst
	w.Put("gate ")
	modifiedCall(w, use)
	w.Text = append(w.Text[:len(w.Text)-len(";\n")], " {\n"...)
	if !body.Phase.IsZero() {
		w.Put(indent)
		modifiedCall(w, ir.Op{Gate: ir.GPhase, Params: []ir.Angle{body.Phase}})
	}
	for _, op := range body.All() {
		w.Put(indent)
		modifiedCall(w, op)
	}
	w.Put("}\n")
	return w.Text
}

func expandToStandard(dst *ir.Block, op ir.Op) {
	var body ir.Block
	if !needsDefinition(op.Gate) || !op.Expand(&body) {
		dst.Append(op)
		return
	}
	dst.AddPhase(body.Phase)
	for _, part := range body.All() {
		expandToStandard(dst, part)
	}
}
