package cli

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
)

func (s *session) targetsCommand() *cli.Command {
	return &cli.Command{
		Name: "targets", Usage: "list the built-in targets, each with its default format",
		UsageText: "walshc targets",
		Action: func(context.Context, *cli.Command) error {
			var rows []byte
			for _, target := range backends.Targets() {
				rows = fmt.Appendf(rows, "%s\t%s\t%s\n", target.Name, target.Format, target.Doc)
			}
			s.messagef("note: a built-in device has no calibration. Its own file of the day is better: give that to --target\n")
			return s.printTable(rows)
		},
	}
}
