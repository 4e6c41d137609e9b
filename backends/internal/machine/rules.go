package machine

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// Rules are what a device's service refuses, gates and links aside. The zero value refuses nothing.
type Rules struct {
	// Lacks lists operations that are not gates. A compile leaves out the barriers and boxes of a device that lacks them.
	Lacks []ir.Gate
	// MeasureOnce says that nothing may follow a measurement on its qubit or its bit.
	MeasureOnce bool
	// AssignMeasures says that every measurement needs a bit.
	AssignMeasures bool
	// GatesOnlyInBranches bars a measurement or a reset under a condition.
	GatesOnlyInBranches bool
	// PlainInputs says that inputs are real numbers, and that angles join them only by + - * and /.
	PlainInputs bool
	// Results, unless it is nil, lists the kinds of result pragma that the device answers.
	Results []string
	// NamedObservables bars a result of an observable that is given by its matrix.
	NamedObservables bool
	// WholeTicks says that a delay in dt is a whole number of them.
	WholeTicks bool
	// WholeBox says that a verbatim box must hold every gate.
	WholeBox bool

	// MostGates and MostBytes cap a program; 0 is no cap.
	MostGates, MostBytes int
	// MostTwoQubit caps the two-qubit gates of a job, and MostTwoQubitDynamic those of one that branches.
	MostTwoQubit, MostTwoQubitDynamic int
	FewestShots, MostShots            int
}

// mostRefusals bounds the time that finding each one's line takes.
const mostRefusals = 1000

// Refusals returns an error for each place in c that needs what the machine
// lacks, and that no compile can mend.
func (m *Machine) Refusals(c *ir.Circuit) ir.Diagnostics {
	s := survey{Machine: m, circuit: c, seen: map[ir.Pos]bool{}}
	if m.Rules.MeasureOnce {
		s.measured = make([]bool, c.NumQubits()+c.NumBits())
	}
	for _, input := range c.Inputs {
		if m.Rules.PlainInputs && (strings.HasPrefix(input.Type, "int") || strings.HasPrefix(input.Type, "uint")) {
			s.refuse(input.Pos, "takes only float and angle inputs", setHint)
		}
	}
	for _, r := range c.Results {
		if kind, _, _ := strings.Cut(strings.TrimSpace(r.Text[0]), " "); m.Rules.Results != nil && !slices.Contains(m.Rules.Results, kind) {
			s.refuse(r.Pos, "has no result of the kind "+kind, "measure instead")
		} else if m.Rules.NamedObservables && strings.Contains(strings.Join(r.Text, ""), "hermitian") {
			s.refuse(r.Pos, "has no hermitian observable", "write it as a sum of products of x, y and z")
		}
	}
	s.block(&c.Block, false)
	return s.refused
}

const setHint = "give the inputs values with --set NAME=VALUE"

type survey struct {
	*Machine
	circuit  *ir.Circuit
	measured []bool // the qubits, then the bits
	seen     map[ir.Pos]bool
	refused  ir.Diagnostics
}

// refuse takes a reason that continues a sentence which starts with the device's name.
func (s *survey) refuse(pos ir.Pos, reason, hint string) {
	if !s.seen[pos] && len(s.refused) < mostRefusals {
		s.seen[pos] = true
		d := s.circuit.Sources.Errorf(pos, "device-lacks", "%s %s", s.Name, reason)
		d.Hint = hint
		s.refused = append(s.refused, d)
	}
}

// lacking says what it is to lack each operation.
var lacking = map[ir.Gate]string{
	ir.Reset: "has no reset", ir.Delay: "has no delay", ir.Store: "cannot assign to a bit, except by measuring",
	ir.If: "has no if: it cannot branch on a measured bit", ir.Switch: "has no if or switch: it cannot branch on a measured bit",
	ir.While: "has no while: it cannot loop on a measured bit",
}

var remedies = map[ir.Gate]string{ir.Reset: "every shot starts with all qubits in 0, so a reset before a qubit's first gate can be deleted"}

func (s *survey) block(b *ir.Block, inBranch bool) {
	rules := &s.Rules
	for _, op := range b.All() {
		switch {
		case op.Gate.IsUnitary():
			s.angles(op)
		case lacking[op.Gate] != "" && slices.Contains(rules.Lacks, op.Gate):
			s.refuse(op.Pos, lacking[op.Gate], remedies[op.Gate])
			continue
		case op.Gate == ir.Delay && rules.WholeTicks && op.Unit == ir.Ticks && math.Mod(op.Params[0].Constant(), 1) != 0:
			s.refuse(op.Pos, "delays only by a whole number of dt", "")
		case op.Gate == ir.Box && len(op.Params) > 0 && slices.Contains(rules.Lacks, ir.Box):
			s.refuse(op.Pos, "has no timed box", "")
		case (op.Gate == ir.Measure || op.Gate == ir.Reset) && inBranch && rules.GatesOnlyInBranches:
			s.refuse(op.Pos, fmt.Sprintf("cannot %s under a condition", op.Gate), "")
		case op.Gate == ir.Measure && len(op.Bits) == 0 && rules.AssignMeasures:
			s.refuse(op.Pos, "cannot measure without keeping the result", "measure into a bit")
		case op.Gate == ir.Measure && rules.MeasureOnce && len(s.circuit.Results) > 0:
			s.refuse(op.Pos, "takes measurements or result pragmas, not both", "")
		}
		if op.Flow != nil {
			for _, nested := range op.Flow.Blocks {
				s.block(nested, inBranch || len(op.Flow.Conds) > 0)
			}
		} else if rules.MeasureOnce && op.Gate != ir.Barrier {
			s.afterMeasure(op)
		}
	}
}

func (s *survey) afterMeasure(op ir.Op) {
	for _, q := range op.Qubits {
		if s.measured[q] {
			s.refuse(op.Pos, "has no mid-circuit measurement, and "+s.circuit.QubitName(q)+" has been measured already", "measure each qubit once, last")
		}
	}
	if op.Gate != ir.Measure {
		return
	}
	s.measured[op.Qubits[0]] = true
	for _, bit := range op.Bits {
		at := s.circuit.NumQubits() + int(bit)
		if s.measured[at] {
			s.refuse(op.Pos, "cannot measure into a bit twice", "give each measurement a bit of its own")
		}
		s.measured[at] = true
	}
}

func (s *survey) angles(op ir.Op) {
	if !s.Rules.PlainInputs {
		return
	}
	for _, a := range op.Params {
		if f := dialect.FuncBeyond(a, ir.Product, ir.Quotient); f != "" {
			s.refuse(op.Pos, "cannot apply "+string(f)+" to an input", setHint)
		}
	}
}
