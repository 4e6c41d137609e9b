package stabiliser

import (
	"slices"

	"github.com/walshc-project/walshc/sim/internal/state"
)

// relation says that the product of some rows, in order, leaves |0…0> as it is
// but for a factor i^phase. So the same product of wires' X and Z does that to the state.
type relation struct {
	among state.Key
	last  int // the highest of among, which is in no other relation
	phase uint64
}

// relations returns a basis of the relations among the rows at some places, in
// increasing order. It depends on the state alone, and not on the gates that made it.
func (t *Tableau) relations(places []int, limit int, rowAt func(place int) row) (found []relation, err error) {
	words, amongWords := t.stride/2, len(state.NewKey(limit))
	if err := t.budget.Claim(8 * float64(len(places)) * float64(words+amongWords)); err != nil {
		return nil, err
	}
	type reduced struct {
		bits  state.Key // the X part of a product, and then the places of its rows
		pivot int
	}
	var independent []reduced
	product := make(row, t.stride)
	for _, place := range places {
		bits := make(state.Key, words+amongWords)
		copy(bits, rowAt(place).x())
		among := bits[words:]
		among.Set(place, 1)
		for _, earlier := range independent {
			if bits.Bit(earlier.pivot) == 1 {
				flip(bits, earlier.bits)
			}
		}
		if pivot := lowest(bits[:words]); pivot >= 0 {
			independent = append(independent, reduced{bits[:words+place/64+1], pivot})
			continue
		}
		clear(product)
		for _, factor := range among.Ones() {
			product.times(rowAt(factor))
		}
		found = append(found, relation{among, place, product.phase()})
	}
	return found, nil
}

// stabilisers returns the state's own description.
func (t *Tableau) stabilisers() ([]relation, error) {
	all := make([]int, 2*t.width)
	for i := range all {
		all[i] = i
	}
	return t.relations(all, len(all), t.row)
}

// Fingerprint returns a number that is equal for states that are the same.
func (t *Tableau) Fingerprint() float64 {
	stabilisers, _ := t.stabilisers() // without the memory, Same says no
	var hash uint64
	for _, s := range stabilisers {
		hash = state.Key{hash, s.among.Hash(), s.phase}.Hash()
	}
	return float64(hash >> 11)
}

// Same reports whether two states differ only by a global phase. It answers no
// if there is not the memory to tell.
func (t *Tableau) Same(other *Tableau) bool {
	ours, err := t.stabilisers()
	theirs, otherErr := other.stabilisers()
	return err == nil && otherErr == nil && slices.EqualFunc(ours, theirs, func(a, b relation) bool {
		return a.phase == b.phase && slices.Equal(a.among, b.among)
	})
}
