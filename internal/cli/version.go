package cli

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v3"
)

func (s *session) versionCommand() *cli.Command {
	return &cli.Command{
		Name: "version", Usage: "print the version, and the Go release and system that it was built with",
		UsageText: "walshc --version",
		Action: func(context.Context, *cli.Command) error {
			// Go stamps the module's tag, or else the commit's time and hash.
			version := "(devel)"
			if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
				version = build.Main.Version
			}
			return s.print(fmt.Appendf(nil, "walshc %s %s %s/%s\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH))
		},
	}
}
