// Package route chooses where a circuit's qubits sit on a device, and the swaps
// that bring the qubits of each gate onto a link.
//
// It only plans: package passes carries a [Plan] out and witnesses it. A plan keeps
// every order that matters, and depends on the circuit, the lattice, the level and
// the seed, never on the number of threads. Effort is counted, not timed.
//
// Start at [Lattice.Embed] and [Lattice.Survey]; docs/routing.md describes the methods.
package route

import (
	"context"
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/crew"
)

// MostSites bounds a lattice on which swaps are planned, as that takes a table of all distances.
const MostSites = 8192

// Options say how to search.
type Options struct {
	// Level is the effort, from 0 to 3.
	Level int
	// Commute allows bridges, and reordering gates that share an axis on each common qubit.
	// It also says that later passes will merge a swap with the gates before it on the same pair.
	Commute bool
	// Nested is set for a block inside another, whose last measurements are not the circuit's.
	Nested bool
	// Return says that swaps will bring every qubit back to its start, so the choice must count those too.
	Return bool
	// Sweeps says that the circuit has layers that route well on a line, where a search cannot stray from their pattern.
	Sweeps bool
	// Shallow puts depth before the number of gates.
	Shallow bool
	Seed    uint64
	// Crew runs the attempts.
	Crew *crew.Crew
	// Progress, if set, is told the share done of a long search, on the caller's goroutine.
	Progress func(done float64)
}

// Kind says what a step does.
type Kind uint8

const (
	// Keep does the operation Op.
	Keep Kind = iota
	// Swap exchanges the qubits on the sites A and B.
	Swap
	// Bridge does the cx Op across the site A, which has a link to each of its qubits.
	Bridge
)

// Step is one step of a plan. Op is an index into the block.
type Step struct {
	Kind Kind
	// FromTarget says that a bridge begins on the target's link, not the control's.
	FromTarget bool
	Op         int32
	A, B       ir.Qubit
}

// Plan is a routed block, but for the blocks nested in it.
type Plan struct {
	Steps []Step
	// Last are the final measurements and barriers, which follow all steps.
	Last []int32
}

// RoomError says that a circuit's connected groups of qubits do not fit a device's connected parts.
type RoomError struct {
	// Groups and Parts are their sizes, largest first.
	Groups, Parts []int
}

func (e *RoomError) Error() string {
	if e.Groups[0] > e.Parts[0] {
		return fmt.Sprintf("the circuit needs %d connected qubits, and the largest connected part of the device has %d", e.Groups[0], e.Parts[0])
	}
	const most = 12
	return fmt.Sprintf("the circuit needs groups of %v connected qubits, which do not fit the device's connected parts of %v",
		e.Groups[:min(len(e.Groups), most)], e.Parts[:min(len(e.Parts), most)])
}

// ErrTooLarge is returned where swaps are needed on a lattice of more than [MostSites].
var ErrTooLarge = fmt.Errorf("the circuit needs swaps, which cannot be planned on a device of more than %d qubits", MostSites)

// Embed returns a site for each qubit of a circuit such that no gate needs a swap, or nil if it finds none.
// The qubits must not be more than the usable sites, and on a coupled lattice no gate may have more than two.
func (l *Lattice) Embed(ctx context.Context, b *ir.Block, width int, o Options) []ir.Qubit {
	s, p := l.newSearch(ctx, o), patternOf(b, width)
	sites := slices.Repeat([]int32{none}, width)
	if l.coupled {
		l.seatRest(newPattern(width), sites) // The qubits in order, which is the least surprise if it fits.
		if sites = s.embed(p, sites); sites == nil {
			return nil
		}
	}
	return l.complete(p, sites)
}

func (l *Lattice) complete(p *pattern, sites []int32) []ir.Qubit {
	l.seatRest(p, sites)
	return convert[ir.Qubit](sites)
}

// Fits reports whether every gate of a block, at any depth, is on a link when each qubit q is on place[q].
func (l *Lattice) Fits(b *ir.Block, place []ir.Qubit) bool {
	for op := range b.Walk() {
		if l.coupled && op.Gate.IsUnitary() && len(op.Qubits) == 2 && l.between(int32(place[op.Qubits[0]]), int32(place[op.Qubits[1]])) == none {
			return false
		}
	}
	return true
}

// Route plans a block in which each qubit q starts on place[q]. The qubits of each gate must be [Lattice.Joined].
func (l *Lattice) Route(ctx context.Context, b *ir.Block, place []ir.Qubit, o Options) (*Plan, error) {
	if l.Fits(b, place) {
		return inOrder(b, len(place), o.Nested), nil
	}
	if l.size > MostSites {
		return nil, ErrTooLarge
	}
	k := newSketch(b, len(place), o)
	start := make([]int32, len(k.movers))
	for mover, q := range k.movers {
		start[mover] = int32(place[q])
	}
	s := l.newSearch(ctx, o)
	best, err := s.from(attempt{course: newCourse(k, false), start: start, typical: 2 * hop})
	if err != nil {
		return nil, err
	}
	return best.schedule(l).plan(k), nil
}

func inOrder(b *ir.Block, width int, nested bool) *Plan {
	plan, waits := &Plan{}, make([]bool, b.Len())
	if !nested {
		waits = lastOperations(b, width)
	}
	for i, last := range waits {
		if last {
			plan.Last = append(plan.Last, int32(i))
		} else {
			plan.Steps = append(plan.Steps, Step{Op: int32(i)})
		}
	}
	return plan
}
