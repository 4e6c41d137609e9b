package signal

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// column is one of the series in a file. Only those chosen are decoded.
type column struct {
	name string
	// isAside is set for times, indexes and labels, which are read only on request.
	isAside bool
	rate    float64
	// load returns nil imaginary parts for real samples.
	load func() (samples, imaginary []float64, err error)
}

// choose reads the column that o names, or the only one that holds values.
func (s *Signal) choose(columns []column, o Options) error {
	chosen, err := s.find(columns, o.Column)
	if err != nil {
		return err
	}
	s.Column, s.Rate = chosen.name, chosen.rate
	if s.Samples, s.Imaginary, err = chosen.load(); err != nil || o.Imaginary == "" {
		return err
	}
	other, err := s.find(columns, o.Imaginary)
	if err != nil {
		return err
	}
	imaginary, surplus, err := other.load()
	if err != nil {
		return err
	}
	if s.Imaginary != nil || surplus != nil || len(imaginary) != len(s.Samples) {
		return s.errorf("signal-column", "--imaginary needs two real columns of the same length")
	}
	s.Imaginary = imaginary
	return nil
}

func (s *Signal) find(columns []column, wanted string) (column, error) {
	var all, values []int
	for i, c := range columns {
		if all = append(all, i); !c.isAside {
			values = append(values, i)
		}
	}
	switch {
	case len(columns) == 0:
		return column{}, s.empty()
	case wanted != "":
		return s.findNamed(columns, all, wanted)
	case len(values) == 1:
		return columns[values[0]], nil
	case len(values) == 0:
		values = all
	}
	return column{}, s.errorf("signal-column", "the file has several columns: %s", list(columns, values)).
		WithHint("choose one with --column, by name or number")
}

func (s *Signal) findNamed(columns []column, all []int, wanted string) (column, error) {
	for _, matches := range []func(int) bool{
		func(i int) bool { return columns[i].name == wanted },
		func(i int) bool { return strings.EqualFold(columns[i].name, strings.TrimSpace(wanted)) },
		func(i int) bool { return strconv.Itoa(i+1) == wanted },
	} {
		var found []int
		for i := range columns {
			if matches(i) {
				found = append(found, i)
			}
		}
		if len(found) == 1 {
			return columns[found[0]], nil
		} else if len(found) > 1 {
			return column{}, s.errorf("signal-column", "several columns have that name: %s", list(columns, found)).WithHint("choose one by its number")
		}
	}
	return column{}, s.errorf("signal-column", "there is no column %q: the file has %s", wanted, list(columns, all)).
		WithHint("give a name, or a number from 1")
}

func list(columns []column, which []int) string {
	const most = 24
	var names []string
	for _, i := range which[:min(len(which), most)] {
		if name := columns[i].name; name != "" {
			names = append(names, fmt.Sprintf("%d %q", i+1, name))
		} else {
			names = append(names, strconv.Itoa(i+1))
		}
	}
	if len(which) > most {
		names = append(names, fmt.Sprintf("and %d more", len(which)-most))
	}
	return strings.Join(names, ", ")
}

// gather decodes count samples of a binary file, given where each one is.
func (s *Signal) gather(count int, offset func(i int) int, decode func(offset int) float64) ([]float64, error) {
	samples := make([]float64, count)
	for i := range samples {
		if samples[i] = decode(offset(i)); !isFinite(samples[i]) {
			return nil, s.errorAt(offset(i), "signal-number", "sample %d, counted from 0, is %v, not a finite number", i, samples[i])
		}
	}
	return samples, nil
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
