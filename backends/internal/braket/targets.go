package braket

import (
	"math"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

// Simulator is the ARN of SV1, which takes the portable gates.
const Simulator = "arn:aws:braket:::device/quantum-simulator/amazon/sv1"

const (
	commonGates  = "x y z h s si t ti rx ry rz cnot swap "
	rigettiGates = commonGates + "i phaseshift cz iswap pswap xy cphaseshift cphaseshift00 cphaseshift01 cphaseshift10 ccnot cswap "
	aqtGates     = rigettiGates + "v vi cy ecr xx yy zz prx "
)

// newMachine returns a QPU with the rules of Braket and of its provider, which no capabilities file states.
func newMachine(provider string, gates ...ir.Gate) machine.Machine {
	m := machine.Machine{Rules: machine.Rules{
		Lacks:       []ir.Gate{ir.Reset, ir.Delay, ir.Store, ir.If, ir.Switch, ir.While, ir.Box, ir.Barrier},
		MeasureOnce: true, AssignMeasures: true, PlainInputs: true, NamedObservables: true, MostBytes: 5_000_000,
		Results: []string{"sample", "expectation", "variance", "probability"},
	}}
	m.Gates, m.MeasureLast = gates, true
	switch provider {
	case "ionq":
		m.Angles, m.Rules.MostGates = []ir.AngleRule{machine.UpToQuarterTurn(ir.RZZ)}, 2000
	case "rigetti":
		m.Angles = []ir.AngleRule{{Gate: ir.RX, Values: []float64{math.Pi / 2, -math.Pi / 2, math.Pi, -math.Pi}}}
	case "aqt":
		m.Angles = []ir.AngleRule{{Gate: ir.PRX, Max: math.Pi}, {Gate: ir.PRX, Param: 1, Max: 2 * math.Pi}, machine.UpToQuarterTurn(ir.RXX)}
	}
	return m
}

func allowBarriers(m *machine.Machine) {
	m.Rules.Lacks = slices.DeleteFunc(m.Rules.Lacks, func(g ir.Gate) bool { return g == ir.Barrier })
}

// builtIn finishes a built-in device.
func builtIn(m machine.Machine, region, device, recompiled string, fewestShots, mostShots int) machine.Machine {
	m.Backend, m.Recompiled = "arn:aws:braket:"+region+"::device/qpu/"+device, strings.Fields(recompiled)
	m.Rules.FewestShots, m.Rules.MostShots = fewestShots, mostShots
	return m
}

// Forte is IonQ's Forte 1.
func Forte() machine.Machine {
	m := newMachine("ionq", ir.GPI, ir.GPI2, ir.RZZ)
	m.Qubits, m.Rules.AssignMeasures, m.Rules.WholeBox = 36, false, true
	return builtIn(m, "us-east-1", "ionq/Forte-1", commonGates+"v vi xx yy zz", 100, 5000)
}

// Ibex is AQT's Ibex Q1.
func Ibex() machine.Machine {
	m := newMachine("aqt", ir.PRX, ir.RXX, ir.RZ)
	m.Qubits = 12
	return builtIn(m, "eu-north-1", "aqt/Ibex-Q1", aqtGates, 1, 2000)
}

// Cepheus is Rigetti's Cepheus-1-108Q, which has no qubit 8.
func Cepheus() machine.Machine {
	m := newMachine("rigetti", ir.RX, ir.RZ, ir.CZ)
	m.Connect(machine.Grid(12, 9).Where(func(l ir.Link) bool { return l.From != 8 && l.To != 8 }))
	allowBarriers(&m)
	return builtIn(m, "us-west-1", "rigetti/Cepheus-1-108Q", rigettiGates, 10, 50_000)
}

// iqm returns a square lattice labelled from 1, from each row's first column and length.
func iqm(device string, starts, lengths []int, keep func(ir.Link) bool) machine.Machine {
	rows := make([]machine.Row, len(starts))
	for i := range rows {
		rows[i] = machine.Row{Start: starts[i], Length: lengths[i]}
	}
	m := newMachine("iqm", ir.CZ, ir.PRX)
	m.Connect(machine.Sites(1, rows...).Where(keep))
	return builtIn(m, "eu-north-1", "iqm/"+device, aqtGates, 1, 20_000)
}

// Garnet is IQM's Garnet. Its capabilities have listed each pair once, the lower
// label first, and Braket's emulator then takes cz only that way round.
func Garnet() machine.Machine {
	return iqm("Garnet", []int{1, 0, 0, 0, 1}, []int{2, 5, 5, 5, 3}, func(l ir.Link) bool { return l.From < l.To })
}

// Emerald is IQM's Emerald, less the links that were out of service in November 2025.
func Emerald() machine.Machine {
	closed := [][2]ir.Qubit{{7, 13}, {10, 18}, {30, 38}, {32, 40}, {43, 44}, {43, 49}, {49, 50}}
	return iqm("Emerald", []int{4, 2, 1, 0, 0, 1, 1, 2, 3}, []int{2, 5, 7, 8, 9, 8, 7, 5, 3}, func(l ir.Link) bool {
		return !slices.Contains(closed, [2]ir.Qubit{min(l.From, l.To), max(l.From, l.To)})
	})
}
