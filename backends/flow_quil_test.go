package backends_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

var flowPrograms = flag.Int("flow-programs", 300, "how many random programs with control flow to compile to Quil")

// flowChoices is a grammar of control flow, with <name> for a choice. The first choice of each name ends the recursion.
var flowChoices = map[string][]string{
	"list": {"<step>", "<step>", "<step><list>", "<step><list>", ""},
	"step": {
		"h q[<i>];", "c[<i>] = measure q[<i>];", "c[<i>] = <test>;", "if (<test>) { <list> }", "if (<test>) { <list> } else { <list> }",
		"while (<test>) { c = measure q; <body> }", "while (<test>) { <body> }", "for int i in [0:1] { <body> }", "if (<test>) end;",
		"switch (int(c)) { case 0, 3 { <list> } case 5 { <list> } default { <list> } }",
	},
	"body": {"<jump>", "<list>", "<list><body>", "if (<test>) { <body> } <body>", "if (<test>) { <body> } else { <body> }", "if (<test>) <jump> <body>"},
	"jump": {"break;", "continue;"},
	"test": {"c[<i>]", "!c[<i>]", "true", "c < 8", "c == 5", "c > 2", "(<test> && <test>)", "(<test> || <test>)", "(<test> != <test>)"},
	"i":    {"0", "1", "2"},
}

var flowChoice = regexp.MustCompile(`<[a-z]+>`)

func randomFlow(text string, depth int, random *rand.Rand) string {
	return flowChoice.ReplaceAllStringFunc(text, func(name string) string {
		options := flowChoices[name[1:len(name)-1]]
		if depth <= 0 && name != "<i>" && name != "<jump>" {
			options = options[:1]
		}
		return randomFlow(options[random.IntN(len(options))], depth-1, random)
	})
}

// Quil has only jumps, and its reader must nest again whatever the writer agrees to write.
func TestAnyControlFlowCompilesToQuilOrIsRefused(t *testing.T) {
	random, compiled, refused := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range *flowPrograms {
		text := `include "stdgates.inc"; qubit[3] q; bit[3] c; ` + randomFlow("<step><list>", 3+random.IntN(4), random)
		c, err := backends.Read("flow.qasm", []byte(text), ir.ReadOptions{Limits: ir.Limits{LoopSteps: 50}})
		if err != nil {
			continue
		}
		switch _, err := backends.Compile(t.Context(), c, backends.Options{Format: backends.Quil}); {
		case errors.Is(err, backends.ErrCheckFailed):
			t.Errorf("%s\n%v", text, err)
		case err != nil:
			refused++
		default:
			compiled++
		}
	}
	if refused == 0 || compiled < *flowPrograms/2 {
		t.Errorf("%d programs compiled and %d were refused", compiled, refused)
	}
}

func TestExtremeDelaysCompileToQuil(t *testing.T) {
	c, err := backends.Read("delay.qasm", []byte("qubit q; delay[1e300s] q; delay[1e-310ns] q;"), ir.ReadOptions{})
	if err == nil {
		_, err = backends.Write(t.Context(), c, backends.Quil)
	}
	if err != nil {
		t.Error(err)
	}
}
