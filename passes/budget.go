package passes

// rounding is the error that floating point alone can put into one rewrite. It is not charged.
const rounding = 2e-15

// roundingOf is the same for a rewrite that multiplies many gates.
func roundingOf(gates int) float64 { return rounding + float64(gates)*rounding/4 }

// budget is the error that the passes may still make.
type budget struct {
	// approximation pays for two-qubit gates that are dropped, cheapest first.
	approximation float64
	// left pays for angles that are rounded, as they come. It is kept apart so
	// that those, which save little, cannot use up what would save much.
	left float64
	// slack is how near a special value an angle must be to be taken for it.
	slack float64
}

// newBudget holds some back, as the checker's bound on an error is up to a tenth above the error.
// It leaves more of a small tolerance, where a long circuit's rounding is a large part of the reported bound.
func newBudget(tolerance float64, level Level) budget {
	if level == O0 {
		return budget{slack: rounding}
	}
	usable := tolerance - min(tolerance, DefaultTolerance)/2
	return budget{approximation: 0.8 * usable, left: 0.08 * usable, slack: max(tolerance/1000, rounding)}
}

// spend charges a small error if it is affordable, and reports whether it was.
func (b *budget) spend(err float64) bool {
	if err <= rounding {
		return true
	}
	if affordable := err <= b.left && err <= 4*b.slack; !affordable {
		return false
	}
	b.left -= err
	return true
}
