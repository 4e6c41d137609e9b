// Package flow turns labels and jumps into the IR's nested blocks.
//
// The result runs the same operations as the jumps do, on the same bits, with
// no bit added. Jumps that were made from if, while, break and continue come
// back with every operation that can be reached once, in its written order.
// Other forward jumps repeat the code that they share.
//
// Start at [Graph.Structure], which lists the steps.
package flow

import (
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Label names a place to jump to. The zero value is the end of the program.
type Label int

// End is where HALT jumps to.
const End Label = 0

// Graph records the labels and jumps among a flat list of operations, in
// written order. Each is given with the number of operations that precede it.
// The zero value is ready to use.
type Graph struct {
	nodes    []node
	places   []int // by label, less one: its node
	start    int   // of the operations in no node yet
	formulas formulas
}

// node is the operations from:to, then a jump to next[1] if test holds and else to next[0].
type node struct {
	from, to int
	test     formula
	next     [2]int
	target   Label
	// jumps is false for a node that only runs into a label.
	jumps bool
	pos   ir.Pos
}

func (n *node) isEmpty() bool  { return n.from == n.to }
func (n *node) branches() bool { return n.next[0] != n.next[1] }

func (n *node) successors() []int {
	if n.branches() {
		return n.next[:]
	}
	return n.next[:1]
}

// Error says why jumps have no nested form.
type Error struct {
	Pos ir.Pos
	// Code is "unsupported", "endless-loop" or "limit".
	Code    string
	Message string
}

func failure(pos ir.Pos, code, format string, args ...any) *Error {
	return &Error{pos, code, fmt.Sprintf(format, args...)}
}

// IsEmpty reports whether the program has no label or jump.
func (g *Graph) IsEmpty() bool { return len(g.nodes) == 0 }

// NewLabel returns a label, which must be placed before [Graph.Structure].
func (g *Graph) NewLabel() Label {
	g.places = append(g.places, 0)
	return Label(len(g.places))
}

func (g *Graph) add(ops int, n node) {
	n.from, n.to, g.start = g.start, ops, ops
	g.nodes = append(g.nodes, n)
}

// Place puts a label here.
func (g *Graph) Place(ops int, l Label, pos ir.Pos) {
	g.add(ops, node{pos: pos})
	g.places[l-1] = len(g.nodes)
}

// Jump adds a jump that is always taken.
func (g *Graph) Jump(ops int, l Label, pos ir.Pos) {
	g.add(ops, node{jumps: true, target: l, test: always, pos: pos})
}

// JumpIf adds a jump that is taken if the bit has the value.
func (g *Graph) JumpIf(ops int, l Label, bit ir.Bit, value bool, pos ir.Pos) {
	g.add(ops, node{jumps: true, target: l, test: g.formulas.bitIs(bit, value), pos: pos})
}

// Structure returns ops nested as the jumps say. The graph cannot be used afterwards.
func (g *Graph) Structure(ops *ir.Block, limits ir.Limits) (*ir.Block, *Error) {
	g.link(ops.Len())
	live := reach(make([]bool, len(g.nodes)), 0, func(n int) []int { return g.nodes[n].successors() })
	if err := g.checkEnds(live); err != nil {
		return nil, err
	}
	attempt := func(nodes []node, haltBreaks bool) (*ir.Block, *Error) {
		collapse(nodes, &g.formulas)
		return nest(nodes, ops, &g.formulas, limits, haltBreaks)
	}
	nodes, hasDeadLoop := withDeadLoops(g.nodes, live)
	block, err := attempt(nodes, false)
	if err != nil && hasDeadLoop {
		block, err = attempt(slices.Clone(g.nodes), false)
	}
	if err != nil && err.Code == "limit" {
		// Each early HALT can double the code after it, unless it breaks out of a loop that runs once.
		if once, again := attempt(g.nodes, true); again == nil {
			block, err = once, nil
		}
	}
	if err != nil {
		return nil, err
	}
	block.Phase = ops.Phase
	return block, nil
}

// link resolves the labels, and adds a first node that nothing jumps to and a last that ends the program.
func (g *Graph) link(ops int) {
	g.add(ops, node{})
	g.add(ops, node{})
	g.nodes = slices.Insert(g.nodes, 0, node{})
	end := len(g.nodes) - 1
	for i := range g.nodes {
		n := &g.nodes[i]
		n.next = [2]int{min(i+1, end), min(i+1, end)}
		if !n.jumps {
			continue
		}
		if n.next[1] = end; n.target != End {
			n.next[1] = g.places[n.target-1] + 1
		}
		if n.test == always {
			n.next[0] = n.next[1]
		}
	}
}

// reach marks all that edges lead to from start, and returns marked.
func reach(marked []bool, start int, edges func(int) []int) []bool {
	marked[start] = true
	for stack := []int{start}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, next := range edges(n) {
			if !marked[next] {
				marked[next], stack = true, append(stack, next)
			}
		}
	}
	return marked
}

func predecessors(nodes []node, live []bool) [][]int {
	before := make([][]int, len(nodes))
	for i := range nodes[:len(nodes)-1] {
		if live[i] {
			for _, next := range nodes[i].successors() {
				before[next] = append(before[next], i)
			}
		}
	}
	return before
}

func (g *Graph) checkEnds(live []bool) *Error {
	before := predecessors(g.nodes, live)
	ends := reach(make([]bool, len(g.nodes)), len(g.nodes)-1, func(n int) []int { return before[n] })
	for i, n := range slices.Backward(g.nodes) {
		if live[i] && !ends[i] {
			return failure(n.pos, "endless-loop", "this loop never ends: no jump leads out of it")
		}
	}
	return nil
}

// withDeadLoops returns a copy of nodes in which each backward jump that nothing
// reaches hangs off the jump before it, by a test that never fails. So a loop
// that always breaks is still a loop, and its breaks stay breaks.
func withDeadLoops(nodes []node, live []bool) (_ []node, found bool) {
	nodes = slices.Clone(nodes)
	last := 0
	for i := range nodes[:len(nodes)-1] {
		if live[i] {
			last = i
		} else if head := nodes[i].next[1]; head <= last && live[head] && !nodes[last].branches() {
			nodes[i] = node{next: [2]int{head, head}, pos: nodes[i].pos}
			nodes[last].test, nodes[last].next[0] = always, i
			last, found = i, true
		}
	}
	return nodes, found
}
