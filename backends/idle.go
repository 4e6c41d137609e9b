package backends

import (
	"errors"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// touchedQubits marks the qubits that an operation other than a barrier acts on, among the first n.
func touchedQubits(c *ir.Circuit, n int) []bool {
	touched := make([]bool, n)
	for op := range c.Walk() {
		if op.Gate != ir.Barrier && op.Flow == nil {
			for _, q := range op.Qubits {
				touched[q] = true
			}
		}
	}
	return touched
}

// keepIdleQubits ends the circuit with an identity on each qubit that has lost all its gates, if a
// result reads every qubit. By that Braket means those that have a gate, so its shape would change.
func (job *compilation) keepIdleQubits(compiled *ir.Circuit) (*ir.Circuit, error) {
	at := slices.IndexFunc(job.source.Results, func(r ir.ResultPragma) bool { return len(r.Qubits) == 0 })
	if at < 0 {
		return compiled, nil
	}
	width := max(job.source.NumQubits(), compiled.NumQubits())
	before, after := touchedQubits(job.source, width), touchedQubits(compiled, width)
	kept := compiled.WithBody(compiled.Map(func(op ir.Op) ir.Op { return op }))
	for q := range width {
		switch {
		case before[q] == after[q]:
		case after[q] || job.target.machine != nil:
			return nil, job.source.Sources.Errorf(job.source.Results[at].Pos, "result-qubits",
				"this result reads the qubits that have a gate, and qubit %d has one in only one of the source and the output", q).
				WithHint("name the qubits in the pragma")
		default:
			kept.Append(ir.Op{Gate: ir.I, Qubits: []ir.Qubit{ir.Qubit(q)}})
			job.identities++
		}
	}
	return kept, nil
}

// withoutIdentities takes off what keepIdleQubits added, which is no pass's work and need not be in the basis.
func (job *compilation) withoutIdentities(text *ir.Circuit) (*ir.Circuit, error) {
	if job.identities == 0 {
		return text, nil
	}
	body := &ir.Block{Phase: text.Phase}
	for i, op := range text.All() {
		if i < text.Len()-job.identities {
			body.Append(op)
		} else if op.Gate != ir.I {
			return nil, errors.New("the text does not end with its identity gates")
		}
	}
	return text.WithBody(body), nil
}
