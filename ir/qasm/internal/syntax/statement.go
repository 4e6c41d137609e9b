package syntax

import "github.com/alecthomas/participle/v2/lexer"

// Statement holds exactly one of its alternatives, after any annotations.
type Statement struct {
	// Tokens are all of the statement's tokens, without comments.
	Tokens []lexer.Token

	Annotations []string     `parser:"@Annotation*"`
	GateCall    *GateCall    `parser:"( @@"`
	If          *If          `parser:"| @@"`
	Block       *Block       `parser:"| @@"`
	Measure     *Measure     `parser:"| @@"`
	Reset       *Reference   `parser:"| 'reset' @@ ';'"`
	Barrier     *Barrier     `parser:"| @@"`
	Declaration *Declaration `parser:"| @@"`
	Register    *Register    `parser:"| @@"`
	For         *For         `parser:"| @@"`
	While       *While       `parser:"| @@"`
	Switch      *Switch      `parser:"| @@"`
	// Jump is "break", "continue" or "end".
	Jump   string   `parser:"| @('break':Keyword | 'continue':Keyword | 'end':Keyword) ';'"`
	Return *Return  `parser:"| @@"`
	Alias  *Alias   `parser:"| @@"`
	Delay  *Delay   `parser:"| @@"`
	Box    *Box     `parser:"| @@"`
	Gate   *GateDef `parser:"| @@"`
	Def    *Def     `parser:"| @@"`
	Extern *Extern  `parser:"| @@"`
	Defcal *Defcal  `parser:"| @@"`
	// Cal is the body with its braces. Include and CalGrammar keep their quotes.
	Cal        string `parser:"| 'cal':Keyword @CalBody"`
	CalGrammar string `parser:"| 'defcalgrammar':Keyword @String ';'"`
	Include    string `parser:"| 'include' @String ';'"`
	Version    string `parser:"| 'OPENQASM' @(Int | Float) ';'"`
	// Pragma is the whole line.
	Pragma string `parser:"| @Pragma"`
	// Empty is a stray semicolon, which some exporters write after a brace.
	Empty      bool        `parser:"| @';'"`
	Evaluation *Evaluation `parser:"| @@ )"`
}

// Name is an identifier.
type Name struct {
	Pos  lexer.Position
	Text string `parser:"@(Ident | Callee)"`
}

// Block is a scope.
type Block struct {
	Open       bool         `parser:"@'{'"`
	Statements []*Statement `parser:"( (?! '}') @@ )* '}'"`
}

// GateCall applies a gate, or gphase.
type GateCall struct {
	Modifiers []*Modifier  `parser:"(?= Callee | 'gphase':Keyword | 'ctrl':Keyword | 'negctrl':Keyword | 'inv':Keyword | 'pow':Keyword) @@*"`
	Name      GateName     `parser:"@@"`
	Args      []*Expr      `parser:"( '(' ( @@ ( ',' @@ )* ','? )? ')' )?"`
	Duration  *Expr        `parser:"( '[' @@ ']' )?"`
	Operands  []*Reference `parser:"( @@ ( ',' @@ )* ','? )? ';'"`
}

// GateName is the name in a gate call.
type GateName struct {
	Pos  lexer.Position
	Text string `parser:"@(Callee | Ident | 'gphase')"`
}

// Modifier is ctrl, negctrl, inv or pow.
type Modifier struct {
	Pos  lexer.Position
	Kind string `parser:"@('ctrl':Keyword | 'negctrl':Keyword | 'inv':Keyword | 'pow':Keyword)"`
	Arg  *Expr  `parser:"( '(' @@ ')' )? '@'"`
}

// Reference is a name with its indexes, or a physical qubit such as "$3".
type Reference struct {
	Pos     lexer.Position
	Name    string   `parser:"@(Ident | Physical | Callee)"`
	Indexes []*Index `parser:"@@*"`
}

// Measure is the arrow form; a measurement that is assigned is a [Value].
type Measure struct {
	Qubits *Reference `parser:"'measure' @@"`
	Target *Reference `parser:"( '->' @@ )? ';'"`
}

// Barrier has no operands when it spans every qubit.
type Barrier struct {
	Keyword  bool         `parser:"@'barrier'"`
	Operands []*Reference `parser:"( @@ ( ',' @@ )* ','? )? ';'"`
}

// Delay has no operands when it spans every qubit.
type Delay struct {
	Duration *Expr        `parser:"'delay':Keyword '[' @@ ']'"`
	Operands []*Reference `parser:"( @@ ( ',' @@ )* ','? )? ';'"`
}

// Box is a timing box.
type Box struct {
	Duration *Expr  `parser:"'box':Keyword ( '[' @@ ']' )?"`
	Body     *Block `parser:"@@"`
}

// Declaration declares a classical variable or, with the type qubit, qubits.
type Declaration struct {
	// Qualifier is "const", "input", "output" or empty.
	Qualifier string `parser:"@('const':Keyword | 'input':Keyword | 'output':Keyword)?"`
	Type      *Type  `parser:"(?= TypeName) @@"`
	Name      Name   `parser:"@@"`
	Value     *Value `parser:"( '=' @@ )? ';'"`
}

