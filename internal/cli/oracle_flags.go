package cli

import (
	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/stdlib"
)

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
