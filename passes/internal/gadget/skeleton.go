package gadget

import "slices"

// axis is a Pauli operator on one wire. The product of two is their exclusive or, less its phase.
type axis = uint8

const (
	axisX axis = 1
	axisZ axis = 2
	axisY axis = 3
)

// port is an axis on a wire. The zero value is none.
type port uint8

func portOf(wire int, a axis) port { return port(wire<<2) | port(a) }

func (p port) wire() int  { return int(p >> 2) }
func (p port) axis() axis { return axis(p & 3) }

// others returns the two ports of the wire that anticommute with p.
func (p port) others() (port, port) {
	next := 0b01_11_10_00 >> (2 * (p & 3)) & port(3)
	return p&^3 | next, p ^ next
}

// gate is one step of a skeleton: a circuit less its one-qubit Cliffords and signs, which [Form.Write] works out again.
// With two ports it is cx in another local basis, which applies b where a reads -1.
// With one it is a rotation of the form.
type gate struct {
	a, b     port
	rotation uint16
}

func (g gate) entangles() bool { return g.b != 0 }

func cost(gates []gate) (count int) {
	for _, g := range gates {
		if g.entangles() {
			count++
		}
	}
	return count
}

// columns holds a set for each port, linear in the port's operator.
type columns [4 * MaxWidth]uint64

// entangle conjugates by a gate.
func (c *columns) entangle(g gate) {
	a1, a2 := g.a.others()
	b1, b2 := g.b.others()
	a, b := c[g.a], c[g.b]
	c[a1] ^= b
	c[a2] ^= b
	c[b1] ^= a
	c[b2] ^= a
}

func (c *columns) set(wire int, x, z uint64) {
	c[portOf(wire, axisX)], c[portOf(wire, axisZ)], c[portOf(wire, axisY)] = x, z, x^z
}

func (c *columns) either(wire int) uint64 { return c[portOf(wire, axisX)] | c[portOf(wire, axisZ)] }

// renaming is a permutation of the wires with a one-qubit Clifford on each, as the port that each port becomes.
type renaming [4 * MaxWidth]port

func unchanged() (r renaming) {
	for p := range r {
		r[p] = port(p)
	}
	return r
}

func (r *renaming) of(g gate) gate { return gate{r[g.a], r[g.b], g.rotation} }

func (r *renaming) apply(gates []gate) {
	for i, g := range gates {
		gates[i] = r.of(g)
	}
}

// turnRound takes gates that match the reverse of a skeleton, up to r at their
// end, and makes them and r match the skeleton itself.
func (r *renaming) turnRound(gates []gate, width int) {
	forward := *r
	for p := range 4 * width {
		if p&3 != 0 {
			r[forward[p]] = port(p)
		}
	}
	slices.Reverse(gates)
	r.apply(gates)
}
