package lower

import (
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// Qiskit writes a switch on c as
//
//	int switch_dummy;
//	switch_dummy = c;
//	switch (switch_dummy) { ... }
//
// No device can assign to bits, so such a variable, a relay, takes none: the switch tests c itself.
// That is the same only if nothing happens in between, so every other use of a relay is refused.

// relayed is the last value given to a relay, and the moment at which a switch may take it.
type relayed struct {
	to    *symbol
	value classical.Value
	due   moment
}

// moment is a point of the run. The scanner's statements show only in the block's length.
type moment struct {
	scope           *scope
	block           *ir.Block
	ops, statements int
}

func (l *lowerer) now() moment { return moment{l.scope, l.block, l.block.Len(), l.statementsRun} }

func (l *lowerer) declaresRelay(d *syntax.Declaration) bool {
	return strings.TrimRight(d.Name.Text, "_0123456789") == "switch_dummy" && !l.dry && l.scope == l.globals &&
		d.Type.Name == "int" && d.Type.Width == nil && d.Qualifier == "" && d.Value == nil
}

// relayIn returns the relay that e is, or nil.
func (l *lowerer) relayIn(e *syntax.Expr) *symbol {
	if ref := e.Reference(); ref != nil && ref.Indexes == nil && !l.dry {
		if sym, visible := l.scope.lookup(ref.Name); visible && sym.relay {
			return sym
		}
	}
	return nil
}

func (l *lowerer) assignRelay(sym *symbol, value *syntax.Value) {
	due := l.now() // taken first, so that a value that measures or calls is never due
	due.statements++
	l.relayed = relayed{sym, l.convert(l.value(value, false), sym.variable.typ, syntax.At(value.Pos)), due}
}

// switchValue evaluates what a switch tests.
func (l *lowerer) switchValue(e *syntax.Expr) classical.Value {
	if sym := l.relayIn(e); sym != nil && sym == l.relayed.to && l.now() == l.relayed.due {
		return l.relayed.value
	}
	return l.expr(e, false)
}

func (l *lowerer) needNoRelay(sym *symbol, pos ir.Pos) {
	if sym.relay && !l.dry {
		l.refuse(pos, "%s is Qiskit's name for a value that is set just before its switch; for any other use, give it another name", sym.name)
	}
}
