package band

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

func TestReusedStatesGiveWhatWholeCircuitsDo(t *testing.T) {
	circuits := []estimate.Circuit{{}, {Steps: 3}, {Steps: 1}, {Steps: 1, Controls: 3}, {Steps: 2, Controls: 2, Resolve: true}}
	whole, want := samplerOf(t, 0.31, Options{}), map[estimate.Circuit][]float64{}
	for name, o := range map[string]Options{
		"generic": {},
		"literal": {Oracle: stdlib.Options{Literal: true}},
		"braket":  {Compile: backends.Options{Target: "braket"}},
		"quil":    {Compile: backends.Options{Target: "quil"}},
		"line":    {Compile: backends.Options{Coupling: "line:8"}},
		"ions":    {Compile: backends.Options{Target: "aqt-ibex"}},
	} {
		s := samplerOf(t, 0.31, o)
		for _, c := range circuits {
			got, err := s.distribution(t.Context(), c)
			if err == nil && want[c] == nil {
				want[c], err = whole.simulateWhole(t.Context(), c)
			}
			if err != nil {
				t.Fatal(name, c, err)
			}
			if diff := cmp.Diff(want[c], got, cmpopts.EquateApprox(0, 1e-8)); diff != "" {
				t.Errorf("%s, %+v: %s", name, c, diff)
			}
		}
	}
}
