package passes

import "fmt"

// Level is how hard the passes try. The zero value is the default, [O2].
type Level int

const (
	// O0 only lowers: no reordering, merging or relabelling that the device does not force.
	O0 Level = iota - 2
	// O1 runs each optimisation once.
	O1
	// O2 repeats the optimisations while they find more, up to a few rounds.
	O2
	// O3 allows many more rounds, and looks further for gates to cancel.
	O3
)

// LevelOf returns the level that -O n names.
func LevelOf(n int) (Level, error) {
	if level := O0 + Level(n); level.isValid() {
		return level, nil
	}
	return O2, fmt.Errorf("the optimisation level must be 0, 1, 2 or 3, not %d", n)
}

// Number returns the n of -O n.
func (l Level) Number() int { return int(l - O0) }

func (l Level) isValid() bool { return l >= O0 && l <= O3 }
