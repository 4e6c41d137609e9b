package backends

import (
	"cmp"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/ibm"
	"github.com/walshc-project/walshc/backends/internal/machine"
)

// defaultShots is within the range of every built-in target.
const defaultShots = 1000

// chooseBackend settles where a job goes, and refuses the options of a job where there is none.
func (d *destination) chooseBackend(o Options) error {
	switch {
	case !d.format.isJob() && (o.Shots != 0 || o.Backend != ""):
		return optionErrorf("job", "shots and a backend go into a job body, and the format is %s", d.format).
			WithHint("add --format %s or --format %s", IBMJob, BraketTask)
	case !d.format.isJob():
		return nil
	case d.format == IBMJob && !d.target.isIBM(), d.format == BraketTask && d.target.Format != Braket:
		return optionErrorf("job", "the format %s is not for the target %s", d.format, d.target.Name).
			WithHint("choose a target of that vendor; walshc targets lists them")
	case o.Shots < 0:
		return optionErrorf("shots", "a job cannot have %d shots", o.Shots)
	case o.Backend != "":
		d.device.Backend = o.Backend
	case d.target.machine == nil:
		d.device.Backend = braket.Simulator
		d.advice = append(d.advice, "the task is for the simulator SV1; --backend gives another ARN")
	case d.device.Backend == "":
		return optionErrorf("job", "the file of %s does not give its ARN", d.target.Name).WithHint("give it with --backend")
	case d.target.isIBM() && !d.target.fromFile:
		d.advice = append(d.advice, "the job is for "+d.device.Backend+"; --backend names another device of the family")
	}
	if wrong := d.device.WrongShots(cmp.Or(o.Shots, defaultShots)); wrong != nil {
		return wrong
	}
	return nil
}

// enclose puts a program in the job body that the format asks for, if any.
func (job *compilation) enclose(program []byte) []byte {
	if !job.format.isJob() {
		return program
	}
	write := ibm.WriteJob
	if job.format == BraketTask {
		write = braket.WriteTask
	}
	return write(machine.Job{Backend: job.device.Backend, Program: string(program), Shots: cmp.Or(job.Shots, defaultShots)})
}
