package miter

import (
	"math"
	"math/cmplx"
	"slices"
)

// orthogonalise rotates vectors among themselves until they are orthogonal (one-sided
// Jacobi), which leaves the singular values as their lengths.
func orthogonalise(vectors [][]complex128) {
	floor := 0.0
	for _, v := range vectors {
		floor += 1e-30 * real(dot(v, v))
	}
	for sweep, moved := 0, true; moved && sweep < 60; sweep++ {
		moved = false
		for i, u := range vectors {
			for _, v := range vectors[:i] {
				var uu, vv float64
				var uv complex128
				for k, x := range u {
					uu, vv, uv = uu+square(x), vv+square(v[k]), uv+cmplx.Conj(x)*v[k]
				}
				if min(uu, vv) <= floor || square(uv) <= 1e-28*uu*vv {
					continue
				}
				moved = true
				ratio := (vv - uu) / (2 * math.Sqrt(square(uv)))
				tan := math.Copysign(1, ratio) / (math.Abs(ratio) + math.Sqrt(1+ratio*ratio))
				cos := complex(1/math.Sqrt(1+tan*tan), 0)
				sin := cos * complex(tan, 0) * direction(uv)
				for k, x := range u {
					u[k], v[k] = cos*x-cmplx.Conj(sin)*v[k], sin*x+cos*v[k]
				}
			}
		}
	}
}

// singularRange returns the least and greatest singular values of m, which it overwrites.
func (m matrix) singularRange() (least, most float64) {
	rows := slices.Collect(slices.Chunk([]complex128(m), m.side()))
	orthogonalise(rows)
	least = math.Inf(1)
	for _, row := range rows {
		least, most = min(least, norm(row)), max(most, norm(row))
	}
	return least, most
}
