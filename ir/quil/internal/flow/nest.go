package flow

import (
	"container/heap"

	"github.com/walshc-project/walshc/ir"
)

const (
	nowhere = -1
	// Code that is nested as written is visited once. These allow some repeats beyond that.
	repeatFactor, spareVisits = 4, 50_000
)

// nester writes sorted nodes as blocks.
type nester struct {
	nodes    []node
	ops      *ir.Block
	formulas *formulas
	limits   ir.Limits
	// exits gives, for a node that starts a loop, the node that follows the loop; otherwise nowhere.
	exits []int
	// visits and steps are what remains of the budgets for writing and for searching.
	visits, steps int
	operands      int // of the blocks written so far
	// seen holds, by node, the last search that met it.
	seen     []int
	searches int
}

// loop is where continue and break lead.
type loop struct{ head, exit int }

func nest(nodes []node, ops *ir.Block, fs *formulas, limits ir.Limits, haltBreaks bool) (*ir.Block, *Error) {
	written := len(nodes) + ops.Len()
	nodes = sorted(nodes)
	last, err := loopEnds(nodes)
	if err != nil {
		return nil, err
	}
	s := nester{
		nodes: nodes, ops: ops, formulas: fs, limits: limits, exits: make([]int, len(nodes)), seen: make([]int, len(nodes)),
		visits: min(repeatFactor*written+spareVisits, 2*written+limits.Gates), steps: repeatFactor*written + limits.LoopSteps,
	}
	end := len(nodes) - 1
	for head := end; head >= 0; head-- {
		if s.exits[head] = nowhere; last[head] == 0 {
			continue
		}
		if s.exits[head], err = s.meeting(head, last[head], end, loop{head, nowhere}); err != nil {
			return nil, err
		}
	}
	block := new(ir.Block)
	if !haltBreaks {
		return block, s.sequence(block, 0, end, loop{nowhere, nowhere}, 0)
	}
	body := new(ir.Block)
	err = s.sequence(body, 0, nowhere, loop{nowhere, end}, 1)
	block.Append(ir.Op{Gate: ir.While, Flow: &ir.Flow{Conds: []*ir.Cond{ir.Always(true)}, Blocks: []*ir.Block{body}}})
	return block, err
}

// meeting returns the first node after past through which every path from start
// goes, other than those that break or continue; nowhere if they all do.
// It looks no further than stop, and takes each inner loop as one step.
func (s *nester) meeting(start, past, stop int, in loop) (int, *Error) {
	s.searches++
	var ahead queue
	final, finalFrom := nowhere, start // a node that the search cannot go beyond
	for n := start; ; n = heap.Pop(&ahead).(int) {
		if s.steps--; s.steps < 0 {
			return 0, failure(s.nodes[start].pos, "limit", "nesting these jumps takes more than %d steps; --max-loop-steps raises the limit", s.limits.LoopSteps)
		}
		successors := s.nodes[n].successors()
		if n != start && s.exits[n] != nowhere {
			successors = s.exits[n : n+1]
		}
		for _, next := range successors {
			switch {
			case next == in.head || next == in.exit || s.seen[next] == s.searches:
				continue
			case next > n && next != stop && next != len(s.nodes)-1:
				heap.Push(&ahead, next)
			case final != nowhere:
				return 0, s.leavesTwoLoops(n, finalFrom, next)
			default:
				final, finalFrom = next, n
			}
			s.seen[next] = s.searches
		}
		if len(ahead) == 0 {
			return final, nil
		}
		if len(ahead) == 1 && final == nowhere && ahead[0] > past {
			return ahead[0], nil
		}
	}
}

// leavesTwoLoops blames whichever of two nodes has a jump of its own that leads further out.
func (s *nester) leavesTwoLoops(n, other, target int) *Error {
	if s.nodes[n].pos == ir.NoPos || target <= n && s.nodes[other].pos != ir.NoPos {
		n = other
	}
	return failure(s.nodes[n].pos, "unsupported", "control leaves two loops at once on its way here, which break and continue cannot say")
}

