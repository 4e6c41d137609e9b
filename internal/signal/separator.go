package signal

import (
	"slices"
	"strconv"
	"strings"
)

// oneColumn is the separator of text that has none: no line holds a NUL.
const oneColumn = 0

var (
	spacedThousands = pattern(`^[-+−]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?$`)
	// commaFraction cannot be two whole numbers as a program prints them.
	commaFraction = pattern(`,0\d|^[-−]0,|,\d+[eE]`)
)

// detectSeparator judges by the lines that hold samples, since titles may hold anything.
func (t *table) detectSeparator(lines []line) (byte, error) {
	var body []cell
	var heading cell
	for _, l := range lines {
		if holdsSamples(l.cell) {
			body = append(body, l.cell)
		} else if len(body) == 0 && strings.Trim(l.text, "\t;|, ") != "" {
			heading = l.cell
		}
	}
	for _, separator := range []byte{';', '|', '\t'} {
		if 2*count(body, func(c cell) bool { return strings.IndexByte(strings.Trim(c.text, "\t "), separator) >= 0 }) > len(body) {
			return separator, nil
		}
	}
	hasComma := func(c cell) bool { return len((cell{text: c.text + "x"}).fields(',')) > 1 }
	if slices.ContainsFunc(body, hasComma) {
		if parts, err := t.commaParts(body, heading, hasComma); parts || err != nil {
			return ',', err
		}
	}
	if 2*count(body, func(c cell) bool { return len(c.fields(' ')) > 1 }) <= len(body) {
		return oneColumn, nil
	}
	isOneNumber := func(c cell) bool { return len(c.fields(' ')) == 1 || spacedThousands().MatchString(c.bare().text) }
	if len(body) > 1 && count(body, isOneNumber) == len(body) && len(heading.fields(' ')) != len(body[0].fields(' ')) {
		return 0, t.sources.Errorf(body[0].pos, "signal-ambiguous", "the space in %q may part thousands or two columns", body[0].bare().text).
			WithHint("give --separator space for columns, or --separator ';' for one number a line")
	}
	return ' ', nil
}

// holdsSamples reports whether a line has a sample under any separator.
func holdsSamples(c cell) bool {
	return slices.ContainsFunc([]byte{',', ';', '\t', '|'}, func(separator byte) bool { return !isHeading(c.fields(separator)) }) ||
		!slices.ContainsFunc(c.fields(' '), func(field cell) bool { return !isValue(field.text) }) && c.bare().text != ""
}

// commaParts reports whether the commas part columns, and are not within numbers.
func (t *table) commaParts(body []cell, heading cell, hasComma func(cell) bool) (bool, error) {
	readsWith := func(mark byte) func(cell) bool {
		return func(c cell) bool {
			return !slices.ContainsFunc(c.fields(' '), func(field cell) bool {
				_, err := parseSample(field.text, mark)
				return err != nil || strings.HasSuffix(field.text, ",") || strings.HasPrefix(field.text, ",") ||
					mark == ',' && strings.Contains(field.text, ".") && !strings.Contains(field.text, ",")
			})
		}
	}
	withComma := slices.DeleteFunc(slices.Clone(body), func(c cell) bool { return !hasComma(c) })
	first, names := withComma[0], len(heading.fields(','))
	isRagged := len(withComma) < len(body)
	switch {
	case names > 1 && names == len(first.fields(',')) && !isRagged && t.decimal != ',':
		return true, nil
	case count(withComma, readsWith(',')) < len(withComma) && (len(body) == 1 || count(withComma, readsWith('.')) < len(withComma)):
		// A faulty line among decimal commas must not turn them into columns.
		onlyColumns := func(c cell) bool {
			return !readsWith(',')(c) && count(c.fields(','), readsWith('.')) == len(c.fields(','))
		}
		return 2*count(withComma, readsWith(',')) <= len(withComma) || names > 1 || slices.ContainsFunc(withComma, onlyColumns), nil
	case t.decimal != 0:
		return t.decimal == '.' && !isRagged, nil
	case slices.ContainsFunc(body, isCommaFraction) && !countsUp(body), len(first.fields(' ')) > 1:
		return false, nil
	case names > 1:
		return true, nil
	case (isRagged || names == 1) && !countsUp(withComma):
		t.signal.Notes = append(t.signal.Notes, t.sources.Notef(first.pos, "the commas are read as part of the numbers, not as separators"))
		return false, nil
	}
	return false, t.sources.Errorf(first.pos, "signal-ambiguous", "the comma in %q may be within one number or part two columns", first.bare().text).
		WithHint("give --decimal , for decimal commas, or --separator , for columns")
}

func isCommaFraction(c cell) bool {
	return commaFraction().MatchString(c.bare().text) && !strings.Contains(c.text, ".") && strings.Count(c.text, ",") <= len(c.fields(' '))
}

// countsUp reports whether the lines start with what could be an index.
func countsUp(lines []cell) bool {
	last := 0
	for i, l := range lines {
		before, _, _ := strings.Cut(l.bare().text, ",")
		index, err := strconv.Atoi(before)
		if err != nil || i > 0 && index <= last {
			return false
		}
		last = index
	}
	return len(lines) > 1
}

func count[T any](items []T, holds func(T) bool) (n int) {
	for _, item := range items {
		if holds(item) {
			n++
		}
	}
	return n
}
