package cli

import (
	"context"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

func (s *session) checkCommand() *cli.Command {
	return &cli.Command{
		Name: "check", ArgsUsage: "FILE...", Usage: "report every error in a program",
		Description: "A valid program passes in silence, even one that cannot be compiled, such as pulse-level code.",
		UsageText:   "walshc check out.qasm --target ibm-heron",
		Flags:       withReadFlags(append(deviceFlags("also name each line that would be refused by"), setFlag())...),
		Action:      s.check,
	}
}

func (s *session) check(_ context.Context, c *cli.Command) error {
	var device backends.Options
	if err := applyDeviceFlags(c, &device); err != nil {
		return err
	}
	return s.eachFile(c, func(name string, data []byte, o ir.ReadOptions) error {
		o.Warn = nil // Check returns the warnings.
		problems := backends.Check(name, data, o)
		if problems.Err() == nil && hasDeviceFlag(c) {
			refusals, err := backends.CheckTarget(name, data, o, device)
			if err != nil {
				return err
			}
			problems = append(problems, refusals...)
		}
		if err := problems.Err(); err != nil {
			return err
		}
		s.show(problems...)
		return nil
	})
}
