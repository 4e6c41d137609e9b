package lower

import (
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/walshc-project/walshc/ir"
)

// library is a set of gates that a program has without defining them.
type library map[string]*gate

// libraries says which of them the program has.
type libraries struct {
	standard, qelib, includedAny bool
	// braket is set once a program without includes uses one of Braket's names or pragmas.
	braket bool
	// dialectMatters is set by what would have been read otherwise had that been known.
	dialectMatters bool
	// borrowed holds the built-in names that definitions have used. A body looks
	// its names up again at each call, so a later declaration must not take them.
	borrowed map[borrowing]bool
}

type borrowing struct {
	name   string
	isGate bool
}

func (l *lowerer) borrow(name string, isGate bool) {
	if !l.inDefinition {
		return
	}
	if l.borrowed == nil {
		l.borrowed = map[borrowing]bool{}
	}
	l.borrowed[borrowing{name, isGate}] = true
}

// takesBorrowedName reports whether declaring a global would change what an earlier definition means.
func (l *lowerer) takesBorrowedName(sym *symbol) bool {
	return l.borrowed[borrowing{sym.name, true}] && (sym.gate != nil || sym.routine != nil) ||
		l.borrowed[borrowing{sym.name, false}] && (sym.constant || sym.input || sym.routine != nil)
}

// newLibrary takes the table's gates that keep their names, and those that have others.
func newLibrary(same string, others library) library {
	for name := range strings.FieldsSeq(same) {
		g, _ := ir.GateNamed(name)
		others[name] = tableGate(g, 0)
	}
	for name, g := range others {
		g.name = name
	}
	return others
}

func tableGate(g ir.Gate, controls int) *gate {
	info := g.Info()
	return &gate{inTable: true, op: g, controls: controls, params: len(info.Params), qubits: info.Qubits + controls}
}

func u2Gate() *gate {
	g := tableGate(ir.U, 0)
	g.params, g.arrange = 2, func(p []ir.Angle) []ir.Angle { return []ir.Angle{ir.Number(math.Pi / 2), p[0], p[1]} }
	return g
}

// withSpecPhase gives a form of u the phase by which the specification differs from Qiskit and Braket.
func withSpecPhase(g *gate, slopes ...float64) *gate {
	g.phase, g.disputed = &linearPhase{slopes: slopes}, true
	return g
}

var builtins = sync.OnceValue(func() library {
	return newLibrary("gphase", library{"U": withSpecPhase(tableGate(ir.U, 0), 0.5, 0, 0)})
})

var standardGates = sync.OnceValue(func() library {
	return newLibrary("p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu id", library{
		"CX": tableGate(ir.CX, 0), "phase": tableGate(ir.P, 0), "cphase": tableGate(ir.CP, 0), "u1": tableGate(ir.P, 0),
		"u2": withSpecPhase(u2Gate(), -0.5, -0.5), "u3": withSpecPhase(tableGate(ir.U, 0), 0, -0.5, -0.5),
	})
})

var version2Builtins = sync.OnceValue(func() library {
	return newLibrary("", library{"U": tableGate(ir.U, 0), "CX": tableGate(ir.CX, 0)})
})

var qelibGates = sync.OnceValue(func() library {
	return newLibrary("cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu3", library{
		"u3": tableGate(ir.U, 0), "u2": u2Gate(), "u1": tableGate(ir.P, 0), "cu1": tableGate(ir.CP, 0),
	})
})

// qiskitExtras are in Qiskit's qelib1.inc and not in the original, so a file may define them itself.
var qiskitExtras = sync.OnceValue(func() library {
	idle := tableGate(ir.I, 0)
	idle.params, idle.arrange = 1, func([]ir.Angle) []ir.Angle { return nil }
	return newLibrary("u p sx sxdg swap cswap crx cry cp csx cu rxx rzz rccx rc3x", library{
		"u0": idle, "c3x": tableGate(ir.X, 3), "c4x": tableGate(ir.X, 4), "c3sqrtx": tableGate(ir.SX, 3),
	})
})

// cirqExtras are not in stdgates.inc, and Cirq's exporter uses them as if they were.
var cirqExtras = sync.OnceValue(func() library { return newLibrary("sxdg", library{}) })

