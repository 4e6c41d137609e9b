package machine

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// Document is a vendor's JSON, whose errors name their place in the file.
type Document struct {
	sources *ir.Sources
	file    ir.File
	keys    map[string]json.RawMessage
}

// Path leads to a value by keys and indexes.
type Path []any

// Open reads a file that holds a JSON object, or a JSON string that holds one.
func Open(name string, data []byte) (*Document, error) {
	d := &Document{}
	return d, d.Load(name, data, &d.keys)
}

// Load reads a file that holds any JSON value, or a JSON string that holds one, and decodes that.
func (d *Document) Load(name string, data []byte, value any) (err error) {
	d.sources = new(ir.Sources)
	if d.file, err = d.sources.Add(name, data); err != nil {
		return err
	}
	return d.decodeUnquoted(value)
}

// decodeUnquoted makes the content of a string a file of its own, so that an error in it has a place.
func (d *Document) decodeUnquoted(value any) (err error) {
	if strings.HasPrefix(strings.TrimSpace(d.file.Text), `"`) {
		var content string
		if err := d.Decode(&content); err != nil {
			return err
		}
		if d.file, err = d.sources.Add(d.file.Name+" (within its string)", []byte(content)); err != nil {
			return err
		}
	}
	return d.Decode(value)
}

// Has reports whether the object has a key whose value is not null.
func (d *Document) Has(key string) bool { return len(d.keys[key]) > 0 && string(d.keys[key]) != "null" }

// Inner returns the object under a key, which may be written as a string.
func (d *Document) Inner(key string) (*Document, error) {
	inner := &Document{sources: d.sources, file: ir.File{Name: d.file.Name, Text: string(d.keys[key]), Start: d.at(Path{key})}}
	return inner, inner.decodeUnquoted(&inner.keys)
}

// Decode fills a value as [json.Unmarshal] does.
func (d *Document) Decode(value any) error { return d.sources.DecodeJSON(d.file, value) }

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

func (d *Document) at(path Path) ir.Pos {
	decoder := json.NewDecoder(strings.NewReader(d.file.Text))
	var found int64
	for _, step := range path {
		if !enter(decoder, fmt.Sprint(step)) {
			break
		}
		found = decoder.InputOffset()
	}
	return d.file.Start + ir.Pos(len(d.file.Text)-len(strings.TrimLeft(d.file.Text[found:], " \t\n:,")))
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
