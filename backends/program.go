package backends

import (
	"bytes"
	"maps"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/ibm"
	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

// program is a program's text, out of the job body that it came in, if any.
type program struct {
	name string
	text []byte
	// format is empty, and job nil, where there was no body.
	format Format
	job    *machine.Job
}

// open takes data for a job body if it starts as a JSON object does, which no program can.
func open(name string, data []byte) (p program, err error) {
	const enough = 512
	head, _ := new(ir.Sources).Add("", data[:min(len(data), enough)])
	if rest, ok := bytes.CutPrefix(bytes.TrimSpace([]byte(head.Text)), []byte("{")); !ok || !bytes.HasPrefix(bytes.TrimSpace(rest), []byte(`"`)) {
		return program{name: name, text: data}, nil
	}
	document, err := machine.Open(name, data)
	if err != nil {
		return p, err
	}
	format, read := IBMJob, ibm.ReadJob
	if braket.IsTask(document) {
		format, read = BraketTask, braket.ReadTask
	} else if !ibm.IsJob(document) {
		return p, document.Errorf(nil, "this JSON is not a program, nor the body of an IBM job or a Braket task")
	}
	job, err := read(document)
	return program{name: "the program in " + name, text: []byte(job.Program), format: format, job: &job}, err
}

// options adds the values that the body gives its inputs to those that the caller does.
func (p program) options(o ir.ReadOptions) ir.ReadOptions {
	if p.job != nil && len(p.job.Inputs) > 0 {
		inputs := map[string]float64{}
		for name, value := range p.job.Inputs {
			if value != nil {
				inputs[name] = *value
			}
		}
		maps.Copy(inputs, o.Inputs)
		o.Inputs = inputs
	}
	return o
}

func (p program) language() language { return languageOf(p.name, p.text) }
