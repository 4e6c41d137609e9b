package signal

import (
	"cmp"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// table holds the cells of text or JSON, before any is read as a number.
type table struct {
	signal  *Signal
	sources ir.Sources
	// header and units may be nil.
	header, units []cell
	rows          [][]cell
	// blanks are the places of the empty rows.
	blanks []ir.Pos
	// lead is the place of a row straight above the first sample that may be an empty sample.
	lead ir.Pos
	// decimal is 0 unless the user or the format fixes it.
	separator, decimal byte
	// rate is one that the file states.
	rate float64
}

func (t *table) read(o Options) error {
	if len(t.rows) == 0 {
		return t.signal.empty()
	}
	columns := make([]column, max(len(t.header), len(slices.MaxFunc(t.rows, func(a, b []cell) int { return len(a) - len(b) }))))
	var filled []int
	for k := range columns {
		columns[k] = column{name: at(t.header, k).text, isAside: true, load: func() ([]float64, []float64, error) { return t.numbers(k) }}
		if columns[k].name != "" || slices.ContainsFunc(t.rows, func(row []cell) bool { return k < len(row) && row[k].text != "" }) {
			filled = append(filled, k)
		}
	}
	if len(filled) == 0 {
		return t.signal.empty()
	}
	others, rate, isSpaced, err := t.setAxesAside(filled)
	if err != nil {
		return err
	}
	if k := filled[0]; len(filled) == 1 && o.Column == "" && len(t.rows) > 2 && isAxisName(columns[k].name) && t.startsEvenly(k) {
		return t.sources.Errorf(t.header[k].pos, "signal-column", "the only column, %q, holds times or indexes", columns[k].name).
			WithHint("if it is the signal, choose it with --column")
	}
	// With no column of numbers, reading one of words gives the message its place.
	if values := slices.DeleteFunc(slices.Clone(others), t.isLabel); len(values) > 0 {
		others = values
	}
	for _, k := range others {
		columns[k].isAside = false
	}
	for k := range columns {
		columns[k].rate = cmp.Or(t.rate, rate)
	}
	if err := t.checkBlanks(); err != nil && !isSpaced {
		return err
	}
	if t.lead != ir.NoPos && len(others) == len(filled) { // A time, an index or a label would be in the row.
		t.signal.Notes = append(t.signal.Notes, t.sources.Notef(t.lead, "this empty line is passed over, but it may be a missing first sample").
			WithHint("if it is one, give the sample, as all the others have moved up"))
	}
	return t.signal.choose(columns, o)
}

func (t *table) isLabel(k int) bool {
	return !slices.ContainsFunc(t.rows, func(row []cell) bool {
		text := at(row, k).text
		return isValue(text) && strings.ContainsAny(text, "0123456789") && !isMoment(text)
	})
}

// checkBlanks refuses an empty row between two samples: a lost one would shift all that follow.
func (t *table) checkBlanks() error {
	for _, pos := range t.blanks {
		if t.rows[0][0].pos < pos && pos < t.rows[len(t.rows)-1][0].pos {
			return t.sources.Errorf(pos, "signal-gap", "a blank line in the middle of the signal may be a missing sample").
				WithHint("give the sample, or remove the line")
		}
	}
	return nil
}

func (t *table) numbers(k int) (samples, imaginary []float64, err error) {
	mark, err := t.markOf(k)
	if err != nil {
		return nil, nil, err
	}
	samples = make([]float64, len(t.rows))
	for i, row := range t.rows {
		c := at(row, k)
		if c.text == "" {
			return nil, nil, t.sources.Errorf(c.pos, "signal-gap", "sample %d, counted from 0, is missing from column %d", i, k+1)
		}
		sample, err := parseSample(c.text, mark)
		if err != nil {
			d := t.sources.Errorf(c.pos, "signal-number", "%q %v", c.text, err)
			if other := decimalMark(c.text); other != 0 {
				d.Hint = "the column's decimal mark is " + string(mark)
			}
			return nil, nil, d
		}
		if samples[i] = real(sample); imag(sample) != 0 {
			if imaginary == nil {
				imaginary = make([]float64, len(samples))
			}
			imaginary[i] = imag(sample)
		}
	}
	return samples, imaginary, nil
}

// markOf returns the decimal mark of column k: the one that its own cells prove, or else those of the others.
func (t *table) markOf(k int) (byte, error) {
	if t.decimal != 0 {
		return t.decimal, nil
	}
	var open cell
	hasWhole := false
	for _, row := range t.rows {
		c := at(row, k)
		if !strings.ContainsAny(c.text, ".,") {
			hasWhole = true
		} else if mark := decimalMark(c.text); mark != 0 {
			return mark, nil
		} else if open.text == "" && undecided().MatchString(c.text) {
			open = c
		}
	}
	// A point parts thousands only where spreadsheets use semicolons, and it matters only beside smaller numbers.
	if !strings.Contains(open.text, ",") && (open.text == "" || t.separator != ';' || !hasWhole) {
		return '.', nil
	}
	for _, row := range t.rows {
		for _, c := range row {
			if mark := decimalMark(c.text); mark != 0 {
				return mark, nil
			}
		}
	}
	return 0, t.sources.Errorf(open.pos, "signal-ambiguous", "%q may have a decimal mark or a thousands separator", open.text).
		WithHint("give the decimal mark, as --decimal , or --decimal .")
}
