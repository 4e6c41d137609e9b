package passes

import (
	"errors"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes/internal/route"
)

const layoutName = "layout"

// mapping is what is known of where the circuit will go on the device.
type mapping struct {
	lattice *route.Lattice
	// surveyed says that one of place and survey is set, for the circuit as it is now.
	surveyed bool
	place    []ir.Qubit
	survey   *route.Survey
	// plan routes the circuit as the layout pass left it, if choosing the layout took routing it.
	plan *route.Plan
}

// layout puts each qubit on one of the device's, and widens the circuit to the device.
// It looks first for places where no gate needs a swap, then for those that need fewest gates.
func layout(r *run) error {
	err := r.survey()
	if err != nil || r.Device.Qubits == 0 {
		return err
	}
	m := r.mapping
	if r.mapping = (mapping{lattice: m.lattice}); m.survey != nil {
		if m.place, r.mapping.plan, err = m.survey.Place(r.routeOptions(scope{top: true}).Progress); err != nil {
			return err
		}
	}
	return r.moveOnto(m.place)
}

// survey is the first and cheaper part of layout. It finds places that need no search, or starts the search.
func (r *run) survey() (err error) {
	if r.mapping.surveyed {
		return nil
	}
	r.pass, r.mapping.surveyed = layoutName, true
	if r.Device.Qubits == 0 {
		if r.InitialLayout != nil {
			return r.layoutError("initial-layout", "an initial layout needs a device with physical qubits").WithHint("name a device as the target, or give a coupling")
		}
		return nil
	}
	switch r.mapping.place, err = r.givenPlaces(); {
	case err != nil:
	case r.mapping.place == nil:
		err = r.choosePlaces()
	case !r.mapping.lattice.Fits(&r.circuit.Block, r.mapping.place):
		if err = r.checkJoined(r.mapping.place); err == nil {
			_, err = r.prepareForSwaps()
		}
	}
	return err
}

func (r *run) choosePlaces() error {
	width, m, o := r.circuit.NumQubits(), &r.mapping, r.routeOptions(scope{top: true})
	if m.place = m.lattice.Embed(r.ctx, &r.circuit.Block, width, o); m.place != nil {
		return nil
	}
	shrank, err := r.prepareForSwaps()
	if err != nil {
		return err
	}
	if shrank {
		if m.place = m.lattice.Embed(r.ctx, &r.circuit.Block, width, o); m.place != nil {
			return nil
		}
	}
	m.survey, err = m.lattice.Survey(r.ctx, &r.circuit.Block, width, o)
	return r.routingError(err)
}

// forecast returns the preferred cost that a surveyed circuit should end with, or false if only routing it can tell.
func (r *run) forecast() (cost float64, known bool) {
	if r.mapping.survey != nil {
		const kept = 0.85 // The rest of the search saves the remainder.
		own, added, depth := r.mapping.survey.Forecast()
		if r.Prefer == PreferDepth {
			return depth, true
		}
		return own + added*kept, true
	}
	if r.Prefer == PreferDepth {
		return 0, false // Scheduling is still to come.
	}
	return float64(r.circuit.Costs().TwoQubitGates), r.Device.Qubits == 0 || r.mapping.lattice.Fits(&r.circuit.Block, r.mapping.place)
}

// prepareForSwaps gives the router all the freedom that the circuit allows, and reports whether gates cancelled on the way.
func (r *run) prepareForSwaps() (shrank bool, err error) {
	if err := once(releaseMeasures)(r); err != nil || r.Level == O0 {
		return false, err
	}
	if changed, err := r.edit(func(p *editPlan) error { return exposeDiagonals(r, p) }); err != nil || !changed {
		return false, err
	}
	steps := r.steps
	err = cancelPass.run(r)
	return r.steps > steps, err
}

func (r *run) layoutError(code, format string, args ...any) *ir.Diagnostic {
	return r.circuit.Sources.Errorf(ir.NoPos, code, format, args...)
}

func (r *run) routingError(err error) error {
	if room := new(*route.RoomError); errors.As(err, room) {
		return r.layoutError("not-connected", "%v", err)
	}
	if errors.Is(err, route.ErrTooLarge) {
		return r.layoutError("limit", "%v", err)
	}
	return err
}

func (r *run) deviceName() string {
	if r.Device.Name == "" {
		return "the device"
	}
	return r.Device.Name
}

// readsAllQubits reports whether a result reads every qubit where it is, so that none may move.
func (r *run) readsAllQubits() bool {
	return slices.ContainsFunc(r.circuit.Results, func(result ir.ResultPragma) bool { return len(result.Qubits) == 0 })
}

