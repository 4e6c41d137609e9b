package review

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Markdown gives a table of the files for a pull request, and then the details of those that changed.
func Markdown(files []File) []byte {
	text := fmt.Appendf(nil, "### Circuits: %s\n\n| Circuit | Verdict | Qubits | Gates | Two-qubit gates | Depth |\n|---|---|---|---|---|---|\n", tally(files))
	for _, f := range files {
		text = fmt.Appendf(text, "| %s | %s |", cell(f.Name), f.verdict())
		summary, _ := f.rows()
		for _, r := range summary {
			switch {
			case !slices.Contains([]string{"qubits", "gates", "two-qubit gates", "depth"}, r.label):
			case f.Change == Invalid:
				text = append(text, " |"...)
			case r.a == r.b:
				text = fmt.Appendf(text, " %d |", r.a)
			default:
				text = fmt.Appendf(text, " %d → %d |", r.a, r.b)
			}
		}
		text = append(text, '\n')
	}
	for _, f := range files {
		if f.Result == nil && len(f.Exceeded) == 0 || f.isUnchanged() && len(files) > 1 && f.Chance == 0 {
			continue
		}
		text = fmt.Appendf(text, "\n#### %s\n\n- %s\n", code(f.Name), strings.TrimSpace("**"+f.verdict()+"** "+f.reason()))
		for _, line := range f.details(code) {
			text = fmt.Appendf(text, "- %s\n", line)
		}
		text = append(text, "\n| Cost | A | B | Change |\n|---|---:|---:|---:|\n"...)
		summary, operations := f.rows()
		for i, r := range slices.Concat(summary, operations) {
			if i >= len(summary) {
				r.label = cell(r.label)
			}
			text = fmt.Appendf(text, "| %s | %d | %d | %s |\n", r.label, r.a, r.b, r.change())
		}
	}
	return text
}

// code makes a name a Markdown code span, in which nothing is markup, a link or a mention.
func code(name string) string {
	name = Plain(name)
	fence := "`"
	for strings.Contains(name, fence) {
		fence += "`"
	}
	if fence != "`" || strings.TrimSpace(name) != name {
		name = " " + name + " "
	}
	return fence + name + fence
}

// cell is code for a table, where a bar would end the cell even inside a span.
func cell(name string) string {
	if strings.Contains(name, `\|`) {
		name = strings.ReplaceAll(strconv.Quote(name), "|", `\x7c`)
	}
	return strings.ReplaceAll(code(name), "|", `\|`)
}
