package sim_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// history is one path through a dynamic circuit. Its state is not normalised,
// so its squared norm is its probability.
type history struct {
	state []complex128
	bits  uint64
	jump  ir.Gate // Break or Continue while leaving a loop's body
}

func (h history) probability() float64 {
	return math.Pow(distance(h.state, make([]complex128, len(h.state))), 2)
}

func (h history) holds(c *ir.Cond) bool {
	return c.Holds(func(bit ir.Bit) bool { return h.bits>>bit&1 == 1 })
}

func (h history) with(bit ir.Bit, value bool) history {
	if h.bits &^= 1 << bit; value {
		h.bits |= 1 << bit
	}
	return h
}

// follow is the reference for dynamic circuits: it lists every history, and
// never merges, postpones or fuses.
func follow(tb testing.TB, b *ir.Block, h history) []history {
	histories := []history{h}
	for _, op := range b.All() {
		var next []history
		for _, h := range histories {
			if h.jump != 0 {
				next = append(next, h)
			} else {
				next = append(next, followOne(tb, op, h)...)
			}
		}
		histories = next
	}
	return histories
}

func followOne(tb testing.TB, op ir.Op, h history) (next []history) {
	switch op.Gate {
	case ir.Measure, ir.Reset:
		for value := range 2 {
			outcome, q := history{state: make([]complex128, len(h.state)), bits: h.bits}, op.Qubits[0]
			for i, a := range h.state {
				if i>>q&1 == value && op.Gate == ir.Reset {
					outcome.state[i&^(1<<q)] = a
				} else if i>>q&1 == value {
					outcome.state[i] = a
				}
			}
			for _, bit := range op.Bits {
				outcome = outcome.with(bit, value == 1)
			}
			if outcome.probability() > 1e-26 {
				next = append(next, outcome)
			}
		}
		return next
	case ir.Store:
		h = h.with(op.Bits[0], h.holds(op.Flow.Conds[0]))
	case ir.If, ir.Switch, ir.Box, ir.Verbatim:
		for i, b := range op.Flow.Blocks {
			if i == len(op.Flow.Conds) || h.holds(op.Flow.Conds[i]) {
				return follow(tb, b, h)
			}
		}
	case ir.While:
		if h.holds(op.Flow.Conds[0]) {
			for _, after := range follow(tb, op.Flow.Blocks[0], h) {
				if ends := after.jump == ir.Break; ends {
					next = append(next, history{state: after.state, bits: after.bits})
				} else {
					next = append(next, followOne(tb, op, history{state: after.state, bits: after.bits})...)
				}
			}
			return next
		}
	case ir.Break, ir.Continue:
		h.jump = op.Gate
	default:
		h.state = byReference(tb, blockOf(op), h.state)
	}
	return []history{h}
}

func jointByReference(tb testing.TB, c *ir.Circuit) map[string]float64 {
	joint := map[string]float64{}
	for _, h := range follow(tb, &c.Block, history{state: zeroState(c.NumQubits())}) {
		var values []string
		for _, r := range c.BitRegisters {
			values = append(values, bitString(int(h.bits), r.Size))
			h.bits >>= r.Size
		}
		slices.Reverse(values)
		joint[strings.Join(values, " ")] += h.probability()
	}
	return joint
}

func bitString(value, width int) (text string) {
	for i := range width {
		text = string(rune('0'+value>>i&1)) + text
	}
	return text
}

func blockOf(ops ...ir.Op) *ir.Block {
	b := &ir.Block{}
	for _, op := range ops {
		b.Append(op)
	}
	return b
}

func gate(g ir.Gate, qubits ...ir.Qubit) ir.Op { return ir.Op{Gate: g, Qubits: qubits} }

func ry(angle float64, q ir.Qubit) ir.Op {
	return ir.Op{Gate: ir.RY, Qubits: []ir.Qubit{q}, Params: []ir.Angle{ir.Number(angle)}}
}

func measure(q ir.Qubit, bit ir.Bit) ir.Op {
	return ir.Op{Gate: ir.Measure, Qubits: []ir.Qubit{q}, Bits: []ir.Bit{bit}}
}

func store(bit ir.Bit, value *ir.Cond) ir.Op {
	return ir.Op{Gate: ir.Store, Bits: []ir.Bit{bit}, Flow: &ir.Flow{Conds: []*ir.Cond{value}}}
}

func flow(g ir.Gate, cond *ir.Cond, body ...ir.Op) ir.Op {
	return ir.Op{Gate: g, Flow: &ir.Flow{Conds: []*ir.Cond{cond}, Blocks: []*ir.Block{blockOf(body...)}}}
}

// dynamicMaker makes random dynamic circuits. Bits 0 to 3 are free; a loop at
// each depth counts its two rounds in two more.
type dynamicMaker struct {
	*rand.Rand
	gate   func(r *rand.Rand, width int) ir.Op
	width  int
	splits int // how many more measurements and resets to allow
}

func (m *dynamicMaker) cond() *ir.Cond {
	if m.IntN(2) == 0 {
		return ir.BitIs(ir.Bit(m.IntN(4)), m.IntN(2) == 0)
	}
	return &ir.Cond{Kind: pick(m.Rand, ir.CondEquals, ir.CondLess), Bits: []ir.Bit{0, 2}, Value: big.NewInt(m.Int64N(4))}
}

