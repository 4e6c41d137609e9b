package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// peak emits a loop that does nothing but keep the multipliers busy.
func (x extension) peak() {
	build.TEXT("peak"+x.name, build.NOSPLIT, "func(rounds int)")
	rounds := build.Load(build.Param("rounds"), build.GP64())
	zeros := make([]reg.VecVirtual, 13)
	for i := range zeros {
		zeros[i] = x.register()
		build.VXORPD(zeros[i].AsY(), zeros[i].AsY(), zeros[i].AsY())
	}
	build.Label("round")
	for _, sum := range zeros[1:] {
		build.VFMADD231PD(zeros[0], zeros[0], sum)
	}
	build.DECQ(rounds)
	build.JNE(operand.LabelRef("round"))
	build.VZEROUPPER()
	build.RET()
}

// negate emits the plainest loop that reads and writes whole cache lines.
func negate() {
	build.TEXT("negateAVX2", build.NOSPLIT, "func(floats []float64)")
	line := build.Load(build.Param("floats").Base(), build.GP64())
	left := build.Load(build.Param("floats").Len(), build.GP64())
	zero, value := build.YMM(), build.YMM()
	build.VXORPD(zero, zero, zero)
	build.Label("line")
	for _, half := range []operand.Mem{at(line, nil, 0), at(line, nil, 4*word)} {
		build.VSUBPD(half, zero, value)
		build.VMOVUPD(value, half)
	}
	build.ADDQ(operand.Imm(8*word), line)
	build.SUBQ(operand.Imm(8), left)
	build.JG(operand.LabelRef("line"))
	build.VZEROUPPER()
	build.RET()
}
