package equiv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv"
)

func ExampleCompare() {
	var a, b ir.Circuit
	p, q := a.AddQubits("q", 2), b.AddQubits("q", 2)
	a.Add(ir.CZ, p[0], p[1])
	b.Add(ir.H, q[1])
	b.Add(ir.CX, q[0], q[1])
	b.Add(ir.H, q[1])

	result, err := equiv.Compare(context.Background(), &a, &b, equiv.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict)
	// Output: equivalent
}
