package conventions

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Go runs the initialisers of every linked package before main, whatever the
// command, and a small circuit compiles in less time than these take.
var slowToStart = map[string]string{
	"runtime/cgo":                        "it makes the binary load the C library",
	"net":                                "it links runtime/cgo wherever a C compiler is installed",
	"os/user":                            "it links runtime/cgo wherever a C compiler is installed",
	"github.com/russross/blackfriday/v2": "it compiles regular expressions",
	"gonum.org/v1/plot":                  "it parses twelve fonts; the canvases below it do not",
}

func TestTheBinaryLinksNothingSlowToStart(t *testing.T) {
	list, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../..").Output()
	linked := strings.Fields(string(list))
	if err != nil || !slices.Contains(linked, module+"ir") {
		t.Fatalf("go list gave %q: %v", list, err)
	}
	for _, pkg := range linked {
		if why, slow := slowToStart[pkg]; slow {
			t.Errorf("the binary links %s, and %s", pkg, why)
		}
	}
}
