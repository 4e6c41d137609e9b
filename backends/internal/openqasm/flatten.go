package openqasm

import (
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// flattener turns nested and compound conditions into a sequence of plain ones.
// That is sound because no branch changes a bit.
type flattener struct {
	*dialect.Writer
	flat *ir.Block
	// branch is the place of the latest condition.
	branch ir.Pos
}

// block appends b so that it runs only where all of path holds.
func (f *flattener) block(b *ir.Block, path []*ir.Cond) {
	run := &ir.Block{}
	for _, op := range b.All() {
		if !isBranch(op.Gate) {
			run.Append(op)
			continue
		}
		f.guarded(run, path)
		run = &ir.Block{}
		if len(path) == 0 && len(op.Flow.Conds) == 1 && isPlain(withRegisterEqualities(f.Writer, op.Flow.Conds[0])) && !slices.ContainsFunc(op.Flow.Blocks, hasBranch) {
			f.flat.Append(op)
			continue
		}
		untaken := slices.Clip(path)
		for i, nested := range op.Flow.Blocks {
			taken := slices.Clip(untaken)
			if i < len(op.Flow.Conds) {
				taken, untaken = append(taken, op.Flow.Conds[i]), append(untaken, dialect.Not(op.Flow.Conds[i]))
			}
			f.branch = op.Pos
			f.block(nested, taken)
		}
	}
	f.guarded(run, path)
}

// isPlain reports whether one if, perhaps with an else, can test a normal condition.
func isPlain(c *ir.Cond) bool {
	if c.Kind == ir.CondNot {
		c = c.Args[0]
	}
	return c.Kind == ir.CondEquals && len(c.Bits) <= WidestIBMTest
}

func (f *flattener) guarded(run *ir.Block, path []*ir.Cond) {
	if run.Len() == 0 || f.Refused() {
		return
	}
	when := func(c *ir.Cond) {
		f.flat.Append(ir.Op{Gate: ir.If, Pos: f.branch, Flow: &ir.Flow{Conds: []*ir.Cond{c}, Blocks: []*ir.Block{run}}})
	}
	cond := withRegisterEqualities(f.Writer, &ir.Cond{Kind: ir.CondAnd, Args: path})
	if holds, isConstant := dialect.Constant(cond); isConstant {
		if holds {
			f.flat.AppendBlock(run)
		}
		return
	}
	if isPlain(cond) {
		when(cond)
		return
	}
	g := guardFor(f.Writer, dialect.Normal(cond, nil), f.branch)
	if g.register.Size > WidestIBMTest {
		f.Refuse(f.branch, fmt.Sprintf("compares at most %d bits, and %s has %d", WidestIBMTest, g.register.Name, g.register.Size), "")
	}
	bits := make([]ir.Bit, g.register.Size)
	for i := range bits {
		bits[i] = ir.Bit(g.register.First + i)
	}
	for _, value := range g.values {
		when(&ir.Cond{Kind: ir.CondEquals, Bits: bits, Value: value})
	}
}

func hasBranch(b *ir.Block) bool {
	for i := range b.Len() {
		if isBranch(b.Gate(i)) {
			return true
		}
	}
	return false
}

func isBranch(g ir.Gate) bool { return g == ir.If || g == ir.Switch }
