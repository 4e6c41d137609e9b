package verify_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/sim/verify"
)

var strict = verify.Options{Tolerance: 1e-9}

func follow(source *ir.Circuit, next *ir.Block, proof *witness.Proof) error {
	return verify.Start(source, strict).Follow(witness.Step{Pass: "test", Body: next, Proof: proof})
}

func inOrder(n int) (order []int32) {
	for i := range int32(n) {
		order = append(order, i)
	}
	return order
}

// whole claims that one block is a rewrite of the other, in one window.
func whole(old, next *ir.Block) *witness.Proof {
	return &witness.Proof{Order: inOrder(old.Len()), Windows: []witness.Window{{Kind: witness.Rewrite, Old: int32(old.Len()), New: int32(next.Len())}}}
}

func TestRewrites(t *testing.T) {
	const ten, nine = "0 1 2 3 4 5 6 7 8 9", "0 1 2 3 4 5 6 7 8"
	for _, test := range []struct {
		old, next string
		holds     bool
	}{
		{"h 1; cx 0 1; h 1", "cz 1 0", true},
		{"h 1; cx 0 1; h 1", "cx 1 0", false},
		{"rz(0.5) 0", "rz(0.50000001) 0", false},
		{"z 0", "rz(3.141592653589793) 0", false}, // the global phase
		{"rzz(a) 0 1", "cx 0 1; rz(a) 1; cx 0 1", true},
		{"rzz(a) 0 1", "cx 0 1; rz(a) 0; cx 0 1", false},
		{"rz(a) 0", "rz(0) 0", false},
		{"measure 0 -> 0", "measure 0 -> 0", false},
		{"barrier 0", "id 0", false},
		{"ctrl(9) @ z " + ten, "h 9; ctrl(9) @ x " + ten + "; h 9", true},
		{"ctrl(9) @ z " + ten, "h 9; ctrl(8) @ x 1 2 3 4 5 6 7 8 9; h 9", false},
		{"ctrl(9) @ z " + ten, "x 0; ctrl(9) @ z " + ten + "; x 0", false},
		{"ctrl(9) @ z " + ten, "x 0; ctrl(9) @ z " + ten, false},
		{"ctrl(8) @ z " + nine, "x 9; ctrl(9) @ z 9 " + nine + "; x 9; ctrl(9) @ z 9 " + nine, true},
		{"ctrl(5) @ x 0 1 2 3 4 5", ladder("rccx 7 3 8"), true},
		{"ctrl(5) @ x 0 1 2 3 4 5", ladder("rccx 7 2 8"), false},
		{"ctrl(5) @ x 0 1 2 3 4 5", ladder("rccx 7 3 8") + "; cz 0 8", false},
		{"ctrl(5) @ x 0 1 2 3 4 5", ladder("rccx 7 3 8") + "; h 8", false},
	} {
		old, next := circuittest.Parse(t, 10, test.old), circuittest.Parse(t, 10, test.next)
		if err := follow(old, &next.Block, whole(&old.Block, &next.Block)); (err == nil) != test.holds {
			t.Errorf("%s as %s: %v", test.old, test.next, err)
		}
	}
}

// ladder is a five-control x through three borrowed qubits: too wide for a matrix.
func ladder(rung string) string {
	half := "ccx 4 8 5; " + rung + "; rccx 6 2 7; rccx 0 1 6; rccx 6 2 7; " + rung
	return half + "; " + half
}

