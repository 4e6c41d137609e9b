package lower

import (
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// The evaluation allowed for each operation, loop step and byte of source.
const stepsPerGate, stepsPerTurn, stepsPerByte = 4, 10, 6

// stepBudget bounds all evaluation, so that code which emits nothing and loops
// little, such as sixty empty subroutines that each call the last twice, also ends.
func stepBudget(limits ir.Limits, size int) int64 {
	const largest = math.MaxInt64 / 32
	floor := ir.Limits{}.WithDefaults()
	gates, turns := min(int64(max(limits.Gates, floor.Gates)), largest), min(int64(max(limits.LoopSteps, floor.LoopSteps)), largest)
	return max(stepsPerGate*gates, stepsPerTurn*turns) + stepsPerByte*int64(size)
}

func (l *lowerer) spend(pos ir.Pos, steps int) {
	if l.stepsLeft -= int64(steps); l.stepsLeft < 0 {
		l.needSteps(pos, 0)
	}
}

// earnedPerGate is the further evaluation that each operation given so far allows.
const earnedPerGate = 3

func (l *lowerer) needSteps(pos ir.Pos, n int) {
	if int64(n) > l.stepsLeft+earnedPerGate*int64(l.gates) {
		l.fail(pos, "limit", "the program takes too many steps to expand; --max-loop-steps and --max-gates raise the limit")
	}
}

func (l *lowerer) needGates(pos ir.Pos, n int) {
	if n > l.limits.Gates-l.gates {
		l.fail(pos, "limit", "the program expands to more than %d operations; --max-gates raises the limit", l.limits.Gates)
	}
}

// enter counts a level of nesting; the caller takes it off again.
func (l *lowerer) enter(pos ir.Pos) {
	if l.depth++; l.depth > l.limits.Nesting {
		l.raise(syntax.TooDeep(l.sources, pos, l.limits.Nesting))
	}
}

// weightOf counts an operation as the several plain ones whose memory it takes.
func weightOf(op *ir.Op) int {
	const perBlock = 5
	weight := 1 + len(op.Qubits)/8 + len(op.Params)/3
	for _, a := range op.Params {
		weight += 2 * a.Size()
	}
	if op.Flow != nil {
		weight += perBlock * len(op.Flow.Blocks)
	}
	return weight
}

func (l *lowerer) emit(op ir.Op) {
	if l.dry {
		return
	}
	weight := weightOf(&op)
	if op.Gate == ir.GPhase {
		l.spend(op.Pos, len(l.block.Phase.Terms())/8)
	}
	l.needGates(op.Pos, weight)
	l.block.Append(op)
	if op.Flow != nil {
		added := l.block.At(l.block.Len() - 1)
		weight += (len(added.Qubits) + len(added.Bits)) / 8
	}
	l.gates += weight
}

// needRoom bounds qubits, bits and array elements. What fits the default is
// always allowed in a classical value, however few qubits are.
func (l *lowerer) needRoom(n, used int, noun string, pos ir.Pos) {
	limit := min(l.limits.Qubits, math.MaxInt32/2)
	if noun == "elements" {
		limit = max(limit, ir.Limits{}.WithDefaults().Qubits)
	}
	if n > limit-used {
		l.fail(pos, "limit", "this takes more than %d %s; --max-qubits raises the limit", limit, noun)
	}
}

func (l *lowerer) needLoopSteps(pos ir.Pos, n int) {
	if n > l.limits.LoopSteps-l.loopSteps {
		l.fail(pos, "limit", "loops take more than %d steps; --max-loop-steps raises the limit", l.limits.LoopSteps)
	}
}
