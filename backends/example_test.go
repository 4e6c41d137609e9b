package backends_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

func ExampleCompile() {
	text := `include "stdgates.inc"; qubit[3] q; h q[0]; cx q[0], q[1]; cx q[0], q[2];`
	c, err := backends.Read("ghz.qasm", []byte(text), ir.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	out, err := backends.Compile(context.Background(), c, backends.Options{Target: "ibm-heron"})
	if err != nil {
		log.Fatal(err)
	}
	// out.Text is the program to send.
	fmt.Println(out.Report.Verification.Status, out.Report.Operations["cz"])
	// Output: verified 2
}

func ExampleRead() {
	_, err := backends.Read("ghz.qasm", []byte("qubit[3] q;\nreset q[3];"), ir.ReadOptions{})
	if d, ok := errors.AsType[*ir.Diagnostic](err); ok {
		fmt.Println(d.File, d.Line, d.Code)
	}
	// Output: ghz.qasm 2 index-range
}
