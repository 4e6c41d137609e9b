package lower

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// plainScratch is reused from gate to gate, so that a plain line allocates nothing.
type plainScratch struct {
	line        syntax.Plain
	application application
	angles      []ir.Angle
	qubits      []ir.Qubit
}

// plainLines appends a run of lines that the grammar never saw.
func (l *lowerer) plainLines(s *syntax.Statement) {
	line, a := &l.plain.line, &l.plain.application
	for at := 0; at < len(s.Text) && !l.report.Stopped; {
		if at, _ = line.Scan(s.Text, at, true); line.Name == "" {
			continue
		}
		*a = application{
			name: line.Name, pos: s.Pos + ir.Pos(line.NameStart), start: s.Pos + ir.Pos(line.Start),
			modifiers: line.Modifiers, values: a.values[:0], arguments: a.arguments[:0],
		}
		if line.Name == "MEASURE" {
			l.plainMeasure(line, s.Pos)
			continue
		}
		if !l.resolve(a) {
			continue
		}
		allOK := true
		for _, param := range line.Params {
			angle, ok := l.plainAngle(param, s.Pos)
			a.values, allOK = append(a.values, value{re: angle}), allOK && ok
		}
		for _, q := range line.Qubits {
			a.arguments = append(a.arguments, argument{qubit: ir.Qubit(q.Number), pos: s.Pos + ir.Pos(q.Start)})
		}
		if l.fits(a) && allOK {
			l.apply(a, modifiers{})
		}
	}
}

func (l *lowerer) plainAngle(p syntax.PlainParam, base ir.Pos) (ir.Angle, bool) {
	angle := ir.Number(p.Factor)
	if p.Cell.Name != "" {
		pos := base + ir.Pos(p.Cell.Start)
		c, ok := l.cellAt(p.Cell.Name, p.Cell.Index, pos)
		if !ok || !l.holds(c, "REAL", pos) {
			return angle, false
		}
		angle = c.values[c.index].Scale(p.Factor)
	}
	if p.HasOffset {
		angle = angle.Add(ir.Number(p.Offset))
	}
	return angle, true
}

func (l *lowerer) plainMeasure(line *syntax.Plain, base ir.Pos) {
	op := ir.Op{Gate: ir.Measure, Qubits: []ir.Qubit{ir.Qubit(line.Qubits[0].Number)}, Pos: base + ir.Pos(line.Start)}
	if line.Target.Name != "" {
		pos := base + ir.Pos(line.Target.Start)
		c, ok := l.cellAt(line.Target.Name, line.Target.Index, pos)
		if !ok {
			return
		}
		bit, ok := l.bitOf(c, pos)
		if !ok {
			return
		}
		op.Bits = []ir.Bit{bit}
	}
	l.append(op)
}
