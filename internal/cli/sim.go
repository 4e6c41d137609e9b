package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

func (s *session) simCommand() *cli.Command {
	return &cli.Command{
		Name: "sim", ArgsUsage: "FILE", Usage: "give a circuit's exact outcome probabilities, its final state, or samples",
		Description: "Every qubit starts in 0. Bit strings have the highest index on the left. The state of a compiled\n" +
			"circuit is given in its source's qubit order. A circuit that measures nothing gives the outcomes of its qubits.",
		UsageText: "walshc sim ansatz.qasm --shots 1000 --set theta=pi/2",
		Flags: withReadFlags(
			&cli.BoolFlag{Name: "statevector", Usage: "give the state before the final measurements, global phase included"},
			positiveFlag("shots", "draw `N` samples"),
			seedFlag(), setFlag(), jsonFlag(),
		),
		Action: s.sim,
	}
}

// unaskedBytes bounds the exact probabilities that JSON has beside shots or a
// statevector, which would otherwise cost far more than what was asked for.
const unaskedBytes = 64 << 20

// simResults holds what was asked for. The joint tables run over all registers at once.
type simResults struct {
	Version            int                           `json:"version"`
	Method             string                        `json:"method,omitzero"` // of the counts, or else of the probabilities
	Probabilities      map[string]map[string]float64 `json:"probabilities,omitzero"`
	JointProbabilities map[string]float64            `json:"joint_probabilities,omitzero"`
	Statevector        [][2]float64                  `json:"statevector,omitzero"`
	Counts             map[string]map[string]int     `json:"counts,omitzero"`
	JointCounts        map[string]int                `json:"joint_counts,omitzero"`
}

func (s *session) sim(ctx context.Context, c *cli.Command) error {
	circuit, err := s.readCircuit(c)
	if err != nil {
		return err
	}
	results, o := simResults{Version: jsonVersion}, sim.Options{Seed: c.Uint64("seed")}
	if c.Bool("statevector") {
		state, err := sim.Statevector(ctx, circuit, o)
		if err != nil {
			return err
		}
		results.Statevector = make([][2]float64, len(state))
		for i, amplitude := range state {
			results.Statevector[i] = [2]float64{real(amplitude), imag(amplitude)}
		}
	}
	if c.IsSet("shots") {
		counts, err := sim.Sample(ctx, circuit, c.Int("shots"), o)
		if err != nil {
			return err
		}
		results.Counts, results.JointCounts = counts.Registers(), counts.Joint()
		results.Method = counts.Method()
	}
	if required := !c.Bool("statevector") && !c.IsSet("shots"); required || c.Bool("json") {
		if !required {
			o.MaxBytes = unaskedBytes
		}
		exact, err := sim.Probabilities(ctx, circuit, o)
		switch {
		case err == nil:
			results.Probabilities, results.Method = exact.Registers(), cmp.Or(results.Method, exact.Method())
			if c.Bool("json") {
				results.JointProbabilities, err = exact.Joint()
				s.noteOmission("joint probabilities", err)
			}
		case required || ctx.Err() != nil:
			return err
		default:
			// Samples can be drawn where the outcomes are too many to list.
			s.noteOmission("exact probabilities", err)
		}
	}
	if c.Bool("json") {
		return s.printJSON(results)
	}
	text := appendState(nil, results.Statevector)
	text = appendOutcomes(text, results.Probabilities, formatNumber)
	return s.print(appendOutcomes(text, results.Counts, strconv.Itoa))
}

func (s *session) noteOmission(what string, cause error) {
	if cause == nil {
		return
	}
	reason := cause.Error()
	if d, ok := errors.AsType[*ir.Diagnostic](cause); ok {
		reason = d.Message
	}
	s.show(&ir.Diagnostic{Severity: ir.Note, Message: fmt.Sprintf("the %s are left out: %s", what, reason)})
}

// appendState lists the amplitudes that are not zero to 12 decimals.
func appendState(text []byte, state [][2]float64) []byte {
	qubits := bits.Len(uint(len(state))) - 1
	rounded := func(x float64) float64 { return math.Round(x*1e12)/1e12 + 0 } // adding zero turns -0 into 0
	for index, amplitude := range state {
		if re, im := rounded(amplitude[0]), rounded(amplitude[1]); re != 0 || im != 0 {
			text = fmt.Appendf(text, "|%0*b>  %+.12f %+.12fi\n", qubits, index, re, im)
		}
	}
	return text
}

func appendOutcomes[T any](text []byte, registers map[string]map[string]T, format func(T) string) []byte {
	for _, name := range slices.Sorted(maps.Keys(registers)) {
		for _, outcome := range slices.Sorted(maps.Keys(registers[name])) {
			text = fmt.Appendf(text, "%s  %s  %s\n", name, outcome, format(registers[name][outcome]))
		}
	}
	return text
}
