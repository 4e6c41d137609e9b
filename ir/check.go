package ir

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	// MaxUnitaryQubits is the most targets that a Unitary operation may have.
	MaxUnitaryQubits = 6
	// unitarySlack admits a matrix typed to about twelve digits, which is near
	// enough to a unitary one for a compile to stay within its error bound.
	unitarySlack = 1e-11
)

// Check states the invariants of a circuit, and returns a [*Diagnostic] for
// the first that c breaks. Readers and passes return only circuits that pass it.
func (c *Circuit) Check() error {
	if c == nil {
		return &Diagnostic{Code: "invalid-operation", Message: "the circuit is nil"}
	}
	k := checker{circuit: c, bits: c.NumBits(), inputs: map[string]bool{}}
	if err := k.declarations(); err != nil {
		return err
	}
	k.lastUse = make([]int, c.NumQubits())
	if err := k.placement(); err != nil {
		return c.Sources.Errorf(NoPos, "layout", "%v", err)
	}
	for _, r := range c.Results {
		if err := k.operands(r.Qubits, false); err != nil || len(r.Text) != len(r.Qubits)+1 {
			return c.Sources.Errorf(r.Pos, "result", "a result names qubits that do not fit the circuit")
		}
	}
	return k.block(&c.Block, NoPos, false)
}

type checker struct {
	circuit *Circuit
	bits    int
	inputs  map[string]bool
	lastUse []int // by qubit: the last list of operands that held it
	lists   int
}

func (k *checker) declarations() error {
	c, taken := k.circuit, map[string]bool{}
	declare := func(name string, pos Pos) error {
		if name == "" || taken[name] {
			return c.Sources.Errorf(pos, "redeclared", "the name %q is empty or declared twice", name)
		}
		taken[name] = true
		return nil
	}
	for _, r := range slices.Concat(c.QubitRegisters, c.BitRegisters) {
		if r.Size < 1 || r.Size > math.MaxInt32 || r.Scalar && r.Size != 1 {
			return c.Sources.Errorf(r.Pos, "register-size", "register %q cannot have size %d", r.Name, r.Size)
		}
		if err := declare(r.Name, r.Pos); err != nil {
			return err
		}
	}
	for _, input := range c.Inputs {
		if err := declare(input.Name, input.Pos); err != nil {
			return err
		}
		k.inputs[input.Name] = true
	}
	if c.PhysicalQubits < 0 || c.PhysicalQubits > 0 && len(c.QubitRegisters) > 0 {
		return c.Sources.Errorf(NoPos, "mixed-qubits", "a circuit has either physical qubits or qubit registers, not both")
	}
	return nil
}

func (k *checker) placement() error {
	l := k.circuit.Layout
	if l == nil {
		return nil
	}
	if len(l.Initial) != len(l.Final) {
		return fmt.Errorf("the initial layout has %s and the final layout %d", count(len(l.Initial), "qubit"), len(l.Final))
	}
	for _, qubits := range [][]Qubit{l.Initial, l.Final} {
		if err := k.operands(qubits, true); err != nil {
			return fmt.Errorf("the layout %w", err)
		}
	}
	return nil
}

func (k *checker) block(b *Block, at Pos, inLoop bool) error {
	sources := k.circuit.Sources
	if b == nil {
		return sources.Errorf(at, "invalid-operation", "a block is missing")
	}
	if err := k.angle(b.Phase); err != nil {
		return sources.Errorf(at, "invalid-operation", "the global phase %v", err)
	}
	for i := range b.Len() {
		if k.isPlainlyValid(b, i) {
			continue
		}
		op := b.At(i)
		if err := k.op(&op, inLoop); err != nil {
			return sources.Errorf(op.Pos, "invalid-operation", "%s %v", op.Name(), err)
		}
		if op.Flow == nil {
			continue
		}
		for _, nested := range op.Flow.Blocks {
			if err := k.block(nested, op.Pos, inLoop || op.Gate == While); err != nil {
				return err
			}
		}
	}
	return nil
}

// isPlainlyValid is the quick answer for a gate of the table on one or two qubits, with numbers for parameters.
func (k *checker) isPlainlyValid(b *Block, i int) bool {
	r, start := &b.records[i], b.before(i)
	if r.hasDetail || r.gate >= GPhase {
		return false
	}
	row, qubits, params := &table[r.gate], b.qubits[start.qubits:r.qubits], b.params[start.params:r.params]
	if len(qubits) != row.Qubits || len(params) != len(row.Params) || len(qubits) > 2 || len(qubits) == 2 && qubits[0] == qubits[1] {
		return false
	}
	for _, a := range params {
		if !a.IsNumber() || !isFinite(a.constant) {
			return false
		}
	}
	first, last := qubits[0], qubits[len(qubits)-1]
	return min(first, last) >= 0 && int(max(first, last)) < len(k.lastUse)
}

