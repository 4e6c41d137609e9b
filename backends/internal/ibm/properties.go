package ibm

import (
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

type properties struct {
	Name   string     `json:"backend_name"`
	Qubits [][]figure `json:"qubits"`
	Gates  []struct {
		Name    string   `json:"gate"`
		Qubits  []int    `json:"qubits"`
		Figures []figure `json:"parameters"`
	} `json:"gates"`
}

type figure struct {
	Name  string   `json:"name"`
	Value *float64 `json:"value"`
	Unit  string   `json:"unit"`
}

// IsProperties reports whether a document is meant as a backend's properties.
func IsProperties(d *machine.Document) bool { return d.Has("backend_name") && d.Has("qubits") }

// Calibrate returns m with the errors and durations of a properties file, and
// without its dead parts. A family takes the properties of any of its devices.
func Calibrate(m machine.Machine, isFamily bool, d *machine.Document) (machine.Machine, error) {
	if !IsProperties(d) || !d.Has("gates") {
		return m, d.Errorf(nil, "this is not an IBM properties file, which has backend_name, qubits and gates")
	}
	var file properties
	if err := d.Decode(&file); err != nil {
		return m, err
	}
	if city(file.Name) != city(m.Backend) && !isFamily {
		return m, d.Errorf(machine.Path{"backend_name"}, "this calibration is for %s, and the target is %s", file.Name, m.Name)
	}
	if len(file.Qubits) != m.Qubits {
		return m, d.Errorf(machine.Path{"qubits"}, "this calibration of %s has %d qubits, and %s has %d", file.Name, len(file.Qubits), m.Name, m.Qubits)
	}
	m.Backend = file.Name
	calibration := m.Uncalibrated()
	calibration.Tick = m.Tick
	for q, figures := range file.Qubits {
		if err := measure(&calibration.Readout[q], figures, "readout", d, machine.Path{"qubits", q}); err != nil {
			return m, err
		}
	}
	if err := file.readGates(&m, calibration, isFamily, d); err != nil {
		return m, err
	}
	m.Calibrate(calibration)
	return m, nil
}

// city drops a name's prefix: IBM's client saves the configuration of ibm_fez's stand-in as fake_fez.
func city(backend string) string { return backend[strings.IndexByte(backend, '_')+1:] }

func (file *properties) readGates(m *machine.Machine, calibration *ir.Calibration, isFamily bool, d *machine.Document) error {
	index := make(map[ir.Link]int, len(m.Links))
	for i, link := range m.Links {
		index[link] = i
	}
	var hasPair, hasLink bool
	for i, entry := range file.Gates {
		g, known := ir.GateNamed(entry.Name)
		isNative := slices.Contains(m.Gates, g)
		hasPair = hasPair || len(entry.Qubits) == 2
		if !known || g == ir.RZ || !isNative && !slices.Contains(m.Fractional, g) {
			continue
		}
		path := machine.Path{"gates", i}
		if len(entry.Qubits) != g.Info().Qubits || slices.Min(entry.Qubits) < 0 || slices.Max(entry.Qubits) >= m.Qubits {
			return d.Errorf(path, "%s cannot act on qubits %v of a device that has %d", g, entry.Qubits, m.Qubits)
		}
		link, isPair := linkOf(entry.Qubits, m.Qubits)
		at, isLink := index[link]
		part := new(ir.Quality)
		switch {
		case !isNative:
		case isLink:
			part, hasLink = &calibration.Link[at], true
		case !isPair:
			part = &calibration.Gate[entry.Qubits[0]]
		case isFamily:
			return d.Errorf(path, "%s has %s from %d to %d, and %s has no such link", file.Name, g, link.From, link.To, m.Name).
				WithHint("give that device's configuration file as the target")
		}
		if err := measure(part, entry.Figures, "gate", d, append(path, "parameters")); err != nil {
			return err
		}
		if !isNative && isLink && machine.IsDead(part.Error) {
			m.FractionalDead = append(m.FractionalDead, link)
		}
	}
	if hasPair && !hasLink { // Its dead links would pass for working ones.
		return d.Errorf(machine.Path{"gates"}, "none of these is a native two-qubit gate on a link of %s", m.Name).
			WithHint("give the configuration file of %s as the target", file.Name)
	}
	return nil
}

// measure makes a part no better than the figures named kind_error and kind_length say.
func measure(part *ir.Quality, figures []figure, kind string, d *machine.Document, path machine.Path) error {
	for i, f := range figures {
		if f.Value == nil { // It is unmeasured, where 0 would be perfect.
			continue
		}
		switch value := *f.Value; f.Name {
		case kind + "_error":
			if value < 0 || value > 1 {
				return d.Errorf(append(path, i), "a %s of %v is not between 0 and 1", f.Name, value)
			}
			part.Error = max(part.Error, value)
		case kind + "_length":
			seconds, ok := machine.Seconds(value, f.Unit)
			if !ok {
				return d.Errorf(append(path, i), "a %s of %v %s is not a duration", f.Name, value, f.Unit)
			}
			part.Seconds = max(part.Seconds, seconds)
		case "operational":
			if value == 0 {
				part.Error = 1
			}
		}
	}
	return nil
}
