package cli

import (
	"context"
	"math"

	"github.com/urfave/cli/v3"
)

// The flags that commands of different kinds share.

func jsonFlag() cli.Flag { return &cli.BoolFlag{Name: "json", Usage: "print JSON"} }

func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "o", Aliases: []string{"output"}, Usage: usage}
}

func seedFlag() cli.Flag {
	return &cli.Uint64Flag{Name: "seed", Usage: "seed the random choices with `N` (default 0)"}
}

// positiveFlag refuses 0, which the libraries would take for their default.
func positiveFlag(name, usage string) cli.Flag {
	return &cli.IntFlag{Name: name, Usage: usage, Action: func(_ context.Context, _ *cli.Command, n int) error {
		if n < 1 {
			return usageErrorf("--%s must be at least 1, got %d", name, n)
		}
		return nil
	}}
}

func toleranceFlag(usage string) cli.Flag {
	return &cli.Float64Flag{Name: "tolerance", Usage: usage + " (default 1e-9)", Action: func(_ context.Context, _ *cli.Command, e float64) error {
		if !(e > 0) || math.IsInf(e, 0) {
			return usageErrorf("--tolerance must be a finite number above 0, got %v", e)
		}
		return nil
	}}
}

// require stands in for the library's Required, which prints the help to standard output.
func require(c *cli.Command, flag string) error {
	if c.IsSet(flag) {
		return nil
	}
	return usageErrorf("%s needs --%s", fullName(c), flag).WithHint("for example: %s", c.UsageText)
}

// firstSet returns the name of the first of the flags that was given, or nothing.
func firstSet(c *cli.Command, flags []cli.Flag) string {
	for _, flag := range flags {
		if name := flag.Names()[0]; c.IsSet(name) {
			return name
		}
	}
	return ""
}
