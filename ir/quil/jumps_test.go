package quil_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil"
)

// written returns c as our own writer spells it, once the compiler's check has passed it.
func written(t *testing.T, c *ir.Circuit) string {
	t.Helper()
	text, err := backends.Write(t.Context(), c, backends.Quil)
	if err != nil {
		t.Fatalf("%v: %v", &c.Block, err)
	}
	return string(text)
}

func control(g ir.Gate, conds []*ir.Cond, blocks ...*ir.Block) ir.Op {
	return ir.Op{Gate: g, Flow: &ir.Flow{Conds: conds, Blocks: blocks}}
}

const flowBits = 4

// programMaker draws nested programs in which each measurement has a qubit of its own.
type programMaker struct {
	*rand.Rand
	qubits int
}

func (m *programMaker) cond(depth int) *ir.Cond {
	if depth == 0 || m.IntN(2) == 0 {
		c := &ir.Cond{Kind: ir.CondKind(m.IntN(2))}
		for _, bit := range m.Perm(flowBits)[:1+m.IntN(flowBits)] {
			c.Bits = append(c.Bits, ir.Bit(bit))
		}
		if m.IntN(2) == 0 {
			slices.Sort(c.Bits)
		}
		c.Value = big.NewInt(m.Int64N(1<<len(c.Bits) + 1))
		return c
	}
	c := &ir.Cond{Kind: ir.CondNot + ir.CondKind(m.IntN(4)), Args: []*ir.Cond{m.cond(depth - 1)}}
	for c.Kind != ir.CondNot && m.IntN(3) > 0 {
		c.Args = append(c.Args, m.cond(depth-1))
	}
	return c
}

func (m *programMaker) block(depth int, inLoop bool) *ir.Block {
	b := new(ir.Block)
	for range m.IntN(4) {
		inner := func() *ir.Block { return m.block(depth-1, inLoop) }
		switch choice := m.IntN(10); {
		case choice < 2 && inLoop:
			b.Append(ir.Op{Gate: ir.Break + ir.Gate(choice)})
		case choice < 5 || depth == 0:
			b.AddMeasure(ir.Qubit(m.qubits), ir.Bit(m.IntN(flowBits)))
			b.Add(ir.X, ir.Qubit(m.qubits)) // so that the writer cannot move the measurement to the end
			m.qubits++
		case choice == 5:
			b.Append(control(ir.If, []*ir.Cond{m.cond(2)}, inner()))
		case choice == 6:
			b.Append(control(ir.If, []*ir.Cond{m.cond(2)}, inner(), inner()))
		case choice == 7:
			b.Append(control(ir.Switch, []*ir.Cond{m.cond(1), m.cond(1)}, inner(), inner(), inner()))
		case choice == 8:
			b.Append(control(ir.While, []*ir.Cond{m.cond(2)}, m.block(depth-1, true)))
		default:
			body := m.block(depth-1, true)
			body.Append(control(ir.If, []*ir.Cond{ir.BitIs(0, true)}, jumpBlock(ir.Break)))
			b.Append(control(ir.While, []*ir.Cond{ir.Always(true)}, body))
		}
	}
	return b
}

func jumpBlock(g ir.Gate) *ir.Block {
	b := new(ir.Block)
	b.Append(ir.Op{Gate: g})
	return b
}

// runner gives each measurement a random outcome, and lists the qubits measured.
type runner struct {
	random *rand.Rand
	bits   [flowBits]bool
	trace  []ir.Qubit
	idle   int // loop steps since the last measurement
}

func (r *runner) isOver() bool { return len(r.trace) >= 40 || r.idle > 200 }

// run returns the Break or Continue that ended the block, or I.
func (r *runner) run(b *ir.Block) ir.Gate {
	holds := func(c *ir.Cond) bool { return c.Holds(func(bit ir.Bit) bool { return r.bits[bit] }) }
	for _, op := range b.All() {
		switch {
		case r.isOver():
			return ir.Break
		case op.Gate == ir.Measure:
			r.trace, r.bits[op.Bits[0]], r.idle = append(r.trace, op.Qubits[0]), r.random.IntN(2) == 1, 0
		case op.Gate == ir.Store:
			r.bits[op.Bits[0]] = holds(op.Flow.Conds[0])
		case op.Gate == ir.While:
			for !r.isOver() && holds(op.Flow.Conds[0]) && r.run(op.Flow.Blocks[0]) != ir.Break {
				r.idle++
			}
		case op.Gate == ir.X:
		case op.Flow == nil:
			return op.Gate
		default:
			taken := slices.IndexFunc(op.Flow.Conds, holds)
			if taken < 0 {
				taken = len(op.Flow.Conds)
			}
			if taken == len(op.Flow.Blocks) {
				continue
			}
			if jump := r.run(op.Flow.Blocks[taken]); jump != ir.I {
				return jump
			}
		}
	}
	return ir.I
}

