package ir

import "cmp"

// ReadOptions are what every reader takes. The zero value gives the defaults.
type ReadOptions struct {
	// IncludePath lists the folders searched for an included file, after that of the including file.
	IncludePath []string
	// Inputs binds parameters while reading. A name that the program does not declare is an error.
	Inputs map[string]float64
	// QiskitU reads OpenQASM 3's U, u2 and u3 with the phase that Qiskit and
	// Braket give them, not the specification's.
	QiskitU bool
	Limits  Limits
	// Warn, if set, receives each warning.
	Warn func(*Diagnostic)
}

// Limits bound the work that a program can ask of a reader. A zero field takes its default.
type Limits struct {
	// Qubits bounds the qubits, and separately the classical bits.
	Qubits int
	// Gates bounds the operations after all loops and definitions are expanded.
	Gates int
	// LoopSteps bounds the loop iterations unrolled, over the whole program.
	LoopSteps int
	// Nesting bounds the depth of brackets, blocks and calls.
	Nesting      int
	IncludeDepth int
}

// WithDefaults returns l with each zero field set to its default.
func (l Limits) WithDefaults() Limits {
	return Limits{
		Qubits:       cmp.Or(l.Qubits, 1_000_000),
		Gates:        cmp.Or(l.Gates, 5_000_000),
		LoopSteps:    cmp.Or(l.LoopSteps, 2_000_000),
		Nesting:      cmp.Or(l.Nesting, 1_000),
		IncludeDepth: cmp.Or(l.IncludeDepth, 64),
	}
}
