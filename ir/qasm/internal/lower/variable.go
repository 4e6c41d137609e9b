package lower

import (
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
)

// variable is a classical scalar or bit register.
//
// It holds a plain value for as long as it can. Once it is made of bits, or
// meets a measurement, it has a cell for each bit, and takes a register of the
// circuit when a cell first needs one. Before a run-time block, each variable
// that the block may assign is pinned: its register is brought up to date, and
// kept so. After the block its value is forgotten, and read from the register.
// A variable that bits cannot hold is unknown from then on, and reading it is refused.
type variable struct {
	name  string
	pos   ir.Pos
	typ   classical.Type
	value classical.Value
	cells []*cell

	global bool
	// untracked marks a register declared without a value, whose tests are left to run time as written.
	untracked bool
	// register is one more than the index of the circuit's register that the variable has taken, or 0.
	register int
}

// cell is one bit of a variable. Aliases share cells.
type cell struct {
	owner *variable
	bit   ir.Bit
	pins  int32
	// stale marks a known value that bit does not hold.
	known, value, stale bool
}

const noBit ir.Bit = -1

// scratch hands out the circuit's bits.
type scratch struct {
	bits      int
	firstBits []ir.Bit // by register
	written   []bool   // by bit
	// locals lists the registers of local variables; free holds those not in use, by name and size.
	locals []int
	free   map[ir.Register][]int
	// retired variables are out of scope, but their bits stay theirs until the statement ends.
	retired []*variable
	// initializing is the variable that is being given its first value.
	initializing *variable
	// effectfulCalls counts the subroutine calls that may have emitted or assigned something.
	effectfulCalls int
}

func (l *lowerer) withCells(v *variable) *variable {
	if v.cells != nil || l.dry && !v.global {
		return v
	}
	size := v.typ.Bits()
	l.spend(v.pos, 2*size)
	word := logic.Word{{}}
	if !v.value.Unknown {
		l.needBits(v.value, v.name, v.pos)
		word = v.value.AsWord()
	}
	if v.typ.Width == 0 && v.value.Integer != nil && classical.OfBits(v.typ, word.Low(size)).Integer.Cmp(v.value.Integer) != 0 {
		l.refuse(v.pos, "%s is needed at run time, and its value does not fit in %d bits; declare its width", v.name, size)
	}
	cells := make([]cell, size)
	v.cells = make([]*cell, size)
	for i := range cells {
		value, _ := word.At(i).Known()
		cells[i] = cell{owner: v, bit: noBit, known: true, value: value, stale: true}
		v.cells[i] = &cells[i]
	}
	return v
}

// needBits refuses an angle that has no bits because it is an expression in the inputs.
func (l *lowerer) needBits(v classical.Value, name string, pos ir.Pos) {
	if v.Integer == nil && !v.IsRunTime() {
		l.refuse(pos, "the bits of %s are needed, and it takes its value from a real input", name)
	}
}

func (v *variable) shape() ir.Register {
	return ir.Register{Name: v.name, Size: len(v.cells), Scalar: len(v.cells) == 1 && v.typ.Width == 0}
}

// allocate gives v's cells bits of the circuit. A global variable is a result, so it is kept up to date from here on.
func (l *lowerer) allocate(v *variable) {
	if v.cells[0].bit != noBit {
		return
	}
	shape := v.shape()
	if free := l.free[shape]; len(free) > 0 && !v.global {
		v.register, l.free[shape] = free[len(free)-1], free[:len(free)-1]
	} else {
		l.needRoom(shape.Size, l.bits, "bits", v.pos)
		shape.Pos = v.pos
		l.circuit.BitRegisters = append(l.circuit.BitRegisters, shape)
		l.firstBits, l.written = append(l.firstBits, ir.Bit(l.bits)), append(l.written, make([]bool, shape.Size)...)
		l.bits += shape.Size
		if v.register = len(l.firstBits); !v.global {
			l.locals = append(l.locals, v.register-1)
		}
	}
	for i, c := range v.cells {
		c.bit = l.firstBits[v.register-1] + ir.Bit(i)
	}
	if !v.global {
		return
	}
	for _, c := range v.cells {
		if c.pins++; c.value {
			l.store(c, logic.Const(true), v.pos)
		}
		c.stale, c.known = false, !v.untracked
	}
}

func (l *lowerer) retire(v *variable) {
	if v.register > 0 {
		l.retired = append(l.retired, v)
	}
}

// reclaim frees the registers of all but the first n retired variables.
func (l *lowerer) reclaim(n int) {
	for _, v := range l.retired[n:] {
		if l.free == nil {
			l.free = map[ir.Register][]int{}
		}
		l.free[v.shape()] = append(l.free[v.shape()], v.register)
	}
	l.retired = l.retired[:n]
}

// nameScratch makes the names of local variables' registers unique, now that all global names are known.
func (l *lowerer) nameScratch() {
	taken, tries := map[string]bool{}, map[string]int{}
	for _, i := range l.locals {
		r := &l.circuit.BitRegisters[i]
		for base := r.Name; taken[r.Name] || l.globals.find(r.Name) != nil; {
			tries[base]++
			r.Name = base + "_" + strconv.Itoa(tries[base])
		}
		taken[r.Name] = true
	}
}

