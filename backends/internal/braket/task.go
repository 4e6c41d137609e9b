package braket

import (
	"strings"

	"github.com/walshc-project/walshc/backends/internal/machine"
)

// task is CreateQuantumTask's request, less the bucket for the results, which is the account's own.
type task struct {
	Device string `json:"deviceArn"`
	Shots  int    `json:"shots"`
	// Action is an action, serialised.
	Action string `json:"action,omitempty"`
}

type action struct {
	Header schemaHeader        `json:"braketSchemaHeader"`
	Source string              `json:"source"`
	Inputs map[string]*float64 `json:"inputs"`
}

// Action returns a program as the service receives it, which is what its cap on size applies to.
func Action(program string) string {
	a := action{schemaHeader{programSchema, "1"}, program, map[string]*float64{}}
	return strings.TrimSpace(string(machine.Marshal(a, "")))
}

// WriteTask returns the body of a task.
func WriteTask(job machine.Job) []byte {
	return machine.Marshal(task{job.Backend, job.Shots, Action(job.Program)}, "  ")
}

// IsTask reports whether a document is meant as the body of a task, or as its action.
func IsTask(d *machine.Document) bool {
	return d.Has("source") || d.Has("action") && !IsCapabilities(d)
}

// ReadTask opens the body of a task, or its action alone.
func ReadTask(d *machine.Document) (job machine.Job, err error) {
	var t task
	if err := d.Decode(&t); err != nil {
		return job, err
	}
	if d.Has("action") {
		if d, err = d.Inner("action"); err != nil {
			return job, err
		}
	}
	var a action
	if err := d.Decode(&a); err != nil {
		return job, err
	}
	if a.Header.Name != programSchema || a.Source == "" {
		return job, d.Errorf(nil, "the action is not a %s with a source", programSchema)
	}
	return machine.Job{Backend: t.Device, Program: a.Source, Shots: t.Shots, Inputs: a.Inputs}, nil
}