// givenPlaces returns the places that the source or the options fix, or nil if there is a choice.
func (r *run) givenPlaces() ([]ir.Qubit, error) {
	width, lattice := r.circuit.NumQubits(), r.mapping.lattice
	if r.circuit.PhysicalQubits > 0 {
		return r.ownPlaces("it is already on physical qubits")
	}
	usable := 0
	for q := range ir.Qubit(r.Device.Qubits) {
		if lattice.Usable(q) {
			usable++
		}
	}
	switch {
	case width > usable:
		return nil, r.layoutError("too-many-qubits", "the circuit has %d qubits, and %s has %d that work", width, r.deviceName(), usable)
	case r.readsAllQubits():
		return r.ownPlaces("a result pragma reads all of them in order; name its qubits, and they can move")
	case r.InitialLayout == nil:
		return nil, nil
	case len(r.InitialLayout) != width:
		return nil, r.layoutError("initial-layout", "the initial layout has %d qubits, and the circuit has %d", len(r.InitialLayout), width)
	}
	taken := make([]bool, r.Device.Qubits)
	for _, q := range r.InitialLayout {
		if !lattice.Usable(q) {
			return nil, r.layoutError("initial-layout", "the initial layout names qubit %d, and %s has no working qubit %d", q, r.deviceName(), q)
		}
		if taken[q] {
			return nil, r.layoutError("initial-layout", "the initial layout names qubit %d twice", q)
		}
		taken[q] = true
	}
	return r.InitialLayout, nil
}

// ownPlaces keeps each qubit's number, for the reason given.
func (r *run) ownPlaces(why string) ([]ir.Qubit, error) {
	c, place := r.circuit, unmoved(r.circuit.NumQubits())
	for op := range c.Walk() {
		for _, q := range op.Qubits {
			if op.Flow == nil && !r.mapping.lattice.Usable(q) && (op.Gate != ir.Barrier || int(q) >= r.Device.Qubits) {
				return nil, c.Sources.Errorf(op.Pos, "no-qubit", "%s has no working qubit %d", r.deviceName(), q).
					WithHint("the circuit keeps its qubits' numbers, as %s", why)
			}
		}
	}
	if len(place) > r.Device.Qubits {
		return nil, r.layoutError("too-many-qubits", "the circuit is on %d physical qubits, and %s has %d", len(place), r.deviceName(), r.Device.Qubits)
	}
	if r.InitialLayout != nil && !slices.Equal(r.InitialLayout, place) {
		return nil, r.layoutError("initial-layout", "the circuit cannot take an initial layout, as %s", why)
	}
	return place, nil
}

// checkJoined refuses the first gate whose qubits no swaps can bring together.
func (r *run) checkJoined(place []ir.Qubit) error {
	for op := range r.circuit.Walk() {
		if !op.Gate.IsUnitary() || len(op.Qubits) != 2 {
			continue
		}
		if a, b := place[op.Qubits[0]], place[op.Qubits[1]]; !r.mapping.lattice.Joined(a, b) {
			return r.circuit.Sources.Errorf(op.Pos, "not-connected", "this gate needs qubits %d and %d of %s, which no path of working links joins", a, b, r.deviceName())
		}
	}
	return nil
}

// moveOnto renames each qubit to its place, as one witnessed step.
func (r *run) moveOnto(place []ir.Qubit) error {
	if err := r.ctx.Err(); err != nil || r.circuit.PhysicalQubits == r.Device.Qubits {
		return err
	}
	placement, taken := slices.Clone(place), make([]bool, r.Device.Qubits)
	for _, q := range place {
		taken[q] = true
	}
	for q := range ir.Qubit(len(taken)) {
		if !taken[q] {
			placement = append(placement, q)
		}
	}
	var scratch []ir.Qubit
	body := r.circuit.Map(func(op ir.Op) ir.Op {
		scratch = appendPlaced(scratch[:0], place, op.Qubits)
		op.Qubits = scratch
		return op
	})
	old := r.circuit.Placement()
	c := r.circuit.WithBody(body)
	c.QubitRegisters, c.PhysicalQubits = nil, r.Device.Qubits
	c.Layout = &ir.Layout{Initial: appendPlaced(nil, place, old.Initial), Final: appendPlaced(nil, place, old.Final)}
	c.Results = placedResults(place, c.Results)
	r.circuit, r.wires = c, make([]int32, c.NumQubits())
	r.steps++
	if r.Observe == nil {
		return nil
	}
	return r.Observe(witness.Step{Pass: r.pass, Body: body, Placement: placement})
}

func appendPlaced(placed, place, qubits []ir.Qubit) []ir.Qubit {
	for _, q := range qubits {
		placed = append(placed, place[q])
	}
	return placed
}

func placedResults(place []ir.Qubit, results []ir.ResultPragma) []ir.ResultPragma {
	results = slices.Clone(results)
	for i := range results {
		results[i].Qubits = appendPlaced(nil, place, results[i].Qubits)
	}
	return results
}
