package cli

import (
	"bytes"
	"context"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/internal/review"
	"github.com/walshc-project/walshc/ir"
)

func (s *session) fmtCommand() *cli.Command {
	return &cli.Command{
		Name: "fmt", ArgsUsage: "FILE...", Usage: "print the same program tidily, with its comments and spelling",
		Description: "Only the syntax has to be right. The result is UTF-8 with Unix line ends.",
		UsageText:   "walshc fmt -w circuit.qasm",
		Flags: append([]cli.Flag{
			&cli.BoolFlag{Name: "w", Aliases: []string{"write"}, Usage: "rewrite each file in place"},
			&cli.BoolFlag{Name: "check", Usage: "list the files that would change, with status 1 if there are any"},
		}, limitFlags()...),
		Action: s.tidy,
	}
}

func (s *session) tidy(ctx context.Context, c *cli.Command) error {
	rewrite, check := c.Bool("w"), c.Bool("check")
	if rewrite && check {
		return usageErrorf("-w changes files and --check does not; give one of them")
	}
	if rewrite && slices.Contains(c.Args().Slice(), standardStream) {
		return usageErrorf("-w cannot rewrite standard input")
	}
	return s.eachFile(c, func(name string, data []byte, o ir.ReadOptions) error {
		text, err := backends.Tidy(name, data, o)
		switch {
		case err != nil:
			return err
		case !rewrite && !check:
			return s.print(text)
		case bytes.Equal(text, data):
			return nil
		case rewrite:
			return s.write(ctx, atomicfile.File{Path: name, Data: text})
		}
		if err := s.print([]byte(review.Plain(name) + "\n")); err != nil {
			return err
		}
		return exitStatus(statusCheckFailed)
	})
}
