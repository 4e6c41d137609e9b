package band

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/circuitfiles"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

const (
	// planVersion rises when a key of plan.json changes its meaning or goes.
	planVersion = 1
	// leastSuccess is the share of shots without a fault below which a circuit says next to nothing.
	leastSuccess = 0.2
)

// Plan is the circuits to run on a machine, and all that turns their results into an estimate. Its JSON form is plan.json.
type Plan struct {
	Version int             `json:"version"`
	Method  estimate.Method `json:"method"`
	Epsilon float64         `json:"epsilon"`
	Alpha   float64         `json:"alpha"`
	Target  string          `json:"target"`
	Format  backends.Format `json:"format"`
	// Samples counts those taken from the file, and Sequencies includes the padding.
	Samples    int      `json:"samples"`
	Sequencies int      `json:"sequencies"`
	From       *big.Int `json:"from"`
	To         *big.Int `json:"to"`
	// Across is set for an image, where From and To run down.
	Across *Bounds `json:"across,omitempty"`
	// Infidelity is that of an approximate preparation.
	Infidelity float64          `json:"infidelity,omitempty"`
	Circuits   []PlannedCircuit `json:"circuits"`
}

// PlannedCircuit is one circuit of a plan.
type PlannedCircuit struct {
	File string `json:"file"`
	estimate.Run
	backends.Readout
	TwoQubitGates int `json:"two_qubit_gates"`
	// Digest is the SHA-256 of the text without the space around it.
	Digest string `json:"digest"`
	Text   []byte `json:"-"`
}

// NewPlan compiles and checks the circuits of o.Estimate. Its messages are for the user to see.
func NewPlan(ctx context.Context, state *State, r Region, o Options) (*Plan, ir.Diagnostics, error) {
	runs, err := estimate.Schedule(o.Estimate)
	if err != nil {
		return nil, nil, err
	}
	p, err := state.problem(r, o.MaxWork, o.Oracle)
	if err != nil {
		return nil, nil, err
	}
	plan := &Plan{
		Version: planVersion, Method: o.Estimate.Method, Samples: state.samples, Sequencies: 1 << (state.across + state.down),
		From: r.From, To: r.To, Across: r.AcrossBounds(), Infidelity: state.Infidelity,
		Epsilon: cmp.Or(o.Estimate.Epsilon, estimate.DefaultEpsilon), Alpha: cmp.Or(o.Estimate.Alpha, estimate.DefaultAlpha),
		Circuits: make([]PlannedCircuit, len(runs)),
	}
	var messages ir.Diagnostics
	for i, run := range slices.Backward(runs) { // the deepest is the likeliest to be refused
		if slices.Contains(backends.JobFormats(), o.Compile.Format) {
			o.Compile.Shots = run.Shots
		}
		out, err := compileCircuit(ctx, p, run.Circuit, o.Compile)
		if err != nil {
			return nil, nil, err
		}
		plan.Target, plan.Format, plan.Circuits[i] = out.Report.Target, out.Report.Format, planned(i, run, out)
		for _, note := range out.Notes {
			if !slices.ContainsFunc(messages, func(d *ir.Diagnostic) bool { return d.Message == note.Message }) {
				messages = append(messages, note)
			}
		}
	}
	return plan, append(messages, plan.depthWarnings()...), nil
}

func planned(index int, run estimate.Run, out *backends.Output) PlannedCircuit {
	if out.Report.Estimate != nil {
		run.Success = max(out.Report.Estimate.Success, 1e-300) // 0 would mean unknown
	}
	readout := backends.Readout{Register: out.Circuit.BitRegisters[0].Name, Qubits: make([]ir.Qubit, run.Bits())}
	for op := range out.Circuit.Walk() {
		if op.Gate == ir.Measure {
			readout.Qubits[op.Bits[0]] = op.Qubits[0]
		}
	}
	return PlannedCircuit{
		File: fmt.Sprintf("%d%s", index, circuitfiles.Extension(out.Report.Format)), Run: run, Readout: readout,
		TwoQubitGates: out.Report.TwoQubitGates, Digest: digest(string(out.Text)), Text: out.Text,
	}
}

func digest(text string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.TrimSpace(text))))
}

func (p *Plan) depthWarnings() (warnings ir.Diagnostics) {
	hint := "use --estimate shots, or fewer samples"
	for _, c := range p.Circuits {
		switch {
		case c.Success == 0:
		case c.Success < leastSuccess:
			warnings = append(warnings, &ir.Diagnostic{
				Severity: ir.Warning, Code: "too-deep", Hint: hint,
				Message: fmt.Sprintf("%s is too deep to mean much on %s: with its %d two-qubit gates, a shot has a chance of %.2g of running without a fault",
					c.File, p.Target, c.TwoQubitGates, c.Success),
			})
		case p.Method == estimate.Likelihood && c.Steps > 0:
			hint = fmt.Sprintf("--max-steps %d takes more shots of the shallower circuits instead", c.Steps)
		}
	}
	return warnings
}

// ReadPlan reads a plan.json.
func ReadPlan(name string, data []byte) (*Plan, error) {
	var sources ir.Sources
	file, err := sources.Add(name, data)
	if err != nil {
		return nil, err
	}
	p := &Plan{}
	err = sources.DecodeJSON(file, p)
	if p.Version > planVersion {
		return nil, &ir.Diagnostic{File: name, Code: "plan", Message: fmt.Sprintf("the plan has version %d, and this walshc reads version %d", p.Version, planVersion)}
	}
	if err != nil {
		return nil, err
	}
	if problem := p.fault(); problem != "" {
		return nil, &ir.Diagnostic{File: name, Code: "plan", Message: "this is not a plan as walshc writes it: " + problem, Hint: "band --plan writes one"}
	}
	return p, nil
}

// fault says what is wrong with a plan, if anything.
func (p *Plan) fault() string {
	if p.Version != planVersion {
		return "it has no version"
	}
	if err := cmp.Or(p.options().Check(), stdlib.Band{From: p.From, To: p.To}.Check(stdlib.MaxQubits)); err != nil {
		return messageOf(err)
	}
	if p.Infidelity < 0 || p.Infidelity >= 1 || p.Across != nil && stdlib.Band(*p.Across).Check(stdlib.MaxQubits) != nil {
		return "its infidelity or its band across is out of range"
	}
	if len(p.Circuits) == 0 {
		return "it has no circuits"
	}
	for _, c := range p.Circuits {
		if err := c.Check(); err != nil {
			return messageOf(err)
		}
		if len(c.Qubits) != c.Bits() || c.Shots < 1 {
			return fmt.Sprintf("%q lacks its shots or its measured qubits", c.File)
		}
	}
	return ""
}

func messageOf(err error) string {
	if d, ok := errors.AsType[*ir.Diagnostic](err); ok {
		return d.Message
	}
	return err.Error()
}

func (p *Plan) options() estimate.Options {
	return estimate.Options{Method: p.Method, Epsilon: p.Epsilon, Alpha: p.Alpha}
}
