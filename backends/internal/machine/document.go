package machine

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// Document is a vendor's JSON object, whose errors name their place in the file.
type Document struct {
	sources *ir.Sources
	start   ir.Pos
	text    string
	// quoted says that the text is the content of a string at start, so offsets into it are none into the file.
	quoted bool
	keys   map[string]json.RawMessage
}

// Path leads to a value by keys and indexes.
type Path []any

// Open reads a file that holds a JSON object, or a JSON string that holds one.
func Open(name string, data []byte) (*Document, error) {
	sources := new(ir.Sources)
	file, err := sources.Add(name, data)
	if err != nil {
		return nil, err
	}
	d := &Document{sources: sources, start: file.Start, text: file.Text}
	if strings.HasPrefix(strings.TrimSpace(d.text), `"`) {
		if err := d.Decode(&d.text); err != nil {
			return nil, err
		}
		d.quoted = true
	}
	return d, d.Decode(&d.keys)
}

// Has reports whether the object has a key whose value is not null.
func (d *Document) Has(key string) bool { return len(d.keys[key]) > 0 && string(d.keys[key]) != "null" }

// Inner returns the object under a key, which may be written as a string.
func (d *Document) Inner(key string) (*Document, error) {
	inner := &Document{sources: d.sources, start: d.at(Path{key}), text: string(d.keys[key]), quoted: d.quoted}
	if json.Unmarshal(d.keys[key], &inner.text) == nil {
		inner.quoted = true
	}
	return inner, inner.Decode(&inner.keys)
}

// Decode fills a value as [json.Unmarshal] does.
func (d *Document) Decode(value any) error {
	err := json.Unmarshal([]byte(d.text), value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return d.sources.Errorf(d.offset(syntax.Offset-1), "json", "this is not valid JSON: %v", syntax)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if wrong.Field == "" {
			return d.sources.Errorf(d.start, "json", "this JSON %s is not the object that a vendor's file holds", wrong.Value)
		}
		return d.sources.Errorf(d.offset(wrong.Offset-1), "json", "%s cannot hold this %s", wrong.Field, wrong.Value)
	}
	return err
}

// Errorf returns an error at a value, or at as much of its path as there is.
func (d *Document) Errorf(path Path, format string, args ...any) *ir.Diagnostic {
	message := fmt.Sprintf(format, args...)
	if len(path) > 0 {
		steps := make([]string, len(path))
		for i, step := range path {
			steps[i] = fmt.Sprint(step)
		}
		message = strings.Join(steps, ".") + ": " + message
	}
	return d.sources.Errorf(d.at(path), "device-file", "%s", message)
}

func (d *Document) offset(n int64) ir.Pos {
	if d.quoted {
		return d.start
	}
	return d.start + ir.Pos(max(n, 0))
}

func (d *Document) at(path Path) ir.Pos {
	decoder := json.NewDecoder(strings.NewReader(d.text))
	var found int64
	for _, step := range path {
		if !enter(decoder, fmt.Sprint(step)) {
			break
		}
		found = decoder.InputOffset()
	}
	return d.offset(int64(len(d.text) - len(strings.TrimLeft(d.text[found:], " \t\n:,"))))
}

// enter moves a decoder that is before an object or an array to just before one of its values.
func enter(decoder *json.Decoder, step string) bool {
	opening, _ := decoder.Token()
	if _, ok := opening.(json.Delim); !ok {
		return false
	}
	for index := 0; decoder.More(); index++ {
		var key json.Token = strconv.Itoa(index)
		if opening == json.Delim('{') {
			key, _ = decoder.Token()
		}
		if key == step {
			return true
		}
		if decoder.Decode(new(json.RawMessage)) != nil {
			break
		}
	}
	return false
}

// Seconds converts a duration in a vendor's unit, and reports whether it is one.
func Seconds(value float64, unit string) (float64, bool) {
	scale, ok := map[string]float64{"s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9}[strings.ToLower(unit)]
	return value * scale, ok && value >= 0
}
