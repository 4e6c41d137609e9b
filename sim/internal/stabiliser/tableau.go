// Package stabiliser simulates Clifford circuits at any width, in bits rather
// than amplitudes. It does not follow the global phase.
//
// The state U|0…0> is held as the inverse tableau of Gidney's "Stim: a fast
// stabilizer circuit simulator" (arXiv:2103.02202): each wire's X and Z taken
// back through U. A gate multiplies a few rows, and a certain measurement reads
// one. Start at [Lowerer], which makes the gates, and [Tableau].
package stabiliser

import (
	"context"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// row is the operator i^phase·X^x·Z^z, stored as the words of x, those of z,
// and then the phase, which counts modulo 4.
type row []uint64

func (r row) x() state.Key { return state.Key(r[:len(r)/2]) }

func (r row) z() state.Key { return state.Key(r[len(r)/2 : len(r)-1]) }

func (r row) phase() uint64 { return r[len(r)-1] & 3 }

func (r row) turn(quarters uint64) { r[len(r)-1] += quarters }

// times multiplies r on the right.
func (r row) times(other row) {
	x, z, otherX, otherZ := r.x(), r.z(), other.x(), other.z()
	z, otherX, otherZ = z[:len(x)], otherX[:len(x)], otherZ[:len(x)]
	var crossed uint64
	for i := range x {
		crossed ^= z[i] & otherX[i]
		x[i] ^= otherX[i]
		z[i] ^= otherZ[i]
	}
	r.turn(other.phase() + 2*uint64(bits.OnesCount64(crossed)))
}

// Tableau is a stabiliser state of some wires.
type Tableau struct {
	width, stride int
	rows          []uint64 // for each wire, its X and then its Z
	budget        *memory.Budget
}

// New returns the state with every wire 0.
func New(width int, budget *memory.Budget) (*Tableau, error) {
	t := &Tableau{width: width, stride: 2*len(state.NewKey(width)) + 1, budget: budget}
	if err := t.reserve(); err != nil {
		return nil, err
	}
	t.rows = make([]uint64, 2*width*t.stride)
	for w := range width {
		t.row(2*w).x().Set(w, 1)
		t.row(2*w+1).z().Set(w, 1)
	}
	return t, nil
}

func (t *Tableau) row(i int) row { return t.rows[i*t.stride : (i+1)*t.stride] }

func (t *Tableau) bytes() float64 { return 16 * float64(t.width) * float64(t.stride) }

func (t *Tableau) reserve() error {
	err := t.budget.Claim(t.bytes())
	if err == nil {
		t.budget.Hold(t.bytes())
	}
	return err
}

// Release returns the tableau's memory to the budget. It must not be used again.
func (t *Tableau) Release() {
	t.budget.Hold(-t.bytes())
	t.rows = nil
}

// Clone returns an independent copy.
func (t *Tableau) Clone() (*Tableau, error) {
	if err := t.reserve(); err != nil {
		return nil, err
	}
	other := *t
	other.rows = slices.Clone(t.rows)
	return &other, nil
}

// Size returns the number of words in a row, which the cost of a gate follows.
func (t *Tableau) Size() int { return t.stride }

// Apply applies gates in order.
func (t *Tableau) Apply(ctx context.Context, gates []Gate) error {
	const gatesPerLook = 1 << 12
	var products []uint64
	for i := range gates {
		if i%gatesPerLook == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		g := &gates[i]
		rowOf := func(generator int) row { return t.row(2*int(g.wires[generator/2]) + generator%2) }
		products = products[:0]
		for _, image := range g.images {
			factors := image.factors
			products = append(products, rowOf(bits.TrailingZeros8(factors))...)
			product := row(products[len(products)-t.stride:])
			for factors &= factors - 1; factors != 0; factors &= factors - 1 {
				product.times(rowOf(bits.TrailingZeros8(factors)))
			}
			product.turn(uint64(image.phase))
		}
		for k, image := range g.images {
			copy(rowOf(int(image.generator)), products[k*t.stride:])
		}
	}
	return nil
}

// Weights returns the probabilities that a wire is 0 and 1.
func (t *Tableau) Weights(wire int) (weights [2]float64) {
	measured := t.row(2*wire + 1)
	if lowest(measured.x()) >= 0 {
		return [2]float64{0.5, 0.5}
	}
	weights[measured.phase()/2] = 1
	return weights
}

// Collapse leaves the state after measuring value on a wire, which had the
// given weight. With reset, the wire then returns to 0.
func (t *Tableau) Collapse(wire, value int, weight float64, reset bool) {
	measured := t.row(2*wire + 1)
	if weight < 1 {
		t.project(measured, value)
	}
	if reset {
		measured.turn(2 * uint64(value))
	}
}

// project puts gates before U. First come CX from one wire, the pivot, which do
// nothing to |0…0> and leave the measured row with an X on the pivot alone. The
// projection then only changes the pivot's |0> to |0> + i^turns·|1>, as H and
// that many S do.
func (t *Tableau) project(measured row, value int) {
	others := slices.Clone(measured.x())
	pivot := lowest(others)
	others.Set(pivot, 0)
	turns := measured.phase() + 2*uint64(value)
	for i := range 2 * t.width {
		r := t.row(i)
		x, z := r.x(), r.z()
		hasX, hasZ := x.Bit(pivot), z.Bit(pivot)^parity(z, others)
		if hasX == 1 {
			flip(x, others)
			hasZ ^= int(turns & 1)
			r.turn(3*turns + 2*uint64(hasZ))
		}
		x.Set(pivot, hasZ)
		z.Set(pivot, hasX)
	}
}

// lowest returns the place of the first 1, or -1.
func lowest(k state.Key) int {
	for i, word := range k {
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// parity returns 1 if an odd number of the bits under mask are set.
func parity(k, mask state.Key) int {
	var folded uint64
	for i, word := range k[:len(mask)] {
		folded ^= word & mask[i]
	}
	return bits.OnesCount64(folded) & 1
}

func flip(k, mask state.Key) {
	k = k[:len(mask)]
	for i, word := range mask {
		k[i] ^= word
	}
}
