package miter

import (
	"math"
	"math/rand/v2"
	"slices"
)

// States names the one-qubit states that searches use: the eigenstates of Z, X and Y.
const States = "01+-rl"

func namedState(name byte) [2]complex128 {
	const h = math.Sqrt2 / 2
	return [...][2]complex128{{1, 0}, {0, 1}, {h, h}, {h, -h}, {h, h * 1i}, {h, -h * 1i}}[slices.Index([]byte(States), name)]
}

// ProductInput returns the trial-th input of a search, as a name in [States] for each wire. The plainest come first.
func ProductInput(width, trial int, random *rand.Rand) []byte {
	names := make([]byte, width)
	for w := range names {
		switch {
		case trial < 3:
			names[w] = States[trial]
		case trial%2 == 1:
			names[w] = States[random.IntN(2)]
		default:
			names[w] = States[random.IntN(len(States))]
		}
	}
	return names
}

// TellingInput looks for a product input on which the outputs are more than the
// tolerance apart, and returns it as [ProductInput] does, or else nil.
func (p *Pair) TellingInput(tolerance float64, random *rand.Rand, budget *Budget) []byte {
	const trials = 12
	s := p.newSimulation(budget)
	for trial := 0; s != nil && trial < trials; trial++ {
		names, input := ProductInput(s.width, trial, random), []complex128{1}
		for w := range names {
			if p.Spare[w] {
				names[w] = '0'
			}
			amplitudes, half := namedState(names[w]), len(input)
			input = append(input, input...)
			scale(input[:half], amplitudes[0])
			scale(input[half:], amplitudes[1])
		}
		if !s.run(input) {
			break
		}
		if p.carry(Bounds{Lower: s.gap(s.phases())}).Lower > tolerance {
			return names
		}
	}
	return nil
}
