package stdlib_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

// walshFunctions returns the rows of the Hadamard matrix, each at the index of its number of sign changes.
func walshFunctions(n int) [][]float64 {
	rows := make([][]float64, 1<<n)
	for secret := range uint(1) << n {
		row, changes := make([]float64, 1<<n), 0
		for x := range uint(1) << n {
			row[x] = float64(1-bits.OnesCount(secret&x)%2*2) / math.Sqrt(float64(len(row)))
			if x > 0 && row[x] != row[x-1] {
				changes++
			}
		}
		rows[changes] = row
	}
	return rows
}

// transformed applies the matrix to the lowest qubits of state.
func transformed(matrix [][]float64, state []complex128) []complex128 {
	result := make([]complex128, len(state))
	for i := range result {
		row := i % len(matrix)
		for column, entry := range matrix[row] {
			result[i] += complex(entry, 0) * state[i-row+column]
		}
	}
	return result
}

func TestTransformIsThePapersMatrix(t *testing.T) {
	rows := []string{"++++++++", "++++----", "++----++", "++--++--", "+--++--+", "+--+-++-", "+-+--+-+", "+-+-+-+-"}
	c := must(stdlib.TransformCircuit(3))
	for column := range rows {
		state, want := make([]complex128, 8), make([]complex128, 8)
		state[column] = 1
		for row, signs := range rows {
			want[row] = map[byte]complex128{'+': 1, '-': -1}[signs[column]] / (2 * math.Sqrt2)
		}
		if got := evolved(t, &c.Block, state); !isClose(got, want) {
			t.Errorf("column %d is %v, want %v", column, got, want)
		}
	}
	if got, want := c.String(), "h 0; h 1; h 2; cx 0 1; cx 1 2; swap 0 2"; got != want {
		t.Errorf("the gates are %q, want the paper's %q", got, want)
	}
}

func TestTransformOrdersBySignChanges(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for n := 1; n <= 8; n++ {
		var forward, back ir.Block
		if err := stdlib.Transform(&forward, span(0, n)); err != nil {
			t.Fatal(err)
		}
		if err := stdlib.InverseTransform(&back, span(0, n)); err != nil {
			t.Fatal(err)
		}
		signal := randomState(random, n, n)
		spectrum := transformed(walshFunctions(n), signal)
		if !isClose(evolved(t, &forward, signal), spectrum) {
			t.Errorf("%d qubits: wrong spectrum", n)
		}
		if !isClose(evolved(t, &back, spectrum), signal) {
			t.Errorf("%d qubits: the inverse does not give the signal back", n)
		}
	}
}