func (k *checker) op(op *Op, inLoop bool) error {
	if op.Gate >= gateCount {
		return errors.New("is not in the gate table")
	}
	if err := checkArity(op); err != nil {
		return err
	}
	if err := k.operands(op.Qubits, true); err != nil {
		return err
	}
	for _, a := range op.Params {
		if err := k.angle(a); err != nil {
			return fmt.Errorf("has a parameter that %w", err)
		}
	}
	for _, bit := range op.Bits {
		if bit < 0 || int(bit) >= k.bits {
			return fmt.Errorf("uses bit %d, and the circuit has %s", bit, count(k.bits, "bit"))
		}
	}
	switch op.Gate {
	case Unitary:
		if !op.IsNumeric() || unitarityError(op.TargetMatrix(nil)) > unitarySlack {
			return errors.New("has a matrix that is not unitary")
		}
	case Break, Continue:
		if !inLoop {
			return errors.New("is outside any loop")
		}
	case Delay, Box:
		if len(op.Params) > 0 && (!op.IsNumeric() || op.Params[0].constant < 0 || op.Unit > Ticks) {
			return errors.New("needs a duration that is a number, and not negative")
		}
	}
	if op.Gate < Store && op.Flow == nil {
		return nil
	}
	return checkFlow(op)
}

func checkArity(op *Op) error {
	row := &table[op.Gate]
	if op.NegControls < 0 || op.NegControls > op.Controls || op.Controls > 0 && !op.Gate.IsUnitary() {
		return errors.New("cannot take these controls")
	}
	targets, params := len(op.Qubits)-op.Controls, len(row.Params)
	switch op.Gate {
	case Unitary:
		if targets < 1 || targets > MaxUnitaryQubits {
			return fmt.Errorf("takes 1 to %d qubits, got %d", MaxUnitaryQubits, targets)
		}
		params = 2 << (2 * targets)
	case Barrier, Delay:
		if targets == 0 {
			return errors.New("takes at least 1 qubit")
		}
	case Box:
		params = min(len(op.Params), 1)
	}
	switch {
	case row.Qubits != Any && targets != row.Qubits:
		return fmt.Errorf("takes %s, got %d", count(row.Qubits+op.Controls, "qubit"), len(op.Qubits))
	case len(op.Params) != params:
		return fmt.Errorf("takes %s, got %d", count(params, "parameter"), len(op.Params))
	case op.Gate == Store && len(op.Bits) == 0, op.Flow == nil && len(op.Bits) > 0 && (op.Gate != Measure || len(op.Bits) > 1):
		return fmt.Errorf("cannot take %s", count(len(op.Bits), "bit"))
	}
	return nil
}

func checkFlow(op *Op) error {
	var flow Flow
	if op.Flow != nil {
		flow = *op.Flow
	}
	conds, blocks := len(flow.Conds), len(flow.Blocks)
	fits := op.Flow == nil
	switch op.Gate {
	case Store:
		fits = conds == 1 && blocks == 0
	case If:
		fits = conds == 1 && (blocks == 1 || blocks == 2)
	case Switch:
		fits = conds >= 1 && (blocks == conds || blocks == conds+1)
	case While:
		fits = conds == 1 && blocks == 1
	case Box, Verbatim:
		fits = conds == 0 && blocks == 1
	}
	if !fits {
		return fmt.Errorf("cannot take %s and %s", count(conds, "condition"), count(blocks, "block"))
	}
	if slices.ContainsFunc(flow.Conds, isMalformed) {
		return errors.New("has a malformed condition")
	}
	return nil
}

func isMalformed(c *Cond) bool {
	switch {
	case c == nil || c.Kind > CondXor:
		return true
	case c.Kind == CondEquals || c.Kind == CondLess:
		return c.Value == nil || c.Value.Sign() < 0 || len(c.Args) > 0
	}
	return c.Kind == CondNot && len(c.Args) != 1 || slices.ContainsFunc(c.Args, isMalformed)
}

func (k *checker) operands(qubits []Qubit, distinct bool) error {
	k.lists++
	for _, q := range qubits {
		if q < 0 || int(q) >= len(k.lastUse) {
			return fmt.Errorf("uses qubit %d, and the circuit has %s", q, count(len(k.lastUse), "qubit"))
		}
		if distinct && k.lastUse[q] == k.lists {
			return fmt.Errorf("uses %s twice", k.circuit.QubitName(q))
		}
		k.lastUse[q] = k.lists
	}
	return nil
}

func (k *checker) angle(a Angle) error {
	if !isFinite(a.constant) {
		return fmt.Errorf("is %v, not a finite number", a.constant)
	}
	if a.Size() > MaxAngleSize {
		return fmt.Errorf("has more than %d terms", MaxAngleSize)
	}
	for _, t := range a.Terms() {
		if !isFinite(t.Coefficient) {
			return fmt.Errorf("has the factor %v, not a finite number", t.Coefficient)
		}
		if t.Input != "" && !k.inputs[t.Input] {
			return fmt.Errorf("uses %q, which is not a declared input", t.Input)
		}
		for _, arg := range t.Args {
			if err := k.angle(arg); err != nil {
				return err
			}
		}
	}
	return nil
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
