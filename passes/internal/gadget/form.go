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
	latest    map[letters]int // one more than the index of each string's last rotation
	skeleton  []gate
	blocks    pairBlocks
	speller
}

// rotation is exp(-i·angle/2·letters), before all Cliffords. One that has merged into another has angle 0.
type rotation struct {
	letters
	angle   float64
	earlier int // as in Form.latest
}

// Takes reports whether a form can hold an operation.
func Takes(op ir.Op) bool {
	return op.Controls == 0 && op.Gate < ir.GPhase && op.IsNumeric() && (len(op.Qubits) == 1 || op.Gate == ir.CX || op.Gate == ir.CZ)
}

// Read returns the form of some gates of a block, within [MaxGates] and [MaxWidth], each of which it [Takes].
// An angle within slack of a multiple of π/2 counts as one.
func Read(b *ir.Block, indexes []int32, slack float64) *Form {
	f := &Form{slack: slack, frame: newFrame(2 * len(indexes)), latest: make(map[letters]int, len(indexes)/4)}
	f.skeleton, f.rotations = make([]gate, 0, len(indexes)), make([]rotation, 0, len(indexes)/2)
	for _, index := range indexes {
		f.read(b.At(int(index)))
	}
	f.skeleton = slices.DeleteFunc(f.skeleton, func(g gate) bool { return !g.entangles() && f.rotations[g.rotation].angle == 0 })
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
	f.blocks.turned[p.wire()] = true
	about := f.frame.before(p)
	if at := f.latest[about.letters]; at > 0 && !slices.ContainsFunc(f.rotations[at:], func(r rotation) bool { return r.angle != 0 && r.anticommutes(about.letters) }) {
		earlier := &f.rotations[at-1]
		angle = 2 * ir.Number((angle+about.sign()*earlier.angle)/2).Wrap().Constant()
		earlier.angle, f.latest[about.letters] = 0, earlier.earlier
		if f.fold(p, angle) {
			return
		}
	}
	f.skeleton = append(f.skeleton, gate{a: f.frame.local[p], rotation: uint16(len(f.rotations))})
	f.rotations = append(f.rotations, rotation{about.letters, about.sign() * angle, f.latest[about.letters]})
	f.latest[about.letters] = len(f.rotations)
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
