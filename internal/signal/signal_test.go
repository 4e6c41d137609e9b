package signal

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestReadsFilesAsPeopleSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"plain":           "1\n-2.5\n30\n",
		"no last newline": "1\n-2.5\n30",
		"CRLF":            "1\r\n-2.5\r\n30\r\n",
		"CR":              "1\r-2.5\r30\r",
		"byte-order mark": "\uFEFF1\n-2.5\n30\n",
		"UTF-16":          "\xFF\xFE1\x00\n\x00-\x002\x00.\x005\x00\n\x003\x000\x00",
		"blank ends":      "\n \n1\n-2.5\n30\n\n\t\n# end\n",
		"comments":        "# caf\xE9\n\n1 # first\n#-7\n-2.5\n30\n",
		"empty columns":   "1,\n-2.5,,\n30;\n",
		"spellings":       " +1.\u00A0\n−25e-1\n\"3E+01\"\n",
	} {
		s, err := Read("s.txt", []byte(text))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff([]float64{1, -2.5, 30}, s.Samples); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestRefusesWhatItCouldMisread(t *testing.T) {
	for text, want := range map[string]string{
		"":              "s.txt: error: the signal is empty",
		"# nothing\n\n": "s.txt: error: the signal is empty",
		"1\n  NaN\n":    `s.txt:2:3: error: "NaN" is not a finite number`,
		"-inf\n":        `s.txt:1:1: error: "-inf" is not a finite number`,
		"1e999\n":       `s.txt:1:1: error: "1e999" is too large`,
		"volts\n1\n":    `s.txt:1:1: error: "volts" is not a number`,
		"0x1p4\n":       `s.txt:1:1: error: "0x1p4" is not a number`,
		"1_0\n":         `s.txt:1:1: error: "1_0" is not a number`,
		"1\n#N/A\n2\n":  `s.txt:2:1: error: "#N/A" is not a number`,
		"1\n#DIV/0!\n":  `s.txt:2:1: error: "#DIV/0!" is not a number`,
		"1.#INF\n":      `s.txt:1:1: error: "1.#INF" is not a number`,
		"1\n2,5\n":      `s.txt:2:1: error: "2,5" has a decimal comma`,
		"0.1,2.5\n":     "several columns",
		"1\t2\n":        "several columns",
		"1,\n,\n":       `s.txt:2:1: error: "," is not a number`,
		"1 000\n":       "several columns",
		"1\n\n\n2\n":    "s.txt:2:1: error: a blank line",
		"RIFF\x00\x00":  "not a text file",
	} {
		if _, err := Read("s.txt", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}

func TestAmplitudes(t *testing.T) {
	for _, test := range []struct{ samples, want []float64 }{
		{[]float64{3}, []float64{3, 0}},
		{[]float64{1, 2, 3}, []float64{1, 2, 3, 0}},
		{[]float64{1, 2, 3, 4}, []float64{1, 2, 3, 4}},
	} {
		got, notes, err := (&Signal{Samples: test.samples}).Amplitudes()
		if padded := len(test.want) > len(test.samples); err != nil || !cmp.Equal(got, test.want) || padded != (len(notes) == 1) {
			t.Errorf("%v gave %v, notes %v, error %v", test.samples, got, notes, err)
		}
	}
	if _, _, err := (&Signal{Samples: []float64{0, 0}}).Amplitudes(); err == nil {
		t.Error("a signal of zeros has amplitudes")
	}
}

func TestSlice(t *testing.T) {
	s := &Signal{Samples: []float64{1, 2, 3, 4}}
	if part, err := s.Slice(1, 4); err != nil || !cmp.Equal(part.Samples, []float64{2, 3, 4}) {
		t.Errorf("1:4 gave %v, %v", part, err)
	}
	for _, r := range [][2]uint64{{2, 2}, {3, 1}, {0, 5}} {
		if _, err := s.Slice(r[0], r[1]); err == nil {
			t.Errorf("%v was taken", r)
		}
	}
}
