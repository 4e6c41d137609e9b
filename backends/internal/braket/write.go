// Package braket writes Amazon Braket's dialect of OpenQASM 3: no include, its
// own gate names, and at most one register of qubits and one of bits.
//
// Braket takes a register's bit 0 as the most significant, so conditions are
// written bit by bit and never depend on that.
//
// It also knows Braket's QPUs: the built-in ones, capabilities files, the body of
// a task, and what the service refuses.
//
// Start at [Dialect], or at targets.go for the devices.
package braket

import (
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	"github.com/walshc-project/walshc/ir"
)

var names = dialect.GateNames{
	ir.I: "i", ir.X: "x", ir.Y: "y", ir.Z: "z", ir.H: "h", ir.S: "s", ir.Sdg: "si", ir.T: "t", ir.Tdg: "ti",
	ir.SX: "v", ir.SXdg: "vi", ir.RX: "rx", ir.RY: "ry", ir.RZ: "rz", ir.P: "phaseshift", ir.U: "U",
	ir.PRX: "prx", ir.GPI: "gpi", ir.GPI2: "gpi2",
	ir.CX: "cnot", ir.CY: "cy", ir.CZ: "cz", ir.CSX: "cv", ir.CP: "cphaseshift",
	ir.CP00: "cphaseshift00", ir.CP01: "cphaseshift01", ir.CP10: "cphaseshift10",
	ir.Swap: "swap", ir.ISwap: "iswap", ir.PSwap: "pswap", ir.XY: "xy", ir.ECR: "ecr",
	ir.RXX: "xx", ir.RYY: "yy", ir.RZZ: "zz", ir.MS: "ms", ir.CCX: "ccnot", ir.CSwap: "cswap",
}

// Dialect returns Braket's dialect.
func Dialect() dialect.Dialect {
	return dialect.Dialect{
		Name: "braket", Gates: names.Gates(),
		Portable:   []ir.Gate{ir.X, ir.Y, ir.Z, ir.H, ir.S, ir.Sdg, ir.T, ir.Tdg, ir.RX, ir.RY, ir.RZ, ir.CX},
		KeepsBoxes: true, MeasureLast: true,
		Write: write,
	}
}

func write(c *ir.Circuit) (*dialect.Output, error) {
	p := start(c)
	p.Body()
	return p.Finish()
}

// start writes all that comes before the operations.
func start(c *ir.Circuit) *openqasm.Printer {
	w := dialect.NewWriter(c, "Braket")
	naming := openqasm.Naming(strings.Join(names[:], " "))
	naming.Qubits, naming.JoinedBits = dialect.JoinQubits, "b"
	naming.ReservedInput = dialect.Words("q b dim frame port waveform") // the SDK keeps these for its registers, and for OpenPulse
	w.Declare(naming)
	survey(w)

	w.Put("OPENQASM 3.0;\n")
	w.Header("//", false)
	for _, input := range c.Inputs {
		w.Put("input float ", w.InputName(input.Name), ";\n")
	}
	// Braket's simulator gives a bit no value until it is written.
	p := openqasm.Printer{Writer: w, Gate: func(op ir.Op) { w.Call(&names, op) }, Bitwise: true, ClearsBits: len(dialect.UnsetBits(c)) > 0}
	p.Registers()
	return &p
}

// survey refuses what Braket cannot run at all, and notes what only its simulator runs, and what its results leave out.
func survey(w *dialect.Writer) {
	c := w.Circuit
	isMeasured, discard := make([]bool, c.NumBits()), ir.NoPos
	var keeps, discards bool
	for op := range c.Walk() {
		switch {
		case op.Gate.IsUnitary():
		case op.Gate == ir.Measure && len(op.Bits) > 0:
			isMeasured[op.Bits[0]], keeps = true, true
		case op.Gate == ir.Measure:
			discard, discards = op.Pos, true
		case op.Gate == ir.Delay || op.Gate == ir.Box && len(op.Params) > 0:
			w.Refuse(op.Pos, "has no delays or timed boxes", "write the format qasm3")
		case op.Gate == ir.Store:
			w.NoteOnce(op.Pos, "Braket's results hold only what was measured: an assignment steers later conditions, and does not show in them")
			fallthrough
		case op.Gate == ir.Reset || op.Flow != nil && op.Gate != ir.Verbatim:
			w.NoteOnce(op.Pos, "Braket's local simulator runs resets, conditions, loops and plain boxes, but its QPUs refuse them")
		}
	}
	if keeps && discards {
		w.Refuse(discard, "reports one register, so it takes no measurement into no bit beside those into bits", "measure into a bit")
	}
	if keeps && slices.Contains(isMeasured, false) {
		w.NoteOnce(c.BitRegisters[0].Pos, "some bits are never measured, and Braket's results have no column for those")
	}
}
