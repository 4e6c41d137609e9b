package verify

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

const (
	oldSide = iota
	newSide

	// denseQubits is the widest window that is compared as matrices.
	denseQubits = 8
	// mostRemembered bounds the windows whose answers are kept for the next of the same shape.
	mostRemembered = 4096
)

// comparison says that the old side is within distance of exp(i·phase) times the new.
type comparison struct {
	phases             [samples]float64
	distance, rounding float64
}

// gate is a unitary operation in base form, on the window's own numbering of qubits.
type gate struct {
	kind     ir.Gate
	params   []ir.Angle
	controls []control
	targets  []int
}

type control struct {
	wire     int
	negative bool
}

// windowChecker compares two short sequences of gates. It keeps its storage between windows.
type windowChecker struct {
	sides    [2][]gate
	qubits   []ir.Qubit // by wire
	controls []control
	targets  []int
	symbolic bool
	err      error

	key        []byte
	remembered map[string]comparison
	dense      denseChecker
}

func (w *windowChecker) reset(old, next int) {
	w.sides[oldSide], w.sides[newSide] = slices.Grow(w.sides[oldSide][:0], old), slices.Grow(w.sides[newSide][:0], next)
	w.qubits, w.controls, w.targets = w.qubits[:0], w.controls[:0], w.targets[:0]
	w.symbolic, w.err = false, nil
}

func (w *windowChecker) add(side int, op ir.Op) {
	if !op.Gate.IsUnitary() {
		w.err = fmt.Errorf("%v is no gate, and cannot be rewritten", op.Gate)
		return
	}
	op = op.Base()
	controls, targets := len(w.controls), len(w.targets)
	for k, q := range op.Qubits {
		wire := slices.Index(w.qubits, q)
		if wire < 0 {
			wire, w.qubits = len(w.qubits), append(w.qubits, q)
		}
		if k < op.Controls {
			w.controls = append(w.controls, control{wire, k < op.NegControls})
		} else {
			w.targets = append(w.targets, wire)
		}
	}
	w.symbolic = w.symbolic || !op.IsNumeric()
	w.sides[side] = append(w.sides[side], gate{op.Gate, op.Params, w.controls[controls:], w.targets[targets:]})
}

func (w *windowChecker) compare() (comparison, error) {
	if w.err != nil {
		return comparison{}, w.err
	}
	if len(w.qubits) == 1 || w.symbolic {
		return w.compareAnew()
	}
	w.describe()
	if result, ok := w.remembered[string(w.key)]; ok {
		return result, nil
	}
	result, err := w.compareAnew()
	if err == nil && len(w.remembered) < mostRemembered && len(w.key) < 1<<12 {
		if w.remembered == nil {
			w.remembered = map[string]comparison{}
		}
		w.remembered[string(w.key)] = result
	}
	return result, err
}

// describe sets key to bytes that determine the window.
func (w *windowChecker) describe() {
	key := w.key[:0]
	for _, side := range w.sides {
		key = binary.AppendUvarint(key, uint64(len(side)))
		for _, g := range side {
			key = binary.AppendUvarint(append(key, byte(g.kind), byte(len(g.targets))), uint64(len(g.controls)))
			for _, c := range g.controls {
				signed := int64(c.wire)
				if c.negative {
					signed = ^signed
				}
				key = binary.AppendVarint(key, signed)
			}
			for _, wire := range g.targets {
				key = binary.AppendUvarint(key, uint64(wire))
			}
			for _, a := range g.params {
				key = binary.LittleEndian.AppendUint64(key, math.Float64bits(a.Constant()))
			}
		}
	}
	w.key = key
}

func (w *windowChecker) compareAnew() (comparison, error) {
	sides, width := w.sides, len(w.qubits)
	if width > 3 {
		sides, width = bundle(sides, width)
	}
	if width > denseQubits {
		return compareClassical(sides, width)
	}
	points := 1
	if w.symbolic {
		points = samples
	}
	var result comparison
	for sample := range samples {
		if sample >= points {
			result.phases[sample] = result.phases[0]
			continue
		}
		phase, distance, rounding := w.dense.compare(sides, width, sample)
		result.phases[sample], result.distance, result.rounding = phase, max(result.distance, distance), max(result.rounding, rounding)
	}
	return result, nil
}
