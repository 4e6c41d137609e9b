package dialect

import (
	"slices"
	"strconv"

	"github.com/walshc-project/walshc/ir"
)

// bytesPerGate is a guess at a line's length, which spares most copying as the text grows.
const bytesPerGate = 24

// Writer is the state of writing one circuit. It keeps the first refusal and
// reports it from [Writer.Finish], so the code that writes need not pass errors up.
type Writer struct {
	Output
	Circuit *ir.Circuit
	// QubitRegisters and BitRegisters are the registers of the text, set by [Writer.Declare].
	// The first is empty where qubits are numbers.
	QubitRegisters, BitRegisters Registers
	// Notation spells inputs by their names in the text.
	Notation ir.Notation

	language string
	noted    map[string]bool
	refusal  *ir.Diagnostic
}

// NewWriter starts writing c. Messages call the format by the name language.
func NewWriter(c *ir.Circuit, language string) *Writer {
	w := &Writer{Circuit: c, language: language, noted: map[string]bool{}}
	w.Text = make([]byte, 0, bytesPerGate*c.Len())
	w.Notation.Input = w.InputName
	return w
}

// Finish returns the output, or the first refusal.
func (w *Writer) Finish() (*Output, error) {
	if w.refusal != nil {
		return nil, w.refusal
	}
	return &w.Output, nil
}

// Refused reports whether the writing has failed.
func (w *Writer) Refused() bool { return w.refusal != nil }

// Refuse fails the writing. The reason continues a sentence that starts with the format's name.
func (w *Writer) Refuse(pos ir.Pos, reason, hint string) {
	if w.refusal == nil {
		w.refusal = w.Circuit.Sources.Errorf(pos, "format-limit", "%s %s", w.language, reason)
		w.refusal.Hint = hint
	}
}

// RefuseGate fails the writing at a gate that the format does not have.
func (w *Writer) RefuseGate(op ir.Op) {
	w.Refuse(op.Pos, "has no gate "+op.Name(), "choose a basis of gates that the format has")
}

// RefuseResults fails the writing if the circuit asks for Braket results.
func (w *Writer) RefuseResults() {
	if results := w.Circuit.Results; len(results) > 0 {
		w.Refuse(results[0].Pos, "has no result pragmas", "measure instead, or write the format braket or qasm3")
	}
}

// NoteOnce adds a note at the first place that gives rise to it.
func (w *Writer) NoteOnce(pos ir.Pos, message string) {
	if !w.noted[message] {
		w.noted[message] = true
		w.Notes = append(w.Notes, w.Circuit.Sources.Notef(pos, "%s", message))
	}
}

// OmitBarrier tells the user that the format's barriers are left out.
func (w *Writer) OmitBarrier(op ir.Op) {
	w.NoteOnce(op.Pos, "barriers are left out of the output, as not every machine that runs this format takes them")
}

// OpenBox returns the contents of a box, for a format that has none.
// A duration would be lost, so it is refused.
func (w *Writer) OpenBox(op ir.Op) *ir.Block {
	if len(op.Params) > 0 {
		w.Refuse(op.Pos, "cannot give a box a duration", "write the format qasm3")
	}
	w.NoteOnce(op.Pos, "this format has no boxes, so their contents are written without them")
	return op.Flow.Blocks[0]
}

// Header writes the comment that holds what the format cannot say. Call it after [Writer.Declare].
func (w *Writer) Header(comment string, keepsPhase bool) {
	h := ir.Header{Qubits: w.Circuit.NumQubits(), Layout: w.Circuit.Placement(), PhaseDropped: !keepsPhase}
	if slices.ContainsFunc(w.Bits, func(p ir.BitPlace) bool { return p.Name != p.Register }) {
		h.Bits = w.Bits
	}
	w.Text = h.AppendText(w.Text, comment)
}

// Put writes pieces of text as they are.
func (w *Writer) Put(pieces ...string) {
	for _, piece := range pieces {
		w.Text = append(w.Text, piece...)
	}
}

// Int writes a number.
func (w *Writer) Int(n int) { w.Text = strconv.AppendInt(w.Text, int64(n), 10) }

// Angle writes an angle so that it reads back bit for bit.
func (w *Writer) Angle(a ir.Angle) { w.Text = a.AppendText(w.Text, w.Notation) }

// Params writes a gate's parameters in brackets, if it has any.
func (w *Writer) Params(params []ir.Angle) {
	separator := "("
	for _, a := range params {
		w.Put(separator)
		w.Angle(a)
		separator = ", "
	}
	if len(params) > 0 {
		w.Put(")")
	}
}

// Bit writes a classical bit by its register and index.
func (w *Writer) Bit(b ir.Bit) { w.Text = w.BitRegisters.appendElement(w.Text, int(b)) }

// Qubit writes a qubit as OpenQASM does: by its register and index, or as $n.
func (w *Writer) Qubit(q ir.Qubit) {
	if len(w.QubitRegisters) == 0 {
		w.Put("$")
		w.Int(int(q))
		return
	}
	w.Text = w.QubitRegisters.appendElement(w.Text, int(q))
}

// Operands ends an OpenQASM statement with its qubits.
func (w *Writer) Operands(qubits []ir.Qubit) {
	separator := " "
	for _, q := range qubits {
		w.Put(separator)
		w.Qubit(q)
		separator = ", "
	}
	w.Put(";\n")
}

// Call writes an OpenQASM gate call under the format's name for op, or refuses it if there is none.
func (w *Writer) Call(names *GateNames, op ir.Op) {
	if op.Controls > 0 {
		op = op.Named()
	}
	if op.Controls > 0 || names[op.Gate] == "" {
		w.RefuseGate(op)
		return
	}
	w.Put(names[op.Gate])
	w.Params(op.Params)
	w.Operands(op.Qubits)
}
