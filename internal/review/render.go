package review

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/walshc-project/walshc/sim/equiv"
)

// Plain quotes a name that could move the cursor or start a line of its own.
func Plain(name string) string {
	if !utf8.ValidString(name) || strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }) || strings.HasPrefix(name, "::") {
		return strconv.Quote(name)
	}
	return name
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

// bound keeps three digits, rounded outwards by round.
func bound(x float64, round func(float64) float64) string {
	if x < 1e-300 {
		return "0"
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return strconv.FormatFloat(round(x/unit)*unit, 'g', 3, 64)
}

func (f File) verdict() string {
	if f.Result == nil {
		return string(f.Change)
	}
	return string(f.Verdict)
}

// reason gives the method and the bounds.
func (f File) reason() string {
	if f.Result == nil {
		return ""
	}
	lower, upper := bound(f.Lower, math.Floor), bound(f.Upper, math.Ceil)
	switch {
	case f.Verdict == equiv.Different:
		return fmt.Sprintf("by %s: the distance is at least %s", f.Method, lower)
	case f.Verdict == equiv.Undecided:
		return fmt.Sprintf("the distance is between %s and %s; --effort may narrow that", lower, upper)
	case f.Chance > 0:
		return fmt.Sprintf("by %s on random states: the distance is at most %s, with a chance of error below %.1g", f.Method, upper, f.Chance)
	}
	return fmt.Sprintf("by %s: the distance is at most %s", f.Method, upper)
}

// details lists the evidence, notes and exceeded budgets, with users' names put through quote.
func (f File) details(quote func(string) string) (lines []string) {
	if f.Result != nil {
		if f.Input != "" {
			lines = append(lines, fmt.Sprintf("they differ on the input %s (qubit 0 on the right)", quote("|"+f.Input+">")))
		}
		var values, places []string
		for _, name := range slices.Sorted(maps.Keys(f.Values)) {
			values = append(values, quote(fmt.Sprintf("%s=%v", name, f.Values[name])))
		}
		if len(values) > 0 {
			lines = append(lines, "they differ at "+strings.Join(values, ", "))
		}
		for _, place := range f.Parting {
			places = append(places, quote(fmt.Sprintf("%s:%d", place.File, place.Line)))
		}
		if len(places) > 0 {
			lines = append(lines, "they part near "+strings.Join(places, " and "))
		}
		for _, note := range f.Notes {
			lines = append(lines, "note: "+note)
		}
	}
	return append(lines, f.Exceeded...)
}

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

// isUnchanged reports whether a reviewer has nothing to look at.
func (f File) isUnchanged() bool {
	summary, operations := f.rows()
	return f.Result != nil && f.Verdict == equiv.Equivalent && len(f.Exceeded) == 0 &&
		!slices.ContainsFunc(slices.Concat(summary, operations), func(r row) bool { return r.a != r.b })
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

func tally(files []File) string {
	counts := map[string]int{}
	for _, f := range files {
		if counts[f.verdict()]++; len(f.Exceeded) > 0 {
			counts["over budget"]++
		}
	}
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[kind], kind))
	}
	return strings.Join(parts, ", ")
}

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
