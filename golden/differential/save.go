package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/walshc-project/walshc/backends"
)

// record is what -keep saves of a trial, for a person to debug or for Aer to run.
type record struct {
	Source string           `json:"source"`
	Output string           `json:"output,omitempty"`
	Report *backends.Report `json:"report,omitempty"`
	// Outcomes is the reference's distribution of the source's bits from all zeros, with bit 0 on
	// the right. It is left out where the source has inputs or no bits.
	Outcomes map[string]float64 `json:"outcomes,omitempty"`
}

func (t *trial) save(folder string) error {
	r := record{Source: t.text, Outcomes: map[string]float64{}}
	if t.output != nil {
		r.Output, r.Report = string(t.output.Text), &t.output.Report
	}
	if c := t.source; c != nil && len(c.Inputs) == 0 && c.NumBits() > 0 {
		zeros := make([]complex128, 1<<c.NumQubits())
		zeros[0] = 1
		end, err := ending(c, zeros, allBits(c))
		if err != nil {
			return err
		}
		end.each(func(bits uint64, v []complex128) { r.Outcomes[fmt.Sprintf("%0*b", c.NumBits(), bits)] += weight(v) })
	}
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, fmt.Sprintf("%d.json", t.seed)), text, 0o644)
}
