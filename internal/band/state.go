package band

import (
	"cmp"
	"context"
	"encoding/binary"
	"hash/fnv"
	"math"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
)

// State is a signal or an image as the gates that prepare it, built once for all of its bands.
type State struct {
	// Infidelity is 1 less the squared overlap of the prepared state with the signal.
	Infidelity float64

	gates ir.Block
	data  []ir.Qubit
	// The low qubits count across a row, and the rest, which only an image has, count down.
	across, down int
	samples      int
	// digest tells one state from another, and one window of a recording from the next.
	digest []byte
}

// Prepare returns the signal's state, with the notes of [signal.Signal.State]. A fidelity of 0 means 1.
func Prepare(s *signal.Signal, fidelity float64) (*State, ir.Diagnostics, error) {
	amplitudes, notes, err := s.State()
	if err != nil {
		return nil, nil, err
	}
	_, columns := s.Shape()
	var c ir.Circuit
	data := c.AddQubits("data", stdlib.SignalQubits(len(amplitudes)))
	state := &State{data: data, across: stdlib.SignalQubits(columns), samples: len(s.Samples)}
	state.down = len(data) - state.across
	if state.Infidelity, err = stdlib.PrepareState(&state.gates, amplitudes, data, cmp.Or(fidelity, 1)); err != nil {
		return nil, nil, err
	}
	digest := fnv.New64a()
	_ = binary.Write(digest, binary.LittleEndian, append(amplitudes, complex(float64(s.Start), 0))) // a hash cannot fail
	state.digest = digest.Sum(nil)
	return state, notes, nil
}

// widen turns an interval for a prepared state's energy into one for the
// signal's. An energy is the squared sine of a state's angle to the states
// outside the band, and that angle differs by at most the one between the two.
func widen(interval [2]float64, infidelity float64) [2]float64 {
	if infidelity == 0 {
		return interval
	}
	angle := func(share float64) float64 { return math.Asin(math.Sqrt(min(max(share, 0), 1))) }
	// The arcsine is steep near 1, and the bound can be met exactly, so rounding gets some room.
	const rounding = 1e-9
	low := math.Sin(max(angle(interval[0]-rounding)-angle(infidelity), 0))
	high := math.Sin(min(angle(interval[1]+rounding)+angle(infidelity), math.Pi/2))
	return [2]float64{low * low, high * high}
}

// Circuit returns the preparation, on a register named data.
func (s *State) Circuit() *ir.Circuit {
	c := &ir.Circuit{}
	c.AddQubits("data", len(s.data))
	c.AppendBlock(&s.gates)
	return c
}

// transformed returns the preparation and then the transform of each dimension.
func (s *State) transformed() (c *ir.Circuit, data []ir.Qubit, err error) {
	c, data = s.Circuit(), s.data
	if err = stdlib.Transform(&c.Block, data[:s.across]); err == nil && s.down > 0 {
		err = stdlib.Transform(&c.Block, data[s.across:])
	}
	return c, data, err
}

// Spectrum returns each sequency's share of the energy, row by row for an
// image, from the compiled circuit of the preparation and the transform.
func (s *State) Spectrum(ctx context.Context) ([]float64, error) {
	c, _, err := s.transformed()
	if err != nil {
		return nil, err
	}
	out, err := backends.Compile(ctx, c, backends.Options{})
	if err != nil {
		return nil, err
	}
	amplitudes, err := sim.Statevector(ctx, out.Circuit, sim.Options{})
	shares := make([]float64, len(amplitudes))
	for k, a := range amplitudes {
		shares[k] = real(a)*real(a) + imag(a)*imag(a)
	}
	return shares, err
}
