package ir

// Costs is what a circuit takes to run. Each nested block counts once,
// whichever way a condition falls and however often a loop repeats.
type Costs struct {
	// Qubits is the declared width, and UsedQubits those that some operation other than a barrier touches.
	Qubits     int `json:"qubits"`
	UsedQubits int `json:"used_qubits"`
	Bits       int `json:"bits"`
	// Gates counts the unitary gates; TwoQubitGates those on exactly two
	// qubits, and WideGates those on more.
	Gates         int `json:"gates"`
	TwoQubitGates int `json:"two_qubit_gates"`
	WideGates     int `json:"wide_gates"`
	// Depth is the longest chain of gates, measurements, resets and delays.
	// TwoQubitDepth counts only the two-qubit gates of a chain.
	// A barrier joins chains and adds nothing to them.
	Depth         int `json:"depth"`
	TwoQubitDepth int `json:"two_qubit_depth"`
	// Operations counts every operation by its [Op.Name].
	Operations map[string]int `json:"operations"`
}

// Costs counts the operations of a valid circuit.
func (c *Circuit) Costs() Costs {
	costs := Costs{Qubits: c.NumQubits(), Bits: c.NumBits(), Operations: map[string]int{}}
	type depths struct{ all, twoQubit int }
	wires := make([]depths, costs.Qubits+costs.Bits)
	used := make([]bool, costs.Qubits)
	var plain [gateCount]int
	for op := range c.Walk() {
		if op.Controls == 0 {
			plain[op.Gate]++
		} else {
			costs.Operations[op.Name()]++
		}
		var d depths
		for _, q := range op.Qubits {
			d = depths{max(d.all, wires[q].all), max(d.twoQubit, wires[q].twoQubit)}
		}
		for _, bit := range op.Bits {
			wire := wires[costs.Qubits+int(bit)]
			d = depths{max(d.all, wire.all), max(d.twoQubit, wire.twoQubit)}
		}
		acts := op.Gate.IsUnitary() || op.Gate == Measure || op.Gate == Reset || op.Gate == Delay
		if acts {
			d.all++
		}
		if op.Gate.IsUnitary() {
			costs.Gates++
			if len(op.Qubits) == 2 {
				costs.TwoQubitGates++
				d.twoQubit++
			} else if len(op.Qubits) > 2 {
				costs.WideGates++
			}
		}
		for _, q := range op.Qubits {
			wires[q] = d
			if acts && !used[q] {
				used[q] = true
				costs.UsedQubits++
			}
		}
		for _, bit := range op.Bits {
			wires[costs.Qubits+int(bit)] = d
		}
		costs.Depth, costs.TwoQubitDepth = max(costs.Depth, d.all), max(costs.TwoQubitDepth, d.twoQubit)
	}
	for g, n := range plain {
		if n > 0 {
			costs.Operations[Gate(g).String()] = n
		}
	}
	return costs
}