// Register is a qreg or a creg.
type Register struct {
	Kind string `parser:"@('qreg' | 'creg')"`
	Name Name   `parser:"@@"`
	Size *Expr  `parser:"( '[' @@ ']' )? ';'"`
}

// Alias is a let statement; its parts are joined by "++".
type Alias struct {
	Name  Name    `parser:"'let':Keyword @@ '='"`
	Parts []*Expr `parser:"@@ ( '++' @@ )* ';'"`
}

// Evaluation is an expression statement or, with an operator, an assignment to Left.
type Evaluation struct {
	Left     *Expr  `parser:"@@"`
	Operator string `parser:"( @Assign"`
	Value    *Value `parser:"  @@ )? ';'"`
}

// If is a branch.
type If struct {
	Cond *Expr      `parser:"'if' '(' @@ ')'"`
	Then *Statement `parser:"@@"`
	Else *Statement `parser:"( 'else':Keyword @@ )?"`
}

// For is a loop over one of a set, a range and an expression. Drafts of the
// language had no Type, and exporters of that time leave it out.
type For struct {
	Type  *Type      `parser:"'for':Keyword @@?"`
	Name  Name       `parser:"@@ 'in'"`
	Set   []*Expr    `parser:"( '{' @@ ( ',' @@ )* ','? '}'"`
	Range *Item      `parser:"| '[' @@ ']'"`
	Over  *Expr      `parser:"| @@ )"`
	Body  *Statement `parser:"@@"`
}

// While is a loop on a condition.
type While struct {
	Cond *Expr      `parser:"'while':Keyword '(' @@ ')'"`
	Body *Statement `parser:"@@"`
}

// Switch is a branch on an integer.
type Switch struct {
	Value *Expr   `parser:"'switch':Keyword '(' @@ ')'"`
	Cases []*Case `parser:"'{' @@* '}'"`
}

// Case is one arm of a switch; the default has no labels.
type Case struct {
	Pos    lexer.Position
	Labels []*Expr `parser:"( 'case' @@ ( ',' @@ )* ','? | 'default' )"`
	Body   *Block  `parser:"@@"`
}

// Return leaves a subroutine.
type Return struct {
	Keyword bool   `parser:"@'return':Keyword"`
	Value   *Value `parser:"@@? ';'"`
}

// GateDef defines a gate. OpenQASM 2's opaque gates have no body.
type GateDef struct {
	Opaque bool   `parser:"( 'gate' | @'opaque':Keyword )"`
	Name   Name   `parser:"@@"`
	Params []Name `parser:"( '(' ( @@ ( ',' @@ )* ','? )? ')' )?"`
	Qubits []Name `parser:"@@ ( ',' @@ )* ','?"`
	Body   *Block `parser:"( @@ | ';' )"`
}

// Def defines a subroutine.
type Def struct {
	Name   Name     `parser:"'def':Keyword @@"`
	Params []*Param `parser:"'(' ( @@ ( ',' @@ )* ','? )? ')'"`
	Result *Type    `parser:"( '->' @@ )?"`
	Body   *Block   `parser:"@@"`
}

// Extern declares a function that the control system provides.
type Extern struct {
	Name   Name     `parser:"'extern':Keyword @@"`
	Params []*Param `parser:"'(' ( @@ ( ',' @@ )* ','? )? ')'"`
	Result *Type    `parser:"( '->' @@ )? ';'"`
}

// Param is a parameter of a subroutine, or of an extern, where it has no name.
type Param struct {
	Pos lexer.Position
	// Access is "readonly" or "mutable" for an array.
	Access string `parser:"@('readonly' | 'mutable')?"`
	Type   *Type  `parser:"( @@"`
	// Register is "creg" or "qreg", whose Size follows the name.
	Register string `parser:"| @('creg' | 'qreg') )"`
	Name     *Name  `parser:"@@?"`
	Size     *Expr  `parser:"( '[' @@ ']' )?"`
}

// Defcal is a pulse-level definition. Body is its text, with the braces.
type Defcal struct {
	Name     string       `parser:"'defcal':Keyword @(Ident | Callee | 'measure' | 'reset' | 'delay')"`
	Args     []*DefcalArg `parser:"( '(' ( @@ ( ',' @@ )* ','? )? ')' )?"`
	Operands []string     `parser:"@(Ident | Physical) ( ',' @(Ident | Physical) )* ','?"`
	Result   *Type        `parser:"( '->' @@ )?"`
	Body     string       `parser:"@CalBody"`
}

// DefcalArg is a parameter, or the one value that a calibration is for.
type DefcalArg struct {
	Value *Expr  `parser:"  (?! TypeName | 'readonly' | 'mutable' | 'creg' | 'qreg') @@"`
	Param *Param `parser:"| @@"`
}
