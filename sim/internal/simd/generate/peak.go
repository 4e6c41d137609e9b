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
	leave()
}
