package syntax

import "github.com/alecthomas/participle/v2/lexer"

// callReader builds the grammar's tree for the gates that fill long definitions, many times faster.
type callReader struct {
	// rest ends with a token of kindEnd, which is never taken.
	rest   []lexer.Token
	failed bool
}

// plainCall returns the instruction if the tokens are a gate with no index, power or function in it.
func plainCall(tokens []lexer.Token) *Instruction {
	r, g := callReader{rest: tokens}, &Gate{}
	for r.rest[0].Type == kindModifier {
		g.Modifiers = append(g.Modifiers, r.take().Value)
	}
	if r.rest[0].Type != kindName {
		return nil
	}
	name := r.take()
	g.Name = Word{Node{name.Pos}, name.Value}
	for separator := "("; r.nextIs(separator); separator = "," {
		r.take()
		g.Params = append(g.Params, r.sum())
	}
	if g.Params != nil {
		r.closeBracket()
	}
	for r.rest[0].Type != kindEnd && !r.failed {
		t := r.take()
		o := &Operand{Node: Node{t.Pos}}
		if t.Type == kindInteger {
			o.Integer = t.Value
		} else {
			o.Name, r.failed = t.Value, t.Type != kindName && t.Type != kindParameter
		}
		g.Operands = append(g.Operands, o)
	}
	if r.failed {
		return nil
	}
	return &Instruction{Node: Node{tokens[0].Pos}, Gate: g}
}

func (r *callReader) take() *lexer.Token {
	t := &r.rest[0]
	r.rest = r.rest[1:]
	return t
}

func (r *callReader) nextIs(symbol string) bool { return !r.failed && r.rest[0].Value == symbol }

func (r *callReader) closeBracket() {
	if r.failed = !r.nextIs(")"); !r.failed {
		r.take()
	}
}

func (r *callReader) sum() *Sum {
	s := &Sum{First: r.product()}
	for r.nextIs("+") || r.nextIs("-") {
		s.Rest = append(s.Rest, &Addend{Operator: r.take().Value, Value: r.product()})
	}
	return s
}

func (r *callReader) product() *Product {
	p := &Product{First: r.atom()}
	for r.nextIs("*") || r.nextIs("/") {
		p.Rest = append(p.Rest, &Factor{Operator: r.take().Value, Value: r.atom()})
	}
	return p
}

func (r *callReader) atom() *Power {
	a := &Atom{Node: Node{r.rest[0].Pos}}
	for r.nextIs("-") {
		a.Signs = append(a.Signs, r.take().Value)
	}
	switch kind := r.rest[0].Type; {
	case kind == kindInteger || kind == kindReal:
		a.Number = r.take().Value
	case kind == kindName || kind == kindParameter:
		a.Name = r.take().Value
	case r.nextIs("("):
		r.take()
		a.Group = r.sum()
		r.closeBracket()
	default:
		r.failed = true
	}
	return &Power{Atoms: []*Atom{a}}
}
