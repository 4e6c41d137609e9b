package lower

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// declareQubits gives the circuit its width, which only the highest qubit used and our header tell.
func (l *lowerer) declareQubits() {
	if l.physical {
		l.used = map[ir.Qubit]bool{}
	}
	l.survey(l.program)
	if l.report.Stopped {
		return
	}
	c := l.circuit
	if l.physical {
		c.PhysicalQubits = l.width
	} else if l.width > 0 {
		c.QubitRegisters = []ir.Register{{Size: l.width}}
	}
	header, err := c.ReadHeader("#", !l.physical, l.Limits)
	if err != nil {
		l.report.AddError(err)
	}
	if header != nil {
		l.used = nil
	}
	if len(c.QubitRegisters) > 0 {
		c.QubitRegisters[0].Name = l.freeName("q")
	}
}

// survey notes the qubits in statements and in the circuits that they call.
func (l *lowerer) survey(statements []*syntax.Statement) {
	for pending := [][]*syntax.Statement{statements}; len(pending) > 0; pending = pending[1:] {
		call := func(name string) {
			if d := l.definitions[name]; d != nil && !d.isCalled {
				d.isCalled, pending = true, append(pending, d.body)
			}
		}
		for _, s := range pending[0] {
			if s.IsPlain {
				l.surveyPlain(s, call)
			}
			if s.Instruction == nil {
				continue
			}
			if gate := s.Instruction.Gate; gate != nil {
				call(gate.Name.Text)
			}
			for _, o := range qubitOperands(s.Instruction) {
				if o.Integer != "" {
					l.use(integer(o.Integer), o.At())
				}
			}
		}
	}
}

func (l *lowerer) surveyPlain(s *syntax.Statement, call func(name string)) {
	line := &l.plain.line
	for at := 0; at < len(s.Text); {
		if at, _ = line.Scan(s.Text, at, false); line.Name == "" {
			continue
		}
		l.plainGates++
		call(line.Name)
		for _, q := range line.Qubits {
			l.use(q.Number, s.Pos+ir.Pos(q.Start))
		}
	}
}

func qubitOperands(in *syntax.Instruction) []*syntax.Operand {
	switch {
	case in.Gate != nil:
		return in.Gate.Operands
	case in.Delay != nil:
		return in.Delay.Qubits
	case in.Command != nil && slices.Contains([]string{"MEASURE", "RESET", "FENCE"}, in.Command.Name):
		return in.Command.Operands
	}
	return nil
}

func (l *lowerer) use(qubit int, pos ir.Pos) {
	if qubit >= min(l.Limits.Qubits, largestInteger) {
		l.fail(pos, "limit", "this qubit is beyond the limit of %d qubits; --max-qubits raises the limit", l.Limits.Qubits)
		return
	}
	if l.width = max(l.width, qubit+1); l.used != nil {
		l.used[ir.Qubit(qubit)] = true
	}
}
