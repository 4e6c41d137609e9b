package sim_test

import (
	"maps"
	"runtime"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// The state is wide enough that its sums are shared among blocks, tasks and threads.
func TestOutcomesOfALargeArray(t *testing.T) {
	const width, shots = 18, 100_000
	gates := brickwork(width, 2)
	state := must(sim.Statevector(t.Context(), gates, sim.Options{}))(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, qubits := range [][]ir.Qubit{{17}, {0}, {3, 16, 9, 12}, {17, 16, 15, 14, 13, 12, 11, 10, 2}} {
		c := measured(width, len(qubits))
		c.AppendBlock(&gates.Block)
		sums, want := make([]float64, 1<<len(qubits)), map[string]float64{}
		for bit, q := range qubits {
			c.AddMeasure(q, ir.Bit(bit))
		}
		for i, a := range state {
			outcome := 0
			for bit, q := range qubits {
				outcome |= i >> q & 1 << bit
			}
			sums[outcome] += real(a)*real(a) + imag(a)*imag(a)
		}
		for outcome, p := range sums {
			want[bitString(outcome, len(qubits))] = p
		}
		run := func(threads int) (map[string]float64, map[string]int) {
			runtime.GOMAXPROCS(threads)
			return jointOf(t, c), must(sim.Sample(t.Context(), c, shots, sim.Options{}))(t).Joint()
		}
		exact, counts := run(1)
		checkTable(t, exact, want)
		checkCounts(t, counts, shots, want)
		if otherExact, otherCounts := run(3); !maps.Equal(exact, otherExact) || !maps.Equal(counts, otherCounts) {
			t.Errorf("the outcomes of %v depend on the number of threads", qubits)
		}
	}
}
