package lower

import (
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// symbol is a declared name. One of its pointers is set, unless it is broken.
type symbol struct {
	name string
	pos  ir.Pos
	// broken marks a declaration that had an error, whose uses are passed over in silence.
	broken bool
	// constant values are known even in a dry run.
	constant, input, readOnly bool
	// relay marks a variable that only carries a value to a switch.
	relay bool

	variable *variable
	array    *array
	qubits   *operand
	gate     *gate
	routine  *routine
}

func (s *symbol) describe() string {
	switch {
	case s.qubits != nil:
		return "a qubit"
	case s.gate != nil:
		return "a gate"
	case s.routine != nil:
		return "a subroutine"
	case s.array != nil:
		return "an array"
	}
	return "a classical value"
}

// mayShare reports whether an assignment to another name could change s.
func (s *symbol) mayShare() bool {
	return s.array != nil || s.variable != nil && s.variable.cells != nil
}

type scope struct {
	parent  *scope
	symbols []*symbol
	index   map[string]*symbol // built once a linear search would be slow
	// sealed marks the body of a definition, which sees no global variable or qubit.
	sealed bool
}

func (s *scope) find(name string) *symbol {
	if s.index != nil {
		return s.index[name]
	}
	for _, sym := range s.symbols {
		if sym.name == name {
			return sym
		}
	}
	return nil
}

func (s *scope) add(sym *symbol) {
	const longestSearched = 8
	s.symbols = append(s.symbols, sym)
	if s.index != nil {
		s.index[sym.name] = sym
	} else if len(s.symbols) > longestSearched {
		s.index = map[string]*symbol{}
		for _, each := range s.symbols {
			s.index[each.name] = each
		}
	}
}

// lookup returns the symbol with a name, and whether it can be seen from s.
func (s *scope) lookup(name string) (sym *symbol, visible bool) {
	for sealed := false; s != nil; s = s.parent {
		if sym = s.find(name); sym != nil {
			return sym, !sealed || sym.constant || sym.input || sym.broken || sym.gate != nil || sym.routine != nil
		}
		sealed = sealed || s.sealed
	}
	return nil, false
}

func (l *lowerer) pushScope() { l.scope = l.newScope(l.scope, false) }

func (l *lowerer) newScope(parent *scope, sealed bool) *scope {
	s := takeSpare(&l.spareScopes)
	*s = scope{parent: parent, sealed: sealed, symbols: s.symbols[:0]}
	return s
}

// takeSpare returns a used value if there is one, and otherwise a new one.
func takeSpare[T any](spare *[]*T) *T {
	last := len(*spare) - 1
	if last < 0 {
		return new(T)
	}
	taken := (*spare)[last]
	*spare = (*spare)[:last]
	return taken
}

// leaveScope goes back to outer, and gives up the bits that the scope's variables took.
func (l *lowerer) leaveScope(outer *scope) {
	for _, sym := range l.scope.symbols {
		if sym.variable != nil {
			l.retire(sym.variable)
		}
	}
	l.spareScopes, l.scope = append(l.spareScopes, l.scope), outer
}

func (l *lowerer) declare(sym *symbol) {
	earlier := l.scope.find(sym.name)
	switch {
	case earlier == nil && l.scope == l.globals && l.takesBorrowedName(sym):
		l.fail(sym.pos, "redeclared", "%s cannot be declared here, since an earlier definition uses its built-in meaning", sym.name)
	case earlier == nil:
		l.scope.add(sym)
	case earlier.broken && earlier.pos == ir.NoPos:
		*earlier = *sym
	default:
		d := l.sources.Errorf(sym.pos, "redeclared", "%s is already declared", sym.name)
		d.Notes = append(d.Notes, l.sources.Notef(earlier.pos, "the first declaration is here"))
		l.raise(d)
	}
}

// declaring declares a name as whatever build makes it. If build fails, the name is declared broken.
func (l *lowerer) declaring(name syntax.Name, build func(*symbol)) *symbol {
	sym, scope, built := &symbol{name: name.Text, pos: syntax.At(name.Pos)}, l.scope, false
	defer func() {
		if !built && scope.find(sym.name) == nil {
			scope.add(&symbol{name: sym.name, pos: sym.pos, broken: true})
		}
	}()
	build(sym)
	built = true
	l.declare(sym)
	return sym
}

// breakAll keeps the names that a statement with a syntax error may have declared from causing more errors.
func (l *lowerer) breakAll(names []string) {
	for _, name := range names {
		if l.globals.find(name) == nil {
			l.globals.add(&symbol{name: name, broken: true})
		}
	}
}

func (l *lowerer) resolve(name string, pos ir.Pos) *symbol {
	sym, visible := l.scope.lookup(name)
	switch {
	case sym == nil:
		names := l.namesOf(func(s *symbol) bool { return s.gate == nil && s.routine == nil })
		l.raise(l.sources.Errorf(pos, "undeclared", "%s is not declared", name).Suggest(name, append(names, "pi", "tau", "euler")))
	case !visible:
		l.raise(l.sources.Errorf(pos, "scope", "%s is global and no constant, so a gate or subroutine cannot see it", name).
			WithHint("pass it as an argument"))
	case sym.broken:
		panic(abandon{})
	}
	return sym
}

// namesOf lists candidates for a misspelt name, the innermost first.
func (l *lowerer) namesOf(wanted func(*symbol) bool) (names []string) {
	const most = 2000
	for s := l.scope; s != nil; s = s.parent {
		for _, sym := range s.symbols {
			if len(names) < most && wanted(sym) {
				names = append(names, sym.name)
			}
		}
	}
	return names
}

func builtinConstant(name string) (float64, bool) {
	switch name {
	case "pi", "π":
		return math.Pi, true
	case "tau", "τ":
		return 2 * math.Pi, true
	case "euler", "ℇ":
		return math.E, true
	}
	return 0, false
}
