// Command generate writes the vector kernels of package simd. It is a module of
// its own, so that building walshc does not need avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes, and the layouts of simd.Walk and simd.Ahead.
const (
	word      = 8
	lanes     = 8
	partBytes = lanes * word // the real or the imaginary parts of a block

	walkBits       = lanes * word
	walkTileJumps  = walkBits + word
	walkOtherJumps = walkTileJumps + 16*word

	aheadMask, aheadNext = word, 2 * word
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
			x.multiply("perLane", targets, x.loadEntry)
		}
		x.multiply("shared", 0, x.broadcastEntry)
		x.multiply("shared", 1, x.broadcastEntry)
		x.multiplyByThirds()
		x.peak()
	}
	build.Generate()
}

// visitor emits the work at one place of a walk. It gets the addresses there,
// and the first offsets of the walk in bytes.
type visitor func(tile, other reg.Register, offsets []reg.Register)

// walk emits the loop that follows a simd.Walk.
func walk(offsetCount int, body visitor) {
	tile := build.Load(build.Param("tile").Base(), build.GP64())
	other := build.Load(build.Param("other").Base(), build.GP64())
	w := operand.Mem{Base: build.Load(build.Param("w"), build.GP64())}
	offsets := make([]reg.Register, offsetCount) // the first is always zero
	for i := 1; i < offsetCount; i++ {
		offsets[i] = build.GP64()
		build.MOVQ(w.Offset(i*word), offsets[i])
		build.SHLQ(operand.Imm(3), offsets[i])
	}
	visit, bit, jump := build.GP64(), build.GP64(), build.GP64()
	build.XORQ(visit, visit)
	build.Label("visit")
	body(tile, other, offsets)
	build.INCQ(visit)
	build.TZCNTQ(visit, bit)
	advance := func(address reg.Register, jumps int) {
		build.MOVQ(w.Offset(jumps).Idx(bit, word), jump)
		build.LEAQ(operand.Mem{Base: address, Index: jump, Scale: word}, address)
	}
	advance(tile, walkTileJumps)
	advance(other, walkOtherJumps)
	build.CMPQ(bit, w.Offset(walkBits))
	build.JNE(operand.LabelRef("visit"))
}

func leave() {
	build.VZEROUPPER()
	build.RET()
}

func at(base, offset reg.Register, displacement int) operand.Mem {
	if offset == nil {
		return operand.Mem{Base: base, Disp: displacement}
	}
	return operand.Mem{Base: base, Index: offset, Scale: 1, Disp: displacement}
}
