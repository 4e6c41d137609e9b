package ir_test

import (
	"fmt"
	"log"

	"github.com/walshc-project/walshc/ir"
)

func ExampleCircuit() {
	var c ir.Circuit
	q, m := c.AddQubits("q", 2), c.AddBits("m", 1)
	theta := c.AddInput("theta")
	c.Add(ir.H, q[0])
	c.AddRotation(ir.CRZ, theta.Scale(2), q[0], q[1])
	c.AddMeasure(q[0], m[0])

	var fix ir.Block
	fix.Add(ir.X, q[1])
	c.AddIf(ir.BitIs(m[0], true), &fix)

	if err := c.Check(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Costs().Operations)
	// Output: map[crz:1 h:1 if:1 measure:1 x:1]
}
