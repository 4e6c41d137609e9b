// Command generate writes the vector kernels of package simd. It is a module of
// its own, so that building walshc does not need avo.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes, and the layout of simd.Walk.
const (
	word      = 8
	lanes     = 8
	partBytes = lanes * word // the real or the imaginary parts of a block

	walkBits       = lanes * word
	walkTileJumps  = walkBits + word
	walkOtherJumps = walkTileJumps + 16*word
)

type extension struct {
	name     string
	bytes    int // of a register
	register func() reg.VecVirtual
}

func main() {
	avx2, avx512 := extension{"AVX2", 32, build.YMM}, extension{"AVX512", 64, build.ZMM}
	gather()
	scatter()
	for _, x := range []extension{avx2, avx512} {
		for targets := range 3 {
			x.multiply("shared", targets, x.broadcastEntry)
			x.multiply("perLane", targets, x.loadEntry)
		}
		x.peak()
	}
	negate()
	build.Generate()
}

// kernel emits a simd.Kernel that runs body at each place of its walk. The
// body gets the addresses there, and the first offsets of the walk in bytes.
func kernel(name string, offsetCount int, body func(tile, other reg.Register, offsets []reg.Register)) {
	build.TEXT(name, build.NOSPLIT, "func(tile, other []float64, w *struct{})")
	tile := build.Load(build.Param("tile").Base(), build.GP64())
	other := build.Load(build.Param("other").Base(), build.GP64())
	walk := operand.Mem{Base: build.Load(build.Param("w"), build.GP64())}
	offsets := make([]reg.Register, offsetCount) // the first is always zero
	for i := 1; i < offsetCount; i++ {
		offsets[i] = build.GP64()
		build.MOVQ(walk.Offset(i*word), offsets[i])
		build.SHLQ(operand.Imm(3), offsets[i])
	}
	visit, bit, jump := build.GP64(), build.GP64(), build.GP64()
	build.XORQ(visit, visit)
	build.Label("visit")
	body(tile, other, offsets)
	build.INCQ(visit)
	build.TZCNTQ(visit, bit)
	advance := func(address reg.Register, jumps int) {
		build.MOVQ(walk.Offset(jumps).Idx(bit, word), jump)
		build.LEAQ(operand.Mem{Base: address, Index: jump, Scale: word}, address)
	}
	advance(tile, walkTileJumps)
	advance(other, walkOtherJumps)
	build.CMPQ(bit, walk.Offset(walkBits))
	build.JNE(operand.LabelRef("visit"))
	build.VZEROUPPER()
	build.RET()
}

func at(base, offset reg.Register, displacement int) operand.Mem {
	if offset == nil {
		return operand.Mem{Base: base, Disp: displacement}
	}
	return operand.Mem{Base: base, Index: offset, Scale: 1, Disp: displacement}
}

func gather() {
	kernel("gatherAVX2", lanes, func(tile, state reg.Register, offsets []reg.Register) {
		for lane := 0; lane < lanes; lane += 4 {
			pairs, part := [2]reg.VecVirtual{build.YMM(), build.YMM()}, build.YMM()
			for i, pair := range pairs {
				build.VMOVUPD(at(state, offsets[lane+i], 0), pair.AsX())
				build.VINSERTF128(operand.Imm(1), at(state, offsets[lane+i+2], 0), pair, pair)
			}
			build.VUNPCKLPD(pairs[1], pairs[0], part)
			build.VMOVUPD(part, at(tile, nil, lane*word))
			build.VUNPCKHPD(pairs[1], pairs[0], part)
			build.VMOVUPD(part, at(tile, nil, lane*word+partBytes))
		}
	})
}

func scatter() {
	kernel("scatterAVX2", lanes, func(tile, state reg.Register, offsets []reg.Register) {
		for lane := 0; lane < lanes; lane += 4 {
			pairs, re, im := [2]reg.VecVirtual{build.YMM(), build.YMM()}, build.YMM(), build.YMM()
			build.VMOVUPD(at(tile, nil, lane*word), re)
			build.VMOVUPD(at(tile, nil, lane*word+partBytes), im)
			build.VUNPCKLPD(im, re, pairs[0])
			build.VUNPCKHPD(im, re, pairs[1])
			for i, pair := range pairs {
				build.VMOVUPD(pair.AsX(), at(state, offsets[lane+i], 0))
			}
			for i, pair := range pairs {
				build.VEXTRACTF128(operand.Imm(1), pair, at(state, offsets[lane+i+2], 0))
			}
		}
	})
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
	kernel(fmt.Sprint(kind, targets, x.name), side, func(tile, table reg.Register, offsets []reg.Register) {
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
