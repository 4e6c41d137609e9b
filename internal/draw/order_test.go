package draw

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
)

var (
	wireLine = regexp.MustCompile(`^ *(q\[\d+\]|\(bits\)) [ »](.*)`)
	// A box gives its label's first word, and anything else is its own symbol.
	markText = regexp.MustCompile(`┤([^ (:→…├]*)[^├]*├|[●○⊕╳░]`)
)

// marksDrawn reads each wire of a text diagram from left to right, page after page.
func marksDrawn(text string, wires map[string][]string) {
	for line := range strings.Lines(text) {
		if wire := wireLine.FindStringSubmatch(line); wire != nil {
			for _, m := range markText.FindAllStringSubmatch(wire[2], -1) {
				if m[1] == "" {
					m[1] = m[0]
				}
				wires[wire[1]] = append(wires[wire[1]], m[1])
			}
		}
	}
}

// marksDue is the key of docs/drawing.md, applied to each operation in turn.
func marksDue(c *ir.Circuit) map[string][]string {
	wires := map[string][]string{}
	for op := range c.Walk() {
		op = op.Base()
		switch {
		case op.Gate == ir.Store:
			wires["(bits)"] = append(wires["(bits)"], fmt.Sprintf("c[%d]", op.Bits[0]))
			continue
		case op.Flow != nil:
			continue
		case len(op.Qubits) == 0:
			wires["(bits)"] = append(wires["(bits)"], op.Gate.String())
		}
		for i, q := range op.Qubits {
			due, special := map[ir.Gate]string{ir.Swap: "╳", ir.Barrier: "░", ir.Measure: "M"}[op.Gate]
			switch {
			case op.Gate == ir.GPhase && i == len(op.Qubits)-1:
				due = "negctrl"
			case i < op.NegControls:
				due = "○"
			case i < op.Controls || op.Controls > 0 && op.Gate == ir.Z:
				due = "●"
			case op.Controls > 0 && op.Gate == ir.X:
				due = "⊕"
			case !special:
				due = op.Gate.String()
			}
			wires[c.QubitName(q)] = append(wires[c.QubitName(q)], due)
		}
	}
	return wires
}

func randomCircuit(seed uint64) *ir.Circuit {
	return circuittest.Random(seed, circuittest.Shape{Qubits: 2 + int(seed%6), Gates: 40, Controls: 3, Inputs: true, Flow: true})
}

func TestEveryOperationAppearsOnceInOrder(t *testing.T) {
	for seed := range uint64(150) {
		c, width := randomCircuit(seed), NarrowestWidth+int(seed)
		total := len(slices.Collect(c.Walk()))
		// A third are drawn in several excerpts, which must add up to the same.
		limit := []int{total, total, 7}[seed%3]
		got, all := map[string][]string{}, ""
		for skip := 0; skip < total; skip += limit {
			text := string(must(Circuit(c, Options{Width: width, Skip: skip, Limit: limit})))
			marksDrawn(text, got)
			all += text
		}
		if want := marksDue(c); len(want) == 0 || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d: got %v, want %v in\n%s", seed, got, want, all)
		}
		checkWidth(t, all, width)
		plain := string(must(Circuit(c, Options{Width: width, ASCII: true})))
		if checkWidth(t, plain, width); strings.ContainsFunc(plain, func(r rune) bool { return r > unicode.MaxASCII }) {
			t.Fatalf("seed %d: not ASCII:\n%s", seed, plain)
		}
		if seed%10 == 0 {
			textOf(t, must(Circuit(c, Options{SVG: true})))
		}
	}
}

func TestEachBlockGetsOneFrameAroundAllThatItHolds(t *testing.T) {
	for seed := range uint64(100) {
		c, frames, inside := randomCircuit(seed), 0, 0
		for op := range c.Walk() {
			if op.Flow != nil && op.Gate != ir.Store {
				frames++
				for _, block := range op.Flow.Blocks {
					inside += countMarks(block)
				}
			}
		}
		// With no wrapping, a frame is a rectangle from its top left corner to the next top right one.
		var lines [][]rune
		for line := range strings.Lines(string(must(Circuit(c, Options{Width: 10_000})))) {
			lines = append(lines, []rune(line))
		}
		for top, line := range lines {
			for left, r := range line {
				if r != '╭' {
					continue
				}
				frames--
				right := left + slices.Index(line[left:], '╮')
				for y := top + 1; lines[y][left] != '╰'; y++ {
					inside -= len(markText.FindAllString(string(lines[y][left:right]), -1)) * len(wireLine.FindAllString(string(lines[y]), 1))
				}
			}
		}
		if frames != 0 || inside != 0 {
			t.Errorf("seed %d: %d frames are missing, and %d marks from inside them", seed, frames, inside)
		}
	}
}

func countMarks(block *ir.Block) (count int) {
	for op := range block.Walk() {
		if op.Gate == ir.Store {
			count++
		} else if op.Flow == nil {
			count += max(len(op.Qubits), 1)
		}
	}
	return count
}

func TestAConditionComesAfterTheMeasurementThatItReads(t *testing.T) {
	c := circuittest.Parse(t, 2, "h 0; h 0; measure 0 -> 0")
	c.Append(ir.Op{Gate: ir.If, Flow: &ir.Flow{Conds: []*ir.Cond{ir.BitIs(0, true)}, Blocks: []*ir.Block{&circuittest.Parse(t, 2, "x 1").Block}}})
	lines := strings.Split(string(must(Circuit(c, Options{ASCII: true}))), "\n")
	if measured, tested := strings.LastIndex(lines[0], "]"), strings.Index(lines[1], "+ if"); tested < measured {
		t.Errorf("got\n%s", strings.Join(lines, "\n"))
	}
}
