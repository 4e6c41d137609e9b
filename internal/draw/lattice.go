package draw

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// mostSites bounds the area of a lattice, and mostOnRing the qubits of a device that lies on no grid.
const mostSites, mostOnRing = 4096, 256

// Placement is a circuit on a device.
type Placement struct {
	// Device may be only a name, and then the circuit's own qubits and links are drawn.
	Device ir.Device
	// Family are whole devices, one of which may have the same lattice.
	Family []ir.Device
	// Circuit is on the device's qubits, or empty.
	Circuit *ir.Circuit
	// Source, if known, names the qubits that the circuit's layout numbers.
	Source *ir.Circuit
}

// role is what a circuit does with a device's qubit.
type role int

const (
	idle role = iota
	dead
	// borrowed qubits are used, and start with no source qubit.
	borrowed
	chosen
)

// chart is what both kinds of picture show of a placement.
type chart struct {
	*wording
	// qubits and links are in order, and a link has its lower label first.
	qubits []ir.Qubit
	links  []ir.Link
	// sites is nil if there is no grid.
	sites sites
	roles map[ir.Qubit]role
	// holds gives the source qubit that starts on a qubit, and gates the count of those on a link.
	holds map[ir.Qubit]int
	gates map[ir.Link]int

	title    string
	captions []string
}

// Lattice draws a device, with the qubits and links that a circuit uses. The error is an [*ir.Diagnostic].
func Lattice(p Placement, o Options) ([]byte, error) {
	o = o.withDefaults()
	c := newChart(p.Circuit, o)
	if err := c.survey(p.Device); err != nil {
		return nil, err
	}
	if err := c.lay(p); err != nil {
		return nil, err
	}
	c.captions = append(c.captions, c.layout(p.Source)...)
	if o.SVG {
		return c.picture(), nil
	}
	return c.text(), nil
}

func newChart(c *ir.Circuit, o Options) *chart {
	return &chart{wording: newWording(c, o), roles: map[ir.Qubit]role{}, holds: map[ir.Qubit]int{}, gates: map[ir.Link]int{}}
}

// LooksCompiledFor reports whether c has the width of d and keeps to its links, or where any pair will do, to its gates.
func LooksCompiledFor(c *ir.Circuit, d ir.Device) bool {
	if c.NumQubits() != d.Qubits || c.Layout == nil && c.PhysicalQubits == 0 {
		return false
	}
	for op := range c.Walk() {
		if !d.Coupled && op.Gate.IsUnitary() && !d.HasGate(op) {
			return false
		}
	}
	return newChart(c, Options{}).survey(d) == nil
}

func ordered(a, b ir.Qubit) ir.Link { return ir.Link{From: min(a, b), To: max(a, b)} }

func compareLinks(a, b ir.Link) int {
	return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
}

// survey finds what the circuit uses, and refuses one that the picture would misrepresent.
func (c *chart) survey(d ir.Device) error {
	for _, l := range d.Links {
		c.gates[ordered(l.From, l.To)] = 0
	}
	for _, q := range d.Unusable {
		c.roles[q] = dead
	}
	const hint = "give the target that the circuit was compiled for, or the circuit's source"
	use := func(q ir.Qubit, r role, at ir.Pos) error {
		if d.Qubits > 0 && int(q) >= d.Qubits || c.roles[q] == dead {
			return c.circuit.Sources.Errorf(at, "draw", "%s has no working qubit $%d", d.Name, q).WithHint(hint)
		}
		c.roles[q] = max(c.roles[q], r)
		return nil
	}
	used := chosen // with no layout, the circuit is its own source
	if c.circuit.Layout != nil {
		used = borrowed
		for i, q := range c.circuit.Layout.Initial {
			if err := use(q, chosen, ir.NoPos); err != nil {
				return err
			}
			c.holds[q] = i
		}
	}
	for op := range c.circuit.Walk() {
		if op.Flow != nil || op.Gate == ir.Barrier {
			continue
		}
		for _, q := range op.Qubits {
			if err := use(q, used, op.Pos); err != nil {
				return err
			}
		}
		if !op.Gate.IsUnitary() || len(op.Qubits) < 2 {
			continue
		}
		link := ordered(op.Qubits[0], op.Qubits[1])
		if _, linked := c.gates[link]; len(op.Qubits) > 2 || d.Coupled && !linked {
			return c.circuit.Sources.Errorf(op.Pos, "draw", "this %s is on no link of %s", op.Name(), d.Name).WithHint(hint)
		}
		c.gates[link]++
	}
	return nil
}

// lay chooses the qubits and links to show, and where.
func (c *chart) lay(p Placement) error {
	d := p.Device
	c.links = slices.SortedFunc(maps.Keys(c.gates), compareLinks)
	if d.Qubits == 0 {
		d.Coupled, d.Links = true, c.links
	}
	c.sites = sitesOf(d, p.Family)
	var busy, all []ir.Qubit
	for q := range ir.Qubit(max(d.Qubits, c.circuit.NumQubits())) {
		_, hasSite := c.sites[q]
		if c.roles[q] >= borrowed {
			busy = append(busy, q)
		}
		if c.roles[q] >= borrowed || int(q) < d.Qubits && (hasSite || c.roles[q] == idle) {
			all = append(all, q)
		}
	}
	c.entitle(d, len(busy))
	if c.show(all) {
		return nil
	}
	c.captions = append(c.captions, "The device is too large to draw whole, so its idle qubits are left out.")
	if len(busy) > 0 && c.show(busy) {
		return nil
	}
	return refusef("%s is too large to draw, and so is any part of it in use", d.Name).
		WithHint("a picture holds a grid of %d sites, or %d qubits that lie on no grid", mostSites, mostOnRing)
}

func (c *chart) entitle(d ir.Device, busy int) {
	c.title = c.name(d.Name)
	if d.Qubits > 0 {
		c.title += fmt.Sprintf(", %d working qubits", d.Qubits-len(d.Unusable))
	}
	if !d.Coupled {
		c.title += ", any pair"
	}
	if busy == 0 {
		return
	}
	links, gates := 0, 0
	for _, count := range c.gates {
		links, gates = links+min(count, 1), gates+count
	}
	c.title += fmt.Sprintf(". In use: qubits %d, links %d, two-qubit gates %d", busy, links, gates)
}

// show keeps to the given qubits, and reports whether they fit. One that has no site gets one in a row below the rest.
func (c *chart) show(qubits []ir.Qubit) bool {
	c.qubits = qubits
	c.links = slices.DeleteFunc(c.links, func(l ir.Link) bool {
		_, hasFrom := slices.BinarySearch(qubits, l.From)
		_, hasTo := slices.BinarySearch(qubits, l.To)
		return !hasFrom || !hasTo
	})
	if c.sites == nil {
		return len(qubits) <= mostOnRing
	}
	kept, unplaced := sites{}, []ir.Qubit(nil)
	for _, q := range qubits {
		if p, placed := c.sites[q]; placed {
			kept[q] = p
		} else {
			unplaced = append(unplaced, q)
		}
	}
	low, high := kept.bounds()
	columns := high.x - low.x + 1
	for i, q := range unplaced {
		kept[q] = point{low.x + i%columns, high.y + 1 + i/columns}
	}
	for q, p := range kept {
		kept[q] = point{p.x - low.x, p.y - low.y}
	}
	if _, high = kept.bounds(); (high.x+1)*(high.y+1) > mostSites {
		return false
	}
	c.sites = kept
	return true
}

func (c *chart) has(r role) bool {
	return slices.ContainsFunc(c.qubits, func(q ir.Qubit) bool { return c.roles[q] == r })
}
