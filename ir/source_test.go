package ir_test

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

func TestFilesAreDecodedAsPeopleSaveThem(t *testing.T) {
	for _, data := range []string{
		"aé\nb", "\xef\xbb\xbfaé\r\nb", "a\xe9\rb", "\xff\xfea\x00\xe9\x00\n\x00b\x00", "\xfe\xff\x00a\x00\xe9\x00\n\x00b", "a\x00\xe9\x00\n\x00b\x00",
	} {
		if file, err := new(ir.Sources).Add("f", []byte(data)); err != nil || file.Text != "aé\nb" {
			t.Errorf("%q: got %q, %v", data, file.Text, err)
		}
	}
	if _, err := new(ir.Sources).Add("f", []byte("\x89PNG\x00")); err == nil {
		t.Error("took a binary file for text")
	}
}

func TestDiagnosticShowsThePlace(t *testing.T) {
	var sources ir.Sources
	_, _ = sources.Add("first", []byte("x"))
	file, _ := sources.Add("second", []byte("one\nπ; hh q;\n"))
	d := sources.Errorf(file.Start+ir.Pos(strings.Index(file.Text, "hh")), "unknown-gate", "no gate hh").Suggest("hh", []string{"cx", "h"})
	const want = "second:2:4: error: no gate hh [unknown-gate]\n  2 | π; hh q;\n    |    ^ did you mean h?\n"
	if got := d.Render(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestDiagnosticStaysShortAndPrintable(t *testing.T) {
	var sources ir.Sources
	long := strings.Repeat("(\x1b", 100_000)
	file, _ := sources.Add("a\nb", []byte(long))
	if got := sources.Errorf(file.Start+50_000, "", "%s", long).Render(); len(got) > 2000 || strings.Count(got, "\n") != 3 || strings.Contains(got, "\x1b") {
		t.Errorf("got %d bytes:\n%s", len(got), got)
	}
}
