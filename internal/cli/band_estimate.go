package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/stdlib/estimate"
)

const exactMethod = "exact"

func methodNames() []string {
	names := []string{exactMethod}
	for _, method := range estimate.Methods() {
		names = append(names, string(method))
	}
	return names
}

func estimateFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "estimate", Value: exactMethod, Usage: "find the share by `METHOD`: " + strings.Join(methodNames(), ", ") + " (default exact, the flag's probability)"},
		&cli.Float64Flag{Name: "epsilon", Usage: fmt.Sprintf("estimate to within `E` (default %v)", estimate.DefaultEpsilon)},
		&cli.Float64Flag{Name: "alpha", Usage: fmt.Sprintf("allow the estimate a chance `A` of missing (default %v)", estimate.DefaultAlpha)},
		positiveFlag("max-steps", "put at most `N` Grover steps in a circuit of mlqae or iqae, and take more shots"),
		&cli.StringFlag{Name: "plan", Usage: "simulate nothing, and write the estimate's circuits and plan.json into `DIR`"},
	}
}

// estimateOptions returns no method for an exact energy, which meets any epsilon and alpha.
func estimateOptions(c *cli.Command) (estimate.Options, error) {
	name := c.String("estimate")
	if !slices.Contains(methodNames(), name) {
		return estimate.Options{}, noneNamed("estimate", name, methodNames())
	}
	for _, flag := range []string{"epsilon", "alpha"} {
		if c.IsSet(flag) && c.Float64(flag) == 0 {
			return estimate.Options{}, usageErrorf("--%s must be above 0", flag)
		}
	}
	o := estimate.Options{Method: estimate.Method(name), Epsilon: c.Float64("epsilon"), Alpha: c.Float64("alpha"), MaxSteps: c.Int("max-steps")}
	if name == exactMethod {
		o.Method = estimate.Shots
		return estimate.Options{}, o.Check()
	}
	return o, o.Check()
}
