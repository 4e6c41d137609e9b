package lower

import (
	"slices"

	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// effects is what a piece of code may do, as far as its text tells.
type effects struct {
	// assigned names the outside variables that it may assign, in order, once each.
	assigned []string
	// jumps has a bit for each kind of jump that may leave it.
	jumps jumpSet
	// deciders names what the conditions around those jumps mention.
	deciders []string
	// measures is set if it measures or calls a subroutine.
	measures bool
}

type jumpSet uint8

func (k targetKind) bit() jumpSet { return 1 << k }

func (e *effects) merge(other *effects, local map[string]bool) {
	for _, name := range other.assigned {
		if !local[name] {
			e.assigned = append(e.assigned, name)
		}
	}
	e.deciders = append(e.deciders, other.deciders...)
	e.jumps |= other.jumps
	e.measures = e.measures || other.measures
}

func (e *effects) assigns(name string) bool {
	_, found := slices.BinarySearch(e.assigned, name)
	return found
}

func (e *effects) tidy() *effects {
	slices.Sort(e.assigned)
	slices.Sort(e.deciders)
	e.assigned, e.deciders = slices.Compact(e.assigned), slices.Compact(e.deciders)
	return e
}

func (l *lowerer) surveyAll(list []*syntax.Statement) *effects {
	e, local := &effects{}, map[string]bool{}
	for _, s := range list {
		e.merge(l.survey(s), local)
		switch {
		case s.Declaration != nil:
			local[s.Declaration.Name.Text] = true
		case s.Register != nil:
			local[s.Register.Name.Text] = true
		}
	}
	return e.tidy()
}

func (l *lowerer) survey(s *syntax.Statement) *effects {
	if e := l.effects[s]; e != nil {
		return e
	}
	e := &effects{}
	switch {
	case s.Block != nil:
		e = l.surveyAll(s.Block.Statements)
	case s.Box != nil:
		e = l.surveyAll(s.Box.Body.Statements)
	case s.If != nil:
		if e.merge(l.survey(s.If.Then), nil); s.If.Else != nil {
			e.merge(l.survey(s.If.Else), nil)
		}
	case s.Switch != nil:
		for _, c := range s.Switch.Cases {
			e.merge(l.surveyAll(c.Body.Statements), nil)
		}
	case s.For != nil:
		e.merge(l.survey(s.For.Body), map[string]bool{s.For.Name.Text: true})
		e.jumps &^= toLoopEnd.bit() | toNextTurn.bit()
	case s.While != nil:
		e.merge(l.survey(s.While.Body), nil)
		e.jumps &^= toLoopEnd.bit() | toNextTurn.bit()
	case s.Jump != "":
		e.jumps = jumpKinds[s.Jump].bit()
	case s.Return != nil:
		e.jumps = toCaller.bit()
	case s.Measure != nil && s.Measure.Target != nil:
		e.assigned = append(e.assigned, s.Measure.Target.Name)
	case s.Evaluation != nil && s.Evaluation.Operator != "":
		e.assigned = append(e.assigned, s.Evaluation.Left.First.Name)
	case s.Alias != nil:
		// What has an alias may be assigned through it.
		for _, part := range s.Alias.Parts {
			e.assigned = append(e.assigned, part.First.Name)
		}
	}
	l.surveyHead(s, e)
	l.spend(s.At(), len(e.assigned)+len(e.deciders))
	l.effects[s] = e.tidy()
	return e
}

// surveyHead covers the statement's own expressions, which its tokens show
// more simply than its tree. Any array in a statement that calls a subroutine
// with a mutable parameter may be assigned.
func (l *lowerer) surveyHead(s *syntax.Statement, e *effects) {
	var names []string
	mutates := false
	for _, t := range headTokens(s) {
		if t.Type != syntax.Ident && t.Type != syntax.Callee {
			e.measures = e.measures || t.Value == "measure"
			continue
		}
		names = append(names, t.Value)
		if sym := l.globals.find(t.Value); sym != nil && sym.routine != nil {
			e.measures, mutates = true, mutates || sym.routine.mutates
		}
	}
	l.spend(s.At(), len(names))
	if e.jumps != 0 {
		e.deciders = append(e.deciders, names...)
	}
	if mutates {
		for _, name := range names {
			e.assigned = append(e.assigned, arrayOnly+name)
		}
	}
}

// arrayOnly starts a name in effects.assigned that counts only if it is an array's.
const arrayOnly = "[]"

func headTokens(s *syntax.Statement) []syntax.Token {
	var body *syntax.Statement
	switch {
	case s.Block != nil, s.Gate != nil, s.Def != nil:
		return nil
	case s.If != nil:
		body = s.If.Then
	case s.For != nil:
		body = s.For.Body
	case s.While != nil:
		body = s.While.Body
	case s.Box != nil && len(s.Box.Body.Statements) > 0:
		body = s.Box.Body.Statements[0]
	case s.Switch != nil && len(s.Switch.Cases) > 0:
		return tokensBefore(s, s.Switch.Cases[0].Pos.Offset)
	default:
		return s.Tokens
	}
	return tokensBefore(s, body.Tokens[0].Pos.Offset)
}

func tokensBefore(s *syntax.Statement, offset int) []syntax.Token {
	return s.Tokens[:slices.IndexFunc(s.Tokens, func(t syntax.Token) bool { return t.Pos.Offset == offset })]
}
