package lower

import (
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// scanDepth bounds the brackets and blocks that the scanner follows.
const scanDepth = 8

// scanner takes the plain statements that fill large files straight from text
// to the circuit, with no tokens or tree. It acts only on a statement that it
// has read to the end, and through the functions that the tree is lowered by.
// Anything else, mistakes included, it leaves to the grammar.
type scanner struct {
	*lowerer
	cursor
	// probing is set while a compound statement is read ahead, to see whether all of it is plain.
	probing bool
	// resume is the end of the last top-level statement that was acted on.
	resume int
	level  int

	// gateCache is nil in the body of a gate.
	gateCache *[64]namedGate
	// defining is the name of the gate whose body is being probed.
	defining   string
	lastSymbol *symbol
	params     []ir.Angle
	args       []operand
	flat       []ir.Qubit
}

type namedGate struct {
	name string
	gate *gate
}

// scanPlain lowers plain statements from offset on, and returns where the first other one starts.
func (l *lowerer) scanPlain(file ir.File, offset int) int {
	if l.limits.Nesting < 8*scanDepth {
		return offset
	}
	s := &scanner{lowerer: l, cursor: cursor{text: file.Text, start: file.Start}, resume: offset, gateCache: new([64]namedGate)}
	for !l.halted && !l.attempt(s.run) {
		s.level, s.probing, s.current.started = 0, false, true
	}
	return s.resume
}

func (s *scanner) run() {
	for s.at = s.resume; !s.halted; s.current.started = true {
		s.skipComments()
		if s.resume = s.at; !s.plain() {
			return
		}
	}
}

// acts is called at the end of a statement, and reports whether to lower it.
func (s *scanner) acts() bool {
	if s.level == 0 && !s.probing {
		s.resume = s.at
	}
	return !s.probing
}

// plain lowers one statement, or reports that it is not plain.
func (s *scanner) plain() bool {
	pos := s.pos()
	word := s.word()
	if s.verbatim != ir.NoPos && (word != "box" || s.version == 2) {
		return false
	}
	switch word {
	case "":
		return s.level == 0 && s.pragmaLine(pos)
	case "measure":
		return s.arrow(pos)
	case "reset", "barrier":
		return s.resetOrBarrier(word, pos)
	case "if":
		return s.compound(func() bool { return s.plainIf(pos) })
	case "gate":
		return s.level == 0 && s.plainDefinition()
	case "OPENQASM", "include", "qreg", "creg":
		return s.level == 0 && s.preamble(word, pos)
	case "box":
		if s.version != 2 {
			return s.compound(func() bool { return s.plainBox(pos) })
		}
	case "qubit", "bit", "input":
		if s.version != 2 {
			return s.level == 0 && s.preamble(word, pos)
		}
	}
	if c := s.peek(); c == '[' || c == '=' {
		return s.assignedMeasure(word, pos)
	}
	return s.plainCall(word, pos)
}

func (s *scanner) cachedGate(name string) *gate {
	switch {
	case name == s.defining:
		return nil
	case s.gateCache == nil:
		return s.findGate(name)
	}
	entry := &s.gateCache[(int(name[0])*5+int(name[len(name)-1])*3+len(name))%len(s.gateCache)]
	if entry.name != name {
		entry.name, entry.gate = name, s.findGate(name)
	}
	return entry.gate
}

func (s *scanner) symbolNamed(name string) *symbol {
	if s.inGate {
		return s.scope.find(name)
	}
	if s.lastSymbol == nil || s.lastSymbol.name != name {
		s.lastSymbol = s.globals.find(name)
	}
	return s.lastSymbol
}

func (s *scanner) plainCall(name string, pos ir.Pos) bool {
	var modifiers []modifier
	controls := 0
	for s.version != 2 && isModifier(name) {
		m, ok := s.plainModifier(name)
		if controls += m.controls; !ok || controls > s.limits.Qubits {
			return false
		}
		if modifiers, name = append(modifiers, m), s.word(); name == "" {
			return false
		}
	}
	g := s.cachedGate(name)
	if g == nil {
		return false
	}
	s.params = s.params[:0]
	for more := s.eat('('); more; {
		n, ok := s.sum(0)
		if s.params, more = append(s.params, n.value), s.eat(','); !ok || !isFinite(n.value.Constant()) || !more && !s.eat(')') {
			return false
		}
	}
	if len(s.params) != g.params || !s.operandList() || len(s.args) != g.qubits+controls {
		return false
	}
	if !s.acts() {
		return true
	}
	if modifiers != nil || s.dry && s.inGate {
		s.apply(&application{gate: g, pos: pos, params: s.params, modifiers: modifiers, controls: controls}, s.args)
		return true
	}
	// The commonest case of apply, without its allocations.
	s.flat = s.flat[:0]
	for i := range s.args {
		if o := &s.args[i]; o.scalar && !o.unknown && (i == 0 || i < 3 && o.first != s.flat[0] && o.first != s.flat[i-1]) {
			s.flat = append(s.flat, o.first)
		} else {
			s.apply(&application{gate: g, pos: pos, params: s.params}, s.args)
			return true
		}
	}
	if !s.dry {
		s.expand(g, s.params, s.flat, pos)
	}
	return true
}

func isModifier(word string) bool {
	return word == "ctrl" || word == "negctrl" || word == "inv" || word == "pow"
}

// plainModifier reads the rest of a modifier whose argument, if any, is a number.
func (s *scanner) plainModifier(word string) (m modifier, ok bool) {
	switch pos := s.pos(); word {
	case "inv":
		m.whole, ok = classical.Integer(-1), true
	case "pow":
		if s.peek() != '(' {
			return m, false
		}
		var n number
		if n, ok = s.factor(0); !ok || !n.value.IsNumber() || !isFinite(n.value.Constant()) {
			return m, false
		}
		m = s.powerOf(classical.OfReal(n.value), pos)
	default:
		if m.controls, m.negative, ok = 1, word == "negctrl", true; s.eat('(') {
			s.peek()
			m.controls, ok = s.digits()
			ok = ok && m.controls > 0 && s.eat(')')
		}
	}
	return m, ok && s.eat('@')
}

// operandList reads operands into s.args, up to and including the semicolon.
func (s *scanner) operandList() bool {
	s.args = s.args[:0]
	if s.eat(';') {
		return true
	}
	for s.plainOperand() {
		if !s.eat(',') {
			return s.eat(';')
		}
	}
	return false
}

func (s *scanner) plainOperand() bool {
	isPhysical, start, pos := s.peek() == '$', s.at, s.pos()
	if isPhysical {
		s.at++
		label, ok := s.digits()
		if !ok || s.inGate || s.qubits > 0 || label >= s.limits.Qubits {
			return false
		}
		s.args = append(s.args, s.physicalLabel(s.text[start:s.at], label, pos))
		return true
	}
	sym := s.symbolNamed(s.word())
	if sym == nil || sym.qubits == nil || sym.qubits.unknown {
		return false
	}
	s.args = append(s.args, *sym.qubits)
	o := &s.args[len(s.args)-1]
	o.name, o.pos = sym.name, pos
	if s.peek() != '[' {
		return true
	}
	i, ok := s.subscript()
	if !ok || o.scalar || i >= o.size {
		return false
	}
	o.first, o.size, o.scalar = o.at(i), 1, true
	return true
}

// bitPlace reads the rest of a reference to a register whose value is never known, and so needs no tracking.
func (s *scanner) bitPlace(name string, pos ir.Pos) (p place, ok bool) {
	sym := s.globals.find(name)
	if sym == nil || sym.variable == nil || !sym.variable.untracked {
		return p, false
	}
	p = sym.variable.whole()
	if p.pos = pos; s.peek() != '[' {
		return p, true
	}
	i, ok := s.subscript()
	p.bits, p.typ = []int{i}, classical.Type{Kind: classical.Bit}
	return p, ok && i < sym.variable.typ.Width
}

func (s *scanner) nextBitPlace() (place, bool) {
	s.peek()
	pos := s.pos()
	return s.bitPlace(s.word(), pos)
}

func (s *scanner) arrow(pos ir.Pos) bool {
	if s.args = s.args[:0]; !s.plainOperand() || !s.eatText("->") {
		return false
	}
	p, ok := s.nextBitPlace()
	if ok = ok && s.eat(';'); ok && s.acts() {
		s.measure(s.args[0], &p, pos)
	}
	return ok
}

func (s *scanner) assignedMeasure(name string, pos ir.Pos) bool {
	p, ok := s.bitPlace(name, pos)
	if !ok || !s.eat('=') {
		return false
	}
	s.peek()
	pos = s.pos()
	if ok = s.word() == "measure" && s.operandList() && len(s.args) == 1; ok && s.acts() {
		s.measure(s.args[0], &p, pos)
	}
	return ok
}

func (s *scanner) resetOrBarrier(word string, pos ir.Pos) bool {
	switch {
	case !s.operandList() || word == "reset" && len(s.args) != 1:
		return false
	case !s.acts():
	case word == "reset":
		s.reset(s.args[0], pos)
	default:
		s.span(ir.Op{Gate: ir.Barrier, Pos: pos}, s.args)
	}
	return true
}

func (s *scanner) pragmaLine(pos ir.Pos) bool {
	if !strings.HasPrefix(s.text[s.at:], "#pragma ") {
		return false
	}
	line, _, _ := strings.Cut(s.text[s.at:], "\n")
	if s.at += len(line); s.acts() {
		s.pragma(strings.TrimRight(line, " \t"), pos)
	}
	return true
}

// preamble reads the version line, an include or a declaration.
func (s *scanner) preamble(word string, pos ir.Pos) bool {
	s.peek()
	text, _, found := strings.Cut(s.text[s.at:], ";")
	switch {
	case word != "OPENQASM" && word != "include":
		return s.plainDeclaration(word)
	case !found:
		return false
	case word == "OPENQASM" && (text == "2.0" || text == "3" || text == "3.0" || text == "3.1"):
		s.at += len(text) + 1
		s.acts()
		s.setVersion(pos, text)
	case word == "include" && (text == `"stdgates.inc"` || text == `"qelib1.inc"`):
		s.at += len(text) + 1
		s.acts()
		clear(s.gateCache[:])
		s.include(text[1:len(text)-1], pos)
	default:
		return false
	}
	return true
}

// newName reads a name that is being declared.
func (s *scanner) newName() (name syntax.Name, ok bool) {
	s.peek()
	name.Pos.Offset = int(s.pos())
	name.Text = s.word()
	return name, name.Text != "" && syntax.WordKind(name.Text, s.version) == syntax.Ident
}

func (s *scanner) plainDeclaration(word string) bool {
	t, ok := classical.Type{Kind: classical.Bit}, true
	if word == "input" {
		t.Kind = kinds[s.word()]
		ok = t.Kind == classical.Float || t.Kind == classical.Angle
	}
	size := func() {
		if ok && s.peek() == '[' {
			t.Width, ok = s.subscript()
			ok = ok && t.Width > 0 && t.Width <= min(s.limits.Qubits, ir.Limits{}.WithDefaults().Qubits)
		}
	}
	sizeLast := word == "qreg" || word == "creg"
	if !sizeLast {
		size()
	}
	name, isName := s.newName()
	if sizeLast {
		size()
	}
	if !ok || !isName || !s.eat(';') {
		return false
	}
	s.acts()
	s.declaring(name, func(sym *symbol) {
		switch word {
		case "qreg", "qubit":
			s.makeQubits(sym, t.Width)
		case "input":
			s.makeInput(sym, t)
		default:
			s.makeVariable(sym, t, false)
		}
	})
	return true
}
