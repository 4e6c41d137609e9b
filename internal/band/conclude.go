package band

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// BitOrder says how bare bit strings are written. Without one, they have bit 0 on the right, and a plan for Braket refuses them.
type BitOrder string

// Qiskit prints bit 0 on the right, and Braket on the left.
const (
	QiskitOrder BitOrder = "qiskit"
	BraketOrder BitOrder = "braket"
)

// Leeway says what [Plan.Conclude] may take for granted.
type Leeway struct {
	Order BitOrder
	// Force takes other numbers of shots than were planned, and counts that no energy explains.
	Force bool
}

// Conclude returns the estimate from a result for each circuit, in order, and messages for the user.
func (p *Plan) Conclude(results []backends.Result, leeway Leeway) (r estimate.Result, messages ir.Diagnostics, err error) {
	if len(results) != len(p.Circuits) {
		return r, nil, &ir.Diagnostic{
			Code: "result-file", Message: fmt.Sprintf("the plan's circuits number %d, but the results number %d", len(p.Circuits), len(results)),
			Hint: "give one result for each circuit, in the plan's order; a file may hold several",
		}
	}
	runs := make([]estimate.Run, len(results))
	for i, result := range results {
		if runs[i], err = p.match(p.Circuits[i], result, leeway); err != nil {
			return r, nil, err
		}
	}
	if r, err = estimate.Infer(runs, p.options()); err != nil {
		return r, nil, err
	}
	if r.Misfit {
		misfit := &ir.Diagnostic{
			Code: "misfit", Message: "the results do not fit the plan: no energy explains these counts, even with decay",
			Hint: "check that they are this plan's, and in its order: a shell puts 10.json before 2.json; --force estimates anyway",
		}
		if !leeway.Force {
			return r, nil, misfit
		}
		misfit.Severity, misfit.Hint = ir.Warning, "the interval cannot be trusted"
		messages = append(messages, misfit)
	}
	if r.Decayed {
		messages = append(messages, &ir.Diagnostic{Severity: ir.Note, Message: "the interval allows for the device's faults"})
	}
	if r.IfDecayed[1]-r.IfDecayed[0] > 2*max(r.Interval[1]-r.Interval[0], 2*p.Epsilon) {
		messages = append(messages, &ir.Diagnostic{
			Severity: ir.Note, Hint: "a plan made with the device's calibration allows for that",
			Message: fmt.Sprintf("the interval assumes no faults; on a noisy device, these counts would fit any energy from %.3f to %.3f", r.IfDecayed[0], r.IfDecayed[1]),
		})
	}
	if reach := max(r.Value-r.Interval[0], r.Interval[1]-r.Value); reach > 1.5*p.Epsilon {
		messages = append(messages, &ir.Diagnostic{
			Severity: ir.Warning, Code: "wide-interval",
			Message: fmt.Sprintf("the interval reaches %.2g from the estimate, where the plan aimed at %v", reach, p.Epsilon),
		})
	}
	r.Interval = widen(r.Interval, p.Infidelity)
	return r, messages, nil
}

// match returns the circuit's run with the result's counts.
func (p *Plan) match(c PlannedCircuit, result backends.Result, leeway Leeway) (run estimate.Run, err error) {
	ran := digest(result.Program())
	if other := slices.IndexFunc(p.Circuits, func(c PlannedCircuit) bool { return c.Digest == ran }); other >= 0 && c.Digest != ran {
		return run, result.Errorf("this is the result of %s, in the place of %s", p.Circuits[other].File, c.File).WithHint("give the results in the plan's order")
	}
	counts, err := result.Counts(c.Readout)
	if err != nil {
		return run, err
	}
	if result.AssumesBitOrder() && leeway.Order == "" && (p.Format == backends.Braket || p.Format == backends.BraketTask) {
		return run, result.Errorf("these counts do not say at which end bit 0 is").WithHint("add --bit-order %s if they are Braket's measurement_counts", BraketOrder)
	}
	run = c.Run
	run.Shots, run.Counts = 0, map[int]int{}
	for outcome, count := range counts {
		if result.AssumesBitOrder() && leeway.Order == BraketOrder {
			outcome = int(bits.Reverse64(uint64(outcome)) >> (64 - c.Bits()))
		}
		run.Shots, run.Counts[outcome] = run.Shots+count, count
	}
	if run.Shots == 0 || run.Shots != c.Shots && !leeway.Force {
		return run, result.Errorf("this result has %d shots, but the plan asks for %d of %s", run.Shots, c.Shots, c.File).
			WithHint("if it is that circuit's result, --force takes any number above 0")
	}
	return run, nil
}
