package machine

import "github.com/walshc-project/walshc/ir"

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
		err = d.Decode(&value)
	}
	return d, value, err
}
