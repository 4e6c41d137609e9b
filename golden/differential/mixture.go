package main

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// negligible is the probability below which a branch is dropped, which ends every loop that can end.
const negligible = 1e-14

// mixture is a program's whole state: for each value of the bits, vectors v whose
// |v⟩⟨v| add up to the qubits' density matrix times that value's probability.
type mixture map[uint64][][]complex128

// add takes over v. Once there are more vectors than amplitudes, rotations among
// them, which keep the density matrix, make one zero.
func (m mixture) add(bits uint64, v []complex128) {
	if weight(v) < negligible {
		return
	}
	m[bits] = append(m[bits], v)
	if rows := m[bits]; len(rows) > 2*len(v) {
		for column := range v {
			for _, row := range rows[column+1:] {
				rotateInto(rows[column], row, column)
			}
		}
		m[bits] = rows[:len(v)]
	}
}

func rotateInto(pivot, row []complex128, column int) {
	size := complex(math.Hypot(cmplx.Abs(pivot[column]), cmplx.Abs(row[column])), 0)
	if real(size) < 1e-100 {
		return
	}
	a, b := pivot[column]/size, row[column]/size
	for i := range row {
		pivot[i], row[i] = cmplx.Conj(a)*pivot[i]+cmplx.Conj(b)*row[i], a*row[i]-b*pivot[i]
	}
}

func weight(v []complex128) (sum float64) {
	for _, amplitude := range v {
		sum += real(amplitude)*real(amplitude) + imag(amplitude)*imag(amplitude)
	}
	return sum
}

func (m mixture) absorb(other mixture) {
	other.each(m.add)
}

func (m mixture) each(visit func(bits uint64, v []complex128)) {
	for _, bits := range slices.Sorted(maps.Keys(m)) {
		for _, v := range m[bits] {
			visit(bits, v)
		}
	}
}

// take removes and returns the part of m where a condition holds.
func (m mixture) take(condition *ir.Cond) mixture {
	taken := mixture{}
	for bits, rows := range m {
		if holds(condition, bits) {
			taken[bits] = rows
			delete(m, bits)
		}
	}
	return taken
}

func holds(condition *ir.Cond, bits uint64) bool {
	return condition.Holds(func(b ir.Bit) bool { return bits>>b&1 == 1 })
}

func with(bits uint64, b ir.Bit, value bool) uint64 {
	if value {
		return bits | 1<<b
	}
	return bits &^ (1 << b)
}

// jumps collects the branches that leave a loop's body early.
type jumps struct{ broke, continued mixture }

// through returns the branches of m that reach the end of a block.
func (m mixture) through(b *ir.Block, loop jumps) (_ mixture, err error) {
	gates := ir.Block{Phase: b.Phase}
	flush := func() {
		m.each(func(_ uint64, v []complex128) {
			if err == nil {
				err = sim.Reference(&gates, v)
			}
		})
		gates = ir.Block{}
	}
	for _, op := range b.All() {
		if op.Gate.IsUnitary() || op.Gate == ir.Barrier || op.Gate == ir.Delay {
			gates.Append(op)
			continue
		}
		if flush(); err != nil {
			return nil, err
		}
		if m, err = m.after(op, loop); err != nil {
			return nil, err
		}
	}
	flush()
	return m, err
}

func (m mixture) after(op ir.Op, loop jumps) (mixture, error) {
	next := mixture{}
	switch op.Gate {
	case ir.Measure, ir.Reset:
		m.each(func(bits uint64, v []complex128) { next.addCollapsed(op, bits, v) })
	case ir.Store:
		m.each(func(bits uint64, v []complex128) { next.add(with(bits, op.Bits[0], holds(op.Flow.Conds[0], bits)), v) })
	case ir.Break:
		loop.broke.absorb(m)
	case ir.Continue:
		loop.continued.absorb(m)
	case ir.If, ir.Switch, ir.Box, ir.Verbatim:
		for i, block := range op.Flow.Blocks {
			condition := ir.Always(true)
			if i < len(op.Flow.Conds) {
				condition = op.Flow.Conds[i]
			}
			end, err := m.take(condition).through(block, loop)
			if err != nil {
				return nil, err
			}
			next.absorb(end)
		}
		next.absorb(m)
	case ir.While:
		return m.repeated(op.Flow.Conds[0], op.Flow.Blocks[0])
	default:
		return nil, fmt.Errorf("cannot run %v", op)
	}
	return next, nil
}

func (m mixture) addCollapsed(op ir.Op, bits uint64, v []complex128) {
	q := op.Qubits[0]
	for outcome := range 2 {
		part := make([]complex128, len(v))
		for index, amplitude := range v {
			if index>>q&1 == outcome && op.Gate == ir.Reset {
				part[index&^(1<<q)] = amplitude
			} else if index>>q&1 == outcome {
				part[index] = amplitude
			}
		}
		for _, b := range op.Bits {
			bits = with(bits, b, outcome == 1)
		}
		m.add(bits, part)
	}
}

func (m mixture) repeated(condition *ir.Cond, body *ir.Block) (mixture, error) {
	const mostTurns = 1000
	done := mixture{}
	for range mostTurns {
		looping := m.take(condition)
		if done.absorb(m); len(looping) == 0 {
			return done, nil
		}
		m = mixture{}
		end, err := looping.through(body, jumps{broke: done, continued: m})
		if err != nil {
			return nil, err
		}
		m.absorb(end)
	}
	return nil, fmt.Errorf("a loop has not ended after %d turns", mostTurns)
}
