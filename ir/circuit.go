package ir

import (
	"fmt"
	"maps"
	"slices"
)

// Circuit is a whole program. The zero value is an empty circuit, ready to use.
type Circuit struct {
	Block

	// QubitRegisters and BitRegisters are in declaration order, which numbers
	// the qubits and bits. Every bit starts at 0.
	QubitRegisters, BitRegisters []Register
	// PhysicalQubits is one more than the highest device label of a circuit on
	// physical qubits, which has no qubit registers. Otherwise it is 0.
	PhysicalQubits int
	// Inputs are the unbound parameters, in declaration order.
	Inputs []Input
	// Layout is set on a compiled circuit; nil means that no qubit has moved.
	Layout *Layout
	// Results are the Braket result pragmas.
	Results []ResultPragma
	// Sources is the text that positions point into; nil for a built circuit.
	Sources *Sources
}

// Register is a named run of qubits or bits.
type Register struct {
	Name string
	Size int
	// Scalar is set for a single qubit or bit declared without a size.
	Scalar bool
	Pos    Pos
}

// Input is a real parameter whose value is given at run time.
type Input struct {
	Name string
	// Type is the declared OpenQASM 3 type; empty means float[64].
	Type string
	Pos  Pos
}

// ResultPragma is Braket's request for something other than bits, such as an
// expectation value, in the words that asked for it: Text[0],
// Qubits[0], Text[1] and so on, with one more piece of text than qubits.
// Text[0] starts after "braket result ".
type ResultPragma struct {
	Text   []string
	Qubits []Qubit
	Pos    Pos
}

// Layout says where each qubit of the source circuit is in a compiled one.
// Qubits that it does not name start in 0 and end there.
type Layout struct {
	// Initial and Final map source qubit i to the qubit that holds it at the start and at the end.
	Initial, Final []Qubit
}

// IsPermuted reports whether some qubit ends elsewhere than it began.
func (l *Layout) IsPermuted() bool { return l != nil && !slices.Equal(l.Initial, l.Final) }

// Placement returns c.Layout, or the layout that moves nothing if that is nil.
func (c *Circuit) Placement() Layout {
	if c.Layout != nil {
		return *c.Layout
	}
	return Layout{Initial: span[Qubit](0, c.NumQubits()), Final: span[Qubit](0, c.NumQubits())}
}

func span[T Qubit | Bit](first, size int) []T {
	ids := make([]T, max(size, 0))
	for i := range ids {
		ids[i] = T(first + i)
	}
	return ids
}

func totalSize(registers []Register) int {
	total := 0
	for _, r := range registers {
		total += r.Size
	}
	return total
}

// NumQubits returns the circuit's width, idle qubits included.
func (c *Circuit) NumQubits() int { return c.PhysicalQubits + totalSize(c.QubitRegisters) }

// NumBits returns the number of classical bits.
func (c *Circuit) NumBits() int { return totalSize(c.BitRegisters) }

// AddQubits declares a register and returns its qubits.
func (c *Circuit) AddQubits(name string, size int) []Qubit {
	qubits := span[Qubit](c.NumQubits(), size)
	c.QubitRegisters = append(c.QubitRegisters, Register{Name: name, Size: size})
	return qubits
}

// AddBits declares a classical register and returns its bits.
func (c *Circuit) AddBits(name string, size int) []Bit {
	bits := span[Bit](c.NumBits(), size)
	c.BitRegisters = append(c.BitRegisters, Register{Name: name, Size: size})
	return bits
}

// AddInput declares an unbound parameter and returns it as an angle.
func (c *Circuit) AddInput(name string) Angle {
	c.Inputs = append(c.Inputs, Input{Name: name})
	return Symbol(name)
}

// QubitName returns a qubit as the source names it: "q[2]", or "$2".
func (c *Circuit) QubitName(q Qubit) string {
	index := int(q)
	for _, r := range c.QubitRegisters {
		switch {
		case index == 0 && r.Scalar:
			return r.Name
		case index >= 0 && index < r.Size:
			return fmt.Sprintf("%s[%d]", r.Name, index)
		}
		index -= r.Size
	}
	return fmt.Sprintf("$%d", q)
}

// WithBody returns a circuit that has c's declarations and the given
// operations. It takes over body, which must not be appended to afterwards.
func (c *Circuit) WithBody(body *Block) *Circuit {
	other := *c
	other.Block = *body
	// Clipped, so that declaring more in one circuit cannot reach the other.
	other.QubitRegisters, other.BitRegisters = slices.Clip(c.QubitRegisters), slices.Clip(c.BitRegisters)
	other.Inputs, other.Results = slices.Clip(c.Inputs), slices.Clip(c.Results)
	other.records, other.qubits, other.params = slices.Clip(body.records), slices.Clip(body.qubits), slices.Clip(body.params)
	other.bits, other.details = slices.Clip(body.bits), slices.Clip(body.details)
	return &other
}

// Bind returns a copy of c with the named inputs replaced by values.
// Inputs that are not named stay unbound.
func (c *Circuit) Bind(values map[string]float64) (*Circuit, error) {
	declared := make([]string, len(c.Inputs))
	for i, input := range c.Inputs {
		declared[i] = input.Name
	}
	numbers := make(map[string]Angle, len(values))
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(declared, name) {
			return nil, c.Sources.Errorf(NoPos, "unknown-input", "the circuit has no input named %q", name).Suggest(name, declared)
		}
		numbers[name] = Number(values[name])
	}
	var scratch []Angle
	bound := c.WithBody(c.Map(func(op Op) Op {
		scratch = scratch[:0]
		for _, a := range op.Params {
			scratch = append(scratch, a.Substitute(numbers))
		}
		op.Params = scratch
		return op
	}))
	bound.Inputs = slices.DeleteFunc(slices.Clone(c.Inputs), func(input Input) bool {
		_, isBound := values[input.Name]
		return isBound
	})
	if err := bound.Check(); err != nil {
		return nil, err
	}
	return bound, nil
}
