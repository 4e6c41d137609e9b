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
		for _, param := range line.Params {
			a.values = append(a.values, value{re: ir.Number(param)})
		}
		for _, q := range line.Qubits {
			a.arguments = append(a.arguments, argument{qubit: ir.Qubit(q.Number), pos: s.Pos + ir.Pos(q.Start)})
		}
		if l.resolve(a) && l.fits(a) {
			l.apply(a, modifiers{})
		}
	}
}

func (l *lowerer) plainMeasure(line *syntax.Plain, base ir.Pos) {
	op := ir.Op{Gate: ir.Measure, Qubits: []ir.Qubit{ir.Qubit(line.Qubits[0].Number)}, Pos: base + ir.Pos(line.Start)}
	if line.Memory != "" {
		pos := base + ir.Pos(line.MemoryStart)
		c, ok := l.cellAt(line.Memory, line.Index, pos)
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
