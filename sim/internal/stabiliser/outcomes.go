package stabiliser

import (
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/chance"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// outcomes is what measuring some wires can give. The free wires are fair
// coins, and each of the others is a parity of those.
type outcomes struct {
	free  []int
	bound []relation
}

func (t *Tableau) outcomes(wires []int) (outcomes, error) {
	wires = slices.Compact(slices.Sorted(slices.Values(wires)))
	bound, err := t.relations(wires, t.width, func(wire int) row { return t.row(2*wire + 1) })
	isBound := state.NewKey(t.width)
	for _, r := range bound {
		isBound.Set(r.last, 1)
	}
	return outcomes{slices.DeleteFunc(wires, func(w int) bool { return isBound.Bit(w) == 1 }), bound}, err
}

// complete sets the bound wires of a key from its free ones.
func (o outcomes) complete(key state.Key) state.Key {
	for _, r := range o.bound {
		key.Set(r.last, key.Bit(r.last)^parity(key, r.among)^int(r.phase/2))
	}
	return key
}

// Marginal is as [state.State.Marginal]. It refuses outcomes that are too many
// to hold, at bytesEach.
func (t *Tableau) Marginal(wires []int, bytesEach float64) (iter.Seq2[state.Key, float64], error) {
	o, err := t.outcomes(wires)
	if err != nil {
		return nil, err
	}
	if !t.budget.Fits(math.Ldexp(bytesEach, len(o.free))) {
		return nil, &memory.TooLarge{Log2Bytes: float64(len(o.free)) + math.Log2(bytesEach), Limit: t.budget.Limit()}
	}
	return func(yield func(state.Key, float64) bool) {
		key, each := state.NewKey(t.width), math.Ldexp(1, -len(o.free))
		for n := uint64(1); yield(o.complete(key), each) && n < 1<<len(o.free); n++ {
			changed := o.free[bits.TrailingZeros64(n)] // Gray code
			key.Set(changed, 1-key.Bit(changed))
		}
	}, nil
}

// Draw is as [state.State.Draw]. It takes one elimination, however many the shots.
func (t *Tableau) Draw(wires []int, shots int, random *rand.Rand) (iter.Seq2[state.Key, int], error) {
	o, err := t.outcomes(wires)
	return func(yield func(state.Key, int) bool) {
		key := state.NewKey(t.width)
		// Shots part at each free wire in turn, until one is alone.
		var deal func(free []int, shots int) bool
		deal = func(free []int, shots int) bool {
			if len(free) == 0 || shots == 1 {
				toss(key, free, random)
				return yield(o.complete(key), shots)
			}
			ones := chance.Binomial(random, shots, 0.5)
			for value, share := range [2]int{shots - ones, ones} {
				if key.Set(free[0], value); share > 0 && !deal(free[1:], share) {
					return false
				}
			}
			return true
		}
		deal(o.free, shots)
	}, err
}

// toss gives random values to the wires, and to any others above the first.
func toss(key state.Key, wires []int, random *rand.Rand) {
	if len(wires) == 0 {
		return
	}
	first := wires[0] / 64
	key[first] ^= random.Uint64() << (wires[0] % 64)
	for i := first + 1; i < len(key); i++ {
		key[i] = random.Uint64()
	}
}
