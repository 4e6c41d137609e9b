package stdlib_test

import (
	"errors"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

func codeOf(err error) string {
	if d, isDiagnostic := errors.AsType[*ir.Diagnostic](err); isDiagnostic {
		return d.Code
	}
	return "no diagnostic"
}

func TestParseBand(t *testing.T) {
	for text, want := range map[string]string{
		"2:5": "2:5", "0 : 1": "0:1", "010:011": "10:11", "0:18446744073709551616": "0:18446744073709551616",
	} {
		if band, err := stdlib.ParseBand(text); err != nil || band.String() != want {
			t.Errorf("%q gives %v, %v; want %s", text, band, err, want)
		}
	}
	for code, texts := range map[string][]string{
		"band-syntax":   {"", "3", "3:", ":3", "1:2:3", "a:b", "1.5:3", "1e1:20", "0x1:3", "1_0:20", "2-5"},
		"band-empty":    {"0:0", "4:4"},
		"band-reversed": {"5:2"},
		"band-range":    {"-1:3", "1:-3"},
	} {
		for _, text := range texts {
			if _, err := stdlib.ParseBand(text); codeOf(err) != code {
				t.Errorf("%q gives %v, want %s", text, err, code)
			}
		}
	}
}

func TestBandEndsAtTwoToTheWidth(t *testing.T) {
	if err := must(stdlib.ParseBand("1:18446744073709551616")).Check(64); err != nil {
		t.Error(err)
	}
	if err := must(stdlib.ParseBand("1:18446744073709551617")).Check(64); codeOf(err) != "band-range" {
		t.Errorf("one past 2^64 gives %v", err)
	}
}
