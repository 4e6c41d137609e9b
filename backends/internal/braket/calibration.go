package braket

import (
	"maps"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

// standardized is Braket's calibration. Version 1 gives figures for each qubit and pair, and version 3 for the whole device.
type standardized struct {
	Qubits map[string]struct {
		Fidelities []fidelity `json:"oneQubitFidelity"`
	} `json:"oneQubitProperties"`
	Pairs map[string]struct {
		Fidelities []fidelity `json:"twoQubitGateFidelity"`
	} `json:"twoQubitProperties"`

	Gate        []fidelity `json:"singleQubitFidelity"`
	Readout     []fidelity `json:"readoutFidelity"`
	Link        []fidelity `json:"twoQubitGateFidelity"`
	GateTime    *duration  `json:"singleQubitGateDuration"`
	ReadoutTime *duration  `json:"readoutDuration"`
	LinkTime    *duration  `json:"twoQubitGateDuration"`
}

type fidelity struct {
	Value *float64 `json:"fidelity"`
	Gate  string   `json:"gateName"`
	Type  struct {
		Name string `json:"name"`
	} `json:"fidelityType"`
}

type duration struct {
	Value float64 `json:"value"`
	Unit  string  `json:"unit"`
}

// measuredLinks returns the links as Braket's emulator takes them: only those that the calibration
// names and, if the graph lists any pair one way only, each only in the order of that name.
func (s *standardized) measuredLinks(graph []ir.Link) []ir.Link {
	listed := make(map[ir.Link]bool, len(graph))
	for _, link := range graph {
		listed[link] = true
	}
	oneWay := slices.ContainsFunc(graph, func(l ir.Link) bool { return !listed[reversed(l)] })
	var links []ir.Link
	for key := range s.Pairs {
		first, second, _ := strings.Cut(key, "-")
		if link, ok := linkOf(first, second); ok && (listed[link] || listed[reversed(link)]) {
			if links = append(links, link); !oneWay {
				links = append(links, reversed(link))
			}
		}
	}
	return machine.NewLattice(links).Links
}

func reversed(l ir.Link) ir.Link { return ir.Link{From: l.To, To: l.From} }

// figures reads a calibration, and keeps its first error.
type figures struct {
	document *machine.Document
	err      error
}

func (f *figures) fail(path machine.Path, format string, args ...any) {
	if f.err == nil {
		f.err = f.document.Errorf(append(machine.Path{"standardized"}, path...), format, args...)
	}
}

// worsen makes a part no better than each fidelity that applies to it.
func (f *figures) worsen(part *ir.Quality, fidelities []fidelity, applies func(fidelity) bool, path ...any) {
	for _, entry := range fidelities {
		switch {
		case entry.Value == nil || applies != nil && !applies(entry):
		case *entry.Value < 0 || *entry.Value > 1:
			f.fail(path, "a fidelity of %v is not between 0 and 1", *entry.Value)
		default:
			part.Error = max(part.Error, 1-*entry.Value)
		}
	}
}

func (f *figures) time(d *duration, key string) float64 {
	if d == nil {
		return 0
	}
	seconds, ok := machine.Seconds(d.Value, d.Unit)
	if !ok {
		f.fail(machine.Path{key}, "%v %s is not a duration", d.Value, d.Unit)
	}
	return seconds
}

func calibrate(m *machine.Machine, s *standardized, provider string, d *machine.Document) error {
	f, c := figures{document: d}, m.Uncalibrated()
	if provider == "ionq" && len(s.Gate) == 0 {
		var file struct {
			Provider struct {
				Fidelity map[string]struct{ Mean *float64 }
			}
		}
		f.err = d.Decode(&file)
		s.Gate = []fidelity{{Value: file.Provider.Fidelity["1Q"].Mean}}
	}
	gateTime, readoutTime := f.time(s.GateTime, "singleQubitGateDuration"), f.time(s.ReadoutTime, "readoutDuration")
	for q := range m.Qubits {
		c.Gate[q].Seconds, c.Readout[q].Seconds = gateTime, readoutTime
		f.worsen(&c.Gate[q], s.Gate, nil, "singleQubitFidelity")
		f.worsen(&c.Readout[q], s.Readout, nil, "readoutFidelity")
	}
	m.AnyLink.Seconds = f.time(s.LinkTime, "twoQubitGateDuration")
	f.worsen(&m.AnyLink, s.Link, nil, "twoQubitGateFidelity")
	f.qubits(m, c, s)
	f.pairs(m, c, s)
	if f.err == nil && len(s.Qubits)+len(s.Pairs)+len(s.Link) > 0 {
		m.Calibrate(c)
	}
	return f.err
}

// qubits passes over READOUT_ERROR_0_TO_1 and its like, which are errors under the name fidelity.
func (f *figures) qubits(m *machine.Machine, c *ir.Calibration, s *standardized) {
	for _, key := range slices.Sorted(maps.Keys(s.Qubits)) {
		q, ok := machine.Label(key)
		if !ok {
			f.fail(machine.Path{"oneQubitProperties", key}, "this is not the label of a qubit")
		} else if m.Has(q) {
			listed := s.Qubits[key].Fidelities
			f.worsen(&c.Gate[q], listed, func(e fidelity) bool { return strings.HasSuffix(e.Type.Name, "BENCHMARKING") }, "oneQubitProperties", key)
			f.worsen(&c.Readout[q], listed, func(e fidelity) bool { return e.Type.Name == "READOUT" }, "oneQubitProperties", key)
		}
	}
}

func (f *figures) pairs(m *machine.Machine, c *ir.Calibration, s *standardized) {
	isNative := func(e fidelity) bool {
		return slices.ContainsFunc(m.Gates, func(g ir.Gate) bool { return strings.EqualFold(names[g], e.Gate) })
	}
	index := make(map[ir.Link]int, len(m.Links))
	for i, link := range m.Links {
		index[link], c.Link[i].Seconds = i, m.AnyLink.Seconds
		f.worsen(&c.Link[i], s.Link, nil, "twoQubitGateFidelity")
	}
	for _, key := range slices.Sorted(maps.Keys(s.Pairs)) {
		first, second, _ := strings.Cut(key, "-")
		link, ok := linkOf(first, second)
		if !ok {
			f.fail(machine.Path{"twoQubitProperties", key}, "this is not a pair of qubits")
		}
		if !m.Coupled {
			f.worsen(&m.AnyLink, s.Pairs[key].Fidelities, isNative, "twoQubitProperties", key)
		}
		for _, way := range []ir.Link{link, reversed(link)} {
			if i, listed := index[way]; listed {
				f.worsen(&c.Link[i], s.Pairs[key].Fidelities, isNative, "twoQubitProperties", key)
			}
		}
	}
}
