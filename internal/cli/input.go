package cli

import (
	"io"
	"os"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

// standardStream is the path that means standard input or output.
const standardStream = "-"

// nameOf returns the name that messages give a file.
func nameOf(path string) string {
	if path == standardStream {
		return "<stdin>"
	}
	return path
}

// readFile returns the file's name and its content.
func (s *session) readFile(path string) (name string, data []byte, err error) {
	if path == standardStream {
		data, err = io.ReadAll(s.stdin)
	} else {
		data, err = os.ReadFile(path)
	}
	return nameOf(path), data, err
}

// readCircuit reads the command's one argument.
func (s *session) readCircuit(c *cli.Command) (*ir.Circuit, error) {
	o, err := s.readOptions(c)
	if err != nil {
		return nil, err
	}
	return s.readCircuitAt(c.Args().First(), o)
}

func (s *session) readCircuitAt(path string, o ir.ReadOptions) (*ir.Circuit, error) {
	name, data, err := s.readFile(path)
	if err != nil {
		return nil, err
	}
	return s.parse(name, data, o)
}

func (s *session) parse(name string, data []byte, o ir.ReadOptions) (*ir.Circuit, error) {
	circuit, err := backends.Read(name, data, o)
	if err == nil && circuit.NumQubits() == 0 {
		// It is valid, but so is the empty file that a failed export leaves.
		s.show(&ir.Diagnostic{Severity: ir.Warning, File: name, Code: "no-qubits", Message: "the program has no qubits"})
	}
	return circuit, err
}

// eachFile goes on after a file that fails, and ends with the worst status.
func (s *session) eachFile(c *cli.Command, do func(name string, data []byte, o ir.ReadOptions) error) error {
	o, err := s.readOptions(c)
	if err != nil {
		return err
	}
	worst := statusDone
	for _, path := range c.Args().Slice() {
		name, data, err := s.readFile(path)
		if err == nil {
			err = do(name, data, o)
		}
		worst = max(worst, s.report(err))
		if s.countWithheld(); worst >= statusInterrupted {
			break
		}
	}
	return asError(worst)
}
