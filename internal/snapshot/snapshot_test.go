package snapshot

import (
	"os"
	"path/filepath"
	"testing"
)

type failureCounter struct {
	testing.TB
	failures int
}

func (f *failureCounter) Errorf(string, ...any) { f.failures++ }

func TestStaleMissingAndOrphanedFilesFail(t *testing.T) {
	if *update {
		t.Skip("nothing fails under -update")
	}
	dir := t.TempDir()
	for _, name := range []string{"fresh", "stale", "orphaned"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	counter := &failureCounter{TB: t}
	Dir(counter, dir, map[string][]byte{"fresh": []byte("old"), "stale": []byte("new"), "missing": nil})
	if counter.failures != 3 {
		t.Errorf("%d failures, want 3", counter.failures)
	}
}
