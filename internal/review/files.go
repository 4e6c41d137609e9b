package review

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Circuits lists the .qasm, .qasm2, .qasm3 and .quil files below a directory, by their
// paths from it. It skips hidden files and directories, and follows links to files only.
func Circuits(directory string) ([]string, error) {
	var names []string
	// The separator makes the walk enter a directory that is itself a link.
	root := directory + string(os.PathSeparator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == root:
			return err
		case strings.HasPrefix(entry.Name(), ".") && entry.IsDir():
			return fs.SkipDir
		case strings.HasPrefix(entry.Name(), ".") || entry.IsDir():
			return nil
		case slices.Contains([]string{".qasm", ".qasm2", ".qasm3", ".quil"}, strings.ToLower(filepath.Ext(path))):
			name, err := filepath.Rel(root, path)
			names = append(names, filepath.ToSlash(name))
			return err
		}
		return nil
	})
	return names, err
}
