// Package ir holds the circuit that every other package reads or writes.
//
// A [Circuit] is a [Block] of operations with the registers, parameters and
// layout that give them names. A block stores its operations in flat slices
// and hands them out as [Op] views, so a gate costs no heap object.
//
// Qubit 0 is the least significant bit of a state index, and an operation's
// first operand is the least significant bit of its matrix index.
//
// Start at gate_table.go, which holds all that is known about each gate.
package ir
