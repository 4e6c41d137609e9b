// Package flow turns labels and jumps into the IR's nested blocks.
//
// The result runs the same operations as the jumps do, on the same bits, with
// no bit added. Jumps that were made from if, while, break and continue come
// back with every operation once and in its written order. Other forward jumps
// repeat the code that they share.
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
	nodes, hasDeadCode := withDeadCode(g.nodes, live)
	block, err := attempt(nodes, false)
	if err != nil && hasDeadCode {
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

// withDeadCode returns a copy of nodes in which code that nothing reaches hangs
// off the jump before it, by a test that never fails. So "if (false)" keeps its
// body, and a loop that always breaks is still a loop.
func withDeadCode(nodes []node, live []bool) (_ []node, found bool) {
	nodes, live = slices.Clone(nodes), slices.Clone(live)
	// wanted[i] is the first node from i on that is worth keeping.
	wanted := make([]int, len(nodes)+1)
	wanted[len(nodes)] = len(nodes)
	for i, n := range slices.Backward(nodes[:len(nodes)-1]) {
		switch {
		case live[i]:
			wanted[i] = -1
		case !n.isEmpty() || n.next[1] <= i:
			wanted[i] = i
		default:
			wanted[i] = wanted[i+1]
		}
	}
	lastLive := 0
	for i := range nodes[:len(nodes)-1] {
		n := &nodes[i]
		leaps := n.isEmpty() && !n.branches() && n.next[0] > wanted[i]
		if !live[i] && wanted[i] >= i && !live[wanted[i]] && !leaps && !nodes[lastLive].branches() {
			nodes[lastLive].test, nodes[lastLive].next[0], found = always, i, true
			reach(live, i, func(n int) []int { return nodes[n].successors() })
		}
		if live[i] {
			lastLive = i
		}
	}
	return nodes, found
}
