package ibm

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

type configuration struct {
	Name         string   `json:"backend_name"`
	Qubits       int      `json:"n_qubits"`
	Basis        []string `json:"basis_gates"`
	Instructions []string `json:"supported_instructions"`
	Coupling     [][]int  `json:"coupling_map"`
	// Coordinates are only drawn, so odd ones are no reason to refuse a file.
	Coordinates json.RawMessage `json:"coords"`
	// Tick is in nanoseconds.
	Tick      float64 `json:"dt"`
	Processor struct {
		Family string `json:"family"`
	} `json:"processor_type"`
	Gates []struct {
		Name  string  `json:"name"`
		Sites [][]int `json:"coupling_map"`
	} `json:"gates"`
}

// IsConfiguration reports whether a document is meant as a backend's configuration.
func IsConfiguration(d *machine.Document) bool { return d.Has("basis_gates") || d.Has("n_qubits") }

// ReadConfiguration returns the device that a configuration describes.
func ReadConfiguration(d *machine.Document) (m machine.Machine, err error) {
	var file configuration
	if err := d.Decode(&file); err != nil {
		return m, err
	}
	for _, key := range []string{"backend_name", "n_qubits", "basis_gates"} {
		if !d.Has(key) {
			return m, d.Errorf(nil, "this IBM configuration has no %s", key)
		}
	}
	if file.Name == "" {
		return m, d.Errorf(machine.Path{"backend_name"}, "the name is empty")
	}
	if file.Qubits < 1 || file.Qubits > machine.MostQubits {
		return m, d.Errorf(machine.Path{"n_qubits"}, "a device has 1 to %d qubits, not %d", machine.MostQubits, file.Qubits)
	}
	gates, fractional := file.gates()
	gates = file.oneEntangler(gates)
	if len(gates) == 0 {
		return m, d.Errorf(machine.Path{"basis_gates"}, "none of these is a gate that walshc knows")
	}
	if slices.Contains(file.Basis, "u3") && !slices.Contains(gates, ir.RZ) {
		return m, d.Errorf(machine.Path{"basis_gates"}, "this retired device has u1, u2 and u3, which walshc does not write for IBM").
			WithHint("give its links with --coupling, and --basis u,cx --format qasm2")
	}
	lattice, err := file.lattice(d)
	if err != nil {
		return m, err
	}
	if !d.Has("supported_instructions") { // IBM's client then assumes these.
		file.Instructions = []string{"reset", "delay"}
	}
	var has []ir.Gate
	for name, g := range map[string]ir.Gate{"reset": ir.Reset, "delay": ir.Delay, "if_else": ir.If} {
		if slices.Contains(file.Instructions, name) || slices.Contains(file.Basis, name) {
			has = append(has, g)
		}
	}
	m = newMachine(file.Name, gates, lattice, has...)
	m.Fractional, m.Tick = fractional, max(file.Tick, 0)*1e-9
	if json.Unmarshal(file.Coordinates, &m.Coordinates) != nil || len(m.Coordinates) != m.Qubits || bytes.Contains(file.Coordinates, []byte("null")) {
		m.Coordinates = nil
	}
	file.retireUnlistedSites(&m)
	return m, nil
}

// gates leaves out id, which Qiskit loads as a gate that no device lists. IBM's
// client strips the fractional gates from what it saves, so the family tells too.
func (file *configuration) gates() (native, fractional []ir.Gate) {
	for _, name := range file.Basis {
		if g, ok := ir.GateNamed(name); ok && g != ir.I && g < ir.GPhase && !slices.Contains(native, g) {
			native = append(native, g)
		}
	}
	if !slices.Contains(native, ir.CZ) || !slices.Contains(native, ir.SX) {
		return native, nil
	}
	for _, g := range fractionalGates() {
		if file.Processor.Family == "Heron" || slices.Contains(native, g) {
			fractional = append(fractional, g)
		}
	}
	return slices.DeleteFunc(native, func(g ir.Gate) bool { return slices.Contains(fractional, g) }), fractional
}

// oneEntangler keeps the two-qubit gate that has the most links, where each link has only one of several.
func (file *configuration) oneEntangler(native []ir.Gate) []ir.Gate {
	isPair := func(g ir.Gate) bool { return g.Info().Qubits == 2 }
	best, most, listed := ir.I, 0, 0
	for _, entry := range file.Gates {
		if g, ok := ir.GateNamed(entry.Name); ok && isPair(g) && slices.Contains(native, g) {
			if listed += len(entry.Sites); len(entry.Sites) > most {
				best, most = g, len(entry.Sites)
			}
		}
	}
	if listed == most || listed > len(file.Coupling) {
		return native
	}
	return slices.DeleteFunc(native, func(g ir.Gate) bool { return isPair(g) && g != best })
}

func (file *configuration) lattice(d *machine.Document) (machine.Lattice, error) {
	if len(file.Coupling) == 0 && file.Qubits > 1 {
		return machine.Lattice{}, d.Errorf(machine.Path{"coupling_map"}, "this IBM configuration lists no links")
	}
	var links []ir.Link
	for i, pair := range file.Coupling {
		link, ok := linkOf(pair, file.Qubits)
		if !ok {
			return machine.Lattice{}, d.Errorf(machine.Path{"coupling_map", i}, "%v is not a pair of the device's %d qubits", pair, file.Qubits)
		}
		links = append(links, link)
	}
	l := machine.NewLattice(links)
	l.Qubits, l.Missing = file.Qubits, nil
	return l, nil
}

func linkOf(pair []int, qubits int) (ir.Link, bool) {
	if len(pair) != 2 || pair[0] == pair[1] || slices.Min(pair) < 0 || slices.Max(pair) >= qubits {
		return ir.Link{}, false
	}
	return ir.Link{From: ir.Qubit(pair[0]), To: ir.Qubit(pair[1])}, true
}

// retireUnlistedSites keeps to the qubits and links that have every native gate, where a gate lists its own.
func (file *configuration) retireUnlistedSites(m *machine.Machine) {
	for _, entry := range file.Gates {
		g, known := ir.GateNamed(entry.Name)
		if !known || len(entry.Sites) == 0 || !slices.Contains(m.Gates, g) {
			continue
		}
		listed := map[[2]int]bool{}
		for _, site := range entry.Sites {
			if len(site) > 0 {
				listed[[2]int{site[0], site[len(site)-1]}] = true
			}
		}
		if g.Info().Qubits == 1 {
			m.Retire(slices.DeleteFunc(m.Working(), func(q ir.Qubit) bool { return listed[[2]int{int(q), int(q)}] }), nil)
		} else {
			m.Retire(nil, slices.DeleteFunc(slices.Clone(m.Links), func(l ir.Link) bool { return listed[[2]int{int(l.From), int(l.To)}] }))
		}
	}
}
