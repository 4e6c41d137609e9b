package lower

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// unknownSize is the size of a slice whose bounds a dry run does not know.
const unknownSize = classical.AnyWidth

// extent is what is being indexed, for checks and messages.
type extent struct {
	name, noun string
	size       int
	declared   ir.Pos
}

// selection is the places that an index picks: list, or else size of them from first by step.
type selection struct {
	first, step, size int
	list              []int
	// single is set for one index, which drops a dimension; unknown, when the places are not known.
	single, unknown bool
}

func (s selection) at(i int) int {
	if s.list != nil {
		return s.list[i]
	}
	return s.first + i*s.step
}

// selectOne applies a pair of brackets to something that has one dimension.
func (l *lowerer) selectOne(index *syntax.Index, of extent) selection {
	if index.Set != nil {
		return l.selectSet(index.Set, of)
	}
	if len(index.Items) > 1 {
		l.fail(syntax.At(index.Items[1].Pos), "index", "%s has one dimension, and is given %d indexes", of.name, len(index.Items))
	}
	return l.selectItem(index.Items[0], of)
}

func (l *lowerer) selectSet(set []*syntax.Expr, of extent) selection {
	s := selection{size: len(set), list: make([]int, len(set))}
	for i, e := range set {
		var known bool
		s.list[i], known = l.position(e, of)
		s.unknown = s.unknown || !known
	}
	return s
}

func (l *lowerer) selectItem(item *syntax.Item, of extent) selection {
	if !item.IsRange {
		first, known := l.position(item.First, of)
		return selection{first: first, size: 1, single: true, unknown: !known}
	}
	start, step, end := item.Range()
	s, known := selection{step: 1}, of.size != unknownSize
	if step != nil {
		if n := l.integer(step, "the step of a range"); n == nil {
			known = false
		} else if s.step = clamp(n); s.step == 0 {
			l.fault(step.At(), "value", "the step of a range cannot be 0")
		}
	}
	bounds := [2]int{0, of.size - 1}
	if s.step < 0 {
		bounds = [2]int{of.size - 1, 0}
	}
	for i, e := range []*syntax.Expr{start, end} {
		if e != nil {
			var ok bool
			bounds[i], ok = l.position(e, of)
			known = known && ok
		}
	}
	if !known {
		return selection{size: unknownSize, unknown: true}
	}
	length := bounds[1] - bounds[0]
	if length != 0 && (length < 0) != (s.step < 0) {
		l.fault(syntax.At(item.Pos), "index-range", "this range picks nothing from %s", of.name)
	}
	s.first, s.size = bounds[0], length/s.step+1
	l.spend(syntax.At(item.Pos), s.size/4)
	return s
}

// position evaluates one index, counting a negative one from the end.
func (l *lowerer) position(e *syntax.Expr, of extent) (i int, known bool) {
	n := l.integer(e, "an index")
	if n == nil || of.size == unknownSize {
		return 0, false
	}
	if i = clamp(n); i < -of.size || i >= of.size {
		l.whenLive()
		d := l.sources.Errorf(e.At(), "index-range", "index %v is out of range for %s, which has %s", n, of.name, count(of.size, of.noun))
		if of.declared != ir.NoPos {
			d.Notes = append(d.Notes, l.sources.Notef(of.declared, "%s is declared here", of.name))
		}
		l.raise(d.WithHint("valid indexes are 0 to %d", of.size-1))
	}
	return (i + of.size) % of.size, true
}
