// Package circuitfiles knows circuits' files by their names, and finds those below a directory.
package circuitfiles

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends"
)

// Suffixes returns the endings that mark a circuit, in any case.
func Suffixes() []string { return []string{".qasm", ".qasm2", ".qasm3", ".quil"} }

// Extension ends the name of a file in that format.
func Extension(format backends.Format) string {
	switch {
	case format == backends.Quil:
		return ".quil"
	case slices.Contains(backends.JobFormats(), format):
		return ".json"
	}
	return ".qasm"
}

// Below lists the circuits, and the files with one of the other suffixes, by their paths from
// the directory, with slashes. It skips hidden files and directories, and follows links to files only.
func Below(directory string, others ...string) ([]string, error) {
	var names []string
	// The separator makes the walk enter a directory that is itself a link.
	root := directory + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		switch hidden, suffix := strings.HasPrefix(entry.Name(), "."), filepath.Ext(path); {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir():
		case slices.Contains(Suffixes(), strings.ToLower(suffix)) || slices.Contains(others, suffix):
			name, err := filepath.Rel(root, path)
			names = append(names, filepath.ToSlash(name))
			return err
		}
		return nil
	})
	return names, err
}
