package signal

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// pattern compiles on first use, to keep start-up short.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	// undecided reads as a fraction and as thousands.
	undecided     = pattern(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)
	groupedPoint  = pattern(`^[-+]?[1-9]\d{0,2}((,\d\d)*(,\d{3})+|([\p{Zs}'’]\d{3})+)(\.\d*)?$`)
	groupedComma  = pattern(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|([\p{Zs}'’]\d{3})+)(,\d*)?$`)
	missingValues = pattern(`(?i)^([-+]?(nan|inf|infinity|∞)|n/?a|n\.a\.|null|none|nil|missing|error|err:\d+|[-–—?.]+|#n/a|#nv|#[^\s]+[!?]|###+)$`)
)

// isValue reports whether a cell is meant as a sample, be it a faulty or a missing one, and so is no heading.
func isValue(text string) bool {
	rest := strings.TrimLeftFunc(text, func(r rune) bool { return strings.ContainsRune("+-−–.,(<>~' ", r) || unicode.Is(unicode.Sc, r) })
	if rest == "" || !unicode.IsDigit([]rune(rest[:min(len(rest), 4)])[0]) {
		return text != "" && missingValues().MatchString(text)
	}
	// A title may start with a number; a unit or an exponent is short.
	const longestUnit = 3
	letters := 0
	for _, r := range rest {
		if unicode.IsLetter(r) {
			letters++
		}
	}
	return letters <= longestUnit || strings.Contains(rest, "#")
}

// decimalMark returns the mark that a cell can only be read with, or 0.
func decimalMark(text string) byte {
	point, comma := strings.LastIndexByte(text, '.'), strings.LastIndexByte(text, ',')
	if point < 0 && comma < 0 || undecided().MatchString(text) {
		return 0
	}
	marks := []byte{'.', ','}
	marks = slices.DeleteFunc(marks, func(mark byte) bool { _, err := parseSample(text, mark); return err != nil })
	if len(marks) != 1 {
		return 0
	}
	return marks[0]
}

var (
	errNotNumber = errors.New("is not a number")
	errNotFinite = errors.New("is not a finite number")
	errTooLarge  = errors.New("is too large for a 64-bit float")
)

// parseSample reads a real number, or a complex one as Python and MATLAB print it.
func parseSample(text string, mark byte) (complex128, error) {
	text = strings.ReplaceAll(text, "−", "-")
	grouped, group := groupedPoint, ","
	if mark == ',' {
		grouped, group = groupedComma, "."
	}
	if strings.ContainsAny(text, group+" \u00A0\u2009\u202F'’") && grouped().MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r == rune(group[0]) || r == '\'' || r == '’' || unicode.IsSpace(r) {
				return -1
			}
			return r
		}, text)
	}
	// Only Go reads underscores and hexadecimal as numbers.
	if strings.ContainsAny(text, group+"_xX") {
		return 0, errNotNumber
	}
	sample, err := parseComplex(strings.Replace(text, ",", ".", 1))
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, errTooLarge
	case err != nil:
		return 0, errNotNumber
	case !isFinite(real(sample)) || !isFinite(imag(sample)):
		return 0, errNotFinite
	}
	return sample, nil
}

func parseComplex(text string) (complex128, error) {
	if end := strings.TrimSuffix(text, ")"); strings.HasSuffix(end, "j") || strings.HasSuffix(end, "i") {
		return strconv.ParseComplex(strings.Replace(text, "j", "i", 1), 128)
	}
	sample, err := strconv.ParseFloat(text, 64)
	return complex(sample, 0), err
}
