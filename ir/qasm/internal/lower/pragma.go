package lower

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/internal/matrix"
)

// pragmaText is the rest of a pragma's line, and where that starts.
type pragmaText struct {
	text string
	pos  ir.Pos
}

func (p pragmaText) from(i int) pragmaText { return pragmaText{p.text[i:], p.pos + ir.Pos(i)} }

// word splits off the first word.
func (p pragmaText) word() (string, pragmaText) {
	end := strings.IndexAny(p.text+" ", " \t(")
	rest := p.from(end)
	return p.text[:end], rest.from(len(rest.text) - len(strings.TrimLeft(rest.text, " \t")))
}

func (l *lowerer) pragma(line string, pos ir.Pos) {
	l.spend(pos, len(line))
	_, rest := pragmaText{line, pos}.word()
	vendor, rest := rest.word()
	if vendor != "braket" {
		l.warn(pos, "pragma", "", "the pragma %s is left out of the circuit", vendor)
		return
	}
	l.braket = l.braket || !l.includedAny
	code, _, _ := strings.Cut(rest.text, "//")
	kind, rest := pragmaText{strings.TrimRight(code, " \t"), rest.pos}.word()
	switch kind {
	case "verbatim":
		l.verbatim = pos
	case "result":
		l.result(rest, pos)
	case "unitary":
		l.unitaryPragma(rest, pos)
	case "noise":
		channel, _ := rest.word()
		l.refuse(pos, "the noise pragma %s is no unitary gate, and cannot be compiled", channel)
	default:
		l.raise(l.sources.Errorf(pos, "pragma", "Braket has no pragma named %q", kind).Suggest(kind, []string{"verbatim", "result", "unitary", "noise"}))
	}
}

func (l *lowerer) needNoVerbatim() {
	if pos := l.verbatim; pos != ir.NoPos {
		l.verbatim = ir.NoPos
		l.record(l.sources.Errorf(pos, "pragma", "a box must come straight after the verbatim pragma"))
	}
}

// pragmaWord matches a number, a string, or a name with either its index or an opening bracket.
var pragmaWord = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`[0-9.]+(?:[eE][-+]?[0-9]+)?(?:\s*im)?|"[^"]*"|(\$[0-9]+|[\pL_][\pL0-9_]*)(?:\s*\[([^\]]*)\]|\s*(\())?`)
})

// pragmaQubits splits text around the qubits that it names. A register stands for its qubits with commas between.
func (l *lowerer) pragmaQubits(p pragmaText) (r ir.ResultPragma) {
	done := 0
	for _, m := range pragmaWord().FindAllStringSubmatchIndex(p.text, -1) {
		if m[2] < 0 || m[6] >= 0 {
			continue
		}
		name, pos := p.text[m[2]:m[3]], p.from(m[0]).pos
		if name == "all" && m[4] < 0 || m[4] < 0 && strings.HasPrefix(strings.TrimLeft(p.text[m[1]:], " \t"), "all") {
			continue
		}
		o := l.wholeOperand(name, pos)
		if m[4] >= 0 {
			i, err := strconv.Atoi(strings.TrimSpace(p.text[m[4]:m[5]]))
			if err != nil {
				l.refuse(pos, "an index in a pragma must be a plain number")
			}
			if o.scalar || i < -o.size || i >= o.size {
				l.fault(pos, "index-range", "index %d is out of range for %s, which has %s", i, name, count(o.size, "qubit"))
			}
			o = o.pick(selection{first: (i + o.size) % o.size, size: 1, single: true})
		}
		if o.unknown {
			panic(abandon{})
		}
		l.spend(pos, 4*o.size)
		r.Text = append(append(r.Text, p.text[done:m[0]]), slices.Repeat([]string{", "}, o.size-1)...)
		r.Qubits, done = o.appendTo(r.Qubits), m[1]
	}
	r.Text = append(r.Text, p.text[done:])
	return r
}

func (l *lowerer) unitaryPragma(p pragmaText, pos ir.Pos) {
	end := strings.IndexByte(p.text, ')')
	if end < 0 || p.text[0] != '(' {
		l.fail(p.pos, "pragma", "the unitary pragma takes a matrix in brackets, then qubits")
	}
	qubits := l.pragmaQubits(p.from(end + 1)).Qubits
	if len(qubits) > ir.MaxUnitaryQubits {
		l.refuse(pos, "a unitary on more than %d qubits cannot be compiled", ir.MaxUnitaryQubits)
	}
	l.distinctQubits("unitary", []operand{{name: "a qubit", pos: pos, size: len(qubits), list: qubits}})
	side := 1 << len(qubits)
	text, opens := strings.CutPrefix(strings.NewReplacer(" ", "", "\t", "", "+-", "-", "--", "+", "im", "i").Replace(p.text[1:end]), "[[")
	text, closes := strings.CutSuffix(strings.NewReplacer("+-", "-", "--", "+").Replace(text), "]]")
	m := matrix.Square{Side: side}
	for row := range strings.SplitSeq(text, "],[") {
		entries := strings.Split(row, ",")
		if !opens || !closes || len(entries) != side || strings.Count(text, "],[") != side-1 || side == 1 {
			l.fail(p.pos, "pragma", "a unitary on %s needs a matrix of %d rows of %d", count(len(qubits), "qubit"), side, side)
		}
		for _, entry := range entries {
			z, err := strconv.ParseComplex(entry, 128)
			if err != nil || !isFinite(real(z)) || !isFinite(imag(z)) {
				l.fail(p.pos, "pragma", "the matrix entry %q is not a number", entry)
			}
			m.Entries = append(m.Entries, z)
		}
	}
	l.spend(pos, side*side*side/16)
	// Braket accepts a matrix that is unitary to about eight digits, and the IR needs more.
	distance := m.UnitarityError()
	const exact, tolerable = 1e-12, 1e-5
	if !(distance <= tolerable) {
		l.fault(p.pos, "value", "this matrix is not unitary")
	} else if distance > exact {
		l.warn(p.pos, "unitary", "", "this matrix is unitary only to within %.0e, and is read as the nearest one that is", distance)
		l.spend(pos, side*side*side)
		m = m.NearestUnitary()
	}
	slices.Reverse(qubits) // Braket's first qubit is the most significant
	op := ir.UnitaryOp(m.Entries, qubits...)
	op.Pos = pos
	l.emit(op)
}
