package program

import (
	"github.com/walshc-project/walshc/ir"
)

// Register is a named list of bits to report, the least significant first.
type Register struct {
	Name string
	Bits []int
}

// declareRegisters lists what to report. For a circuit that measures nothing it
// adds bits for the qubits, and returns the measurements that fill them.
func (k *compiler) declareRegisters() *ir.Block {
	c, implied := k.circuit, &ir.Block{}
	registers, next := c.BitRegisters, 0
	if !recordsMeasurement(&c.Block) {
		final := c.Placement().Final
		registers, next = qubitRegisters(c, len(final)), k.bits
		for _, q := range final {
			implied.AddMeasure(q, ir.Bit(k.bits))
			k.bits++
		}
	}
	for _, r := range registers {
		bits := make([]int, r.Size)
		for i := range bits {
			bits[i] = next + i
		}
		k.Registers, next = append(k.Registers, Register{r.Name, bits}), next+r.Size
	}
	return implied
}

func recordsMeasurement(b *ir.Block) bool {
	for op := range b.Walk() {
		if op.Gate == ir.Measure && len(op.Bits) > 0 {
			return true
		}
	}
	return false
}

// qubitRegisters names the source's qubits. A circuit that was placed on a
// device no longer has the source's registers, so there they form one.
func qubitRegisters(c *ir.Circuit, sourceQubits int) []ir.Register {
	if sourceQubits == 0 {
		return nil
	}
	if c.PhysicalQubits == 0 && sourceQubits == c.NumQubits() {
		return c.QubitRegisters
	}
	return []ir.Register{{Name: "q", Size: sourceQubits}}
}