func traceOf(c *ir.Circuit, seed uint64) (trace []ir.Qubit, spins bool) {
	r := runner{random: rand.New(rand.NewPCG(seed, 0))}
	for i := range r.bits {
		r.bits[i] = seed>>i&1 == 1
	}
	r.run(&c.Block)
	return r.trace, r.idle > 200
}

func isOnceAndInOrder(c *ir.Circuit) bool {
	last := ir.Qubit(-1)
	for op := range c.Walk() {
		if op.Gate != ir.Measure {
			continue
		}
		if op.Qubits[0] <= last {
			return false
		}
		last = op.Qubits[0]
	}
	return true
}

func TestNestedProgramsSurviveJumps(t *testing.T) {
	const programs = 400
	endless := 0
	for seed := range uint64(programs) {
		m := programMaker{Rand: rand.New(rand.NewPCG(seed, 1))}
		c := &ir.Circuit{Block: *m.block(1+int(seed%4), false)}
		c.AddQubits("q", m.qubits+1)
		c.AddBits("ro", flowBits)
		text, err := backends.Write(t.Context(), c, backends.Quil)
		var back *ir.Circuit
		if err == nil {
			back, err = quil.Read("a.quil", text, ir.ReadOptions{})
		}
		if err != nil && strings.Contains(err.Error(), "must be able to halt") {
			endless++
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v\n%v\n%s", seed, err, &c.Block, text)
		}
		if !isOnceAndInOrder(back) || back.NumBits() != flowBits {
			t.Fatalf("seed %d:\n%v\ncame back as\n%v\nfrom\n%s", seed, &c.Block, &back.Block, text)
		}
		for run := range uint64(1 << flowBits) {
			want, wantSpins := traceOf(c, run)
			if got, spins := traceOf(back, run); !slices.Equal(got, want) || spins != wantSpins {
				t.Fatalf("seed %d: ran %v, want %v\n%s", seed, got, want, text)
			}
		}
	}
	if endless > programs/3 {
		t.Errorf("%d of %d programs were endless", endless, programs)
	}
}

func TestWideConditionsComeBackAsOne(t *testing.T) {
	const width = 1200
	value, parity := new(big.Int), &ir.Cond{Kind: ir.CondXor}
	var bits []ir.Bit
	for i := range width {
		value.SetBit(value, i, uint(1-i%2))
		bits, parity.Args = append(bits, ir.Bit(i)), append(parity.Args, ir.BitIs(ir.Bit(i), true))
	}
	less := &ir.Cond{Kind: ir.CondLess, Bits: bits, Value: value}
	for name, cond := range map[string]*ir.Cond{
		"equal": {Kind: ir.CondEquals, Bits: bits, Value: value}, "less": less,
		"at least": {Kind: ir.CondNot, Args: []*ir.Cond{less}}, "parity": parity,
	} {
		c, body := new(ir.Circuit), new(ir.Block)
		body.Add(ir.X, c.AddQubits("q", 1)...)
		c.AddBits("ro", width)
		c.Append(control(ir.If, []*ir.Cond{cond}, body))
		back := read(t, written(t, c))
		if back.Len() != 1 || back.String() != c.String() {
			t.Fatalf("%s came back as %.200s", name, back.String())
		}
		for flipped := ir.Bit(-1); flipped < width; flipped++ {
			isSet := func(bit ir.Bit) bool { return (value.Bit(int(bit)) == 1) != (bit == flipped) }
			if back.At(0).Flow.Conds[0].Holds(isSet) != cond.Holds(isSet) {
				t.Fatalf("%s differs with bit %d flipped", name, flipped)
			}
		}
	}
}

