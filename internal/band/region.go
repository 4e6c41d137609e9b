package band

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// Region is a band of a sequence, or a rectangle of an image's sequencies.
type Region struct {
	// Band runs down an image.
	stdlib.Band
	// Across is nil for a sequence.
	Across *stdlib.Band
}

// String returns the region in sequencies, as [ParseRegion] reads it.
func (r Region) String() string {
	if r.Across == nil {
		return r.Band.String()
	}
	return r.Band.String() + "x" + r.Across.String()
}

// Bounds is a band as JSON gives it.
type Bounds struct {
	From *big.Int `json:"from"`
	To   *big.Int `json:"to"`
}

// AcrossBounds returns nil for a sequence.
func (r Region) AcrossBounds() *Bounds { return (*Bounds)(r.Across) }

// ParseRegion reads "A:B" or "F:GHz" for a sequence, and "A:BxC:D" for an image, and holds it to the signal's size.
func ParseRegion(text string, s *signal.Signal) (Region, error) {
	rows, columns := s.Shape()
	down, across, isRectangle := strings.Cut(strings.ToLower(strings.ReplaceAll(text, "×", "x")), "x")
	switch {
	case isRectangle && s.Width > 0:
		first, err := parseBand(down, rows)
		if err != nil {
			return Region{}, err
		}
		second, err := parseBand(across, columns)
		return Region{first, &second}, err
	case isRectangle:
		return Region{}, bandErrorf("band %q has two dimensions, but %s is no image", text, s.Name).WithHint("write A:B")
	case s.Width > 0:
		return Region{}, bandErrorf("band %q has one dimension, but %s is an image", text, s.Name).
			WithHint("write the sequencies down and then across: all are 0:%dx0:%d", rows, columns)
	case strings.HasSuffix(strings.TrimSpace(down), "hz"):
		b, err := parseHertz(text, s.Rate, columns)
		return Region{Band: b}, err
	}
	b, err := parseBand(text, columns)
	return Region{Band: b}, err
}

func parseBand(text string, sequencies int) (stdlib.Band, error) {
	b, err := stdlib.ParseBand(text)
	if err != nil {
		return b, err
	}
	return b, b.Check(stdlib.SignalQubits(sequencies))
}

// Hertz returns the frequency of the sinusoid that changes sign as often as
// the Walsh function k does, among so many sequencies.
func Hertz(k, rate float64, sequencies int) float64 { return k / float64(2*sequencies) * rate }

// parseHertz returns the sequencies whose Hz-equivalents are at least the first bound and below the second.
func parseHertz(text string, rate float64, sequencies int) (stdlib.Band, error) {
	if rate == 0 {
		return stdlib.Band{}, bandErrorf("band %q is in hertz, but the file gives no sampling rate", text).WithHint("give it with --rate")
	}
	first, second, _ := strings.Cut(strings.ToLower(text), ":")
	high, unit := parseFrequency(second, 1)
	low, _ := parseFrequency(first, unit)
	if !(0 <= low && low < high) {
		return stdlib.Band{}, bandErrorf("%q is not a band in hertz", text).WithHint("write two rising numbers from 0 up, as in 0.5:40Hz")
	}
	const rounding = 1e-9
	spacing := Hertz(1, rate, sequencies)
	from, to := math.Ceil(low/spacing-rounding), math.Ceil(high/spacing-rounding)
	if !(to <= float64(sequencies)) {
		return stdlib.Band{}, bandErrorf("band %q is past the end, which is half the sampling rate: %v Hz", text, rate/2)
	} else if from == to {
		return stdlib.Band{}, bandErrorf("band %q holds no sequency: they are %.6g Hz apart", text, spacing).WithHint("widen the band, or take more samples")
	}
	return stdlib.NewBand(int64(from), int64(to)), nil
}

