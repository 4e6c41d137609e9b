package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/timetable"
)

var scheduleRule = stretchRule{gates: math.MaxInt, width: math.MaxInt, takes: func(op ir.Op) bool { return op.Gate.IsUnitary() && len(op.Qubits) > 0 }}

// schedule reorders gates that commute, if that lowers the two-qubit depth. It runs when depth comes
// first, and at [O3]. It keeps the global phase. Its fences are all that is not a gate.
func schedule(r *run) error {
	if r.Prefer != PreferDepth && r.Level < O3 {
		return nil
	}
	length := func(op ir.Op) int {
		switch {
		case len(op.Qubits) != 2:
			return 0
		case op.Gate == ir.RZZ && !r.isNative(op):
			return 2
		}
		return 1
	}
	return r.attempt(func(t *run) (keep bool, err error) {
		err = t.editAll(
			func(p *editPlan) error { return exposeDiagonals(t, p) },
			func(p *editPlan) error {
				return t.planStretches(p, scheduleRule, func(members []int32, _ int) bool {
					for _, index := range timetable.Order(p.block, members, length) {
						p.move(index, members[0])
					}
					return true
				})
			},
			func(p *editPlan) error { return lower(t, p) },
		)
		before, after := r.circuit.Costs(), t.circuit.Costs()
		return after.TwoQubitDepth < before.TwoQubitDepth && after.TwoQubitGates <= before.TwoQubitGates, err
	})
}
