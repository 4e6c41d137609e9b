package route

import (
	"math"
	"math/rand/v2"
	"slices"
)

// sweeps is how many changes a guess tries for each mover.
const sweeps = 60

// tie is how strongly two movers want to be near each other.
type tie struct {
	to     int32
	weight int64
}

// ties weighs the pairs of a course. A pair counts less by a factor for each one before it on its lanes.
func (c *course) ties(factor float64) [][]tie {
	ties, slot := make([][]tie, len(c.movers)), slices.Repeat([]int{none}, len(c.movers))
	weights := make([]int64, 256)
	for i, weight := 0, 256.0; i < len(weights); i, weight = i+1, weight*factor {
		weights[i] = int64(weight)
	}
	for mover := range ties {
		for _, e := range c.entries[c.starts[mover]:c.starts[mover+1]] {
			if e.partnerLevel == beyond {
				continue
			}
			weight := weights[min(int(e.level+e.partnerLevel)/(2*runStep), len(weights)-1)]
			if weight == 0 {
				continue
			}
			if slot[e.partner] == none {
				slot[e.partner], ties[mover] = len(ties[mover]), append(ties[mover], tie{to: e.partner})
			}
			ties[mover][slot[e.partner]].weight += weight
		}
		for _, t := range ties[mover] {
			slot[t.to] = none
		}
	}
	return ties
}

// sitting is a layout being guessed.
type sitting struct {
	*Lattice
	distance      []int32
	ties          [][]tie
	sites, holder []int32
}

// guess returns a layout in which movers that meet early in the course are near each other. Styles differ in what is early.
func (t *tournament) guess(random *rand.Rand, c *course, style int) []int32 {
	fades := [...]float64{0.9, 0.7, 1, 0.8, 0.5}
	s := sitting{
		Lattice: t.Lattice, distance: t.prices(), ties: c.ties(fades[style%len(fades)]),
		sites: slices.Repeat([]int32{none}, len(c.movers)), holder: slices.Repeat([]int32{none}, t.size),
	}
	if style == 1 && slices.Max(t.home) == 0 {
		s.inLine(random)
		s.grow(random, t.home, true)
		return s.sites
	}
	s.grow(random, t.home, style%2 == 1)
	s.anneal(random, sweeps*len(s.sites))
	return s.sites
}

// inLine seats the movers along a path in the order of their first use, as far as the path that it finds goes.
// Circuits that sweep across their qubits, as adders and Fourier transforms do, route best from there.
func (s *sitting) inLine(random *rand.Rand) {
	t := thread{Lattice: s.Lattice, random: random, length: len(s.sites)}
	t.grow(sweeps * t.length / 2)
	copy(s.sites, t.sites)
	s.holder = inverse(s.sites, s.size)
}

// strain is the weighted distance from a site to a mover's partners, one of them left out.
func (s *sitting) strain(mover, site, except int32) (sum int64) {
	row := s.distance[int(site)*s.size:][:s.size]
	for _, t := range s.ties[mover] {
		if at := s.sites[t.to]; at != none && t.to != except {
			sum += t.weight * int64(row[at])
		}
	}
	return sum
}

// grow seats the remaining movers one by one, each where it is least strained. The next is the
// one most tied to those seated or, if inOrder is set, the first that the circuit uses.
func (s *sitting) grow(random *rand.Rand, home []int32, inOrder bool) {
	attraction, centres := make([]int64, len(s.sites)), map[int32]int32{}
	attraction[random.IntN(len(attraction))] = 1
	for next := range s.sites {
		mover := int32(next)
		if !inOrder {
			mover = int32(slices.Index(attraction, slices.Max(attraction)))
		}
		if s.sites[mover] != none {
			continue
		}
		part := s.parts[home[mover]]
		if _, ok := centres[home[mover]]; !ok {
			centres[home[mover]] = part[random.IntN(len(part))]
		}
		toCentre := s.distance[int(centres[home[mover]])*s.size:]
		best, least := int32(none), int64(math.MaxInt64)
		for _, site := range part {
			if s.holder[site] != none || best != none && toCentre[site] > 0 && !s.borders(site) {
				continue
			}
			if strain := s.strain(mover, site, none) + 8*int64(toCentre[site]) + int64(random.Uint64()%(8*hop)); strain < least {
				best, least = site, strain
			}
		}
		s.sites[mover], s.holder[best], attraction[mover] = best, mover, math.MinInt64
		for _, t := range s.ties[mover] {
			attraction[t.to] += t.weight
		}
	}
}

func (s *sitting) borders(site int32) bool {
	for _, out := range s.arcs[site] {
		if s.holder[out.to] != none {
			return true
		}
	}
	return false
}

// anneal tries moving a mover next to a partner, and accepts less and less extra strain.
func (s *sitting) anneal(random *rand.Rand, steps int) {
	var total int64
	for _, ties := range s.ties {
		for _, t := range ties {
			total += t.weight
		}
	}
	heat := float64(total) * hop / float64(len(s.sites)) * 0.3
	for step := range steps {
		dice := random.Uint64()
		roll := func(n int) int {
			picked := int(dice&0xffff) * n >> 16
			dice >>= 16
			return picked
		}
		x := int32(roll(len(s.sites)))
		if len(s.ties[x]) == 0 {
			continue
		}
		from, near := s.sites[x], s.arcs[s.sites[s.ties[x][roll(len(s.ties[x]))].to]]
		to := near[roll(len(near))].to
		if to == from {
			continue
		}
		y := s.holder[to]
		change := s.strain(x, to, y) - s.strain(x, from, y)
		if y != none {
			change += s.strain(y, from, x) - s.strain(y, to, x)
		}
		if float64(change)*float64(steps)*256 > heat*float64(steps-step)*float64(roll(512)) {
			continue
		}
		s.sites[x], s.holder[to], s.holder[from] = to, x, y
		if y != none {
			s.sites[y] = from
		}
	}
}
