package backends_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

// largeCircuit has h, rz and cx in equal shares on 100 qubits. Each cx joins qubits at most reach apart on a ring.
func largeCircuit(gates, reach int) *ir.Circuit {
	const width = 100
	random, c := rand.New(rand.NewPCG(1, 1)), &ir.Circuit{}
	q := c.AddQubits("q", width)
	for range gates {
		switch a := random.IntN(width); random.IntN(3) {
		case 0:
			c.Add(ir.CX, q[a], q[(a+1+random.IntN(reach))%width])
		case 1:
			c.Add(ir.H, q[a])
		default:
			c.AddRotation(ir.RZ, ir.Number(6*random.Float64()), q[a])
		}
	}
	return c
}

// BenchmarkLargeCircuit reports the most memory that the process has held, so run one case at a time.
func BenchmarkLargeCircuit(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(20)) // about what the command line does for a large heap
	for _, reach := range []int{3, 99} {
		for _, gates := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("reach=%d/gates=%d", reach, gates), func(b *testing.B) {
				c := largeCircuit(gates, reach)
				for b.Loop() {
					out, err := backends.Compile(b.Context(), c, backends.Options{Target: "ibm-heron"})
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(float64(out.Report.Gates), "gates-out")
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
			})
		}
	}
}
