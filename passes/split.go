package passes

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

const (
	// mostControls bounds an x that can borrow a qubit, whose cost is linear.
	mostControls = 4096
	// mostQuadraticControls bounds the gates whose cost is quadratic: about half a million cx.
	mostQuadraticControls = 256
	// mostSplitGates bounds the operations that one round may add.
	mostSplitGates = 10_000_000
)

// split takes apart each gate that the table has no definition for, one level
// of its decomposition in each witnessed step. It keeps the global phase and
// moves nothing. Borrowed qubits end as they began, whatever their state.
func split(r *run) error {
	s := splitter{run: r}
	for {
		// Multi-controlled x waits for the rest, which takes many rounds and is quick while the circuit is short.
		changed, err := r.edit(func(p *editPlan) error { return s.plan(p, false) })
		if err == nil && !changed && s.sawX {
			s.sawX = false
			changed, err = r.edit(func(p *editPlan) error { return s.plan(p, true) })
		}
		if err != nil || !changed {
			return err
		}
	}
}

type splitter struct {
	*run
	sawX bool
	// lenders are the qubits that may be borrowed, found on first use.
	lenders []lender
}

type lender struct {
	qubit ir.Qubit
	// measured is set if borrowing could put a gate after a final measurement that the device needs last.
	measured bool
}

func (s *splitter) plan(p *editPlan, splitX bool) error {
	// run.wires marks the qubits that this block has measured so far.
	defer s.clearWires(p.block)
	for i, op := range p.block.All() {
		if op.Gate == ir.Measure {
			s.wires[op.Qubits[0]] = 1
		}
		if op = op.Named(); op.Controls == 0 && (op.Gate != ir.Unitary || len(op.Qubits) == 1) || s.isNative(op) {
			continue
		}
		// Each step halves a controlled phase, so a very wide one comes to nothing before it runs out of controls.
		if phase, ok := s.vanishes(op); ok && s.Level > O0 && !p.verbatim {
			p.fresh.AddPhase(phase)
			p.cancel(int32(i))
			continue
		}
		base := op.Base()
		if base.Gate == ir.X && !splitX {
			s.sawX = true
			continue
		}
		quadratic := base.Gate == ir.P && base.Controls > mostQuadraticControls
		if quadratic || base.Controls > mostControls || p.fresh.Len() > mostSplitGates {
			return s.circuit.Sources.Errorf(op.Pos, "limit", "a gate with %d controls is too large to decompose here", base.Controls).
				WithHint("the limit is %d controls, or %d for an x with a qubit to borrow", mostQuadraticControls, mostControls)
		}
		if op.Controls == 0 {
			synth.SplitUnitary(&p.fresh, op)
		} else {
			synth.SplitControlled(&p.fresh, op, s.spare(base, p.top))
		}
		p.replace(int32(i))
	}
	return nil
}

// spare returns as many qubits as an x could borrow.
func (s *splitter) spare(op ir.Op, top bool) []ir.Qubit {
	if op.Gate != ir.X || op.Controls < synth.BorrowControls {
		return nil
	}
	if s.lenders == nil {
		s.findLenders()
	}
	busy := make(map[ir.Qubit]bool, len(op.Qubits))
	for _, q := range op.Qubits {
		busy[q] = true
	}
	var spare []ir.Qubit
	for _, l := range s.lenders {
		if len(spare) == op.Controls-2 {
			break
		}
		if !busy[l.qubit] && (!l.measured || top && s.wires[l.qubit] == 0) {
			spare = append(spare, l.qubit)
		}
	}
	return spare
}

// findLenders leaves out physical qubits that the source does not name, and
// qubits with a delay, which were asked to stay idle.
func (s *splitter) findLenders() {
	type use struct{ named, measured, delayed bool }
	uses := make([]use, s.circuit.NumQubits())
	for op := range s.circuit.Walk() {
		for _, q := range op.Qubits {
			uses[q] = use{true, uses[q].measured || op.Gate == ir.Measure, uses[q].delayed || op.Gate == ir.Delay}
		}
	}
	s.lenders = []lender{}
	for q, u := range uses {
		if !u.delayed && (u.named || s.circuit.PhysicalQubits == 0) {
			s.lenders = append(s.lenders, lender{ir.Qubit(q), u.measured && s.Device.MeasureLast})
		}
	}
}
