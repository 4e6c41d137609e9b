package ir

import (
	"slices"
	"strings"
)

// Suggest sets the hint to the candidate nearest to a misspelt name, if one is
// near, and returns d.
func (d *Diagnostic) Suggest(name string, candidates []string) *Diagnostic {
	const longestName = 64
	typed := []rune(strings.ToLower(name))
	if len(typed) > longestName {
		return d
	}
	best, least := "", max(1, len(typed)/3)+1
	for _, candidate := range slices.Sorted(slices.Values(candidates)) {
		if len(candidate) > 4*longestName || candidate == name {
			continue
		}
		if distance := editDistance(typed, []rune(strings.ToLower(candidate))); distance < least && distance < len(typed) {
			best, least = candidate, distance
		}
	}
	if best != "" {
		d.Hint = "did you mean " + best + "?"
	}
	return d
}

// editDistance counts insertions, deletions, substitutions and exchanges of neighbours.
func editDistance(a, b []rune) int {
	older, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		current[0] = i + 1
		for j := range b {
			current[j+1] = min(previous[j], previous[j+1], current[j]) + 1
			if a[i] == b[j] {
				current[j+1] = previous[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				current[j+1] = min(current[j+1], older[j-1]+1)
			}
		}
		older, previous, current = previous, current, older
	}
	return previous[len(b)]
}
