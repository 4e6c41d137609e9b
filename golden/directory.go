package golden

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const stateSuffix = ".state"

// circuitSuffixes mark the files that must have a state. A file of any other name is a circuit if it has one.
var circuitSuffixes = []string{".qasm", ".qasm2", ".qasm3", ".quil"}

// findPairs lists the circuits and states in dir and below, hidden files aside, as results that have only their paths.
func findPairs(dir string) ([]Result, error) {
	if info, err := os.Stat(dir); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%s is not a directory", dir)
	}
	var circuits []string
	// The separator makes the walk enter a root that is a symbolic link.
	root := dir + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		hidden := strings.HasPrefix(entry.Name(), ".")
		switch suffix := filepath.Ext(path); {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir():
		case suffix == stateSuffix:
			circuits = append(circuits, strings.TrimSuffix(path, suffix))
		case slices.Contains(circuitSuffixes, strings.ToLower(suffix)):
			circuits = append(circuits, path)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(circuits) == 0 {
		return nil, fmt.Errorf("%s holds no circuit (%s)", dir, strings.Join(circuitSuffixes, ", "))
	}
	slices.Sort(circuits)
	var results []Result
	for _, path := range slices.Compact(circuits) {
		results = append(results, Result{Circuit: path, State: path + stateSuffix})
	}
	return results, nil
}
