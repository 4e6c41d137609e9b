package machine

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Estimate returns the chance that no gate or measurement of a circuit on a
// calibrated machine fails, and the seconds that a shot takes if each operation
// starts as soon as it can. The time is 0 if that of some operation is unknown.
// Every branch counts as taken, and a reset as a measurement.
func (m *Machine) Estimate(c *ir.Circuit) (success, seconds float64) {
	links := make(map[ir.Link]ir.Quality, len(m.Links))
	for i, link := range m.Links {
		links[link] = m.Calibration.Link[i]
	}
	free := make([]float64, c.NumQubits()+c.NumBits()) // when each qubit, then each bit, is next free
	logSuccess, timed := 0.0, true
	var wires []int
	for op := range c.Walk() {
		quality, physical := m.quality(op, links)
		logSuccess += math.Log1p(-quality.Error)
		timed = timed && (!physical || quality.Seconds > 0)
		wires = wires[:0]
		for _, q := range op.Qubits {
			wires = append(wires, int(q))
		}
		for _, bit := range op.Bits {
			wires = append(wires, c.NumQubits()+int(bit))
		}
		end := 0.0
		for _, wire := range wires {
			end = max(end, free[wire]+quality.Seconds)
		}
		for _, wire := range wires {
			free[wire] = end
		}
		seconds = max(seconds, end)
	}
	if !timed {
		seconds = 0
	}
	return math.Exp(logSuccess), seconds
}

// quality also reports whether op takes any time.
func (m *Machine) quality(op ir.Op, links map[ir.Link]ir.Quality) (ir.Quality, bool) {
	calibration := m.Calibration
	switch {
	case op.Gate == ir.Measure || op.Gate == ir.Reset:
		return calibration.Readout[op.Qubits[0]], true
	case op.Gate == ir.Delay:
		units := [...]float64{ir.Nanoseconds: 1e-9, ir.Microseconds: 1e-6, ir.Milliseconds: 1e-3, ir.Seconds: 1, ir.Ticks: calibration.Tick}
		return ir.Quality{Seconds: op.Params[0].Constant() * units[op.Unit]}, !op.Params[0].IsZero()
	case !op.Gate.IsUnitary() || slices.Contains(calibration.Free, op.Gate):
		return ir.Quality{}, false
	case len(op.Qubits) == 1:
		return calibration.Gate[op.Qubits[0]], true
	case m.Coupled:
		return links[ir.Link{From: op.Qubits[0], To: op.Qubits[1]}], true
	}
	return m.AnyLink, true
}
