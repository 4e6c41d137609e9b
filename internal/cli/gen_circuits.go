package cli

import (
	"math/big"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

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
