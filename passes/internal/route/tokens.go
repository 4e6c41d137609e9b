package route

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Restore returns swaps on links that bring the qubit on each site of from to the same entry of to,
// which must be joined to it. Qubits on other sites may end anywhere.
//
// It is the token swapping of Miltzow and others: follow each qubit's next step until the steps
// close a cycle, and turn that; or until they reach a qubit that is home, and push that aside.
func (l *Lattice) Restore(from, to []ir.Qubit) []Step {
	return l.restore(convert[int32](from), convert[int32](to))
}

func convert[To, From ~int32](values []From) []To {
	converted := make([]To, len(values))
	for i, v := range values {
		converted[i] = To(v)
	}
	return converted
}

func (l *Lattice) restore(from, to []int32) []Step {
	if slices.Equal(from, to) {
		return nil
	}
	t := tokens{Lattice: l, distance: l.hops(), goal: slices.Repeat([]int32{none}, l.size), spare: make([]bool, l.size)}
	for i, site := range from {
		t.goal[site] = to[i]
	}
	t.assignSpares()
	onPath := slices.Repeat([]int{none}, l.size)
	var path []int32
	for first := int32(0); int(first) < l.size; {
		if t.goal[first] == first {
			first++
			continue
		}
		path = append(path[:0], first)
		for onPath[first] = 0; ; {
			site := path[len(path)-1]
			next := t.nextSite(site, onPath)
			if onPath[next] != none {
				for i := len(path) - 1; i > onPath[next]; i-- {
					t.swap(path[i-1], path[i])
				}
				break
			}
			if t.goal[next] == next {
				t.swap(site, next)
				first = min(first, next)
				break
			}
			onPath[next], path = len(path), append(path, next)
		}
		for _, site := range path {
			onPath[site] = none
		}
	}
	return t.steps
}

type tokens struct {
	*Lattice
	distance []int32
	// goal and spare are by site: where its qubit is going, and whether that does not matter.
	goal  []int32
	spare []bool
	steps []Step
}

// assignSpares gives each qubit without a goal its own site, or else the nearest that nobody wants.
func (t *tokens) assignSpares() {
	wanted := inverse(t.goal, t.size)
	for site, goal := range t.goal {
		if t.spare[site] = goal == none; goal == none && wanted[site] == none {
			t.goal[site], wanted[site] = int32(site), int32(site)
		}
	}
	for site, goal := range t.goal {
		if goal != none {
			continue
		}
		row := t.distance[site*t.size:]
		for other := range int32(t.size) {
			if wanted[other] == none && (goal == none || row[other] < row[goal]) {
				goal = other
			}
		}
		t.goal[site], wanted[goal] = goal, int32(site)
	}
}

// nextSite returns a step towards the goal: one that closes the shortest cycle, or else disturbs no qubit that is home.
func (t *tokens) nextSite(site int32, onPath []int) int32 {
	toGoal := t.distance[int(t.goal[site])*t.size:]
	best, bestRank := int32(none), -3
	for _, out := range t.arcs[site] {
		rank := onPath[out.to]
		if t.goal[out.to] == out.to {
			rank = -2
		}
		if toGoal[out.to] < toGoal[site] && rank > bestRank {
			best, bestRank = out.to, rank
		}
	}
	return best
}

func (t *tokens) swap(p, q int32) {
	if !t.spare[p] || !t.spare[q] {
		t.steps = append(t.steps, Step{Kind: Swap, A: ir.Qubit(p), B: ir.Qubit(q)})
	}
	t.goal[p], t.goal[q], t.spare[p], t.spare[q] = t.goal[q], t.goal[p], t.spare[q], t.spare[p]
}
