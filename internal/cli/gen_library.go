package cli

import (
	"math/big"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

// libraryCommands are the commands of gen beyond the detector and its two halves.
func (s *session) libraryCommands() []*cli.Command {
	return []*cli.Command{
		s.circuitWriter(&cli.Command{
			Name: "crossings", Usage: "the zero-crossing counter, which leaves in data the sign changes of (-1)^(secret·x)",
			UsageText: "walshc gen crossings --secret 101",
		}, crossingsCircuit, &cli.StringFlag{Name: "secret", Usage: "count for the string `BITS`, highest bit first (required)"}),
		s.generator(&cli.Command{
			Name: "compare", Usage: "the comparator, which flips the flag where the data is at least a bound",
			UsageText: "walshc gen compare --qubits 4 --bound 11",
		}, comparatorCircuit, &cli.StringFlag{Name: "bound", Usage: "compare with `C`, from 0 to 2^N (required)"}, workFlag()),
		s.circuitWriter(&cli.Command{
			Name: "grover", ArgsUsage: "[SIGNAL]", Usage: "one Grover step for a band, with its sign exact",
			Description: "The step negates the band, and then reflects about the signal's sequency spectrum.\n" +
				"With --qubits instead of a SIGNAL it reflects about the even superposition, as in Grover's search.",
			UsageText: "walshc gen grover testdata/pulse.txt --band 1:16",
		}, s.groverCircuit, append(signalFlags(), positiveFlag("qubits", "act on `N` data qubits (required without a SIGNAL)"), markedBandFlag(), workFlag())...),
		s.generator(&cli.Command{
			Name: "qft", Usage: "the quantum Fourier transform, with its closing swaps",
			UsageText: "walshc gen qft --qubits 5",
		}, func(c *cli.Command) (*ir.Circuit, error) { return stdlib.FourierCircuit(c.Int("qubits")) }),
		s.circuitWriter(&cli.Command{
			Name: "prepare", ArgsUsage: "SIGNAL", Usage: "the preparation, from all zeros, of a signal divided by its norm",
			UsageText: "walshc gen prepare testdata/pulse.txt",
		}, s.preparationCircuit, signalFlags()...),
	}
}

func crossingsCircuit(c *cli.Command) (*ir.Circuit, error) {
	if err := require(c, "secret"); err != nil {
		return nil, err
	}
	return stdlib.CrossingsCircuit(c.String("secret"))
}

func comparatorCircuit(c *cli.Command) (*ir.Circuit, error) {
	if err := require(c, "bound"); err != nil {
		return nil, err
	}
	bound, ok := new(big.Int).SetString(c.String("bound"), 10)
	if !ok {
		return nil, usageErrorf("--bound takes a whole number, got %q", c.String("bound"))
	}
	return stdlib.AtLeastCircuit(c.Int("qubits"), bound, c.Int("work"))
}

func (s *session) groverCircuit(c *cli.Command) (*ir.Circuit, error) {
	b, err := markedBand(c)
	if err != nil {
		return nil, err
	}
	if c.NArg() == 0 {
		if !c.IsSet("qubits") {
			return nil, usageErrorf("%s needs a SIGNAL or --qubits", fullName(c)).WithHint("for example: %s", c.UsageText)
		}
		return stdlib.GroverCircuit(&ir.Block{}, c.Int("qubits"), b, c.Int("work"))
	}
	prepare, err := s.preparationCircuit(c)
	if err != nil {
		return nil, err
	}
	if c.IsSet("qubits") && c.Int("qubits") != prepare.NumQubits() {
		return nil, usageErrorf("--qubits is %d, but the signal takes %d", c.Int("qubits"), prepare.NumQubits())
	}
	return stdlib.GroverCircuit(&prepare.Block, prepare.NumQubits(), b, c.Int("work"))
}

func (s *session) preparationCircuit(c *cli.Command) (*ir.Circuit, error) {
	if err := refuseOverwrite(c, "o", c.Args().First(), "the signal"); err != nil {
		return nil, err
	}
	input, err := s.readSignal(c)
	if err != nil {
		return nil, err
	}
	if input.Width > 0 && c.IsSet("band") {
		return nil, usageErrorf("%s takes a sequence, but %s is an image", fullName(c), input.Name)
	}
	state, err := s.prepare(c, input)
	if err != nil {
		return nil, err
	}
	return state.Circuit(), nil
}