// sequence appends the code from node n up to node stop.
func (s *nester) sequence(b *ir.Block, n, stop int, in loop, depth int) (err *Error) {
	for n != stop && n != nowhere && err == nil {
		switch {
		case n == in.head:
			b.Append(ir.Op{Gate: ir.Continue})
			return nil
		case n == in.exit:
			b.Append(ir.Op{Gate: ir.Break})
			return nil
		case s.exits[n] != nowhere:
			n, err = s.exits[n], s.while(b, n, depth+1)
		default:
			n, err = s.step(b, n, stop, in, depth)
		}
	}
	return err
}

func (s *nester) while(b *ir.Block, head, depth int) (err *Error) {
	n, in := &s.nodes[head], loop{head, s.exits[head]}
	body, test := new(ir.Block), always
	var first int
	if err := s.spend(n, depth); err != nil {
		return err
	}
	if n.isEmpty() && n.branches() && (n.next[0] == in.exit || n.next[1] == in.exit) {
		test, first = n.leadsTo(in.exit).not(), n.next[0]+n.next[1]-in.exit
	} else if first, err = s.step(body, head, head, in, depth); err != nil {
		return err
	}
	if err := s.sequence(body, first, head, in, depth); err != nil {
		return err
	}
	return s.appendFlow(b, ir.While, test, n.pos, body)
}

// step appends one node with the branches that it opens, and returns where they meet.
func (s *nester) step(b *ir.Block, at, stop int, in loop, depth int) (int, *Error) {
	n := &s.nodes[at]
	if err := s.spend(n, depth); err != nil {
		return 0, err
	}
	for i := n.from; i < n.to; i++ {
		b.Append(s.ops.At(i))
	}
	if !n.branches() {
		return n.next[0], nil
	}
	meeting, err := s.meeting(at, at, stop, in)
	if err != nil {
		return 0, err
	}
	first, second := min(n.next[0], n.next[1]), max(n.next[0], n.next[1])
	if meeting == nowhere && first == in.head && second == in.exit {
		meeting = first
	}
	if first == meeting {
		first, second = second, first
	}
	blocks := []*ir.Block{{}, {}}
	for i, start := range []int{first, second} {
		if err := s.sequence(blocks[i], start, meeting, in, depth+1); err != nil {
			return 0, err
		}
	}
	if blocks[1].Len() == 0 {
		blocks = blocks[:1]
	}
	if test := n.leadsTo(first); test != always || len(blocks) > 1 {
		return meeting, s.appendFlow(b, ir.If, test, n.pos, blocks...)
	}
	b.AppendBlock(blocks[0])
	return meeting, nil
}

func (s *nester) spend(n *node, depth int) *Error {
	if depth > s.limits.Nesting {
		return failure(n.pos, "limit", "these jumps nest more than %d deep; --max-nesting raises the limit", s.limits.Nesting)
	}
	if s.visits -= 1 + n.to - n.from + s.formulas.size(n.test); s.visits < 0 {
		return failure(n.pos, "limit", "these jumps cross one another, so writing them with if and while would repeat too much code")
	}
	return nil
}

func (s *nester) appendFlow(b *ir.Block, g ir.Gate, test formula, pos ir.Pos, blocks ...*ir.Block) *Error {
	cond := s.formulas.cond(test, s.limits.Nesting)
	if cond == nil {
		return failure(pos, "limit", "this chain of tests nests more than %d deep; --max-nesting raises the limit", s.limits.Nesting)
	}
	b.Append(ir.Op{Gate: g, Pos: pos, Flow: &ir.Flow{Conds: []*ir.Cond{cond}, Blocks: blocks}})
	// Each level lists all the qubits and bits inside it, which can outgrow the program.
	const operandsPerGate = 4
	op := b.At(b.Len() - 1)
	if s.operands += len(op.Qubits) + len(op.Bits); s.operands/operandsPerGate > s.limits.Gates {
		return failure(pos, "limit", "these blocks take the room of more than %d operations; --max-gates raises the limit", s.limits.Gates)
	}
	return nil
}
