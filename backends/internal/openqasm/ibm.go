package openqasm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// WidestIBMTest is the most bits that a condition may compare on IBM's devices.
const WidestIBMTest = 32

// PythonNames cannot name a register, since IBM's client makes each an attribute of its result.
// They are Python's keywords, and the attributes that Qiskit's DataBin has already.
const PythonNames = `False None True and as assert async await break class continue def del elif else except finally
	for from global if import in is lambda nonlocal not or pass raise return try while with yield
	keys values items shape ndim size`

// IBM returns the part of OpenQASM 3 that IBM's service loads and its devices run.
// The circuit's branches may hold no measurement or assignment.
func IBM() dialect.Dialect {
	d := Version3()
	d.Gates = slices.DeleteFunc(d.Gates, func(g ir.Gate) bool { return g == ir.I })
	d.Controllable, d.NegControls, d.KeepsPhase, d.KeepsBoxes, d.Write = nil, false, false, false, writeIBM
	return d
}

func writeIBM(c *ir.Circuit) (*dialect.Output, error) {
	w, body, err := startIBM(c)
	if err != nil {
		return nil, err
	}
	preamble(w, false)
	p := Printer{Writer: w, Gate: func(op ir.Op) { modifiedCall(w, op) }, KeepsBarriers: true}
	p.Registers()
	p.block(body)
	return w.Finish()
}

// CheckIBMConditions returns the error that writing any compile of c for IBM would give for its conditions.
func CheckIBMConditions(c *ir.Circuit) error {
	_, _, err := startIBM(c)
	return err
}

// startIBM names the registers, and restates the body with only the ifs that IBM runs.
func startIBM(c *ir.Circuit) (*dialect.Writer, *ir.Block, error) {
	w := dialect.NewWriter(c, "IBM's service")
	reserved := reservedIn(c)
	inputs := Naming(reserved...)
	// Qiskit renames any other register, and the results would come back under that name.
	naming := Naming(append(reserved, PythonNames)...)
	naming.First, naming.Rest, naming.OfInputs = func(r rune) bool { return 'a' <= r && r <= 'z' }, dialect.IsASCIIWord, &inputs
	w.Declare(naming)

	body := w.Unboxed(&c.Block)
	if hasBranch(body) {
		f := flattener{printer2: printer2{Writer: w}, flat: &ir.Block{}}
		f.block(body, nil)
		body = f.flat
	}
	_, err := w.Finish()
	if refusal, ok := errors.AsType[*ir.Diagnostic](err); ok {
		refusal.Code, refusal.Hint = "device-lacks", "IBM's devices do not nest ifs, and each tests one bit or one register for a value"
	}
	return w, body, err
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

// flattener turns nested and compound conditions into a sequence of plain ones.
// That is sound because no branch changes a bit.
type flattener struct {
	printer2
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
		if len(path) == 0 && len(op.Flow.Conds) == 1 && f.isPlain(f.normal(op.Flow.Conds[0])) && !slices.ContainsFunc(op.Flow.Blocks, hasBranch) {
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

func (f *flattener) normal(c *ir.Cond) *ir.Cond {
	return dialect.Normal(c, func(c *ir.Cond) bool { return c.Kind == ir.CondEquals && f.BitRegisters.Whole(c.Bits) != nil })
}

// isPlain reports whether one if, perhaps with an else, can test a normal condition.
func (f *flattener) isPlain(c *ir.Cond) bool {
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
	cond := f.normal(&ir.Cond{Kind: ir.CondAnd, Args: path})
	if holds, isConstant := dialect.Constant(cond); isConstant {
		if holds {
			f.flat.AppendBlock(run)
		}
		return
	}
	if f.isPlain(cond) {
		when(cond)
		return
	}
	g := f.guardFor(dialect.Normal(cond, nil), f.branch)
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
