package fuse

import (
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

// closeReaders closes the runs in which w selects, so that w may change.
func (f *Fuser) closeReaders(w int) {
	for _, reader := range f.wires[w].readers {
		if slices.Contains(f.wires[reader].reads, w) {
			f.close(reader, true)
		}
	}
	f.wires[w].readers = f.wires[w].readers[:0]
}

// push adds a piece to the run on w. Pieces of like size merge, as in a binary
// counter, so a multiplexer of n gates costs n·log(n) products and not n².
func (f *Fuser) push(w int, p piece) {
	if !p.isDiagonal() {
		f.closeReaders(w)
	}
	on := &f.wires[w]
	for len(on.run) > 0 {
		earlier := &on.run[len(on.run)-1]
		width := earlier.widthWith(&p)
		if width > eagerSelectors && 2*p.gates <= earlier.gates {
			break
		}
		if !worthMerging(width, earlier.gates+p.gates) {
			f.emitRun(w)
			break
		}
		p, on.run = earlier.then(&p), on.run[:len(on.run)-1]
	}
	on.run = append(on.run, p)
	for _, selector := range p.selectors {
		if !slices.Contains(on.reads, selector) {
			on.reads = append(on.reads, selector)
			f.wires[selector].readers = append(f.wires[selector].readers, w)
		}
	}
}

// close emits the run on w. Unless lazy is set, the pending matrix goes with it.
//
// A lazy close keeps back a change of basis that all the matrices share. An
// optimiser cancels the H that ends one Toffoli against the H that starts the
// next on the same work qubit, which would leave it in superposition in between.
func (f *Fuser) close(w int, lazy bool) {
	on := &f.wires[w]
	if lazy && (len(on.readers) > 0 || on.runIsDiagonal()) { // w may still select elsewhere, so it must not change
		f.emitRun(w)
		return
	}
	on.compact()
	if len(on.run) == 0 {
		if on.pending == identity {
			return
		}
		on.run = append(on.run, piece{table: []matrix{identity}})
	}
	last := &on.run[len(on.run)-1]
	if on.pending != identity {
		last.follow(&on.pending)
		on.pending = identity
	}
	if lazy {
		on.pending = last.extractBasis()
	}
	f.emitRun(w)
}

func (f *Fuser) emitRun(w int) {
	on := &f.wires[w]
	on.compact()
	for _, p := range on.run {
		table := make([]complex128, 0, 4*len(p.table))
		for i := range p.table {
			table = append(table, p.table[i][:]...)
		}
		f.emit(kernel.Step{Selectors: p.selectors, Targets: []int{w}, Table: table, Pos: on.pos})
	}
	clear(on.run)
	on.run, on.reads = on.run[:0], on.reads[:0]
}

// compact merges the pieces at the end of the run, as far as that pays.
func (on *wire) compact() {
	for n := len(on.run); n > 1; n-- {
		earlier, later := &on.run[n-2], &on.run[n-1]
		if !worthMerging(earlier.widthWith(later), earlier.gates+later.gates) {
			return
		}
		*earlier, on.run = earlier.then(later), on.run[:n-1]
	}
}

func (on *wire) runIsDiagonal() bool {
	for i := range on.run {
		if !on.run[i].isDiagonal() {
			return false
		}
	}
	return true
}

// mixes reports whether what is held back may put a basis state in superposition.
func (on *wire) mixes() bool {
	switch len(on.run) {
	case 0:
		return on.pending.mixes()
	case 1:
		return slices.ContainsFunc(on.run[0].table, func(m matrix) bool {
			m = on.pending.times(&m)
			return m.mixes()
		})
	}
	return true
}
