package passes

import (
	"cmp"
	"fmt"

	"github.com/walshc-project/walshc/ir"
)

// Level is how hard the passes try. The zero value is not [O0] but the default, [O2].
type Level int

const (
	// O0 only lowers: no reordering, merging or relabelling that the device does not force.
	O0 Level = -1
	// O1 runs each optimisation once.
	O1 Level = 1
	// O2 repeats the optimisations while they find more, up to a few rounds.
	O2 Level = 2
	// O3 allows many more rounds, and looks further for gates to cancel.
	O3 Level = 3
)

var levels = [...]Level{O0, O1, O2, O3}

// LevelOf returns the level that -O n names.
func LevelOf(n int) (Level, error) {
	if n < 0 || n >= len(levels) {
		return O2, noSuchLevel(n)
	}
	return levels[n], nil
}

// Number returns the n of -O n.
func (l Level) Number() int { return int(max(l.orDefault(), 0)) }

func (l Level) orDefault() Level { return cmp.Or(l, O2) }

func (l Level) isValid() bool { return l >= O0 && l <= O3 }

func noSuchLevel(n int) error {
	return &ir.Diagnostic{Code: "level", Message: fmt.Sprintf("the optimisation level must be 0, 1, 2 or 3, not %d", n)}
}
