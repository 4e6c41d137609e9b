package gadget

// pairBlocks follows the runs of gates on two wires as a form reads them.
type pairBlocks struct {
	// full counts the blocks that cost three.
	count, cost, full int
	// last holds the number of each wire's latest block, and spent that block's cost so far.
	last  [MaxWidth]int32
	spent [MaxWidth]uint8
	// turned says that a wire has had more than Cliffords since its latest cx.
	turned [MaxWidth]bool
	// joined holds the wires that blocks connect each one to, until one closes a loop.
	joined [MaxWidth]uint64
	looped bool
}

// entangle rests on any operator on two qubits taking three cx, and a Clifford one and perhaps a swap.
func (p *pairBlocks) entangle(a, b int) {
	switch {
	case p.last[a] == 0 || p.last[a] != p.last[b]:
		p.join(a, b)
		p.count++
		p.cost++
		p.last[a], p.last[b], p.spent[a], p.spent[b] = int32(p.count), int32(p.count), 1, 1
	case p.spent[a] < 3 && (p.turned[a] || p.turned[b]):
		p.cost++
		p.spent[a]++
		p.spent[b]++
		p.full += int(p.spent[a] / 3)
	}
	p.turned[a], p.turned[b] = false, false
}

func (p *pairBlocks) join(a, b int) {
	if p.looped = p.looped || p.joined[a]>>b&1 == 1; p.looped {
		return
	}
	all := p.joined[a] | p.joined[b] | 1<<a | 1<<b
	for wires := all; wires != 0; wires &= wires - 1 {
		p.joined[lowest(wires)] = all
	}
}

// CostInPairs estimates the cx that are left of the gates read if each run on two qubits is
// resynthesised alone. It gives the benefit of the doubt to long runs, many of which take only two.
func (f *Form) CostInPairs() int { return f.blocks.cost - f.blocks.full }

// IsTree reports whether the runs on two qubits close no loop, so that none can serve another.
func (f *Form) IsTree() bool { return !f.blocks.looped }
