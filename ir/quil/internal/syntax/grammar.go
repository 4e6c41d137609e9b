// Package syntax reads Quil text into statements that keep their positions,
// spelling and comments. It knows nothing of what they mean.
//
// A participle grammar defines each statement. The plain lines that fill large
// files skip it: [Plain.Scan] takes them without allocating, and agrees with the
// grammar on every line that it takes.
//
// Start at grammar.go for the language, and parse.go for lines and bodies.
package syntax

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir"
)

// Node is the place where a piece of syntax starts.
type Node struct {
	Pos lexer.Position
}

// At returns the node's place in the circuit's sources.
func (n Node) At() ir.Pos { return ir.Pos(n.Pos.Offset) }

// Instruction is a declaration, a directive or an instruction. One field is set.
type Instruction struct {
	Node
	Gate       *Gate       `parser:"( @@"`
	Declare    *Declare    `parser:"| @@"`
	Definition *Definition `parser:"| @@"`
	Delay      *Delay      `parser:"| @@"`
	Pulse      *Pulse      `parser:"| @@"`
	Pragma     *Pragma     `parser:"| @@"`
	Command    *Command    `parser:"| @@ ) End"`
}

// Gate applies a gate or a circuit.
type Gate struct {
	Modifiers []string   `parser:"@Modifier*"`
	Name      Word       `parser:"@@"`
	Params    []*Sum     `parser:"( '(' ( @@ ( ',' @@ )* )? ')' )?"`
	Operands  []*Operand `parser:"@@*"`
}

// Word is a name with its place.
type Word struct {
	Node
	Text string `parser:"@Name"`
}

// Operand is a qubit, a memory reference, a literal or a label. One field is
// set, and Index may go with Name.
type Operand struct {
	Node
	Integer string `parser:"  @Integer"`
	Name    string `parser:"| @( Name | Parameter )"`
	Index   string `parser:"  ( '[' @Integer ']' )?"`
	Number  string `parser:"| @( Real | Imaginary | '-' ( Integer | Real | Imaginary ) )"`
	Label   string `parser:"| @Label"`
	String  string `parser:"| @String"`
}

// Command is a keyword and its operands, which the signatures table constrains.
type Command struct {
	Name     string     `parser:"@Command"`
	Variant  string     `parser:"( '!' @Name )?"`
	Operands []*Operand `parser:"@@*"`
}

// Declare names a region of classical memory.
type Declare struct {
	Name    Word      `parser:"'DECLARE' @@"`
	Type    Word      `parser:"@@"`
	Length  string    `parser:"( '[' @Integer ']' )?"`
	Sharing *Word     `parser:"( 'SHARING' @@"`
	Offsets []*Offset `parser:"  ( 'OFFSET' @@+ )? )?"`
}

// Offset is a distance into shared memory.
type Offset struct {
	Count string `parser:"@Integer"`
	Type  Word   `parser:"@@"`
}

// Definition is the first line of a definition. Its body is in [Statement.Body].
type Definition struct {
	Keyword   string     `parser:"( @( 'DEFGATE' | 'DEFCIRCUIT' )"`
	Name      Word       `parser:"  @@"`
	Params    []string   `parser:"  ( '(' ( @Parameter ( ',' @Parameter )* )? ')' )?"`
	Arguments []string   `parser:"  @( Name | Parameter )*"`
	Form      string     `parser:"  ( 'AS' @( 'MATRIX' | 'PERMUTATION' | 'PAULI-SUM' | 'SEQUENCE' ) )?"`
	Pulse     string     `parser:"| @( 'DEFCAL' | 'DEFFRAME' | 'DEFWAVEFORM' )"`
	Subject   string     `parser:"  ( (?! Name String ) Modifier* @( Name ( '/' Name )? | 'MEASURE' ( '!' Name )? )"`
	Values    []*Sum     `parser:"    ( '(' ( @@ ( ',' @@ )* )? ')' )? )?"`
	Operands  []*Operand `parser:"  @@* ) ':'"`
}

