package results

import (
	"strconv"
	"strings"
)

const countsHint = `counts look like {"0": 412, "1": 612}`

// readCounts reads an object from outcome to count.
func readCounts(n node, r *Result) error {
	if len(n.keys()) == 0 {
		return n.errorf("there are no counts here").WithHint(countsHint)
	}
	for _, key := range n.keys() {
		outcome, err := r.parseOutcome(n.key(key), key)
		if err != nil {
			return err
		}
		if _, isRepeated := r.Counts[outcome]; isRepeated {
			return n.key(key).errorf("this outcome has a count already")
		}
		if r.Counts[outcome], err = n.key(key).whole("a count", mostCount); err != nil {
			return err
		}
	}
	return nil
}

// parseOutcome reads a hexadecimal number, or bits with the highest on the left.
func (r *Result) parseOutcome(place node, text string) (int, error) {
	digits, isHex := strings.CutPrefix(strings.TrimSpace(text), "0x")
	base := 2
	if isHex {
		base = 16
	}
	outcome, err := strconv.ParseUint(digits, base, mostBits)
	switch {
	case err != nil:
		return 0, place.errorf("%q is not an outcome: one register of at most %d bits, as 0s and 1s or as 0x and hexadecimal digits", text, mostBits).WithHint(countsHint)
	case isHex:
	case r.Bits > 0 && len(digits) != r.Bits:
		return 0, place.errorf("this outcome has %d bits, where %d are expected", len(digits), r.Bits)
	default:
		r.Bits, r.AssumedOrder = len(digits), true
	}
	return int(outcome), nil
}
