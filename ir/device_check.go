package ir

// Check returns an error for each statement of c that d would refuse, up to the first thousand.
func (d *Device) Check(c *Circuit) Diagnostics {
	const most = 1000
	links := make(map[Link]bool, len(d.Links))
	for _, link := range d.Links {
		links[link] = true
	}
	unusable := make(map[Qubit]bool, len(d.Unusable))
	for _, q := range d.Unusable {
		unusable[q] = true
	}
	var refused Diagnostics
	last, named := NoPos, 0
	for op := range c.Walk() {
		if len(refused) >= most {
			break
		}
		if op.Flow != nil || op.Pos != NoPos && op.Pos == last && len(refused) > named {
			continue
		}
		last, named = op.Pos, len(refused)
		for _, q := range op.Qubits {
			if d.Qubits > 0 && (int(q) >= d.Qubits || unusable[q] && op.Gate != Barrier) {
				refused = append(refused, c.Sources.Errorf(op.Pos, "no-qubit", "%s has no working qubit %d", d.Name, q))
				break
			}
		}
		switch {
		case !op.Gate.IsUnitary():
		case !d.HasGate(op):
			refused = append(refused, c.Sources.Errorf(op.Pos, "not-native", "%s is not a gate of %s", op.Name(), d.Name))
		case len(d.Angles) > 0 && !d.IsNative(op):
			refused = append(refused, c.Sources.Errorf(op.Pos, "angle-range", "%s does not take %s with these angles", d.Name, op.Name()))
		case d.Coupled && len(op.Qubits) > 1 && (len(op.Qubits) > 2 || !links[Link{op.Qubits[0], op.Qubits[1]}]):
			refused = append(refused, c.Sources.Errorf(op.Pos, "not-coupled", "%s has no link for %s from %s to %s",
				d.Name, op.Name(), c.QubitName(op.Qubits[0]), c.QubitName(op.Qubits[len(op.Qubits)-1])))
		}
	}
	return refused
}
