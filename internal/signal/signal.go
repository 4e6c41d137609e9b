// Package signal reads sampled signals from files.
//
// A file gives exactly the numbers that it holds, or a diagnostic with the
// place and the cause: nothing is skipped or guessed. Start at [Read], which
// picks the decoder; each file format has a file of its own.
package signal

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Signal is a sequence of finite samples.
type Signal struct {
	// Name is the file's, for messages.
	Name    string
	Samples []float64
}

// Read decodes a file, which must hold at least one sample.
func Read(name string, data []byte) (*Signal, error) {
	samples, err := decodeLines(name, data)
	if err != nil {
		return nil, err
	}
	s := &Signal{Name: name, Samples: samples}
	if len(samples) == 0 {
		return nil, s.errorf("empty-signal", "the signal is empty").WithHint("write one number a line")
	}
	return s, nil
}

// Slice returns the samples from index from up to, and without, index to.
func (s *Signal) Slice(from, to uint64) (*Signal, error) {
	if from >= to || to > uint64(len(s.Samples)) {
		return nil, s.errorf("sample-range", "the samples %d:%d are not a part of the signal, which has the samples 0:%d", from, to, len(s.Samples))
	}
	return &Signal{Name: s.Name, Samples: s.Samples[from:to]}, nil
}

// Amplitudes returns the samples padded with zeros to fill a register of at
// least one qubit, and a note if that added any. They are not normalised.
func (s *Signal) Amplitudes() (amplitudes []float64, notes ir.Diagnostics, err error) {
	if !slices.ContainsFunc(s.Samples, func(x float64) bool { return x != 0 }) {
		return nil, nil, s.errorf("zero-signal", "every sample is zero, so the signal has no energy to share among bands")
	}
	amplitudes = make([]float64, max(2, 1<<bits.Len(uint(len(s.Samples)-1))))
	if copy(amplitudes, s.Samples) < len(amplitudes) {
		message := fmt.Sprintf("the signal is padded with zeros from length %d to %d, a power of two", len(s.Samples), len(amplitudes))
		notes = ir.Diagnostics{{Severity: ir.Note, File: s.Name, Message: message}}
	}
	return amplitudes, notes, nil
}

func (s *Signal) errorf(code, format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{File: s.Name, Code: code, Message: fmt.Sprintf(format, args...)}
}
