// Package witness is the evidence that a pass leaves for the checker.
//
// A witness is a hint, never trusted: it says which operations to compare, and
// the checker does the comparing. It is a package of its own so that passes and
// the checker share no code. docs/verification.md describes the replay.
package witness

import "github.com/walshc-project/walshc/ir"

// Step is one pass's result, and how it follows from the previous one.
type Step struct {
	Pass  string
	Body  *ir.Block
	Proof *Proof
	// Placement, if set, first moves the circuit onto a device. It has an entry for
	// each of the device's qubits: where each old qubit goes, then the rest in any order.
	Placement []ir.Qubit
}

// Proof relates an old block to a new one in three moves: remove, reorder,
// rewrite. Numbers are indexes into the old block. A nil Proof claims that the
// two are the same operation for operation.
type Proof struct {
	// Cancelled lists groups that multiply to the identity, each in increasing
	// order. A group's operations commute back to its first, past whatever the
	// earlier groups have left.
	Cancelled [][]int32
	// Order lists every other operation once, in an order that commutation allows.
	Order []int32
	// Windows cut Order and the new block into matching consecutive pieces.
	Windows []Window
	// Nested has a proof for each block of each kept operation, in order.
	Nested []*Proof
	// Slack is the largest rotation that a Pauli window may have dropped.
	Slack float64
}

// Kind says how the two sides of a window match.
type Kind uint8

const (
	// Keep windows are equal operation for operation.
	Keep Kind = iota
	// Rewrite windows hold gates with the same product, up to a phase.
	Rewrite
	// Exchange windows match as Rewrite windows do once a swap of A and B
	// follows the old side. From there on the two qubits have changed places.
	// A nested block must end with every qubit where it entered, and a jump
	// must find every qubit where it was when its loop began.
	Exchange
	// Pauli windows match as Rewrite windows do, at any width. The new side has the
	// old side's rotations about Pauli strings, merged and reordered as they commute,
	// and the same Clifford operator. Their gates are the table's, with numbers for parameters.
	Pauli
)

// Window matches the next Old operations of the order with the next New of the new block.
type Window struct {
	Kind     Kind
	Old, New int32
	// A and B are qubits as the old block names them.
	A, B ir.Qubit
}
