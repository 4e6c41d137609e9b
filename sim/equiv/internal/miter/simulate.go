package miter

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

const (
	// mostStates is how many random states may vouch for one part.
	mostStates = 10
	// chancePerTest is the chance of error each time that the states so far are weighed.
	chancePerTest = 1e-10
	// sharpenings is how often an input is moved towards where the sides differ.
	sharpenings = 3
)

// simulation runs both sides of a narrow pair on whole states.
type simulation struct {
	sides           [2]*ir.Block
	spare, measured int
	width           int
	cost            float64
	budget          *Budget
	outputs         [2][]complex128
}

func (p *Pair) newSimulation(budget *Budget) *simulation {
	const widest, bytesPerAmplitude = 32, 5 * memory.AmplitudeBytes
	if p.Width() > widest || !p.isNumeric() {
		return nil
	}
	s := &simulation{width: p.Width(), budget: budget}
	s.spare, s.measured = p.masks()
	s.cost = math.Ldexp(20+costOf(p.Sides[0].Gates)+costOf(p.Sides[1].Gates), s.width)
	if s.cost > budget.Steps || memory.NewBudget(0).Claim(math.Ldexp(bytesPerAmplitude, s.width)) != nil {
		return nil
	}
	for i, side := range p.Sides {
		s.sides[i], s.outputs[i] = &ir.Block{}, make([]complex128, 1<<s.width)
		for _, g := range side.inOrder() {
			s.sides[i].Append(g.asOp())
		}
	}
	return s
}

func (s *simulation) run(input []complex128) bool {
	if !s.budget.Spend(s.cost) {
		return false
	}
	for i, side := range s.sides {
		copy(s.outputs[i], input)
		if sim.Evolve(s.budget.Context, side, s.outputs[i]) != nil {
			return false
		}
	}
	return true
}

func (s *simulation) phases() []complex128 {
	return bestPhases(s.outputs[0], s.outputs[1], 0, s.measured)
}

// gap returns how far apart the outputs are under the given phases.
func (s *simulation) gap(phases []complex128) float64 {
	sum := 0.0
	for i, z := range s.outputs[0] {
		sum += square(s.outputs[1][i] - phases[i&s.measured]*z)
	}
	return math.Sqrt(sum)
}

// admit makes a vector a valid input: spare wires 0, and length 1.
func (s *simulation) admit(input []complex128) bool {
	for i := range input {
		if i&s.spare != 0 {
			input[i] = 0
		}
	}
	size := norm(input)
	scale(input, complex(1/size, 0))
	return size > 1e-100
}

// sharpen adds to the last input the direction in which the outputs differed, at equal weight.
func (s *simulation) sharpen(input []complex128) bool {
	phases, miss := s.phases(), s.outputs[1]
	for i, z := range s.outputs[0] {
		miss[i] = cmplx.Conj(phases[i&s.measured])*miss[i] - z
	}
	undo, err := s.sides[0].Inverse()
	if err != nil || sim.Evolve(s.budget.Context, undo, miss) != nil || !s.admit(miss) {
		return false
	}
	for i, z := range miss {
		input[i] += z
	}
	return s.admit(input)
}

// Simulate runs each part that fits on random states.
//
// The gap on any input is a lower bound. For an upper bound, the first state fixes
// the phases. A later one has less than t/N of its weight on the worst of N
// inputs with probability below t, so k gaps of at most g put the distance below
// g·√(N/t), but for a chance of t^k.
func (p *Pair) Simulate(tolerance float64, random *rand.Rand, budget *Budget) Bounds {
	wide := 0
	for _, part := range p.parts() {
		wide += min(1, part.Width()-1)
	}
	share, isSettled := (tolerance-p.Error)/float64(wide+1), false
	return p.byParts(func(part *Pair) Bounds {
		if part.Width() == 1 {
			return part.Dense(share, budget)
		}
		if isSettled {
			return Unknown()
		}
		b := part.simulate(share, tolerance+p.Error, random, budget)
		isSettled = b.Lower > tolerance+p.Error
		return b
	})
}

func (p *Pair) simulate(near, far float64, random *rand.Rand, budget *Budget) Bounds {
	b, s := Unknown(), p.newSimulation(budget)
	if s == nil {
		return b
	}
	input, inputs := make([]complex128, 1<<s.width), 1.0
	for _, spare := range p.Spare {
		if !spare {
			inputs *= 2
		}
	}
	var phases []complex128
	worst := 0.0
	for k := 0; k <= mostStates && worst*math.Sqrt(inputs*10) <= near; k++ {
		for i := range input {
			input[i] = complex(random.NormFloat64(), random.NormFloat64())
		}
		if !s.admit(input) || !s.run(input) {
			return b
		}
		own := s.phases()
		if b.Lower = max(b.Lower, s.gap(own)); k == 0 {
			phases, worst = own, b.Lower
			continue
		}
		worst = max(worst, s.gap(phases))
		if upper := worst * math.Sqrt(inputs/math.Pow(chancePerTest, 1/float64(k))); upper <= near {
			b.Upper, b.Chance = upper, mostStates*chancePerTest
			return b
		}
	}
	for i := 0; phases != nil && i < sharpenings && b.Lower <= far && s.sharpen(input) && s.run(input); i++ {
		b.Lower = max(b.Lower, s.gap(s.phases()))
	}
	return b
}
