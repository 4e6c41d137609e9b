package backends

import (
	"github.com/walshc-project/walshc/ir"
)

func (job *compilation) note(message string) {
	job.notes = append(job.notes, job.source.Sources.Notef(ir.NoPos, "%s", message))
}

func (job *compilation) addNotes(compiled *ir.Circuit, report *Report) {
	for _, advice := range job.advice {
		job.note(advice)
	}
	if job.target.machine != nil && !job.target.fromFile && job.Coupling == "" {
		job.note("the built-in " + job.target.Name + " has no calibration, so it may use dead qubits; before a real run, give the device's own file to --target")
	}
	if compiled.Layout.IsPermuted() && report.Operations[ir.Measure.String()] == 0 {
		job.note("the output ends with its qubits permuted, which only its header comment and the report say; " +
			"other tools ignore both, so use --keep-order to end with each qubit where it began")
	}
	if job.format == IBMJob && report.Operations[ir.Measure.String()] == 0 {
		job.notes = append(job.notes, job.source.Sources.Warnf(ir.NoPos, "job", "the circuit measures nothing, so the job will return no results"))
	}
	if report.Source.Operations[ir.Barrier.String()] == 0 {
		return
	}
	for op := range compiled.Walk() {
		if op.Gate == ir.Barrier {
			return // The writer has said what became of it.
		}
	}
	job.note("barriers are left out of the output, so that the measurements can come last")
}
