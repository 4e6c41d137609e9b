// Package openqasm writes OpenQASM 3 and OpenQASM 2.
//
// The OpenQASM 3 text means the same by the specification and in Qiskit, global
// phase included: it never holds U, u2, u3, an integer division or a range.
// The OpenQASM 2 text means what Qiskit reads, up to a global phase.
//
// Start at version3.go or version2.go. [Printer] writes the statements that
// Braket's dialect shares with OpenQASM 3.
package openqasm

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// Version3 returns the OpenQASM 3 dialect.
func Version3() dialect.Dialect {
	var gates []ir.Gate
	for g := range ir.GPhase {
		gates = append(gates, g)
	}
	return dialect.Dialect{
		Name: "qasm3", Gates: gates, Controllable: slices.Concat(gates, []ir.Gate{ir.GPhase}), NegControls: true,
		Portable:   []ir.Gate{ir.X, ir.Y, ir.Z, ir.H, ir.S, ir.Sdg, ir.T, ir.Tdg, ir.SX, ir.RX, ir.RY, ir.RZ, ir.P, ir.CX},
		KeepsPhase: true, KeepsBarriers: true, KeepsBoxes: true,
		Write: writeVersion3,
	}
}

const (
	keywords3 = `OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end
		return for while in switch case default nop pragma input output const readonly mutable qreg qubit creg
		bool bit int uint float angle complex array void duration stretch gphase inv pow ctrl negctrl
		durationof delay reset measure barrier true false im U pi π tau τ euler ℇ
		arccos arcsin arctan ceiling cos exp floor log mod popcount rotl rotr sin sqrt tan real imag sizeof`
	standardGates = `p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu
		CX phase cphase id u1 u2 u3`
)

// Naming returns OpenQASM 3's rules for names, with the given words reserved beside the language's own.
func Naming(reserved ...string) dialect.Naming {
	first := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.Is(unicode.Nl, r) }
	return dialect.Naming{
		First:    first,
		Rest:     func(r rune) bool { return first(r) || '0' <= r && r <= '9' },
		Reserved: dialect.Words(keywords3, strings.Join(reserved, " ")),
	}
}

var inputType = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(float|angle)(\[[0-9]+\])?$`)
})

func writeVersion3(c *ir.Circuit) (*dialect.Output, error) {
	w := dialect.NewWriter(c, "OpenQASM 3")
	naming := Naming(reservedIn(c)...)
	naming.Scalars = true
	w.Declare(naming)
	preamble(w, true)
	p := Printer{Writer: w, Gate: func(op ir.Op) { modifiedCall(w, op) }, KeepsBarriers: true}
	p.Registers()
	if !c.Phase.IsZero() {
		modifiedCall(w, ir.Op{Gate: ir.GPhase, Params: []ir.Angle{c.Phase}})
	}
	p.Body()
	return w.Finish()
}

// reservedIn lists the names of the gates that c's text has.
func reservedIn(c *ir.Circuit) []string {
	reserved := []string{standardGates}
	for _, g := range gatesToDefine(c) {
		reserved = append(reserved, g.String())
	}
	return reserved
}

// preamble writes all that comes before the registers.
func preamble(w *dialect.Writer, keepsPhase bool) {
	c := w.Circuit
	w.Put("OPENQASM 3.0;\n")
	w.Header("//", keepsPhase)
	w.Put("include \"stdgates.inc\";\n")
	for _, g := range gatesToDefine(c) {
		w.Text = appendDefinition(w.Text, g)
	}
	nonlinear := sync.OnceValue(func() map[string]bool { return nonlinearInputs(c) })
	for _, input := range c.Inputs {
		kind := cmp.Or(input.Type, "float[64]")
		if !inputType().MatchString(kind) {
			w.Refuse(input.Pos, "has no real type "+kind, "")
		}
		// Neither the specification nor Qiskit multiplies two angles, or divides a number by one.
		if strings.HasPrefix(kind, "angle") && nonlinear()[input.Name] {
			kind = "float[64]"
		}
		w.Put("input ", kind, " ", w.InputName(input.Name), ";\n")
	}
}

// nonlinearInputs finds the inputs that stand inside a product, a quotient or a function.
func nonlinearInputs(c *ir.Circuit) map[string]bool {
	found := map[string]bool{}
	var search func(angles []ir.Angle, inside bool)
	search = func(angles []ir.Angle, inside bool) {
		for _, a := range angles {
			for _, t := range a.Terms() {
				found[t.Input] = found[t.Input] || inside
				search(t.Args, true)
			}
		}
	}
	search([]ir.Angle{c.Phase}, false)
	for op := range c.Walk() {
		search(op.Params, false)
	}
	return found
}

// modifiedCall writes a gate under its name in the table, after its modifiers.
func modifiedCall(w *dialect.Writer, op ir.Op) {
	if op.Gate == ir.Unitary {
		w.Refuse(op.Pos, "has no gate given by a matrix", "choose a basis of gates that the format has")
		return
	}
	if op.Controls > 0 {
		op = op.Named()
		w.Put(op.Name())
	} else {
		w.Put(op.Gate.String())
	}
	w.Params(op.Params)
	w.Operands(op.Qubits)
}
