package signal

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/walshc-project/walshc/ir"
)

// decodeLines reads text with one number a line. A "#" starts a comment. Blank
// lines may come before and after the numbers; between two, one may stand for
// a lost sample, which would shift all that follow.
func decodeLines(name string, data []byte) ([]float64, error) {
	var sources ir.Sources
	file, err := sources.Add(name, data)
	if err != nil {
		return nil, err
	}
	var samples []float64
	next, gap := file.Start, ir.NoPos
	for line := range strings.Lines(file.Text) {
		start := next
		next += ir.Pos(len(line))
		field, hasComment := cutComment(strings.TrimSpace(line))
		if field == "" {
			if !hasComment && len(samples) > 0 && gap == ir.NoPos {
				gap = start
			}
			continue
		}
		if gap != ir.NoPos {
			return nil, sources.Errorf(gap, "signal-gap", "a blank line in the middle of the signal may be a missing sample").
				WithHint("give the sample, or remove the line")
		}
		sample, fault := parseSample(field)
		if fault != nil {
			return nil, sources.Errorf(start+ir.Pos(strings.Index(line, field)), fault.code, "%q %s", field, fault.cause).WithHint("%s", fault.hint)
		}
		samples = append(samples, sample)
	}
	return samples, nil
}

// cutComment wants a space between a number and its comment, since Windows programs print infinity as 1.#INF.
func cutComment(line string) (field string, found bool) {
	before, _, found := strings.Cut(line, "#")
	field = strings.TrimSpace(before)
	if !found || isSpreadsheetError(line) || field != "" && field == before {
		return line, false
	}
	return field, true
}

// isSpreadsheetError recognises a failed cell, such as #N/A or #DIV/0!, which must not pass for a comment.
func isSpreadsheetError(line string) bool {
	name, ok := strings.CutPrefix(line, "#")
	if !ok || strings.ContainsFunc(name, func(r rune) bool { return unicode.IsLower(r) || unicode.IsSpace(r) }) {
		return false
	}
	return name == "N/A" || name == "NV" || strings.HasSuffix(name, "!") || strings.HasSuffix(name, "?")
}

// fault says why a field is no sample.
type fault struct{ code, cause, hint string }

func parseSample(field string) (float64, *fault) {
	// A spreadsheet ends each row with separators if later columns were ever used.
	text := strings.ReplaceAll(strings.TrimRight(field, ",;"), "−", "-")
	if len(text) > 2 && text[0] == '"' && strings.IndexByte(text[1:], '"') == len(text)-2 {
		text = strings.TrimSpace(text[1 : len(text)-1])
	}
	sample, err := parseDecimal(text)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, &fault{"signal-number", "is too large for a 64-bit float", "scale the signal down"}
	case err != nil:
		return 0, explain(text)
	case math.IsNaN(sample) || math.IsInf(sample, 0):
		return 0, &fault{"signal-number", "is not a finite number", "a sample cannot be NaN or infinite"}
	}
	return sample, nil
}

// parseDecimal refuses the spellings that only Go reads as numbers.
func parseDecimal(text string) (float64, error) {
	if strings.ContainsAny(text, "_xX") {
		return 0, strconv.ErrSyntax
	}
	return strconv.ParseFloat(text, 64)
}

func explain(text string) *fault {
	if _, err := parseDecimal(strings.Replace(text, ",", ".", 1)); err == nil {
		return &fault{"signal-comma", "has a decimal comma, a thousands separator or two columns", "write one number a line, with a decimal point"}
	}
	if strings.ContainsAny(text, "0123456789") && strings.ContainsAny(text, ",;|\t ") {
		return &fault{"signal-columns", "is not one number: the line has several columns or words", "write one number a line"}
	}
	return &fault{"signal-number", "is not a number", "write one number a line; start a title or a comment with #"}
}
