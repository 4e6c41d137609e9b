package conventions

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/walshc-project/walshc/"

// rules say what the packages in each place may import, tests aside. A name
// ending in "/..." covers all below it too. The first place that fits applies.
var rules = []struct {
	place   string
	imports []string
}{
	{"ir", nil},
	{"ir/...", []string{"ir/..."}},
	// The checker imports no pass, so that a bug in one cannot vouch for itself.
	{"sim/...", []string{"ir", "ir/witness", "sim/..."}},
	{"passes/...", []string{"ir", "ir/witness", "passes/..."}},
	{"backends/...", []string{"ir/...", "sim/...", "passes/...", "backends/..."}},
	{"stdlib/...", []string{"ir", "stdlib/..."}},
	{"golden/...", anything},
	{"internal/...", anything},
	{".", []string{"internal/..."}},
}

var anything = []string{"ir/...", "sim/...", "passes/...", "backends/...", "stdlib/...", "golden/...", "internal/..."}

func covers(pattern, pkg string) bool {
	root, below := strings.CutSuffix(pattern, "/...")
	return pkg == root || below && strings.HasPrefix(pkg, root+"/")
}

func mayImport(pkg, imported string) bool {
	for _, rule := range rules {
		if covers(rule.place, pkg) {
			return slices.ContainsFunc(rule.imports, func(pattern string) bool { return covers(pattern, imported) })
		}
	}
	return false
}

func TestRulesForbidImportsAgainstTheFlow(t *testing.T) {
	for _, pair := range [][2]string{{"sim/verify", "passes"}, {"passes", "sim"}, {"ir", "ir/qasm"}, {"ir/witness", "passes"}, {".", "ir"}, {"simple", "ir"}} {
		if mayImport(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}

func TestImportsFollowTheRules(t *testing.T) {
	root, checked := os.DirFS("../.."), 0
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if ours {
				checked++
			}
			if imported == "C" || ours && !mayImport(path.Dir(name), imported) {
				t.Errorf("%s may not import %s", name, imported)
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}
