package syntax

import "github.com/alecthomas/participle/v2/lexer"

// Expr is a flat list of terms and binary operators. Whoever evaluates it
// applies [Precedence], so a long sum needs no deep tree.
type Expr struct {
	First *Term        `parser:"@@"`
	Rest  []*Operation `parser:"@@*"`
}

// Operation is a binary operator and the term to its right.
type Operation struct {
	Pos      lexer.Position
	Operator string `parser:"@(Operator | '-')"`
	Term     *Term  `parser:"@@"`
}

// Term is one of its alternatives, with unary operators before it and indexes after it.
type Term struct {
	Pos    lexer.Position
	Prefix []string `parser:"@('-' | '+' | '!' | '~')*"`
	Int    string   `parser:"( @Int"`
	Float  string   `parser:"| @Float"`
	// Name is a variable, a physical qubit or, with Call, a function.
	Name       string     `parser:"| @(Ident | Callee | Physical | 'pow')"`
	Call       *Arguments `parser:"  @@?"`
	Group      *Expr      `parser:"| '(' @@ ')'"`
	Bool       string     `parser:"| @('true' | 'false')"`
	Bits       string     `parser:"| @String"`
	Duration   string     `parser:"| @Duration"`
	Imaginary  string     `parser:"| @Imaginary"`
	DurationOf *Block     `parser:"| 'durationof' '(' @@ ')'"`
	Cast       *Cast      `parser:"| @@ )"`
	Indexes    []*Index   `parser:"@@*"`
}

// Arguments are those of a call.
type Arguments struct {
	Open bool    `parser:"@'('"`
	List []*Expr `parser:"( @@ ( ',' @@ )* ','? )? ')'"`
}

// Cast converts a value.
type Cast struct {
	Type  *Type `parser:"(?= CastName) @@"`
	Value *Expr `parser:"'(' @@ ')'"`
}

// Index is one pair of square brackets: a set, or an item for each dimension.
type Index struct {
	Set   []*Expr `parser:"'[' ( '{' @@ ( ',' @@ )* ','? '}'"`
	Items []*Item `parser:"    | @@ ( ',' @@ )* ','? ) ']'"`
}

// Item is First alone or, with IsRange, "First:Second" or "First:Second:Third".
type Item struct {
	Pos     lexer.Position
	First   *Expr `parser:"( @@?"`
	IsRange bool  `parser:"( @':'"`
	Second  *Expr `parser:"  @@?"`
	Third   *Expr `parser:"  ( ':' @@ )? )? )!"`
}

// Range names the parts of a range, any of which may be nil.
func (i *Item) Range() (start, step, end *Expr) {
	if i.Third != nil {
		return i.First, i.Second, i.Third
	}
	return i.First, nil, i.Second
}

// Value is what can be assigned: an expression, a measurement or an array literal.
type Value struct {
	Pos     lexer.Position
	Measure *Reference `parser:"  'measure' @@"`
	IsArray bool       `parser:"| @'{'"`
	Items   []*Value   `parser:"  ( @@ ( ',' @@ )* ','? )? '}'"`
	Expr    *Expr      `parser:"| @@"`
	// Joined holds the arrays that "++" appends to Expr.
	Joined []*Expr `parser:"  ( '++' @@ )*"`
}

// Type is a classical type, or qubit.
type Type struct {
	Pos  lexer.Position
	Name string `parser:"@(TypeName | CastName)"`
	// Element is that of an array or a complex. An array has Sizes or a Rank.
	Element *Type   `parser:"( '[' ( (?= TypeName) @@"`
	Rank    *Expr   `parser:"        ( ',' '#dim' '=' @@ )?"`
	Sizes   []*Expr `parser:"        ( ',' @@ )* ','?"`
	Width   *Expr   `parser:"      | @@ ) ']' )?"`
}

// Precedence returns how tightly a binary operator other than power binds: the higher, the tighter.
func Precedence(operator string) int {
	switch operator {
	case "||":
		return 1
	case "&&":
		return 2
	case "|":
		return 3
	case "^":
		return 4
	case "&":
		return 5
	case "==", "!=":
		return 6
	case "<", "<=", ">", ">=":
		return 7
	case "<<", ">>":
		return 8
	case "+", "-":
		return 9
	}
	return 10
}

// Reference returns e as a name with indexes, or nil if it is anything more.
func (e *Expr) Reference() *Reference {
	if t := e.First; len(e.Rest) == 0 && t.Name != "" && t.Call == nil && len(t.Prefix) == 0 {
		return &Reference{Pos: t.Pos, Name: t.Name, Indexes: t.Indexes}
	}
	return nil
}
