// Package cli is walshc's command line.
//
// Its actions only turn flags into library calls. Results go to standard output
// and messages to standard error, and a run that fails leaves old files whole.
//
// Start at [Run]. Each command has a file of its own, and docs/cli.md is
// generated from their definitions.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"sync"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

const (
	statusDone        = 0
	statusCheckFailed = 1
	statusBadInput    = 2
	statusOurFault    = 4
	statusInterrupted = 130 // as shells report Ctrl-C
	statusPipeClosed  = 141 // and SIGPIPE
)

// exitStatus ends a command that has already printed its messages.
type exitStatus int

func (e exitStatus) Error() string { return fmt.Sprintf("status %d", int(e)) }

// asError returns nil for statusDone.
func asError(status int) error {
	if status == statusDone {
		return nil
	}
	return exitStatus(status)
}

// session is one run of the program.
type session struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// quiet leaves out notes and summaries, and colour marks each message's severity.
	quiet, colour bool
	// shown and withheld count diagnostics by severity.
	shown, withheld [ir.Note + 1]int
	// replacing is held while temporary files exist.
	replacing sync.Mutex
}

// Run runs the command that args give, without the program's name, and returns
// the exit status. When ctx ends it returns at once, even from a blocked read,
// and no file changes after that.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (status int) {
	s := &session{stdin: stdin, stdout: stdout, stderr: stderr, colour: showsColour(stderr)}
	return s.supervise(ctx, func() error { return s.dispatch(ctx, args) })
}

func (s *session) supervise(ctx context.Context, work func() error) int {
	done := make(chan int, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				s.messagef("error: this is a bug in walshc: %v\n%s", cause, debug.Stack())
				done <- statusOurFault
			}
		}()
		status := s.report(work())
		s.countWithheld()
		done <- status
	}()
	select {
	case status := <-done:
		return status
	case <-ctx.Done():
		s.replacing.Lock()
		defer s.replacing.Unlock()
		return statusInterrupted
	}
}

func statusOf(err error) int {
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, context.Canceled):
		return statusInterrupted
	case errors.Is(err, backends.ErrCheckFailed):
		return statusOurFault
	}
	return statusBadInput
}

// root returns the table of commands. If the words start with one's name, the table ends there, which spares building the rest.
func (s *session) root(words ...string) *cli.Command {
	root := &cli.Command{
		Name: "walshc", Usage: "a quantum circuit compiler that checks every circuit it emits",
		Flags: []cli.Flag{&cli.BoolFlag{Name: "version", Usage: "print the version"}},
	}
	for _, build := range []func() *cli.Command{
		s.compileCommand, s.checkCommand, s.diffCommand, s.simCommand, s.statsCommand, s.drawCommand,
		s.fmtCommand, s.goldenCommand, s.bandCommand, s.estimateCommand, s.genCommand,
		s.targetsCommand, s.completionCommand, s.versionCommand,
	} {
		command := build()
		if root.Commands = append(root.Commands, command); len(words) > 0 && words[0] == command.Name {
			break
		}
	}
	nameCommands(root, root.Name)
	return root
}

const fullNameKey = "full name"

// nameCommands also gives a command that only holds others the first one's example.
func nameCommands(command *cli.Command, name string) {
	command.Metadata = map[string]any{fullNameKey: name}
	for _, below := range command.Commands {
		nameCommands(below, name+" "+below.Name)
		command.UsageText = cmp.Or(command.UsageText, below.UsageText)
	}
}

// fullName is what users type, such as "walshc gen qft". The library knows it only while the root runs.
func fullName(command *cli.Command) string { return command.Metadata[fullNameKey].(string) }

func (s *session) dispatch(ctx context.Context, args []string) error {
	if len(args) > 0 && args[0] == completionRequest {
		return s.complete(args[1:])
	}
	call, err := arrange(s.root(args...), args)
	if errors.Is(err, errNoCommand) {
		s.messagef("%s\n", help(call.command, columnsOf(s.stderr)))
		return usageErrorf("%s needs a command", fullName(call.command))
	} else if err != nil {
		return err
	}
	if call.wantsHelp {
		return s.print(help(call.command, columnsOf(s.stdout)))
	}
	// Running the root would set up every command in the table.
	command := call.command
	command.Writer, command.ErrWriter, command.HideHelp, command.DisableSliceFlagSeparator = s.stdout, s.stderr, true, true
	command.ExitErrHandler = func(context.Context, *cli.Command, error) {} // the default one exits the process
	return command.Run(ctx, call.args)
}
