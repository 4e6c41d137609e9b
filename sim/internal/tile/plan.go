package tile

import (
	"math/bits"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/simd"
)

const (
	// horizon is how many steps the planner sees, and so the most in a stage.
	horizon = 256
	// searchFrom is the width from which a stage costs much more than a search for it.
	searchFrom = 17
	// A step with more selectors goes untiled, as its table may need a copy for each lane.
	mostSelectors = 10
)

// planner cuts steps into stages. It moves a step only past those that it commutes with.
type planner struct {
	shape
	width    int
	position func(int) int
	unseen   []kernel.Step
	waiting  []task
	taken    []task
}

// refill looks further ahead, and reports whether any step is left.
func (p *planner) refill() bool {
	if p.waiting == nil {
		p.waiting = make([]task, 0, min(horizon, len(p.unseen)))
	}
	for ; len(p.waiting) < horizon && len(p.unseen) > 0; p.unseen = p.unseen[1:] {
		t := newTask(&p.unseen[0], p.position)
		if (t.reads|t.changes)>>p.width != 0 {
			panic("tile: a step acts outside the array") // the kernels would not notice
		}
		t.isUntiled = len(t.Targets) > simd.MaxTargets || len(t.Selectors) > min(mostSelectors, p.width-simd.LaneBits)
		p.waiting = append(p.waiting, t)
	}
	return len(p.waiting) > 0
}

// takeUntiled returns the next step if no stage can hold it.
func (p *planner) takeUntiled() *kernel.Step {
	first := p.waiting[0]
	if !first.isUntiled {
		return nil
	}
	p.waiting = append(p.waiting[:0], p.waiting[1:]...)
	return first.Step
}

// takeStage returns the tasks of the next stage, the bits of its tiles, and those of them that are lanes.
func (p *planner) takeStage() (tasks []task, inside, lanes int) {
	targets := 0
	if p.width >= searchFrom {
		targets = p.search()
	}
	var passed footprint
	left, read, all := p.waiting[:0], 0, 1<<p.width-1
	p.taken = p.taken[:0]
	for i := range p.waiting {
		t := &p.waiting[i]
		if passed.changes == all {
			left = append(left, p.waiting[i:]...)
			break
		}
		if t.isUntiled || passed.stops(t) || !p.fits(targets|t.changes) {
			passed.add(t)
			left = append(left, *t)
			continue
		}
		p.taken, targets, read = append(p.taken, *t), targets|t.changes, read|t.reads
	}
	p.waiting = left
	inside = fill(targets|p.run(), all, p.bits)
	// A lane that no step reads needs no table of its own.
	lanes = fill(fill(0, inside&^targets&^read, simd.LaneBits), inside&^targets, simd.LaneBits)
	return p.taken, inside, lanes
}

// run returns the bits that every tile has.
func (p *planner) run() int { return 1<<min(p.runBits, p.width) - 1 }

func (p *planner) fits(targets int) bool {
	return count(targets) <= p.bits-simd.LaneBits && count(targets|p.run()) <= p.bits
}

// search grows a set of targets, each time by the bits that admit the most tasks for each.
func (p *planner) search() (targets int) {
	for {
		admitted, wishes := p.admit(targets, []int{})
		best, bestGain := targets, 0
		for _, wish := range wishes {
			more, _ := p.admit(wish, nil)
			if gain := 2 * (more - admitted) / count(wish&^targets); gain > bestGain {
				best, bestGain = wish, gain
			}
		}
		if best == targets {
			return targets
		}
		targets = best
	}
}

// admit counts the tasks with targets that a stage with these targets can take.
// Unless wishes is nil, it appends the larger sets that would admit one more.
func (p *planner) admit(targets int, wishes []int) (int, []int) {
	var passed footprint
	admitted := 0
	for i := range p.waiting {
		t := &p.waiting[i]
		isFree := !t.isUntiled && !passed.stops(t)
		if isFree && t.changes&^targets == 0 {
			admitted += min(1, t.changes)
			continue
		}
		if isFree && wishes != nil && p.fits(targets|t.changes) {
			wishes = append(wishes, targets|t.changes)
		}
		passed.add(t)
	}
	return admitted, wishes
}

func count(set int) int { return bits.OnesCount(uint(set)) }

func lowest(set int) int { return bits.TrailingZeros(uint(set)) }

// fill adds the lowest bits of from to a set until it has size, or there are no more.
func fill(set, from, size int) int {
	for ; from != 0 && count(set) < size; from &= from - 1 {
		set |= from & -from
	}
	return set
}
