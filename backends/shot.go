package backends

import (
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// restateForShots rewrites what a source says about a whole shot in terms that a device can keep.
func (job *compilation) restateForShots() {
	if c := job.source; job.takesQuil() && c.Len() > 0 && c.Gate(0) == ir.Reset {
		job.notes = append(job.notes, c.Sources.Notef(c.At(0).Pos, "the opening reset is left out, as %s starts every shot with all qubits in 0", job.target.Name))
		job.source = withoutOpeningResets(c)
	}
	if job.device.Qubits > 0 && job.source.PhysicalQubits == 0 && slices.ContainsFunc(job.source.Results, isWholeProbability) {
		job.source = withProbabilityTargets(job.source)
	}
}

// takesQuil knows Rigetti's QPUs, built in or from a file, by the one native gate that only they have.
func (d *destination) takesQuil() bool {
	return d.target.isBraket() && slices.Contains(d.device.Gates, ir.RX)
}

// withoutOpeningResets drops the RESET that may open a program for a Rigetti QPU.
func withoutOpeningResets(c *ir.Circuit) *ir.Circuit {
	rest := &ir.Block{Phase: c.Phase}
	for _, op := range c.All() {
		if op.Gate != ir.Reset || rest.Len() > 0 {
			rest.Append(op)
		}
	}
	return c.WithBody(rest)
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
