// Package stdlib builds the circuits of Shukla and Vedula's "Quantum Detection
// of Sequency-Band Structure" (arXiv:2602.08393): signal preparation, the
// sequency-ordered Walsh-Hadamard transform, comparison with a constant, the
// band oracle, the detector, and for amplitude estimation the Grover operator
// and the Fourier transform.
//
// A builder appends to the caller's [ir.Block], on the caller's qubits, least
// significant first. What it appends is exact, global phase included. Given bad
// arguments it appends nothing and returns an [*ir.Diagnostic]. The functions
// whose names end in Circuit declare the registers too.
//
// Start at [Detect], or at [EnergyCircuit] for the whole algorithm.
package stdlib
