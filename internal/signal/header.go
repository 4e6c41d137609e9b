package signal

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

var unitHeading = pattern(`^([(\[].*[)\]]|[munµμk]?[sVAg]|sec|seconds?|Hz|Pa|°C|%|-|)$`)

// findHeader takes the titles and headings off the top of the rows. They end
// above the first complete row of samples, so a word further down is a fault.
func (t *table) findHeader() {
	width := t.usualWidth()
	if first := t.rows[0]; len(t.rows) > 1 && isPandasHeader(first) {
		t.header, t.rows = first, t.rows[1:]
		return
	}
	t.dropBlankUnits()
	const judged = 64
	tail := t.rows[max(len(t.rows)/2, len(t.rows)-judged):]
	var numeric []int
	for k := range width {
		if 2*count(tail, func(row []cell) bool { return isValue(at(row, k).text) }) > len(tail) {
			numeric = append(numeric, k)
		}
	}
	start := slices.IndexFunc(t.rows, func(row []cell) bool {
		return !isHeading(row) && !slices.ContainsFunc(numeric, func(k int) bool { return !isValue(at(row, k).text) })
	})
	for start > 0 && !isHeading(t.rows[start-1]) && !t.isNumberedHeading(start-1, numeric) {
		start--
	}
	if start <= 0 {
		t.noteColumnNumbers()
		return
	}
	header := t.rows[start-1]
	if start > 1 && len(t.rows[start-2]) >= max(width, 2) && areUnits(header, t.rows[start-2]) {
		t.units, header = header, t.rows[start-2]
	}
	if len(header) == width || len(header) > width && t.separator != ' ' {
		t.header = header
	}
	if last := header[len(header)-1]; width == 1 {
		t.noteNumberIn(last)
	}
	t.rows = t.rows[start:]
}

// dropBlankUnits leaves out a row of dashes under the names, if a time or an index has one too: that is no missing sample.
func (t *table) dropBlankUnits() {
	if len(t.rows) > 2 && len(t.rows[0]) > 1 && isHeading(t.rows[0]) && isAxisName(t.rows[0][0].text) &&
		!slices.ContainsFunc(t.rows[1], func(c cell) bool { return strings.Trim(c.text, "-") != "" }) {
		t.rows = slices.Delete(t.rows, 1, 2)
	}
}

// areUnits reports whether a heading gives the units of the names above it.
func areUnits(row, names []cell) bool {
	return count(row, func(c cell) bool { return unitHeading().MatchString(c.text) }) == len(row) ||
		len(row) == len(names) && isAxisName(names[0].text) && unitHeading().MatchString(row[0].text) && unitsPerSecond(row[0].text) > 0
}

// noteNumberIn tells of a name such as "about 1.5", which may be meant as the first sample.
func (t *table) noteNumberIn(name cell) {
	if parts := strings.Fields(name.text); len(parts) > 1 && isValue(parts[len(parts)-1]) {
		t.signal.Notes = append(t.signal.Notes, t.sources.Notef(name.pos, "%q is read as a name, not as a sample", name.text))
	}
}

// noteColumnNumbers tells of a first row "0" or "0,1" above decimal fractions, which is how pandas heads
// columns without names. It may as well be a sample, and surely is if it makes the length a power of two.
func (t *table) noteColumnNumbers() {
	first, rest := t.rows[0], t.rows[1:]
	hasNoPoint := func(row []cell) bool { return !strings.ContainsAny(at(row, len(first)-1).text, ".e") }
	if bits.OnesCount(uint(len(t.rows))) == 1 || !areColumnNumbers(first) || slices.ContainsFunc(rest, hasNoPoint) {
		return
	}
	t.signal.Notes = append(t.signal.Notes, t.sources.Notef(first[0].pos, "this line is read as a sample, but pandas writes such a line as a header").
		WithHint("if it is one, remove it, or start --samples at 1"))
}

// isNumberedHeading recognises a header that names some channels by number, as in "time,1,2".
func (t *table) isNumberedHeading(row int, numeric []int) bool {
	return len(numeric) > 1 && numeric[0] == 0 && isAxisName(t.rows[row][0].text) && t.rows[row][0].text != ""
}

// isPandasHeader recognises ",0,1": an index without a name, and numbered columns.
func isPandasHeader(row []cell) bool {
	return row[0].text == "" && areColumnNumbers(row[1:])
}

func areColumnNumbers(row []cell) bool {
	for k, c := range row {
		if c.text != strconv.Itoa(k) {
			return false
		}
	}
	return true
}

func (t *table) usualWidth() int {
	rowsOf, usual := map[int]int{}, 0
	for _, row := range t.rows[len(t.rows)/2:] {
		if rowsOf[len(row)]++; rowsOf[len(row)] >= rowsOf[usual] {
			usual = len(row)
		}
	}
	return usual
}

// checkWidths refuses a row with more cells than the others, in which the columns may have shifted.
func (t *table) checkWidths() error {
	width := max(len(t.header), t.usualWidth())
	for _, row := range t.rows {
		if len(row) > width {
			return t.sources.Errorf(row[width].pos, "signal-columns", "this line has %d columns, where the others have %d", len(row), width).
				WithHint("if a number holds the separator, quote it, or give --separator and --decimal")
		}
	}
	return nil
}

// transpose turns series that run along rows into columns: the only row of
// samples, or long rows that each start with their name.
func (t *table) transpose() bool {
	first := slices.IndexFunc(t.rows, func(row []cell) bool { return !isHeading(row) })
	if first < 0 {
		return false
	}
	series := t.rows[first:]
	named := count(series, func(row []cell) bool { return row[0].text != "" && !isValue(row[0].text) })
	width := len(series[0])
	hasHeader := first > 0 && len(t.rows[first-1]) == width
	isLone := len(series) == 1 && width > 1 && (!hasHeader || width > 2 && !isAxisName(t.rows[first-1][0].text))
	areNamed := named == len(series) && width > len(series)+1 && !hasHeader &&
		count(series, func(row []cell) bool { return len(row) == width }) == len(series)
	if !isLone && !areNamed {
		return false
	}
	t.turn(series)
	if named > 0 {
		t.header, t.rows = t.rows[0], t.rows[1:]
		t.noteNumberIn(t.header[0])
	}
	return true
}

// turn makes each of the series a column.
func (t *table) turn(series [][]cell) {
	longest := slices.MaxFunc(series, func(a, b []cell) int { return len(a) - len(b) })
	t.rows, t.blanks = make([][]cell, len(longest)), nil
	for i := range t.rows {
		t.rows[i] = make([]cell, len(series))
		for k, cells := range series {
			t.rows[i][k] = at(cells, i)
		}
	}
}

// at returns an empty cell, placed at the row's end, where the row is too short.
func at(row []cell, k int) cell {
	switch {
	case k < len(row):
		return row[k]
	case len(row) == 0:
		return cell{}
	}
	last := row[len(row)-1]
	return cell{pos: last.pos + ir.Pos(len(last.text))}
}
