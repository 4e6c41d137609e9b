package fuse

import (
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

const (
	// Pieces with this many selectors between them merge at once, so that no
	// Toffoli is cut in two.
	eagerSelectors = 4
	// Pieces with this many may always merge. Wider ones need gates enough.
	freeSelectors = 6
	// nearZero only steers choices between forms that are equal.
	nearZero = 1e-12
)

// matrix is a one-qubit gate, by rows.
type matrix [4]complex128

var identity = matrix{1, 0, 0, 1}

func (m *matrix) times(n *matrix) matrix {
	return matrix{m[0]*n[0] + m[1]*n[2], m[0]*n[1] + m[1]*n[3], m[2]*n[0] + m[3]*n[2], m[2]*n[1] + m[3]*n[3]}
}

// inverse does not take the adjoint, which would double any error in m's norm.
func (m *matrix) inverse() matrix {
	scale := 1 / (m[0]*m[3] - m[1]*m[2])
	return matrix{m[3] * scale, -m[1] * scale, -m[2] * scale, m[0] * scale}
}

func (m *matrix) isDiagonal() bool {
	return kernel.Norm(m[1])+kernel.Norm(m[2]) <= kernel.Rounding*kernel.Rounding
}

func (m *matrix) mixes() bool { return min(kernel.Norm(m[0]), kernel.Norm(m[1])) > nearZero*nearZero }

// piece is the product of some gates on one target: a matrix for each value of the selectors.
type piece struct {
	selectors []int
	table     []matrix
	gates     int
}

// worthMerging keeps a table's size in proportion to the gates that it replaces.
func worthMerging(selectors, gates int) bool {
	return selectors <= max(freeSelectors, bits.Len(uint(gates))+2)
}

func (p *piece) isDiagonal() bool {
	for i := range p.table {
		if !p.table[i].isDiagonal() {
			return false
		}
	}
	return true
}

// widthWith counts the selectors of either piece.
func (p *piece) widthWith(other *piece) int {
	width := len(p.selectors)
	for _, w := range other.selectors {
		if !slices.Contains(p.selectors, w) {
			width++
		}
	}
	return width
}

// then returns the piece that does p and then later. It may reuse p's storage.
func (p *piece) then(later *piece) piece {
	merged := piece{selectors: p.selectors, table: p.table, gates: p.gates + later.gates}
	var weights [bits.UintSize]int // what each bit of a merged index adds to an index of later
	for i, w := range later.selectors {
		at := slices.Index(merged.selectors, w)
		if at < 0 {
			at, merged.selectors = len(merged.selectors), append(merged.selectors, w)
			merged.table = append(merged.table, merged.table...)
		}
		weights[at] = 1 << i
	}
	// Gray-code order changes one bit of each index at a time.
	index, laterIndex := 0, 0
	for count := 1; count <= len(merged.table); count++ {
		merged.table[index] = later.table[laterIndex].times(&merged.table[index])
		bit := bits.TrailingZeros(uint(count))
		index, laterIndex = index^1<<bit, laterIndex^weights[bit]
	}
	return merged
}

// follow multiplies every matrix by m on the left.
func (p *piece) follow(m *matrix) {
	for i := range p.table {
		p.table[i] = m.times(&p.table[i])
	}
}

// extractBasis splits p, where it can, into a permutation with phases, which it
// keeps, and a matrix to follow that, which it returns.
func (p *piece) extractBasis() matrix {
	basis := p.table[0]
	if !basis.mixes() {
		return identity
	}
	inverse := basis.inverse()
	for i := range p.table {
		if rest := inverse.times(&p.table[i]); rest.mixes() {
			return identity
		}
	}
	p.follow(&inverse)
	p.table[0] = identity
	return basis
}
