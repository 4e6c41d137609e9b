// Package pauli keeps a circuit as rotations about Pauli strings followed by one
// Clifford operator, merging each rotation into the last about the same string
// that it can commute back to. A circuit followed by the inverse of a
// resynthesis of it comes to no rotations and the identity, at any width.
//
// Start at [Form].
package pauli

import (
	"fmt"
	"math"

	"github.com/walshc-project/walshc/ir"
)

// Form is a product of gates, within Error of: its rotations in order, then its Clifford operator.
type Form struct {
	// Error is what dropping small rotations has cost, in operator norm.
	Error float64
	// Steps counts the primitive gates applied and the rotations passed.
	Steps int
	// Faint is the greatest angle of a rotation that is dropped if it keeps two others from merging.
	Faint float64

	slack float64
	// xs and zs hold each qubit's X and Z, taken back through the Clifford operator to the start.
	xs, zs    []String
	rotations []rotation
	last      map[string]int // by string: one more than the index of its latest rotation
	phase     float64
	vacuum    *vacuum

	axis   String
	key    []byte
	bodies []*ir.Block

	// unbound holds, by index, the part of a rotation's angle that depends on inputs.
	unbound map[int]ir.Angle
}

// rotation is exp(-i·angle/2·P), for the string's positive form. Angle 0 marks one that has gone.
type rotation struct {
	String
	angle    float64
	previous int // as in Form.last
}

// New returns the empty product. It drops rotations by at most slack.
// Following the global phase costs time quadratic in the width for each Hadamard.
func New(width int, slack float64, followPhase bool) *Form {
	f := &Form{slack: slack, last: map[string]int{}, axis: newString(width)}
	for q := range width {
		f.xs, f.zs = append(f.xs, newString(width)), append(f.zs, newString(width))
		toggle(f.xs[q].X, q)
		toggle(f.zs[q].Z, q)
	}
	if followPhase {
		f.vacuum = newVacuum(width)
	}
	return f
}

// Apply multiplies by a gate of the table whose parameters are numbers.
func (f *Form) Apply(op ir.Op) error { return f.apply(op.Named(), 0) }

