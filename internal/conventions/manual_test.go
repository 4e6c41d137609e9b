package conventions

import (
	"context"
	"image"
	"image/png"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/walshc-project/walshc/internal/cli"
)

// TestMain puts walshc on the path.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"walshc": func() {
		os.Exit(cli.Run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}})
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func pages(t *testing.T) []string {
	return append(must(filepath.Glob("../../docs/*.md"))(t), "../../README.md")
}

// blocks returns a page's fenced blocks in the languages that the pattern matches.
func blocks(t *testing.T, page, languages string) (found []string) {
	text := strings.ReplaceAll(string(must(os.ReadFile(page))(t)), "\r\n", "\n")
	for _, match := range regexp.MustCompile("(?ms)^```(?:"+languages+")\n(.*?)^```$").FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// shown is a command of the manual. After a "$ " prompt, the page shows all that it prints too.
type shown struct {
	command, output string
	prompted        bool
}

// shownIn leaves out whole scripts, which testdata/script/diff_recipes.txtar runs, and other programs' commands.
func shownIn(block string) (commands []shown) {
	if strings.HasPrefix(block, "#!") {
		return nil
	}
	for line := range strings.Lines(strings.ReplaceAll(block, "go run . ", "walshc ")) {
		if command, prompted := strings.CutPrefix(line, "$ "); prompted || strings.HasPrefix(line, "walshc ") {
			commands = append(commands, shown{command: strings.TrimSpace(command), prompted: prompted})
		} else if last := len(commands) - 1; last >= 0 && commands[last].prompted {
			commands[last].output += line
		}
	}
	return commands
}

func TestTheManualsCommandsWork(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the manual's commands need bash")
	}
	total := 0
	for _, page := range pages(t) {
		var commands []shown
		for _, block := range blocks(t, page, "sh|console") {
			commands = append(commands, shownIn(block)...)
		}
		if total += len(commands); len(commands) > 0 {
			t.Run(filepath.Base(page), func(t *testing.T) { runInOrder(t, commands) })
		}
	}
	if total == 0 {
		t.Error("found no commands")
	}
}

func runInOrder(t *testing.T, commands []shown) {
	t.Parallel()
	dir := readersFolder(t)
	for _, c := range commands {
		shell := exec.CommandContext(t.Context(), "bash", "-o", "pipefail", "-c", c.command)
		shell.Dir, shell.Env = dir, append(os.Environ(), "LC_ALL=", "LC_CTYPE=", "LANG=C.UTF-8", "COLUMNS=")
		output, err := shell.CombinedOutput()
		_, promised, _ := strings.Cut(c.command, "# prints ")
		if err != nil || !strings.Contains(string(output), promised) {
			t.Fatalf("%s\n%s%v", c.command, output, err)
		}
		// The pages show amd64's rounding.
		if diff := cmp.Diff(c.output, string(output)); c.prompted && diff != "" && runtime.GOARCH == "amd64" {
			t.Errorf("%s prints something else (-page +now):\n%s", c.command, diff)
		}
	}
}

// readersFolder holds the project's testdata, and the files that the manual supposes its reader to have.
func readersFolder(t *testing.T) string {
	dir := t.TempDir()
	photo := image.NewGray(image.Rect(0, 0, 128, 64))
	for i := range photo.Pix {
		photo.Pix[i] = uint8(i / 5)
	}
	file := must(os.Create(filepath.Join(dir, "photo.png")))(t)
	for _, err := range []error{
		png.Encode(file, photo),
		file.Close(),
		txtar.Write(must(txtar.ParseFile("testdata/manual.txtar"))(t), dir),
		os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS("../../testdata")),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestTheManualsGoComesFromExamplesThatRun(t *testing.T) {
	squeeze := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	root, examples := os.DirFS("../.."), ""
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "example_test.go" {
			examples += squeeze(string(must(fs.ReadFile(root, name))(t)))
		}
		return err
	})
	checked := 0
	for _, page := range pages(t) {
		for _, block := range blocks(t, page, "go") {
			if checked++; !strings.Contains(examples, squeeze(block)) {
				t.Errorf("%s shows code that no example_test.go holds:\n%s", page, block)
			}
		}
	}
	if err != nil || checked == 0 {
		t.Errorf("checked %d blocks: %v", checked, err)
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	link, notInAnchor := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`[^\pL\d _\n#-]`)
	code := regexp.MustCompile("(?s)```.*?```|`.*?`")
	for _, page := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(string(must(os.ReadFile(page))(t)), ""), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			text, err := os.ReadFile(target)
			anchors := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(string(text)), ""), " ", "-")
			if err != nil || match[2] != "" && !strings.Contains(anchors, "#-"+match[2]+"\n") {
				t.Errorf("%s has a dead link: %s", page, match[0])
			}
		}
	}
}
