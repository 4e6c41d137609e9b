package estimate_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// simulator stands where a machine would.
type simulator struct {
	problem *estimate.Problem
	seed    uint64
}

func (s *simulator) Sample(ctx context.Context, wanted estimate.Circuit, shots int) (map[int]int, error) {
	c, err := s.problem.Build(wanted)
	if err != nil {
		return nil, err
	}
	s.seed++
	counts, err := sim.Sample(ctx, c, shots, sim.Options{Seed: s.seed})
	if err != nil {
		return nil, err
	}
	flag := counts.Registers()["in_band"]
	return map[int]int{0: flag["0"], 1: flag["1"]}, nil
}

// A single spike spreads its energy evenly, so three sequencies of eight hold 3/8 of it.
func ExampleEstimate() {
	var spike ir.Block
	if err := stdlib.Prepare(&spike, []float64{0, 0, 1, 0, 0, 0, 0, 0}, []ir.Qubit{0, 1, 2}); err != nil {
		log.Fatal(err)
	}
	problem, err := estimate.BandProblem(&spike, 3, stdlib.NewBand(2, 5), stdlib.AnyWork, stdlib.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := estimate.Estimate(context.Background(), &simulator{problem: problem}, estimate.Options{Method: estimate.Iterative, Epsilon: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(math.Abs(result.Value-3.0/8) <= 0.01)
	// Output: true
}
