// Package golden holds circuits against stored statevectors.
//
// A circuit FILE has its state beside it in FILE.state, a text file meant to be
// read in a diff; docs/golden.md gives the format. States are compared in the
// 2-norm, up to global phase, with the qubits in source order. Start at [Check].
//
// This package's tests hold walshc itself against answers from outside it.
package golden

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// DefaultTolerance is the distance that [Options] allows unless it gives another.
const DefaultTolerance = 1e-9

// Options say how to read and compare. The zero value gives the defaults.
type Options struct {
	// Tolerance is the greatest distance that is a match; 0 means [DefaultTolerance].
	Tolerance float64
	Read      ir.ReadOptions
}

// Status says how a circuit and its stored state compare.
type Status string

// Every status but Match is a failure.
const (
	Match    Status = "ok"
	Mismatch Status = "mismatch"
	Missing  Status = "missing"  // the circuit has no stored state
	Orphaned Status = "orphaned" // the stored state has no circuit
	Invalid  Status = "invalid"  // a file cannot be read, or the circuit has no one final state
)

// Result is the finding for one circuit.
type Result struct {
	// Circuit and State are paths, of which one may not exist.
	Circuit, State string
	Status         Status
	// Distance is set for Match and Mismatch. It is infinite between states of different widths.
	Distance float64
	// Err says why the status is Invalid.
	Err error
}

// Check simulates each circuit in dir and below from the all-zero state, and
// compares the result with its stored state. It returns one result for each, in
// order of path. A directory without circuits or states is an error.
func Check(ctx context.Context, dir string, o Options) ([]Result, error) {
	return compareAll(ctx, dir, o, nil)
}

// Update makes [Check] pass, and returns what it found beforehand. It stores
// each state that is missing, damaged or no match, and removes the orphaned
// ones. A damaged state counts as Missing. If any result is Invalid it changes nothing.
func Update(ctx context.Context, dir string, o Options) ([]Result, error) {
	var files []atomicfile.File
	results, err := compareAll(ctx, dir, o, func(r *Result, vector []complex128) {
		if r.Status == Invalid { // The circuit is sound, so it is the state file that is damaged.
			r.Status, r.Err = Missing, nil
		}
		files = append(files, atomicfile.File{Path: r.State, Data: sparse(vector).text(o.tolerance())})
	})
	if err != nil {
		return nil, err
	}
	for _, r := range results {
		if r.Status == Invalid {
			return results, nil
		}
	}
	if err := atomicfile.Write(files...); err != nil {
		return nil, err
	}
	for _, r := range results {
		if r.Status == Orphaned {
			if err := os.Remove(r.State); err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

func (o Options) tolerance() float64 { return cmp.Or(o.Tolerance, DefaultTolerance) }

// compareAll calls unmatched, if it is set, with each final state that its file does not hold.
func compareAll(ctx context.Context, dir string, o Options, unmatched func(*Result, []complex128)) ([]Result, error) {
	if !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 0) {
		return nil, fmt.Errorf("the tolerance must be finite and not negative, got %v", o.Tolerance)
	}
	results, err := findPairs(dir)
	if err != nil {
		return nil, err
	}
	for i := range results {
		r := &results[i]
		if vector := r.compare(ctx, o); vector != nil && r.Status != Match && unmatched != nil {
			unmatched(r, vector)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// compare fills in r, and returns the circuit's final state if it has one.
func (r *Result) compare(ctx context.Context, o Options) []complex128 {
	stored, stateErr := readState(r.State)
	source, err := os.ReadFile(r.Circuit)
	if errors.Is(err, fs.ErrNotExist) && stateErr == nil {
		r.Status = Orphaned
		return nil
	} else if errors.Is(err, fs.ErrNotExist) {
		// Some other program's file, perhaps, which must not be removed as an orphan.
		err = stateErr
	}
	var vector []complex128
	if err == nil {
		vector, err = finalState(ctx, r.Circuit, source, o.Read)
	}
	switch {
	case err != nil:
		r.Status, r.Err = Invalid, err
	case errors.Is(stateErr, fs.ErrNotExist):
		r.Status = Missing
	case stateErr != nil:
		r.Status, r.Err = Invalid, stateErr
	case len(vector) != 1<<stored.qubits:
		r.Status, r.Distance = Mismatch, math.Inf(1)
	default:
		r.Status, r.Distance = Mismatch, stored.distance(vector)
		if r.Distance <= o.tolerance() {
			r.Status = Match
		}
	}
	return vector
}

func readState(path string) (state, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return state{}, err
	}
	return parseState(path, data)
}

func finalState(ctx context.Context, name string, source []byte, o ir.ReadOptions) ([]complex128, error) {
	c, err := backends.Read(name, source, o)
	if err != nil {
		return nil, err
	}
	return sim.Statevector(ctx, c, sim.Options{})
}
