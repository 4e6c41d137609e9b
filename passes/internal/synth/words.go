package synth

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// mostWords bounds the operators that are tried. With h and t it covers every Clifford
// operator, and every turn by a multiple of π/4 about an axis.
const mostWords = 1 << 11

// word is a product of fixed gates: an earlier word, and then one more gate.
type word struct {
	quaternion
	earlier int
	last    ir.Gate
}

// AppendWord appends the fewest native gates without parameters that make a one-qubit
// gate exactly, such as t t for s, with their phase. It reports whether it found any.
func (s *OneQubit) AppendWord(dst *ir.Block, op ir.Op, slack float64) bool {
	if s.words == nil {
		s.words = listWords(s.fixed)
	}
	m := s.Matrix(op)
	q, _ := m.split()
	at := slices.IndexFunc(s.words, func(w word) bool { return q.isNear(w.quaternion, slack) })
	if at < 0 {
		return false
	}
	var gates []ir.Gate
	for ; at > 0; at = s.words[at].earlier {
		gates = append(gates, s.words[at].last)
	}
	product := Identity2()
	for _, g := range slices.Backward(gates) {
		step := ir.Op{Gate: g, Qubits: op.Qubits, Pos: op.Pos}
		dst.Append(step)
		product = product.Then(s.Matrix(step))
	}
	phase, _ := m.align(product)
	dst.AddPhase(ir.Number(phase))
	return true
}

// listWords returns distinct products, the shortest first.
func listWords(gates []fixedGate) []word {
	words := []word{{quaternion: quaternion{w: 1}}}
	seen := map[[4]int32]bool{words[0].rounded(1): true, words[0].rounded(-1): true}
	for at := 0; at < len(words) && len(words) < mostWords; at++ {
		for _, g := range gates {
			if q := words[at].then(g.quaternion); !seen[q.rounded(1)] {
				seen[q.rounded(1)], seen[q.rounded(-1)] = true, true
				words = append(words, word{q, at, g.gate})
			}
		}
	}
	return words
}

func (q quaternion) rounded(sign float64) (key [4]int32) {
	for i, x := range [...]float64{q.w, q.v[0], q.v[1], q.v[2]} {
		key[i] = int32(math.Round(sign * x * 1e6))
	}
	return key
}
