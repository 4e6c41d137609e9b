package estimate

import (
	"cmp"
	"context"
)

// Run is a circuit with its shots, and once it has run, their outcomes.
type Run struct {
	Circuit
	Shots int `json:"shots"`
	// Success is the chance, by a calibration, that a shot has no fault; 0 if unknown.
	Success float64     `json:"success_probability,omitempty"`
	Counts  map[int]int `json:"-"`
}

func (r *Run) sample(ctx context.Context, s Sampler) (err error) {
	if r.Counts, err = s.Sample(ctx, r.Circuit, r.Shots); err != nil {
		return err
	}
	return cmp.Or(ctx.Err(), r.check())
}

func (r *Run) check() error {
	if err := r.Check(); err != nil {
		return err
	}
	total := 0
	for outcome, count := range r.Counts {
		if outcome < 0 || outcome >= 1<<r.Bits() || count < 0 || count > mostShots {
			return refuse("the counts are not those of a circuit that measures %d bits", r.Bits())
		}
		total += count
	}
	if total != r.Shots || total == 0 {
		return refuse("the counts add up to %d, for %d shots", total, r.Shots)
	}
	if !(r.Success >= 0 && r.Success <= 1) {
		return refuse("a chance of success must be from 0 to 1, got %v", r.Success)
	}
	return nil
}
