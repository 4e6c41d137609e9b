package machine

import (
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// unmeasured marks a part that a calibration says nothing about.
var unmeasured = ir.Quality{Error: -1}

// Uncalibrated returns a calibration in which every part of the machine is unmeasured.
func (m *Machine) Uncalibrated() *ir.Calibration {
	parts := func(n int) []ir.Quality { return slices.Repeat([]ir.Quality{unmeasured}, n) }
	return &ir.Calibration{Gate: parts(m.Qubits), Readout: parts(m.Qubits), Link: parts(len(m.Links)), Free: []ir.Gate{ir.RZ}}
}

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

// Seconds converts a duration in a vendor's unit, and reports whether it is one.
func Seconds(value float64, unit string) (float64, bool) {
	scale, ok := map[string]float64{"s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9}[strings.ToLower(unit)]
	return value * scale, ok && value >= 0
}
