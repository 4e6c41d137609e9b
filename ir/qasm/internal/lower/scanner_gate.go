package lower

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// plainText is the body of a gate that holds only plain calls. It is scanned
// again at each use, which is as quick as walking a tree and takes no memory.
type plainText struct {
	file ir.File
	// first is the offset after the opening brace.
	first int
	// parsed holds, by offset, the calls that some use's parameters made too much for the scanner.
	parsed map[int]parsedCall
}

type parsedCall struct {
	statement *syntax.Statement
	end       int
}

// plainDefinition reads the rest of a gate's definition.
func (s *scanner) plainDefinition() (ok bool) {
	node := &syntax.GateDef{}
	if node.Name, ok = s.newName(); !ok {
		return false
	}
	if s.eat('(') {
		if node.Params, ok = s.newNames(); !ok || !s.eat(')') {
			return false
		}
	}
	if node.Qubits, ok = s.newNames(); !ok || !s.eat('{') {
		return false
	}
	text := &plainText{file: s.current.file, first: s.at}
	if !s.probeBody(node) {
		return false
	}
	s.acts()
	clear(s.gateCache[:])
	s.defineGate(node, text)
	return true
}

func (s *scanner) newNames() (names []syntax.Name, ok bool) {
	for more := true; more; more = s.eat(',') {
		name, ok := s.newName()
		if !ok {
			return nil, false
		}
		names = append(names, name)
	}
	return names, true
}

// probeBody reads to the end of a gate's body, and reports whether all of it is plain.
func (s *scanner) probeBody(node *syntax.GateDef) bool {
	formals := &scope{parent: s.globals, sealed: true}
	for _, name := range node.Params {
		formals.add(&symbol{name: name.Text, variable: &variable{}})
	}
	for _, name := range node.Qubits {
		formals.add(&symbol{name: name.Text, qubits: &operand{size: 1, scalar: true}})
	}
	s.scope, s.inGate, s.probing, s.defining = formals, true, true, node.Name.Text
	ok := true
	for s.skipComments(); ok && !s.eat('}'); s.skipComments() {
		ok = s.bodyCall()
	}
	s.scope, s.inGate, s.probing, s.defining = s.globals, false, false, ""
	return ok
}

func (s *scanner) bodyCall() bool {
	pos := s.pos()
	word := s.word()
	if word == "barrier" {
		return s.resetOrBarrier(word, pos)
	}
	return word != "" && s.plainCall(word, pos)
}

// scanBody runs a gate's body in the scope of its parameters.
func (l *lowerer) scanBody(body *plainText, pos ir.Pos) {
	const bytesPerStep = 4
	l.enter(pos)
	s := takeSpare(&l.spareScanners)
	s.lowerer, s.cursor = l, cursor{text: body.file.Text, start: body.file.Start, at: body.first}
	for paid := s.at; ; paid = s.at {
		if s.skipComments(); s.eat('}') {
			l.spend(pos, (s.at-paid)/bytesPerStep)
			break
		}
		start, plain := s.at, true
		if l.head(func() { plain = s.bodyCall() }); !plain {
			call := l.parseCall(body, start)
			l.head(func() { l.statement(call.statement) })
			s.at = call.end
		}
		if l.halted {
			panic(abandon{})
		}
		l.spend(body.file.Start+ir.Pos(start), 1+(s.at-paid)/bytesPerStep)
	}
	l.spareScanners = append(l.spareScanners, s)
	l.depth--
}

func (l *lowerer) parseCall(body *plainText, offset int) parsedCall {
	const stepsPerParsedByte = 30
	if call, ok := body.parsed[offset]; ok {
		return call
	}
	parser := syntax.NewParser(l.sources, body.file, l.version, l.limits)
	parser.Offset = offset
	statement, errs := parser.Next()
	if len(errs) > 0 {
		l.stop(errs[0])
	}
	l.spend(statement.At(), stepsPerParsedByte*(parser.Offset-offset))
	if body.parsed == nil {
		body.parsed = map[int]parsedCall{}
	}
	body.parsed[offset] = parsedCall{statement, parser.Offset}
	return body.parsed[offset]
}
