package lower

import (
	"errors"
	"math"
	"strconv"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// reporter collects diagnostics and counts work against the limits.
type reporter struct {
	diagnostics       ir.Diagnostics
	errors, abandoned int
	// halted is set when a limit is reached, after which nothing more is read.
	halted   bool
	warned   map[ir.Pos]bool
	warnings map[string]int

	gates, loopSteps int
	stepsLeft        int64
}

// abandon is the panic that unwinds a statement. Its cause is already recorded.
type abandon struct{}

// attempt runs f and reports whether it finished. If not, it restores the context.
func (l *lowerer) attempt(f func()) (finished bool) {
	saved := l.context
	defer func() {
		if finished {
			return
		}
		if cause := recover(); cause != (abandon{}) {
			panic(cause)
		}
		l.context, l.verbatim = saved, ir.NoPos
	}()
	f()
	return true
}

func (l *lowerer) record(d *ir.Diagnostic) {
	if l.halted {
		return
	}
	l.diagnostics = append(l.diagnostics, d)
	l.errors++
	l.halted = d.Code == "limit" || l.errors >= syntax.MaxErrors
}

func (l *lowerer) recordError(err error) {
	d := &ir.Diagnostic{Message: err.Error()}
	errors.As(err, &d)
	l.record(d)
}

func (l *lowerer) raise(d *ir.Diagnostic) {
	l.record(d)
	panic(abandon{})
}

// fail reports an error that holds whether or not the code runs.
func (l *lowerer) fail(pos ir.Pos, code, format string, args ...any) {
	l.raise(l.sources.Errorf(pos, code, format, args...))
}

// whenLive comes before an error that lies in a value, and so does not count in dead code.
func (l *lowerer) whenLive() {
	if l.dead {
		panic(abandon{})
	}
}

func (l *lowerer) fault(pos ir.Pos, code, format string, args ...any) {
	l.whenLive()
	l.fail(pos, code, format, args...)
}

// refuse reports what is valid but cannot be compiled. It is no error to a check.
func (l *lowerer) refuse(pos ir.Pos, format string, args ...any) {
	if l.dry || l.mode == Trial {
		panic(abandon{})
	}
	l.fail(pos, "unsupported", format, args...)
}

// must returns the result of a classical operation, or reports its error at pos.
func (l *lowerer) must(pos ir.Pos, v classical.Value, err error) classical.Value {
	if err == nil {
		l.spend(pos, v.Cost())
		return v
	}
	if _, ok := errors.AsType[*classical.Unsupported](err); ok {
		l.refuse(pos, "%v", err)
	}
	if _, ok := errors.AsType[*classical.Fault](err); ok {
		l.fault(pos, "value", "%v", err)
	}
	l.fail(pos, "type", "%v", err)
	return v
}

func (l *lowerer) warn(pos ir.Pos, code, hint, format string, args ...any) {
	const mostOfOneKind = 10
	if l.warned == nil {
		l.warned, l.warnings = map[ir.Pos]bool{}, map[string]int{}
	}
	if l.warned[pos] || l.warnings[code] == mostOfOneKind {
		return
	}
	l.warned[pos] = true
	l.warnings[code]++
	l.diagnostics = append(l.diagnostics, l.sources.Warnf(pos, code, format, args...).WithHint("%s", hint))
}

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

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}
