package review

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

func TestBudgetsAtTheirEdges(t *testing.T) {
	for text, most := range map[string]int{"depth=75": 75, "depth=+0": 70, "depth=-3": 67, "depth=+10%": 77, "depth=10%": 77, "depth=-2.5%": 68} {
		budget, err := ParseBudget(text)
		if err != nil {
			t.Fatal(err)
		}
		old := &ir.Costs{Depth: 70}
		if budget.check(old, &ir.Costs{Depth: most}) != "" || budget.check(old, &ir.Costs{Depth: most + 1}) == "" {
			t.Errorf("%s does not allow exactly %d", text, most)
		}
	}
}

// The spans follow the rules of CommonMark and of GitHub's tables.
func TestNamesStayText(t *testing.T) {
	for name, want := range map[string]string{
		"@all <b>[x](y).qasm": "| `@all <b>[x](y).qasm` |",
		"a|b.qasm":            "| `a\\|b.qasm` |",
		"`a``.qasm":           "| ``` `a``.qasm ``` |",
		"a\n# b\x1b.qasm":     "| `\"a\\n# b\\x1b.qasm\"` |",
	} {
		files := []File{NewFile(name, [2]*ir.Circuit{nil, {}}, nil, nil)}
		if got := string(Markdown(files)); !strings.Contains(got, "\n"+want+" added |") {
			t.Errorf("%q: want %s in\n%s", name, want, got)
		}
		if got := string(Text(files)); strings.Contains(got, "\x1b") || strings.Contains(got, "\n#") {
			t.Errorf("%q acts on the terminal in %q", name, got)
		}
	}
}