func TestPauliWindows(t *testing.T) {
	const old = "h 0; cx 0 99; t 99; cx 0 99; t 0; cx 99 0; t 0; cx 99 0"
	for text, holds := range map[string]bool{
		"h 0; t 0; s 0; s 99; cz 0 99":                    true,
		"h 0; t 0; s 0; s 99":                             false,
		"h 0; tdg 0; z 0; s 99; cz 0 99":                  true,
		"h 0; tdg 0; s 0; s 99; cz 0 99":                  false,
		"t 0; h 0; s 0; s 99; cz 0 99":                    false,
		"h 0; t 0; s 0; s 99; cz 0 99; rx(1e-8) 5":        false,
		"h 0; t 0; s 0; s 99; cz 0 99; x 5; y 5; z 5":     false, // the global phase
		"h 0; t 0; s 0; s 99; cz 0 99; ctrl(2) @ t 1 2 3": false,
	} {
		source, next := circuittest.Parse(t, 100, old), circuittest.Parse(t, 100, text)
		proof := whole(&source.Block, &next.Block)
		proof.Windows[0].Kind, proof.Slack = witness.Pauli, 1e-6
		if err := follow(source, &next.Block, proof); (err == nil) != holds {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestSmallErrorsAddUp(t *testing.T) {
	old := circuittest.Parse(t, 1, strings.Repeat("rz(1e-10) 0; ", 29)+"rz(1e-10) 0")
	for dropped, holds := range map[int]bool{10: true, 30: false} {
		proof := &witness.Proof{Order: inOrder(30)[dropped:], Windows: []witness.Window{{Old: int32(30 - dropped), New: int32(30 - dropped)}}}
		next := &ir.Block{}
		for i, op := range old.All() {
			if i < dropped {
				proof.Cancelled = append(proof.Cancelled, []int32{int32(i)})
			} else {
				next.Append(op)
			}
		}
		chain := verify.Start(old, strict)
		if err := chain.Follow(witness.Step{Body: next, Proof: proof}); (err == nil) != holds {
			t.Errorf("dropping %d: %v", dropped, err)
		}
		// rz(x) is x/2 from the identity.
		if exact := float64(dropped) * 5e-11; holds && (chain.ErrorBound() < exact || chain.ErrorBound() > 1.05*exact) {
			t.Errorf("the bound is %g, and the error %g", chain.ErrorBound(), exact)
		}
	}
}

// Whatever is claimed, an accepted step must be true. Most of these claims are false.
func TestRandomClaimsAreAcceptedOnlyWhenTrue(t *testing.T) {
	accepted, refused := 0, 0
	for seed := range uint64(4000) {
		random := rand.New(rand.NewPCG(seed, 1))
		old := circuittest.Random(seed, circuittest.Shape{Qubits: 3, Gates: 6, Controls: 1})
		proof := &witness.Proof{Order: inOrder(old.Len())}
		i, j := random.IntN(old.Len()), random.IntN(old.Len())
		if i < j && seed%2 == 0 {
			proof.Cancelled = [][]int32{{int32(i), int32(j)}}
			proof.Order = slices.Delete(slices.Delete(proof.Order, j, j+1), i, i+1)
		} else {
			proof.Order[i], proof.Order[j] = proof.Order[j], proof.Order[i]
		}
		next := &ir.Block{Phase: old.Phase}
		for _, index := range proof.Order {
			next.Append(old.At(int(index)))
		}
		proof.Windows = []witness.Window{{Old: int32(next.Len()), New: int32(next.Len())}}
		if follow(old, next, proof) != nil {
			refused++
		} else if accepted++; circuittest.Distance(t, old, old.WithBody(next), false) > 1e-9 {
			t.Fatalf("accepted %v as %v", &old.Block, next)
		}
	}
	if accepted < 500 || refused < 500 {
		t.Errorf("accepted %d and refused %d", accepted, refused)
	}
}

func TestNothingCrossesAFence(t *testing.T) {
	for _, text := range []string{"z 0; barrier 0 1", "z 0; measure 0 -> 0", "z 0; reset 0", "z 0; delay(5) 0", "measure 0 -> 0; measure 1 -> 0"} {
		old, next := circuittest.Parse(t, 2, text), &ir.Block{}
		next.Append(old.At(1))
		next.Append(old.At(0))
		if follow(old, next, &witness.Proof{Order: []int32{1, 0}, Windows: []witness.Window{{Old: 2, New: 2}}}) == nil {
			t.Errorf("%s may be reversed", text)
		}
	}
}

func TestMalformedWitnessesAreRefused(t *testing.T) {
	old := circuittest.Parse(t, 2, "h 0; h 0")
	for _, proof := range []witness.Proof{
		{},
		{Order: []int32{0, 0}},
		{Order: []int32{0, 7}},
		{Order: []int32{0, 1}},
		{Cancelled: [][]int32{{}, {0, 1}}},
		{Cancelled: [][]int32{{1, 0}}},
		{Order: []int32{0, 1}, Windows: []witness.Window{{Kind: witness.Rewrite, Old: 3}}},
		{Order: []int32{0, 1}, Windows: []witness.Window{{Kind: witness.Rewrite, Old: 2, New: -1}}},
		{Order: []int32{0, 1}, Windows: []witness.Window{{Old: 2}}},
		{Order: []int32{0, 1}, Windows: []witness.Window{{Kind: witness.Exchange, Old: 2, A: 0, B: 9}}},
		{Order: []int32{0, 1}, Windows: []witness.Window{{Kind: witness.Exchange, Old: 2, A: 0, B: 1}}},
	} {
		if follow(old, &ir.Block{}, &proof) == nil {
			t.Errorf("accepted %+v", proof)
		}
	}
}

func flow(g ir.Gate, cond *ir.Cond, blocks ...*ir.Block) ir.Op {
	return ir.Op{Gate: g, Flow: &ir.Flow{Conds: []*ir.Cond{cond}, Blocks: blocks}}
}

func block(ops ...ir.Op) *ir.Block {
	b := &ir.Block{}
	for _, op := range ops {
		b.Append(op)
	}
	return b
}

var (
	flip    = ir.Op{Gate: ir.X, Qubits: []ir.Qubit{0}}
	turn    = ir.Op{Gate: ir.H, Qubits: []ir.Qubit{1}}
	swap    = ir.Op{Gate: ir.Swap, Qubits: []ir.Qubit{0, 1}}
	measure = ir.Op{Gate: ir.Measure, Qubits: []ir.Qubit{1}, Bits: []ir.Bit{0}}
	leave   = ir.Op{Gate: ir.Break}
	first   = ir.BitIs(0, true)
	second  = ir.BitIs(1, true)
)

func TestBlocksMustRestoreTheirLayout(t *testing.T) {
	exchange, keep := witness.Window{Kind: witness.Exchange, New: 1, A: 0, B: 1}, witness.Window{Old: 1, New: 1}
	for _, test := range []struct {
		old, next *ir.Block
		windows   []witness.Window
		holds     bool
	}{
		{block(), block(swap, swap), []witness.Window{exchange, exchange}, true},
		{block(), block(swap), []witness.Window{exchange}, false},
		{block(leave), block(swap, swap, leave), []witness.Window{exchange, exchange, keep}, true},
		{block(leave), block(swap, leave, swap), []witness.Window{exchange, keep, exchange}, false},
	} {
		source := circuittest.Parse(t, 2, "h 0").WithBody(block(flow(ir.While, first, test.old)))
		proof := &witness.Proof{Order: inOrder(1), Windows: []witness.Window{keep}, Nested: []*witness.Proof{{Order: inOrder(test.old.Len()), Windows: test.windows}}}
		if err := follow(source, block(flow(ir.While, first, test.next)), proof); (err == nil) != test.holds {
			t.Errorf("%v as %v: %v", test.old, test.next, err)
		}
	}
}

func TestControlFlowIsComparedByMeaning(t *testing.T) {
	both := &ir.Cond{Kind: ir.CondEquals, Bits: []ir.Bit{0, 1}, Value: big.NewInt(3)}
	belowTwo := &ir.Cond{Kind: ir.CondLess, Bits: []ir.Bit{0, 1}, Value: big.NewInt(2)}
	not := func(c *ir.Cond) *ir.Cond { return &ir.Cond{Kind: ir.CondNot, Args: []*ir.Cond{c}} }
	when := func(c *ir.Cond, ops ...ir.Op) ir.Op { return flow(ir.If, c, block(ops...)) }
	for name, test := range map[string]struct {
		a, b  *ir.Block
		holds bool
	}{
		"nested tests":      {block(when(both, flip)), block(when(first, when(second, flip))), true},
		"a missing test":    {block(when(both, flip)), block(when(first, flip)), false},
		"a comparison":      {block(when(belowTwo, flip)), block(when(not(second), flip)), true},
		"the wrong end":     {block(when(belowTwo, flip)), block(when(not(first), flip)), false},
		"a split block":     {block(when(first, flip, turn)), block(when(first, flip), when(first, turn)), true},
		"split too late":    {block(when(first, measure, turn)), block(when(first, measure), when(first, turn)), false},
		"swapped branches":  {block(flow(ir.If, first, block(flip), block(turn))), block(flow(ir.If, not(first), block(turn), block(flip))), true},
		"a loop with break": {block(flow(ir.While, first, block(measure))), block(flow(ir.While, ir.Always(true), block(when(not(first), leave), measure))), true},
		"a loop run once":   {block(flow(ir.While, first, block(measure))), block(when(first, measure)), false},
		"an endless loop":   {block(flip), block(flow(ir.While, first, block()), flip), false},
	} {
		a, b := circuittest.Parse(t, 2, "measure 0 -> 0; measure 1 -> 1"), circuittest.Parse(t, 2, "measure 0 -> 0; measure 1 -> 1")
		a.AppendBlock(test.a)
		b.AppendBlock(test.b)
		if err := verify.Start(a, strict).Finish(b); (err == nil) != test.holds {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBitsStartAtZero(t *testing.T) {
	store := func(value bool) ir.Op {
		return ir.Op{Gate: ir.Store, Bits: []ir.Bit{0}, Flow: &ir.Flow{Conds: []*ir.Cond{ir.Always(value)}}}
	}
	guarded, c := flow(ir.If, first, block(flip)), circuittest.Parse(t, 2, "h 0")
	for _, test := range []struct {
		a, b  *ir.Block
		holds bool
	}{
		{block(guarded), block(store(false)), true},
		{block(), block(store(true)), false},
		{block(store(true), guarded), block(store(true), flip), true},
		{block(measure, guarded), block(measure), false},
		{block(measure, store(false)), block(measure), false},
	} {
		if err := verify.Start(c.WithBody(test.a), strict).Finish(c.WithBody(test.b)); (err == nil) != test.holds {
			t.Errorf("%v as %v: %v", test.a, test.b, err)
		}
	}
}

func TestSimulationFailsByItself(t *testing.T) {
	source := circuittest.Parse(t, 3, "h 0; cx 0 1; rz(0.5) 1; measure 1 -> 1")
	for text, holds := range map[string]bool{"h 0; cx 0 1; rz(0.5) 1": true, "h 0; cx 0 1; rz(0.5000001) 1": false, "h 0; cx 0 1; p(0.5) 1": false} {
		simulation, whyNot := verify.Start(source, strict).Simulation(circuittest.Parse(t, 3, text), math.Inf(1))
		if simulation == nil {
			t.Fatal(whyNot)
		}
		if err := simulation.Run(t.Context(), 0); (err == nil) != holds {
			t.Errorf("%s: %v", text, err)
		}
	}
}
