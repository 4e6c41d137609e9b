package miter

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// Builder adds operations to a pair. Equal ones share their matrices.
type Builder struct {
	*Pair
	plain   [math.MaxUint8 + 1]*action // by gate
	turned  map[[2]uint64]*action      // by gate and angle
	bodies  []*ir.Block                // scratch, for the definitions being followed
	storage arena[int]
}

// Add appends a unitary operation, whose qubits are wires, to a side. It takes apart
// named gates on three or more qubits, and gates with unbound parameters.
func (b *Builder) Add(side int, op ir.Op) { b.add(side, op, 0) }

func (b *Builder) add(side int, op ir.Op, depth int) {
	if len(op.Qubits) == 0 || op.Gate == ir.I {
		return
	}
	if op = op.Named(); !op.IsNumeric() || len(op.Qubits) > 2 && op.Controls == 0 {
		if depth == len(b.bodies) {
			b.bodies = append(b.bodies, &ir.Block{})
		}
		if body := b.bodies[depth]; expand(op, body) {
			for _, part := range body.All() {
				b.add(side, part, depth+1)
			}
			return
		}
	}
	g := Gate{action: b.actionOf(op), wires: b.storage.take(len(op.Qubits)), pos: op.Pos}
	for i, q := range op.Qubits {
		g.wires[i] = int(q)
	}
	if op.Gate == ir.Unitary {
		b.Error += 2 * g.matrix.unitarityDefect()
	}
	b.Sides[side].Gates = append(b.Sides[side].Gates, g)
}

// expand overwrites body with the operation's definition, if it has one, so that rz is the only unbound rotation left.
func expand(op ir.Op, body *ir.Block) bool {
	if body.Clear(); op.Expand(body) {
		return true
	}
	if op.Gate != ir.RY || op.Controls > 0 {
		return false
	}
	body.Append(ir.Op{Gate: ir.SX, Qubits: op.Qubits, Pos: op.Pos})
	body.Append(ir.Op{Gate: ir.RZ, Qubits: op.Qubits, Pos: op.Pos, Params: op.Params})
	body.Append(ir.Op{Gate: ir.SXdg, Qubits: op.Qubits, Pos: op.Pos})
	return true
}

func (b *Builder) actionOf(op ir.Op) *action {
	const mostShared = 1 << 12 // beyond this, the angles are hardly repeating
	switch {
	case op.Controls > 0 || len(op.Params) > 1 || !op.IsNumeric():
		return newAction(op)
	case len(op.Params) == 0:
		if b.plain[op.Gate] == nil {
			b.plain[op.Gate] = newAction(op)
		}
		return b.plain[op.Gate]
	case b.turned == nil:
		b.turned = map[[2]uint64]*action{}
	}
	key := [2]uint64{uint64(op.Gate), math.Float64bits(op.Params[0].Constant())}
	a := b.turned[key]
	if a == nil {
		if a = newAction(op); len(b.turned) < mostShared {
			b.turned[key] = a
		}
	}
	return a
}

// arena hands out small slices from larger ones.
type arena[T any] []T

func (a *arena[T]) take(n int) []T {
	const chunk = 256
	if len(*a) < n {
		*a = make([]T, max(n, chunk))
	}
	taken := (*a)[:n:n]
	*a = (*a)[n:]
	return taken
}
