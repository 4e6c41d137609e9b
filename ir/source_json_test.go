package ir_test

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

func TestJSONAsPeopleSaveIt(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff{\"n\": 1,\r\n\"m\": {\"n\": \"n\\\":{\"}, \"k\": [{\"n\": 1}, {\"n\": 2}]}": "",

		" \n":                            "the file is empty",
		`{"n": [1,`:                      "f:1:9: error: this is not valid JSON: the file is cut short",
		`{"n": NaN}`:                     "f:1:7: error: this is not valid JSON: it has no NaN",
		`{"n": nan}`:                     "f:1:7: error: this is not valid JSON: it has no NaN",
		`{"n": -Infinity}`:               "no NaN or infinity",
		`{'n': 1}`:                       "as Python prints",
		`{"n": None}`:                    "as Python prints",
		"{\n// qubits\n\"n\": 1}":        "f:2:1: error: this is not valid JSON: it has no comments",
		"{\"n\": 1,\n}":                  "f:2:1: error: this is not valid JSON: no comma may",
		`{“n”: 1}`:                       "typographic quote",
		"```json\n{}\n```":               "Markdown fence",
		"<!DOCTYPE html>":                "HTML or XML",
		"{\"n\": 1}\n{\"n\": 2}":         "f:2:1: error: this is not valid JSON: there is more text",
		`{"n" 1}`:                        "f:1:6: error: this is not valid JSON: invalid character '1'",
		`{"n": 1, "m": {}, "\u006e": 2}`: `f:1:19: error: the key "n" is given twice`,
		`{"n": "1"}`:                     "n cannot hold this string",
		`{"n": 1, "pairs": [[0, 1], [2,  null]]}`:                                        "f:1:33: error: pairs cannot hold this null",
		`{"n": 1, "pairs": [null]}`:                                                      "f:1:20: error: pairs cannot hold this null",
		`{"n": 1, "pairs": null, "unread": [null], "any": [1, null], "[null": ", null"}`: "",
		`[1]`: "array is not the object",
	} {
		var sources ir.Sources
		file, err := sources.Add("f", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		var value struct {
			N     int     `json:"n"`
			Pairs [][]int `json:"pairs"`
			Any   []any   `json:"any"`
		}
		err = sources.DecodeJSON(file, &value)
		if want == "" && (err != nil || value.N != 1) || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}