var braketGates = sync.OnceValue(func() library {
	renamed := library{"measure_ff": {params: 1, qubits: 1, opaque: "IQM's feed-forward"}, "cc_prx": {params: 3, qubits: 1, opaque: "IQM's feed-forward"}}
	for name, g := range map[string]ir.Gate{
		"i": ir.I, "si": ir.Sdg, "ti": ir.Tdg, "v": ir.SX, "vi": ir.SXdg, "phaseshift": ir.P, "cnot": ir.CX, "ccnot": ir.CCX, "cv": ir.CSX,
		"cphaseshift": ir.CP, "cphaseshift00": ir.CP00, "cphaseshift01": ir.CP01, "cphaseshift10": ir.CP10, "xx": ir.RXX, "yy": ir.RYY, "zz": ir.RZZ,
	} {
		renamed[name] = tableGate(g, 0)
	}
	renamed["ms"] = tableGate(ir.MS, 0)
	renamed["ms"].optional = new(ir.Number(math.Pi / 2))
	return newLibrary("x y z h s t rx ry rz cy cz swap cswap ecr iswap pswap xy prx gpi gpi2", renamed)
})

// fixedLibraries returns those whose names a program cannot define again.
func (l *lowerer) fixedLibraries() []library {
	fixed := []library{builtins()}
	if l.version == 2 {
		fixed[0] = version2Builtins()
	}
	if l.standard {
		fixed = append(fixed, standardGates())
	}
	if l.qelib {
		fixed = append(fixed, qelibGates())
	}
	return fixed
}

// openLibrary returns the one whose names a program has unless it defines them.
func (l *lowerer) openLibrary() library {
	switch {
	case l.qelib:
		return qiskitExtras()
	case l.version == 3 && !l.includedAny:
		return braketGates()
	case l.standard:
		return cirqExtras()
	}
	return nil
}

func (l *lowerer) fixedGate(name string) *gate {
	for _, lib := range l.fixedLibraries() {
		if g := lib[name]; g != nil {
			return g
		}
	}
	return nil
}

func (l *lowerer) libraryGate(name string) *gate {
	if g := l.fixedGate(name); g != nil {
		return g
	}
	return l.openLibrary()[name]
}

// findGate returns the gate that a call names, or nil. Library gates have a
// name space of their own, so a register may be called x.
func (l *lowerer) findGate(name string) *gate {
	sym := l.globals.find(name)
	switch {
	case sym != nil && sym.gate != nil && !sym.broken:
		return sym.gate
	case sym != nil && (sym.gate != nil || sym.routine != nil):
		return nil
	}
	g := l.fixedGate(name)
	if g == nil {
		g = l.openLibrary()[name]
		l.braket = l.braket || g != nil && !l.includedAny
	}
	if g != nil {
		l.borrow(name, true)
	}
	return g
}

func (l *lowerer) failUnknownGate(name string, pos ir.Pos) {
	sym, _ := l.scope.lookup(name)
	switch {
	case sym == nil:
	case sym.broken:
		panic(abandon{})
	case sym.routine != nil:
		l.raise(l.sources.Errorf(pos, "type", "%s is a subroutine, not a gate", name).WithHint("call it as %s(...), with its qubits inside the brackets", name))
	default:
		l.fail(pos, "type", "%s is %s, not a gate", name, sym.describe())
	}
	names := l.namesOf(func(s *symbol) bool { return s.gate != nil })
	for _, lib := range append(l.fixedLibraries(), l.openLibrary()) {
		names = slices.AppendSeq(names, maps.Keys(lib))
	}
	d := l.sources.Errorf(pos, "unknown-gate", "there is no gate named %s", name).Suggest(name, append(names, "measure", "reset", "barrier"))
	switch braket := braketGates()[name]; {
	case l.version == 2 && (name == "qubit" || name == "bit"):
		d.Hint = "OpenQASM 2 declares with qreg and creg; " + name + " needs OPENQASM 3.0;"
	case l.version == 3 && standardGates()[name] != nil:
		d.Hint = `it needs include "stdgates.inc";`
	case l.version == 2 && (qelibGates()[name] != nil || qiskitExtras()[name] != nil):
		d.Hint = `it needs include "qelib1.inc";`
	case l.standard && braket != nil && standardGates()[braket.op.String()] != nil && braket.inTable:
		d.Hint = "that is Braket's name; stdgates.inc calls it " + braket.op.String()
	case l.version == 3 && name == "nop":
		d.Hint = "the nop statement is newer than OpenQASM 3.1; leave it out"
	case l.standard && qiskitExtras()[name] != nil:
		d.Hint = "stdgates.inc does not have it, so it needs a gate definition"
	}
	l.raise(d)
}
