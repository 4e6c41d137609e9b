package machine

import (
	"fmt"

	"github.com/walshc-project/walshc/ir"
)

// Oversize returns an error at the first gate past one of the machine's caps, or nil.
// A cap on a job is only a warning unless isJob is set, as a program may be meant for other uses.
func (m *Machine) Oversize(c *ir.Circuit, isJob bool) *ir.Diagnostic {
	rules := &m.Rules
	if rules.MostGates == 0 && rules.MostTwoQubit == 0 {
		return nil
	}
	var gates, pairs, dynamicPairs tally
	gates.most, pairs.most, dynamicPairs.most = rules.MostGates, rules.MostTwoQubit, rules.MostTwoQubitDynamic
	branches := false
	for op := range c.Walk() {
		branches = branches || op.Gate == ir.If || op.Gate == ir.Switch
		if op.Gate.IsUnitary() {
			gates.add(op.Pos)
			if len(op.Qubits) == 2 {
				pairs.add(op.Pos)
				dynamicPairs.add(op.Pos)
			}
		}
	}
	const message = "%s takes at most %d %s, and this circuit has %d on that device"
	if gates.isOver() {
		return c.Sources.Errorf(gates.first, "gate-cap", message, m.Name, gates.most, "gates", gates.count)
	}
	what := "two-qubit gates in a job"
	if branches {
		pairs, what = dynamicPairs, what+" that branches"
	}
	if !pairs.isOver() {
		return nil
	}
	d := c.Sources.Errorf(pairs.first, "gate-cap", message, m.Name, pairs.most, what, pairs.count)
	if !isJob {
		d.Severity = ir.Warning
	}
	return d
}

// tally counts gates, and remembers the first one past a cap.
type tally struct {
	count, most int
	first       ir.Pos
}

func (t *tally) add(pos ir.Pos) {
	if t.count++; t.count == t.most+1 {
		t.first = pos
	}
}

func (t *tally) isOver() bool { return t.most > 0 && t.count > t.most }

// Overlong returns an error if a program of so many bytes is more than the service takes, or nil.
func (m *Machine) Overlong(sources *ir.Sources, bytes int) *ir.Diagnostic {
	if m.Rules.MostBytes == 0 || bytes <= m.Rules.MostBytes {
		return nil
	}
	return sources.Errorf(ir.NoPos, "size-cap", "%s takes a program of at most %d bytes, and this one comes to %d", m.Name, m.Rules.MostBytes, bytes)
}

// WrongShots returns an error if the machine does not run that many shots, or nil.
func (m *Machine) WrongShots(shots int) *ir.Diagnostic {
	if m.Rules.MostShots == 0 || m.Rules.FewestShots <= shots && shots <= m.Rules.MostShots {
		return nil
	}
	return &ir.Diagnostic{Code: "shots", Message: fmt.Sprintf("%s runs %d to %d shots, not %d", m.Name, m.Rules.FewestShots, m.Rules.MostShots, shots)}
}
