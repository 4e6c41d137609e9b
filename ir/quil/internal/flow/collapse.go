package flow

// collapser joins nodes that only jump, so that a chain of one-bit tests becomes one test.
type collapser struct {
	nodes    []node
	formulas *formulas
	entries  []int // by node: the edges that lead to it
	alias    []int // by node: itself, or where it leads if it has been dissolved
}

// collapse rewrites nodes in place, in near-linear time. It leaves some unreachable.
func collapse(nodes []node, fs *formulas) {
	c := collapser{nodes: nodes, formulas: fs, entries: make([]int, len(nodes)), alias: make([]int, len(nodes))}
	live := reach(make([]bool, len(nodes)), 0, func(n int) []int { return nodes[n].successors() })
	startsLoop := make([]bool, len(nodes))
	for i := range nodes {
		if c.alias[i] = i; !live[i] {
			continue
		}
		for _, next := range nodes[i].successors() {
			c.entries[next]++
			startsLoop[next] = startsLoop[next] || next <= i
		}
	}
	for i := len(nodes) - 2; i >= 0; i-- {
		n := &nodes[i]
		for live[i] && c.absorb(n) {
			continue
		}
		// The two ends of a loop stay, as they mark what is inside it.
		if next := n.next[0]; live[i] && i > 0 && n.isEmpty() && !n.branches() && next > i && !startsLoop[i] {
			c.alias[i] = next
			c.entries[next] += c.entries[i] - 1
		}
	}
	for i := range nodes {
		nodes[i].next = [2]int{find(c.alias, nodes[i].next[0]), find(c.alias, nodes[i].next[1])}
	}
}

// find follows alias to its end, and shortens the way for next time.
func find(alias []int, n int) int {
	for alias[n] != n {
		alias[n], n = alias[alias[n]], alias[n]
	}
	return n
}

// refresh points n past dissolved nodes.
func (c *collapser) refresh(n *node) {
	branched := n.branches()
	n.next = [2]int{find(c.alias, n.next[0]), find(c.alias, n.next[1])}
	if branched && !n.branches() {
		c.entries[n.next[0]]--
	}
}

// soleTest returns the node if it is a bare test with one way in, and otherwise nil.
func (c *collapser) soleTest(i int) *node {
	n := &c.nodes[i]
	if c.refresh(n); c.entries[i] == 1 && n.isEmpty() && n.branches() {
		return n
	}
	return nil
}

// leadsTo returns when n jumps to target, which is one of its two successors.
func (n *node) leadsTo(target int) formula {
	if n.next[1] == target {
		return n.test
	}
	return n.test.not()
}

// absorb merges into n the tests that follow it, if they leave it with two successors.
func (c *collapser) absorb(n *node) bool {
	if c.refresh(n); !n.branches() {
		return false
	}
	tests := [2]*node{c.soleTest(n.next[0]), c.soleTest(n.next[1])}
	for side, test := range tests {
		shared := n.next[1-side]
		if test == nil || test.next[0] != shared && test.next[1] != shared {
			continue
		}
		other := test.next[0] + test.next[1] - shared
		n.test = c.formulas.and(n.leadsTo(n.next[side]), test.leadsTo(other))
		n.next = [2]int{shared, other}
		c.entries[shared]--
		test.next[0] = test.next[1]
		return true
	}
	no, yes := tests[0], tests[1]
	if no == nil || yes == nil || no.next != yes.next && no.next != [2]int{yes.next[1], yes.next[0]} {
		return false
	}
	n.test, n.next = c.formulas.choose(n.test, yes.test, no.leadsTo(yes.next[1])), yes.next
	c.entries[n.next[0]]--
	c.entries[n.next[1]]--
	no.next[0], yes.next[0] = no.next[1], yes.next[1]
	return true
}
