// Package shareddata finds the public circuits, devices and signals that some
// tests use. They belong to other people, so they are kept outside the project.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// root is found from the folder in which a test starts, before it can move:
// source paths are no guide under -trimpath.
var root = moduleRoot()

func moduleRoot() string {
	dir, _ := os.Getwd() // without it, paths stay relative
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}

// Dir returns the folder that WALSHC_DATA names, which must exist. Without that
// variable it returns "shared" beside the project, and skips the test if that is absent.
func Dir(tb testing.TB) string {
	tb.Helper()
	dir := os.Getenv("WALSHC_DATA")
	named := dir != ""
	if !named {
		dir = filepath.Join("..", "shared")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(root, dir)
	}
	if _, err := os.Stat(dir); err != nil && named {
		tb.Fatalf("WALSHC_DATA names a folder that is missing: %v", err)
	} else if err != nil {
		tb.Skipf("the outside data is not at %s; set WALSHC_DATA to run this test", dir)
	}
	return dir
}

// Files returns the files under [Dir] that match a pattern such as "corpus/bench/*.qasm", and fails if none does.
func Files(tb testing.TB, pattern string) []string {
	tb.Helper()
	files, err := filepath.Glob(filepath.Join(Dir(tb), pattern))
	if err != nil || len(files) == 0 {
		tb.Fatalf("no outside data matches %s (%v)", pattern, err)
	}
	return files
}
