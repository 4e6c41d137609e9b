package route

import (
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
)

// The counts follow from each block's Weyl coordinates, and those of its mirror.
func TestPrices(t *testing.T) {
	for _, test := range []struct {
		source          string
		alone, withSwap int8
	}{
		{"cx 0 1", 1, 2},
		{"ecr 1 0", 1, 2},
		{"h 0; cy 0 1; h 1", 1, 2},
		{"cx 0 1; cx 1 0", 2, 1},
		{"iswap 0 1", 2, 1},
		{"swap 0 1", 3, 0},
		{"cx 0 1; x 1; cx 0 1", 0, 3},
		{"cx 0 1; rz(0.3) 1; cx 0 1", 2, 3},
		{"cx 0 1; s 1; cx 0 1", 1, 2},
		{"crx(0.4) 1 0", 2, 3},
		{"rzz(a) 0 1", 2, 3},
		{"cx 0 1; ry(a) 0; cx 0 1", 2, 3},
		{"rxx(0.3) 0 1; ryy(0.5) 1 0; rzz(0.7) 0 1", 3, 3},
		{"swap 0 1; rzz(0.7) 0 1", 3, 2},
	} {
		k := newSketch(&circuittest.Parse(t, 2, test.source).Block, 2, Options{Commute: true})
		if n := k.nodes[0]; len(k.nodes) != 1 || n.gates != test.alone || n.gates+n.swap != test.withSwap {
			t.Errorf("%s: got %+v", test.source, k.nodes)
		}
	}
}
