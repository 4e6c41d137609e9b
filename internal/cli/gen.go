package cli

import (
	"context"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

func (s *session) genCommand() *cli.Command {
	return &cli.Command{
		Name: "gen", Usage: "write a library circuit as OpenQASM 3",
		Description: "The circuit is unmeasured. Its registers are data, flag and work, in that order, as far as it needs them.",
		Commands: []*cli.Command{
			s.generator(&cli.Command{
				Name: "qwht", Usage: "the sequency-ordered Walsh-Hadamard transform",
				UsageText: "walshc gen qwht --qubits 3",
			}, func(c *cli.Command) (*ir.Circuit, error) { return stdlib.TransformCircuit(c.Int("qubits")) }),
			s.bandGenerator(&cli.Command{
				Name: "oracle", Usage: "the band oracle, which flips the flag where the data is in the band",
				UsageText: "walshc gen oracle --qubits 3 --band 2:5 --work 0",
			}, stdlib.OracleCircuit),
			s.bandGenerator(&cli.Command{
				Name: "detect", Usage: "the transform and then the oracle, leaving the flag coherent",
				UsageText: "walshc gen detect --qubits 8 --band 37:201 -o detect.qasm",
			}, stdlib.DetectCircuit),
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
		},
	}
}

// generator completes a command that takes --qubits and writes the circuit that build returns.
func (s *session) generator(command *cli.Command, build func(*cli.Command) (*ir.Circuit, error), flags ...cli.Flag) *cli.Command {
	return s.circuitWriter(command, func(c *cli.Command) (*ir.Circuit, error) {
		if err := require(c, "qubits"); err != nil {
			return nil, err
		}
		return build(c)
	}, append([]cli.Flag{positiveFlag("qubits", "act on `N` data qubits (required)")}, flags...)...)
}

func (s *session) circuitWriter(command *cli.Command, build func(*cli.Command) (*ir.Circuit, error), flags ...cli.Flag) *cli.Command {
	command.Flags = append(slices.Clip(flags), outputFlag("write to `FILE`, not to standard output"))
	command.Action = func(ctx context.Context, c *cli.Command) error {
		circuit, err := build(c)
		if err != nil {
			return err
		}
		text, err := backends.Write(ctx, circuit, backends.QASM3)
		if err != nil {
			return err
		}
		return s.write(ctx, outputFile(c, text))
	}
	return command
}

func (s *session) bandGenerator(command *cli.Command, build func(int, stdlib.Band, int, stdlib.Options) (*ir.Circuit, error)) *cli.Command {
	return s.generator(command, func(c *cli.Command) (*ir.Circuit, error) {
		b, err := markedBand(c)
		if err != nil {
			return nil, err
		}
		return build(c.Int("qubits"), b, c.Int("work"), oracleOptions(c))
	}, append([]cli.Flag{markedBandFlag()}, oracleFlags()...)...)
}
