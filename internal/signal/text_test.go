package signal

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/ir"
)

// savedForms each hold 1, -2.5 and 30.
var savedForms = map[string]string{
	"plain":           "1\n-2.5\n30\n",
	"CR":              "1\r-2.5\r30",
	"byte-order mark": "\uFEFF1\r\n-2.5\r\n30\r\n",
	"UTF-16":          "\xFF\xFE1\x00\n\x00-\x002\x00.\x005\x00\n\x003\x000\x00",
	"blank ends":      "\n \n1\n-2.5\n30\n\n\t\n# end\n",
	"comments":        "# caf\xE9\n\n1 # first\n#-7\n-2.5\n30\n",
	"empty columns":   ",1,\n,-2.5,,\n,30\n,,\n",
	"spellings":       " +1.\u00A0\n−25e-1\n\"3E+01\"\n",
	"heading":         "volts\n1\n-2.5\n30\n",
	"decimal commas":  "1\n-2,5\n30\n",
	"all commas":      "volts\n1,0\n-2,5\n30,0\n",
	"quoted commas":   "t,v\n0,1\n1,\"-2,5\"\n2,30\n",
	"title":           "Run 7, lead II; rest\n\nZeit;Wert\n0,0;1\n0,5;-2,5\n1,0;30\n",
	"settings":        "Gain,2\nProbe,left\ntime,v\n0,1\n1,-2.5\n2,30\n",
	"named separator": "sep=|\nn|v\n1|1\n2|-2,5\n3|30\n",
	"tabs":            "v\ttime\n1\t5\n-2.5\t6\n30\t7\n",
	"aligned":         "  0.0    1\n  0.1 -2.5\n  0.2   30\n",
	"units":           "time,v\ns,-\n0,1\n1,-2.5\n2,30\n",
	"bare index":      "0,1\n1,-2.5\n2,30\n",
	"pandas":          ",0\n0,1\n1,-2.5\n2,30\n",
	"dates":           "when,v,note\n01/02/2024,1,\"a, b\"\n02/02/2024,-2.5,\n03/02/2024,30,\"c\nd\"\n",
	"no units":        "time,v\n-,-\n0,1\n1,-2.5\n2,30\n",
	"month names":     "day;v\n9 Jan 2024;1\n10 Jan 2024;-2.5\n11 Jan 2024;30\n",
	"days":            "day,v\n2024-02-28,1\n\n2024-02-29,-2.5\n2024-03-01,30\n",
	"blank row":       "t,v\n0,1\n\n1,-2.5\n2,30\n",
	"row":             "1, -2.5, 30\n",
	"row of spaces":   "1 -2.5 30",
	"named rows":      "time;0;1;2\nv;1;-2,5;30\n",
	"JSON":            " [1, -2.5, 3e1]",
	"JSON object":     `{"unit": ["mV"], "data": {"t": [0, 1, 2], "v": [1, "-2.5", 30]}}`,
	"JSON records":    `[{"t": 0, "v": 1}, {"v": -2.5, "t": 1}, {"t": 2, "v": 30}]`,
	"JSON pairs":      `[[0, 1], [1, -2.5], [2, 30]]`,
	"JSON lines":      "{\"v\": 1}\n{\"v\": -2.5}\n{\"v\": 30}\n",
	"JSON of pandas":  `{"v": {"0": 1, "1": -2.5, "2": 30}}`,
}

func TestReadsFilesAsPeopleSaveThem(t *testing.T) {
	for _, text := range savedForms {
		mustRead(t, text, Options{}, 1, -2.5, 30)
	}
	mustRead(t, "t;v\n0;1.234,5\n1;2.000\n", Options{}, 1234.5, 2000)
	mustRead(t, "t,v\n0,\"1,234.5\"\n1,\"2,000\"\n", Options{}, 1234.5, 2000)
	mustRead(t, "1,05\n0,7\n", Options{}, 1.05, 0.7)
	mustRead(t, "time,v\n0,05\n1,04\n", Options{}, 5, 4)
}

func TestAQuotedNameMayHoldAnything(t *testing.T) {
	const name = "=A1|<b>, \"lead\"\nII"
	if s := mustRead(t, "t,\""+strings.ReplaceAll(name, `"`, `""`)+"\"\n0,1\n1,3\n2,2\n", Options{}, 1, 3, 2); s.Column != name {
		t.Errorf("the column is %q", s.Column)
	}
}

