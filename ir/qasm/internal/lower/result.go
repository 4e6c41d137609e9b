package lower

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// resultForm is what may follow a result's type by Braket's grammar, with no blanks and $ for each qubit.
type resultForm struct{ pattern, example string }

const (
	resultTargets = `(all|\$(,\$)*)`
	observable    = `([xyzih](\(\$\)|all)|hermitian\(\[\[[^()$]+\]\]\)` + resultTargets + `)`
)

func resultForms() map[string]resultForm {
	ofQubits := resultForm{resultTargets + "?", " q[0], q[1]"}
	ofObservable := resultForm{observable + "(@" + observable + ")*", " x(q[0]) @ z(q[1])"}
	return map[string]resultForm{
		"state_vector": {}, "amplitude": {`"[01_]+"(,"[01_]+")*`, ` "01", "11"`}, "probability": ofQubits, "density_matrix": ofQubits,
		"expectation": ofObservable, "variance": ofObservable, "sample": ofObservable,
	}
}

func (l *lowerer) result(p pragmaText, pos ir.Pos) {
	kind, rest := p.word()
	forms := resultForms()
	form, isKnown := forms[kind]
	switch {
	case kind == "adjoint_gradient":
		l.refuse(pos, "the result type adjoint_gradient cannot be compiled")
	case !isKnown:
		l.raise(l.sources.Errorf(p.pos, "pragma", "Braket has no result type named %q", kind).Suggest(kind, slices.Collect(maps.Keys(forms))))
	case l.scope != l.globals:
		l.fail(pos, "placement", "a result pragma is allowed only at the top level")
	}
	r := l.pragmaQubits(rest)
	if name, operand, isCall := strings.Cut(rest.text, "("); isCall && len(r.Qubits) > 1 && len(name) == 1 && !strings.ContainsAny(operand, ",@+(") {
		r = ir.ResultPragma{Text: []string{name + " all"}} // as Braket reads z(q)
	}
	const stepsPerPattern = 500
	l.spend(pos, stepsPerPattern)
	outline := strings.Join(strings.Fields(strings.Join(r.Text, "$")), "")
	if !regexp.MustCompile("^(" + form.pattern + ");?$").MatchString(outline) {
		l.raise(l.sources.Errorf(rest.pos, "pragma", "Braket's result type %s does not take this", kind).WithHint("for example: %s%s", kind, form.example))
	}
	r.Text[0], r.Pos = p.text[:len(p.text)-len(rest.text)]+r.Text[0], pos
	l.circuit.Results = append(l.circuit.Results, r)
}
