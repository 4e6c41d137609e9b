package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// A GHZ state has two amplitudes, so its width does not matter.
func ExampleProbabilities() {
	var c ir.Circuit
	q, ends := c.AddQubits("q", 127), c.AddBits("ends", 2)
	c.Add(ir.H, q[0])
	for i := 1; i < len(q); i++ {
		c.Add(ir.CX, q[i-1], q[i])
	}
	c.AddMeasure(q[0], ends[0])
	c.AddMeasure(q[126], ends[1])

	outcomes, err := sim.Probabilities(context.Background(), &c, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, value := range []string{"00", "01", "10", "11"} {
		fmt.Printf("%s %.3f\n", value, outcomes.Registers()["ends"][value])
	}
	// Output:
	// 00 0.500
	// 01 0.000
	// 10 0.000
	// 11 0.500
}
