// Package program lays a circuit out as a flat list of instructions, with lowered
// gates and jumps, and runs it over every branch or over sampled ones.
//
// Start at [Compile], then [Program.Explore] and [Program.Sample].
package program

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/stabiliser"
)

type opcode uint8

const (
	applySteps opcode = iota
	measure           // wire, into bit unless that is noBit
	reset             // wire
	store             // cond into bit
	jump              // to next
	jumpUnless        // to next, unless cond holds
	enterLoop
	repeatLoop // back to next, the loop's test
)

const noBit = -1

type instruction struct {
	opcode    opcode
	steps     []kernel.Step     // for amplitudes
	gates     []stabiliser.Gate // for a tableau
	wire, bit int
	cond      *ir.Cond
	next      int
	loop      int // the innermost loop around it, counted from 1
	pos       ir.Pos
	isLanding bool // some jump leads here
}

type loop struct {
	pos    ir.Pos
	parent int
	// isClosed is set if nothing in the body can end the loop.
	isClosed bool
	// The jumps that await their destination.
	breaks, continues []int
}

// Program is a circuit that is ready to run.
type Program struct {
	// Registers are in declaration order.
	Registers []Register
	// Method names the form of the largest state of the last run.
	Method string

	zero         func(*memory.Budget) (quantum, error)
	circuit      *ir.Circuit
	instructions []instruction
	loops        []loop // loops[0] stands for the top level
	wires, bits  int
	// finalWire gives, for a bit whose measurement waits for the final state, its wire.
	finalWire map[int]int
}

// Width returns the number of qubits that the program uses.
func (p *Program) Width() int { return p.wires }
