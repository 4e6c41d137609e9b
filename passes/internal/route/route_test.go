package route

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

// Irregular lattices, bad links and long runs of commuting gates are where a search could go round in circles.
func TestPlansPutEveryGateOnALink(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		size := 4 + random.IntN(40)
		l, width, b := randomLattice(random, size, random.IntN(size/2)), 3+random.IntN(size-2), &ir.Block{}
		for range 150 {
			b.Add([]ir.Gate{ir.CZ, ir.CX, ir.ISwap}[random.Uint64N(1+seed%3)], randomSites(random, width, 2)...)
		}
		o := Options{Level: int(seed % 2), Commute: seed%5 > 0, Seed: seed}
		survey, err := l.Survey(t.Context(), b, width, o)
		if err != nil {
			t.Fatal(err)
		}
		place, plan, err := survey.Place(nil)
		if err != nil {
			t.Fatal(err)
		}
		holder, done := inverse(place, size), map[int32]bool{}
		linked := func(a, b ir.Qubit) {
			if l.between(int32(a), int32(b)) == none {
				t.Fatalf("seed %d: %d and %d have no link", seed, a, b)
			}
		}
		for _, step := range plan.Steps {
			if step.Kind == Swap {
				linked(step.A, step.B)
				holder[step.A], holder[step.B] = holder[step.B], holder[step.A]
				place = inverse(holder, width)
				continue
			}
			done[step.Op] = true
			if qubits := b.Operands(int(step.Op)); step.Kind == Bridge {
				linked(place[qubits[0]], step.A)
				linked(place[qubits[1]], step.A)
			} else {
				linked(place[qubits[0]], place[qubits[1]])
			}
		}
		if len(done) != b.Len() {
			t.Errorf("seed %d: %d of %d gates are done", seed, len(done), b.Len())
		}
	}
}
