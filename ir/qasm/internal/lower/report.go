package lower

import (
	"errors"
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

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// stop reports an error after which the rest would give only false ones.
func (l *lowerer) stop(d *ir.Diagnostic) {
	l.record(d)
	l.halted = true
	panic(abandon{})
}
