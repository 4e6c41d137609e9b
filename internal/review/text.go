package review

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/walshc-project/walshc/sim/equiv"
)

// Text gives one file's verdict, evidence and costs.
func (f File) Text() []byte {
	var out bytes.Buffer
	separator := " "
	if f.Result != nil && f.Verdict == equiv.Undecided {
		separator = ": "
	}
	out.WriteString(strings.TrimSpace(f.verdict()+separator+f.reason()) + "\n")
	for _, line := range f.details(Plain) {
		out.WriteString("  " + line + "\n")
	}
	if f.Change == Invalid {
		return out.Bytes()
	}
	summary, operations := f.rows()
	text := []byte("\n\tA\tB\tchange\n")
	for _, r := range slices.Concat(summary, operations) {
		text = fmt.Appendf(text, "%s\t%d\t%d\t%s\n", r.label, r.a, r.b, r.change())
	}
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	_, _ = table.Write(text) // a buffer cannot fail
	_ = table.Flush()
	return out.Bytes()
}

// Text gives each file under its name, in full unless it is equivalent at the same cost, and then a tally.
func Text(files []File) (text []byte) {
	for _, f := range files {
		if text = append(text, Plain(f.Name)+": "...); f.isUnchanged() {
			text = fmt.Appendf(text, "equivalent %s; the same cost\n", f.reason())
		} else {
			text = append(append(text, f.Text()...), '\n')
		}
	}
	return append(text, tally(files)+"\n"...)
}
