package ibm

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"fmt"

	"github.com/walshc-project/walshc/backends/internal/machine"
)

// body is the request that creates a Sampler job. A pub is a program, its parameters' values and its shots.
type body[Item any] struct {
	Program string `json:"program_id"`
	Backend string `json:"backend"`
	Params  struct {
		Version int      `json:"version"`
		Pubs    [][]Item `json:"pubs"`
	} `json:"params"`
}

// WriteJob returns the body of a Sampler job.
func WriteJob(job machine.Job) []byte {
	b := body[any]{Program: "sampler", Backend: job.Backend}
	b.Params.Version, b.Params.Pubs = 2, [][]any{{job.Program, noValues(), job.Shots}}
	return machine.Marshal(b, "  ")
}

// array is a NumPy array as IBM's client encodes it: a compressed .npy file.
type array struct {
	Type  string `json:"__type__"`
	Value []byte `json:"__value__"`
}

// noValues returns the empty array. IBM's REST guide writes null there, which its schema refuses.
func noValues() array {
	const headerLength = 118 // so that the data would start at a multiple of 64
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = fmt.Fprintf(w, "\x93NUMPY\x01\x00%c\x00%-*s\n", headerLength, headerLength-1, "{'descr': '<f8', 'fortran_order': False, 'shape': (0,), }")
	_ = w.Close() // A buffer cannot fail.
	return array{"ndarray", packed.Bytes()}
}

// IsJob reports whether a document is meant as the body of a job.
func IsJob(d *machine.Document) bool { return d.Has("program_id") }

// ReadJob opens the body of a Sampler job that has one program.
func ReadJob(d *machine.Document) (job machine.Job, err error) {
	var b body[json.RawMessage]
	if err := d.Decode(&b); err != nil {
		return job, err
	}
	pubs := b.Params.Pubs
	switch {
	case b.Program != "sampler":
		return job, d.Errorf(machine.Path{"program_id"}, "walshc opens only Sampler jobs, not %q", b.Program)
	case len(pubs) != 1 || len(pubs[0]) == 0 || len(pubs[0]) > 3:
		return job, d.Errorf(machine.Path{"params", "pubs"}, "walshc opens a job of one pub, which is [program, values, shots]")
	}
	job.Backend = b.Backend
	fields := []any{&job.Program, &job.Inputs, &job.Shots}
	kinds := []string{"OpenQASM text", "null, an array or an object of numbers", "a whole number of shots"}
	for i, item := range pubs[0] {
		// Values in an array have no names, so the inputs stay unbound.
		var encoded array
		if i == 1 && (item[0] == '[' || json.Unmarshal(item, &encoded) == nil && encoded.Type != "") {
			continue
		}
		if json.Unmarshal(item, fields[i]) != nil {
			return job, d.Errorf(machine.Path{"params", "pubs", 0, i}, "this must be %s", kinds[i])
		}
	}
	if job.Program == "" {
		return job, d.Errorf(machine.Path{"params", "pubs", 0, 0}, "the pub has no program")
	}
	return job, nil
}
