package backends

import (
	"cmp"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/ibm"
	"github.com/walshc-project/walshc/backends/internal/machine"
)

// Target is a machine, or a family of machines, to compile for. It comes from
// [Targets], [TargetNamed] or [ReadTarget], and may be shared by many compiles.
type Target struct {
	Name string
	Doc  string
	// Format is the target's own dialect.
	Format Format

	// machine is nil for a target that is no hardware.
	machine  func() machine.Machine
	fromFile bool
}

// Targets returns the built-in targets, the default first. Those for hardware know no
// dead parts and no errors, so the device's own file of the day is better: see [ReadTarget].
func Targets() []Target {
	hardware := func(name, doc string, f Format, m func() machine.Machine) Target {
		return Target{Name: name, Doc: doc, Format: f, machine: m}
	}
	return []Target{
		{Name: "generic", Doc: "Any pair of qubits; cx and one-qubit gates. Keeps the global phase.", Format: QASM3},
		{Name: "braket", Doc: "Any pair of qubits; the gates that every Amazon Braket device takes.", Format: Braket},
		{Name: "quil", Doc: "Any pair of qubits; the standard Quil gates that quilc takes.", Format: Quil},
		hardware("ibm-eagle", "127 qubits, heavy hexagons; rz sx x ecr, one way round as on ibm_sherbrooke.", QASM3, ibm.Eagle),
		hardware("ibm-heron", "156 qubits, heavy hexagons; rz sx x cz, and rx rzz with --fractional.", QASM3, ibm.Heron),
		hardware("ibm-nighthawk", "120 qubits, a 12 by 10 grid; rz sx x cz. No reset or if.", QASM3, ibm.Nighthawk),
		hardware("ionq-forte", "36 qubits, any pair; gpi gpi2 zz. At most 2,000 gates.", Braket, braket.Forte),
		hardware("iqm-garnet", "20 qubits from $1, a square lattice; prx cz.", Braket, braket.Garnet),
		hardware("iqm-emerald", "54 qubits from $1, a square lattice; prx cz.", Braket, braket.Emerald),
		hardware("rigetti-cepheus", "107 qubits, a 12 by 9 grid without $8; rz cz, and rx by quarter and half turns.", Braket, braket.Cepheus),
		hardware("aqt-ibex", "12 qubits, any pair; prx rz xx.", Braket, braket.Ibex),
	}
}

// TargetNamed returns one of [Targets]; the empty name means "generic".
func TargetNamed(name string) (*Target, error) {
	var names []string
	for _, t := range Targets() {
		if t.Name == name || name == "" {
			return &t, nil
		}
		names = append(names, t.Name)
	}
	return nil, unknownName("target", name, names)
}

// ReadTarget returns the device of an IBM configuration file or a Braket
// capabilities file. name is for messages. The error is an [*ir.Diagnostic].
func ReadTarget(name string, data []byte) (*Target, error) {
	document, err := machine.Open(name, data)
	if err != nil {
		return nil, err
	}
	t, read := &Target{Doc: "The device that " + name + " describes.", Format: QASM3, fromFile: true}, ibm.ReadConfiguration
	switch {
	case braket.IsCapabilities(document):
		t.Format, read = Braket, braket.ReadCapabilities
	case ibm.IsConfiguration(document):
	case ibm.IsProperties(document):
		return nil, document.Errorf(nil, "these are an IBM device's properties, not its configuration").
			WithHint("give the configuration with --target, and this file with --calibration")
	default:
		return nil, document.Errorf(nil, "this is neither an IBM configuration nor a Braket device's capabilities").
			WithHint("the one has basis_gates and coupling_map, and the other paradigm and action")
	}
	m, err := read(document)
	if err != nil {
		return nil, err
	}
	t.Name, t.machine = m.Name, func() machine.Machine { return m }
	return t, nil
}

// WithCalibration returns an IBM target with the errors and durations of a
// properties file, and without the qubits and links that it shows to be dead.
// A Braket file holds its own calibration.
func (t *Target) WithCalibration(name string, data []byte) (*Target, error) {
	document, err := machine.Open(name, data)
	if err != nil {
		return nil, err
	}
	if !t.isIBM() {
		return nil, document.Errorf(nil, "only an IBM target takes a calibration file, and the target is %s", t.Name).
			WithHint("a Braket capabilities file holds its own calibration")
	}
	m, err := ibm.Calibrate(t.build(), !t.fromFile, document)
	if err != nil {
		return nil, err
	}
	calibrated := *t
	calibrated.machine, calibrated.fromFile = func() machine.Machine { return m }, true
	return &calibrated, nil
}

func (t *Target) build() (m machine.Machine) {
	if t.machine != nil {
		m = t.machine()
	}
	m.Name = cmp.Or(t.Name, m.Name)
	return m
}

func (t *Target) isIBM() bool    { return t.machine != nil && t.Format == QASM3 }
func (t *Target) isBraket() bool { return t.machine != nil && t.Format == Braket }
