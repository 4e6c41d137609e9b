package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
)

// kind says what a program may hold besides gates and final measurements.
type kind int

const (
	withInputs kind = 1 << iota
	withFlow
	kinds
)

// randomProgram returns a circuit, and OpenQASM 3 that says the same in a roundabout way.
func randomProgram(ctx context.Context, draw *rand.Rand, k kind) (*ir.Circuit, string, error) {
	shape := circuittest.Shape{Qubits: 1 + draw.IntN(5), Gates: 1 + draw.IntN(16), Controls: 2, Inputs: k&withInputs != 0, Flow: k&withFlow != 0}
	if !shape.Flow && draw.IntN(32) == 0 {
		shape.Qubits, shape.Gates, shape.Controls = 4+draw.IntN(3), 20+draw.IntN(40), 5
	}
	c := circuittest.Random(draw.Uint64(), shape)
	// Short programs often lack what they may hold, so most of those are drawn again.
	for kindOf(c) != k && draw.IntN(12) != 0 {
		c = circuittest.Random(draw.Uint64(), shape)
	}
	if draw.IntN(2) == 0 {
		bits := c.AddBits("last", 1+draw.IntN(shape.Qubits))
		for i, q := range draw.Perm(shape.Qubits)[:len(bits)] {
			c.AddMeasure(ir.Qubit(q), bits[i])
		}
	}
	text, err := backends.Write(ctx, c, backends.QASM3)
	if err != nil {
		return nil, "", err
	}
	return c, respell(draw, string(text)), nil
}

// kindOf says what a circuit does hold, counting only conditions and loops as control flow.
func kindOf(c *ir.Circuit) (k kind) {
	for op := range c.Walk() {
		if !op.IsNumeric() {
			k |= withInputs
		}
		if op.Flow != nil {
			k |= withFlow
		}
	}
	return k
}

var (
	gateCall = regexp.MustCompile(`^ *[^ ].* q\[\d+\];\n$`)
	noGate   = regexp.MustCompile(`\b(measure|reset|barrier|delay)\b`)
)

// spellings each equal the call that they are given.
var spellings = []string{
	"inv @ inv @ %[1]s",
	"pow(-1) @ inv @ %[1]s",
	"pow(2) @ %[1]s inv @ %[1]s",
	"pow(0) @ %[1]s %[1]s",
	"for int i in [0:2] { %[1]s } pow(-2) @ %[1]s",
	"if (1 / 2 == 0) { %[1]s } else { inv @ %[1]s }",
}

// respell hides some calls behind modifiers and loops that the writer never uses.
func respell(draw *rand.Rand, text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		if gateCall.MatchString(line) && !noGate.MatchString(line) && draw.IntN(12) == 0 {
			line = fmt.Sprintf(spellings[draw.IntN(len(spellings))], strings.TrimSpace(line)) + "\n"
		}
		out.WriteString(line)
	}
	return out.String()
}
