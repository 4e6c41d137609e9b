package route

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// sketch is a block as the router sees it: nodes that wait for each other on lanes.
//
// A node is a run of two-qubit gates on one pair, or a fence: any operation that is
// no gate. A lane is a qubit or a bit. The first lanes are the movers, the qubits
// of two-qubit gates. One-qubit gates are in no node, and only decide what commutes.
type sketch struct {
	block  *ir.Block
	nodes  []node
	uses   []use
	movers []ir.Qubit
	lanes  int
	pairs  int // the nodes that are no fence

	// next chains the operations of a node, and the one-qubit gates of a qubit from firstSingle.
	next, firstSingle []int32
	// last are the measurements and barriers that nothing else follows.
	last []int32
}

type node struct {
	a, b     int32 // the pair's lanes, or none
	op       int32 // the first operation
	from, to int32 // its uses
	// gates is what the node costs in two-qubit gates, and swap what a swap of its pair adds next to it.
	gates, swap int8
	// bridgeable marks a lone cx.
	bridgeable bool
}

// use is a node's place on a lane. Neighbours on a lane commute if their runs are equal.
type use struct{ lane, run int32 }

// isPair reports whether an operation needs its two qubits on a link.
func isPair(op ir.Op) bool {
	if len(op.Qubits) != 2 || op.Flow == nil {
		return len(op.Qubits) == 2 && op.Gate.IsUnitary()
	}
	return holdsPair(op)
}

func holdsPair(op ir.Op) bool {
	for _, nested := range op.Flow.Blocks {
		for inner := range nested.Walk() {
			if inner.Gate.IsUnitary() && len(inner.Qubits) == 2 {
				return true
			}
		}
	}
	return false
}

// lastOperations marks the measurements and barriers that can wait until all else is done.
func lastOperations(b *ir.Block, width int) []bool {
	waits, busy, busyBits := make([]bool, b.Len()), make([]bool, width), map[ir.Bit]bool{}
	for i := b.Len() - 1; i >= 0; i-- {
		qubits := b.Operands(i)
		if g := b.Gate(i); !g.IsUnitary() {
			bits := b.At(i).Bits
			waits[i] = (g == ir.Measure || g == ir.Barrier) && !slices.ContainsFunc(qubits, func(q ir.Qubit) bool { return busy[q] }) &&
				(len(bits) == 0 || !busyBits[bits[0]])
			if waits[i] {
				continue
			}
			for _, bit := range bits {
				busyBits[bit] = true
			}
		}
		for _, q := range qubits {
			busy[q] = true
		}
	}
	return waits
}

// sketcher holds what building a sketch needs to remember.
type sketcher struct {
	*sketch
	commute bool
	wires   []wire
	bitLane map[ir.Bit]int32
	// spans is parallel to uses: the first and last stretch of the node's gates there.
	spans  [][2]int32
	lastOp []int32 // by node
}

type wire struct {
	lane, node, single int32
	// stretch numbers the stretches in which all operations on the qubit commute.
	stretch int32
	axis    ir.Axis
}

func newSketch(b *ir.Block, width int, o Options) *sketch {
	s := sketcher{
		sketch: &sketch{
			block: b, next: slices.Repeat([]int32{none}, b.Len()), firstSingle: slices.Repeat([]int32{none}, width),
		},
		commute: o.Commute, wires: slices.Repeat([]wire{{lane: none, node: none, single: none}}, width), bitLane: map[ir.Bit]int32{},
	}
	for i := range b.Len() {
		if qubits := b.Operands(i); len(qubits) == 2 && isPair(b.At(i)) {
			for _, q := range qubits {
				if s.wires[q].lane == none {
					s.wires[q].lane, s.movers = int32(len(s.movers)), append(s.movers, q)
				}
			}
		}
	}
	s.lanes = len(s.movers)
	var waits []bool
	if !o.Nested {
		waits = lastOperations(b, width)
	}
	for i, op := range b.All() {
		switch {
		case waits != nil && waits[i]:
			s.last = append(s.last, int32(i))
		case op.Gate.IsUnitary():
			s.addGate(int32(i), op)
		default:
			s.addFence(int32(i), op)
		}
	}
	s.numberRuns()
	s.priceNodes()
	return s.sketch
}

