package verify

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/verify/internal/bdd"
)

// conditions turns conditions into Boolean functions of the bits.
type conditions struct {
	*bdd.Table
	// variables numbers the bits as they are met, which keeps bits that are compared with each other together.
	variables map[ir.Bit]int
}

func (c *conditions) number(cond *ir.Cond) {
	for _, bit := range slices.Backward(cond.Bits) {
		if _, ok := c.variables[bit]; !ok {
			c.variables[bit] = len(c.variables)
		}
	}
	for _, arg := range cond.Args {
		c.number(arg)
	}
}

func (c *conditions) function(cond *ir.Cond) bdd.Func {
	c.number(cond)
	return c.build(cond)
}

func (c *conditions) build(cond *ir.Cond) bdd.Func {
	if cond.Kind == ir.CondEquals || cond.Kind == ir.CondLess {
		return c.comparison(cond)
	}
	if cond.Kind == ir.CondNot {
		return c.Not(c.build(cond.Args[0]))
	}
	identity, combine := bdd.False, c.Or
	switch cond.Kind {
	case ir.CondAnd:
		identity, combine = bdd.True, c.And
	case ir.CondXor:
		combine = c.Xor
	}
	// Combining by halves is quick whichever way round the bits are numbered.
	var fold func(args []*ir.Cond) bdd.Func
	fold = func(args []*ir.Cond) bdd.Func {
		switch len(args) {
		case 0:
			return identity
		case 1:
			return c.build(args[0])
		}
		return combine(fold(args[:len(args)/2]), fold(args[len(args)/2:]))
	}
	return fold(cond.Args)
}

func (c *conditions) comparison(cond *ir.Cond) bdd.Func {
	var compare func(from, to int) (equal, less bdd.Func)
	compare = func(from, to int) (equal, less bdd.Func) {
		switch {
		case from == to:
			return bdd.True, bdd.False
		case from+1 < to:
			lowEqual, lowLess := compare(from, (from+to)/2)
			highEqual, highLess := compare((from+to)/2, to)
			if cond.Kind == ir.CondLess {
				less = c.Choose(highEqual, lowLess, highLess)
			}
			return c.And(highEqual, lowEqual), less
		}
		bit := c.Variable(c.variables[cond.Bits[from]])
		if cond.Value.Bit(from) == 1 {
			return bit, c.Not(bit)
		}
		return c.Not(bit), bdd.False
	}
	equal, less := compare(0, len(cond.Bits))
	if cond.Value.BitLen() > len(cond.Bits) {
		equal, less = bdd.False, bdd.True
	}
	if cond.Kind == ir.CondLess {
		return less
	}
	return equal
}

type nodeKind uint8

const (
	branch nodeKind = iota
	// The rest are effects: what two equivalent programs must do in the same order.
	perform
	store0
	store1
	leaveBox
	halt
	spin // loop for ever, doing nothing
)

// node is one point of a program's control-flow graph.
type node struct {
	kind  nodeKind
	block *ir.Block
	index int32
	test  bdd.Func
	// next follows an effect or a test that holds, and otherwise one that fails.
	next, otherwise int32
	// remaining counts the effects from here to the end of the program's text.
	remaining int32
}

// graph is built from the end, so an earlier point has a higher number.
type graph struct {
	*conditions
	options Options
	nodes   []node
	effects int32
}

// exits are where a block goes when it ends, breaks or continues.
type exits struct{ end, onBreak, onContinue int32 }

// quiet gives the bits for which a block reaches each of its exits with no effect on the way.
type quiet struct{ end, onBreak, onContinue bdd.Func }

func (g *graph) add(n node) int32 {
	if n.kind != branch {
		g.effects++
	}
	n.remaining = g.effects
	g.nodes = append(g.nodes, n)
	return int32(len(g.nodes) - 1)
}

