package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// multiplyKernel emits a simd.Multiply. Its body also gets some aligned bytes of its own.
func multiplyKernel(name string, side, scratchBytes int, body func(tile, table, scratch reg.Register, offsets []reg.Register)) {
	build.TEXT(name, build.NOSPLIT, "func(tile, other []float64, w, ahead *struct{})")
	scratch := build.GP64()
	if scratchBytes > 0 {
		build.LEAQ(build.AllocLocal(scratchBytes+partBytes).Offset(partBytes), scratch)
		build.ANDQ(operand.I8(-partBytes), scratch)
	}
	ahead := operand.Mem{Base: build.Load(build.Param("ahead"), build.GP64())}
	first, mask, next := build.GP64(), build.GP64(), build.GP64()
	build.MOVQ(ahead, first)
	build.MOVQ(ahead.Offset(aheadMask), mask)
	build.MOVQ(ahead.Offset(aheadNext), next)
	walk(side, func(tile, table reg.Register, offsets []reg.Register) {
		build.PREFETCHT1(at(first, next, 0))
		build.SUBQ(mask, next)
		build.ANDQ(mask, next)
		build.CMOVQEQ(next, mask) // after the last line, stay at the first
		body(tile, table, scratch, offsets)
	})
	build.MOVQ(mask, ahead.Offset(aheadMask))
	build.MOVQ(next, ahead.Offset(aheadNext))
	leave()
}

// number is a complex number for each lane of a register.
type number struct{ re, im reg.VecVirtual }

func (x extension) number() number { return number{x.register(), x.register()} }

func (x extension) load(from operand.Mem) number {
	n := x.number()
	build.VMOVUPD(from, n.re)
	build.VMOVUPD(from.Offset(partBytes), n.im)
	return n
}

func (x extension) loadEntry(table reg.Register, entry, laneBytes int) number {
	return x.load(at(table, nil, 2*partBytes*entry+laneBytes))
}

func (x extension) broadcastEntry(table reg.Register, entry, _ int) number {
	n := x.number()
	build.VBROADCASTSD(at(table, nil, 2*word*entry), n.re)
	build.VBROADCASTSD(at(table, nil, 2*word*entry+word), n.im)
	return n
}

// multiply goes column by column, so that the sums of all rows are in flight
// at once. The order within a sum is that of the portable kernels.
func (x extension) multiply(kind string, targets int, entry func(table reg.Register, entry, laneBytes int) number) {
	side := 1 << targets
	multiplyKernel(fmt.Sprint(kind, targets, x.name), side, 0, func(tile, table, _ reg.Register, offsets []reg.Register) {
		for laneBytes := 0; laneBytes < partBytes; laneBytes += x.bytes {
			sums := make([]number, side)
			for column := range side {
				a := x.load(at(tile, offsets[column], laneBytes))
				for row := range side {
					m, accumulate := entry(table, row*side+column, laneBytes), build.VFMADD231PD
					if column == 0 {
						sums[row], accumulate = x.number(), build.VMULPD
					}
					accumulate(a.re, m.re, sums[row].re)
					accumulate(a.im, m.re, sums[row].im)
					build.VFNMADD231PD(a.im, m.im, sums[row].re)
					build.VFMADD231PD(a.re, m.im, sums[row].im)
				}
			}
			for row, sum := range sums {
				build.VMOVUPD(sum.re, at(tile, offsets[row], laneBytes))
				build.VMOVUPD(sum.im, at(tile, offsets[row], laneBytes+partBytes))
			}
		}
	})
}

// multiplyByThirds emits the widest shared kernel, for tables from simd.AppendShared.
// It takes whole blocks, so that a factor is loaded once.
func (x extension) multiplyByThirds() {
	const side = 4
	width := partBytes / x.bytes // registers for a part of a block
	// The first third is needed twice. It waits in the registers that AVX2 has to spare, and then in memory.
	const spare = 5
	multiplyKernel("shared2"+x.name, side, max(side*width-spare, 0)*x.bytes, func(tile, table, scratch reg.Register, offsets []reg.Register) {
		var sums [side][2]reg.VecVirtual
		each := func(do func(row, i int)) {
			for row := range side {
				for i := range width {
					do(row, i)
				}
			}
		}
		place := func(row, i, part int) operand.Mem { return at(tile, offsets[row], part*partBytes+i*x.bytes) }
		var kept [side][2]operand.Op
		each(func(row, i int) {
			if beyond := row*width + i - spare; beyond < 0 {
				kept[row][i] = x.register()
			} else {
				kept[row][i] = at(scratch, nil, beyond*x.bytes)
			}
		})
		// add adds to the sums one of the three real matrices times a vector.
		add := func(third int, load func(column, i int, to reg.VecVirtual)) {
			for column := range side {
				values := make([]reg.VecVirtual, width)
				for i := range values {
					values[i] = x.register()
					load(column, i, values[i])
				}
				for row := range side {
					factor := x.register()
					build.VBROADCASTSD(at(table, nil, word*(3*(row*side+column)+third)), factor)
					for i, value := range values {
						if third == 0 && column == 0 {
							sums[row][i] = x.register()
							build.VMULPD(value, factor, sums[row][i])
						} else {
							build.VFMADD231PD(value, factor, sums[row][i])
						}
					}
				}
			}
		}
		finish := func(part int) {
			add(1+part, func(column, i int, to reg.VecVirtual) { build.VMOVUPD(place(column, i, part), to) })
			each(func(row, i int) { build.VMOVUPD(sums[row][i], place(row, i, part)) })
		}
		add(0, func(column, i int, to reg.VecVirtual) {
			build.VMOVUPD(place(column, i, 0), to)
			build.VSUBPD(place(column, i, 1), to, to)
		})
		each(func(row, i int) { build.VMOVUPD(sums[row][i], kept[row][i]) })
		finish(0)
		each(func(row, i int) { build.VMOVUPD(kept[row][i], sums[row][i]) })
		finish(1)
	})
}
