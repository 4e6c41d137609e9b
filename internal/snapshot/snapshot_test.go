package snapshot

import (
	"os"
	"path/filepath"
	"testing"
)

type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestGrowingNeverTakesAPromiseBack(t *testing.T) {
	defer func(was bool) { *update = was }(*update)
	path := filepath.Join(t.TempDir(), "promises")
	for _, step := range []struct {
		update   bool
		promises []string
		fails    bool
		stored   string
	}{
		{true, []string{"b", "a"}, false, "a\nb\n"},
		{false, []string{"a", "b"}, false, "a\nb\n"},
		{false, []string{"a", "b", "c"}, true, "a\nb\n"},
		{true, []string{"a", "c"}, true, "a\nb\n"},
		{true, []string{"a", "b", "c"}, false, "a\nb\nc\n"},
	} {
		r := &recorder{TB: t}
		*update = step.update
		Growing(r, path, step.promises)
		if stored, _ := os.ReadFile(path); r.failed != step.fails || string(stored) != step.stored {
			t.Errorf("%+v: failed is %v, and the file holds %q", step, r.failed, stored)
		}
	}
}
