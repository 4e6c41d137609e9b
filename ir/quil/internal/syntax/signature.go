package syntax

import (
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// signature says what operands a command takes, one letter each: a qubit, a
// memory reference, a value (reference or literal), a name, a label or a string.
type signature struct {
	required, optional string
	// repeats lets the optional operand come any number of times.
	repeats bool
}

var signatures = map[string]signature{
	"MEASURE": {required: "q", optional: "m"},
	"RESET":   {optional: "q"},
	"FENCE":   {optional: "q", repeats: true},
	"HALT":    {}, "NOP": {}, "WAIT": {},
	"LABEL": {required: "l"}, "JUMP": {required: "l"},
	"JUMP-WHEN": {required: "lm"}, "JUMP-UNLESS": {required: "lm"},
	"INCLUDE": {required: "s"},
	"EXTERN":  {required: "n"},
	"CALL":    {required: "n", optional: "v", repeats: true},
	"NOT":     {required: "m"}, "NEG": {required: "m"},
	"EXCHANGE": {required: "mm"}, "CONVERT": {required: "mm"},
	"MOVE": {required: "mv"}, "AND": {required: "mv"}, "IOR": {required: "mv"}, "XOR": {required: "mv"},
	"ADD": {required: "mv"}, "SUB": {required: "mv"}, "MUL": {required: "mv"}, "DIV": {required: "mv"},
	"EQ": {required: "mmv"}, "GT": {required: "mmv"}, "GE": {required: "mmv"}, "LT": {required: "mmv"}, "LE": {required: "mmv"},
	"LOAD": {required: "mnm"}, "STORE": {required: "nmv"},
}

// fits reports whether o is of the kind that a signature's letter asks for, and names that kind.
func (o *Operand) fits(letter byte) (bool, string) {
	switch letter {
	case 'q':
		return o.Integer != "" || o.Name != "" && o.Index == "", "a qubit"
	case 'm':
		return o.Name != "", "a memory reference such as ro[0]"
	case 'v':
		return o.Label == "" && o.String == "", "a number or a memory reference"
	case 'n':
		return o.Name != "" && o.Index == "", "a name"
	case 'l':
		return o.Label != "", "a label such as @end"
	}
	return o.String != "", "a file name in quotes"
}

// checkOperands holds an instruction that the grammar took against its signature.
func (p *parser) checkOperands(in *Instruction, end ir.Pos) bool {
	if in.Gate != nil {
		for _, o := range in.Gate.Operands {
			if o.Integer == "" && o.Name == "" {
				return p.fail(o.At(), "expected a qubit, which is an integer from 0 up")
			}
		}
	}
	if in.Pulse != nil && (in.Pulse.Target != nil) != strings.HasSuffix(in.Pulse.Keyword(), "CAPTURE") {
		return p.fail(in.At(), "%s has the wrong number of operands", in.Pulse.Keyword())
	}
	c := in.Command
	if c == nil {
		return true
	}
	if c.Variant != "" && c.Name != "MEASURE" {
		return p.fail(in.At(), "only MEASURE can have a name after !")
	}
	s := signatures[c.Name]
	letters := s.required + s.optional
	for i, o := range c.Operands {
		if i >= len(letters) && !s.repeats {
			return p.fail(o.At(), "%s has too many operands: it takes at most %d", c.Name, len(letters))
		}
		if fits, wanted := o.fits(letters[min(i, len(letters)-1)]); !fits {
			return p.fail(o.At(), "%s needs %s here", c.Name, wanted)
		}
	}
	if given := len(c.Operands); given < len(s.required) {
		_, wanted := new(Operand).fits(letters[given])
		return p.fail(end, "%s needs %s here", c.Name, wanted)
	}
	return true
}

// Keyword returns the word that says what the instruction does.
func (p *Pulse) Keyword() string { return p.Name + p.Other }
