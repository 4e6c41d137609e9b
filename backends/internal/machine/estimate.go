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

// unmeasured marks a part that a calibration says nothing about.
var unmeasured = ir.Quality{Error: -1}

// assumeWorst gives each unmeasured part the worst figures of the working ones,
// since a part with no known error would otherwise be the router's favourite.
func assumeWorst(parts []ir.Quality) {
	var worst ir.Quality
	for _, part := range parts {
		if !IsDead(part.Error) {
			worst = ir.Quality{Error: max(worst.Error, part.Error), Seconds: max(worst.Seconds, part.Seconds)}
		}
	}
	for i, part := range parts {
		if part.Error == unmeasured.Error {
			parts[i] = worst
		}
	}
}

// IsDead reports whether a part with that chance of error does no better than a coin.
// IBM marks a broken part with 1, and Rigetti with a half.
func IsDead(chance float64) bool { return chance >= 0.5 }

// Calibrate gives the machine a calibration that has an entry for each of its
// qubits and links, and retires the parts that are dead by it.
func (m *Machine) Calibrate(c *ir.Calibration) {
	for _, parts := range [][]ir.Quality{c.Gate, c.Readout, c.Link} {
		assumeWorst(parts)
	}
	var qubits []ir.Qubit
	var links []ir.Link
	for q := range ir.Qubit(m.Qubits) {
		if IsDead(c.Gate[q].Error) || IsDead(c.Readout[q].Error) {
			qubits = append(qubits, q)
		}
	}
	for i, link := range m.Links {
		if IsDead(c.Link[i].Error) {
			links = append(links, link)
		}
	}
	m.Calibration = c
	m.Retire(qubits, links)
}

// Uncalibrated returns a calibration in which every part of the machine is unmeasured.
func (m *Machine) Uncalibrated() *ir.Calibration {
	parts := func(n int) []ir.Quality { return slices.Repeat([]ir.Quality{unmeasured}, n) }
	return &ir.Calibration{Gate: parts(m.Qubits), Readout: parts(m.Qubits), Link: parts(len(m.Links)), Free: []ir.Gate{ir.RZ}}
}
