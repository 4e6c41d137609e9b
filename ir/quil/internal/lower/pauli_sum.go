package lower

import (
	"math"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/internal/matrix"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// pauliTerm is weight times a product of Pauli operators, one letter for each of the gate's qubits.
type pauliTerm struct {
	letters []byte
	weight  ir.Angle
}

func (l *lowerer) vetPauliTerm(d *definition, g *syntax.Gate) {
	word := g.Name
	switch {
	case strings.Trim(word.Text, "IXYZ") != "" || len(g.Modifiers) > 0 || len(g.Params) != 1:
		l.reject(d, word.At(), "a Pauli term is a word of I, X, Y and Z, one coefficient in brackets, and its qubits")
	case len(g.Operands) != len(word.Text):
		l.reject(d, word.At(), "%s takes %s, got %d", word.Text, count(len(word.Text), "qubit"), len(g.Operands))
	default:
		in := standIns(d)
		_, valueOK := l.evaluate(g.Params[0], in)
		_, qubitsOK := l.qubitOperands(word.Text, g.Operands, in)
		d.isBroken = !valueOK || !qubitsOK || !l.work(word.At(), len(in.values)+len(in.arguments))
	}
}

// applyPauliSum appends exp(-i·H): exact rotations if the terms of H commute, and otherwise a matrix.
func (l *lowerer) applyPauliSum(a *application, in *scope, qubits []ir.Qubit, m modifiers) {
	terms := make([]pauliTerm, len(in.body))
	if !l.work(a.pos, len(terms)*len(qubits)) {
		return
	}
	commute := true
	for i, s := range in.body {
		g := s.Instruction.Gate
		v, ok := l.evaluate(g.Params[0], in)
		if ok {
			terms[i].weight, ok = l.angle(v, g.Params[0].At())
		}
		if !ok || commute && !l.work(a.pos, i*len(qubits)/8) {
			return
		}
		terms[i].letters = slices.Repeat([]byte{'I'}, len(qubits))
		for k, o := range g.Operands {
			terms[i].letters[in.argumentIndex[o.Name]] = g.Name.Text[k]
		}
		commute = commute && !slices.ContainsFunc(terms[:i], terms[i].anticommutes)
	}
	if !commute {
		l.applyHamiltonian(a, terms, qubits, m)
		return
	}
	for _, t := range terms {
		l.emitAll(t.rotation(qubits), a.start, m)
	}
}

func (t pauliTerm) anticommutes(other pauliTerm) (odd bool) {
	for i, letter := range t.letters {
		odd = odd != (letter != 'I' && other.letters[i] != 'I' && letter != other.letters[i])
	}
	return odd
}

var pauliRotations = map[string]ir.Gate{"X": ir.RX, "Y": ir.RY, "Z": ir.RZ, "XX": ir.RXX, "YY": ir.RYY, "ZZ": ir.RZZ}

// rotation returns exp(-i·t).
func (t pauliTerm) rotation(qubits []ir.Qubit) []ir.Op {
	var support []ir.Qubit
	var word []byte
	for i, letter := range t.letters {
		if letter != 'I' {
			support, word = append(support, qubits[i]), append(word, letter)
		}
	}
	if len(word) == 0 {
		return []ir.Op{turn(ir.GPhase, t.weight.Scale(-1))}
	}
	if g, found := pauliRotations[string(word)]; found {
		return []ir.Op{turn(g, t.weight.Scale(2), support...)}
	}
	// Turn each axis to Z, and gather the parity on the last qubit.
	var ops []ir.Op
	for i, q := range support {
		switch word[i] {
		case 'X':
			ops = append(ops, ir.Op{Gate: ir.H, Qubits: []ir.Qubit{q}})
		case 'Y':
			ops = append(ops, turn(ir.RX, ir.Number(math.Pi/2), q))
		}
		if i > 0 {
			ops = append(ops, ir.Op{Gate: ir.CX, Qubits: support[i-1 : i+1]})
		}
	}
	gather := len(ops)
	ops = append(ops, turn(ir.RZ, t.weight.Scale(2), support[len(support)-1]))
	for i := gather - 1; i >= 0; i-- {
		ops = append(ops, ops[i].Inverse())
	}
	return ops
}

func (l *lowerer) applyHamiltonian(a *application, terms []pauliTerm, qubits []ir.Qubit, m modifiers) {
	const largestNorm = 1e4 // Beyond it, rounding would pass 1e-11.
	const products = 50     // that the exponential takes, at most
	if len(qubits) > ir.MaxUnitaryQubits {
		l.unsupported(a.pos, "the terms of %s do not commute, and such a sum can be compiled on at most %d qubits", a.name, ir.MaxUnitaryQubits)
		return
	}
	h, norm := matrix.Diagonal(1<<len(qubits), 0), 0.0
	for _, t := range terms {
		if !t.weight.IsNumber() {
			l.unsupported(a.pos, "the terms of %s do not commute, so its parameters must be numbers", a.name).Hint(bindHint)
			return
		}
		t.addTo(h)
		norm += math.Abs(t.weight.Constant())
	}
	if norm > largestNorm {
		l.unsupported(a.pos, "the coefficients of %s add up to more than %v, too much to exponentiate accurately", a.name, largestNorm)
	} else if l.work(a.pos, products*productCost(h.Side)+len(terms)*h.Side) {
		l.emitMatrix(h.Evolution(norm).Entries, qubits, a.start, m)
	}
}

func (t pauliTerm) addTo(h matrix.Square) {
	for column := range h.Side {
		row, entry := column, complex(t.weight.Constant(), 0)
		for i, letter := range t.letters {
			bit := h.Side >> (i + 1)
			if letter == 'X' || letter == 'Y' {
				row ^= bit
			}
			if (letter == 'Y' || letter == 'Z') && column&bit != 0 {
				entry = -entry
			}
			if letter == 'Y' {
				entry *= 1i
			}
		}
		h.Entries[row*h.Side+column] += entry
	}
}