func (g *graph) choose(test bdd.Func, a, b quiet) quiet {
	return quiet{g.Choose(test, a.end, b.end), g.Choose(test, a.onBreak, b.onBreak), g.Choose(test, a.onContinue, b.onContinue)}
}

// block adds a block and returns its entry. Only inside a loop does it work out what is quiet.
func (g *graph) block(b *ir.Block, to exits, inLoop bool) (int32, quiet) {
	rest := quiet{end: bdd.True}
	for i := b.Len() - 1; i >= 0; i-- {
		var own quiet
		to.end, own = g.operation(b, i, to, inLoop)
		if inLoop {
			rest = g.choose(own.end, rest, quiet{bdd.False, own.onBreak, own.onContinue})
		}
	}
	return to.end, rest
}

func (g *graph) operation(b *ir.Block, i int, to exits, inLoop bool) (int32, quiet) {
	op := b.At(i)
	effect := func(kind nodeKind, next int32) int32 {
		return g.add(node{kind: kind, block: b, index: int32(i), next: next})
	}
	switch op.Gate {
	case ir.Break:
		return to.onBreak, quiet{onBreak: bdd.True}
	case ir.Continue:
		return to.onContinue, quiet{onContinue: bdd.True}
	case ir.Barrier:
		if g.options.DropsBarriers {
			return to.end, quiet{end: bdd.True}
		}
	case ir.Store:
		// Storing the value that a bit already has is no effect.
		value := g.function(op.Flow.Conds[0])
		changes := g.Xor(value, g.function(ir.BitIs(op.Bits[0], true)))
		store := g.add(node{test: value, next: effect(store1, to.end), otherwise: effect(store0, to.end)})
		return g.add(node{test: changes, next: store, otherwise: to.end}), quiet{end: g.Not(changes)}
	case ir.If, ir.Switch:
		return g.cases(op.Flow, to, inLoop)
	case ir.While:
		return g.loop(op.Flow, to.end)
	case ir.Box, ir.Verbatim:
		if g.options.DropsBoxes {
			return g.block(op.Flow.Blocks[0], to, inLoop)
		}
		to.end = effect(leaveBox, to.end)
		to.end, _ = g.block(op.Flow.Blocks[0], to, false)
	}
	return effect(perform, to.end), quiet{}
}

func (g *graph) cases(flow *ir.Flow, to exits, inLoop bool) (int32, quiet) {
	entry, rest := to.end, quiet{end: bdd.True}
	if len(flow.Blocks) > len(flow.Conds) {
		entry, rest = g.block(flow.Blocks[len(flow.Conds)], to, inLoop)
	}
	for k, cond := range slices.Backward(flow.Conds) {
		test := g.function(cond)
		then, own := g.block(flow.Blocks[k], to, inLoop)
		entry = g.add(node{test: test, next: then, otherwise: entry})
		if inLoop {
			rest = g.choose(test, own, rest)
		}
	}
	return entry, rest
}

// loop makes a loop that does nothing, and so never ends, an effect: otherwise it would match anything.
func (g *graph) loop(flow *ir.Flow, after int32) (int32, quiet) {
	test := g.function(flow.Conds[0])
	again := g.add(node{})
	body, own := g.block(flow.Blocks[0], exits{again, after, again}, true)
	enter := g.add(node{test: g.Or(own.end, own.onContinue), next: spinNode, otherwise: body})
	head := g.add(node{test: test, next: enter, otherwise: after})
	g.nodes[again].test, g.nodes[again].next = bdd.True, head
	return head, quiet{end: g.Choose(test, own.onBreak, bdd.True)}
}

const (
	haltNode = iota
	spinNode
)

func newGraph(b *ir.Block, c *conditions, o Options) (g *graph, entry int32) {
	g = &graph{conditions: c, options: o, nodes: []node{haltNode: {kind: halt}, spinNode: {kind: spin}}}
	entry, _ = g.block(b, exits{end: haltNode}, false)
	return g, entry
}