func TestOptionsSettleWhatIsAmbiguous(t *testing.T) {
	const pairs = "0,5\n1,7\n2,4\n"
	mustRefuse(t, pairs, Options{}, `s:1:1: error: the comma in "0,5"`)
	mustRead(t, pairs, Options{Decimal: ','}, 0.5, 1.7, 2.4)
	mustRead(t, pairs, Options{Separator: ','}, 5, 7, 4)
	const thousands = "999\n1,234\n"
	mustRefuse(t, thousands, Options{}, `s:2:1: error: "1,234" may have`)
	mustRead(t, thousands, Options{Decimal: '.'}, 999, 1234)
	mustRead(t, thousands, Options{Decimal: ','}, 999, 1.234)

	const leads = "# time,I,Q\n0,1,4\n1,3,2\n2,0,9\n"
	mustRefuse(t, leads, Options{}, `several columns: 2 "I", 3 "Q"`)
	mustRefuse(t, leads, Options{Column: "V"}, `no column "V"`)
	mustRead(t, leads, Options{Column: "q"}, 4, 2, 9)
	if s := mustRead(t, leads, Options{Column: "2", Imaginary: "Q"}, 1, 3, 0); !cmp.Equal(s.Imaginary, []float64{4, 2, 9}) {
		t.Errorf("the imaginary parts are %v", s.Imaginary)
	}
	if s := mustRead(t, " (1+2j)\n3\n-4.5i\n", Options{}, 1, 3, 0); !cmp.Equal(s.Imaginary, []float64{2, 0, -4.5}) {
		t.Errorf("the imaginary parts are %v", s.Imaginary)
	}
}