func (c *cell) read() logic.Bit {
	if c.known {
		return logic.Const(c.value)
	}
	return logic.Of(c.bit)
}

// bitOf returns the circuit's bit for a cell that is about to be written at run time.
func (l *lowerer) bitOf(c *cell) ir.Bit {
	l.allocate(c.owner)
	l.written[c.bit] = true
	c.known, c.stale = false, false
	return c.bit
}

func (l *lowerer) store(c *cell, value logic.Bit, pos ir.Pos) {
	bit := l.bitOf(c)
	if source, positive, ok := value.Literal(); !ok || !positive || source != bit {
		l.emit(ir.Op{Gate: ir.Store, Bits: []ir.Bit{bit}, Flow: &ir.Flow{Conds: []*ir.Cond{l.cond(value, pos)}}, Pos: pos})
	}
	c.value, c.known = value.Known()
	c.known = c.known && !c.owner.untracked
}

// cond returns a condition for the circuit, whose size counts against the limit on operations.
func (l *lowerer) cond(b logic.Bit, pos ir.Pos) *ir.Cond {
	if b.Size() >= logic.MaxSize {
		l.refuse(pos, "this condition has more than %d terms when written out", logic.MaxSize)
	}
	l.needGates(pos, 4+b.Size()/2)
	l.gates += 4 + b.Size()/2
	return b.Cond()
}

// flush makes a cell's bit hold its value. A bit that nothing has written holds 0 already.
func (l *lowerer) flush(c *cell, pos ir.Pos) {
	if l.allocate(c.owner); c.stale && (c.value || l.written[c.bit] || l.loops > 0) {
		l.store(c, logic.Const(c.value), pos)
	}
	c.stale = false
}

// writeCells assigns all the cells at once: no value sees another's result.
func (l *lowerer) writeCells(cells []*cell, values []logic.Bit, pos ir.Pos) {
	l.spend(pos, len(cells))
	if overwritesSource(cells, values) {
		cells, values = slices.Clone(cells), slices.Clone(values)
		slices.Reverse(cells)
		slices.Reverse(values)
		if overwritesSource(cells, values) {
			copied := l.temporary("copy", classical.Type{Kind: classical.Bit, Width: len(cells)}, pos)
			for i, c := range copied.cells {
				l.store(c, values[i], pos)
				values[i] = c.read()
			}
			l.retire(copied)
		}
	}
	for i, c := range cells {
		switch value, known := values[i].Known(); {
		case known && c.pins == 0:
			c.known, c.value, c.stale = true, value, true
		case known && !value && c.owner == l.initializing && !l.written[c.bit]:
		default:
			l.store(c, values[i], pos)
		}
	}
}

func overwritesSource(cells []*cell, values []logic.Bit) bool {
	if len(cells) == 1 || !slices.ContainsFunc(values, func(b logic.Bit) bool { return b.Size() > 0 }) {
		return false
	}
	written, size := map[ir.Bit]bool{}, 0
	for i, c := range cells {
		if size += values[i].Size(); size >= logic.MaxSize || values[i].Reads(written) {
			return true
		}
		written[c.bit] = true
	}
	return false
}

// temporary returns a local variable that has no name in the program. The caller retires it.
func (l *lowerer) temporary(name string, t classical.Type, pos ir.Pos) *variable {
	v := &variable{name: name, pos: pos, typ: t, value: classical.Zero(t)}
	if t.Bits() > 0 {
		l.withCells(v)
	}
	return v
}

// assignedBy returns the symbols, seen from a scope, that code may assign.
func (l *lowerer) assignedBy(e *effects, from *scope) (symbols []*symbol) {
	for _, name := range e.assigned {
		name, onlyArray := strings.CutPrefix(name, arrayOnly)
		if sym, visible := from.lookup(name); visible && !sym.readOnly && !sym.relay && (sym.variable != nil && !onlyArray || sym.array != nil) {
			symbols = append(symbols, sym)
		}
	}
	return symbols
}

func (l *lowerer) pin(symbols []*symbol, pos ir.Pos) {
	for _, sym := range symbols {
		if v := sym.variable; v != nil && v.typ.Bits() > 0 {
			l.spend(pos, v.typ.Bits()/16)
			for _, c := range l.withCells(v).cells {
				l.flush(c, pos)
				c.pins++
			}
		}
	}
}

func (l *lowerer) unpin(symbols []*symbol) {
	l.forget(symbols)
	for _, sym := range symbols {
		if sym.variable != nil {
			for _, c := range sym.variable.cells {
				c.pins--
			}
		}
	}
}

func (l *lowerer) forget(symbols []*symbol) {
	for _, sym := range symbols {
		if sym.array != nil {
			l.forgetArray(sym.array, sym.pos)
			continue
		}
		v := sym.variable
		v.value = classical.OfType(v.typ)
		for _, c := range v.cells {
			c.known = false
		}
	}
}
