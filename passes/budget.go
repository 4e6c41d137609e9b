package passes

// rounding is the error that floating point alone can put into one rewrite. It is not charged.
const rounding = 2e-15

// budget is the error that the passes may still make.
type budget struct {
	left float64
	// slack is how near a special value an angle must be to be taken for it.
	slack float64
}

// newBudget holds back half, as the checker's bound on an error is a little above
// the error. One rewrite gets a thousandth, so that a few cannot use it all.
func newBudget(tolerance float64, level Level) budget {
	if level == O0 {
		return budget{slack: rounding}
	}
	return budget{left: tolerance / 2, slack: max(tolerance/1000, rounding)}
}

// spend charges an error if it is affordable, and reports whether it was.
func (b *budget) spend(err float64) bool {
	if err <= rounding {
		return true
	}
	if err > b.left || err > 4*b.slack {
		return false
	}
	b.left -= err
	return true
}
