package stdlib_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

const tolerance = 1e-11

// sparse is a state as its non-zero amplitudes. A key has one byte, 0 or 1, a qubit.
type sparse map[string]complex128

// basisState returns the state with x in the first n of width qubits and flag in the next.
func basisState(x *big.Int, n int, flag bool, width int) sparse {
	key := make([]byte, width)
	for i := range n {
		key[i] = byte(x.Bit(i))
	}
	if flag {
		key[n] = 1
	}
	return sparse{string(key): 1}
}

// run returns the state after b, and the most amplitudes that it held on the way.
func (s sparse) run(b *ir.Block) (after sparse, peak int) {
	for _, op := range b.All() {
		s = s.apply(op.Base())
		peak = max(peak, len(s))
	}
	for key := range s {
		s[key] *= cmplx.Rect(1, b.Phase.Constant())
	}
	return s, peak
}

func (s sparse) apply(op ir.Op) sparse {
	next, targets, matrix := sparse{}, op.Qubits[op.Controls:], op.TargetMatrix(nil)
	for key, amplitude := range s {
		holds := true
		for k, q := range op.Qubits[:op.Controls] {
			holds = holds && (key[q] == 1) == (k >= op.NegControls)
		}
		if !holds {
			next[key] += amplitude
			continue
		}
		column, changed := 0, []byte(key)
		for k, q := range targets {
			column |= int(key[q]) << k
		}
		for row := range 1 << len(targets) {
			if entry := matrix[row<<len(targets)|column]; entry != 0 {
				for k, q := range targets {
					changed[q] = byte(row >> k & 1)
				}
				next[string(changed)] += entry * amplitude
			}
		}
	}
	for key, amplitude := range next {
		if cmplx.Abs(amplitude) < tolerance {
			delete(next, key)
		}
	}
	return next
}

func (s sparse) equals(other sparse) bool {
	for key, amplitude := range s {
		if cmplx.Abs(amplitude-other[key]) > tolerance {
			return false
		}
	}
	return len(s) == len(other)
}

// randomState is random on the first live of width qubits and 0 on the rest, so
// one run shows a wrong flip or phase on any input.
func randomState(random *rand.Rand, live, width int) []complex128 {
	state := make([]complex128, 1<<width)
	for i := range 1 << live {
		state[i] = cmplx.Rect(0.5+random.Float64(), 2*math.Pi*random.Float64())
	}
	return state
}

func evolved(t *testing.T, b *ir.Block, state []complex128) []complex128 {
	t.Helper()
	state = slices.Clone(state)
	if err := sim.Reference(b, state); err != nil {
		t.Fatal(err)
	}
	return state
}

func isClose(got, want []complex128) bool {
	return slices.EqualFunc(got, want, func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance })
}

// countCX expands b by the gate table. SWAPs are free, as the compiler relabels
// them. An X with k > 2 controls and no qubit to borrow counts as 4k².
func countCX(b *ir.Block) int {
	count := 0
	for _, op := range b.All() {
		var body ir.Block
		switch {
		case op.Gate == ir.CX:
			count++
		case op.Controls > 0:
			count += 4 * op.Controls * op.Controls
		case op.Gate != ir.Swap && len(op.Qubits) > 1 && op.Expand(&body):
			count += countCX(&body)
		}
	}
	return count
}

func span(first, size int) []ir.Qubit {
	qubits := make([]ir.Qubit, size)
	for i := range qubits {
		qubits[i] = ir.Qubit(first + i)
	}
	return qubits
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