func (m *dynamicMaker) ops(length, depth int, inLoop bool) (ops []ir.Op) {
	nested := func() *ir.Block { return blockOf(m.ops(m.IntN(5), depth+1, inLoop)...) }
	for range length {
		q, bit := ir.Qubit(m.IntN(m.width)), ir.Bit(m.IntN(4))
		switch kind := m.IntN(20); {
		case kind < 5 && m.splits > 0:
			m.splits -= 1 + depth
			ops = append(ops, pick(m.Rand, measure(q, bit), measure(q, bit), gate(ir.Reset, q), gate(ir.Measure, q)))
		case kind == 5:
			ops = append(ops, pick(m.Rand, store(bit, m.cond()), gate(ir.Barrier, q)))
		case kind == 6 && inLoop:
			ops = append(ops, flow(ir.If, m.cond(), gate(pick(m.Rand, ir.Break, ir.Continue))))
		case kind == 7 && depth < 2:
			f := &ir.Flow{Conds: []*ir.Cond{m.cond(), m.cond()}, Blocks: []*ir.Block{nested(), nested(), nested()}}
			g, conds := ir.Switch, 1+m.IntN(2)
			if f.Conds, f.Blocks = f.Conds[:conds], f.Blocks[:conds+m.IntN(2)]; conds == 1 {
				g = ir.If
			}
			ops = append(ops, ir.Op{Gate: g, Flow: f})
		case kind == 8 && depth < 2:
			ops = append(ops, ir.Op{Gate: pick(m.Rand, ir.Box, ir.Verbatim), Flow: &ir.Flow{Blocks: []*ir.Block{nested()}}})
		case kind == 9 && depth < 2:
			once, twice := ir.Bit(4+2*depth), ir.Bit(5+2*depth)
			body := append([]ir.Op{store(twice, ir.BitIs(once, true)), store(once, ir.Always(true))}, m.ops(m.IntN(8), depth+1, true)...)
			ops = append(ops, flow(ir.While, &ir.Cond{Kind: ir.CondAnd, Args: []*ir.Cond{ir.BitIs(twice, false), m.cond()}}, body...))
		default:
			ops = append(ops, m.gate(m.Rand, m.width))
		}
	}
	return ops
}

func randomDynamicCircuit(seed int) *ir.Circuit {
	return dynamicCircuitOf(seed, func(r *rand.Rand, width int) ir.Op { return randomGate(r, width, pick(r, gateSets()...)) })
}

func dynamicCircuitOf(seed int, gate func(*rand.Rand, int) ir.Op) *ir.Circuit {
	m := dynamicMaker{Rand: seeded(seed), gate: gate, splits: 7}
	m.width = 2 + m.IntN(5)
	b := &ir.Block{}
	for range pick(m.Rand, 0, 3, 30) {
		b.Append(gate(m.Rand, m.width))
	}
	b.AppendBlock(blockOf(m.ops(m.IntN(30), 0, false)...))
	for range 1 + m.IntN(3) {
		b.AddMeasure(ir.Qubit(m.IntN(m.width)), ir.Bit(m.IntN(4)))
	}
	b.AppendBlock(blockOf(m.ops(m.IntN(3), 1, false)...))
	c := circuitOf(m.width, b)
	c.AddBits("a", 1)
	c.AddBits("b", 3)
	c.AddBits("rounds", 4)
	return c
}

func checkTable(t *testing.T, got, want map[string]float64) {
	t.Helper()
	for _, table := range []map[string]float64{got, want} {
		for key := range table {
			if !(math.Abs(got[key]-want[key]) < tolerance) || want[key] < 1e-28 && got[key] > 0 {
				t.Fatalf("%q has probability %g, want %g", key, got[key], want[key])
			}
		}
	}
}

func TestDynamicCircuitsMatchReference(t *testing.T) {
	for seed := range 1500 {
		c := randomDynamicCircuit(seed)
		d, want := must(sim.Probabilities(t.Context(), c, sim.Options{}))(t), jointByReference(t, c)
		checkTable(t, must(d.Joint())(t), want)
		for i, name := range []string{"rounds", "b", "a"} {
			marginal := map[string]float64{}
			for key, p := range want {
				marginal[strings.Fields(key)[i]] += p
			}
			checkTable(t, d.Registers()[name], marginal)
		}
	}
}

// checkCounts holds counts to six standard deviations.
func checkCounts(t *testing.T, got map[string]int, shots int, want map[string]float64) {
	t.Helper()
	total := 0
	for key, hits := range got {
		if total += hits; want[key] == 0 || hits < 1 {
			t.Fatalf("%q came up %d times, and has probability %g", key, hits, want[key])
		}
	}
	if total != shots {
		t.Fatalf("got %d shots, want %d", total, shots)
	}
	for key, p := range want {
		mean := p * float64(shots)
		if math.Abs(float64(got[key])-mean) > 6*math.Sqrt(mean*math.Abs(1-p))+3 {
			t.Fatalf("%q came up %d times, want about %g", key, got[key], mean)
		}
	}
}

func TestShotsOfDynamicCircuitsMatchReference(t *testing.T) {
	for seed := range 300 {
		c, shots := randomDynamicCircuit(seed), pick(seeded(seed), 1, 1000, 1_000_000_000)
		counts := must(sim.Sample(t.Context(), c, shots, sim.Options{Seed: uint64(seed)}))(t)
		checkCounts(t, counts.Joint(), shots, jointByReference(t, c))
	}
}
