package review

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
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

// bound keeps three digits, rounded outwards by round.
func bound(x float64, round func(float64) float64) string {
	if x < 1e-300 {
		return "0"
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return strconv.FormatFloat(round(x/unit)*unit, 'g', 3, 64)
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

// isUnchanged reports whether a reviewer has nothing to look at.
func (f File) isUnchanged() bool {
	summary, operations := f.rows()
	return f.Result != nil && f.Verdict == equiv.Equivalent && len(f.Exceeded) == 0 &&
		!slices.ContainsFunc(slices.Concat(summary, operations), func(r row) bool { return r.a != r.b })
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
