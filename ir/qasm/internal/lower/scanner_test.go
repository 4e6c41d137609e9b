package lower

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

func describeBlock(out *strings.Builder, b *ir.Block) {
	fmt.Fprintf(out, "{ phase %v\n", b.Phase)
	for _, op := range b.All() {
		fmt.Fprintln(out, op, op.Pos, op.Unit)
		if op.Flow == nil {
			continue
		}
		for conds := op.Flow.Conds; len(conds) > 0; conds = append(conds[1:len(conds):len(conds)], conds[0].Args...) {
			fmt.Fprintln(out, conds[0].Kind, conds[0].Bits, conds[0].Value)
		}
		for _, nested := range op.Flow.Blocks {
			describeBlock(out, nested)
		}
	}
	out.WriteString("}\n")
}

func describe(text string, mode Mode) (description string, compiled bool) {
	c, diagnostics := Run("t.qasm", []byte(text), ir.ReadOptions{}, mode)
	var out strings.Builder
	fmt.Fprintln(&out, diagnostics.Error())
	if c != nil {
		fmt.Fprintln(&out, c.QubitRegisters, c.BitRegisters, c.PhysicalQubits, c.Inputs, c.Results)
		describeBlock(&out, &c.Block)
	}
	return out.String(), c != nil
}

func comparePaths(t *testing.T, text string) (compiled bool) {
	t.Helper()
	got, compiled := describe(text, Compile)
	if want, _ := describe(text, GrammarOnly); got != want {
		t.Fatalf("%.2000s\nscanner:\n%.2000s\ngrammar:\n%.2000s", text, got, want)
	}
	return compiled
}

// productions is a grammar of plain programs and near misses, with <name> for a choice.
var productions = map[string][]string{
	"program": {
		`OPENQASM 2.0;<_>include "qelib1.inc";qreg q[3];qreg r[3];creg c[3];creg m[1];gate g(t) p {rz(t) p;}<list>`,
		`OPENQASM 3.0;<_>include "stdgates.inc";qubit[3] q;qubit[3] r;bit[3] c;bit m;input float[64] a;gate g(t) p {rz(t) p;}<list>`,
		`include "stdgates.inc";qubit[3] q;qubit r;bit[3] c;bit m;input float a;gate g(t) p {rz(t) p;}<definition>`,
		`include "stdgates.inc";qubit[3] q;qubit r;bit[3] c;bit m;input float a;gate g(t) p {rz(t) p;}<statement>if(<condition>) x r;`,
		`include "qelib1.inc";qreg q[3];qreg r[1];gate g(t) p {rz(t) p;}<definition>`,
		`qreg q[3];qubit r;creg c[3];bit m = 1;input angle a;gate g(t) p {rz(t) p;}<list>`,
		"bit[3] c;bit m;#pragma braket verbatim\nbox{rx(<sum>) $<i>;<_>cz $4, $<i>;}barrier;m = measure $<i>;",
	},
	"list": {"<_><statement>", "<list><_><statement>"},
	"statement": {
		"h <qubit>;", "cz q[<i>],<_>r;", "cz <qubit> , <qubit><_>;", "rz(<sum>)<_><qubit>;", "rx (<sum>) <qubit>;", "g(<sum>) <qubit>;", "U(<sum>,<sum>,<sum>) <qubit>;",
		"cswap q[<i>],r,<qubit>;", "gphase(<sum>);", "measure q[<i>]<_>-><_><bit>;", "<bit> = measure q[<i>];", "measure q -> c;", "reset <qubit>;", "barrier <qubit>,<qubit>;",
		"if (<condition>)<_><body>", "if(<condition>) <body><_>else <body>", "box {<list><_>}", "<odd>",
		"<power> <onequbit> <qubit>;", "<control><power><onequbit> q[<i>], r;", "ctrl(2)@ x q[0],q[1],r;", "<control> gphase(<sum>) r;",
	},
	"power":    {"inv @ ", "inv@", "pow(2) @ ", "pow(-3)@", "pow(0.5) @ ", "pow(<sum>) @ ", "inv @ pow(2.0) @ ", ""},
	"control":  {"ctrl @ ", "negctrl @ ", "ctrl ( 1 ) @", "ctrl @ ", "negctrl(1) @ ", "ctrl(0) @ "},
	"onequbit": {"x", "t", "rz(<sum>)", "g(<sum>)", "U(1,<sum>,2)"},
	"definition": {
		"gate k(<formal>,u)<_>p,w{<calls><_>}k(<sum>,<sum>) q[<i>],r;k(0,<long>) r,q[0];", "gate k(<formal>,u) p,w{<calls>}<control><power>k(1,2) r,q[0],q[1];",
		"gate rzz(<formal>) p,w{<call>}rzz(1) q[0],r;", "gate k p{}k q;",
	},
	"formal": {"a", "a", "a", "a", "pi", "p"},
	"long":   {"1", "sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(sin(a)))))))))))))))))"},
	"calls":  {"<_><call>", "<calls><_><call>"},
	"call": {
		"h p;", "cz w , p;", "rz(<sum>) w;", "rx(u*<sum>-a) p;", "g(-u/2) w;", "U(a,<sum>,u) p;", "barrier p,w;", "<control><onequbit> p,w;", "<power>rz(u) w;", "rz(pi/u) p;", "<oddcall>",
	},
	"oddcall":    {"cz p,p;", "x r;", "x $0;", "x p[0];", "reset p;", "k(1,2) p,w;", "rzz(1) p,w;", "rz(p) w;", "x u;", "barrier;", "pow(u) @ x p;", "gphase(u);"},
	"test":       {"<bit>", "c", "<i>", "true", "!<test>", "(<test><comparison><test>)", "<bit><comparison><test>"},
	"comparison": {"==", " != ", "<", ">=", " <= ", ">", "&&", " || ", "&", "|", " ^ ", "<<"},
	"odd": {
		"qreg q[1];", "qreg pi[1];", "input float tau;", "bit[0] z;", "qubit box;", "x q[3];", "x q[1]", "xπ q;", "x c;", "x() q;", "x q,;", "x $0;", "barrier;",
		"m[0] = measure q[0];", "end;", "#pragma a\n", "OPENQASM 3;", "reset;", "/* open", "rz(1 2) q;", "#pragma braket verbatim\n",
	},
	"body":      {"<statement>", "{<list>}", "{ }"},
	"condition": {"<bit>", "!<bit>", "c==<i>", "<bit> == 1", "c == 9", "c", "<test>", "c<comparison><i>", "<bit><comparison><test>"},
	"qubit":     {"q[<i>]", "q [ <i> ]", "r", "q"},
	"bit":       {"c[<i>]", "m"},
	"i":         {"0", "1", "2", "02"},
	"sum":       {"<factor>", "<factor>", "<sum>+<factor>", "<sum> - <factor>", "<sum>*<factor>", "<sum>/<factor>"},
	"factor":    {"<number>", "<number>", "pi", "-<factor>", "(<sum>)"},
	"number":    {"3", "7", "0.1", "1.", ".5e+1", "2E-3", "1.2345678901234567", "<rare>"},
	"rare":      {"0", "a", "a", "tau", "π", "9007199254740993", "94906267*94906267", "1e999", "1e", "2^2", "2**2", "1_0", "+1", "sin(1)", "2 s"},
	"_":         {"", " ", " ", "\n", "\n\t", " // note\n", "/**/", "\u00a0"},
}

