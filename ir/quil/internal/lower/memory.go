package lower

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

var memoryTypes = []string{"BIT", "REAL", "INTEGER", "OCTET"}

// region is declared memory.
type region struct {
	*syntax.Declare
	length   int
	isBroken bool
	isShared bool // with another region, in either direction
	firstBit ir.Bit
	values   []ir.Angle // of a REAL region
}

// cell is one element of a region. While a definition is vetted its arguments have no region.
type cell struct {
	*region
	index int
}

func (l *lowerer) declare(d *syntax.Declare) {
	if earlier := l.memory[d.Name.Text]; earlier != nil {
		if !earlier.isBroken {
			l.report.Redeclared(d.Name.At(), d.Name.Text, earlier.Name.At())
		}
		return
	}
	r := &region{Declare: d, length: 1}
	if d.Length != "" {
		r.length = integer(d.Length)
	}
	if r.length == 0 {
		l.fail(d.Name.At(), "register-size", "%s must have at least one element", d.Name.Text)
	}
	r.isBroken = !l.isType(d.Type) || r.length == 0
	for _, offset := range d.Offsets {
		l.isType(offset.Type)
	}
	l.memory[d.Name.Text], l.regions = r, append(l.regions, r)
}

func (l *lowerer) isType(w syntax.Word) bool {
	known := slices.Contains(memoryTypes, w.Text)
	if !known {
		l.fail(w.At(), "unknown-type", "%s is not a type of memory", w.Text).
			Suggest(w.Text, func() []string { return memoryTypes }).Hint("the types are BIT, REAL, INTEGER and OCTET")
	}
	return known
}

func (l *lowerer) memoryNames() []string { return slices.Collect(maps.Keys(l.memory)) }

// freeName returns name, with underscores added until no memory has it.
func (l *lowerer) freeName(name string) string {
	for l.memory[name] != nil {
		name += "_"
	}
	return name
}

// declareMemory makes registers of the BIT regions and inputs of the REAL ones.
func (l *lowerer) declareMemory() {
	var inputs []string
	bits := 0
	for _, r := range l.regions {
		if r.Sharing != nil {
			if parent := l.memory[r.Sharing.Text]; parent != nil {
				r.isShared, parent.isShared = true, true
			} else {
				l.unknown(r.Sharing.At(), "undeclared", "%s is not declared", r.Sharing.Text, l.memoryNames)
			}
		}
		isBit := r.Type.Text == "BIT"
		if r.isBroken || !isBit && r.Type.Text != "REAL" {
			continue
		}
		if limit := min(l.Limits.Qubits, largestInteger-1); isBit && r.length > limit-bits || !isBit && r.length > limit-len(inputs) {
			l.fail(r.Name.At(), "limit", "the program declares more than %d of %s; --max-qubits raises the limit", limit, r.Type.Text)
			return
		}
		if !isBit {
			inputs = l.declareInputs(r, inputs)
			continue
		}
		r.firstBit, bits = ir.Bit(bits), bits+r.length
		l.circuit.BitRegisters = append(l.circuit.BitRegisters, ir.Register{Name: r.Name.Text, Size: r.length, Pos: r.Name.At()})
	}
	slices.Sort(inputs)
	for _, name := range slices.Sorted(maps.Keys(l.Inputs)) {
		if _, isDeclared := slices.BinarySearch(inputs, name); !isDeclared {
			l.report.AddError(l.circuit.Sources.Errorf(ir.NoPos, "unknown-input", "the program has no input named %q", name).Suggest(name, inputs))
		}
	}
}

// declareInputs appends the names of r's elements to inputs.
func (l *lowerer) declareInputs(r *region, inputs []string) []string {
	for i := range r.length {
		name := r.Name.Text
		if r.length > 1 {
			plain := fmt.Sprintf("%s_%d", name, i)
			if name = l.freeName(plain); name != plain {
				l.report.Warnf(r.Name.At(), "renamed", "%s[%d] is the input %s, as %s is taken", r.Name.Text, i, name, plain)
			}
		}
		inputs = append(inputs, name)
		given, isBound := l.Inputs[name]
		if !isBound {
			r.values = append(r.values, ir.Symbol(name))
			l.circuit.Inputs = append(l.circuit.Inputs, ir.Input{Name: name, Pos: r.Name.At()})
			continue
		}
		if math.IsNaN(given) || math.IsInf(given, 0) {
			l.fail(r.Name.At(), "not-finite", "the input %s is set to %v, not a finite number", name, given)
		}
		r.values = append(r.values, ir.Number(given))
	}
	return inputs
}

// cellAt returns an element of declared memory.
func (l *lowerer) cellAt(name string, index int, pos ir.Pos) (cell, bool) {
	r := l.memory[name]
	switch {
	case r == nil:
		l.undeclared(name, pos)
	case r.isBroken:
	case index >= r.length:
		l.fail(pos, "index-range", "the index is out of range for %s, which has %s", name, count(r.length, "element")).
			Hint("valid indexes are 0 to %d", r.length-1)
	default:
		return cell{r, index}, true
	}
	return cell{}, false
}

// holds reports whether c is plain memory of the type, and otherwise says why it cannot be used.
func (l *lowerer) holds(c cell, memoryType string, pos ir.Pos) bool {
	switch {
	case c.region == nil:
		return true
	case c.Type.Text == "REAL" && memoryType == "BIT":
		l.fail(pos, "type", "%s is REAL memory, and this needs a BIT", c.Name.Text)
	case c.Type.Text != memoryType:
		l.unsupported(pos, "%s is %s memory, and only %s can be compiled here", c.Name.Text, c.Type.Text, memoryType)
	case c.isShared:
		l.unsupported(pos, "%s overlaps other memory through SHARING, which cannot be compiled", c.Name.Text)
	default:
		return true
	}
	return false
}

func (l *lowerer) bitOf(c cell, pos ir.Pos) (ir.Bit, bool) {
	if !l.holds(c, "BIT", pos) || c.region == nil {
		return 0, c.region == nil
	}
	return c.firstBit + ir.Bit(c.index), true
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
