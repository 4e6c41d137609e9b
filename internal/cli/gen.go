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
		Commands: append([]*cli.Command{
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
		}, s.libraryCommands()...),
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

func markedBandFlag() cli.Flag {
	return &cli.StringFlag{Name: "band", Usage: "mark the sequencies `A:B`, from A up to and without B (required)"}
}

func markedBand(c *cli.Command) (stdlib.Band, error) {
	if err := require(c, "band"); err != nil {
		return stdlib.Band{}, err
	}
	return stdlib.ParseBand(c.String("band"))
}

func workFlag() cli.Flag {
	return &cli.IntFlag{Name: "work", Value: stdlib.AnyWork, Usage: "use at most `N` work qubits (default: as many as save gates)"}
}

func oracleFlags() []cli.Flag {
	return []cli.Flag{
		workFlag(),
		&cli.BoolFlag{Name: "literal", Usage: "build the paper's own oracle: two comparators, a Toffoli, and their inverses"},
	}
}

func oracleOptions(c *cli.Command) stdlib.Options { return stdlib.Options{Literal: c.Bool("literal")} }
