// Package timetable reorders gates that commute, so that more two-qubit gates run side by side.
//
// It is list scheduling: whenever qubits are free, the gate with most work waiting behind it goes first.
// Gates commute only by their axes in the gate table. Start at [Order].
package timetable

import (
	"cmp"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// longestRun bounds the gates that may pass each other on a qubit, and with that the work for each gate.
const longestRun = 512

const none = -1

// run is consecutive gates on one qubit that share an axis there.
type run struct {
	axis ir.Axis
	wire int32
	next int32 // the run after it, or none
	jobs []int32
	// left counts the jobs to do, and load is their length.
	left, load int32
	// after is the least depth that follows the run, and tail that from its start.
	after, tail int32
}

type job struct {
	runs   []int32
	length int32
	// waits counts the runs that hold it and have not begun.
	waits   int
	urgency int32
}

type table struct {
	runs   []run
	jobs   []job
	clocks []int32 // by wire
	// ready jobs have a length and wait only for their qubits to be free; instant ones have none.
	ready, instant, order []int32
}

// Order returns some gates of a block, given by index, in a shallow order that has the same product.
// length gives the two-qubit depth of one.
func Order(b *ir.Block, indexes []int32, length func(ir.Op) int) []int32 {
	t := &table{jobs: make([]job, len(indexes)), order: make([]int32, 0, len(indexes))}
	first := t.read(b, indexes, length)
	t.measureTails()
	for _, id := range first {
		t.begin(id)
	}
	for t.flush(); len(t.ready) > 0; t.flush() {
		t.step()
	}
	for i, id := range t.order {
		t.order[i] = indexes[id]
	}
	return t.order
}

// read returns the first run of each wire.
func (t *table) read(b *ir.Block, indexes []int32, length func(ir.Op) int) (first []int32) {
	last, held := map[ir.Qubit]int32{}, make([]int32, 0, 2*len(indexes))
	for id, index := range indexes {
		op, from := b.At(int(index)), len(held)
		gates := int32(length(op))
		for k, q := range op.Qubits {
			at, seen := last[q]
			if axis := op.Axis(k); !seen || axis == ir.NoAxis || axis != t.runs[at].axis || len(t.runs[at].jobs) == longestRun {
				fresh := run{axis: axis, wire: int32(len(first)), next: none}
				if seen {
					fresh.wire, t.runs[at].next = t.runs[at].wire, int32(len(t.runs))
				} else {
					first = append(first, int32(len(t.runs)))
				}
				at, last[q], t.runs = int32(len(t.runs)), int32(len(t.runs)), append(t.runs, fresh)
			}
			r := &t.runs[at]
			r.jobs, r.left, r.load, held = append(r.jobs, int32(id)), r.left+1, r.load+gates, append(held, at)
		}
		t.jobs[id] = job{runs: held[from:], length: gates, waits: len(op.Qubits)}
	}
	t.clocks = make([]int32, len(first))
	return first
}

func (t *table) measureTails() {
	for _, j := range slices.Backward(t.jobs) {
		behind := int32(0)
		for _, id := range j.runs {
			if r := &t.runs[id]; r.next != none {
				r.after = t.runs[r.next].tail
				behind = max(behind, r.after)
			}
		}
		for _, id := range j.runs {
			r := &t.runs[id]
			r.tail = max(r.tail, r.load+r.after, behind+j.length)
		}
	}
}

func (t *table) begin(id int32) {
	for _, waiting := range t.runs[id].jobs {
		j := &t.jobs[waiting]
		if j.waits--; j.waits == 0 && j.length == 0 {
			t.instant = append(t.instant, waiting)
		} else if j.waits == 0 {
			t.ready = append(t.ready, waiting)
		}
	}
}

func (t *table) start(id int32) (time int32) {
	for _, r := range t.jobs[id].runs {
		time = max(time, t.clocks[t.runs[r].wire])
	}
	return time
}

func (t *table) do(id int32) {
	j := &t.jobs[id]
	end := t.start(id) + j.length
	t.order = append(t.order, id)
	for _, at := range j.runs {
		r := &t.runs[at]
		t.clocks[r.wire], r.load = end, r.load-j.length
		if r.left--; r.left == 0 && r.next != none {
			t.begin(r.next)
		}
	}
}

func (t *table) flush() {
	for i := 0; i < len(t.instant); i++ {
		t.do(t.instant[i])
	}
	t.instant = t.instant[:0]
}

// step does as many as it can of the jobs that can start soonest, the most urgent first.
func (t *table) step() {
	now := int32(math.MaxInt32)
	for _, id := range t.ready {
		now = min(now, t.start(id))
	}
	var due []int32
	t.ready = slices.DeleteFunc(t.ready, func(id int32) bool {
		if t.start(id) > now {
			return false
		}
		due, t.jobs[id].urgency = append(due, id), t.urgency(id)
		return true
	})
	slices.SortFunc(due, func(a, b int32) int {
		return cmp.Or(cmp.Compare(t.jobs[b].urgency, t.jobs[a].urgency), cmp.Compare(a, b))
	})
	for _, id := range due {
		if t.start(id) == now {
			t.do(id)
		} else {
			t.ready = append(t.ready, id)
		}
	}
}

// urgency is the work that waits on a job's busiest qubit, and a little for its others.
func (t *table) urgency(id int32) int32 {
	var most, sum int32
	for _, r := range t.jobs[id].runs {
		work := t.runs[r].load + t.runs[r].after
		most, sum = max(most, work), sum+work
	}
	return 2*most + sum
}
