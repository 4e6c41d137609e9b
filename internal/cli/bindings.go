package cli

import (
	"math"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"
)

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", Usage: "bind an input, as `NAME=VALUE`, to a number, a multiple of pi such as -3*pi/4, or a duration such as 100ns"}
}

func parseBindings(texts []string) (map[string]float64, error) {
	values := map[string]float64{}
	for _, text := range texts {
		name, expression, _ := strings.Cut(text, "=")
		name = strings.TrimSpace(name)
		value, ok := parseBool(strings.TrimSpace(expression))
		if !ok {
			value, ok = parseValue(expression)
		}
		if !ok {
			value, ok = parseDuration(strings.TrimSpace(expression))
		}
		if name == "" || !ok {
			return nil, usageErrorf("--set takes NAME=VALUE, got %q", text).WithHint("a value is true, false, a finite number, a multiple of pi, or a duration in s, ms, us or ns: 0.5, -3*pi/4, 100ns")
		}
		if _, repeated := values[name]; repeated {
			return nil, usageErrorf("--set gives %s twice", name)
		}
		values[name] = value
	}
	return values, nil
}

// parseBool reads a bool as 0 or 1.
func parseBool(text string) (float64, bool) {
	value, ok := map[string]float64{"false": 0, "true": 1}[text]
	return value, ok
}

// parseDuration reads a number with a unit of time, and returns seconds.
func parseDuration(text string) (float64, bool) {
	number := strings.TrimRight(text, "nuµμms")
	perSecond, known := map[string]float64{"ns": 1e9, "us": 1e6, "µs": 1e6, "μs": 1e6, "ms": 1e3, "s": 1}[text[len(number):]]
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	return value / perSecond, known && err == nil && value >= 0 && !math.IsInf(value, 0)
}

// parseValue reads factors joined by * and /, from left to right.
func parseValue(text string) (float64, bool) {
	value := 1.0
	for product := range strings.SplitSeq(text, "*") {
		for i, factor := range strings.Split(product, "/") {
			if i == 0 {
				value *= parseFactor(factor, true)
			} else {
				value /= parseFactor(factor, false)
			}
		}
	}
	return value, !math.IsNaN(value) && !math.IsInf(value, 0)
}

// parseFactor reads a number or pi, and gives NaN for anything else. A divisor
// may not be a multiple such as 2pi, since people read 1/2pi both ways.
func parseFactor(text string, allowMultiple bool) float64 {
	number, hasPi := strings.CutSuffix(strings.ReplaceAll(strings.TrimSpace(text), "π", "pi"), "pi")
	unit := 1.0
	if hasPi {
		unit = math.Pi
		if number = strings.TrimSpace(number); number == "" || number == "-" || number == "+" {
			number += "1"
		} else if !allowMultiple {
			return math.NaN()
		}
	}
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || math.IsInf(value, 0) {
		return math.NaN()
	}
	return value * unit
}
