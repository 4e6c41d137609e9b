package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

// Simulation runs a source and its output whole, on one random state. It is a
// second opinion: it uses no witness, and another simulator than the windows do.
type Simulation struct {
	chain          *Chain
	source, output *ir.Block
	// ends maps each simulated qubit to where it ends.
	ends []int
	// summed is the size of the numbers that were added to bind the angles, which their rounding follows.
	summed float64
}

// Simulation prepares that check for an output that [Chain.Finish] accepted, or
// says why not: it would take more than budget amplitude updates or more memory
// than there is, or a circuit does more than apply gates and then measure.
// Qubits that neither circuit touches are left out, and inputs take arbitrary values.
func (c *Chain) Simulation(output *ir.Circuit, budget float64) (s *Simulation, whyNot string) {
	numbers := make(map[ir.Qubit]ir.Qubit)
	var active []ir.Qubit
	number := func(q ir.Qubit) ir.Qubit {
		n, ok := numbers[q]
		if !ok {
			n = ir.Qubit(len(active))
			numbers[q], active = n, append(active, q)
		}
		return n
	}
	// The source is simulated on the qubits where the output starts it.
	ends := make([]ir.Qubit, len(c.place))
	for q, start := range c.start {
		if ends[start] = c.place[q]; ends[start] != start {
			number(start)
		}
	}
	numbering := [2]func(ir.Qubit) ir.Qubit{func(q ir.Qubit) ir.Qubit { return number(c.start[q]) }, number}
	const setUp = 32 // drawing and comparing an amplitude, in updates
	updates := float64(c.source.Len() + output.Len() + setUp)
	for side, b := range []*ir.Block{&c.source.Block, &output.Block} {
		for i := range b.Len() {
			if b.Gate(i).IsUnitary() {
				for _, q := range b.Operands(i) {
					numbering[side](q)
				}
			}
			if math.Ldexp(updates, len(active)) > budget {
				return nil, "simulating it would take too long"
			}
		}
	}
	const twoAmplitudes, alwaysFits = 32, 20 // bytes; qubits
	if len(active) > alwaysFits && !memory.NewBudget(0).Fits(math.Ldexp(twoAmplitudes, len(active))) {
		return nil, fmt.Sprintf("two states of %d qubits do not fit in memory", len(active))
	}
	s = &Simulation{chain: c, source: &ir.Block{}, output: &ir.Block{}}
	if !s.gatesOf(s.source, c.source, numbering[0]) || !s.gatesOf(s.output, output, numbering[1]) {
		return nil, "only a circuit that applies gates and then measures can be simulated whole"
	}
	for _, q := range active {
		s.ends = append(s.ends, int(numbers[ends[q]]))
	}
	return s, ""
}

// gatesOf appends a circuit's gates to dst, renumbered and bound, and reports whether measurements only follow them.
func (s *Simulation) gatesOf(dst *ir.Block, c *ir.Circuit, number func(ir.Qubit) ir.Qubit) bool {
	bind := func(a ir.Angle) ir.Angle {
		value, size := valueAt(a, samples)
		s.summed += size
		return ir.Number(value)
	}
	dst.Phase = bind(c.Phase)
	measured := make([]bool, c.NumQubits())
	var qubits []ir.Qubit
	var params []ir.Angle
	for _, op := range c.All() {
		switch {
		case op.Gate == ir.Measure:
			measured[op.Qubits[0]] = true
			continue
		case op.Gate == ir.Barrier, op.Gate == ir.Delay:
			continue
		case !op.Gate.IsUnitary():
			return false
		}
		qubits, params = qubits[:0], params[:0]
		for _, q := range op.Qubits {
			if measured[q] {
				return false
			}
			qubits = append(qubits, number(q))
		}
		for _, a := range op.Params {
			params = append(params, bind(a))
		}
		op.Qubits, op.Params = qubits, params
		dst.Append(op)
	}
	return true
}

// Run returns an error if the two final states are further apart than the chain's bound allows.
func (s *Simulation) Run(ctx context.Context, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 0))
	want := make([]complex128, 1<<len(s.ends))
	for i := range want {
		want[i] = complex(random.Float64()-0.5, random.Float64()-0.5)
	}
	got, norm := slices.Clone(want), frobenius(want)
	if err := errors.Join(sim.Evolve(ctx, s.source, want), sim.Evolve(ctx, s.output, got)); err != nil {
		return err
	}
	s.reorder(want)
	factor := complex(1, 0)
	if s.chain.options.DropsPhase {
		var overlap complex128
		for i := range want {
			overlap += cmplx.Conj(got[i]) * want[i]
		}
		factor = cmplx.Rect(1, cmplx.Phase(overlap))
	}
	for i := range want {
		want[i] -= factor * got[i]
	}
	allowed := 2*s.chain.bound + 1e-12 + 4*unitRounding*float64(s.source.Len()+s.output.Len())
	if len(s.chain.source.Inputs) > 0 {
		// The bound was measured at other values of the inputs.
		allowed += s.chain.options.Tolerance + unitRounding*s.summed
	}
	if distance := frobenius(want) / norm; !(distance <= allowed) {
		return fmt.Errorf("on a random state the source and the text end %.3g apart", distance)
	}
	return nil
}

// reorder moves each qubit of a state to its end.
func (s *Simulation) reorder(state []complex128) {
	ends := slices.Clone(s.ends)
	for q := range ends {
		for other := ends[q]; other != q; other = ends[q] {
			for i := range state {
				if i>>q&1 == 1 && i>>other&1 == 0 {
					j := i ^ (1<<q | 1<<other)
					state[i], state[j] = state[j], state[i]
				}
			}
			ends[q], ends[other] = ends[other], ends[q]
		}
	}
}
