package backends

import (
	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

const reportVersion = 1

// Report says what a compile made and how it was checked. Its JSON form is what --report writes.
type Report struct {
	Version int    `json:"version"`
	Target  string `json:"target"`
	Format  Format `json:"format"`
	Level   int    `json:"level"`
	// InitialLayout and FinalLayout map source qubit i, in declaration order, to an output qubit.
	InitialLayout []ir.Qubit `json:"initial_layout"`
	FinalLayout   []ir.Qubit `json:"final_layout"`
	// Costs are the output's, and Source the input's.
	ir.Costs
	Source ir.Costs `json:"source"`
	// Registers says where each classical register of the source is in the output.
	Registers []ir.BitPlace `json:"registers"`
	// RenamedInputs maps each input that the format could not spell to its new name.
	RenamedInputs map[string]string `json:"renamed_inputs,omitempty"`
	// KeepsPhase says whether the output has the source's global phase too.
	KeepsPhase   bool         `json:"keeps_global_phase"`
	Verification Verification `json:"verification"`
	// Estimate is nil unless the target is calibrated.
	Estimate *Estimate `json:"estimate,omitempty"`
}

// Estimate is how one shot of the output should fare, by the device's calibration.
type Estimate struct {
	// Success is the chance that no gate or measurement fails. It leaves out the decay of idle qubits.
	Success float64 `json:"success_probability"`
	// Seconds is 0 if the calibration does not time every operation.
	Seconds float64 `json:"duration_seconds,omitempty"`
}

// Verification says how an output was checked.
type Verification struct {
	// Status is "verified", or "skipped" under [VerifyOff].
	Status string `json:"status"`
	// Methods lists "witness", and "statevector" if that ran too.
	Methods []string `json:"methods"`
	// ErrorBound bounds the distance from source to output in operator norm, rounding included.
	ErrorBound float64 `json:"error_bound"`
}

func (job *compilation) report(written *dialect.Output, readBack *ir.Circuit) Report {
	layout := readBack.Placement()
	return Report{
		Version: reportVersion, Target: job.target.Name, Format: job.format, Level: job.Level.Number(),
		InitialLayout: layout.Initial, FinalLayout: layout.Final,
		Costs: readBack.Costs(), Source: job.source.Costs(),
		Registers: append([]ir.BitPlace{}, written.Bits...), RenamedInputs: written.Inputs, KeepsPhase: job.dialect.KeepsPhase,
	}
}
