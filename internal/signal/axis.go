package signal

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

var (
	axisWord = pattern(`^(t|time|times|timestamp|elapsed|date|datetime|zeit|temps|tiempo|tempo|tijd|s|secs?|seconds?|ms|millis|milliseconds|index|idx|i|n|no|nr|id|sample|frame|row|unnamed)$`)
	moment   = pattern(`^\d+:\d\d|^\d{1,4}[-/]\w{1,3}[-/]\d|^\d{1,2}\.\d\d?\.\d\d|^(\d\d?\.? \pL{3,9}\.?|\pL{3,9}\.? \d\d?,?) \d{4}`)
	stopTime = pattern(`^(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)$`)
)

func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
}

func isAxisName(name string) bool {
	parts := words(name)
	return name == "#" || len(parts) > 0 && axisWord().MatchString(parts[0])
}

// isMoment recognises a date or a time of day.
func isMoment(text string) bool {
	return strings.ContainsAny(text, ":-/. ") && moment().MatchString(text)
}

// unitsPerSecond returns 0 unless the heading names a unit of time.
func unitsPerSecond(heading string) float64 {
	for _, word := range slices.Backward(words(heading)) {
		switch word {
		case "s", "sec", "secs", "second", "seconds":
			return 1
		case "ms", "msec", "millis", "milliseconds":
			return 1e3
		case "us", "µs", "μs", "microseconds":
			return 1e6
		case "ns", "nanoseconds":
			return 1e9
		case "min", "minutes":
			return 1.0 / 60
		}
	}
	return 0
}

// setAxesAside returns the columns that are no time or index, the sampling rate
// or 0, and whether an axis shows that no row is missing.
func (t *table) setAxesAside(columns []int) (others []int, rate float64, isSpaced bool, err error) {
	for i, k := range columns {
		name := at(t.header, k).text
		isClock := isMoment(at(t.rows[0], k).text)
		isNamed := isClock || isAxisName(name) || name == "" && t.header != nil
		if isLast := i == len(columns)-1 && len(others) == 0; isLast || !isNamed && i > 0 {
			others = append(others, k)
			continue
		}
		ticks, perSecond, err := t.ticks(k, isClock)
		if err != nil && (t.isLabel(k) && !isClock || !isNamed && !t.startsEvenly(k)) {
			others = append(others, k)
			continue
		} else if err != nil {
			// Such as a row of totals, whose other cells would pass for samples.
			return nil, 0, false, err
		}
		uneven := firstUneven(ticks)
		switch {
		case uneven < 0 && (isNamed || len(ticks) > 2):
			isSpaced = ticks != nil
			if rate == 0 && len(ticks) > 1 {
				rate = rateOf(ticks, perSecond)
			}
		case isClock || isNamed && (slices.IsSorted(ticks) || len(name) > 2 && name != "sample"):
			t.signal.Notes = append(t.signal.Notes, t.sources.Warnf(at(t.rows[uneven], k).pos, "signal-uneven",
				"column %d does not rise in even steps here; the samples are taken in file order, as if it did", k+1))
		default:
			others = append(others, k)
		}
	}
	return others, rate, isSpaced, nil
}

// startsEvenly reports whether the first rows of column k look like an index.
func (t *table) startsEvenly(k int) bool {
	const judged = 4
	top := table{rows: t.rows[:min(judged, len(t.rows))], decimal: t.decimal}
	ticks, _, err := top.numbers(k)
	return err == nil && firstUneven(ticks) < 0
}

// ticks reads an axis. It returns none for dates in a form that does not say which number is the month.
func (t *table) ticks(k int, isClock bool) (ticks []float64, perSecond float64, err error) {
	if !isClock {
		ticks, _, err = t.numbers(k)
		return ticks, unitsPerSecond(at(t.header, k).text + " " + at(t.units, k).text), err
	}
	var first time.Time
	for i, row := range t.rows {
		c := at(row, k)
		if !isMoment(c.text) {
			return nil, 0, t.sources.Errorf(c.pos, "signal-number", "%q is not a date or a time, as the cells above it are", c.text)
		}
		if when, ok := parseMoment(c.text); ok {
			if i == 0 {
				first = when
			}
			ticks = append(ticks, when.Sub(first).Seconds())
		}
	}
	if len(ticks) < len(t.rows) {
		return nil, 0, nil
	}
	if _, err := time.Parse(time.DateOnly, at(t.rows[0], k).text); err == nil { // Nobody counts days in hertz.
		return ticks, 0, nil
	}
	return ticks, 1, nil
}

func parseMoment(text string) (time.Time, bool) {
	// Without hours or a fraction, 12:30 may be a time of day.
	if parts := stopTime().FindStringSubmatch(text); parts != nil && (parts[1] != "" || len(parts[3]) > 2) {
		elapsed, err := time.ParseDuration("0" + parts[1] + "h" + parts[2] + "m" + strings.Replace(parts[3], ",", ".", 1) + "s")
		return time.Time{}.Add(elapsed), err == nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateOnly} {
		if when, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return when, true
		}
	}
	return time.Time{}, false
}

// firstUneven returns the first tick that is not about one usual step after the last, or -1.
func firstUneven(ticks []float64) int {
	if len(ticks) < 2 {
		return -1
	}
	steps := make([]float64, len(ticks)-1)
	for i := range steps {
		steps[i] = ticks[i+1] - ticks[i]
	}
	// Times rounded to milliseconds step by 2 and 3 at 360 Hz; a lost row doubles the step.
	const slack = 0.4
	usual := slices.Sorted(slices.Values(steps))[(len(steps)-1)/2]
	if i := slices.IndexFunc(steps, func(step float64) bool { return !(math.Abs(step-usual) < slack*usual) }); i >= 0 {
		return i + 1
	}
	return -1
}

// rateOf returns the shortest number that the rounding of the ticks allows: 360, not 360.0000027.
func rateOf(ticks []float64, perSecond float64) float64 {
	span, steps := ticks[len(ticks)-1]-ticks[0], float64(len(ticks)-1)
	jitter := 0.0
	for i, tick := range ticks {
		jitter = max(jitter, math.Abs(tick-ticks[0]-span*float64(i)/steps))
	}
	rate := perSecond * steps / span
	if !isFinite(rate) {
		return 0
	}
	for digits := 1; digits < 15; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(rate, 'g', digits, 64), 64)
		if math.Abs(rounded-rate) <= rate*(2*jitter/span+1e-12) {
			return rounded
		}
	}
	return rate
}
