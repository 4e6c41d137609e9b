package braket

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

const (
	programSchema = "braket.ir.openqasm.program"
	deviceSchemas = "braket.device_schema."
)

type schemaHeader struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

type resultType struct {
	Name        string   `json:"name"`
	Observables []string `json:"observables"`
}

type capabilities struct {
	Header  schemaHeader `json:"braketSchemaHeader"`
	Service struct {
		Shots         []int `json:"shotsRange"`
		Documentation struct {
			URL string `json:"externalDocumentationUrl"`
		} `json:"deviceDocumentation"`
	} `json:"service"`
	Action struct {
		Program *struct {
			Operations     []string     `json:"supportedOperations"`
			Pragmas        []string     `json:"supportedPragmas"`
			PartialBox     *bool        `json:"supportsPartialVerbatimBox"`
			BareMeasure    bool         `json:"supportsUnassignedMeasurements"`
			NeedsNoGaps    bool         `json:"requiresContiguousQubitIndices"`
			NeedsAllQubits bool         `json:"requiresAllQubitsMeasurement"`
			Results        []resultType `json:"supportedResultTypes"`
		} `json:"braket.ir.openqasm.program"`
	} `json:"action"`
	Paradigm struct {
		Qubits       int      `json:"qubitCount"`
		Native       []string `json:"nativeGateSet"`
		Connectivity *struct {
			Full  bool                `json:"fullyConnected"`
			Graph map[string][]string `json:"connectivityGraph"`
		} `json:"connectivity"`
	} `json:"paradigm"`
	Standardized *standardized `json:"standardized"`
}

// IsCapabilities reports whether a document is meant as a device's capabilities, or as GetDevice's reply around them.
func IsCapabilities(d *machine.Document) bool {
	return d.Has("paradigm") || d.Has("deviceCapabilities")
}

// ReadCapabilities returns the device that a capabilities document describes.
func ReadCapabilities(d *machine.Document) (m machine.Machine, err error) {
	var reply struct {
		ARN string `json:"deviceArn"`
	}
	if d.Has("deviceCapabilities") {
		if err := d.Decode(&reply); err != nil {
			return m, err
		}
		if d, err = d.Inner("deviceCapabilities"); err != nil {
			return m, err
		}
	}
	var file capabilities
	if err := d.Decode(&file); err != nil {
		return m, err
	}
	if err := file.check(d); err != nil {
		return m, err
	}
	provider, _, _ := strings.Cut(strings.TrimPrefix(file.Header.Name, deviceSchemas), ".")
	m = newMachine(provider)
	file.readRules(&m)
	if len(m.Gates) == 0 {
		return m, d.Errorf(machine.Path{"paradigm", "nativeGateSet"}, "the device has no native gate that walshc knows")
	}
	if m.Qubits = file.Paradigm.Qubits; !file.Paradigm.Connectivity.Full {
		lattice, err := file.lattice(d)
		if err != nil {
			return m, err
		}
		m.Connect(lattice)
	}
	m.Backend = cmp.Or(reply.ARN, file.knownARN(provider, m.Gates))
	m.Name = cmp.Or(m.Backend[strings.LastIndexByte(m.Backend, '/')+1:], fmt.Sprintf("the %d-qubit %s device", file.Paradigm.Qubits, provider))
	if file.Standardized != nil {
		err = calibrate(&m, file.Standardized, provider, d)
	}
	return m, err
}

