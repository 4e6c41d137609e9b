package atomicfile

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestOneFailureLeavesEveryFileWhole(t *testing.T) {
	dir := t.TempDir()
	kept := filepath.Join(dir, "kept")
	must(t, os.WriteFile(kept, []byte("old"), 0o600))
	for _, bad := range []string{filepath.Join(dir, "missing", "file"), dir, filepath.Join(kept, "file"), filepath.Join(dir, strings.Repeat("n", 300))} {
		err := Write(File{kept, []byte("new")}, File{bad, []byte("new")})
		if err == nil || !strings.Contains(err.Error(), bad) || strings.Contains(err.Error(), ".walshc-") {
			t.Errorf("writing %s gave %v", bad, err)
		}
		wantContent(t, kept, "old")
		if entries, _ := os.ReadDir(dir); len(entries) != 1 {
			t.Errorf("the directory holds %v", entries)
		}
	}
}

func TestModeAndLinksSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix modes and links")
	}
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("links", 0o700))
	must(t, os.WriteFile("file", []byte("old"), 0o600))
	must(t, os.Chmod("file", 0o773))
	must(t, os.Symlink("../file", "links/live"))
	must(t, os.Symlink("../unborn", "links/dangling"))
	must(t, os.Symlink("loop", "loop"))

	must(t, Write(File{"links/live", []byte("new")}, File{"links/dangling", []byte("born")}))
	wantContent(t, "file", "new")
	wantContent(t, "unborn", "born")
	if info, _ := os.Stat("file"); info.Mode().Perm() != 0o773 {
		t.Errorf("the mode became %v", info.Mode())
	}
	if Write(File{Path: "loop"}) == nil {
		t.Error("a link to itself was written")
	}
}
