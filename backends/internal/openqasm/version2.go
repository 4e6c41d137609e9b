package openqasm

import (
	"math"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// names2 is qelib1.inc as Qiskit ships it. Where the original file has the gate, its name is used.
var names2 = dialect.GateNames{
	ir.I: "id", ir.X: "x", ir.Y: "y", ir.Z: "z", ir.H: "h", ir.S: "s", ir.Sdg: "sdg", ir.T: "t", ir.Tdg: "tdg",
	ir.RX: "rx", ir.RY: "ry", ir.RZ: "rz", ir.P: "u1", ir.U: "u3",
	ir.CX: "cx", ir.CY: "cy", ir.CZ: "cz", ir.CH: "ch", ir.CP: "cu1", ir.CRZ: "crz", ir.CU3: "cu3", ir.CCX: "ccx",

	ir.SX: "sx", ir.SXdg: "sxdg", ir.Swap: "swap", ir.CSwap: "cswap", ir.CRX: "crx", ir.CRY: "cry",
	ir.CSX: "csx", ir.CU: "cu", ir.RXX: "rxx", ir.RZZ: "rzz", ir.RCCX: "rccx", ir.RC3X: "rc3x",
}

const reserved2 = `include qreg creg gate opaque barrier measure reset if pi sin cos tan exp ln sqrt asin acos atan
	u3 u2 u1 cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu1 cu3
	u0 u p sx sxdg swap cswap crx cry cp csx cu rxx rzz rccx rc3x c3x c3sqrtx c4x delay`

// Version2 returns the OpenQASM 2 dialect.
func Version2() dialect.Dialect {
	return dialect.Dialect{
		Name: "qasm2", Gates: names2.Gates(),
		Portable:      []ir.Gate{ir.X, ir.Y, ir.Z, ir.H, ir.S, ir.Sdg, ir.T, ir.Tdg, ir.RX, ir.RY, ir.RZ, ir.P, ir.U, ir.CX},
		KeepsBarriers: true,
		Write:         writeVersion2,
	}
}

const tryVersion3 = "write the format qasm3"

type printer2 struct {
	*dialect.Writer
	// overwrite is the place of a measurement that has changed the register
	// which the if being written tests, when overwritten is set.
	overwrite   ir.Pos
	overwritten bool
}

func writeVersion2(c *ir.Circuit) (*dialect.Output, error) {
	p := printer2{Writer: dialect.NewWriter(c, "OpenQASM 2")}
	p.RefuseResults()
	if len(c.Inputs) > 0 {
		p.Refuse(c.Inputs[0].Pos, "has no input parameters", "give each a value with --set NAME=VALUE")
	}
	p.Declare(dialect.Naming{
		First: func(r rune) bool { return 'a' <= r && r <= 'z' }, Rest: dialect.IsASCIIWord,
		Reserved: dialect.Words(reserved2), Qubits: dialect.DeclareQubits,
	})
	p.Put("OPENQASM 2.0;\n")
	p.Header("//", false)
	p.Put("include \"qelib1.inc\";\n")
	for op := range c.Walk() {
		if op.Gate == ir.Delay {
			p.Put("opaque delay(duration) q0;\n")
			break
		}
	}
	p.declare("qreg ", p.QubitRegisters)
	p.declare("creg ", p.BitRegisters)
	p.block(&c.Block, nil)
	return p.Finish()
}

func (p *printer2) declare(keyword string, registers dialect.Registers) {
	for _, r := range registers {
		p.Put(keyword, r.Name, "[")
		p.Int(r.Size)
		p.Put("];\n")
	}
}

// block writes b so that it runs only where g holds; a nil guard always does.
func (p *printer2) block(b *ir.Block, g *guard) {
	for _, op := range b.All() {
		switch {
		case p.Refused():
			return
		case op.Gate == ir.If || op.Gate == ir.Switch:
			p.split(op, g)
		case op.Gate == ir.Box || op.Gate == ir.Verbatim:
			p.block(p.OpenBox(op), g)
		case g != nil:
			p.guarded(op, g)
		default:
			p.statement(op)
		}
	}
}

func (p *printer2) statement(op ir.Op) {
	switch op.Gate {
	case ir.Measure:
		if len(op.Bits) == 0 {
			p.Refuse(op.Pos, "cannot measure without keeping the result", "measure into a bit")
			return
		}
		p.Put("measure ")
		p.Qubit(op.Qubits[0])
		p.Put(" -> ")
		p.Bit(op.Bits[0])
		p.Put(";\n")
	case ir.Reset, ir.Barrier:
		p.Put(op.Gate.String())
		p.Operands(op.Qubits)
	case ir.Delay:
		if ticks := op.Params[0].Constant(); op.Unit != ir.Ticks || ticks != math.Trunc(ticks) || len(op.Qubits) > 1 {
			p.Refuse(op.Pos, "has no delays but Qiskit's, which is a whole number of dt on one qubit", tryVersion3)
		}
		p.Put("delay")
		p.Params(op.Params)
		p.Operands(op.Qubits)
	case ir.Store:
		p.Refuse(op.Pos, "cannot assign to a bit, except by measuring", tryVersion3)
	case ir.While, ir.Break, ir.Continue:
		p.Refuse(op.Pos, "has no loops", tryVersion3)
	default:
		p.Call(&names2, op)
	}
}
