package cli

import (
	"cmp"
	"errors"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/term"
)

// terminalOf returns the descriptor of a stream that is a terminal.
func terminalOf(stream io.Writer) (descriptor int, ok bool) {
	file, isFile := stream.(*os.File)
	if !isFile {
		return 0, false
	}
	return int(file.Fd()), term.IsTerminal(int(file.Fd()))
}

// columnsOf returns the width of a terminal, else that in COLUMNS, else 0.
func columnsOf(stream io.Writer) int {
	if descriptor, ok := terminalOf(stream); ok {
		if columns, _, err := term.GetSize(descriptor); err == nil && columns > 0 {
			return columns
		}
	}
	columns, _ := strconv.ParseUint(os.Getenv("COLUMNS"), 10, 16)
	return int(columns)
}

func showsColour(stream io.Writer) bool {
	_, isTerminal := terminalOf(stream)
	return isTerminal && environmentAllowsColour()
}

// environmentAllowsColour follows no-color.org. Of Windows' consoles, only those that name themselves take escapes unasked.
func environmentAllowsColour() bool {
	kind := cmp.Or(os.Getenv("TERM"), os.Getenv("WT_SESSION"))
	return os.Getenv("NO_COLOR") == "" && kind != "" && kind != "dumb"
}

// isClosedPipe reports whether a write failed because its reader has gone, as after "| head".
// On Unix, SIGPIPE ends the program first if the stream is the process's own.
func isClosedPipe(err error) bool {
	const brokenPipe, noData = 109, 232 // Windows' codes
	code, _ := errors.AsType[syscall.Errno](err)
	return code == syscall.EPIPE || runtime.GOOS == "windows" && (code == brokenPipe || code == noData)
}

// localeIsUTF8 follows POSIX, where no locale means ASCII. Windows has no such variables, and its console takes any text.
func localeIsUTF8() bool {
	locale := strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")))
	return strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8") || locale == "" && runtime.GOOS == "windows"
}
