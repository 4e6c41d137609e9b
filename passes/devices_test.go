package passes_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

var (
	generic = ir.Device{Gates: []ir.Gate{ir.X, ir.Y, ir.Z, ir.H, ir.S, ir.Sdg, ir.T, ir.Tdg, ir.SX, ir.RX, ir.RY, ir.RZ, ir.P, ir.CX}}
	ibm     = ir.Device{Gates: []ir.Gate{ir.RZ, ir.SX, ir.X, ir.CZ}}
	iqm     = ir.Device{Gates: []ir.Gate{ir.PRX, ir.CZ}}
	ionq    = ir.Device{Gates: []ir.Gate{ir.GPI, ir.GPI2, ir.RZZ}}
	rigetti = ir.Device{Gates: []ir.Gate{ir.RX, ir.RZ, ir.CZ}, Angles: []ir.AngleRule{{Gate: ir.RX, Values: []float64{-math.Pi, -math.Pi / 2, math.Pi / 2, math.Pi}}}}
	aqt     = ir.Device{Gates: []ir.Gate{ir.PRX, ir.RZ, ir.RXX}, Angles: []ir.AngleRule{
		{Gate: ir.PRX, Max: math.Pi}, {Gate: ir.PRX, Param: 1, Max: 2 * math.Pi}, {Gate: ir.RXX, Max: math.Pi / 2},
	}}
	fractional = ir.Device{Gates: []ir.Gate{ir.RZ, ir.SX, ir.X, ir.RX, ir.CZ, ir.RZZ}, Angles: []ir.AngleRule{{Gate: ir.RZZ, Max: math.Pi / 2}}}
	devices    = []ir.Device{
		generic,
		{Gates: []ir.Gate{ir.RZ, ir.SX, ir.X, ir.CX}},
		{Gates: []ir.Gate{ir.RZ, ir.SX, ir.ECR}, MeasureLast: true},
		{Gates: []ir.Gate{ir.U, ir.CZ}, MeasureLast: true, NoBarriers: true},
		{Gates: []ir.Gate{ir.RX, ir.RY, ir.RXX}},
		{Gates: []ir.Gate{ir.P, ir.H, ir.CP}},
		{Gates: []ir.Gate{ir.RX, ir.RZ, ir.RZZ}},
		{Gates: []ir.Gate{ir.RY, ir.P, ir.CY, ir.CCX, ir.Swap}, Controllable: []ir.Gate{ir.X, ir.RY}, NegControls: true},
		iqm, ionq, rigetti, aqt, fractional,
		{Gates: []ir.Gate{ir.GPI2, ir.MS}},
	}
)

// linked returns a device whose links work both ways. Each pair of numbers is a link.
func linked(qubits int, ends ...int) ir.Device {
	d := generic
	d.Name, d.Qubits, d.Coupled = "the chip", qubits, true
	for pair := range slices.Chunk(ends, 2) {
		a, b := ir.Qubit(pair[0]), ir.Qubit(pair[1])
		d.Links = append(d.Links, ir.Link{From: a, To: b}, ir.Link{From: b, To: a})
	}
	return d
}

func gridEnds(rows, columns int) (ends []int) {
	for q := range rows * columns {
		if (q+1)%columns > 0 {
			ends = append(ends, q, q+1)
		}
		if q >= columns {
			ends = append(ends, q-columns, q)
		}
	}
	return ends
}

func gridDevice(rows, columns int) ir.Device { return linked(rows*columns, gridEnds(rows, columns)...) }

// heavyHexDevice has 156 qubits: eight rows of 16, joined by a qubit at every fourth column.
func heavyHexDevice() ir.Device {
	var ends []int
	for row := range 8 {
		for column := range 15 {
			ends = append(ends, 20*row+column, 20*row+column+1)
		}
		for k := 0; k < 4 && row < 7; k++ {
			column, between := 4*k+3-2*(row%2), 20*row+16+k
			ends = append(ends, 20*row+column, between, between, 20*row+20+column)
		}
	}
	return linked(156, ends...)
}

// calibrated gives a device random errors.
func calibrated(d ir.Device, seed uint64) ir.Device {
	random := rand.New(rand.NewPCG(seed, 1))
	qualities := func(n int, typical float64) (all []ir.Quality) {
		for range n {
			all = append(all, ir.Quality{Error: typical * (0.3 + random.ExpFloat64())})
		}
		return all
	}
	d.Calibration = &ir.Calibration{Gate: qualities(d.Qubits, 2e-4), Readout: qualities(d.Qubits, 1e-2), Link: qualities(len(d.Links), 3e-3)}
	return d
}
