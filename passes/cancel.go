package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// The most gates that one may pass on a qubit, below -O 3 and at it.
const shortReach, longReach = 128, 2048

// cancel commutes each gate back to an earlier one on the same qubits that it
// undoes or merges with, after Nam et al. (arXiv:1710.07345). Gates commute only
// by their axes in the gate table, never because an angle is small. It keeps the
// global phase. Its fences are all that is not a gate, on that operation's qubits.
func cancel(r *run, p *editPlan) error {
	if r.Level == O3 {
		return r.cancelWithin(p, longReach)
	}
	return r.cancelWithin(p, shortReach)
}

func (r *run) cancelWithin(p *editPlan, reach int) error {
	if p.verbatim {
		return nil
	}
	c := canceller{run: r, plan: p, reach: reach, links: make([]link, 1, 2*p.block.Len()+1)}
	defer r.clearWires(p.block)
	for i, op := range p.block.All() {
		if op.Jumps() {
			c.floor = int32(i)
		}
		if !op.Gate.IsUnitary() || r.finishing && len(op.Qubits) > 1 || !c.absorb(int32(i), op) {
			c.push(int32(i), op)
		}
	}
	for _, g := range c.groups {
		if g.members != nil {
			p.fresh.Append(g.op)
			p.replace(g.members...)
		}
	}
	return nil
}

// canceller keeps, for each qubit, a list of the operations still on it.
// run.wires holds each list's last link.
type canceller struct {
	*run
	plan  *editPlan
	reach int   // how many gates one may pass on a qubit
	floor int32 // nothing moves back past this operation
	links []link
	// groups are the gates merged so far, and groupOf finds one by its first member.
	groups  []group
	groupOf map[int32]int
}

type link struct {
	op, previous int32
	axis         ir.Axis
}

type group struct {
	op      ir.Op
	members []int32
}

func (c *canceller) push(index int32, op ir.Op) {
	for k, q := range op.Qubits {
		c.links = append(c.links, link{index, c.wires[q], op.Axis(k)})
		c.wires[q] = int32(len(c.links) - 1)
	}
}

// absorb reports whether the gate has gone, alone or into an earlier one.
func (c *canceller) absorb(index int32, op ir.Op) bool {
	if phase, ok := c.vanishes(op); ok {
		c.plan.fresh.AddPhase(phase)
		c.plan.cancel(index)
		return true
	}
	// The last qubit is a target, where fewer gates commute than on a control.
	last := len(op.Qubits) - 1
	axis := op.Axis(last)
	for at, passed := c.wires[op.Qubits[last]], 0; at != 0 && passed <= c.reach; at, passed = c.links[at].previous, passed+1 {
		earlier := c.links[at]
		if earlier.op < c.floor || earlier.axis != axis {
			return false
		}
		if sameSet(c.plan.block.Operands(int(earlier.op)), op.Qubits) && c.reaches(op, earlier.op) && c.join(earlier.op, index, op) {
			return true
		}
		if axis == ir.NoAxis {
			return false
		}
	}
	return false
}

func sameSet(a, b []ir.Qubit) bool {
	if len(a) != len(b) {
		return false
	}
	if len(a) > 8 {
		return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	for _, q := range a {
		if !slices.Contains(b, q) {
			return false
		}
	}
	return true
}

// reaches reports whether op commutes with all that is on its qubits after the earlier operation.
func (c *canceller) reaches(op ir.Op, earlier int32) bool {
	for k, q := range op.Qubits {
		axis := op.Axis(k)
		for at, passed := c.wires[q], 0; c.links[at].op != earlier; at, passed = c.links[at].previous, passed+1 {
			if axis == ir.NoAxis || c.links[at].axis != axis || passed == c.reach {
				return false
			}
		}
	}
	return true
}

func (c *canceller) join(first, index int32, op ir.Op) bool {
	earlier := c.plan.block.At(int(first))
	slot, merged := c.groupOf[first]
	if merged {
		earlier = c.groups[slot].op
	}
	result, phase, ok := c.merge(earlier, op)
	if !ok {
		return false
	}
	leftover, vanished := c.vanishes(result)
	if !vanished && !c.isNative(result) && c.isNative(earlier) && c.isNative(op) {
		return false // Lowering the result could cost more than the merge saves.
	}
	c.plan.fresh.AddPhase(phase.Add(leftover))
	switch {
	case vanished && merged:
		c.plan.cancel(append(c.groups[slot].members, index)...)
		c.groups[slot].members = nil
	case vanished:
		c.plan.cancel(first, index)
	case merged:
		c.groups[slot] = group{result, append(c.groups[slot].members, index)}
	default:
		if c.groupOf == nil {
			c.groupOf = map[int32]int{}
		}
		c.groupOf[first] = len(c.groups)
		c.groups = append(c.groups, group{result, []int32{first, index}})
	}
	if vanished {
		c.unlink(first, op.Qubits)
	}
	return true
}

func (c *canceller) unlink(index int32, qubits []ir.Qubit) {
	for _, q := range qubits {
		at := &c.wires[q]
		for c.links[*at].op != index {
			at = &c.links[*at].previous
		}
		*at = c.links[*at].previous
	}
}