func (f *Form) apply(op ir.Op, depth int) error {
	if !op.Gate.IsUnitary() || op.Gate == ir.Unitary || op.Controls > 0 || !op.IsNumeric() {
		return fmt.Errorf("%v has no form as Pauli rotations", op)
	}
	switch op.Gate {
	case ir.CX:
		f.cx(int(op.Qubits[0]), int(op.Qubits[1]))
	case ir.RX, ir.RY, ir.RZ:
		f.rotate(op.Axis(0), int(op.Qubits[0]), op.Params[0])
	case ir.GPhase:
		f.addPhase(op.Params[0].Wrap().Constant())
	default:
		if depth == len(f.bodies) {
			f.bodies = append(f.bodies, &ir.Block{})
		}
		body := f.bodies[depth]
		body.Clear()
		op.Expand(body)
		f.addPhase(body.Phase.Constant())
		for _, part := range body.All() {
			if err := f.apply(part, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *Form) addPhase(phase float64) { f.phase = ir.Number(f.phase + phase).Wrap().Constant() }

func (f *Form) cx(control, target int) {
	f.Steps++
	f.xs[control].times(&f.xs[target], 0)
	f.zs[target].times(&f.zs[control], 0)
	if f.vacuum != nil {
		f.vacuum.cx(control, target)
	}
}

func (f *Form) rotate(axis ir.Axis, q int, by ir.Angle) {
	angle := 2 * by.Scale(0.5).Wrap().Constant()
	if !f.isClifford(angle) {
		f.setAxis(axis, q)
	}
	f.turn(axis, q, f.keepRest(angle))
}

// keepRest returns the whole quarter turns of an angle, for the Clifford operator, and keeps the rest as a rotation about the axis.
func (f *Form) keepRest(angle float64) int {
	f.Steps++
	if !f.isClifford(angle) {
		f.setKey()
		sign := f.axis.sign()
		angle += sign * f.takeEarlier()
		if rest := angle - quarters(angle)*math.Pi/2; !f.isClifford(angle) {
			f.push(sign * rest)
		}
	}
	if f.isClifford(angle) {
		f.Error += math.Abs(angle-quarters(angle)*math.Pi/2) / 2
	}
	return int(quarters(angle))
}

func quarters(angle float64) float64 { return math.Round(angle / (math.Pi / 2)) }

func (f *Form) isClifford(angle float64) bool {
	return math.Abs(angle-quarters(angle)*math.Pi/2) <= f.slack
}

func (f *Form) setAxis(axis ir.Axis, q int) {
	if axis == ir.AxisZ {
		f.axis.set(&f.zs[q])
	} else {
		f.axis.set(&f.xs[q])
	}
	if axis == ir.AxisY {
		f.axis.times(&f.zs[q], 1) // Y = iXZ
	}
}

func (f *Form) setKey() { f.key = f.axis.appendKey(f.key[:0]) }

// takeEarlier removes the latest rotation about the axis, if all since commute with it, and returns its angle.
func (f *Form) takeEarlier() float64 {
	at := f.last[string(f.key)]
	if at == 0 || !f.reaches(at) {
		return 0
	}
	return f.remove(at)
}

// reaches reports whether the axis commutes with every rotation from the given index on, once faint ones are dropped.
func (f *Form) reaches(at int) bool {
	var faint []int
	for i := at; i < len(f.rotations); i++ {
		f.Steps++
		if r := &f.rotations[i]; r.angle != 0 && !r.Commutes(&f.axis) {
			if math.Abs(r.angle) > f.Faint {
				return false
			}
			faint = append(faint, i)
		}
	}
	for _, i := range faint {
		f.drop(i)
	}
	return true
}

// drop takes out the rotation at an index, wherever it stands among those about its string.
func (f *Form) drop(i int) {
	r := &f.rotations[i]
	key := string(r.appendKey(nil))
	if later := f.last[key]; later == i+1 {
		f.last[key] = r.previous
	} else {
		for f.rotations[later-1].previous != i+1 {
			later = f.rotations[later-1].previous
		}
		f.rotations[later-1].previous = r.previous
	}
	f.Error += math.Abs(r.angle) / 2
	r.angle = 0
}

// remove takes out the rotation that the key leads to, and returns its angle.
func (f *Form) remove(at int) float64 {
	earlier := &f.rotations[at-1]
	angle := earlier.angle
	earlier.angle, f.last[string(f.key)] = 0, earlier.previous
	for n := len(f.rotations); n > 0 && f.rotations[n-1].angle == 0; n-- {
		f.rotations = f.rotations[:n-1]
	}
	return angle
}

func (f *Form) push(angle float64) {
	r := rotation{newString(len(f.xs)), angle, f.last[string(f.key)]}
	r.set(&f.axis)
	f.rotations = append(f.rotations, r)
	f.last[string(f.key)] = len(f.rotations)
}

// turn applies quarter turns. Each takes a string P that anticommutes with the axis A to iAP.
func (f *Form) turn(axis ir.Axis, q, count int) {
	count &= 7
	if count >= 4 {
		f.addPhase(math.Pi)
		count -= 4
	}
	x, z := &f.xs[q], &f.zs[q]
	for range count {
		switch axis {
		case ir.AxisX:
			z.times(x, 3) // iXZ = -iZX
		case ir.AxisZ:
			x.times(z, 3) // iZX = -iXZ
		default:
			*x, *z = *z, *x // iYX = Z, and iYZ = -X
			z.Turns ^= 2
		}
		if f.vacuum != nil {
			f.vacuum.quarterTurn(axis, q)
		}
	}
}

// Phase returns the global phase of a form that follows it, and whose Clifford operator is only a phase.
func (f *Form) Phase() float64 {
	return ir.Number(f.phase + float64(f.vacuum.eighths)*math.Pi/4).Wrap().Constant()
}
