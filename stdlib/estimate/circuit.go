package estimate

// Circuit says which circuit to run after the preparation.
type Circuit struct {
	// Without Controls, the circuit takes so many Grover steps and measures the
	// flag. With them, it is phase estimation of Q^Steps: control i takes
	// Steps·2^i steps, and after the inverse Fourier transform gives bit i.
	Steps    int `json:"steps"`
	Controls int `json:"controls,omitempty"`
	// Resolve adds a highest bit from one more qubit: H, one controlled step,
	// S†, H. It leans to 0 for the eigenvalue exp(2iθ), and to 1 for its conjugate.
	Resolve bool `json:"resolve,omitempty"`
}

// Bits returns the number of bits that the circuit measures.
func (c Circuit) Bits() int {
	if c.Resolve {
		return c.Controls + 1
	}
	return max(c.Controls, 1)
}

// Calls returns the number of Grover steps in one shot.
func (c Circuit) Calls() int {
	if c.Controls == 0 {
		return c.Steps
	}
	return c.Steps*(1<<c.Controls-1) + c.Bits() - c.Controls
}

// Check returns an [*ir.Diagnostic] unless some method could ask for the circuit.
func (c Circuit) Check() error {
	if c.Steps < 0 || c.Steps > mostSteps || c.Controls < 0 || c.Controls > mostControls ||
		c.Controls > 0 && c.Steps == 0 || c.Resolve && c.Controls == 0 || c.Calls() > mostSteps {
		return refuse("no estimate runs a circuit of %d steps and %d controls", c.Steps, c.Controls)
	}
	return nil
}
