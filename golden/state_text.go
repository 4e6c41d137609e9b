package golden

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

const (
	stateMarker  = "walshc-state"
	stateVersion = 1

	fewestDecimals = 12
	mostDecimals   = 17
	// widestState keeps an index within an int.
	widestState = strconv.IntSize - 2
)

// text returns s in the format of docs/golden.md, with its global phase fixed,
// and rounded so as to use up no more than a hundredth of the tolerance.
func (s state) text(tolerance float64) []byte {
	phase, decimals := s.normalizingPhase(), fewestDecimals
	for decimals < mostDecimals && s.roundingError(phase, decimals) > tolerance/100 {
		decimals++
	}
	text := fmt.Appendf(nil, "%s %d\nqubits %d\n", stateMarker, stateVersion, s.qubits)
	for _, a := range s.amplitudes {
		if value := round(a.value*phase, decimals); value != 0 {
			text = fmt.Appendf(text, "%0*b %+.*f %+.*f\n", s.qubits, a.index, decimals, real(value), decimals, imag(value))
		}
	}
	return append(text, "end\n"...)
}

func (s state) roundingError(phase complex128, decimals int) float64 {
	sum := 0.0
	for _, a := range s.amplitudes {
		sum += squaredSize(a.value*phase - round(a.value*phase, decimals))
	}
	return math.Sqrt(sum)
}

func round(z complex128, decimals int) complex128 {
	scale := math.Pow10(decimals)
	// Adding zero turns -0 into 0.
	return complex(math.Round(real(z)*scale)/scale+0, math.Round(imag(z)*scale)/scale+0)
}

// stateReader yields the lines that are neither blank nor comments, split into fields.
type stateReader struct {
	sources ir.Sources
	rest    string
	// pos is where the last line returned starts, and next where rest does.
	pos, next ir.Pos
}

// line returns nil at the end of the file.
func (r *stateReader) line() []string {
	for r.rest != "" {
		var line string
		line, r.rest, _ = strings.Cut(r.rest, "\n")
		r.pos, r.next = r.next, r.next+ir.Pos(len(line)+1)
		content, _, _ := strings.Cut(line, "#")
		if fields := strings.Fields(content); len(fields) > 0 {
			return fields
		}
	}
	return nil
}

// setting reads a line that is key and a count.
func (r *stateReader) setting(key string) (value int, ok bool) {
	fields := r.line()
	if len(fields) != 2 || fields[0] != key {
		return 0, false
	}
	value, err := strconv.Atoi(fields[1])
	return value, err == nil && value >= 0
}

func (r *stateReader) errorf(format string, args ...any) *ir.Diagnostic {
	return r.sources.Errorf(r.pos, "state-file", format, args...)
}

func parseState(name string, data []byte) (state, error) {
	r := &stateReader{}
	file, err := r.sources.Add(name, data)
	if err != nil {
		return state{}, err
	}
	r.rest, r.next = file.Text, file.Start
	if version, ok := r.setting(stateMarker); !ok {
		return state{}, r.errorf("this is not a state file, which starts with \"%s %d\"", stateMarker, stateVersion)
	} else if version != stateVersion {
		return state{}, r.errorf("the state has version %d, and this walshc reads version %d", version, stateVersion)
	}
	qubits, ok := r.setting("qubits")
	if !ok || qubits > widestState {
		return state{}, r.errorf("expected \"qubits N\", with N from 0 to %d", widestState)
	}
	amplitudes, err := r.amplitudes(qubits)
	if err != nil {
		return state{}, err
	}
	if r.line() != nil {
		return state{}, r.errorf("there is text after the \"end\" line")
	}
	return state{qubits, amplitudes}, nil
}

// amplitudes reads up to the "end" line, and takes them in any order.
func (r *stateReader) amplitudes(qubits int) ([]amplitude, error) {
	var amplitudes []amplitude
	seen := map[int]bool{}
	for fields := r.line(); !slices.Equal(fields, []string{"end"}); fields = r.line() {
		if fields == nil {
			return nil, r.errorf("the file is cut short: it has no \"end\" line")
		}
		a, err := r.amplitude(fields, qubits)
		if err != nil {
			return nil, err
		}
		if seen[a.index] {
			return nil, r.errorf("the basis state %s is listed twice", fields[0])
		}
		seen[a.index] = true
		amplitudes = append(amplitudes, a)
	}
	slices.SortFunc(amplitudes, func(a, b amplitude) int { return cmp.Compare(a.index, b.index) })
	return amplitudes, nil
}

func (r *stateReader) amplitude(fields []string, qubits int) (amplitude, error) {
	if len(fields) != 3 {
		return amplitude{}, r.errorf("an amplitude has 3 fields (basis state, real part, imaginary part), got %d", len(fields))
	}
	index, err := strconv.ParseUint(fields[0], 2, 64)
	if err != nil || len(fields[0]) != max(qubits, 1) || index>>qubits != 0 {
		return amplitude{}, r.errorf("%q is not a basis state of %d qubits", fields[0], qubits)
	}
	var parts [2]float64
	for i, field := range fields[1:] {
		if parts[i], err = strconv.ParseFloat(field, 64); err != nil || math.IsNaN(parts[i]) || math.IsInf(parts[i], 0) {
			return amplitude{}, r.errorf("%q is not a finite number", field)
		}
	}
	return amplitude{int(index), complex(parts[0], parts[1])}, nil
}
