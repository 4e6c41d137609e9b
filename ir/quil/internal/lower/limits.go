package lower

import (
	"github.com/walshc-project/walshc/ir"
)

// stepCost is how many units of work make one loop step. Evaluating one number is a unit.
const stepCost = 16

// work charges for expanding definitions, which is all the looping that Quil asks of a reader.
func (l *lowerer) work(pos ir.Pos, units int) bool {
	if l.steps += units; l.steps/stepCost > l.Limits.LoopSteps {
		l.fail(pos, "limit", "expanding the program takes more than %d steps; --max-loop-steps raises the limit", l.Limits.LoopSteps)
	}
	return !l.report.Stopped
}

// room reports whether n more operations fit.
func (l *lowerer) room(pos ir.Pos, n int) bool {
	if n > l.Limits.Gates-l.gates {
		l.fail(pos, "limit", "the program expands to more than %d operations; --max-gates raises the limit", l.Limits.Gates)
	}
	return !l.report.Stopped
}

// spend counts n operations, and reports whether they are to be appended.
func (l *lowerer) spend(pos ir.Pos, n int) bool {
	if l.vetting || !l.room(pos, n) {
		return false
	}
	l.gates += n
	return true
}

// append adds op to the circuit. One with many operands, a matrix or a long
// expression counts as several, so that the limit on gates also bounds memory.
func (l *lowerer) append(op ir.Op) {
	cost := 1 + len(op.Qubits)/8
	if op.Gate == ir.Unitary {
		cost += len(op.Params) / 2
	} else {
		cost += len(op.Params) / 3
	}
	if op.Flow != nil {
		cost += storeCost
	}
	for _, a := range op.Params {
		cost += 2 * a.Size()
	}
	if l.spend(op.Pos, cost) {
		l.out.Append(op)
	}
}

// storeCost and jumpCost are the room that a condition and a label or jump take, in gates.
const storeCost, jumpCost = 8, 4

func (l *lowerer) tooDeep(pos ir.Pos) {
	l.fail(pos, "limit", "definitions call one another more than %d deep; --max-nesting raises the limit", l.Limits.Nesting)
}
