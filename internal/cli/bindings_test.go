package cli

import (
	"math"
	"testing"
)

func TestBindings(t *testing.T) {
	for text, want := range map[string]float64{
		"true": 1, "false": 0, "0.25": 0.25, "-1e-3": -0.001, "1/2": 0.5, "pi": math.Pi, "-π": -math.Pi, "2pi": 2 * math.Pi,
		"pi/2": math.Pi / 2, "-3 * pi / 4": -3 * math.Pi / 4, "1/2*pi": math.Pi / 2, "pi*0.5": math.Pi / 2,
		"100ns": 1e-7, "2.5 us": 2.5e-6, "3µs": 3e-6, "1e2ms": 0.1, "2s": 2,
	} {
		if got, err := parseBindings([]string{"a=" + text}); err != nil || math.Abs(got["a"]-want) > 1e-15 {
			t.Errorf("%q gave %v, %v, want %v", text, got, err, want)
		}
	}
	for _, texts := range [][]string{
		{"a"}, {"a="}, {"=1"}, {"a=1,5"}, {"a=nan"}, {"a=1/inf"}, {"a=1/0"}, {"a=1/2pi"}, {"a=pi+1"}, {"a=2**3"}, {"a=1", "a=2"},
		{"a=ns"}, {"a=-1ns"}, {"a=5dt"}, {"a=5m"}, {"a=infs"},
	} {
		if got, err := parseBindings(texts); err == nil {
			t.Errorf("%q gave %v", texts, got)
		}
	}
}
