package draw

import (
	"cmp"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// classicalWire names the wire below the qubits, which holds the operations that have none.
const classicalWire = "(bits)"

// grid is an excerpt set in rows, one a wire, and in columns.
type grid struct {
	names []string
	// classicalRow is past the last name if nothing needs it.
	classicalRow int
	columns      []column
	frames       []*frame
	symbols      *symbols
}

type column struct {
	// operations each have their marks from the top down.
	operations [][]mark
	sides      []side
}

// span is the rows from top to bottom, both included.
type span struct{ top, bottom int }

// frame surrounds the blocks of one operation.
type frame struct {
	span
	// above and below count the lines from its outer wires to its edges, which inner frames push out.
	above, below int
	// sides are the columns in which each block starts, and then the one in which the last ends.
	sides    []int
	headings []string
}

// overlaps reports whether f starts before the column end, and lasts until the column first.
func (f *frame) overlaps(first, end int) bool {
	return f.sides[0] < end && f.sides[len(f.sides)-1] >= first
}

// side is one of a frame's sides.
type side struct {
	*frame
	index int
}

// arranger puts each operation in the first column after all that it crosses or depends on.
type arranger struct {
	grid
	words *wording
	rowOf map[ir.Qubit]int
	// rowFree and bitFree are the first columns that are still free.
	rowFree []int
	bitFree map[ir.Bit]int
}

func arrange(part *excerpt, words *wording) *grid {
	a := &arranger{words: words, rowOf: map[ir.Qubit]int{}, bitFree: map[ir.Bit]int{}, rowFree: make([]int, len(part.qubits)+1)}
	a.classicalRow, a.symbols = len(part.qubits), words.symbols
	for row, q := range part.qubits {
		a.rowOf[q], a.names = row, append(a.names, words.fit(words.qubit(q), words.nameRoom))
	}
	a.place(part.nodes, &frame{span: span{0, a.classicalRow}})
	if slices.ContainsFunc(part.nodes, func(n node) bool { return a.spanOf(n).bottom == a.classicalRow }) {
		a.names = append(a.names, classicalWire)
	}
	return &a.grid
}

// spanOf gives a top below the bottom for a barrier that is on no wire of the diagram.
func (a *arranger) spanOf(n node) span {
	s := span{a.classicalRow + 1, -1}
	include := func(other span) { s = span{min(s.top, other.top), max(s.bottom, other.bottom)} }
	for _, b := range n.branches {
		for _, inner := range b.nodes {
			include(a.spanOf(inner))
		}
	}
	for _, q := range n.op.Qubits {
		if row, drawn := a.rowOf[q]; drawn {
			include(span{row, row})
		}
	}
	if s.bottom < 0 && n.op.Gate != ir.Barrier {
		return span{a.classicalRow, a.classicalRow}
	}
	return s
}

func (a *arranger) place(nodes []node, parent *frame) {
	for _, n := range nodes {
		rows := a.spanOf(n)
		if rows.bottom < 0 {
			continue
		}
		held := rows
		if n.op.Jumps() {
			held = parent.span // whether the rest of the block runs depends on it
		}
		at := a.firstFree(held)
		for _, bit := range n.op.Bits {
			at = max(at, a.bitFree[bit])
		}
		if len(n.branches) > 0 {
			at = a.placeFrame(n, &frame{span: rows, above: 1, below: 1}, at, parent)
		} else {
			c := a.column(at)
			c.operations = append(c.operations, a.marksOf(n.op.Base()))
		}
		a.occupy(held, n.op.Bits, at+1)
	}
}

// placeFrame returns the column of the frame's last side.
func (a *arranger) placeFrame(n node, f *frame, at int, parent *frame) int {
	a.frames = append(a.frames, f)
	addSide := func() {
		c := a.column(at)
		c.sides, f.sides = append(c.sides, side{f, len(f.sides)}), append(f.sides, at)
	}
	for _, b := range n.branches {
		addSide()
		f.headings = append(f.headings, a.words.heading(n.op, b.index))
		a.occupy(f.span, nil, at+1)
		a.place(b.nodes, f)
		at = a.firstFree(f.span)
	}
	addSide()
	if f.top == parent.top {
		parent.above = max(parent.above, f.above+1)
	}
	if f.bottom == parent.bottom {
		parent.below = max(parent.below, f.below+1)
	}
	return at
}

func (a *arranger) marksOf(op ir.Op) []mark {
	if len(op.Qubits) == 0 {
		m := a.words.classicalMark(op)
		m.row = a.classicalRow
		return []mark{m}
	}
	var marks []mark
	for i, q := range op.Qubits {
		if row, drawn := a.rowOf[q]; drawn {
			m := a.words.markOn(op, i)
			m.row = row
			marks = append(marks, m)
		}
	}
	slices.SortFunc(marks, func(a, b mark) int { return cmp.Compare(a.row, b.row) })
	return marks
}

func (a *arranger) firstFree(s span) int { return slices.Max(a.rowFree[s.top : s.bottom+1]) }

func (a *arranger) occupy(s span, bits []ir.Bit, until int) {
	for row := s.top; row <= s.bottom; row++ {
		a.rowFree[row] = until
	}
	for _, bit := range bits {
		a.bitFree[bit] = until
	}
}

func (g *grid) column(at int) *column {
	for len(g.columns) <= at {
		g.columns = append(g.columns, column{})
	}
	return &g.columns[at]
}
