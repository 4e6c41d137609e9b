// Package quil writes Quil: numbered qubits, one readout register ro, and only
// gates that quilc knows without a definition.
//
// Start at [Dialect]. jumps.go turns control flow into labels and jumps.
package quil

import (
	"strings"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

var names = dialect.GateNames{
	ir.I: "I", ir.X: "X", ir.Y: "Y", ir.Z: "Z", ir.H: "H", ir.S: "S", ir.Sdg: "DAGGER S", ir.T: "T", ir.Tdg: "DAGGER T",
	ir.RX: "RX", ir.RY: "RY", ir.RZ: "RZ", ir.P: "PHASE",
	ir.CX: "CNOT", ir.CY: "CONTROLLED Y", ir.CZ: "CZ", ir.CH: "CONTROLLED H", ir.CP: "CPHASE",
	ir.CRX: "CONTROLLED RX", ir.CRY: "CONTROLLED RY", ir.CRZ: "CONTROLLED RZ",
	ir.CP00: "CPHASE00", ir.CP01: "CPHASE01", ir.CP10: "CPHASE10",
	ir.Swap: "SWAP", ir.ISwap: "ISWAP", ir.PSwap: "PSWAP", ir.XY: "XY", ir.CCX: "CCNOT", ir.CSwap: "CSWAP",
}

const (
	keywords = `ADD AND AS BIT CALL CAPTURE CONTROLLED CONVERT DAGGER DECLARE DEFCAL DEFCIRCUIT DEFFRAME DEFGATE
		DEFWAVEFORM DELAY DIV EQ EXCHANGE EXTERN FENCE FORKED GE GT HALT INCLUDE INTEGER IOR JUMP LABEL LE LOAD LT
		MATRIX MEASURE MOVE MUL NEG NONBLOCKING NOP NOT OCTET OFFSET OR PERMUTATION PRAGMA PULSE REAL RESET
		SEQUENCE SHARING STORE SUB WAIT XOR TRUE FALSE mut
		CAN CCNOT CNOT CPHASE CPHASE00 CPHASE01 CPHASE10 CSWAP CZ H ISWAP PHASE PISWAP PSWAP RX RY RZ S SWAP T X XY Y Z`
	// builtins are reserved in any case. q is the register that Quil's qubits are read into.
	builtins = "i pi sin cos sqrt exp cis ro q"
)

// Dialect returns the Quil dialect.
func Dialect() dialect.Dialect {
	return dialect.Dialect{
		Name: "quil", Gates: names.Gates(), Controllable: names.Gates(),
		Portable:    []ir.Gate{ir.X, ir.Y, ir.Z, ir.H, ir.S, ir.T, ir.RX, ir.RY, ir.RZ, ir.P, ir.CX, ir.CZ},
		MeasureLast: true,
		Write:       write,
	}
}

type printer struct {
	*dialect.Writer
	labels int
	loop   struct{ test, end label } // the innermost
	// isDead says that no jump leads to what is being written; reached holds the labels that live code jumps to.
	isDead  bool
	reached map[label]bool
}

func write(c *ir.Circuit) (*dialect.Output, error) {
	p := start(c)
	for _, bit := range dialect.UnsetBits(c) { // Quil's memory starts with no particular value.
		p.Put("MOVE ")
		p.Bit(bit)
		p.Put(" 0\n")
	}
	p.block(&c.Block)
	return p.Finish()
}

// start writes all that comes before the operations.
func start(c *ir.Circuit) *printer {
	p := printer{Writer: dialect.NewWriter(c, "Quil"), reached: map[label]bool{}}
	p.RefuseResults()
	isKeyword, isBuiltin := dialect.Words(keywords), dialect.Words(builtins)
	p.Declare(dialect.Naming{
		First: func(r rune) bool { return dialect.IsASCIIWord(r) && r > '9' }, Rest: dialect.IsASCIIWord,
		Reserved: func(name string) bool { return isKeyword(name) || isBuiltin(strings.ToLower(name)) },
		Qubits:   dialect.NumberQubits, JoinedBits: "ro", ForceJoinedBits: true,
	})
	p.Notation = ir.Notation{
		Input: func(name string) string { return p.InputName(name) + "[0]" },
		Func:  func(f ir.Func) string { return strings.Replace(string(f), string(ir.Power), "^", 1) },
	}

	p.Header("#", false)
	if c.PhysicalQubits > 0 {
		p.Put("PRAGMA INITIAL_REWIRING \"NAIVE\"\n")
	}
	for _, input := range c.Inputs {
		p.Put("DECLARE ", p.InputName(input.Name), " REAL[1]\n")
	}
	for _, r := range p.BitRegisters {
		p.Put("DECLARE ", r.Name, " BIT[")
		p.Int(r.Size)
		p.Put("]\n")
	}
	return &p
}

func (p *printer) block(b *ir.Block) {
	for _, op := range b.All() {
		switch op.Gate {
		case ir.Measure:
			p.Put("MEASURE")
			p.qubits(op.Qubits)
			if len(op.Bits) > 0 {
				p.Put(" ")
				p.Bit(op.Bits[0])
			}
			p.Put("\n")
		case ir.Reset:
			p.Put("RESET")
			p.qubits(op.Qubits)
			p.Put("\n")
		case ir.Barrier:
			p.OmitBarrier(op)
		case ir.Delay:
			p.delay(op)
		case ir.Box, ir.Verbatim:
			p.block(p.OpenBox(op))
		case ir.Store, ir.If, ir.Switch, ir.While, ir.Break, ir.Continue:
			p.flow(op)
		default:
			p.gate(op)
		}
	}
}

func (p *printer) gate(op ir.Op) {
	if op.Controls > 0 {
		op = op.Named()
	}
	if names[op.Gate] == "" || op.NegControls > 0 {
		p.RefuseGate(op)
		return
	}
	for _, a := range op.Params {
		if f := dialect.FuncBeyond(a, ir.Product, ir.Quotient, ir.Power, ir.Sin, ir.Cos, ir.Exp, ir.Sqrt); f != "" {
			p.Refuse(op.Pos, "has no function "+string(f), "give the inputs values with --set NAME=VALUE")
		}
	}
	for range op.Controls {
		p.Put("CONTROLLED ")
	}
	p.Put(names[op.Gate])
	p.Params(op.Params)
	p.qubits(op.Qubits)
	p.Put("\n")
}

func (p *printer) delay(op ir.Op) {
	if op.Unit == ir.Ticks {
		p.Refuse(op.Pos, "gives delays in seconds, and the length of dt is the device's own", "give the delay in ns, us, ms or s")
		return
	}
	p.NoteOnce(op.Pos, "DELAY belongs to Quil-T, which Rigetti's QPUs take and quilc and the QVM do not")
	perSecond := [...]float64{ir.Nanoseconds: 1e9, ir.Microseconds: 1e6, ir.Milliseconds: 1e3, ir.Seconds: 1}
	p.Put("DELAY")
	p.qubits(op.Qubits)
	p.Put(" ")
	p.Angle(ir.Number(op.Params[0].Constant() / perSecond[op.Unit]))
	p.Put("\n")
}

func (p *printer) qubits(qubits []ir.Qubit) {
	for _, q := range qubits {
		p.Put(" ")
		p.Int(int(q))
	}
}