// Delay idles qubits, or some of their frames. Only what follows a number tells a qubit from the duration.
type Delay struct {
	Qubits   []*Operand `parser:"'DELAY' ( (?= Integer | Name | Parameter ) (?! ( Integer | Name | Parameter ) ( End | Operator | '[' ) | Name '(' ) @@ )+"`
	Frames   []string   `parser:"@String*"`
	Duration *Sum       `parser:"@@"`
}

// Pulse is an instruction of Quil-T that acts on a frame.
type Pulse struct {
	Name     string    `parser:"'NONBLOCKING'? ( @( 'PULSE' | 'CAPTURE' ) ( Integer | Name | Parameter )+ String"`
	Waveform *Waveform `parser:"  @@"`
	Other    string    `parser:"| @'SWAP-PHASES' ( Integer | Name | Parameter )+ String ( Integer | Name | Parameter )+ String | @FrameUpdate ( Integer | Name | Parameter )+ String"`
	Value    *Sum      `parser:"  @@ )"`
	Target   *Operand  `parser:"@@?"`
}

// Waveform names a waveform and gives its parameters.
type Waveform struct {
	Name   string `parser:"@( Name ( '/' Name )? )"`
	Values []*Sum `parser:"( '(' ( Name ':' @@ ( ',' Name ':' @@ )* )? ')' )?"`
}

// Pragma is a directive to other software.
type Pragma struct {
	Name  string   `parser:"'PRAGMA' @( Name | Command )"`
	Words []string `parser:"@( Name | Integer | Command | Keyword | Modifier )*"`
	Text  string   `parser:"@String?"`
}

// Row is a line of a matrix, a permutation or a waveform.
type Row struct {
	Node
	Entries []*Sum `parser:"@@ ( ',' @@ )* End"`
}

// Attribute is a line of a frame's definition.
type Attribute struct {
	Name  string `parser:"@Name ':'"`
	Text  string `parser:"( @String"`
	Value *Sum   `parser:"| @@ ) End"`
}

// Sum is an expression.
type Sum struct {
	First *Product  `parser:"@@"`
	Rest  []*Addend `parser:"@@*"`
}

// At returns the place where the expression starts.
func (s *Sum) At() ir.Pos { return s.First.First.Atoms[0].At() }

// Addend is a later term of a sum.
type Addend struct {
	Operator string   `parser:"@( '+' | '-' )"`
	Value    *Product `parser:"@@"`
}

// Product is a run of multiplications and divisions.
type Product struct {
	First *Power    `parser:"@@"`
	Rest  []*Factor `parser:"@@*"`
}

// Factor is a later term of a product.
type Factor struct {
	Operator string `parser:"@( '*' | '/' )"`
	Value    *Power `parser:"@@"`
}

// Power is a run of powers, which groups from the right.
type Power struct {
	Atoms []*Atom `parser:"@@ ( '^' @@ )*"`
}

// Atom is a signed number, name, function call or bracketed expression.
type Atom struct {
	Node
	Signs    []string `parser:"@( '-' | '+' )*"`
	Number   string   `parser:"( @( Integer | Real | Imaginary )"`
	Name     string   `parser:"| @( Name | Parameter )"`
	Index    string   `parser:"  ( '[' @Integer ']'"`
	Argument *Sum     `parser:"  | '(' @@ ')' )?"`
	Group    *Sum     `parser:"| '(' @@ ')' )"`
}

func lazyParser[T any]() func() *participle.Parser[T] {
	return sync.OnceValue(func() *participle.Parser[T] {
		// With no lookahead a mistake is reported where it is, not where its statement starts.
		return participle.MustBuild[T](participle.Lexer(tokenKinds{}), participle.UseLookahead(0))
	})
}

var (
	instructionParser = lazyParser[Instruction]()
	rowParser         = lazyParser[Row]()
	attributeParser   = lazyParser[Attribute]()
)
