package kernel

import (
	"context"
	"math/bits"

	"github.com/walshc-project/walshc/ir"
)

const (
	// blockBits is the width of a block: the low part of an index, which a
	// sweep decodes once and not for each amplitude.
	blockBits = 6
	// jobBlocks is work enough to repay starting a goroutine.
	jobBlocks = 1 << 9
)

// site is a place in a block where a step acts, with its targets at 0.
type site struct {
	offset uint32
	matrix uint32 // what the block's own bits add to the index of the matrix
}

// sweep is a step laid out for one array.
type sweep struct {
	amplitudes []complex128
	table      []complex128
	mixes      bool

	strides [ir.MaxUnitaryQubits]int // of the targets
	targets int

	sites     [1 << blockBits]site
	siteCount int

	// Above the block: the bits that targets and controls pin, those pinned to
	// 1, the selectors' bits, and what each selector adds to the matrix index.
	pinned, ones, selecting int
	weights                 [bits.UintSize]uint32
	low                     int
}

// Apply applies a step in place, or part of it if ctx is cancelled. Wire w is bit position(w)
// of an index, and the number of amplitudes must be a multiple of twice that bit's value.
func Apply(ctx context.Context, amplitudes []complex128, step *Step, position func(wire int) int) {
	if len(amplitudes) == 0 {
		return
	}
	s := sweep{amplitudes: amplitudes, table: step.Table, mixes: step.Mixes, targets: len(step.Targets)}
	s.layOut(step, position)
	blocks := len(amplitudes) >> s.low >> bits.OnesCount(uint(s.pinned))
	if blocks <= jobBlocks {
		s.run(0, blocks)
		return
	}
	shared := s // so that only large sweeps are moved to the heap
	jobs := (blocks + jobBlocks - 1) / jobBlocks
	Share(ctx, Workers(jobs), jobs, func(_, job int) { shared.run(job*jobBlocks, min(blocks, (job+1)*jobBlocks)) })
}

func (s *sweep) layOut(step *Step, position func(int) int) {
	for i, wire := range step.Targets {
		s.strides[i] = 1 << position(wire)
		s.pinned |= s.strides[i]
	}
	for _, c := range step.Controls {
		s.pinned |= 1 << position(c.Wire)
		s.ones |= c.Value << position(c.Wire)
	}
	for i, wire := range step.Selectors {
		s.selecting |= 1 << position(wire)
		s.weights[position(wire)] = 1 << i
	}
	s.low = min(blockBits, bits.TrailingZeros(uint(len(s.amplitudes))))
	inBlock := 1<<s.low - 1
	s.sites[0], s.siteCount = site{offset: uint32(s.ones & inBlock)}, 1
	for bit := range s.low {
		if s.pinned>>bit&1 == 1 {
			continue
		}
		for i, at := range s.sites[:s.siteCount] {
			s.sites[s.siteCount+i] = site{at.offset | 1<<bit, at.matrix | s.weights[bit]}
		}
		s.siteCount *= 2
	}
	s.pinned, s.ones, s.selecting = s.pinned&^inBlock, s.ones&^inBlock, s.selecting&^inBlock
}

// run sweeps the blocks from first up to end, counting only those that the step acts on.
func (s *sweep) run(first, end int) {
	sites := s.sites[:s.siteCount]
	for block := first; block < end; block++ {
		start := Spread(block<<s.low, s.pinned) | s.ones
		matrix := 0
		for rest := start & s.selecting; rest != 0; rest &= rest - 1 {
			matrix |= int(s.weights[bits.TrailingZeros(uint(rest))])
		}
		amplitudes, table := s.amplitudes[start:], s.table[matrix<<(2*s.targets):]
		switch {
		case s.targets == 0:
			scale(amplitudes, sites, table)
		case s.targets == 1 && !s.mixes:
			permuteOne(amplitudes, sites, table, s.strides[0])
		case s.targets == 1:
			mixOne(amplitudes, sites, table, s.strides[0])
		case s.targets == 2:
			mixTwo(amplitudes, sites, table, s.strides[0], s.strides[1])
		default:
			mixMany(amplitudes, sites, table, s.strides[:s.targets])
		}
	}
}
