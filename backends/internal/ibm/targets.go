// Package ibm knows IBM's devices: the built-in families, configuration and
// properties files, the body of a Sampler job, and what the service's reader of
// OpenQASM refuses. The writer is openqasm.IBM.
//
// Start at targets.go.
package ibm

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

// newMachine returns a device that has the given operations, among reset, delay and if.
func newMachine(backend string, gates []ir.Gate, l machine.Lattice, has ...ir.Gate) machine.Machine {
	m := machine.Machine{Backend: backend, Rules: machine.Rules{
		Lacks:          []ir.Gate{ir.Store, ir.While, ir.Box, ir.Verbatim},
		AssignMeasures: true, GatesOnlyInBranches: true, PlainInputs: true, WholeTicks: true, Results: []string{},
		MostTwoQubit: 5_000_000, MostTwoQubitDynamic: 100_000, FewestShots: 1, MostShots: 10_000_000,
	}}
	for _, g := range []ir.Gate{ir.Reset, ir.Delay, ir.If} {
		if !slices.Contains(has, g) {
			m.Rules.Lacks = append(m.Rules.Lacks, g)
		}
	}
	if !slices.Contains(has, ir.If) {
		m.Rules.Lacks = append(m.Rules.Lacks, ir.Switch)
	}
	m.Name, m.Gates, m.Angles = backend, gates, []ir.AngleRule{machine.UpToQuarterTurn(ir.RZZ)}
	m.Connect(l)
	return m
}

func basis(entangler ir.Gate) []ir.Gate { return []ir.Gate{ir.RZ, ir.SX, ir.X, entangler} }

func fractionalGates() []ir.Gate { return []ir.Gate{ir.RX, ir.RZZ} }

// heavyHex returns long rows with rows of four bridges between them, which start at two columns in turn.
func heavyHex(long, length int, bridges [2]int) []machine.Row {
	rows := []machine.Row{{Length: length}}
	for i := range long - 1 {
		rows = append(rows, machine.Row{Start: bridges[i%2], Length: 4, Gap: 3}, machine.Row{Length: length})
	}
	return rows
}

// Heron has the lattice of revisions 2 and 3.
func Heron() machine.Machine {
	m := newMachine("ibm_kingston", basis(ir.CZ), machine.Sites(0, heavyHex(8, 16, [2]int{3, 1})...), ir.Reset, ir.Delay, ir.If)
	m.Fractional = fractionalGates()
	return m
}

// Nighthawk has the lattice of revision 1.
func Nighthawk() machine.Machine {
	return newMachine("ibm_miami", basis(ir.CZ), machine.Grid(12, 10), ir.Delay)
}

// eagleUpward has a bit for each coupled pair in sorted order, least significant
// first, which is set where ecr runs from the lower label to the higher.
const eagleUpward = "e9d20ca5a63e8aa0ca6552a2ee88b72e644"

// Eagle has the lattice of revision 3. Each device has its own directions; these are ibm_sherbrooke's.
func Eagle() machine.Machine {
	rows := heavyHex(7, 15, [2]int{0, 2})
	rows[0], rows[len(rows)-1] = machine.Row{Length: 14}, machine.Row{Start: 1, Length: 14}
	pairs := machine.Sites(0, rows...).Where(func(l ir.Link) bool { return l.From < l.To }).Links
	upward, _ := new(big.Int).SetString(eagleUpward, 16)
	for i, pair := range pairs {
		if upward.Bit(i) == 0 {
			pairs[i] = ir.Link{From: pair.To, To: pair.From}
		}
	}
	return newMachine("ibm_sherbrooke", basis(ir.ECR), machine.NewLattice(pairs), ir.Reset, ir.Delay, ir.If)
}
