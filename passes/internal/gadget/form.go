// Package gadget resynthesises a circuit as rotations about Pauli strings and one Clifford operator.
//
// A [Form] reads gates and merges their rotations. [Form.Improve] then looks for fewer two-qubit
// Cliffords that still bring each rotation onto one qubit in its turn, and [Form.Write] gives the
// gates, global phase included. The same gates and options give the same result.
// The greedy step follows Schmitz et al. (arXiv:2103.08602) and Paykin et al. (arXiv:2305.10966).
package gadget

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

const (
	// MaxWidth is the most qubits in a form, so that a set of them is one word.
	MaxWidth = 64
	// MaxGates is the most gates in a form, so that its rotations have short numbers.
	MaxGates = 1 << 13
)

// Form is a circuit of cx and one-qubit gates.
type Form struct {
	// Error is what rounding angles to multiples of π/2 has cost, in operator norm.
	Error float64
	// Borderline is set if an angle was so near the slack that other arithmetic might round it the other way.
	Borderline bool

	slack     float64
	qubits    []ir.Qubit // by wire
	frame     *frame
	phase     float64
	rotations []rotation
	// latest holds one more than the index of each string's last rotation by a number, and latestUnbound the same for the others.
	latest, latestUnbound map[letters]int
	skeleton              []gate
	blocks                pairBlocks
	speller
}

// rotation is exp(-i·angle/2·letters), before all Cliffords. One that has merged into another has angle 0.
type rotation struct {
	letters
	// angle is a number, or has no constant part.
	angle   ir.Angle
	earlier int // as in Form.latest
}

// Takes reports whether a form can hold an operation.
func Takes(op ir.Op) bool {
	return op.Controls == 0 && op.Gate < ir.GPhase && (op.IsNumeric() || slices.Contains(rotationGates[axisX:], op.Gate)) &&
		(len(op.Qubits) == 1 || op.Gate == ir.CX || op.Gate == ir.CZ)
}

// Read returns the form of some gates of a block, within [MaxGates] and [MaxWidth], each of which it [Takes].
// An angle within slack of a multiple of π/2 counts as one.
func Read(b *ir.Block, indexes []int32, slack float64) *Form {
	f := &Form{slack: slack, frame: newFrame(2 * len(indexes)), latest: make(map[letters]int, len(indexes)/4), latestUnbound: map[letters]int{}}
	f.skeleton, f.rotations = make([]gate, 0, len(indexes)), make([]rotation, 0, len(indexes)/2)
	for _, index := range indexes {
		f.read(b.At(int(index)))
	}
	f.skeleton = slices.DeleteFunc(f.skeleton, func(g gate) bool { return !g.entangles() && f.rotations[g.rotation].angle.IsZero() })
	return f
}

// Cost returns the number of cx that [Form.Write] would write, swaps aside.
func (f *Form) Cost() int { return cost(f.skeleton) }

// Width returns the number of qubits.
func (f *Form) Width() int { return len(f.qubits) }

// Rotations returns the number of rotations that are left after merging.
func (f *Form) Rotations() int { return len(f.skeleton) - f.Cost() }

func (f *Form) wireOf(q ir.Qubit) int {
	wire := slices.Index(f.qubits, q)
	if wire < 0 {
		wire, f.qubits = len(f.qubits), append(f.qubits, q)
	}
	return wire
}

func (f *Form) read(op ir.Op) {
	wires := [2]int{f.wireOf(op.Qubits[0]), f.wireOf(op.Qubits[len(op.Qubits)-1])}
	spelt := f.spell(op)
	if !op.IsNumeric() {
		f.rotateUnbound(portOf(wires[0], spelt.steps[0].about), op.Params[0].Sub(ir.Number(op.Params[0].Constant())))
	}
	if spelt.phase != 0 {
		f.phase = ir.Number(f.phase + spelt.phase).Wrap().Constant()
	}
	for _, s := range spelt.steps {
		if s.about != 0 {
			f.rotate(portOf(wires[s.operand], s.about), s.angle)
			continue
		}
		control, target := wires[s.operand], wires[1-s.operand]
		f.frame.cx(control, target)
		f.blocks.entangle(control, target)
		f.skeleton = append(f.skeleton, f.frame.local.of(gate{a: portOf(control, axisZ), b: portOf(target, axisX)}))
	}
}

var rotationGates = [...]ir.Gate{axisX: ir.RX, axisY: ir.RY, axisZ: ir.RZ}

func (f *Form) rotate(p port, angle float64) {
	if f.fold(p, angle) {
		return
	}
	about := f.frame.before(p)
	if earlier, found := f.takeEarlier(f.latest, about); found {
		angle = 2 * ir.Number((angle+earlier.Constant())/2).Wrap().Constant()
		if f.blocks.turned[p.wire()] = true; f.fold(p, angle) {
			return
		}
	}
	f.push(f.latest, p, about, ir.Number(angle))
}

// rotateUnbound adds angles in the checker's order, so that the two sums round alike.
func (f *Form) rotateUnbound(p port, angle ir.Angle) {
	about := f.frame.before(p)
	earlier, _ := f.takeEarlier(f.latestUnbound, about)
	if angle = angle.Add(earlier); !angle.IsZero() {
		f.push(f.latestUnbound, p, about, angle)
	}
}

// takeEarlier removes a string's latest rotation, if all since commute with it, and returns its angle.
func (f *Form) takeEarlier(latest map[letters]int, about pauli) (angle ir.Angle, found bool) {
	at := latest[about.letters]
	if at == 0 {
		return angle, false
	}
	for i := at; i < len(f.rotations); i++ {
		if r := &f.rotations[i]; r.anticommutes(about.letters) && !r.angle.IsZero() {
			return angle, false
		}
	}
	earlier := &f.rotations[at-1]
	angle, earlier.angle, latest[about.letters] = earlier.angle.Scale(about.sign()), ir.Angle{}, earlier.earlier
	return angle, true
}

func (f *Form) push(latest map[letters]int, p port, about pauli, angle ir.Angle) {
	f.blocks.turned[p.wire()] = true
	f.skeleton = append(f.skeleton, gate{a: f.frame.local[p], rotation: uint16(len(f.rotations))})
	f.rotations = append(f.rotations, rotation{about.letters, angle.Scale(about.sign()), latest[about.letters]})
	latest[about.letters] = len(f.rotations)
}

// fold puts a rotation into the frame if it is a Clifford, and reports whether it is.
func (f *Form) fold(p port, angle float64) bool {
	quarters := math.Round(angle / (math.Pi / 2))
	rest := math.Abs(angle - quarters*math.Pi/2)
	f.Borderline = f.Borderline || math.Abs(rest-f.slack) < max(f.slack/1e6, 1e-13)
	if rest > f.slack {
		return false
	}
	f.Error += rest / 2
	f.frame.turn(p, int(quarters))
	return true
}
