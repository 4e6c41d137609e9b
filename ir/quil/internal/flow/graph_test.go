package flow

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

// line is one instruction of a flat program. Labels are numbered from 0.
type line struct {
	kind       byte // o: an operation, l: a label, j: a jump, w: a jump on a bit, h: a halt
	label, bit int
	value      bool
}

const testBits = 3

// structure gives the operation on line i the qubit i, by which a trace names it.
func structure(program []line, labels int) (*ir.Block, *Error) {
	var g Graph
	var ops ir.Block
	made := make([]Label, labels)
	for i := range made {
		made[i] = g.NewLabel()
	}
	for i, l := range program {
		switch pos := ir.Pos(i + 1); l.kind {
		case 'o':
			ops.AddMeasure(ir.Qubit(i), ir.Bit(l.bit))
		case 'l':
			g.Place(ops.Len(), made[l.label], pos)
		case 'j':
			g.Jump(ops.Len(), made[l.label], pos)
		case 'w':
			g.JumpIf(ops.Len(), made[l.label], ir.Bit(l.bit), l.value, pos)
		case 'h':
			g.Jump(ops.Len(), End, pos)
		}
	}
	return g.Structure(&ops, ir.Limits{}.WithDefaults())
}

// machine gives each operation a random outcome, and lists those that ran.
type machine struct {
	random *rand.Rand
	bits   [testBits]bool
	trace  []int
	steps  int
}

const longestTrace, mostSteps = 30, 3000

func newMachine(seed uint64) *machine {
	m := &machine{random: rand.New(rand.NewPCG(seed, 1))}
	for i := range m.bits {
		m.bits[i] = m.random.IntN(2) == 1
	}
	return m
}

func (m *machine) operate(name, bit int) {
	m.trace, m.bits[bit] = append(m.trace, name), m.random.IntN(2) == 1
}

func (m *machine) goesOn() bool {
	m.steps++
	return len(m.trace) < longestTrace && m.steps < mostSteps
}

func (m *machine) runFlat(program []line) {
	for at := 0; at < len(program) && program[at].kind != 'h' && m.goesOn(); at++ {
		l := program[at]
		if l.kind == 'o' {
			m.operate(at, l.bit)
		} else if l.kind == 'j' || l.kind == 'w' && m.bits[l.bit] == l.value {
			at = slices.IndexFunc(program, func(to line) bool { return to.kind == 'l' && to.label == l.label })
		}
	}
}

// runNested returns the Break or Continue that ended the block, or I.
func (m *machine) runNested(b *ir.Block) ir.Gate {
	isSet := func(bit ir.Bit) bool { return m.bits[bit] }
	for _, op := range b.All() {
		if !m.goesOn() {
			return ir.Break
		}
		switch op.Gate {
		case ir.Measure:
			m.operate(int(op.Qubits[0]), int(op.Bits[0]))
		case ir.While:
			for m.goesOn() && op.Flow.Conds[0].Holds(isSet) && m.runNested(op.Flow.Blocks[0]) != ir.Break {
				continue
			}
		case ir.If:
			blocks := op.Flow.Blocks
			if !op.Flow.Conds[0].Holds(isSet) {
				blocks = blocks[1:]
			}
			if len(blocks) > 0 {
				if jump := m.runNested(blocks[0]); jump != ir.I {
					return jump
				}
			}
		default:
			return op.Gate
		}
	}
	return ir.I
}

func randomProgram(random *rand.Rand) (program []line, labels int) {
	labels = 1 + random.IntN(5)
	for i := range labels {
		program = append(program, line{kind: 'l', label: i})
	}
	for range random.IntN(14) {
		const kinds = "ooooowwwwwwwjjh"
		program = append(program, line{kinds[random.IntN(len(kinds))], random.IntN(labels), random.IntN(testBits), random.IntN(2) == 1})
	}
	random.Shuffle(len(program), func(i, j int) { program[i], program[j] = program[j], program[i] })
	return program, labels
}

func TestAnyJumpsAreNestedFaithfullyOrRefused(t *testing.T) {
	const programs = 5_000
	random, outcomes := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for range programs {
		program, labels := randomProgram(random)
		block, err := structure(program, labels)
		if err != nil {
			if outcomes[err.Code]++; err.Pos == ir.NoPos || err.Code == "limit" {
				t.Fatalf("%v: %+v", program, err)
			}
			continue
		}
		outcomes["nested"]++
		c := ir.Circuit{Block: *block, PhysicalQubits: len(program), BitRegisters: []ir.Register{{Name: "c", Size: testBits}}}
		if err := c.Check(); err != nil {
			t.Fatalf("%v gives %v: %v", program, block, err)
		}
		for seed := range uint64(8) {
			flat, nested := newMachine(seed), newMachine(seed)
			flat.runFlat(program)
			if nested.runNested(block); !slices.Equal(flat.trace, nested.trace) || (flat.steps < mostSteps) != (nested.steps < mostSteps) {
				t.Fatalf("%v runs %v, and %v runs %v", program, flat.trace, block, nested.trace)
			}
		}
	}
	t.Log(outcomes)
	if outcomes["nested"] < programs/2 {
		t.Errorf("too few programs were nested: %v", outcomes)
	}
}

func TestEarlyHaltsDoNotDoubleTheCode(t *testing.T) {
	const halts = 40
	var program []line
	for i := range halts {
		program = append(program,
			line{'w', 2 * i, 0, false}, line{kind: 'o', bit: 1}, line{'w', 2*i + 1, 1, false}, line{kind: 'h'},
			line{kind: 'l', label: 2*i + 1}, line{kind: 'o', bit: 2}, line{kind: 'l', label: 2 * i}, line{kind: 'o'})
	}
	block, err := structure(program, 2*halts)
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(50) {
		flat, nested := newMachine(seed), newMachine(seed)
		flat.runFlat(program)
		if nested.runNested(block); !slices.Equal(flat.trace, nested.trace) {
			t.Fatalf("the jumps run %v, and the blocks %v", flat.trace, nested.trace)
		}
	}
}

func (l line) String() string { return fmt.Sprintf("%c%d/%d=%t", l.kind, l.label, l.bit, l.value) }
