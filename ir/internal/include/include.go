// Package include finds the file that a program includes, by the same rules in every language.
package include

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const largest = 256 << 20

// Find looks for name beside the including file, and then in each folder of the search path.
// The error is [fs.ErrNotExist] if it is in none, and otherwise says why the file must not be read.
func Find(name, including string, searchPath []string) (string, fs.FileInfo, error) {
	folders := append([]string{filepath.Dir(including)}, searchPath...)
	if filepath.IsAbs(name) {
		folders = []string{""}
	}
	for _, folder := range folders {
		path := filepath.Join(folder, name)
		switch info, err := os.Stat(path); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return "", nil, err
		case !info.Mode().IsRegular(): // A device or a pipe may never end.
			return "", nil, errors.New("it is not a regular file")
		case info.Size() > largest:
			return "", nil, fmt.Errorf("it is larger than %d MiB", largest>>20)
		default:
			return path, info, nil
		}
	}
	return "", nil, fs.ErrNotExist
}
