package simd

import (
	"iter"
	"math"
	"math/bits"
)

func portableSet() *Set {
	return &Set{
		Name: "portable", Gather: gather, Scatter: scatter,
		Shared:  [...]Multiply{shared0, shared1, shared2},
		PerLane: [...]Multiply{perLane(1), perLane(2), perLane(4)},
	}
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

func (b *block) get(lane int) complex128 { return complex(b[lane], b[lane+Lanes]) }

func (b *block) set(lane int, a complex128) { b[lane], b[lane+Lanes] = real(a), imag(a) }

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

func shared0(tile, table []float64, w *Walk, _ *Ahead) {
	for at, from := range w.places() {
		p, m := blockAt(tile, at), complex(table[from], table[from+1])
		for lane := range Lanes {
			p.set(lane, times(m, p.get(lane)))
		}
	}
}

func shared1(tile, table []float64, w *Walk, _ *Ahead) {
	for at, from := range w.places() {
		p, q, m := blockAt(tile, at), blockAt(tile, at+w.Offsets[1]), (*[8]float64)(table[from:])
		for lane := range Lanes {
			a, b := p.get(lane), q.get(lane)
			p.set(lane, plus(times(complex(m[0], m[1]), a), complex(m[2], m[3]), b))
			q.set(lane, plus(times(complex(m[4], m[5]), a), complex(m[6], m[7]), b))
		}
	}
}

func shared2(tile, table []float64, w *Walk, _ *Ahead) {
	for at, from := range w.places() {
		rows := [...]*block{blockAt(tile, at), blockAt(tile, at+w.Offsets[1]), blockAt(tile, at+w.Offsets[2]), blockAt(tile, at+w.Offsets[3])}
		matrix := (*[48]float64)(table[from:])
		for lane := range Lanes {
			a, b, c, d := rows[0].get(lane), rows[1].get(lane), rows[2].get(lane), rows[3].get(lane)
			da, db, dc, dd := real(a)-imag(a), real(b)-imag(b), real(c)-imag(c), real(d)-imag(d)
			for i, row := range &rows {
				m := (*[12]float64)(matrix[12*i:])
				k := math.FMA(m[9], dd, math.FMA(m[6], dc, math.FMA(m[3], db, m[0]*da)))
				row[lane] = math.FMA(m[10], real(d), math.FMA(m[7], real(c), math.FMA(m[4], real(b), math.FMA(m[1], real(a), k))))
				row[lane+Lanes] = math.FMA(m[11], imag(d), math.FMA(m[8], imag(c), math.FMA(m[5], imag(b), math.FMA(m[2], imag(a), k))))
			}
		}
	}
}

func perLane(side int) Multiply {
	return func(tile, table []float64, w *Walk, _ *Ahead) {
		var before [1 << MaxTargets]block
		for at, from := range w.places() {
			for column := range side {
				before[column] = *blockAt(tile, at+w.Offsets[column])
			}
			for row := range side {
				sum, m := blockAt(tile, at+w.Offsets[row]), blockAt(table, from+row*side*Block)
				for lane := range Lanes {
					sum.set(lane, times(m.get(lane), before[0].get(lane)))
				}
				for column := 1; column < side; column++ {
					m, a := blockAt(table, from+(row*side+column)*Block), &before[column]
					for lane := range Lanes {
						sum.set(lane, plus(sum.get(lane), m.get(lane), a.get(lane)))
					}
				}
			}
		}
	}
}