// parseFrequency returns NaN for what is no number. One without a unit of its own takes the one given.
func parseFrequency(text string, unit float64) (hertz, ownUnit float64) {
	text, hasUnit := strings.CutSuffix(strings.TrimSpace(text), "hz")
	if hasUnit {
		unit = 1
		if rest, isKilo := strings.CutSuffix(text, "k"); isKilo {
			text, unit = rest, 1000
		}
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		number = math.NaN()
	}
	return number * unit, unit
}

func bandErrorf(format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{Code: "band-syntax", Message: fmt.Sprintf(format, args...)}
}

// directProblem is [State.problem] for the circuit without Grover steps alone, which spares building the operator.
func (s *State) directProblem(r Region, maxWork int, o stdlib.Options) (*estimate.Problem, error) {
	if r.Across != nil {
		return s.rectangleProblem(r, maxWork, o)
	}
	detector, err := stdlib.DetectCircuit(s.across, r.Band, maxWork, o)
	if err != nil {
		return nil, err
	}
	p := &estimate.Problem{Registers: detector.QubitRegisters, Flag: ir.Qubit(s.across), Direct: &ir.Block{}}
	p.Direct.AppendBlock(&s.gates)
	p.Direct.AppendBlock(&detector.Block)
	return p, nil
}

// problem is where the estimators and the plans get their preparation and oracle.
func (s *State) problem(r Region, maxWork int, o stdlib.Options) (*estimate.Problem, error) {
	if r.Across == nil {
		return estimate.BandProblem(&s.gates, s.across, r.Band, maxWork, o)
	}
	return s.rectangleProblem(r, maxWork, o)
}

// rectangleProblem tests the row's sequency into a spare qubit. With that as one
// more bit above the column's sequency, the rectangle is a single band.
func (s *State) rectangleProblem(r Region, maxWork int, o stdlib.Options) (*estimate.Problem, error) {
	if maxWork < leastWork(r, o) {
		return nil, &ir.Diagnostic{Code: "work-count", Message: fmt.Sprintf("this band in two dimensions needs a --work of at least %d, got %d", leastWork(r, o), maxWork)}
	}
	top := big.NewInt(1 << s.across)
	lifted := stdlib.Band{From: new(big.Int).Add(r.Across.From, top), To: new(big.Int).Add(r.Across.To, top)}
	forRows, err := stdlib.WorkQubits(s.down, r.Band, maxWork-1, o)
	if err != nil {
		return nil, err
	}
	forColumns, err := stdlib.WorkQubits(s.across+1, lifted, maxWork-1, o)
	if err != nil {
		return nil, err
	}
	c, data, err := s.transformed()
	if err != nil {
		return nil, err
	}
	flag, work := c.AddQubits("flag", 1)[0], c.AddQubits("work", 1+max(forRows, forColumns))
	inRows, columns := work[0], slices.Concat(data[:s.across], work[:1])
	var rows, test, phase ir.Block
	if err := cmp.Or(
		stdlib.Oracle(&rows, r.Band, stdlib.Qubits{Data: data[s.across:], Flag: inRows, Work: work[1:]}, o),
		stdlib.Oracle(&test, lifted, stdlib.Qubits{Data: columns, Flag: flag, Work: work[1:]}, o),
		stdlib.PhaseOracle(&phase, lifted, columns, append([]ir.Qubit{flag}, work[1:]...)),
	); err != nil {
		return nil, err
	}
	within := func(inner *ir.Block) *ir.Block {
		var b ir.Block
		for _, part := range []*ir.Block{&rows, inner, &rows} { // an oracle is its own inverse
			b.AppendBlock(part)
		}
		return &b
	}
	p := &estimate.Problem{Registers: c.QubitRegisters, Mark: within(&test), Flag: flag}
	p.Grover, err = stdlib.NewGrover(&c.Block, within(&phase), data, append([]ir.Qubit{flag}, work...))
	return p, err
}

// leastWork returns the work qubits that a region's oracle cannot do without.
func leastWork(r Region, o stdlib.Options) (n int) {
	if o.Literal {
		n += 2
	}
	if r.Across != nil {
		n++
	}
	return n
}
