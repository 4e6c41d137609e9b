package machine

import (
	"encoding/json"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// OpenValue reads a file that holds any JSON value, and returns that too.
func OpenValue(name string, data []byte) (d *Document, value any, err error) {
	sources := new(ir.Sources)
	file, err := sources.Add(name, data)
	if err != nil {
		return nil, nil, err
	}
	d = &Document{sources: sources, start: file.Start, text: file.Text}
	if err := d.Decode(&value); err != nil {
		return nil, nil, err
	}
	if text, isQuoted := value.(string); isQuoted {
		d.text, d.quoted = text, true
		if err := d.Decode(&value); err != nil {
			return nil, nil, err
		}
	}
	return d, value, d.checkKeys(json.NewDecoder(strings.NewReader(d.text)))
}

// checkKeys refuses a key that is given twice in the decoder's next value, since decoding drops all but the last.
func (d *Document) checkKeys(decoder *json.Decoder) error {
	opening, err := decoder.Token()
	if _, isNested := opening.(json.Delim); !isNested {
		return err
	}
	seen := map[json.Token]bool{}
	for decoder.More() {
		if opening == json.Delim('{') {
			rest := strings.TrimLeft(d.text[decoder.InputOffset():], " \t\n,")
			key, err := decoder.Token()
			if err != nil {
				return err
			}
			if seen[key] {
				return d.sources.Errorf(d.offset(int64(len(d.text)-len(rest))), "json", "the key %q is given twice", key)
			}
			seen[key] = true
		}
		if err := d.checkKeys(decoder); err != nil {
			return err
		}
	}
	_, err = decoder.Token()
	return err
}
