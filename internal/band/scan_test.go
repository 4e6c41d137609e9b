package band

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

func TestScanAgreesWithTheDefinition(t *testing.T) {
	samples := noise(10, 103)
	clear(samples[40:65])
	s := &signal.Signal{Name: "s", Samples: samples, Start: 1000}
	windows, messages, err := Scan{Length: 16, Step: 8}.Run(t.Context(), s, []Region{between(0, 1), between(3, 11)}, Options{MaxWork: 1})
	if err != nil || len(windows) != 11 {
		t.Fatal(len(windows), err)
	}
	for i, w := range windows {
		want := definedEnergy(samples[8*i:8*i+16], 3, 11) // NaN where all are zero
		if w.Start != 1000+8*i || (w.Energies == nil) != math.IsNaN(want) || w.Energies != nil && math.Abs(w.Energies[1].Value-want) > 1e-9 {
			t.Errorf("window %d is %+v, want %v", i, w, want)
		}
	}
	for _, want := range []string{"each of the 2 windows in the samples 1040:1064 is all zero", "samples 1096:1103 come after"} {
		if !strings.Contains(messages.Error(), want) {
			t.Errorf("%q lacks %q", messages, want)
		}
	}
}

func TestScanDoesNotDependOnTheCores(t *testing.T) {
	run := func(threads int) []Window {
		o := Options{Estimate: estimate.Options{Method: estimate.Shots}}
		o.Compile.Threads = threads
		windows, _, err := Scan{Length: 8, Step: 8}.Run(t.Context(), &signal.Signal{Samples: noise(11, 160)}, []Region{between(2, 5)}, o)
		if err != nil {
			t.Fatal(err)
		}
		return windows
	}
	if diff := cmp.Diff(run(1), run(4)); diff != "" {
		t.Error(diff)
	}
}
