package band

import (
	"context"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// stepper simulates the circuits of a problem from their parts, each compiled
// and checked once. It keeps the state after k Grover steps to reach k + 1.
type stepper struct {
	problem *estimate.Problem
	compile backends.Options

	plain, controlled *walk
	mark              *ir.Block
	// flagged[k] is the flag's distribution after k steps, and overlaps[k] is ⟨ψ|Q^k|ψ⟩.
	flagged  [][]float64
	overlaps []complex128
}

// walk is a state and the compiled step that advances it.
type walk struct {
	state []complex128
	step  *ir.Block
}

func newStepper(p *estimate.Problem, o backends.Options) *stepper {
	o.KeepOrder = true
	if slices.Contains(backends.JobFormats(), o.Format) { // a part measures nothing, so it is no job
		o.Format, o.Shots, o.Backend = "", 0, ""
	}
	return &stepper{problem: p, compile: o}
}

// part returns gates as they read back from their compiled text.
func (s *stepper) part(ctx context.Context, declared *ir.Circuit, gates *ir.Block) (*ir.Block, error) {
	out, err := backends.Compile(ctx, declared.WithBody(gates), s.compile)
	if err != nil {
		return nil, err
	}
	return &out.Circuit.Block, nil
}

func (s *stepper) declarations() *ir.Circuit {
	return &ir.Circuit{QubitRegisters: slices.Clone(s.problem.Registers)}
}

func (s *stepper) begin(ctx context.Context, declared *ir.Circuit, start, step *ir.Block) (w *walk, err error) {
	s.problem.Grover.Start(start)
	if start, err = s.part(ctx, declared, start); err != nil {
		return nil, err
	}
	w = &walk{}
	if w.step, err = s.part(ctx, declared, step); err != nil {
		return nil, err
	}
	w.state, err = sim.Statevector(ctx, declared.WithBody(start), sim.Options{})
	return w, err
}

// reach calls look, then steps and looks again, until there have been so many looks in all.
func (w *walk) reach(ctx context.Context, done, wanted int, look func() error) error {
	for ; done < wanted; done++ {
		if done > 0 {
			if err := sim.Evolve(ctx, w.step, w.state); err != nil {
				return err
			}
		}
		if err := look(); err != nil {
			return err
		}
	}
	return nil
}

func (s *stepper) flagChances(ctx context.Context, steps int) (_ []float64, err error) {
	if s.plain == nil {
		var step ir.Block
		s.problem.Grover.Step(&step)
		if s.mark, err = s.part(ctx, s.declarations(), s.problem.Mark); err != nil {
			return nil, err
		}
		if s.plain, err = s.begin(ctx, s.declarations(), &ir.Block{}, &step); err != nil {
			return nil, err
		}
	}
	marked := make([]complex128, len(s.plain.state))
	err = s.plain.reach(ctx, len(s.flagged), steps+1, func() error {
		copy(marked, s.plain.state)
		if err := sim.Evolve(ctx, s.mark, marked); err != nil {
			return err
		}
		chances := make([]float64, 2)
		for i, a := range marked {
			chances[i>>s.problem.Flag&1] += real(a)*real(a) + imag(a)*imag(a)
		}
		s.flagged = append(s.flagged, chances)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s.flagged[steps], nil
}

// findOverlaps repeats the controlled step under one control in |+⟩, whose two halves then hold |ψ⟩ and Q^k|ψ⟩.
func (s *stepper) findOverlaps(ctx context.Context, steps int) (err error) {
	if s.controlled == nil {
		var start, step ir.Block
		declared := s.declarations()
		control := declared.AddQubits("control", 1)[0]
		start.Add(ir.H, control)
		if err := s.problem.Grover.ControlledStep(&step, control); err != nil {
			return err
		}
		if s.controlled, err = s.begin(ctx, declared, &start, &step); err != nil {
			return err
		}
	}
	state := s.controlled.state
	return s.controlled.reach(ctx, len(s.overlaps), steps+1, func() error {
		s.overlaps = append(s.overlaps, 2*cmplxs.Dot(state[:len(state)/2], state[len(state)/2:]))
		return nil
	})
}

// phaseChances spares the simulator a qubit for each control. Before the inverse
// Fourier transform the state is the sum of |x⟩·U^x|ψ⟩, for any unitary U, so
// the outcomes' chances are the transform of the overlaps ⟨ψ|U^(x-x')|ψ⟩.
func (s *stepper) phaseChances(ctx context.Context, c estimate.Circuit) ([]float64, error) {
	if err := s.findOverlaps(ctx, c.Calls()); err != nil {
		return nil, err
	}
	overlap := func(k int) complex128 {
		if k < 0 {
			return cmplx.Conj(s.overlaps[-k])
		}
		return s.overlaps[k]
	}
	outcomes := 1 << c.Controls
	transform := fourier.NewCmplxFFT(outcomes)
	var chances []float64
	for resolved := range 1 << (c.Bits() - c.Controls) {
		terms := make([]complex128, outcomes)
		for gap := 1 - outcomes; gap < outcomes; gap++ {
			k := gap * c.Steps
			term := overlap(k)
			if c.Resolve { // that qubit applies (1 ∓ iQ)/2
				term = term/2 + complex(0, float64(2*resolved-1)/4)*(overlap(k+1)-overlap(k-1))
			}
			pairs := outcomes - max(gap, -gap)
			terms[(gap+outcomes)%outcomes] += term * complex(float64(pairs)/float64(outcomes*outcomes), 0)
		}
		for _, chance := range transform.Coefficients(nil, terms) {
			chances = append(chances, max(real(chance), 0))
		}
	}
	return chances, nil
}
