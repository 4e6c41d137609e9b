package tile

import (
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/simd"
)

// pass is a task laid out for the tiles of one stage. Its numbers count floats.
type pass struct {
	kernel simd.Multiply
	walk   simd.Walk
	table  []float64
	start  int // in the tile, where its controls there hold
	// Outside the tile: the bits that are controls, those that must be 1, and the selectors.
	controls, ones int
	selectors      []selector
}

type selector struct{ bit, stride int }

// stage is one trip through memory. Its storage is reused for the next.
type stage struct {
	kernels    *simd.Set
	position   func(int) int
	amplitudes []complex128

	inside, lanes int
	// strides say where each bit that is inside, and not a lane, lies in the tile.
	strides         [bits.UintSize]int
	gather, scatter simd.Walk
	passes          []pass
	tables          []float64
	workspaces      []*workspace
}

func (s *stage) prepare(tasks []task, inside, lanes int) {
	s.inside, s.lanes, s.passes, s.tables = inside, lanes, slices.Grow(s.passes[:0], len(tasks)), s.tables[:0]
	for rest, stride := inside&^lanes, simd.Block; rest != 0; rest, stride = rest&(rest-1), 2*stride {
		s.strides[lowest(rest)] = stride
	}
	s.layOutMove(&s.gather)
	for i := range tasks {
		t := &tasks[i]
		if t.IsSwap() { // costs nothing: the tile is written back in another order
			a, b := s.position(t.Targets[0]), s.position(t.Targets[1])
			s.strides[a], s.strides[b] = s.strides[b], s.strides[a]
			continue
		}
		s.passes = append(s.passes, pass{})
		s.layOutPass(&s.passes[len(s.passes)-1], t)
	}
	s.layOutMove(&s.scatter)
}

// layOutMove makes the walk that copies a tile, in the order of memory.
func (s *stage) layOutMove(w *simd.Walk) {
	*w = simd.Walk{}
	for lane := 1; lane < simd.Lanes; lane++ {
		w.Offsets[lane] = 2 * ((w.Offsets[lane-1]/2 - s.lanes) & s.lanes) // the next subset of the lanes' bits
	}
	for rest := s.inside &^ s.lanes; rest != 0; rest &= rest - 1 {
		w.AddBit(s.strides[lowest(rest)], 2<<lowest(rest))
	}
}

func (s *stage) layOutPass(p *pass, t *task) {
	targets, stride := len(t.Targets), t.Side()*t.Side()
	if t.reads&s.lanes == 0 {
		floats := simd.SharedFloats[targets]
		p.kernel, stride = s.kernels.Shared[targets], stride*floats
		p.table = simd.AppendShared(s.reserve(len(t.Table) * floats)[:0], t.Table, targets)
	} else {
		p.kernel, p.table, stride = s.kernels.PerLane[targets], s.laneTable(t), stride*simd.Block
	}
	// The rest is by the bit's place in the tile, so that the walk goes through it in order.
	var tableStrides [16]int
	free := simd.Block<<count(s.inside&^s.lanes) - simd.Block
	for _, w := range t.Selectors {
		switch bit := s.position(w); {
		case s.lanes>>bit&1 == 1:
			continue
		case s.inside>>bit&1 == 1:
			tableStrides[lowest(s.strides[bit]/simd.Block)] = stride
		default:
			p.selectors = append(p.selectors, selector{bit, stride})
		}
		stride *= 2
	}
	p.controls, p.ones = t.controls&^s.inside, t.ones&^s.inside
	for rest := t.controls & s.inside &^ s.lanes; rest != 0; rest &= rest - 1 {
		bit := lowest(rest)
		free, p.start = free&^s.strides[bit], p.start+t.ones>>bit&1*s.strides[bit]
	}
	for i, w := range t.Targets {
		targetStride := s.strides[s.position(w)]
		free &^= targetStride
		for row := range 1 << i {
			p.walk.Offsets[1<<i+row] = p.walk.Offsets[row] + targetStride
		}
	}
	for ; free != 0; free &= free - 1 {
		p.walk.AddBit(free&-free, tableStrides[lowest(free/simd.Block)])
	}
}

// reserve returns room for a table, which starts on a cache line if the storage does.
func (s *stage) reserve(size int) []float64 {
	start := (len(s.tables) + simd.Lanes - 1) &^ (simd.Lanes - 1)
	if start+size > cap(s.tables) {
		start, s.tables = 0, make([]float64, 0, 2*(start+size)) // earlier passes keep the old storage
	}
	s.tables = s.tables[:start+size]
	return s.tables[start:]
}

// laneTable restates the table of a task that reads lanes, with a matrix for each
// lane. The other selectors keep their order.
func (s *stage) laneTable(t *task) []float64 {
	laneBit := func(w int) int { // of a lane's number, or 0
		bit := s.position(w)
		return s.lanes >> bit & 1 << count(s.lanes&(1<<bit-1))
	}
	controls, ones, inLanes := 0, 0, 0
	for _, c := range t.Controls {
		controls, ones = controls|laneBit(c.Wire), ones|c.Value*laneBit(c.Wire)
	}
	var picks [simd.Lanes]int // what each lane adds to a matrix's number
	for i, w := range t.Selectors {
		if bit := laneBit(w); bit != 0 {
			inLanes |= 1 << i
			for lane := bit; lane < simd.Lanes; lane = (lane + 1) | bit {
				picks[lane] |= 1 << i
			}
		}
	}
	side, entries := t.Side(), t.Side()*t.Side()
	table := s.reserve(len(t.Table) >> count(inLanes) * simd.Block)
	for rest, first := table, 0; len(rest) > 0; first = ((first | inLanes) + 1) &^ inLanes {
		for entry := range entries {
			block, idle := (*[simd.Block]float64)(rest), complex128(0)
			if entry>>len(t.Targets) == entry&(side-1) {
				idle = 1
			}
			for lane, pick := range &picks {
				value := idle
				if lane&controls == ones {
					value = t.Table[(first|pick)*entries+entry]
				}
				block[lane], block[lane+simd.Lanes] = real(value), imag(value)
			}
			rest = rest[simd.Block:]
		}
	}
	return table
}
