// Walshc is a quantum circuit compiler that checks every circuit it emits.
// Run "walshc help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/walshc-project/walshc/internal/cli"
)

func main() {
	// Most runs end before collecting garbage would pay. Memory that is never touched
	// costs nothing, and puts off the first collection until as much again is in use.
	ballast := make([]byte, 32<<20)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	runtime.KeepAlive(ballast)
	os.Exit(status)
}
