package equiv

import (
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// alignment says which qubits and bits of two circuits correspond.
type alignment struct {
	sides [2]side
	// bits counts the shared numbers that the sides' bits have.
	bits int
	// isInferred says that the measurements have moved some qubit, and isPinned that they place every one.
	isInferred, isPinned bool
	inferred             int // the side
	// isStretch says that the circuits are pieces of larger ones.
	isStretch bool
	notes     []string
}

type side struct {
	*ir.Circuit
	// layout places the qubits that both circuits have. All others are spare.
	layout ir.Layout
	// shared gives each bit the number that it shares with its counterpart.
	shared []int
}

func (a *alignment) qubits() int { return len(a.sides[0].layout.Initial) }

func align(first, second *ir.Circuit, o Options) (*alignment, error) {
	a := &alignment{}
	for s, c := range []*ir.Circuit{first, second} {
		a.sides[s] = side{Circuit: c, layout: c.Placement()}
	}
	if o.Layout != nil {
		if err := a.useLayout(*o.Layout); err != nil {
			return nil, err
		}
	}
	if o.Outcomes {
		for s, side := range a.sides {
			if !slices.Contains(writtenBits(side.Circuit), true) {
				a.sides[s].Circuit = side.measuredWhole()
			}
		}
	}
	a.matchInputs()
	a.matchBits()
	sizes := [2]int{len(a.sides[0].layout.Initial), len(a.sides[1].layout.Initial)}
	common := min(sizes[0], sizes[1])
	for s := range a.sides {
		l := &a.sides[s].layout
		l.Initial, l.Final = l.Initial[:common], l.Final[:common]
	}
	if s := a.unplaced(sizes); o.Layout == nil && s >= 0 {
		a.inferEnd(s)
	}
	switch {
	case o.Outcomes:
	case a.isInferred:
		a.notes = append(a.notes, "where qubits end is inferred from the final measurements")
	case sizes[0] != sizes[1]:
		a.notes = append(a.notes, fmt.Sprintf("the widths differ: the first %d qubits are matched in order, and the others start in 0 and must end there", common))
	}
	return a, nil
}

func (a *alignment) useLayout(l ir.Layout) error {
	first, second := &a.sides[0], &a.sides[1]
	refuse := func(format string, args ...any) error {
		return &ir.Diagnostic{Code: "layout", Message: fmt.Sprintf(format, args...)}
	}
	if len(l.Initial) != len(first.layout.Initial) && len(l.Initial) == first.NumQubits() {
		first.layout = (&ir.Circuit{PhysicalQubits: first.NumQubits()}).Placement()
	}
	for i, places := range [][]ir.Qubit{l.Initial, l.Final} {
		name, seen := [...]string{"initial_layout", "final_layout"}[i], map[ir.Qubit]bool{}
		if len(places) != len(first.layout.Initial) {
			return refuse("%s has length %d, and the first circuit's width is %d", name, len(places), len(first.layout.Initial))
		}
		for _, q := range places {
			// Physical qubits are not declared, so an idle one may lie beyond the last that is used.
			if q < 0 || int(q) >= second.NumQubits() && (second.PhysicalQubits == 0 || int(q) >= ir.Limits{}.WithDefaults().Qubits) {
				return refuse("%s names qubit %d, and the second circuit's width is %d", name, q, second.NumQubits())
			}
			if seen[q] {
				return refuse("%s names qubit %d twice", name, q)
			}
			if seen[q] = true; int(q) >= second.NumQubits() {
				second.Circuit = second.WithBody(&second.Block)
				second.PhysicalQubits = int(q) + 1
			}
		}
	}
	second.layout = l
	return nil
}

// measuredWhole returns the circuit with its source qubits measured at the end, into a register of their own.
func (s side) measuredWhole() *ir.Circuit {
	c := s.WithBody(&s.Block)
	for i, bit := range c.AddBits(unusedName(c), len(s.layout.Final)) {
		c.AddMeasure(s.layout.Final[i], bit)
	}
	return c
}

func unusedName(c *ir.Circuit) string {
	name := "all qubits"
	for slices.ContainsFunc(c.BitRegisters, func(r ir.Register) bool { return r.Name == name }) {
		name += "'"
	}
	return name
}

func writtenBits(c *ir.Circuit) []bool {
	written := make([]bool, c.NumBits())
	for op := range c.Walk() {
		if (op.Gate == ir.Measure || op.Gate == ir.Store) && len(op.Bits) > 0 {
			written[op.Bits[0]] = true
		}
	}
	return written
}

// register is a run of bits under the name that it had in the source.
type register struct {
	name        string
	first, size int
	isWritten   bool
}

// sourceRegisters lists a circuit's bit registers. If its header says that they were joined or renamed, that is undone.
func sourceRegisters(c *ir.Circuit) []register {
	var declared, sources []register
	byName, total := map[string]register{}, 0
	for _, r := range c.BitRegisters {
		byName[r.Name] = register{name: r.Name, first: total, size: r.Size}
		declared, total = append(declared, byName[r.Name]), total+r.Size
	}
	written := writtenBits(c)
	missing := slices.Clone(written)
	covered := make([]bool, total)
	for _, place := range headerBits(c) {
		home := byName[place.Register]
		if place.Offset < 0 || place.Size < 0 || place.Size > home.size || place.Offset > home.size-place.Size {
			continue
		}
		r := register{name: place.Name, first: home.first + place.Offset, size: place.Size}
		if slices.Contains(covered[r.first:r.first+r.size], true) {
			continue
		}
		for bit := r.first; bit < r.first+r.size; bit++ {
			covered[bit], missing[bit] = true, false
		}
		sources = append(sources, r)
	}
	if slices.Contains(missing, true) {
		sources = declared
	}
	for i, r := range sources {
		sources[i].isWritten = slices.Contains(written[r.first:r.first+r.size], true)
	}
	return sources
}

func headerBits(c *ir.Circuit) []ir.BitPlace {
	for _, comment := range []string{"//", "#"} {
		scratch := c.WithBody(&ir.Block{})
		if header, _ := scratch.ReadHeader(comment, false, ir.Limits{}); header != nil {
			return header.Bits
		}
	}
	return nil
}

// matchBits matches registers by name if both circuits declare all that either writes to, and otherwise bits in order.
func (a *alignment) matchBits() {
	registers := [2][]register{sourceRegisters(a.sides[0].Circuit), sourceRegisters(a.sides[1].Circuit)}
	declarations := map[string]int{}
	for _, r := range slices.Concat(registers[0], registers[1]) {
		declarations[r.name]++
	}
	byName := true
	for s := range registers {
		registers[s] = slices.DeleteFunc(registers[s], func(r register) bool { return !r.isWritten })
		byName = byName && !slices.ContainsFunc(registers[s], func(r register) bool { return declarations[r.name] < 2 })
	}
	type label struct {
		name  string
		index int
	}
	numbers := map[label]int{}
	for s := range a.sides {
		shared, count := slices.Repeat([]int{unwritten}, a.sides[s].NumBits()), 0
		for _, r := range registers[s] {
			for i := range r.size {
				l := label{index: count}
				if count++; byName {
					l = label{r.name, i}
				}
				if _, known := numbers[l]; !known {
					numbers[l] = len(numbers)
				}
				shared[r.first+i] = numbers[l]
			}
		}
		a.sides[s].shared = shared
	}
	a.bits = len(numbers)
}

// unwritten is the shared number of a bit in a register that stays 0.
const unwritten = -1

// unplaced returns the side whose layout is to be inferred: one that has none, and is no narrower. Otherwise it returns -1.
func (a *alignment) unplaced(sizes [2]int) int {
	for _, s := range []int{1, 0} {
		if a.sides[s].Layout == nil && sizes[s] >= sizes[1-s] {
			return s
		}
	}
	return -1
}

// finalReadouts returns, for each qubit whose last operation is a measurement into a bit that stays, the bit's shared number.
func (s side) finalReadouts() map[ir.Qubit]int {
	readouts, isBusy, isWritten := map[ir.Qubit]int{}, map[ir.Qubit]bool{}, map[ir.Bit]bool{}
	for i := s.Len() - 1; i >= 0 && len(isBusy) < s.NumQubits(); i-- {
		op := s.At(i)
		if op.Gate == ir.Barrier || op.Gate == ir.Delay {
			continue
		}
		if op.Gate == ir.Measure && len(op.Bits) > 0 && !isBusy[op.Qubits[0]] && !isWritten[op.Bits[0]] {
			readouts[op.Qubits[0]], isWritten[op.Bits[0]] = s.shared[op.Bits[0]], true
		}
		for _, q := range op.Qubits {
			isBusy[q] = true
		}
	}
	return readouts
}

// inferEnd lets each qubit of a side end where the bit that the other side reads it into is read from.
func (a *alignment) inferEnd(s int) {
	known, readouts, readFrom := a.sides[1-s], a.sides[1-s].finalReadouts(), map[int]ir.Qubit{}
	for q, bit := range a.sides[s].finalReadouts() {
		readFrom[bit] = q
	}
	l := &a.sides[s].layout
	final, pinned, endsOn := slices.Clone(l.Final), 0, map[ir.Qubit]int{}
	for i, q := range final {
		endsOn[q] = i
	}
	for i, place := range known.layout.Final {
		bit, isRead := readouts[place]
		if q, found := readFrom[bit]; isRead && found {
			if other, isTaken := endsOn[q]; isTaken {
				final[other], endsOn[final[i]] = final[i], other
			} else {
				delete(endsOn, final[i])
			}
			final[i], endsOn[q] = q, i
			pinned++
		}
	}
	if a.isInferred = !slices.Equal(final, l.Final); a.isInferred {
		l.Final, a.inferred = final, s
		a.isPinned = pinned == len(final) && len(final) == a.sides[s].NumQubits() && len(final) == known.NumQubits()
	}
}

func (a *alignment) describeStart() string {
	return fmt.Sprintf("the inferred initial layout is %v", a.sides[a.inferred].layout.Initial)
}
