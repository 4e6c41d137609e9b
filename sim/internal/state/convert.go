package state

import (
	"context"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/memory"
)

// An array of reserveFrom wires takes room for all, with no forecast, if they are at most reserveUpTo.
const reserveFrom, reserveUpTo = 16, 26

// newArray returns an empty array with room for at least width wires.
func (s *State) newArray(width int) ([]complex128, error) {
	room := s.expected
	if room == 0 && !s.hasTwin && width >= reserveFrom && s.width <= reserveUpTo && denseBytes(s.width) <= s.budget.Limit()/8 {
		room = s.width
	}
	if room > width && s.budget.Fits(denseBytes(room)) {
		width = room
	}
	if err := s.budget.Claim(denseBytes(width)); err != nil {
		return nil, err
	}
	return memory.Array(1 << width), nil
}

// toDense makes s an array over wires, which include all that vary, with room for width.
func (s *State) toDense(ctx context.Context, wires []int, width int) (*dense, error) {
	array, err := s.newArray(width)
	if err != nil {
		return nil, err
	}
	d := &dense{wires: wires, amplitudes: array[:1<<len(wires)]}
	memory.Clear(ctx, d.amplitudes)
	for key, a := range s.form.all() {
		if d.definite == nil {
			d.definite = slices.Clone(key)
		}
		d.amplitudes[key.gather(wires)] = a
	}
	s.form = d
	s.account()
	return d, nil
}

func (s *State) toSparse(count int) (*sparse, error) {
	if err := s.budget.Claim(sparseBytes(s.words(), count)); err != nil {
		return nil, err
	}
	list := newSparse(s.words(), count)
	for key, a := range s.form.all() {
		list.add(key, a)
	}
	s.form = list
	s.account()
	return list, nil
}

// Vector returns the amplitudes over some wires, the first the least
// significant. It drops the part, which must be small, where another wire is 1,
// and uses the state up.
func (s *State) Vector(ctx context.Context, wires []int) ([]complex128, error) {
	for _, w := range without(s.form.varying(), wires) {
		s.form.project(w, 0)
	}
	if d, isDense := s.form.(*dense); isDense && denseBytes(len(wires)) <= d.bytes() {
		d.widen(ctx, wires)
		return d.amplitudes, d.reorder(ctx, wires)
	}
	s.expected = len(wires)
	d, err := s.toDense(ctx, wires, len(wires))
	if err != nil {
		return nil, err
	}
	return d.amplitudes, ctx.Err()
}
