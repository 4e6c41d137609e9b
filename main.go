// Walshc is a quantum circuit compiler that checks every circuit it emits.
// Run "walshc help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/walshc-project/walshc/internal/cli"
	"github.com/walshc-project/walshc/internal/heap"
)

func main() {
	heap.Tune()
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM) // Exiting undoes it sooner.
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
