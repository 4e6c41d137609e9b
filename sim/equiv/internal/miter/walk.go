package miter

import (
	"cmp"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Stride says how a walk goes.
type Stride struct {
	// Widest is the most wires in a block of the difference.
	Widest int
	// Slack is the most error for which one wire is split off a block.
	Slack float64
	// Lead is added to the second side's progress, from 0 to 1, when the walk must choose which side goes first.
	Lead float64
}

const (
	// exactSlack is the error below which a move is made without looking for a better one.
	exactSlack = 1e-11
	// mostSlack keeps the factors of a block near enough to unitary to be polished.
	mostSlack = 0.01
)

// Walk takes gates off the start of both sides in step, keeping their difference
// as a product of small blocks. Where that cannot be brought back to one-qubit
// gates, it returns to the last place where it was. Fuse the pair first.
func (p *Pair) Walk(stride Stride, budget *Budget) *Pair {
	stride.Slack = min(stride.Slack, mostSlack)
	w := &walker{Stride: stride, budget: budget, tried: map[[2]int]*move{}, queued: make([]bool, p.Width())}
	for s, side := range p.Sides {
		w.sides[s], w.blocks[s] = newFrontier(side.Gates, p.Width()), make([]*block, p.Width())
	}
	for wire := range p.Width() {
		w.install([]*block{{wires: [2][]int{{wire}, {wire}}, matrix: identity(1), origin: none}})
	}
	for {
		w.makeEasyMoves()
		m := w.bestMove()
		if m == nil {
			break
		}
		w.make(m)
	}
	w.retreat()
	return w.remainder(p)
}

// WalkEnd is [Pair.Walk] from the other end.
func (p *Pair) WalkEnd(stride Stride, budget *Budget) *Pair {
	return p.fromEnd(func(mirror *Pair) *Pair { return mirror.Fuse().Walk(stride, budget) })
}

type walker struct {
	Stride
	budget  *Budget
	sides   [2]*frontier
	blocks  [2][]*block // by side and wire
	made    []*move
	tried   map[[2]int]*move
	pending []int // wires of the first side whose blocks have changed
	queued  []bool
}

// move takes a gate from one side or from each.
type move struct {
	gates         [2]int
	before, after []*block
	// growth is how many fewer blocks there are afterwards, and widest the widest of them.
	growth, widest int
	error          float64
	undone         bool
}

func (w *walker) install(blocks []*block) {
	for _, b := range blocks {
		for s, wires := range b.wires {
			for _, wire := range wires {
				w.blocks[s][wire] = b
			}
		}
		if wire := b.wires[0][0]; !w.queued[wire] {
			w.queued[wire], w.pending = true, append(w.pending, wire)
		}
	}
}

func (w *walker) make(m *move) {
	for _, b := range m.after {
		b.origin = len(w.made)
	}
	w.made = append(w.made, m)
	w.sides[0].mark(m.gates[0], true)
	w.sides[1].mark(m.gates[1], true)
	w.install(m.after)
}

// choices lists the moves that a block's wires are ready for, those that take two gates first.
func (w *walker) choices(b *block, list [][2]int) [][2]int {
	var buffers [2][8]int
	ready := [2][]int{buffers[0][:0], buffers[1][:0]}
	for s, wires := range b.wires {
		for _, wire := range wires {
			if i := w.sides[s].ready(wire); i != none && !slices.Contains(ready[s], i) {
				ready[s] = append(ready[s], i)
			}
		}
	}
	for _, i := range ready[0] {
		for _, j := range ready[1] {
			list = append(list, [2]int{i, j})
		}
	}
	for _, i := range ready[0] {
		list = append(list, [2]int{i, none})
	}
	for _, j := range ready[1] {
		list = append(list, [2]int{none, j})
	}
	return list
}

// touched returns the blocks that a move's gates act on, and their width.
func (w *walker) touched(gates [2]int, blocks []*block) (_ []*block, width int) {
	for s, i := range gates {
		if i == none {
			continue
		}
		for _, wire := range w.sides[s].gates[i].wires {
			if b := w.blocks[s][wire]; !slices.Contains(blocks, b) {
				if blocks, width = append(blocks, b), width+b.width(); width > w.Widest {
					return blocks, width
				}
			}
		}
	}
	return blocks, width
}

// isMatched reports whether a move's gates are worth trying together: each acts on all the blocks that the other does.
func (w *walker) isMatched(gates [2]int, blocks int) bool {
	var buffer [8]*block
	first, _ := w.touched([2]int{gates[0], none}, buffer[:0])
	second, _ := w.touched([2]int{none, gates[1]}, buffer[:0])
	return len(first) == blocks && len(second) == blocks
}

// try works out what a move would do. It returns nil for one that cannot be made.
func (w *walker) try(gates [2]int) *move {
	var buffer [8]*block
	before, width := w.touched(gates, buffer[:0])
	isDouble := gates[0] != none && gates[1] != none
	if width > w.Widest || isDouble && !w.isMatched(gates, len(before)) {
		return nil
	}
	if m := w.tried[gates]; m != nil && slices.Equal(m.before, before) {
		return m
	}
	if !w.budget.Spend(math.Ldexp(24, 2*width)) {
		return nil
	}
	m, whole := &move{gates: gates, before: slices.Clone(before)}, merge(before, width)
	var unbound []Gate
	for s, i := range gates {
		if i == none {
			continue
		}
		if g := w.sides[s].gates[i]; g.matrix == nil {
			unbound = append(unbound, g)
		} else {
			whole.absorb(s, g)
		}
	}
	if len(unbound) == 2 {
		m.error = whole.passes([2]Gate(unbound))
	}
	if len(unbound) == 1 || m.error > w.Slack {
		return nil
	}
	after, lost := whole.split(w.Slack)
	m.after, m.error = after, m.error+lost
	m.growth, m.widest = len(before)-len(after), after[len(after)-1].width()
	w.tried[gates] = m
	return m
}

// makeEasyMoves makes every move that loses nothing and joins no blocks.
func (w *walker) makeEasyMoves() {
	var choices [][2]int
	for len(w.pending) > 0 {
		wire := w.pending[0]
		w.pending, w.queued[wire] = w.pending[1:], false
		choices = w.choices(w.blocks[0][wire], choices[:0])
		for _, gates := range choices {
			if gates[0] == none || gates[1] == none {
				// Fusing left no lone gate on two wires that does not entangle them.
				var buffer [8]*block
				if blocks, width := w.touched(gates, buffer[:0]); len(blocks) == width && width > 1 {
					continue
				}
			}
			if m := w.try(gates); m != nil && m.growth <= 0 && m.error <= exactSlack {
				delete(w.tried, gates)
				w.make(m)
				break
			}
		}
	}
}

// bestMove returns the move that joins no blocks for the least error, or else the one that keeps them smallest.
func (w *walker) bestMove() (best *move) {
	if !w.budget.Spend(20 * float64(len(w.queued))) {
		return nil
	}
	var choices [][2]int
	for wire, b := range w.blocks[0] {
		if b.wires[0][0] != wire {
			continue
		}
		choices = w.choices(b, choices[:0])
		for _, gates := range choices {
			if m := w.try(gates); m != nil && (best == nil || w.compare(m, best) < 0) {
				best = m
			}
		}
	}
	if best != nil {
		delete(w.tried, best.gates)
	}
	return best
}

func (w *walker) compare(m, other *move) int {
	if m.growth <= 0 || other.growth <= 0 {
		return cmp.Or(cmp.Compare(max(m.growth, 0), max(other.growth, 0)), cmp.Compare(m.error, other.error))
	}
	return cmp.Or(cmp.Compare(m.widest, other.widest), cmp.Compare(w.lateness(m), w.lateness(other)))
}

// lateness says how far along its wires a move is. One that takes a gate from each side comes before all others.
func (w *walker) lateness(m *move) float64 {
	if m.gates[0] != none && m.gates[1] != none {
		return math.Inf(-1)
	}
	s := slices.Index(m.gates[:], none) ^ 1
	side, passed, all := w.sides[s], 0, 0
	for _, wire := range side.gates[m.gates[s]].wires {
		passed, all = passed+side.passed[wire], all+len(side.onWire[wire])
	}
	return float64(passed)/float64(all) + float64(s)*w.Lead
}

// retreat undoes the moves that made the wide blocks that are left, and all that followed from those.
func (w *walker) retreat() {
	followers := make([][]int, len(w.made))
	for i, m := range w.made {
		for _, b := range m.before {
			if b.origin != none {
				followers[b.origin] = append(followers[b.origin], i)
			}
		}
	}
	var doomed []int
	doomWide := func(blocks []*block) {
		for _, b := range blocks {
			if b.width() > 1 {
				doomed = append(doomed, b.origin)
			}
		}
	}
	for doomWide(w.blocks[0]); len(doomed) > 0; {
		i := doomed[len(doomed)-1]
		if doomed = doomed[:len(doomed)-1]; !w.made[i].undone {
			w.made[i].undone, doomed = true, append(doomed, followers[i]...)
			doomWide(w.made[i].before)
		}
	}
	for _, m := range slices.Backward(w.made) {
		if m.undone {
			w.sides[0].mark(m.gates[0], false)
			w.sides[1].mark(m.gates[1], false)
			w.install(m.before)
		}
	}
}

// remainder returns the gates that were not taken, the second side's after the difference.
func (w *walker) remainder(p *Pair) *Pair {
	rest := *p
	rest.Spare = slices.Clone(p.Spare)
	for _, m := range w.made {
		if m.undone {
			continue
		}
		rest.Error += m.error + 2*gateRounding
		if m.gates[0] != none {
			rest.spend(w.sides[0].gates[m.gates[0]])
		}
	}
	var difference []Gate
	names := make([]int, p.Width())
	for wire, b := range w.blocks[0] {
		names[b.wires[1][0]] = wire
		difference = append(difference, denseGate(b.matrix, ir.NoPos, b.wires[1]...))
	}
	rest.Sides[0].Gates = w.sides[0].appendRest(nil)
	rest.Sides[1] = Side{w.sides[1].appendRest(difference), p.Sides[1].End}.renamed(names)
	return rest.Fuse()
}

// TraceBack walks from the end, and returns the wire of the second side at which each input of the first turns out to start.
func (p *Pair) TraceBack(stride Stride, budget *Budget) []int {
	rest := p.mirrored().Fuse().Walk(stride, budget)
	inputOn, starts := inverseOrder(rest.Sides[1].End), make([]int, p.Width())
	for k, w := range rest.Sides[0].End {
		starts[k] = inputOn[w]
	}
	return starts
}
