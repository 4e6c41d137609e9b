package route

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// embedSteps bounds the search for an embedding, by optimisation level.
var embedSteps = [...]int{30e3, 30e3, 60e3, 2e6}

// embedder looks for sites that put every edge of a pattern on a link, by
// backtracking as VF2 does. With a calibration it goes on to look for better ones.
type embedder struct {
	*search
	pattern *pattern
	// order lists the vertices that have edges, each as tied to the earlier ones as can be.
	order []int32
	// floor[i] is the least loss that order[i:] can add.
	floor         []float64
	roots         []int32
	sites, holder []int32
	steps         int

	best     []int32
	bestLoss float64
}

// embed returns a site for each vertex that has edges, or nil. known, if set, is an embedding to improve on.
func (s *search) embed(p *pattern, known []int32) []int32 {
	e := &embedder{search: s, pattern: p, bestLoss: math.Inf(1)}
	e.consider(known)
	_, groups := components(p.arcs, p.hasEdge)
	if len(groups) == 0 {
		return slices.Repeat([]int32{none}, len(p.arcs))
	}
	if e.isDone() || !e.isPlausible(groups) {
		return e.best
	}
	random := rand.New(rand.NewPCG(s.Seed, 1))
	e.threadChains(groups, random)
	if e.isDone() {
		return e.best
	}
	e.prepare(groups)
	// A bad root can hide a long dead end, so every root gets a short try before any gets a long one.
	budget := embedSteps[s.Level] + 200*len(e.order)
	for limit, cut := 4*len(e.order), true; cut; limit *= 4 {
		cut = false
		for _, root := range e.roots {
			if budget <= 0 || e.isDone() || s.ctx.Err() != nil {
				return e.best
			}
			e.steps = min(limit, budget)
			budget -= e.steps
			e.try(0, root, 0)
			budget, cut = budget+e.steps, cut || e.steps <= 0
		}
	}
	return e.best
}

func (e *embedder) isDone() bool { return e.best != nil && !e.calibrated }

func (e *embedder) consider(sites []int32) {
	if sites == nil {
		return
	}
	if loss := e.loss(e.pattern, sites); loss < e.bestLoss {
		e.best, e.bestLoss = slices.Clone(sites), loss
		for v := range e.best {
			if !e.pattern.hasEdge(int32(v)) {
				e.best[v] = none
			}
		}
	}
}

// isPlausible rules out most patterns at once, by their degrees and their cycles.
func (e *embedder) isPlausible(groups [][]int32) bool {
	degrees := func(arcs [][]arc) []int {
		all := make([]int, len(arcs))
		for v := range arcs {
			all[v] = -len(arcs[v])
		}
		slices.Sort(all)
		return all
	}
	have := degrees(e.arcs)
	for i, need := range degrees(e.pattern.arcs) {
		if need < have[i] {
			return false
		}
	}
	if ring, closed := e.pattern.chainOrder(groups); closed && len(ring) <= longestDetour && !hasCycleWithin(e.arcs, len(ring)) {
		return false
	}
	return isBipartite(e.pattern.arcs, groups) || !isBipartite(e.arcs, e.parts)
}

func (e *embedder) prepare(groups [][]int32) {
	p := e.pattern
	e.sites, e.holder = slices.Repeat([]int32{none}, len(p.arcs)), slices.Repeat([]int32{none}, e.size)
	ties := make([]int, len(p.arcs))
	for _, group := range groups {
		// A mesh is pinned best by a corner, and a tree by its busiest vertex.
		byDegree := func(a, b int32) int { return len(p.arcs[a]) - len(p.arcs[b]) }
		first := slices.MinFunc(group, byDegree)
		if len(p.arcs[first]) == 1 {
			first = slices.MaxFunc(group, byDegree)
		}
		for border := []int32{first}; len(border) > 0; {
			v := slices.MaxFunc(border, func(a, b int32) int {
				return cmp.Or(ties[a]-ties[b], min(len(p.arcs[a]), 2)-min(len(p.arcs[b]), 2))
			})
			border = slices.DeleteFunc(border, func(other int32) bool { return other == v })
			e.order, ties[v] = append(e.order, v), math.MinInt/2
			for _, out := range p.arcs[v] {
				if ties[out.to]++; ties[out.to] == 1 {
					border = append(border, out.to)
				}
			}
		}
	}
	e.roots = slices.Concat(e.parts...)
	slices.SortStableFunc(e.roots, func(a, b int32) int { return len(e.arcs[a]) - len(e.arcs[b]) })
	e.floor = make([]float64, len(e.order)+1)
	if !e.calibrated {
		return
	}
	bestLink := slices.MinFunc(e.links, func(a, b link) int { return cmp.Compare(a.loss, b.loss) }).loss
	bestGate, bestReadout, rank := slices.Min(e.gateLoss), slices.Min(e.readoutLoss), inverse(e.order, len(p.arcs))
	for i, v := range slices.Backward(e.order) {
		e.floor[i] = e.floor[i+1] + p.gates[v]*bestGate + p.readouts[v]*bestReadout
		for _, out := range p.arcs[v] {
			if int(rank[out.to]) < i {
				e.floor[i] += p.pairGates[out.link] * bestLink
			}
		}
	}
}

// try puts the vertex at a depth of the order on a site, if it fits, and goes on from there.
func (e *embedder) try(depth int, site int32, loss float64) {
	v, p := e.order[depth], e.pattern
	if e.steps <= 0 || e.holder[site] != none || e.isDone() {
		return
	}
	e.steps--
	open := 0
	for _, out := range p.arcs[v] {
		if e.sites[out.to] == none {
			open++
		} else if link := e.between(site, e.sites[out.to]); link != none {
			loss += p.pairGates[out.link] * e.links[link].loss
		} else {
			return
		}
	}
	for _, out := range e.arcs[site] {
		if e.holder[out.to] == none {
			open--
		}
	}
	if loss += e.siteLoss(p, v, site); open > 0 || loss+e.floor[depth+1] >= e.bestLoss {
		return
	}
	e.sites[v], e.holder[site] = site, v
	e.extend(depth+1, loss)
	e.sites[v], e.holder[site] = none, none
}

func (e *embedder) extend(depth int, loss float64) {
	if depth == len(e.order) {
		e.consider(e.sites)
		return
	}
	for _, out := range e.pattern.arcs[e.order[depth]] {
		if anchor := e.sites[out.to]; anchor != none {
			for _, next := range e.arcs[anchor] {
				e.try(depth, next.to, loss)
			}
			return
		}
	}
	for _, root := range e.roots {
		e.try(depth, root, loss)
	}
}
