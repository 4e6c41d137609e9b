package route

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

func randomSites(random *rand.Rand, size, count int) (sites []ir.Qubit) {
	for _, site := range random.Perm(size)[:count] {
		sites = append(sites, ir.Qubit(site))
	}
	return sites
}

func TestRestoreBringsEveryQubitHome(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		size := 2 + random.IntN(30)
		l, count := randomLattice(random, size, random.IntN(size)), 1+random.IntN(size)
		from, to := randomSites(random, size, count), randomSites(random, size, count)
		holder := inverse(from, size)
		for _, step := range l.Restore(from, to) {
			if l.between(int32(step.A), int32(step.B)) == none {
				t.Fatalf("seed %d: %v is on no link", seed, step)
			}
			holder[step.A], holder[step.B] = holder[step.B], holder[step.A]
		}
		for i, site := range to {
			if holder[site] != ir.Qubit(i) {
				t.Fatalf("seed %d: qubit %d is not on %d", seed, i, site)
			}
		}
	}
}

// On a line, the fewest swaps are as many as the permutation's inversions.
func TestRestoreIsOptimalOnALine(t *testing.T) {
	const size = 12
	d := ir.Device{Qubits: size, Coupled: true}
	for q := range ir.Qubit(size - 1) {
		d.Links = append(d.Links, ir.Link{From: q, To: q + 1})
	}
	for seed := range uint64(50) {
		to, inversions := randomSites(rand.New(rand.NewPCG(seed, 0)), size, size), 0
		for i := range to {
			for _, earlier := range to[:i] {
				if earlier > to[i] {
					inversions++
				}
			}
		}
		if got := len(NewLattice(&d).Restore(identity[ir.Qubit](size), to)); got != inversions {
			t.Errorf("%v took %d swaps, not %d", to, got, inversions)
		}
	}
}
