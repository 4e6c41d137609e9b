package stdlib_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
)

// A square wave with three sign changes, on top of a constant of the same
// strength, has half of its energy in the sequencies 2 to 4.
func ExampleDetect() {
	var c ir.Circuit
	q := stdlib.Qubits{Data: c.AddQubits("data", 3), Flag: c.AddQubits("flag", 1)[0], Work: c.AddQubits("work", 1)}
	if err := stdlib.Prepare(&c.Block, []float64{2, 2, 0, 0, 2, 2, 0, 0}, q.Data); err != nil {
		log.Fatal(err)
	}
	if err := stdlib.Detect(&c.Block, stdlib.NewBand(2, 5), q, stdlib.Options{}); err != nil {
		log.Fatal(err)
	}

	state := make([]complex128, 1<<c.NumQubits())
	state[0] = 1
	if err := sim.Reference(&c.Block, state); err != nil {
		log.Fatal(err)
	}
	energy := 0.0
	for i, a := range state {
		if i>>q.Flag&1 == 1 {
			energy += real(a)*real(a) + imag(a)*imag(a)
		}
	}
	fmt.Printf("%.6f\n", energy)
	// Output: 0.500000
}

func ExampleEnergyCircuit() {
	c, err := stdlib.EnergyCircuit([]float64{2, 2, 0, 0, 2, 2, 0, 0}, stdlib.NewBand(2, 5), stdlib.AnyWork, stdlib.Options{})
	if err != nil {
		log.Fatal(err)
	}
	outcomes, err := sim.Probabilities(context.Background(), c, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", outcomes.Registers()["in_band"]["1"])
	// Output: 0.500000
}

func ExampleTransform() {
	var c ir.Circuit
	if err := stdlib.Transform(&c.Block, c.AddQubits("data", 3)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.String())
	// Output: h 0; h 1; h 2; cx 0 1; cx 1 2; swap 0 2
}

func ExampleBand_Check() {
	band, err := stdlib.ParseBand("2:9")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(band.Check(4))
	fmt.Println(band.Check(3))
	// Output:
	// <nil>
	// error: band 2:9 is past the end: there are 8 sequencies [band-range]
}
