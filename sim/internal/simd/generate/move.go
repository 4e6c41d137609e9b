package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// move emits a simd.Move.
func move(name string, body visitor) {
	build.TEXT(name, build.NOSPLIT, "func(tile, other []float64, w *struct{})")
	walk(lanes, body)
	leave()
}

func gather() {
	move("gatherAVX2", func(tile, state reg.Register, offsets []reg.Register) {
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
	move("scatterAVX2", func(tile, state reg.Register, offsets []reg.Register) {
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
