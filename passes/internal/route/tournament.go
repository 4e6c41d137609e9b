package route

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// mostPlayers is where more starts stop paying, and wider beams take the effort.
const mostPlayers = 32

// tournament improves layouts by routing forward and backward, as SABRE does: where one pass ends
// is a good start for the opposite one. Each round keeps the better half and doubles the beam.
type tournament struct {
	*search
	courses [2]*course
	home    []int32
	best    *routing
}

// player is a line of passes, each starting where an earlier one ended.
type player struct {
	index  int
	random *rand.Rand
	best   *routing
}

// play spends about so many passes of one state. The best routing so far is one of the players.
func (t *tournament) play(passes int, stream uint64) error {
	count, rounds := 1, 1
	for count < mostPlayers && 4*count*(rounds+1) <= passes {
		count, rounds = 2*count, rounds+1
	}
	players := make([]*player, count)
	for i := range players {
		players[i] = &player{index: i, random: rand.New(rand.NewPCG(t.Seed, stream<<32+uint64(i)+2))}
	}
	players[0].best = t.best
	for round := range rounds {
		a, turns := attempt{free: true, typical: t.best.pricePerPair()}, 2
		if round > 0 && round == rounds-1 {
			turns = 1
		}
		a.width = max(passes/(rounds*len(players)*turns), 1)
		if err := t.each(len(players), func(b *beam, i int) error { return t.turn(b, players[i], a, turns) }); err != nil {
			return err
		}
		slices.SortStableFunc(players, func(a, b *player) int { return cmp.Compare(t.rank(a.best), t.rank(b.best)) })
		for _, p := range players[:min(len(players), 4)] {
			if p.best != t.best {
				t.best = t.better(t.best, p.best)
			}
		}
		players = players[:max(len(players)/2, min(len(players), 2))]
	}
	return nil
}

// turn makes passes in alternate directions, from the end of the player's best or from a guess.
func (t *tournament) turn(b *beam, p *player, a attempt, passes int) (err error) {
	last := p.best
	for range passes {
		switch {
		case last == nil:
			a.course = t.courses[p.index%2]
			a.start = t.guess(p.random, a.course, p.index/2)
		case last.course.backward:
			a.course, a.start = t.courses[0], last.end
		default:
			a.course, a.start = t.courses[1], last.end
		}
		a.salt = p.random.Uint64()
		if last, err = t.run(b, a, nil); err != nil {
			return err
		}
		if p.best == nil || t.rank(last) <= t.rank(p.best) {
			p.best = last
		}
	}
	return nil
}
