package openqasm

import (
	"errors"
	"slices"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// WidestIBMTest is the most bits that a condition may compare on IBM's devices.
const WidestIBMTest = 32

// PythonNames cannot name a register, since IBM's client makes each an attribute of its result.
// They are Python's keywords, and the attributes that Qiskit's DataBin has already.
const PythonNames = `False None True and as assert async await break class continue def del elif else except finally
	for from global if import in is lambda nonlocal not or pass raise return try while with yield
	keys values items shape ndim size`

// IBM returns the part of OpenQASM 3 that IBM's service loads and its devices run.
// The circuit's branches may hold no measurement or assignment.
func IBM() dialect.Dialect {
	d := Version3()
	d.Gates = slices.DeleteFunc(d.Gates, func(g ir.Gate) bool { return g == ir.I })
	d.Controllable, d.NegControls, d.KeepsPhase, d.KeepsBoxes, d.Write = nil, false, false, false, writeIBM
	return d
}

func writeIBM(c *ir.Circuit) (*dialect.Output, error) {
	w, body, err := startIBM(c)
	if err != nil {
		return nil, err
	}
	preamble(w, false)
	p := Printer{Writer: w, Gate: func(op ir.Op) { modifiedCall(w, op) }, KeepsBarriers: true}
	p.Registers()
	p.Statements(body)
	return w.Finish()
}

// CheckIBMConditions returns the error that writing any compile of c for IBM would give for its conditions.
func CheckIBMConditions(c *ir.Circuit) error {
	_, _, err := startIBM(c)
	return err
}

// startIBM names the registers, and restates the body with only the ifs that IBM runs.
func startIBM(c *ir.Circuit) (*dialect.Writer, *ir.Block, error) {
	w := dialect.NewWriter(c, "IBM's service")
	reserved := reservedIn(c)
	inputs := Naming(reserved...)
	// Qiskit renames any other register, and the results would come back under that name.
	naming := Naming(append(reserved, PythonNames)...)
	naming.First, naming.Rest, naming.OfInputs = func(r rune) bool { return 'a' <= r && r <= 'z' }, dialect.IsASCIIWord, &inputs
	w.Declare(naming)

	body := w.Unboxed(&c.Block)
	if hasBranch(body) {
		f := flattener{Writer: w, flat: &ir.Block{}}
		f.block(body, nil)
		body = f.flat
	}
	_, err := w.Finish()
	if refusal, ok := errors.AsType[*ir.Diagnostic](err); ok {
		refusal.Code, refusal.Hint = "device-lacks", "IBM's devices do not nest ifs, and each tests one bit or one register for a value"
	}
	return w, body, err
}
