package cli

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/atomicfile"
)

// jsonVersion is in every JSON result. It rises when a key changes its meaning or goes.
const jsonVersion = 1

// write replaces all of the files or none, and then prints those that are standard output.
func (s *session) write(ctx context.Context, files ...atomicfile.File) error {
	var printed [][]byte
	var stored []atomicfile.File
	for _, file := range files {
		if isStandardOutput(file.Path) {
			printed = append(printed, file.Data)
		} else {
			stored = append(stored, file)
		}
	}
	if err := s.replace(ctx, stored); err != nil {
		return err
	}
	for _, text := range printed {
		if err := s.print(text); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) replace(ctx context.Context, files []atomicfile.File) error {
	// A pipe may block for ever, and Ctrl-C must not wait for it.
	if !slices.ContainsFunc(files, func(f atomicfile.File) bool { return atomicfile.IsStream(f.Path) }) {
		s.replacing.Lock()
		defer s.replacing.Unlock()
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return atomicfile.Write(files...)
}

func isStandardOutput(path string) bool { return path == standardStream || path == "/dev/stdout" }

// outputFile returns data as the file that -o names, or else as standard output.
func outputFile(c *cli.Command, data []byte) atomicfile.File {
	return atomicfile.File{Path: cmp.Or(c.String("o"), standardStream), Data: data}
}

// refuseOverwrite returns an error if the file that a flag writes is also other, which has the given role.
func refuseOverwrite(c *cli.Command, flag, other, role string) error {
	path := c.String(flag)
	if path == "" || path == standardStream || atomicfile.IsStream(path) || !sameFile(path, other) {
		return nil
	}
	return usageErrorf("%s %s would overwrite %s", dashed(flag), path, role)
}

// sameFile goes by the paths too, since neither file need exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func (s *session) print(text []byte) error {
	if len(text) == 0 {
		return nil
	}
	_, err := s.stdout.Write(text)
	if isClosedPipe(err) {
		return exitStatus(statusPipeClosed)
	}
	return err
}

// printTable aligns the columns, which tabs separate.
func (s *session) printTable(rows []byte) error {
	var aligned bytes.Buffer
	table := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	_, _ = table.Write(rows) // a buffer cannot fail
	_ = table.Flush()
	return s.print(aligned.Bytes())
}

func (s *session) printJSON(value any) error {
	text, err := marshal(value)
	if err != nil {
		return err
	}
	return s.print(text)
}

func marshal(value any) ([]byte, error) {
	text, err := json.MarshalIndent(value, "", "  ")
	return append(text, '\n'), err
}

// formatNumber gives 12 significant digits, which rounding in a simulation leaves alone.
func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
