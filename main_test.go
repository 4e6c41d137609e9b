package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"walshc": main}) }

// TestScripts runs the real program. In a script, $ROOT is the project's root.
func TestScripts(t *testing.T) {
	root, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup:               func(env *testscript.Env) error { env.Setenv("ROOT", root); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status, "refuses": refuses, "repeat": repeat,
		},
	})
}

// status N ARGS... runs walshc, which must exit with status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec("walshc", args[1:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the status is %d, want %s", got, args[0])
	}
}

// refuses ARGS... runs walshc, which must give status 2, a short message and no
// result, and leave the file "old" as it was, with no temporary file beside it.
func refuses(ts *testscript.TestScript, _ bool, args []string) {
	const longestMessage = 2000
	before := ts.ReadFile("old")
	status(ts, false, append([]string{"2"}, args...))
	if result, message := ts.ReadFile("stdout"), ts.ReadFile("stderr"); result != "" || message == "" || len(message) > longestMessage {
		ts.Fatalf("got %d bytes of result and %d of message", len(result), len(message))
	}
	if litter, _ := filepath.Glob(ts.MkAbs(".walshc-*")); ts.ReadFile("old") != before || len(litter) > 0 {
		ts.Fatalf("the old output changed, or temporary files stayed: %v", litter)
	}
}

// repeat COUNT TEXT... prints each text so many times, for inputs too large to
// keep. In a text, \n ends a line, {i} counts from 0, and {j} from 1.
func repeat(ts *testscript.TestScript, _ bool, args []string) {
	for ; len(args) >= 2; args = args[2:] {
		count, err := strconv.Atoi(args[0])
		ts.Check(err)
		for i := range count {
			text := strings.ReplaceAll(strings.ReplaceAll(args[1], "{i}", strconv.Itoa(i)), "{j}", strconv.Itoa(i+1))
			_, err := ts.Stdout().Write([]byte(strings.ReplaceAll(text, `\n`, "\n")))
			ts.Check(err)
		}
	}
}
