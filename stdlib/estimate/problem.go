package estimate

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

// mostGates bounds a circuit that [Problem.Build] returns.
const mostGates = 4 << 20

// Problem is a preparation and its good states, from which every [Circuit] is built.
type Problem struct {
	// Registers declare the qubits that the other fields use.
	Registers []ir.Register
	Grover    *stdlib.Grover
	// Mark flips Flag in the good states. It is empty if the preparation sets the flag itself.
	Mark *ir.Block
	Flag ir.Qubit
	// Direct, if set, is a cheaper equal of the Grover operator's start and then Mark.
	Direct *ir.Block
}

// BandProblem returns the problem of a band's share of the state that prepare
// makes on the qubits from 0 up. Its registers are those of [stdlib.OracleCircuit].
// The flag is idle until the end, so the Grover steps use it as a work qubit.
func BandProblem(prepare *ir.Block, qubits int, band stdlib.Band, maxWork int, o stdlib.Options) (*Problem, error) {
	work, err := stdlib.WorkQubits(qubits, band, maxWork, o)
	if err != nil {
		return nil, err
	}
	var c ir.Circuit
	q := stdlib.Qubits{Data: c.AddQubits("data", qubits)}
	if err := c.WithBody(prepare).Check(); err != nil {
		return nil, err
	}
	if q.Flag = c.AddQubits("flag", 1)[0]; work > 0 {
		q.Work = c.AddQubits("work", work)
	}
	p := &Problem{Registers: c.QubitRegisters, Mark: &ir.Block{}, Flag: q.Flag, Direct: &ir.Block{}}
	if p.Grover, err = stdlib.NewBandGrover(prepare, band, q.Data, append([]ir.Qubit{q.Flag}, q.Work...)); err != nil {
		return nil, err
	}
	p.Direct.AppendBlock(prepare)
	if err := stdlib.Detect(p.Direct, band, q, o); err != nil {
		return nil, err
	}
	return p, stdlib.Oracle(p.Mark, band, q, o)
}

// Build returns a circuit, measured into its one bit register: in_band, or
// phase if it has controls. Those follow the problem's qubits.
func (p *Problem) Build(c Circuit) (*ir.Circuit, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	built := &ir.Circuit{QubitRegisters: slices.Clone(p.Registers)}
	var step ir.Block
	if c.Calls() > 0 {
		p.Grover.Step(&step)
	}
	if gates := c.Calls() * step.Len(); gates > mostGates {
		return nil, refuse("a circuit of %d Grover steps would have %d gates, more than the %d allowed", c.Calls(), gates, mostGates).
			WithHint("allow a larger epsilon, or use fewer samples")
	}
	if c.Controls > 0 {
		return built, p.estimatePhase(built, c)
	}
	if c.Steps == 0 && p.Direct != nil {
		built.AppendBlock(p.Direct)
	} else {
		p.Grover.Start(&built.Block)
		for range c.Steps {
			built.AppendBlock(&step)
		}
		built.AppendBlock(p.Mark)
	}
	built.AddMeasure(p.Flag, built.AddBits("in_band", 1)[0])
	return built, nil
}

func (p *Problem) estimatePhase(built *ir.Circuit, c Circuit) error {
	controls := built.AddQubits("control", c.Bits())
	p.Grover.Start(&built.Block)
	for i, control := range controls {
		var step ir.Block
		if err := p.Grover.ControlledStep(&step, control); err != nil {
			return err
		}
		steps := c.Steps << i
		if i == c.Controls {
			steps = 1
		}
		built.Add(ir.H, control)
		for range steps {
			built.AppendBlock(&step)
		}
	}
	if c.Resolve {
		built.Add(ir.Sdg, controls[c.Controls])
		built.Add(ir.H, controls[c.Controls])
	}
	if err := stdlib.InverseFourier(&built.Block, controls[:c.Controls]); err != nil {
		return err
	}
	for i, bit := range built.AddBits("phase", len(controls)) {
		built.AddMeasure(controls[i], bit)
	}
	return nil
}
