package signal

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func mustRead(t *testing.T, data string, o Options, want ...float64) *Signal {
	t.Helper()
	s, err := o.Read("s", []byte(data))
	if err != nil {
		t.Errorf("%q: %v", data, err)
		return &Signal{}
	}
	if !cmp.Equal(want, s.Samples, cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) < 1e-12 })) {
		t.Errorf("%q gave %v, want %v", data, s.Samples, want)
	}
	return s
}

func mustRefuse(t *testing.T, data string, o Options, want string) {
	t.Helper()
	if s, err := o.Read("s", []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%q gave %+v, %v, want %s", data, s, err, want)
	}
}

func TestState(t *testing.T) {
	for _, test := range []struct {
		signal Signal
		want   []complex128
	}{
		{Signal{Samples: []float64{3}}, []complex128{3, 0}},
		{Signal{Samples: []float64{1, 2, 3, 4}}, []complex128{1, 2, 3, 4}},
		{Signal{Samples: []float64{0, 0, 0}, Imaginary: []float64{1, 2, 3}}, []complex128{1i, 2i, 3i, 0}},
		{Signal{Samples: []float64{1, 2, 3, 4, 5, 6}, Width: 3}, []complex128{1, 2, 3, 0, 4, 5, 6, 0}},
	} {
		got, notes, err := test.signal.State()
		if padded := len(test.want) > len(test.signal.Samples); err != nil || !cmp.Equal(got, test.want) || padded != (len(notes) == 1) {
			t.Errorf("%v gave %v, notes %v, error %v", test.signal, got, notes, err)
		}
	}
	if _, _, err := (&Signal{Samples: []float64{0, 0}}).State(); err == nil {
		t.Error("a signal of zeros has a state")
	}
}

func TestSlice(t *testing.T) {
	s := &Signal{Samples: []float64{1, 2, 3, 4}, Imaginary: []float64{5, 6, 7, 8}, Start: 10}
	want := &Signal{Samples: []float64{2, 3, 4}, Imaginary: []float64{6, 7, 8}, Start: 11}
	if part, err := s.Slice(1, 4); err != nil || !cmp.Equal(part, want) {
		t.Errorf("1:4 gave %v, %v", part, err)
	}
	for _, r := range [][2]uint64{{2, 2}, {3, 1}, {0, 5}} {
		if _, err := s.Slice(r[0], r[1]); err == nil {
			t.Errorf("%v was taken", r)
		}
	}
}

func TestCentred(t *testing.T) {
	if got := (&Signal{Samples: []float64{1, 2, 3, 6}}).Centred(); !cmp.Equal(got.Samples, []float64{-2, -1, 0, 3}) || got.Imaginary != nil {
		t.Errorf("got %v", got)
	}
	if got := (&Signal{Samples: []float64{0.1, 0.1, 0.1}}).Centred(); !got.IsZero() {
		t.Errorf("a constant leaves %v", got.Samples)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range savedForms {
		f.Add([]byte(text))
	}
	for _, data := range binaryForms(f) {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, o := range []Options{{}, {Column: "1"}, {Grid: true}} {
			s, err := o.Read("s", data)
			if err == nil && (count(s.Samples, isFinite) != len(s.Samples) || !isFinite(s.Rate) || s.Rate < 0) {
				t.Errorf("got %+v", s)
			}
		}
	})
}
