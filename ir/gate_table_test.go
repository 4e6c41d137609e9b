package ir_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// uses returns the gate at random and awkward angles, plain and under controls of both kinds.
func uses(g ir.Gate) []ir.Op {
	random := rand.New(rand.NewPCG(1, uint64(g)))
	var ops []ir.Op
	for _, angle := range []float64{math.NaN(), math.NaN(), 0, math.Pi, 2 * math.Pi, 1e12} {
		op := ir.Op{Gate: g}
		for q := range g.Info().Qubits {
			op.Qubits = append(op.Qubits, ir.Qubit(q))
		}
		for range g.Info().Params {
			if math.IsNaN(angle) {
				op.Params = append(op.Params, ir.Number(random.NormFloat64()*4))
			} else {
				op.Params = append(op.Params, ir.Number(angle))
			}
		}
		n := ir.Qubit(len(op.Qubits))
		ops = append(ops, op, op.Controlled(n, false), op.Controlled(n, true).Controlled(n+1, false))
	}
	return ops
}

func blockOf(ops ...ir.Op) *ir.Block {
	b := &ir.Block{}
	for _, op := range ops {
		b.Append(op)
	}
	return b
}

func sameOperator(t *testing.T, a, b *ir.Block, qubits int) bool {
	t.Helper()
	for column := range 1 << qubits {
		left := make([]complex128, 1<<qubits)
		left[column] = 1
		right := slices.Clone(left)
		if err := sim.Reference(a, left); err != nil {
			t.Fatal(err)
		}
		if err := sim.Reference(b, right); err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(left, right, func(x, y complex128) bool { return cmplx.Abs(x-y) < 1e-13 }) {
			return false
		}
	}
	return true
}

func TestEachRowAgreesWithItsMatrix(t *testing.T) {
	paulis := map[ir.Axis]ir.Gate{ir.AxisX: ir.X, ir.AxisY: ir.Y, ir.AxisZ: ir.Z}
	primitives := []ir.Gate{ir.CX, ir.RZ, ir.RY, ir.GPhase}
	for g := range ir.Gates() {
		if named, ok := ir.GateNamed(g.String()); !ok || named != g || g.Info().Doc == "" {
			t.Errorf("%v has no name of its own, or no doc", g)
		}
		if !g.IsUnitary() || g == ir.Unitary {
			continue
		}
		for _, op := range uses(g) {
			n := len(op.Qubits)
			check := func(what string, a, b *ir.Block) {
				if !sameOperator(t, a, b, n) {
					t.Errorf("%v: wrong %s", op, what)
				}
			}
			check("inverse", blockOf(op, op.Inverse()), blockOf())
			if body := blockOf(); op.Expand(body) {
				check("body", body, blockOf(op))
			} else if !slices.Contains(primitives, op.Gate) && op.Controls == 0 {
				t.Errorf("%v has no body", op)
			}
			for i, q := range op.Qubits {
				if pauli, ok := paulis[op.Axis(i)]; ok {
					probe := ir.Op{Gate: pauli, Qubits: []ir.Qubit{q}}
					check("axis", blockOf(op, probe), blockOf(probe, op))
				}
			}
			if op.Gate.Has(ir.Symmetric) {
				mirrored := op
				mirrored.Qubits = slices.Clone(op.Qubits)
				slices.Reverse(mirrored.Qubits[op.Controls:])
				check("symmetry", blockOf(op), blockOf(mirrored))
			}
			if op.Gate.Has(ir.AnglesAdd) {
				doubled := op
				doubled.Params = []ir.Angle{op.Params[0].Scale(2)}
				check("sum of angles", blockOf(op, op), blockOf(doubled))
			}
		}
	}
}

// Every other gate is tied to these by its body, so they are held against their definitions.
func TestPrimitivesMatchTheirDefinitions(t *testing.T) {
	c, s := complex(math.Cos(0.35), 0), complex(math.Sin(0.35), 0)
	angle := []ir.Angle{ir.Number(0.7)}
	for _, test := range []struct {
		op     ir.Op
		matrix []complex128
	}{
		{ir.Op{Gate: ir.RY, Params: angle, Qubits: []ir.Qubit{0}}, []complex128{c, -s, s, c}},
		{ir.Op{Gate: ir.RZ, Params: angle, Qubits: []ir.Qubit{0}}, []complex128{c - 1i*s, 0, 0, c + 1i*s}},
		{ir.Op{Gate: ir.CX, Qubits: []ir.Qubit{0, 1}}, []complex128{1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0}},
	} {
		given := ir.UnitaryOp(test.matrix, test.op.Qubits...)
		if !sameOperator(t, blockOf(test.op), blockOf(given), 2) {
			t.Errorf("%v differs from its definition", test.op)
		}
		if !sameOperator(t, blockOf(test.op, given.Inverse()), blockOf(), 2) {
			t.Errorf("the inverse of %v's matrix does not undo it", test.op)
		}
	}
}
