package cli

import (
	"fmt"
	"math/big"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

type bandResults struct {
	Version int `json:"version"`
	// Samples counts those taken from the file, and Sequencies includes the padding.
	Samples    int `json:"samples"`
	Sequencies int `json:"sequencies"`
	// Rate is in samples a second, if known, and Fidelity is the preparation's.
	Rate     float64      `json:"rate,omitempty"`
	Fidelity float64      `json:"fidelity"`
	Bands    []bandResult `json:"bands"`
}

type bandResult struct {
	From *big.Int `json:"from"`
	To   *big.Int `json:"to"`
	// Across is set for an image, where From and To run down, and Hertz where the rate is known.
	Across      *band.Bounds `json:"across,omitempty"`
	Hertz       []float64    `json:"hertz,omitempty"`
	Energy      float64      `json:"energy"`
	Interval    [2]float64   `json:"interval"`
	Shots       int          `json:"shots"`
	OracleCalls int          `json:"oracle_calls"`
	// Marked is set in a scan with a threshold.
	Marked *bool `json:"marked,omitempty"`
}

func newBandResult(b band.Region, r estimate.Result) bandResult {
	return bandResult{From: b.From, To: b.To, Across: b.AcrossBounds(), Energy: r.Value, Interval: r.Interval, Shots: r.Shots, OracleCalls: r.OracleCalls}
}

// inHertz adds the band's Hz-equivalents if the rate is known.
func (r bandResult) inHertz(rate float64, sequencies int) bandResult {
	if rate > 0 {
		r.Hertz = []float64{band.Hertz(float64(r.From.Int64()), rate, sequencies), band.Hertz(float64(r.To.Int64()), rate, sequencies)}
	}
	return r
}

// name returns the band as --band takes it, in sequencies.
func (r bandResult) name() string {
	return band.Region{Band: stdlib.Band{From: r.From, To: r.To}, Across: (*stdlib.Band)(r.Across)}.String()
}

// hertzText is empty, or the band's Hz-equivalents after a separator.
func (r bandResult) hertzText(separator string) string {
	if r.Hertz == nil {
		return ""
	}
	short := func(hertz float64) string {
		if hertz >= 1000 {
			return fmt.Sprintf("%.0f", hertz)
		}
		return fmt.Sprintf("%.4g", hertz)
	}
	return fmt.Sprintf("%s%s to %s Hz", separator, short(r.Hertz[0]), short(r.Hertz[1]))
}

func (s *session) printBands(c *cli.Command, results bandResults) error {
	if c.Bool("json") {
		return s.printJSON(results)
	}
	var rows []byte
	for _, r := range results.Bands {
		rows = fmt.Appendf(rows, "%s\t%s%s\n", r.name(), describeEnergy(r), r.hertzText("\t"))
	}
	if isStandardOutput(c.String("o")) {
		// What is piped on must stay a valid program.
		s.messagef("%s", rows)
		return nil
	}
	return s.printTable(rows)
}

// describeEnergy returns a band's columns of the table: an estimate has its interval and cost too.
func describeEnergy(r bandResult) string {
	if r.Shots == 0 && r.Interval[0] == r.Interval[1] {
		return formatNumber(r.Energy)
	} else if r.Shots == 0 {
		return fmt.Sprintf("%.6f\t[%.6f, %.6f]", r.Energy, r.Interval[0], r.Interval[1])
	}
	return fmt.Sprintf("%.6f\t[%.6f, %.6f]\t%d shots\t%d Grover steps", r.Energy, r.Interval[0], r.Interval[1], r.Shots, r.OracleCalls)
}
