package cli

import (
	"math"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"
)

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", Usage: "bind an input, as `NAME=VALUE`, to a number or a multiple of pi such as -3*pi/4"}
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
		if name == "" || !ok {
			return nil, usageErrorf("--set takes NAME=VALUE, got %q", text).WithHint("a value is true, false, a finite number or a multiple of pi: 0.5, pi, -3*pi/4; a duration is in seconds")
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
