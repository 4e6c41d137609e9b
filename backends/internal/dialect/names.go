package dialect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// mostRenameNotes keeps the messages short. The header lists every renamed bit register.
const mostRenameNotes = 20

// Naming is a format's rules for declarations.
type Naming struct {
	// First and Rest say which characters may start a name, and follow. Both
	// must admit lower-case ASCII letters, and Rest digits and the underscore.
	First, Rest func(rune) bool
	Reserved    func(name string) bool
	// ReservedInput, if set, reserves more names for inputs alone.
	ReservedInput func(name string) bool
	// OfInputs, if set, holds the rules for the names of inputs.
	OfInputs *Naming
	// Scalars says that a single qubit or bit can be declared without a size.
	Scalars bool
	Qubits  QubitStyle
	// JoinedBits, if set, names the one register that several are joined into.
	// With ForceJoinedBits, a lone register takes that name too.
	JoinedBits      string
	ForceJoinedBits bool
}

// QubitStyle is how a format declares qubits.
type QubitStyle uint8

const (
	// KeepQubits keeps each register, and physical qubits.
	KeepQubits QubitStyle = iota
	// JoinQubits joins the registers into one, and keeps physical qubits.
	JoinQubits
	// DeclareQubits keeps each register, and makes one of physical qubits.
	DeclareQubits
	// NumberQubits declares none.
	NumberQubits
)

// Words returns a test for membership of the lists, whose words are separated by spaces.
func Words(lists ...string) func(string) bool {
	// The lists are short and seldom asked, so a map would not repay its making.
	words := strings.Fields(strings.Join(lists, " "))
	return func(word string) bool { return slices.Contains(words, word) }
}

// IsASCIIWord reports whether r is an ASCII letter, a digit or the underscore.
func IsASCIIWord(r rune) bool {
	return r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

// InputName returns an input's name in the text.
func (w *Writer) InputName(name string) string {
	if renamed, ok := w.Inputs[name]; ok {
		return renamed
	}
	return name
}

// Declare names the circuit's registers and inputs for the text. It writes
// nothing. A name that the format allows is never changed to make room for another.
func (w *Writer) Declare(rules Naming) {
	c := w.Circuit
	n := namer{Naming: rules, w: w, taken: map[string]bool{}, tried: map[string]int{}}
	qubits, bits := c.QubitRegisters, c.BitRegisters
	joinQubits := rules.Qubits == JoinQubits && len(qubits) > 1 || rules.Qubits == DeclareQubits && c.PhysicalQubits > 0
	joinBits := rules.JoinedBits != "" && len(bits) > 1 || rules.ForceJoinedBits && len(bits) > 0
	if joinQubits || rules.Qubits == NumberQubits {
		qubits = nil
	}
	if joinBits {
		bits = nil
	}
	for _, r := range slices.Concat(qubits, bits) {
		n.taken[r.Name] = true
	}
	for _, input := range c.Inputs {
		n.taken[input.Name] = true
	}

	w.QubitRegisters, w.BitRegisters = n.registers(qubits), n.registers(bits)
	if joinQubits {
		w.QubitRegisters = Registers{{Register: ir.Register{Name: n.fresh("q"), Size: c.NumQubits()}}}
	}
	if joinBits {
		n.joinBits()
	}
	first := 0
	for _, r := range c.BitRegisters {
		home := w.BitRegisters.Holding(first)
		w.Bits = append(w.Bits, ir.BitPlace{Name: r.Name, Size: r.Size, Register: home.Name, Offset: first - home.First})
		first += r.Size
	}
	n.inputs()
}

type namer struct {
	Naming
	w       *Writer
	taken   map[string]bool
	tried   map[string]int // by stem: the last suffix used
	renamed int
}

func (n *namer) registers(source []ir.Register) Registers {
	var registers Registers
	first := 0
	for _, r := range source {
		if !n.allows(r.Name) {
			r.Name = n.rename("register", r.Name, r.Pos)
		}
		r.Scalar = r.Scalar && n.Scalars
		registers = append(registers, Register{r, first})
		first += r.Size
	}
	return registers
}

func (n *namer) joinBits() {
	c, name := n.w.Circuit, n.JoinedBits
	if !n.ForceJoinedBits {
		name = n.fresh(name)
	}
	n.w.BitRegisters = Registers{{Register: ir.Register{Name: name, Size: c.NumBits()}}}
	if first := c.BitRegisters[0]; len(c.BitRegisters) > 1 {
		n.w.NoteOnce(c.BitRegisters[1].Pos, "the bit registers are joined into "+name+", in declaration order; the header gives the map")
	} else if first.Name != name {
		n.w.NoteOnce(first.Pos, fmt.Sprintf("register %q is written as %s, where %s's results are read", first.Name, name, n.w.language))
	}
}

func (n *namer) inputs() {
	if n.OfInputs != nil {
		n.Naming = *n.OfInputs
	}
	for _, input := range n.w.Circuit.Inputs {
		if n.allows(input.Name) && (n.ReservedInput == nil || !n.ReservedInput(input.Name)) {
			continue
		}
		if n.w.Inputs == nil {
			n.w.Inputs = map[string]string{}
		}
		n.w.Inputs[input.Name] = n.rename("input", input.Name, input.Pos)
	}
}

func (n *namer) allows(name string) bool { return n.spell(name) == name && !n.Reserved(name) }

// spell returns the nearest name that is made of the format's characters.
func (n *namer) spell(name string) string {
	runes := []rune(name)
	for i, r := range runes {
		if !n.Rest(r) {
			runes[i] = '_'
		}
	}
	if len(runes) == 0 || !n.First(runes[0]) {
		return "v_" + string(runes)
	}
	return string(runes)
}

func (n *namer) fresh(stem string) string {
	name := stem
	for n.taken[name] || n.Reserved(name) {
		n.tried[stem]++
		name = stem + "_" + strconv.Itoa(n.tried[stem])
	}
	n.taken[name] = true
	return name
}

func (n *namer) rename(kind, name string, pos ir.Pos) string {
	stem, why := n.spell(name), "cannot spell"
	if stem == name {
		why = "reserves"
	}
	renamed := n.fresh(stem)
	message := fmt.Sprintf("%s %q is written as %s, since %s %s that name", kind, name, renamed, n.w.language, why)
	if n.renamed++; n.renamed > mostRenameNotes {
		message = "more names are changed likewise"
	}
	n.w.NoteOnce(pos, message)
	return renamed
}
