package passes

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/splitmix"
)

// label stands for a Pauli string: the label of a product is the exclusive or of its factors', and
// the lowest bit is the sign. Labels only guide choices between exact forms, so a clash costs gates at worst.
type label uint64

func (l label) unsigned() label { return l &^ 1 }

// labels follows each qubit's X and Z back through the Clifford gates so far. Any other gate gives new
// labels to the operators that it does not commute with. So two rotations with one label can merge.
type labels struct {
	x, z  []label
	drawn uint64
}

func (l *labels) draw() label {
	l.drawn++
	return label(splitmix.Scramble(l.drawn)).unsigned()
}

// on returns the number under which the labels hold a qubit. numbers is run.wires.
func (l *labels) on(numbers []int32, q ir.Qubit) int32 {
	if numbers[q] == 0 {
		l.x, l.z = append(l.x, l.draw()), append(l.z, l.draw())
		numbers[q] = int32(len(l.x))
	}
	return numbers[q] - 1
}

func (l *labels) follow(numbers []int32, op ir.Op) {
	for k, q := range op.Qubits {
		at := l.on(numbers, q)
		switch plain := op.Controls == 0; {
		case plain && op.Gate == ir.CX:
			target := l.on(numbers, op.Qubits[1])
			l.z[target] ^= l.z[at]
			l.x[at] ^= l.x[target]
			return
		case plain && op.Gate == ir.H:
			l.x[at], l.z[at] = l.z[at], l.x[at]
		case plain && op.Gate == ir.X:
			l.z[at] ^= 1
		case plain && op.Gate == ir.Z:
			l.x[at] ^= 1
		default:
			if op.Axis(k) != ir.AxisX {
				l.x[at] = l.draw()
			}
			if op.Axis(k) != ir.AxisZ {
				l.z[at] = l.draw()
			}
		}
	}
}
