package golden

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/internal/circuitfiles"
)

const stateSuffix = ".state"

// findPairs lists the circuits and states in dir and below, hidden files aside, as results that have only their paths.
// A file of any name is a circuit if it has a state.
func findPairs(dir string) ([]Result, error) {
	if info, err := os.Stat(dir); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%s is not a directory", dir)
	}
	circuits, err := circuitfiles.Below(dir, stateSuffix)
	if err != nil {
		return nil, err
	}
	if len(circuits) == 0 {
		return nil, fmt.Errorf("%s holds no circuit (%s)", dir, strings.Join(circuitfiles.Suffixes(), ", "))
	}
	for i, name := range circuits {
		circuits[i] = filepath.Join(dir, strings.TrimSuffix(name, stateSuffix))
	}
	slices.Sort(circuits)
	var results []Result
	for _, path := range slices.Compact(circuits) {
		results = append(results, Result{Circuit: path, State: path + stateSuffix})
	}
	return results, nil
}
