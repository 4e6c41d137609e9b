package lower

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// outcome describes all that a reading gives, every bit of every angle included.
func outcome(text string, grammarOnly bool) string {
	c, found := Lower("a.quil", []byte(text), Options{GrammarOnly: grammarOnly})
	description := found.Error()
	if c != nil {
		description += fmt.Sprint(c.NumQubits())
		for op := range c.Walk() {
			description += fmt.Sprint("\n", op, " at ", op.Pos)
			for _, a := range op.Params {
				description += fmt.Sprintf(" %x", math.Float64bits(a.Constant()))
			}
		}
	}
	return description
}

func TestScannerAgreesWithGrammar(t *testing.T) {
	const (
		number  = `-?(pi|[0-9]{1,3}|[0-9]?\.[0-9]{1,18}|[0-9]\.?[eE][-+]?[0-9]{1,3})`
		product = ` ?(` + number + `( ?[*/] ?` + number + `){0,3}|(` + number + ` ?\* ?)?-?(t|t|t|ro|u)\[[001]\])( ?[-+] ?` + number + `)? ?`
		gate    = `(DAGGER |){1,2}(RX\(` + product + `\)|G\(` + product + `,` + product + `\)|H|CNOT 7|CONTROLLED\tT 8)`
		noise   = `[-+*/^(),.;#\[\]0-9ei _é]|MEASURE |FORKED |RESET |99999999|`
	)
	lines := rapid.StringMatching(`[ \t]?(` + gate + ` {1,2}[0-9]|JUMP(-WHEN)? @[aab]( ro\[[0-3]\])?|MEASURE [0-9]( ro\[[0-3]\]| t\[0\])?) ?(# c)?`)
	plain := 0
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			line := lines.Draw(t, "line")
			if rapid.Bool().Draw(t, "damaged") {
				at := rapid.IntRange(0, len(line)).Draw(t, "at")
				line = line[:at] + rapid.StringMatching(noise).Draw(t, "noise") + line[min(at+rapid.IntRange(0, 1).Draw(t, "cut"), len(line)):]
			}
			if _, isPlain := new(syntax.Plain).Scan(line, 0, true); isPlain {
				plain++
			}
			text := strings.Join([]string{"DECLARE ro BIT[3]; DECLARE t REAL", "DEFCIRCUIT G(%a, %b) q:", "    U(%a, %b, 0) q", line, "X 0; LABEL @a"}, "\n")
			if fast, slow := outcome(text, false), outcome(text, true); fast != slow {
				t.Fatalf("%q\nscanner: %s\ngrammar: %s", line, fast, slow)
			}
		}
	})
	if plain == 0 {
		t.Error("the scanner took no line")
	}
}