func TestThousandsOfBranchesStayFlat(t *testing.T) {
	const branches = 1500
	c, body := new(ir.Circuit), new(ir.Block)
	c.AddQubits("q", 1)
	c.AddBits("ro", 2)
	for i := range branches {
		then := new(ir.Block)
		then.AddMeasure(0, 1)
		if i%3 > 0 {
			then.Append(ir.Op{Gate: ir.Break + ir.Gate(i%3-1)})
		}
		body.Append(control(ir.If, []*ir.Cond{ir.BitIs(1, i%2 == 0)}, then))
	}
	c.Append(control(ir.While, []*ir.Cond{ir.BitIs(0, false)}, body))
	if back := read(t, written(t, c)); back.String() != c.String() {
		t.Errorf("came back as %.300s", back.String())
	}
}

func TestJumpsAsOthersWriteThem(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"pyQuil's if_then", "JUMP-WHEN @THEN_0 b; Z 0; JUMP @END_0; LABEL @THEN_0; X 0; LABEL @END_0", "if 0 { z 0 } { x 0 }"},
		{"pyQuil's if_then without else", "JUMP-WHEN @THEN_0 b; JUMP @END_0; LABEL @THEN_0; X 0; LABEL @END_0", "if 0 { x 0 }"},
		{"pyQuil's while_do", "LABEL @START_0; JUMP-UNLESS @END_0 b; MEASURE 0 b; JUMP @START_0; LABEL @END_0; H 0", "while 0 { measure 0 -> 0 }; h 0"},
		{"test at the bottom", "JUMP @test; LABEL @body; MEASURE 0 b; LABEL @test; JUMP-WHEN @body b; H 0", "while 0 { measure 0 -> 0 }; h 0"},
		{"repeat until success", "LABEL @again; MEASURE 0 b; JUMP-WHEN @again b", "while 0 { measure 0 -> 0; if { break } }"},
		{"halt", "JUMP-WHEN @on b; HALT; LABEL @on; X 0; HALT", "if 0 { x 0 }"},
		{"labels local to a circuit", "DEFCIRCUIT FIX q c:\n    JUMP-UNLESS @end c\n    X q\n    LABEL @end\nFIX 0 b; FIX 1 b[0]", "if 0 { x 0 }; if 1 { x 1 }"},
		{"code out of line", "JUMP-WHEN @fix b; LABEL @back; H 0; HALT; LABEL @fix; X 0; JUMP @back", "if 0 { x 0 }; h 0"},
	} {
		if got := read(t, "DECLARE b BIT\n"+c.text).String(); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestLogicOnBits(t *testing.T) {
	// Each table gives x[0] afterwards, for x[0], x[1] = 00, 10, 01, 11.
	for instruction, table := range map[string]string{
		"MOVE x[0] 1": "1111", "MOVE x 0": "0000", "MOVE x[0] x[1]": "0011", "NOT x[0]": "1010",
		"AND x[0] x[1]": "0001", "IOR x[0] x[1]": "0111", "XOR x[0] x[1]": "0110", "XOR x[0] 1": "1010",
		"EXCHANGE x[0] x[1]": "0011", "EXCHANGE x[1] x[0]": "0011", "EXCHANGE x[0] x[0]": "0101",
		"EQ x[0] x[0] x[1]": "1001", "GT x[0] x[0] x[1]": "0100", "GE x[0] x[0] x[1]": "1101",
		"LT x[0] x[0] x[1]": "0010", "LE x[0] x[0] x[1]": "1011",
	} {
		c := read(t, "DECLARE x BIT[2]\nMOVE x[0] x[0]\n"+instruction) // The runner's bits do not start at 0.
		for start, want := range table {
			r := runner{bits: [flowBits]bool{start&1 == 1, start&2 == 2}}
			if r.run(&c.Block); r.bits[0] != (want == '1') {
				t.Errorf("%s from %02b gives %v", instruction, start, r.bits[0])
			}
		}
	}
}

func TestOnlyTheOpeningClearOfABitIsNoOperation(t *testing.T) {
	for text, want := range map[string]int{
		"MOVE ro 0\nX 0": 0, "MOVE ro 1": 1, "MOVE ro 0\nMOVE ro 0": 1, "MEASURE 0 ro\nMOVE ro 0": 1,
		"LABEL @again\nMOVE ro 0\nMEASURE 0 ro\nJUMP-WHEN @again ro": 1,
	} {
		c, err := quil.Read("in.quil", []byte("DECLARE ro BIT\n"+text), ir.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		stores := 0
		for op := range c.Walk() {
			if op.Gate == ir.Store {
				stores++
			}
		}
		if stores != want {
			t.Errorf("%q has %d assignments, want %d", text, stores, want)
		}
	}
}