func (file *capabilities) check(d *machine.Document) error {
	action, shots := machine.Path{"action", programSchema}, file.Service.Shots
	switch program := file.Action.Program; {
	case !strings.HasPrefix(file.Header.Name, deviceSchemas):
		return d.Errorf(machine.Path{"braketSchemaHeader"}, "this does not name the schema of a Braket device")
	case program == nil:
		return d.Errorf(action[:1], "this device takes no OpenQASM programs")
	case file.Paradigm.Connectivity == nil:
		return d.Errorf(machine.Path{"paradigm"}, "there is no connectivity, so this is not a gate-based QPU").WithHint("for a simulator, use the target braket")
	case !slices.Contains(program.Pragmas, "verbatim"):
		return d.Errorf(action, "this device takes no verbatim box, so Braket must compile for it").WithHint("use the target braket")
	case program.NeedsNoGaps || program.NeedsAllQubits:
		return d.Errorf(action, "this device needs contiguous qubits or all of them measured, which walshc does not arrange").WithHint("use the target braket")
	case file.Paradigm.Qubits < 1 || file.Paradigm.Qubits > machine.MostQubits:
		return d.Errorf(machine.Path{"paradigm", "qubitCount"}, "a device has 1 to %d qubits, not %d", machine.MostQubits, file.Paradigm.Qubits)
	case len(shots) != 2 || shots[0] < 0 || shots[1] < max(shots[0], 1):
		return d.Errorf(machine.Path{"service", "shotsRange"}, "%v is not a range of shots", shots)
	}
	return nil
}

func (file *capabilities) readRules(m *machine.Machine) {
	program := file.Action.Program
	for _, name := range file.Paradigm.Native {
		if g := slices.Index(names[:], strings.ToLower(name)); name != "" && g >= 0 {
			m.Gates = append(m.Gates, ir.Gate(g))
		} else if strings.EqualFold(name, "barrier") {
			allowBarriers(m)
		}
	}
	for _, name := range program.Operations {
		m.Recompiled = append(m.Recompiled, strings.ToLower(name))
	}
	if len(program.Results) > 0 {
		m.Rules.Results = slices.DeleteFunc(m.Rules.Results, func(kind string) bool {
			return !slices.ContainsFunc(program.Results, func(r resultType) bool { return strings.EqualFold(r.Name, kind) })
		})
	}
	m.Rules.NamedObservables = !slices.ContainsFunc(program.Results, func(r resultType) bool { return slices.Contains(r.Observables, "hermitian") })
	m.Rules.AssignMeasures, m.Rules.WholeBox = !program.BareMeasure, program.PartialBox != nil && !*program.PartialBox
	m.Rules.FewestShots, m.Rules.MostShots = max(file.Service.Shots[0], 1), file.Service.Shots[1]
}

func (file *capabilities) lattice(d *machine.Document) (l machine.Lattice, err error) {
	graph, path := file.Paradigm.Connectivity.Graph, machine.Path{"paradigm", "connectivity", "connectivityGraph"}
	var links []ir.Link
	for _, key := range slices.Sorted(maps.Keys(graph)) {
		for _, neighbour := range graph[key] {
			link, ok := linkOf(key, neighbour)
			if !ok {
				return l, d.Errorf(append(path, key), "%q and %q are not the labels of two qubits", key, neighbour)
			}
			links = append(links, link)
		}
	}
	l = machine.NewLattice(links)
	if named := l.Qubits - len(l.Missing); named == 0 || named > file.Paradigm.Qubits {
		return l, d.Errorf(path, "this links %d qubits, and qubitCount is %d", named, file.Paradigm.Qubits)
	}
	if file.Standardized != nil && len(file.Standardized.Pairs) > 0 {
		l.Links = file.Standardized.measuredLinks(l.Links)
	}
	return l, nil
}

func linkOf(first, second string) (ir.Link, bool) {
	from, okFrom := machine.Label(first)
	to, okTo := machine.Label(second)
	return ir.Link{From: from, To: to}, okFrom && okTo && from != to
}

// knownARN recognises a built-in device, as capabilities do not hold their own ARN.
func (file *capabilities) knownARN(provider string, gates []ir.Gate) string {
	for _, known := range []machine.Machine{Forte(), Ibex(), Cepheus(), Garnet(), Emerald()} {
		if !strings.Contains(known.Backend, "/"+provider+"/") || len(known.Working()) != file.Paradigm.Qubits ||
			!slices.Equal(slices.Sorted(slices.Values(known.Gates)), slices.Sorted(slices.Values(gates))) {
			continue
		}
		if strings.Contains(file.Service.Documentation.URL, "forte-enterprise") {
			return strings.Replace(known.Backend, "Forte-1", "Forte-Enterprise-1", 1)
		}
		return known.Backend
	}
	return ""
}
