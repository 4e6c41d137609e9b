package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/snapshot"
	"github.com/walshc-project/walshc/ir"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(name string) *ir.Circuit {
	return must(backends.Read(name, must(os.ReadFile(filepath.Join("testdata", "circuits", name+".qasm"))), ir.ReadOptions{}))
}

func TestSnapshots(t *testing.T) {
	files := map[string][]byte{}
	garnet := Placement{Device: builtIn("iqm-garnet"), Circuit: read("device")}
	anyPair := Placement{Device: ir.Device{Name: "trap", Qubits: 11}, Circuit: read("device")}
	for suffix, o := range map[string]Options{".txt": {}, ".ascii.txt": {ASCII: true, Width: 50}, ".svg": {SVG: true}} {
		for _, name := range []string{"braket", "device", "flow", "gates"} {
			files[name+suffix] = must(Circuit(read(name), o))
		}
		files["garnet"+suffix], files["any_pair"+suffix] = must(Lattice(garnet, o)), must(Lattice(anyPair, o))
	}
	files["eagle.txt"] = must(Lattice(Placement{Device: builtIn("ibm-eagle"), Circuit: &ir.Circuit{}}, Options{Width: 50}))
	files["excerpt.txt"] = must(Circuit(read("flow"), Options{Skip: 5, Limit: 5}))
	snapshot.Dir(t, "testdata/pictures", files)
}

func TestAnglesAreShownAsPeopleWriteThem(t *testing.T) {
	a, b, w := ir.Symbol("a"), ir.Symbol("b"), newWording(&ir.Circuit{}, Options{})
	for want, angle := range map[string]ir.Angle{
		"0": ir.Number(math.Copysign(0, -1)), "π": ir.Number(math.Pi), "-π/2": ir.Number(-math.Pi / 2), "2π/3": ir.Number(2 * math.Pi / 3),
		"π/1048576": ir.Number(math.Pi / (1 << 20)), "1.5708": ir.Number(1.5708), "1e-15": ir.Number(1e-15), "1e+300": ir.Number(1e300),
		"a-0.5*b-π/4": a.Sub(b.Scale(0.5)).Sub(ir.Number(math.Pi / 4)), "a/(2*b)": ir.Quotient.Apply(a, b.Scale(2)),
		"(a+b)**a": ir.Power.Apply(a.Add(b), a), "-cos(a+1)": ir.Cos.Apply(a.Add(ir.Number(1))).Scale(-1),
	} {
		if got := w.angle(angle); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// textOf fails unless svg is XML made of our own elements, and returns its text.
func textOf(t *testing.T, svg []byte) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "rect", "path", "circle", "text", "title"}, token.Name.Local) {
				t.Errorf("a name became the element %s", token.Name.Local)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	for name, want := range map[string]string{
		`<b>"&'</b>`: `<b>"&'</b>`, "]]><!--": "]]><!--", "a\nb\r\t": `a\nb\r\t`, "\x1b[2J\x00": `\x1b[2J\x00`,
		"\u202e\uffff": `\u202e\uffff`, "\xff": "\ufffd", "%s%d": "%s%d", "\u0301e": `\u0301e`,
	} {
		c := &ir.Circuit{}
		q, bits := c.AddQubits(name, 2), c.AddBits(name, 1)
		c.AddRotation(ir.RZ, c.AddInput(name), q[0])
		c.AddMeasure(q[0], bits[0])
		c.Append(ir.Op{Gate: ir.If, Flow: &ir.Flow{Conds: []*ir.Cond{ir.BitIs(bits[0], true)}, Blocks: []*ir.Block{{}}}})
		c.Results, c.Layout = []ir.ResultPragma{{Text: []string{name}}}, &ir.Layout{Initial: q, Final: q}
		for _, o := range []Options{{Width: 200}, {SVG: true}} {
			diagram := must(Circuit(c, o))
			lattice := must(Lattice(Placement{Device: ir.Device{Name: name, Qubits: 2}, Circuit: c, Source: c}, o))
			text := string(diagram) + string(lattice)
			if o.SVG {
				text = textOf(t, diagram) + textOf(t, lattice)
			}
			for _, place := range []string{want + "[1]", "rz(" + want + ")", "M→" + want, "if " + want, "Result: " + want, want + ", 2 working", "q1 (" + want} {
				if !strings.Contains(text, place) {
					t.Errorf("%q is not in\n%s", place, text)
				}
			}
			if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) }) {
				t.Errorf("%q has a character that cannot be shown", text)
			}
		}
	}
}

func TestWideAndCombiningCharactersStayAligned(t *testing.T) {
	c := &ir.Circuit{}
	a, b := c.AddQubits("量", 1)[0], c.AddQubits("e\u0301", 1)[0]
	c.AddRotation(ir.RZ, c.AddInput("角度"), a)
	c.Add(ir.CZ, a, b)
	want := "量[0]  ─┤rz(角度)├─●─\n" +
		"                   │\n" +
		" e\u0301[0]  ────────────●─\n"
	if got := string(must(Circuit(c, Options{}))); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestALongLabelMovesToAFootnote(t *testing.T) {
	c, name := &ir.Circuit{}, strings.Repeat("long", 30)
	c.AddRotation(ir.RZ, c.AddInput(name), c.AddQubits(name, 1)...)
	text := string(must(Circuit(c, Options{Width: NarrowestWidth})))
	joined := strings.ReplaceAll(text, "\n  ", "")
	if !strings.Contains(joined, "#1: "+name+"[0]") || !strings.Contains(joined, "#2: rz("+name+")") || !strings.Contains(text, "…#2├") {
		t.Errorf("got\n%s", text)
	}
	checkWidth(t, text, NarrowestWidth)
}

func checkWidth(t *testing.T, text string, width int) {
	t.Helper()
	for line := range strings.SplitSeq(text, "\n") {
		if len([]rune(line)) > width {
			t.Fatalf("%q is wider than %d", line, width)
		}
	}
}

func TestAHugeCircuitIsBounded(t *testing.T) {
	long, wide, parallel := &ir.Circuit{}, &ir.Circuit{}, &ir.Circuit{}
	long.AddQubits("q", 2)
	wide.AddQubits("q", 50_000)
	all := parallel.AddQubits("q", 50_000)
	for i := range ir.Qubit(50_000) {
		long.Add(ir.CX, i%2, 1-i%2)
		wide.Add(ir.CX, i, (i+25_000)%50_000)
	}
	for _, c := range []*ir.Circuit{long, wide} {
		if text := must(Circuit(c, Options{})); len(text) > 5<<20 || !bytes.Contains(text, []byte("of 50000. --skip")) {
			t.Errorf("%d bytes, ending %s", len(text), text[len(text)-200:])
		}
	}
	parallel.Append(ir.Op{Gate: ir.X, Controls: len(all) - 1, Qubits: all})
	if _, err := Circuit(parallel, Options{}); err == nil || !strings.Contains(err.Error(), "too many qubits") {
		t.Errorf("got %v", err)
	}
}
