package plot

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/internal/signal"
)

// texts returns what an SVG shows as text. The file must be well formed.
func texts(t *testing.T, svg []byte, err error) []string {
	t.Helper()
	var picture struct {
		Texts  []string `xml:"g>text"`
		Turned []string `xml:"g>g>text"`
	}
	if err == nil {
		err = xml.Unmarshal(svg, &picture)
	}
	if err != nil || bytes.Contains(svg, []byte("NaN")) {
		t.Fatalf("the picture is faulty: %v", err)
	}
	return append(picture.Texts, picture.Turned...)
}

var halves = []Band{{Name: "0:1", Range: [2]float64{0, 1}, Across: [2]float64{0, 1}, Energy: Energy{0.25, [2]float64{0.2, 0.3}}}}

func TestUsersTextStaysText(t *testing.T) {
	s := &signal.Signal{Name: "a&b.csv", Column: "<script>$\\x^\x01\n\"%s", Samples: []float64{1, 2}}
	svg, err := Panels(SVG, s, []float64{0.25, 0.75}, halves)
	for _, want := range []string{`Signal: a&b.csv, <script>$\x^  "%s`, "Sequency spectrum", "Band energies, with intervals", "0.250"} {
		if got := texts(t, svg, err); !slices.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestAwkwardSignalsAreDrawn(t *testing.T) {
	for _, s := range []*signal.Signal{
		{Samples: []float64{3}},
		{Samples: []float64{math.MaxFloat64, -math.MaxFloat64}},
		{Samples: []float64{5e-324, 0}, Imaginary: []float64{0, 5e-324}},
		{Samples: slices.Repeat([]float64{1e20}, 5000), Rate: 44100, Start: 1 << 30},
		{Samples: []float64{1, 1, 1}, Width: 3},
	} {
		rows, columns := s.Shape()
		spectrum := make([]float64, rows*columns)
		spectrum[0] = 1
		if svg, err := Panels(SVG, s, spectrum, slices.Repeat(halves, 7)); !slices.Contains(texts(t, svg, err), "0:1") {
			t.Errorf("%v has no band", s.Samples[0])
		}
	}
}

func TestScanShadesOnlyTheMarkedWindow(t *testing.T) {
	s := &signal.Signal{Samples: slices.Repeat([]float64{1, -1}, 50)}
	energy := []Energy{halves[0].Energy}
	file, err := Scan(PNG, s, []string{"0:1"}, []Window{{0, 40, energy, true}, {40, 80, nil, false}, {60, 100, energy, false}}, 0.2)
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	isRed := func(percent int) bool {
		r, g, _, _ := picture.At(size.X*percent/100, size.Y*85/100).RGBA()
		return r > g+0x1000
	}
	if !isRed(20) || isRed(70) {
		t.Errorf("shaded at the start: %v, at the end: %v", isRed(20), isRed(70))
	}
}

func TestEnvelopeKeepsPeaks(t *testing.T) {
	values := make([]float64, 100_003)
	values[77_777], values[100_002] = 5, -3
	points := envelope(values, func(k int) float64 { return float64(k) })
	kept := 0
	for _, p := range points {
		if p.y != 0 && values[int(p.x)] == p.y {
			kept++
		}
	}
	if kept != 2 || len(points) > mostPoints {
		t.Errorf("kept %d of 2 peaks in %d points", kept, len(points))
	}
}
