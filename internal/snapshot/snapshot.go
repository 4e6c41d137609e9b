// Package snapshot lets tests hold committed files against what the code makes
// of them today. Running those tests with -update rewrites the files.
package snapshot

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite snapshots and generated pages")

// File fails the test unless the file at path holds want.
func File(tb testing.TB, path string, want []byte) {
	tb.Helper()
	if *update {
		if err := os.WriteFile(path, want, 0o666); err != nil {
			tb.Fatal(err)
		}
		return
	}
	stored, err := os.ReadFile(path)
	if err != nil {
		tb.Errorf("%v; run this test with -update", err)
	} else if diff := cmp.Diff(strings.ReplaceAll(string(stored), "\r\n", "\n"), string(want)); diff != "" {
		tb.Errorf("%s is stale; run this test with -update (-stored +now):\n%s", path, diff)
	}
}

// Dir fails the test unless dir holds the given files, by name, and no others.
func Dir(tb testing.TB, dir string, want map[string][]byte) {
	tb.Helper()
	for _, name := range slices.Sorted(maps.Keys(want)) {
		File(tb, filepath.Join(dir, name), want[name])
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		tb.Fatal(err)
	}
	for _, entry := range entries {
		if _, wanted := want[entry.Name()]; wanted {
			continue
		}
		if path := filepath.Join(dir, entry.Name()); !*update {
			tb.Errorf("%s is orphaned; run this test with -update", path)
		} else if err := os.Remove(path); err != nil {
			tb.Fatal(err)
		}
	}
}

// Growing is [File] for a list of promises, one a line: -update adds to it, but never takes one back.
func Growing(tb testing.TB, path string, promises []string) {
	tb.Helper()
	promises = slices.Compact(slices.Sorted(slices.Values(promises)))
	stored, _ := os.ReadFile(path) // File reports one that is missing.
	kept := true
	for line := range strings.Lines(string(stored)) {
		if _, found := slices.BinarySearch(promises, strings.TrimSpace(line)); !found {
			tb.Errorf("%s promises what is gone or changed: %s", path, strings.TrimSpace(line))
			kept = false
		}
	}
	if kept {
		File(tb, path, []byte(strings.Join(promises, "\n")+"\n"))
	}
}
