package qasm_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
)

func TestFormatLooksOnlyAtSyntax(t *testing.T) {
	got, err := qasm.Format("a.qasm", []byte("\uFEFFinclude 'absent.inc';\r\nnosuch  q ;// caf\xe9"), ir.ReadOptions{})
	if want := "include 'absent.inc';\nnosuch q; // café\n"; string(got) != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestFormatRefusesWithEveryPlace(t *testing.T) {
	for text, places := range map[string][]string{
		"x q;\nrx(,) q;\ny q;\nqubit[2;\n": {"a.qasm:2:", "a.qasm:4:"},
		"x\x00q;":                          {"a.qasm:1:2"},
		strings.Repeat("(", 200_000):       {"a.qasm:1:1001"},
	} {
		out, err := qasm.Format("a.qasm", []byte(text), ir.ReadOptions{})
		found, _ := errors.AsType[ir.Diagnostics](err)
		if out != nil || len(found) != len(places) {
			t.Errorf("%.30q gives %q and %v", text, out, err)
			continue
		}
		for i, place := range places {
			if !strings.HasPrefix(found[i].Error(), place) {
				t.Errorf("got %v, want it at %s", found[i], place)
			}
		}
	}
}
