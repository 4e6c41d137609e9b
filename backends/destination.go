package backends

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	quilwriter "github.com/walshc-project/walshc/backends/internal/quil"
	"github.com/walshc-project/walshc/ir"
)

// destination is what a compile is for: a target with the options applied to it, and the dialect to write.
type destination struct {
	target *Target
	device machine.Machine
	// format is what was asked for, which may be a job body around the dialect.
	format     Format
	dialect    dialect.Dialect
	keepsGates bool
	// advice is for the user, about the options.
	advice []string
}

func optionErrorf(code, format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{Code: code, Message: fmt.Sprintf(format, args...)}
}

// DeviceOf returns the device that [Compile] would compile for: the target, with the options applied to it.
// Do not modify its slices.
func DeviceOf(o Options) (ir.Device, error) {
	d, err := destinationOf(o)
	if err != nil {
		return ir.Device{}, err
	}
	return d.device.Device, nil
}

func destinationOf(o Options) (d *destination, err error) {
	target := o.Device
	if target == nil {
		if target, err = TargetNamed(o.Target); err != nil {
			return nil, err
		}
	}
	d = &destination{target: target, device: target.build(), format: cmp.Or(o.Format, target.Format)}
	for _, step := range []func(Options) error{d.connect, d.addFractional, d.chooseDialect, d.chooseGates, d.chooseBackend} {
		if err := step(o); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *destination) connect(o Options) error {
	if o.Coupling == "" {
		return nil
	}
	lattice, err := machine.ParseCoupling(o.Coupling)
	if err != nil {
		return err
	}
	if d.device.Calibration != nil {
		d.advice = append(d.advice, "the calibration is not used, since --coupling replaces the device's own qubits and links")
	}
	d.device.Connect(lattice)
	if d.target.machine == nil {
		d.device.Name = "this device"
	}
	return nil
}

func (d *destination) addFractional(o Options) error {
	if !o.Fractional {
		return nil
	}
	if len(d.device.Fractional) == 0 {
		return optionErrorf("fractional", "%s has no fractional gates", d.target.Name).WithHint("IBM's Heron devices have them")
	}
	d.device.Gates = slices.Concat(d.device.Gates, d.device.Fractional)
	d.device.Retire(nil, d.device.FractionalDead)
	return nil
}

func (d *destination) chooseDialect(Options) (err error) {
	switch language := d.format.program(); {
	case d.target.isIBM() && language == QASM3:
		d.dialect = openqasm.IBM()
	case d.target.isBraket() && language == Braket:
		d.dialect = braket.Verbatim(&d.device)
	case d.target.isBraket() && language == Quil:
		d.dialect = quilwriter.ForQPU()
	default:
		if d.dialect, err = language.dialect(); err != nil {
			return err
		}
	}
	own, err := d.target.Format.dialect()
	d.device.MeasureLast, d.device.NoBarriers = own.MeasureLast || d.dialect.MeasureLast, !d.dialect.KeepsBarriers
	return err
}

func (d *destination) chooseGates(o Options) (err error) {
	device := &d.device
	switch d.keepsGates = slices.Equal(o.Basis, []string{"keep"}); {
	case d.keepsGates:
		device.Gates, device.Controllable, device.NegControls = d.dialect.Gates, d.dialect.Controllable, d.dialect.NegControls
	case len(o.Basis) > 0:
		device.Gates, err = d.basis(o.Basis)
	case d.target.machine != nil:
		for _, g := range device.Gates {
			if !slices.Contains(d.dialect.Gates, g) {
				return optionErrorf("basis", "the format %s has no gate %s, which %s needs", d.format, g, device.Name).
					WithHint("write the target's own format, %s", d.target.Format)
			}
		}
	default:
		own, _ := d.target.Format.dialect()
		device.Gates = slices.DeleteFunc(slices.Clone(d.dialect.Portable), func(g ir.Gate) bool {
			return !slices.Contains(own.Portable, g) && (d.target.Format != QASM3 || g.Info().Qubits > 1)
		})
	}
	if own := d.target.build(); d.target.machine != nil && slices.ContainsFunc(device.Gates, func(g ir.Gate) bool {
		return !slices.Contains(own.Gates, g) && !slices.Contains(own.Fractional, g)
	}) {
		d.advice = append(d.advice, "the basis has gates that "+own.Name+" lacks, so the real device may refuse the output")
	}
	if device.Coupled {
		device.Gates = slices.DeleteFunc(slices.Clone(device.Gates), func(g ir.Gate) bool { return g.Info().Qubits > 2 })
		device.Controllable = nil
	}
	device.Angles = slices.DeleteFunc(slices.Clone(device.Angles), func(r ir.AngleRule) bool { return !slices.Contains(device.Gates, r.Gate) })
	return err
}

// gateAliases are other tools' names for gates of the table.
var gateAliases = map[string]ir.Gate{
	"i": ir.I, "u1": ir.P, "phase": ir.P, "phaseshift": ir.P, "u3": ir.U, "si": ir.Sdg, "ti": ir.Tdg, "v": ir.SX, "vi": ir.SXdg,
	"cnot": ir.CX, "cu1": ir.CP, "cphase": ir.CP, "cphaseshift": ir.CP, "ccnot": ir.CCX, "xx": ir.RXX, "yy": ir.RYY, "zz": ir.RZZ,
}

func (d *destination) basis(names []string) ([]ir.Gate, error) {
	var gates []ir.Gate
	for _, name := range names {
		name = strings.ToLower(strings.TrimSpace(name))
		g, ok := ir.GateNamed(name)
		if !ok {
			g, ok = gateAliases[name]
		}
		switch {
		case !ok:
			known := []string{"keep"}
			for _, g := range d.dialect.Gates {
				known = append(known, g.String())
			}
			return nil, unknownName("gate", name, known)
		case !g.IsUnitary(), g == ir.I && d.target.isIBM(): // Qiskit's lists name measure, reset, delay and id too.
		case !slices.Contains(d.dialect.Gates, g):
			return nil, optionErrorf("basis", "the format %s has no gate %s", d.format, name).WithHint("choose another basis or format")
		default:
			gates = append(gates, g)
		}
	}
	return gates, nil
}
