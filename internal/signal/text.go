package signal

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/walshc-project/walshc/ir"
)

// cell is a piece of text and its place: a line, or a field without its quotes and padding.
type cell struct {
	text string
	pos  ir.Pos
}

// line is a line that is no comment.
type line struct {
	cell
	// comment is the line above without its "#", if that is a comment.
	comment cell
}

func decodeText(s *Signal, data []byte, o Options) error {
	t := &table{signal: s, decimal: o.Decimal}
	file, err := t.sources.Add(s.Name, data)
	if err != nil {
		return err
	}
	if isJSON(file.Text) {
		err = t.fillFromJSON(file)
	} else {
		err = t.fillFromLines(splitLines(file), o.Separator)
	}
	if err != nil {
		return err
	}
	return t.read(o)
}

// splitLines keeps a quoted line break within its line.
func splitLines(file ir.File) []line {
	var lines []line
	var comment cell
	// Old DOS programs end a file with Ctrl-Z.
	for rest, pos := strings.TrimRight(file.Text, "\x1A"), file.Start; rest != ""; {
		text, _, _ := strings.Cut(rest, "\n")
		trimmed := strings.TrimSpace(text)
		if isComment(trimmed) {
			comment = cell{trimmed[1:], pos + ir.Pos(strings.Index(text, trimmed)) + 1}
		} else {
			text = rest[:quotedLineEnd(rest, len(text))]
			lines, comment = append(lines, line{cell{cutComment(text), pos}, comment}), cell{}
		}
		rest, pos = rest[min(len(text)+1, len(rest)):], pos+ir.Pos(len(text)+1)
	}
	return lines
}

// quotedLineEnd moves the end of a line past a field that opens its quotes there and soon closes them.
func quotedLineEnd(text string, end int) int {
	const longestField = 256
	for strings.Count(text[:end], `"`)%2 == 1 {
		// A doubled quote is within the field.
		open := strings.LastIndexByte(strings.ReplaceAll(text[:end], `""`, "  "), '"')
		length := strings.IndexByte(text[end:min(end+longestField, len(text))], '"')
		if length < 0 || open > 0 && !strings.ContainsRune(",;|\t", rune(text[open-1])) {
			break
		}
		tail, _, _ := strings.Cut(text[end+length:], "\n")
		end += length + len(tail)
	}
	return end
}

// isComment does not take a failed cell, such as #N/A or #DIV/0!, for one.
func isComment(text string) bool {
	if !strings.HasPrefix(text, "#") {
		return false
	}
	first := text[:strings.IndexAny(text+",", ",;|\t ")]
	return strings.ContainsFunc(first, unicode.IsLower) || !isValue(first) || strings.HasPrefix(text, "###") && strings.ContainsFunc(text, unicode.IsLetter)
}

// cutComment wants a space before the "#", since Windows programs print infinity as 1.#INF.
func cutComment(text string) string {
	before, after, found := strings.Cut(text, " #")
	if found && isComment("#"+after) && isValue(strings.TrimSpace(before)) && strings.Count(before, `"`)%2 == 0 {
		return before
	}
	return text
}

// fields splits a line, and drops the empty cells that end it.
func (c cell) fields(separator byte) []cell {
	var cells []cell
	start, quoted := 0, false
	for i := 0; i <= len(c.text); i++ {
		if i < len(c.text) {
			if c.text[i] == '"' && (quoted || strings.TrimSpace(c.text[start:i]) == "" || c.text[i-1] == '"') {
				quoted = !quoted
			}
			if quoted || c.text[i] != separator && (separator != ' ' || c.text[i] != '\t') {
				continue
			}
		}
		if field := (cell{c.text[start:i], c.pos + ir.Pos(start)}).bare(); field.text != "" || separator != ' ' {
			cells = append(cells, field)
		}
		start = i + 1
	}
	for len(cells) > 0 && cells[len(cells)-1].text == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (c cell) bare() cell {
	isPadding := func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
	text := strings.TrimLeftFunc(c.text, isPadding)
	c.pos += ir.Pos(len(c.text) - len(text))
	c.text = strings.TrimRightFunc(text, isPadding)
	if last := len(c.text) - 1; last > 0 && (c.text[0] == '"' || c.text[0] == '\'') && c.text[last] == c.text[0] {
		c.text = strings.TrimFunc(strings.ReplaceAll(c.text[1:last], `""`, `"`), isPadding)
	}
	return c
}

func (t *table) fillFromLines(lines []line, separator byte) error {
	if len(lines) > 0 {
		// Excel's own way to name the separator.
		if named, ok := strings.CutPrefix(strings.Trim(lines[0].text, `"`), "sep="); ok && named != "" {
			separator, lines = cmp.Or(separator, named[0]), lines[1:]
		}
	}
	if separator == 0 {
		var err error
		if separator, err = t.detectSeparator(lines); err != nil {
			return err
		}
	}
	t.separator = separator
	var kept []int
	for i, l := range lines {
		cells := l.fields(separator)
		if strings.TrimSpace(l.text) == `""` && len(t.rows) > 0 {
			return t.sources.Errorf(l.pos, "signal-gap", "this empty cell is a missing sample, as pandas writes NaN")
		} else if len(cells) == 0 {
			t.blanks = append(t.blanks, l.pos)
			continue
		}
		t.rows, kept = append(t.rows, cells), append(kept, i)
	}
	if len(t.rows) == 0 {
		return t.signal.empty()
	}
	if len(t.rows) == 1 && isHeading(t.rows[0]) {
		return t.sources.Errorf(t.rows[0][0].pos, "empty-signal", "the file has this heading and no samples")
	}
	if t.transpose() {
		return nil
	}
	t.findHeader()
	first := kept[len(kept)-len(t.rows)]
	if first > 0 && lines[first].comment.pos == ir.NoPos && lines[first-1].isEmptyRow(separator, len(t.rows[0])) {
		t.lead = lines[first-1].pos
	}
	// NumPy writes its header as a comment.
	if names := lines[first].comment.fields(separator); t.header == nil && len(names) > 1 && len(names) == len(t.rows[0]) && isHeading(names) {
		t.header = names
	}
	return t.checkWidths()
}

// isEmptyRow reports whether l is how a table of that width is saved with no value in a row.
func (l line) isEmptyRow(separator byte, width int) bool {
	return len(l.fields(separator)) == 0 && strings.Count(l.text, string(separator)) >= width-1
}

// isHeading reports whether a row holds words and no sample.
func isHeading(row []cell) bool {
	return !slices.ContainsFunc(row, func(c cell) bool { return isValue(c.text) })
}
