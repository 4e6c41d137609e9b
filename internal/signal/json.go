package signal

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

var (
	// jsonStart leaves out a title in brackets. It takes in a comment or a Markdown fence, for the message to name it.
	jsonStart = pattern(`^\s*((//|\x60{3}).*\s*)*(\{|\[\s*([-\d"\[\]{]|null|NaN|Infinity|true|false|$))`)
	rateKey   = pattern(`(?i)^(fs|sr|sfreq|(sampl(e|ing)[-_ ]?)?rate|sampl(e|ing)[-_ ]?freq(uency)?)([-_ ]?hz)?$`)
)

func isJSON(text string) bool { return jsonStart().MatchString(text) }

// node is a JSON value with its place, which encoding/json's own trees lack.
type node struct {
	cell
	// kind is '[', '{', or 0 for a scalar.
	kind  json.Delim
	key   string
	items []node
}

type jsonReader struct {
	*table
	file    ir.File
	decoder *json.Decoder
	// start is the offset of the value being read, of those that the file has.
	start int64
}

func (t *table) fillFromJSON(file ir.File) error {
	r := jsonReader{table: t, file: file, decoder: json.NewDecoder(strings.NewReader(file.Text))}
	r.decoder.UseNumber()
	root := node{kind: '['}
	for int(r.next()-file.Start) < len(file.Text) {
		r.start = r.decoder.InputOffset()
		value, err := r.value(0)
		if err != nil {
			return err
		}
		root.items = append(root.items, value)
	}
	// Several values are JSON Lines.
	if len(root.items) == 1 {
		root = root.items[0]
	}
	if t.decimal == 0 {
		t.decimal = '.'
	}
	var series []node
	if err := t.collect(root, "", &series); err != nil || len(series) == 0 {
		return err
	}
	return t.fillFromSeries(series)
}

// next returns the place of the coming token.
func (r jsonReader) next() ir.Pos {
	rest := strings.TrimLeft(r.file.Text[r.decoder.InputOffset():], " \t\n")
	if strings.HasPrefix(rest, ",") || strings.HasPrefix(rest, ":") {
		rest = strings.TrimLeft(rest[1:], " \t\n")
	}
	return r.file.Start + ir.Pos(len(r.file.Text)-len(rest))
}

func (r jsonReader) token() (json.Token, ir.Pos, error) {
	pos := r.next()
	token, err := r.decoder.Token()
	if err != nil {
		rest := ir.File{Text: r.file.Text[r.start:], Start: r.file.Start + ir.Pos(r.start)}
		return nil, pos, cmp.Or(r.sources.DecodeJSON(rest, new(json.RawMessage)), err)
	}
	return token, pos, nil
}

func (r jsonReader) value(depth int) (node, error) {
	const deepest = 32
	token, pos, err := r.token()
	n := node{cell: cell{pos: pos}}
	if err != nil {
		return n, err
	}
	if n.kind, _ = token.(json.Delim); n.kind == 0 {
		if n.text = "null"; token != nil {
			n.text = strings.TrimSpace(fmt.Sprint(token))
		}
		return n, nil
	}
	if depth > deepest {
		return n, r.sources.Errorf(pos, "limit", "the JSON is nested more than %d deep", deepest)
	}
	n.text = n.kind.String() + "..."
	seen := map[string]bool{}
	for r.decoder.More() {
		var key string
		if n.kind == '{' {
			if token, pos, err = r.token(); err != nil {
				return n, err
			}
			if key, _ = token.(string); seen[key] {
				return n, r.sources.Errorf(pos, "signal-json", "the key %q is given twice", key)
			}
			seen[key] = true
		}
		item, err := r.value(depth + 1)
		if err != nil {
			return n, err
		}
		item.key = key
		n.items = append(n.items, item)
	}
	_, _, err = r.token()
	return n, err
}

// isSequence also takes an object keyed 0, 1, 2, as pandas writes a column.
func (n node) isSequence() bool {
	for i, item := range n.items {
		if n.kind == '{' && item.key != strconv.Itoa(i) {
			return false
		}
	}
	return n.kind != 0
}

// collect finds the sequences of scalars at or below n, and the sampling rate.
func (t *table) collect(n node, name string, series *[]node) error {
	switch {
	case n.kind == 0:
		if rate, err := strconv.ParseFloat(n.text, 64); err == nil && rateKey().MatchString(name) {
			if !(rate > 0) || !isFinite(rate) {
				return t.sources.Errorf(n.pos, "signal-rate", "the sampling rate must be above 0, got %s", n.text)
			}
			t.rate = rate
		}
	case len(n.items) == 0:
	case !n.isSequence():
		for _, item := range n.items {
			if err := t.collect(item, item.key, series); err != nil {
				return err
			}
		}
	case n.items[0].kind == 0:
		n.key = name
		*series = append(*series, n)
	case n.items[0].kind == '[' && len(n.items[0].items) > len(n.items):
		// Few long arrays are channels; many short ones are rows.
		for _, item := range n.items {
			if item.kind != '[' {
				return t.sources.Errorf(item.pos, "signal-json", "this is not an array, as the first item is")
			}
			item.key = name
			*series = append(*series, item)
		}
	default:
		return t.collectFields(n.items, series)
	}
	return nil
}

// collectFields makes a sequence of each field of the first record.
func (t *table) collectFields(records []node, series *[]node) error {
	for k, field := range records[0].items {
		sequence := node{kind: '[', key: field.key}
		for _, record := range records {
			at := k
			if at >= len(record.items) || record.items[at].key != field.key {
				at = slices.IndexFunc(record.items, func(n node) bool { return n.key == field.key })
			}
			if record.kind != records[0].kind || record.kind == '[' && len(record.items) != len(records[0].items) {
				return t.sources.Errorf(record.pos, "signal-columns", "this item does not have the shape of the first")
			} else if at < 0 {
				return t.sources.Errorf(record.pos, "signal-gap", "this item lacks the key %q, which the first has", field.key)
			}
			sequence.items = append(sequence.items, record.items[at])
		}
		*series = append(*series, sequence)
	}
	return nil
}

// fillFromSeries leaves out lists of words, such as units, beside longer series.
func (t *table) fillFromSeries(series []node) error {
	longest := len(slices.MaxFunc(series, func(a, b node) int { return len(a.items) - len(b.items) }).items)
	var columns [][]cell
	for _, s := range series {
		cells := make([]cell, len(s.items))
		for i, item := range s.items {
			cells[i] = item.cell
		}
		if len(cells) < longest && isHeading(cells) {
			continue
		} else if len(cells) < longest {
			return t.sources.Errorf(s.pos, "signal-columns", "this array has %d numbers, and another has %d", len(cells), longest).
				WithHint("keep only the signal's arrays, all of one length")
		}
		columns, t.header = append(columns, cells), append(t.header, cell{text: s.key})
	}
	if !slices.ContainsFunc(t.header, func(c cell) bool { return c.text != "" }) {
		t.header = nil
	}
	t.turn(columns)
	return nil
}
