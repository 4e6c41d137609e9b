package backends_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/passes"
)

var hTAndCX = []string{"h", "t", "cx"}

func TestADiscreteBasisTakesItsShortestWords(t *testing.T) {
	// t is an eighth of a turn about Z, and h exchanges Z and X.
	for gate, want := range map[string]int{"s": 2, "z": 4, "rz(3*pi/4)": 3, "sx": 4, "rx(pi/4)": 3, "x": 6, "tdg": 7} {
		out := got(compileText(t, qasmStart+"qubit q;"+gate+" q;", backends.Options{Basis: hTAndCX}))(t)
		if out.Report.Gates != want {
			t.Errorf("%s takes %d gates, want %d", gate, out.Report.Gates, want)
		}
	}
	_, err := compileText(t, qasmStart+"qubit q; rz(pi/8) q;", backends.Options{Basis: hTAndCX})
	wantRefusal(t, err, "cannot write this with the gates h, t, cx")
}

func TestCliffordAndTCircuitsFitADiscreteBasisAtEveryLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	gates := [][]string{{"h", "s", "sdg", "t", "tdg", "x", "y", "z", "sx"}, {"cx", "cz", "cy", "swap"}, {"ccx", "cswap"}}
	for trial := range 24 {
		var text strings.Builder
		for range 30 {
			order, width := random.Perm(4), []int{1, 1, 1, 2, 2, 3}[random.IntN(6)]
			fmt.Fprintf(&text, "%s q[%d]", gates[width-1][random.IntN(len(gates[width-1]))], order[0])
			for _, q := range order[1:width] {
				fmt.Fprintf(&text, ", q[%d]", q)
			}
			text.WriteString(";\n")
		}
		o := backends.Options{Basis: hTAndCX, Level: got(passes.LevelOf(trial % 4))(t), Coupling: []string{"", "", "line:4"}[trial%3]}
		if _, err := compileText(t, qasmStart+"qubit[4] q;\n"+text.String(), o); err != nil {
			t.Errorf("trial %d: %v", trial, err)
		}
	}
}
