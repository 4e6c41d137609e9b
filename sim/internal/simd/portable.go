package simd

import (
	"iter"
	"math"
	"math/bits"
	"unsafe"
)

func portableSet() *Set {
	s := &Set{Name: "portable", Gather: gather, Scatter: scatter}
	for targets, multiply := range [...]multiplier{multiply0, multiply1, multiply2} {
		s.Shared[targets], s.PerLane[targets] = multiply.shared(1<<(2*targets)), multiply.perLane(1<<(2*targets))
	}
	return s
}

// places yields each visit's place in the tile and in the other array.
func (w *Walk) places() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		inTile, inOther := 0, 0
		for n := uint(1); n <= 1<<w.bits && yield(inTile, inOther); n++ {
			bit := bits.TrailingZeros(n)
			inTile, inOther = inTile+w.tileJumps[bit], inOther+w.otherJumps[bit]
		}
	}
}

type block [Block]float64

func blockAt(floats []float64, at int) *block { return (*block)(floats[at:]) }

func (b *block) get(lane int) complex128 { return complex(b[lane%Lanes], b[lane%Lanes+Lanes]) }

func (b *block) set(lane int, a complex128) { b[lane%Lanes], b[lane%Lanes+Lanes] = real(a), imag(a) }

func gather(tile, state []float64, w *Walk) {
	for to, from := range w.places() {
		b := blockAt(tile, to)
		for lane, offset := range &w.Offsets {
			b[lane], b[lane+Lanes] = state[from+offset], state[from+offset+1]
		}
	}
}

func scatter(tile, state []float64, w *Walk) {
	for from, to := range w.places() {
		b := blockAt(tile, from)
		for lane, offset := range &w.Offsets {
			state[to+offset], state[to+offset+1] = b[lane], b[lane+Lanes]
		}
	}
}

// times and plus round exactly as the vector kernels do.
func times(m, a complex128) complex128 {
	return complex(math.FMA(-imag(m), imag(a), real(m)*real(a)), math.FMA(imag(m), real(a), real(m)*imag(a)))
}

func plus(sum, m, a complex128) complex128 {
	return complex(
		math.FMA(-imag(m), imag(a), math.FMA(real(m), real(a), real(sum))),
		math.FMA(imag(m), real(a), math.FMA(real(m), imag(a), imag(sum))))
}

// multiplier applies one matrix to the lanes from first up to end, at one place.
type multiplier func(place []float64, w *Walk, matrix []complex128, first, end int)

func (multiply multiplier) shared(entries int) Kernel {
	return func(tile, table []float64, w *Walk) {
		for at, from := range w.places() {
			matrix := table[from:][:2*entries]
			multiply(tile[at:], w, unsafe.Slice((*complex128)(unsafe.Pointer(&matrix[0])), entries), 0, Lanes)
		}
	}
}

func (multiply multiplier) perLane(entries int) Kernel {
	return func(tile, table []float64, w *Walk) {
		matrices, held := make([]complex128, Lanes*entries), -1
		for at, from := range w.places() {
			for i := 0; from != held && i < entries; i++ {
				entry := blockAt(table, from+i*Block)
				for lane := range Lanes {
					matrices[lane*entries+i] = entry.get(lane)
				}
			}
			held = from
			for lane := range Lanes {
				multiply(tile[at:], w, matrices[lane*entries:], lane, lane+1)
			}
		}
	}
}

func multiply0(place []float64, _ *Walk, matrix []complex128, first, end int) {
	p, m := blockAt(place, 0), matrix[0]
	for lane := first; lane < end; lane++ {
		p.set(lane, times(m, p.get(lane)))
	}
}

func multiply1(place []float64, w *Walk, matrix []complex128, first, end int) {
	p, q, m := blockAt(place, 0), blockAt(place, w.Offsets[1]), (*[4]complex128)(matrix)
	for lane := first; lane < end; lane++ {
		a, b := p.get(lane), q.get(lane)
		p.set(lane, plus(times(m[0], a), m[1], b))
		q.set(lane, plus(times(m[2], a), m[3], b))
	}
}

func multiply2(place []float64, w *Walk, matrix []complex128, first, end int) {
	rows := [...]*block{blockAt(place, 0), blockAt(place, w.Offsets[1]), blockAt(place, w.Offsets[2]), blockAt(place, w.Offsets[3])}
	for lane := first; lane < end; lane++ {
		a, b, c, d := rows[0].get(lane), rows[1].get(lane), rows[2].get(lane), rows[3].get(lane)
		for i, row := range &rows {
			m := (*[4]complex128)(matrix[4*i:])
			row.set(lane, plus(plus(plus(times(m[0], a), m[1], b), m[2], c), m[3], d))
		}
	}
}
