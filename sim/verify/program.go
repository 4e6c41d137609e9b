package verify

import (
	"container/heap"
	"errors"
	"fmt"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/verify/internal/bdd"
)

// sameProgram proves that the text performs the same operations in the same
// order as the compiled circuit, whatever values its bits take. The two may
// state their control flow differently, as a writer of jumps or of one-bit
// tests must.
func (c *Chain) sameProgram(compiled, text *ir.Block) error {
	if c.sameStraightLine(compiled, text) {
		return nil
	}
	// Most programs match whatever the bits start as, which is much the cheaper thing to show.
	if c.walkTogether(compiled, text, false) == nil {
		return nil
	}
	return c.walkTogether(compiled, text, true)
}

func (c *Chain) walkTogether(compiled, text *ir.Block, fromZero bool) error {
	conds := &conditions{Table: bdd.New(), variables: map[ir.Bit]int{}}
	w := walk{reached: map[pair]bdd.Func{}, queued: map[pair]bool{}, conditions: conds}
	var start pair
	w.graphs[0], start[0] = newGraph(compiled, conds, c.options)
	w.graphs[1], start[1] = newGraph(text, conds, c.options)
	values := bdd.True
	for variable := len(conds.variables) - 1; variable >= 0 && fromZero; variable-- {
		values = w.And(w.Not(w.Variable(variable)), values)
	}
	w.reach(start, values)
	var err error
	for err == nil && len(w.queue) > 0 {
		err = w.step(heap.Pop(&w.queue).(pair))
	}
	if conds.Exhausted() {
		return errors.New("the conditions are too hard to compare")
	}
	return err
}

// sameStraightLine is the quick answer for programs without control flow.
func (c *Chain) sameStraightLine(a, b *ir.Block) bool {
	skip := func(block *ir.Block, i int) int {
		for i < block.Len() && c.options.DropsBarriers && block.Gate(i) == ir.Barrier {
			i++
		}
		return i
	}
	for i, j := skip(a, 0), skip(b, 0); ; i, j = skip(a, i+1), skip(b, j+1) {
		if i == a.Len() || j == b.Len() {
			return i == a.Len() && j == b.Len()
		}
		if x, y := a.At(i), b.At(j); x.Flow != nil || !sameOp(&x, &y) {
			return false
		}
	}
}

// pair is a point in each of two programs.
type pair [2]int32

// walk runs two programs side by side on sets of bit values.
type walk struct {
	*conditions
	graphs [2]*graph
	// reached holds the values of the bits for which the programs can be at a pair together.
	reached map[pair]bdd.Func
	queued  map[pair]bool
	queue   earliestFirst
}

func (w *walk) reach(at pair, values bdd.Func) {
	known := w.reached[at]
	if w.reached[at] = w.Or(known, values); w.reached[at] != known && !w.queued[at] {
		w.queued[at] = true
		heap.Push(&w.queue, at)
	}
}

func (w *walk) step(at pair) error {
	delete(w.queued, at)
	values := w.reached[at]
	a, b := &w.graphs[0].nodes[at[0]], &w.graphs[1].nodes[at[1]]
	// The program that is behind goes first, so that the two stay level through a run of tests.
	if a.kind == branch || b.kind == branch {
		side, n := 0, a
		if a.kind != branch || b.kind == branch && b.remaining > a.remaining {
			side, n = 1, b
		}
		at[side] = n.next
		w.reach(at, w.And(values, n.test))
		at[side] = n.otherwise
		w.reach(at, w.And(values, w.Not(n.test)))
		return nil
	}
	var x, y ir.Op
	if a.block != nil && b.block != nil {
		x, y = a.block.At(int(a.index)), b.block.At(int(b.index))
	}
	if a.kind != b.kind || a.block != nil && !sameOp(&x, &y) {
		return fmt.Errorf("the text has %s where the compiled circuit has %s", b.describe(), a.describe())
	}
	if a.block == nil {
		return nil
	}
	if (x.Gate == ir.Measure || x.Gate == ir.Store) && len(x.Bits) > 0 {
		if variable, tested := w.variables[x.Bits[0]]; tested {
			values = w.Forget(values, variable)
			switch a.kind {
			case store1:
				values = w.And(values, w.Variable(variable))
			case store0:
				values = w.And(values, w.Not(w.Variable(variable)))
			}
		}
	}
	w.reach(pair{a.next, b.next}, values)
	return nil
}

func (n *node) describe() string {
	switch n.kind {
	case halt:
		return "its end"
	case spin:
		return "an endless loop"
	case leaveBox:
		return "the end of a box"
	}
	return n.block.At(int(n.index)).String()
}

// earliestFirst is a heap that lets all paths to a point merge before the walk leaves it.
type earliestFirst []pair

func (h earliestFirst) Len() int           { return len(h) }
func (h earliestFirst) Less(i, j int) bool { return h[i][0]+h[i][1] > h[j][0]+h[j][1] }
func (h earliestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *earliestFirst) Push(x any)        { *h = append(*h, x.(pair)) }

func (h *earliestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
