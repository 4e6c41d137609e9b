package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// fixedTurn is a gate that equals a rotation by angle, times exp(i·angle/2).
type fixedTurn struct {
	gate, rotation ir.Gate
	angle          float64
}

var fixedTurns = []fixedTurn{
	{ir.X, ir.RX, math.Pi}, {ir.SX, ir.RX, math.Pi / 2}, {ir.SXdg, ir.RX, -math.Pi / 2}, {ir.Y, ir.RY, math.Pi},
	{ir.Z, ir.RZ, math.Pi}, {ir.S, ir.RZ, math.Pi / 2}, {ir.Sdg, ir.RZ, -math.Pi / 2},
	{ir.T, ir.RZ, math.Pi / 4}, {ir.Tdg, ir.RZ, -math.Pi / 4},
}

func fixedTurnOf(g ir.Gate) *fixedTurn {
	for i := range fixedTurns {
		if fixedTurns[i].gate == g {
			return &fixedTurns[i]
		}
	}
	return nil
}

// asTurn returns a one-qubit gate as a rotation about an axis and a phase, or ir.I if it is none.
func asTurn(op ir.Op) (rotation ir.Gate, angle, phase ir.Angle) {
	switch op.Gate {
	case ir.RX, ir.RY, ir.RZ:
		return op.Gate, op.Params[0], phase
	case ir.P:
		return ir.RZ, op.Params[0], op.Params[0].Scale(0.5).Wrap()
	}
	if f := fixedTurnOf(op.Gate); f != nil {
		return f.rotation, ir.Number(f.angle), ir.Number(f.angle / 2)
	}
	return ir.I, angle, phase
}

// addAngles first reduces each by 4π, the period of every rotation, so that a huge one cannot swallow the other.
func addAngles(a, b ir.Angle) ir.Angle {
	reduce := func(x ir.Angle) ir.Angle {
		if math.Abs(x.Constant()) <= 2*math.Pi {
			return x
		}
		return x.Scale(0.5).Wrap().Scale(2)
	}
	return reduce(reduce(a).Add(reduce(b)))
}

func isTurnAboutZ(op ir.Op) bool {
	rotation, _, _ := asTurn(op)
	return rotation == ir.RZ
}
