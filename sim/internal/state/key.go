package state

import (
	"math/bits"
	"slices"
)

// Key is a set of bits of any width, such as a basis state with a bit for each wire.
type Key []uint64

// NewKey returns a key of zeros with room for width bits.
func NewKey(width int) Key { return make(Key, width/64+1) }

// Bit returns the i-th bit.
func (k Key) Bit(i int) int { return int(k[i>>6] >> (i & 63) & 1) }

// Set sets the i-th bit to 0 or 1.
func (k Key) Set(i, value int) { k[i>>6] = k[i>>6]&^(1<<(i&63)) | uint64(value)<<(i&63) }

// gather returns the bits at some places as a number.
func (k Key) gather(places []int) (value int) {
	for i, place := range places {
		value |= k.Bit(place) << i
	}
	return value
}

// scatter undoes gather.
func (k Key) scatter(places []int, value int) {
	for i, place := range places {
		k.Set(place, value>>i&1)
	}
}

// Ones lists the places of the bits that are 1.
func (k Key) Ones() (places []int) {
	for i, word := range k {
		for ; word != 0; word &= word - 1 {
			places = append(places, 64*i+bits.TrailingZeros64(word))
		}
	}
	return places
}

// Hash returns a well-mixed number that is the same on every run.
func (k Key) Hash() (hash uint64) {
	const odd = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio
	for _, word := range k {
		hash = (hash + word + 1) * odd
		hash = (hash ^ hash>>32) * odd
		hash ^= hash >> 29
	}
	return hash
}

// keyList is keys of one length, end to end.
type keyList struct {
	words int
	data  []uint64
}

func (l *keyList) at(i int) Key { return l.data[i*l.words : (i+1)*l.words] }

func (l *keyList) len() int { return len(l.data) / l.words }

// keyIndex numbers distinct keys in order of arrival. Go's maps take no keys of
// a width chosen at run time without allocating for each.
type keyIndex struct {
	keyList
	slots []int // one more than a key's number; open addressing
}

// indexBytes is the most that an index takes for each key of some words.
func indexBytes(words int) float64 { return float64(8*words + 32) }

// newKeyIndex returns an index with room for count keys, and no more.
func newKeyIndex(words, count int) keyIndex {
	return keyIndex{keyList{words, make([]uint64, 0, words*count)}, make([]int, 2<<bits.Len(uint(count)))}
}

// number returns the number of key, adding it if it is new.
func (x *keyIndex) number(key Key) int {
	mask := uint64(len(x.slots) - 1)
	for at := key.Hash() & mask; ; at = (at + 1) & mask {
		if x.slots[at] == 0 {
			x.data = append(x.data, key...)
			x.slots[at] = x.len()
			return x.slots[at] - 1
		}
		if slices.Equal(x.at(x.slots[at]-1), key) {
			return x.slots[at] - 1
		}
	}
}