var choice = regexp.MustCompile(`<[a-z_]+>`)

func expandChoices(text string, random *rand.Rand) string {
	return choice.ReplaceAllStringFunc(text, func(name string) string {
		options := productions[name[1:len(name)-1]]
		return expandChoices(options[random.IntN(len(options))], random)
	})
}

func TestScannerEqualsGrammar(t *testing.T) {
	const programs = 2000
	random, compiled := rand.New(rand.NewPCG(1, 2)), 0
	for range programs {
		if text := expandChoices("<program>", random); len(text) < 5000 && comparePaths(t, text) {
			compiled++
		}
	}
	if compiled < programs/4 {
		t.Errorf("only %d programs were valid", compiled)
	}
}

func TestScannerEqualsGrammarOnOutsidePrograms(t *testing.T) {
	for _, pattern := range []string{"cases/*.qasm", "corpus/dynamic/*.qasm", "corpus/spec/*.qasm"} {
		for _, name := range shareddata.Files(t, pattern) {
			data, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			comparePaths(t, string(data))
		}
	}
}

func TestPlainProgramNeedsNoGrammar(t *testing.T) {
	l := runOnce("t.qasm", nil, ir.ReadOptions{}, Compile, hindsight{})
	file, err := l.sources.Add("t.qasm", []byte(`// plain
OPENQASM 3.0;
include "stdgates.inc";
input float[64] a; qubit[2] q; bit[2] c;
gphase(-pi / 4); h q; rz(2.0 * a - 1e-3) q[1]; barrier q; c = measure q;
if (c == 2) { reset q[0]; } else x q[1];
#pragma braket verbatim
box { cz q[0], q[1]; }
measure q[0] -> c[1];
gate g(t) p, r { rz(-t / 2) p; ctrl @ inv @ s p, r; }
negctrl(1) @ pow(0.5) @ x q[0], q[1];
if (c[0] == true && !(c < 3)) g(1) q[0], q[1];
`))
	if err != nil {
		t.Fatal(err)
	}
	l.version = syntax.DetectVersion(file.Text)
	l.current.file = file
	if end := l.scanPlain(file, 0); end != len(file.Text) || l.errors > 0 {
		t.Errorf("the scanner stopped at %q with %v", file.Text[end:], l.diagnostics)
	}
}