func TestNotesARowThatMayBeColumnNumbers(t *testing.T) {
	for text, want := range map[string]bool{
		"0\n1.5\n2.0\n":           true,
		"0\n1.5\n1e-07\n":         true,
		"0,1\n4.0,1.5\n3.5,2.0\n": true,
		"0\n1.5\n2\n":             false,
		"0.0\n1.5\n2.0\n":         false,
		"v\n0\n1.5\n2.0\n":        false,
		"0\n1.5\n2.0\n0.5\n":      false,
	} {
		s, err := Options{Column: "1"}.Read("s", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.HasPrefix(s.Notes.Error(), "s:1:1: note: this line is read as a sample"); got != want || s.Samples[0] != 0 {
			t.Errorf("%q gives %v with the notes %v", text, s.Samples, s.Notes)
		}
	}
}

func TestNotesAnEmptyRowAboveTheFirstSample(t *testing.T) {
	for text, line := range map[string]int{
		"\"\"\n1.5\n2.5\n":        1,
		"\n1.5\n2.5\n":            1,
		"volts\n\n1.5\n2.5\n":     2,
		"a,b\n,\n1.5,7\n2.5,3\n":  2,
		"\nvolts\n1.5\n2.5\n":     0,
		"\n# volts\n1.5\n2.5\n":   0,
		"a,b\n\n1.5,7\n2.5,3\n":   0,
		"a,t\n,\n1.5,0\n2.5,1\n":  0,
		"volts\n1.5\n2.5\n\n\n\n": 0,
	} {
		s := mustRead(t, text, Options{Column: "1"}, 1.5, 2.5)
		if line == 0 && len(s.Notes) > 0 || line > 0 && !strings.HasPrefix(s.Notes.Error(), fmt.Sprintf("s:%d:1: note: this empty line", line)) {
			t.Errorf("%q has the notes %v", text, s.Notes)
		}
	}
}

func TestRate(t *testing.T) {
	for text, want := range map[string]float64{
		"time_s,v\n0.000000,1\n0.003333,3\n0.006667,2\n":                                  300,
		"Time,v\nms,mV\n0,1\n4,3\n8,2\n":                                                  250,
		"at,v\n2024-01-01,1\n2024-01-02,3\n2024-01-03,2\n":                                0,
		"time,v\n0,1\n4,3\n8,2\n":                                                         0,
		"'0:00.000',1\n'0:00.010',3\n'0:00.020',2\n":                                      100,
		"at,v\n2024-01-01 23:59:59.5,1\n2024-01-02 00:00:00,3\n2024-01-02 00:00:00.5,2\n": 2,
		`{"sample_rate": 44100, "samples": [1, 3, 2]}`:                                    44100,
	} {
		if s := mustRead(t, text, Options{}, 1, 3, 2); s.Rate != want {
			t.Errorf("%q has the rate %v, want %v", text, s.Rate, want)
		}
	}
	s := mustRead(t, "time_s,v\n0,1\n1,3\n3,2\n4,2\n", Options{}, 1, 3, 2, 2)
	if s.Rate != 0 || !strings.HasPrefix(s.Notes.Error(), "s:4:1: warning") {
		t.Errorf("a lost row gives the rate %v and the notes %v", s.Rate, s.Notes)
	}
}

func TestRefusesWhatItCouldMisread(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "s: error: the signal is empty",
		"# nothing\n\n":                 "s: error: the signal is empty",
		"[]":                            "s: error: the signal is empty",
		"1\n  NaN\n":                    `s:2:3: error: "NaN" is not a finite number`,
		"-inf\n1\n":                     `s:1:1: error: "-inf" is not a finite number`,
		"NA\n1\n2\n":                    `s:1:1: error: "NA" is not a number`,
		"1.2.3\n1\n2\n":                 `s:1:1: error: "1.2.3" is not a number`,
		"1e999\n":                       `s:1:1: error: "1e999" is too large`,
		"1\nvolts\n1\n":                 `s:2:1: error: "volts" is not a number`,
		"0x1p4\n":                       `s:1:1: error: "0x1p4" is not a number`,
		"1_0\n":                         `s:1:1: error: "1_0" is not a number`,
		"1\n#N/A\n2\n":                  `s:2:1: error: "#N/A" is not a number`,
		"1\n#DIV/0!\n":                  `s:2:1: error: "#DIV/0!" is not a number`,
		"1.#INF\n":                      `s:1:1: error: "1.#INF" is not a number`,
		"1.5\n2,5\n3.5\n":               "s:2:",
		"1\n\n\n2\n":                    "s:2:1: error: a blank line",
		"1 000\n2 500\n":                "s:1:1: error: the space",
		"t;v\n0;999\n1;1.234\n":         `s:3:3: error: "1.234" may have`,
		"t,v\n0,lost\n1,2\n2,3\n":       `s:2:3: error: "lost" is not a number`,
		"t,v\n0,a\n1,b\n2,c\n":          `s:2:3: error: "a" is not a number`,
		"t,v\n0,1\n1,\n2,3\n":           "s:3:2: error: sample 1, counted from 0, is missing",
		"t,v\n0,1\n1,2,5\n2,3\n3,4\n":   "s:3:5: error: this line has 3 columns",
		"t,v\n0,1\n1,2\n2,4\nTotal,7\n": `s:5:1: error: "Total" is not a number`,
		"time,v\n0,\n1,\n2,\n":          "s:2:2: error: sample 0, counted from 0, is missing",
		"time\n0\n1\n2\n":               "holds times or indexes",
		"0,05\n1,04\n2,09\n":            "s:1:1: error: the comma",
		"[1, null]":                     `s:1:5: error: "null" is not a number`,
		"[1, 2":                         "s:1:5: error: this is not valid JSON: the file is cut short",
		"[1,\n NaN]":                    "s:2:2: error: this is not valid JSON: it has no NaN",
		`{"v": [1], "v": [2]}`:          `s:1:12: error: the key "v" is given twice`,
		`[{"v": 1}, {"w": 2}]`:          `s:1:12: error: this item lacks the key "v"`,
		strings.Repeat("[", 99):         "nested more than",
		"// lead II\n[1, 2]":            "it has no comments",
		"v\n\"\"\n1\n2\n":               "s:2:1: error: this empty cell is a missing sample",
		"time,v\n":                      "heading and no samples",
		"version https://git-lfs.github.com/spec/v1\nsize 12\n": "Git LFS pointer",
		"II*\x00":          "a TIFF image",
		"PK\x03\x04":       "zip archive",
		"\x01\x02\x00\x00": "not a text file",
	} {
		mustRefuse(t, text, Options{}, want)
	}
}

func TestJumbledTextGivesSamplesOrADiagnostic(t *testing.T) {
	pieces := []string{"1", "2", "0", "-3.5", "000", ",", ",", ";", "\t", " ", "\n", "\n", "\n", "\"", "'", "#", "time", "v", "s", "1:02:03", "[", "]", "{", "}", ":", `"t"`, "sep="}
	random := rand.New(rand.NewPCG(1, 1))
	for range 30_000 {
		var text string
		for range random.IntN(14) {
			text += pieces[random.IntN(len(pieces))]
		}
		func() {
			defer func() {
				if cause := recover(); cause != nil {
					t.Fatalf("%q: %v", text, cause)
				}
			}()
			s, err := Options{}.Read("s", []byte(text))
			if _, isDiagnostic := errors.AsType[*ir.Diagnostic](err); !isDiagnostic && (err != nil || len(s.Samples) == 0) {
				t.Errorf("%q gave %v, %v", text, s, err)
			}
		}()
	}
}
