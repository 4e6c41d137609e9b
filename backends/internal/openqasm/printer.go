package openqasm

import (
	"strings"
	"unicode"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

const (
	indent = "  "
	// deepestIndent keeps the text linear in the circuit's size, however deep its blocks.
	deepestIndent = 32
)

// Printer writes the statements of OpenQASM 3 or of a dialect of it.
type Printer struct {
	*dialect.Writer
	// Gate writes a unitary operation's statement.
	Gate          func(op ir.Op)
	KeepsBarriers bool
	// Bitwise writes each condition as one expression in comparisons of single
	// bits. Otherwise conditions take the forms that Qiskit loads, where they can.
	Bitwise bool
	// ClearsBits gives each bit register its initial zeros in so many words.
	ClearsBits bool

	depth int
}

// Registers declares the qubits and the bits.
func (p *Printer) Registers() {
	for _, r := range p.QubitRegisters {
		p.declare("qubit", r)
		p.Put(";\n")
	}
	for _, r := range p.BitRegisters {
		p.declare("bit", r)
		if p.ClearsBits {
			p.Put(` = "`, strings.Repeat("0", r.Size), `"`)
		}
		p.Put(";\n")
	}
}

func (p *Printer) declare(kind string, r dialect.Register) {
	p.Put(kind)
	if !r.Scalar {
		p.Put("[")
		p.Int(r.Size)
		p.Put("]")
	}
	p.Put(" ", r.Name)
}

// Body writes the circuit's operations, then its result pragmas.
func (p *Printer) Body() {
	p.Statements(&p.Circuit.Block)
	for _, r := range p.Circuit.Results {
		p.result(r)
	}
}

func (p *Printer) result(r ir.ResultPragma) {
	if strings.ContainsFunc(strings.Join(r.Text, ""), func(r rune) bool { return unicode.IsControl(r) && r != '\t' }) {
		p.Refuse(r.Pos, "cannot hold a control character in a pragma", "")
	}
	if len(p.Inputs) > 0 && strings.HasPrefix(r.Text[0], "adjoint_gradient") {
		p.Refuse(r.Pos, "needs other names for some inputs, which this gradient may refer to", "rename the inputs in the source")
	}
	p.Put("#pragma braket result ", r.Text[0])
	for i, q := range r.Qubits {
		p.Qubit(q)
		p.Put(r.Text[i+1])
	}
	p.Put("\n")
}

// Statements writes a block's operations.
func (p *Printer) Statements(b *ir.Block) {
	for _, op := range b.All() {
		switch {
		case op.Gate.IsUnitary():
			p.line()
			p.Gate(op)
		case op.Gate == ir.If || op.Gate == ir.Switch:
			p.decision(p.choose(op.Flow))
		case op.Gate == ir.Barrier && !p.KeepsBarriers:
			p.OmitBarrier(op)
		default:
			p.line()
			p.statement(op)
		}
	}
}

func (p *Printer) statement(op ir.Op) {
	switch op.Gate {
	case ir.Store:
		p.Bit(op.Bits[0])
		p.Put(" = ")
		p.expression(p.normal(op.Flow.Conds[0]))
		p.Put(";\n")
	case ir.While:
		p.Put("while (")
		p.expression(p.normal(op.Flow.Conds[0]))
		p.Put(")")
		p.braces(func() { p.Statements(op.Flow.Blocks[0]) })
		p.Put("\n")
	case ir.Box, ir.Verbatim:
		p.box(op)
	case ir.Measure:
		if len(op.Bits) > 0 {
			p.Bit(op.Bits[0])
			p.Put(" = ")
		}
		fallthrough
	default: // reset, barrier, delay, break and continue have their table names
		p.Put(op.Gate.String())
		p.duration(op)
		p.Operands(op.Qubits)
	}
}

func (p *Printer) box(op ir.Op) {
	if op.Gate == ir.Verbatim {
		if p.depth > 0 {
			p.Refuse(op.Pos, "has no pragmas inside a block, so no verbatim box there", "")
		}
		p.Put("#pragma braket verbatim\n")
	}
	p.Put("box")
	p.duration(op)
	p.braces(func() { p.Statements(op.Flow.Blocks[0]) })
	p.Put("\n")
}

func (p *Printer) duration(op ir.Op) {
	if len(op.Params) > 0 {
		p.Put("[")
		p.Angle(op.Params[0])
		p.Put(op.Unit.String(), "]")
	}
}

// line indents a new statement.
func (p *Printer) line() {
	for range min(p.depth, deepestIndent) {
		p.Put(indent)
	}
}

func (p *Printer) braces(contents func()) {
	p.Put(" {\n")
	p.depth++
	contents()
	p.depth--
	p.line()
	p.Put("}")
}
