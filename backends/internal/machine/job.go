package machine

import (
	"bytes"
	"encoding/json"
)

// Job is what the body of a request to run a program holds.
type Job struct {
	Backend string
	Program string
	Shots   int
	// Inputs are the values that it gives the program's parameters. A null gives none.
	Inputs map[string]*float64
}

// Marshal returns a value as JSON in which a program's < and > stay readable.
func Marshal(value any, indent string) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	_ = encoder.Encode(value) // The bodies hold only strings and integers.
	return text.Bytes()
}
