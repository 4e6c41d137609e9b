package band

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

func noise(seed uint64, samples int) []float64 {
	random, values := rand.New(rand.NewPCG(seed, 2)), make([]float64, samples)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func measureText(t *testing.T, s *signal.Signal, text string, fidelity float64, o Options) estimate.Result {
	t.Helper()
	r, err := ParseRegion(text, s)
	if err != nil {
		t.Fatal(err)
	}
	state, _, err := Prepare(s, fidelity)
	if err != nil {
		t.Fatal(err)
	}
	result, _, err := Measure(t.Context(), state, r, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSharedSignalsAgreeWithNumPyInEveryFormat(t *testing.T) {
	dir := filepath.Join(shareddata.Dir(t), "signals")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		paths, _ := filepath.Glob(filepath.Join(dir, fields[0]))
		want, err := strconv.ParseFloat(fields[3], 64)
		if err != nil || len(paths) == 0 {
			t.Fatalf("cannot use the row %q", line)
		}
		text := strings.NewReplacer("down ", "", ", across ", "x").Replace(fields[2])
		for _, path := range paths {
			got := measureText(t, readPart(t, path, fields[1]), text, 1, Options{MaxWork: stdlib.AnyWork})
			if math.Abs(got.Value-want) > 1e-9 {
				t.Errorf("%s, %s, band %s: got %v, want %v", path, fields[1], text, got.Value, want)
			}
		}
	}
}

// readPart takes "all", or a lead's first 4,096 samples.
func readPart(t *testing.T, path, part string) *signal.Signal {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var o signal.Options
	lead, isLead := strings.CutSuffix(part, ", samples 0 to 4095")
	hasRate := isLead && filepath.Ext(path) != ".npy"
	if filepath.Ext(path) == ".wav" {
		o.Column = "1"
	} else if hasRate {
		o.Column = lead
	}
	s, err := o.Read(path, data)
	if err == nil && isLead {
		s, err = s.Slice(0, 4096)
	}
	if err != nil || hasRate && s.Rate != 360 {
		t.Fatalf("%s is not read at 360 Hz: %v", path, err)
	}
	return s
}

// outerProduct is an image whose share of a rectangle is the product of its two factors' shares.
func outerProduct(down, across []float64) *signal.Signal {
	s := &signal.Signal{Width: len(across)}
	for _, a := range down {
		for _, b := range across {
			s.Samples = append(s.Samples, a*b)
		}
	}
	return s
}

func TestEveryRectangleAgreesWithTheDefinition(t *testing.T) {
	down, across := noise(1, 4), noise(2, 8)
	for trial := range 4 * 4 * 8 * 8 {
		a, b, c, d := trial&3, trial>>2&3+1, trial>>4&7, trial>>7+1
		if a >= b || c >= d {
			continue
		}
		o := Options{MaxWork: 1 + trial%3 + trial%5/4*2, Oracle: stdlib.Options{Literal: trial%5 == 4}}
		text := between(a, b).String() + "x" + between(c, d).String()
		got, want := measureText(t, outerProduct(down, across), text, 1, o), definedEnergy(down, a, b)*definedEnergy(across, c, d)
		if math.Abs(got.Value-want) > 1e-9 {
			t.Errorf("%s with %+v: got %v, want %v", text, o.Oracle, got.Value, want)
		}
	}
}

func TestEveryEstimatorTakesAnImage(t *testing.T) {
	down, across := noise(3, 4), noise(4, 4)
	want := definedEnergy(down, 0, 3) * definedEnergy(across, 1, 4)
	for _, method := range estimate.Methods() {
		o := Options{MaxWork: stdlib.AnyWork, Estimate: estimate.Options{Method: method, Epsilon: 0.02, Alpha: 0.001}}
		if got := measureText(t, outerProduct(down, across), "0:3x1:4", 1, o); math.Abs(got.Value-want) > 0.02 || got.Shots == 0 {
			t.Errorf("%s: got %+v, want %v", method, got, want)
		}
	}
}

func TestHertz(t *testing.T) {
	// At 16 samples a second, 8 samples have sequencies 1 Hz apart.
	s := &signal.Signal{Name: "s", Samples: make([]float64, 8), Rate: 16}
	for text, want := range map[string]string{
		"0:8Hz": "0:8", "2Hz:5hz": "2:5", "1.5:4.1 Hz": "2:5", "0.002:0.005kHz": "2:5", "2Hz:0.005kHz": "2:5",
		"0:9Hz": "half the sampling rate: 8 Hz", "2.2:2.8Hz": "holds no sequency", "5:2Hz": "not a band", "0:InfHz": "past the end", "0:1x0:1": "no image",
	} {
		r, err := ParseRegion(text, s)
		if err == nil && r.String() != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, %v, want %s", text, r, err, want)
		}
	}
}