func (s *sketcher) addGate(i int32, op ir.Op) {
	for k, q := range op.Qubits {
		w := &s.wires[q]
		if axis := op.Axis(k); !s.commute || axis == ir.NoAxis || axis != w.axis {
			w.stretch, w.axis = w.stretch+1, axis
		}
	}
	first := &s.wires[op.Qubits[0]]
	if len(op.Qubits) == 1 {
		if first.single == none {
			s.firstSingle[op.Qubits[0]] = i
		} else {
			s.next[first.single] = i
		}
		first.single = i
		return
	}
	second := &s.wires[op.Qubits[1]]
	if id := first.node; id != none && id == second.node {
		n := &s.nodes[id]
		s.next[s.lastOp[id]], s.lastOp[id], n.bridgeable = i, i, false
		if n.a != first.lane {
			first, second = second, first
		}
		s.spans[n.from][1], s.spans[n.from+1][1] = first.stretch, second.stretch
		return
	}
	first.node, second.node = int32(len(s.nodes)), int32(len(s.nodes))
	from := int32(len(s.uses))
	s.use(first.lane, first.stretch)
	s.use(second.lane, second.stretch)
	s.add(node{a: first.lane, b: second.lane, op: i, from: from, bridgeable: s.commute && op.Gate == ir.CX})
}

// addFence adds an operation that nothing on its lanes may cross. All lanes are a jump's.
func (s *sketcher) addFence(i int32, op ir.Op) {
	n := node{a: none, b: none, op: i, from: int32(len(s.uses))}
	if isPair(op) {
		n.a, n.b = s.wires[op.Qubits[0]].lane, s.wires[op.Qubits[1]].lane
	}
	qubits, bits := op.Qubits, op.Bits
	if op.Jumps() {
		qubits, bits = identity[ir.Qubit](len(s.wires)), nil
	}
	for _, q := range qubits {
		w := &s.wires[q]
		if w.lane == none {
			w.lane = s.newLane()
		}
		w.stretch, w.axis, w.node = w.stretch+1, ir.NoAxis, none
		s.use(w.lane, none)
	}
	// One more lane keeps the fences of a block with jumps in order, and holds those that have no other.
	if len(qubits) == 0 || op.Jumps() {
		bits = append(slices.Clip(bits), none)
	}
	for _, bit := range bits {
		if _, ok := s.bitLane[bit]; !ok {
			s.bitLane[bit] = s.newLane()
		}
		s.use(s.bitLane[bit], none)
	}
	s.add(n)
}

func (s *sketcher) newLane() int32 {
	s.lanes++
	return int32(s.lanes - 1)
}

func (s *sketcher) use(lane, stretch int32) {
	s.uses, s.spans = append(s.uses, use{lane: lane}), append(s.spans, [2]int32{stretch, stretch})
}

func (s *sketcher) add(n node) {
	n.to = int32(len(s.uses))
	s.nodes, s.lastOp = append(s.nodes, n), append(s.lastOp, n.op)
	if n.a != none {
		s.pairs++
	}
}

// numberRuns gives neighbours one run where both lie wholly in one stretch.
func (s *sketcher) numberRuns() {
	type state struct{ run, stretch int32 }
	lanes := make([]state, s.lanes)
	for i, span := range s.spans {
		l, stretch := &lanes[s.uses[i].lane], span[0]
		if stretch != span[1] {
			stretch = none
		}
		if stretch == none || stretch != l.stretch {
			l.run++
		}
		l.stretch, s.uses[i].run = stretch, l.run
	}
}

// prefix returns the sketch of the first nodes alone, for choosing a layout.
func (s *sketch) prefix(nodes int) *sketch {
	short := *s
	short.nodes, short.uses, short.pairs = s.nodes[:nodes], s.uses[:s.nodes[nodes-1].to], 0
	for _, n := range short.nodes {
		if n.a != none {
			short.pairs++
		}
	}
	return &short
}

func identity[T ~int32](n int) []T {
	all := make([]T, n)
	for i := range all {
		all[i] = T(i)
	}
	return all
}
