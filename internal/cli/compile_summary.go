package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/review"
)

// summarise says what a compile did to the costs, and how it was checked.
func (s *session) summarise(name string, r backends.Report) {
	if s.quiet {
		return
	}
	checked := "NOT VERIFIED (--verify off)"
	if v := r.Verification; v.Status == "verified" {
		checked = fmt.Sprintf("verified by %s to within %.2g", strings.Join(v.Methods, " and "), v.ErrorBound)
	}
	if r.Estimate != nil {
		checked += fmt.Sprintf("; estimated success %.2g", r.Estimate.Success)
	}
	s.messagef("%s for %s: two-qubit gates %s -> %s, gates %d -> %d, depth %d -> %d\n  %s\n", review.Plain(name), review.Plain(r.Target),
		withWider(r.Source.TwoQubitGates, r.Source.WideGates), withWider(r.TwoQubitGates, r.WideGates),
		r.Source.Gates, r.Gates, r.Source.Depth, r.Depth, checked)
}

// withWider keeps a circuit of Toffolis from seeming to have cost nothing.
func withWider(twoQubit, wider int) string {
	if wider == 0 {
		return strconv.Itoa(twoQubit)
	}
	return fmt.Sprintf("%d and %d wider", twoQubit, wider)
}
