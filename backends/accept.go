package backends

import (
	"slices"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/ibm"
	"github.com/walshc-project/walshc/backends/internal/outline"
	"github.com/walshc-project/walshc/ir"
)

// CheckTarget returns an error for each line of a valid program
// that the target of o would refuse as it stands. The program may be in a
// job body. The second result is for options or a program that cannot be read.
func CheckTarget(name string, data []byte, r ir.ReadOptions, o Options) (ir.Diagnostics, error) {
	p, err := open(name, data)
	if err != nil {
		return nil, err
	}
	written := p.language()
	c, err := written.read(p.name, p.text, p.options(r))
	if err != nil {
		return nil, err
	}
	o.Format = ""
	d, err := destinationOf(o)
	if err != nil {
		return nil, err
	}
	language := d.target.Format
	if written.isQuil() && d.target.machine != nil {
		if language, c = Quil, withoutOpeningResets(c); !d.takesQuil() {
			return ir.Diagnostics{c.Sources.Errorf(ir.NoPos, "dialect", "%s does not take Quil", d.target.Name)}, nil
		}
	}
	if d.target.machine == nil && language != QASM3 && (language == Quil) != written.isQuil() {
		return ir.Diagnostics{c.Sources.Errorf(ir.NoPos, "dialect", "%s does not take this program's language", d.target.Name).
			WithHint("convert it with walshc compile --target %s", d.target.Name)}, nil
	}
	if d.target.machine == nil && language == QASM3 && len(o.Basis) == 0 { // It takes more one-qubit gates than a compile writes.
		for g := range ir.GPhase {
			if g.Info().Qubits == 1 {
				d.device.Gates = append(d.device.Gates, g)
			}
		}
	}
	file, _ := new(ir.Sources).Add(p.name, p.text) // It has been read once.
	problems := slices.Concat(d.refusals(c, language, file.Text), d.jobRefusals(c, p))
	if d.target.machine == nil && language == Braket {
		problems = append(problems, d.includes(c, file.Text)...)
	}
	for _, over := range []*ir.Diagnostic{d.device.Oversize(c, p.job != nil), d.overlong(c, language, p.text)} {
		if over != nil {
			problems = append(problems, over)
		}
	}
	problems.Sort()
	return problems, nil
}

// firstFile is the place of the start of a program's own text.
const firstFile ir.Pos = 1

// includes refuses each include line, which none of Braket's devices takes.
func (d *destination) includes(c *ir.Circuit, text string) (refused ir.Diagnostics) {
	for s := range outline.Statements(text) {
		if s.Head() == "include" {
			refused = append(refused, c.Sources.Errorf(firstFile+ir.Pos(s.Tokens[0].Offset), "dialect", "%s takes no include", d.target.Name).
				WithHint("Braket's gates are built in, under its own names"))
		}
	}
	return refused
}

func (d *destination) jobRefusals(c *ir.Circuit, p program) (refused ir.Diagnostics) {
	if p.job == nil || d.target.machine == nil {
		return nil
	}
	if p.format.program() != d.target.Format {
		refused = append(refused, c.Sources.Errorf(ir.NoPos, "job", "%s does not take the format %s", d.target.Name, p.format))
	}
	if wrong := d.device.WrongShots(p.job.Shots); wrong != nil && p.job.Shots != 0 {
		wrong.File = p.name
		refused = append(refused, wrong)
	}
	for _, input := range c.Inputs {
		refused = append(refused, c.Sources.Errorf(input.Pos, "job", "the job gives no value for the input %s", input.Name))
	}
	return refused
}

// refusals holds a circuit, and the text in the given language that it was read
// from, to all of the destination's rules but its caps. A line has at most one error.
func (d *destination) refusals(c *ir.Circuit, language Format, text string) ir.Diagnostics {
	problems := d.device.Refusals(c)
	if d.target.machine != nil && language == d.target.Format {
		problems = append(problems, d.misspellings(c, text)...)
	}
	if d.target.isBraket() && language == Braket {
		problems = append(problems, d.refusalsByBox(c)...)
	} else {
		problems = append(problems, d.device.Check(c)...)
	}
	type line struct {
		file   string
		number int
	}
	named := map[line]bool{}
	return slices.DeleteFunc(problems, func(p *ir.Diagnostic) bool {
		at := line{p.File, p.Line}
		again := named[at]
		named[at] = p.Severity == ir.Error || again
		return again
	})
}

func (d *destination) misspellings(c *ir.Circuit, text string) (refused ir.Diagnostics) {
	const most = 1000
	newJudge := ibm.NewJudge
	if d.target.isBraket() {
		newJudge = braket.NewJudge
	}
	judge := newJudge(&d.device)
	for s := range outline.Statements(text) {
		if f := judge(s); f != nil {
			problem := c.Sources.Errorf(firstFile+ir.Pos(f.Offset), "dialect", "%s %s", d.device.Name, f.Reason)
			problem.Hint = f.Hint
			if refused = append(refused, problem); len(refused) == most {
				break
			}
		}
	}
	return refused
}

// refusalsByBox holds only a verbatim box to the native gates and links. Braket compiles the rest itself.
func (d *destination) refusalsByBox(c *ir.Circuit) (problems ir.Diagnostics) {
	var loose []ir.Pos
	outside, hasBox := &ir.Block{}, false
	for _, op := range c.All() {
		switch {
		case op.Gate == ir.Verbatim:
			hasBox, problems = true, append(problems, d.device.Check(c.WithBody(op.Flow.Blocks[0]))...)
		case op.Gate.IsUnitary():
			loose = append(loose, op.Pos)
			fallthrough
		case op.Gate == ir.Measure:
			outside.Append(ir.Op{Gate: ir.Delay, Qubits: op.Qubits, Pos: op.Pos}) // Only its qubits are judged.
		}
	}
	if working := len(d.device.Working()); c.PhysicalQubits > 0 {
		problems = append(problems, d.device.Check(c.WithBody(outside))...)
	} else if c.NumQubits() > working {
		problems = append(problems, c.Sources.Errorf(c.QubitRegisters[0].Pos, "no-qubit",
			"%s has %d working qubits, and this program declares %d", d.device.Name, working, c.NumQubits()))
	}
	switch {
	case len(loose) == 0:
	case hasBox && d.device.Rules.WholeBox:
		problems = append(problems, c.Sources.Errorf(loose[0], "dialect", "%s takes a verbatim box only if every gate is in it", d.device.Name))
	default:
		problems = append(problems, c.Sources.Warnf(loose[0], "recompiled", "Braket compiles the gates outside a verbatim box itself, so they do not run as written"))
	}
	return problems
}

// takesQuil knows Rigetti's QPUs, built in or from a file, by the one native gate that only they have.
func (d *destination) takesQuil() bool {
	return d.target.isBraket() && slices.Contains(d.device.Gates, ir.RX)
}

// withoutOpeningResets drops the RESET that may open a program for a Rigetti QPU.
func withoutOpeningResets(c *ir.Circuit) *ir.Circuit {
	rest := &ir.Block{Phase: c.Phase}
	for _, op := range c.All() {
		if op.Gate != ir.Reset || rest.Len() > 0 {
			rest.Append(op)
		}
	}
	return c.WithBody(rest)
}
