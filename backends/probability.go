package backends

import (
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// nameProbabilityTargets lets a probability of all qubits follow them onto a device.
func (job *compilation) nameProbabilityTargets() {
	if job.device.Qubits > 0 && job.source.PhysicalQubits == 0 && slices.ContainsFunc(job.source.Results, isWholeProbability) {
		job.source = withProbabilityTargets(job.source)
	}
}

func isWholeProbability(r ir.ResultPragma) bool {
	words := strings.Join(strings.Fields(r.Text[0]), " ")
	return len(r.Qubits) == 0 && (words == "probability" || words == "probability all")
}

// withProbabilityTargets names the qubits of each probability that names none, so that
// they can move. To Braket those are the qubits that the program uses, in order.
func withProbabilityTargets(c *ir.Circuit) *ir.Circuit {
	var used []ir.Qubit
	for q, isTouched := range touchedQubits(c, c.NumQubits()) {
		if isTouched {
			used = append(used, ir.Qubit(q))
		}
	}
	for _, r := range c.Results {
		used = append(used, r.Qubits...)
	}
	if len(used) == 0 {
		return c
	}
	slices.Sort(used)
	used = slices.Compact(used)
	named := c.WithBody(&c.Block)
	named.Results = slices.Clone(c.Results)
	for i, r := range named.Results {
		if isWholeProbability(r) {
			text := slices.Concat([]string{"probability "}, slices.Repeat([]string{", "}, len(used)-1), []string{""})
			named.Results[i] = ir.ResultPragma{Text: text, Qubits: used, Pos: r.Pos}
		}
	}
	return named
}
