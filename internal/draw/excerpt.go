package draw

import (
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

const (
	// mostWires bounds a diagram's height, and mostIdleWires is the widest circuit whose idle qubits are drawn.
	mostWires, mostIdleWires = 1000, 64
	// usualWires is the height above which fewer operations than the limit are drawn, since each may add a column.
	usualWires = 100
)

// excerpt is the run of operations to draw, counted in the order of [ir.Block.Walk].
type excerpt struct {
	nodes []node
	// qubits are those that get a wire, in order.
	qubits            []ir.Qubit
	start, end, total int
}

// node is an operation, and what the excerpt holds of its blocks.
type node struct {
	op       ir.Op
	branches []branch
}

// branch is part of the block with that index.
type branch struct {
	index int
	nodes []node
}

func excerptOf(c *ir.Circuit, o Options) (*excerpt, error) {
	part := &excerpt{start: o.Skip, end: o.Skip}
	busy := map[ir.Qubit]bool{}
	for op := range c.Walk() {
		if part.total == part.end && part.end-part.start < o.Limit && claim(busy, op, o.Limit*usualWires/(part.end-part.start+1)) {
			part.end++
		}
		part.total++
	}
	switch {
	case part.start > 0 && part.start >= part.total:
		return nil, refusef("cannot skip %d operations: the circuit has %d", part.start, part.total)
	case part.end == part.start && part.total > 0:
		return nil, refusef("operation %d acts on too many qubits to draw", part.start+1).
			WithHint("a diagram has at most %d wires; --skip %d starts after it", min(mostWires, o.Limit*usualWires), part.start+1)
	}
	if c.PhysicalQubits == 0 && c.NumQubits() <= mostIdleWires {
		for q := range c.NumQubits() {
			busy[ir.Qubit(q)] = true
		}
	}
	part.qubits = slices.Sorted(maps.Keys(busy))
	part.nodes = part.collect(&c.Block, new(int))
	return part, nil
}

// claim adds op's own qubits to busy, unless that would pass the room. A barrier keeps no qubit busy.
func claim(busy map[ir.Qubit]bool, op ir.Op, room int) bool {
	var added []ir.Qubit
	if op.Flow == nil && op.Gate != ir.Barrier {
		added = slices.DeleteFunc(slices.Clone(op.Qubits), func(q ir.Qubit) bool { return busy[q] })
	}
	if len(busy)+len(added) > min(room, mostWires) {
		return false
	}
	for _, q := range added {
		busy[q] = true
	}
	return true
}

// collect keeps an operation from before the start if its blocks reach into the excerpt.
func (part *excerpt) collect(block *ir.Block, passed *int) []node {
	var nodes []node
	for _, op := range block.All() {
		if *passed >= part.end {
			break
		}
		n, inside := node{op: op}, *passed >= part.start
		*passed++
		if op.Flow != nil {
			for i, inner := range op.Flow.Blocks {
				if i > 0 && *passed >= part.end && part.end < part.total {
					break
				}
				if body := part.collect(inner, passed); len(body) > 0 || *passed > part.start {
					n.branches = append(n.branches, branch{i, body})
				}
			}
		}
		if inside || len(n.branches) > 0 {
			nodes = append(nodes, n)
		}
	}
	return nodes
}
