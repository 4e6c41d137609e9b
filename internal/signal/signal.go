// Package signal reads sampled signals and images from files.
//
// A file gives exactly the numbers that it holds, or a diagnostic with the
// place and the cause. Where it can be read in two ways, [Options] must choose.
// No size that a file declares is believed before the bytes are seen.
//
// Start at [Options.Read], which picks the decoder by content; each file format
// has a file of its own.
package signal

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Signal is a sequence of finite samples, or an image row by row.
type Signal struct {
	// Name is the file's, and Column the column's or channel's, if it has one.
	Name, Column string
	// Imaginary is nil, or holds the other part of each sample.
	Samples, Imaginary []float64
	// Width is the length of an image's rows, and 0 for a sequence.
	Width int
	// Start is the first sample's index in the file.
	Start int
	// Rate is in samples a second, and 0 if unknown.
	Rate float64
	// Notes are what the user should know about the reading.
	Notes ir.Diagnostics
}

// Options settle what a file leaves open.
type Options struct {
	// Column is the name of the column or channel to read, or its number from 1.
	// Imaginary picks another in the same way, for the samples' imaginary parts.
	Column, Imaginary string
	// Separator parts the columns of text, with ' ' for any run of blanks, and
	// Decimal is '.' or ','. Each is detected if 0.
	Separator, Decimal byte
	// Grid takes a two-dimensional NumPy array for an image.
	Grid bool
}

// Read decodes a file, which must hold at least one sample.
func (o Options) Read(name string, data []byte) (*Signal, error) {
	s := &Signal{Name: name}
	if err := decoderFor(data)(s, data, o); err != nil {
		return nil, err
	}
	if len(s.Samples) == 0 {
		return nil, s.empty()
	}
	if s.Width > 0 && o.Column+o.Imaginary != "" {
		return nil, s.errorf("signal-column", "an image has no columns to choose from")
	}
	return s, nil
}

// decoder fills in a signal that has only its name.
type decoder func(s *Signal, data []byte, o Options) error

func decoderFor(data []byte) decoder {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case starts("RIFF"):
		return decodeWAV
	case starts("\x93NUMPY"):
		return decodeNumPy
	case starts("\x89PNG"), starts("\xFF\xD8\xFF"):
		return decodeImage
	case isEDF(data):
		return decodeEDF
	}
	for _, other := range [][2]string{
		{"PK\x03\x04", "a zip archive, such as .xlsx or .npz"}, {"\xD0\xCF\x11\xE0", "an .xls workbook"}, {"\x1F\x8B", "compressed with gzip"},
		{"fLaC", "FLAC sound"}, {"OggS", "Ogg sound"}, {"RF64", "RF64 sound"}, {"RIFX", "big-endian WAV"}, {"MATLAB 5", "a MATLAB file"},
		{"MATLAB 7", "a MATLAB file"}, {"\x89HDF", "an HDF5 file"}, {"PAR1\x15", "a Parquet file"}, {"ID3\x03", "MP3 sound"}, {"ID3\x04", "MP3 sound"},
		{"II*\x00", "a TIFF image"}, {"MM\x00*", "a TIFF image"}, {"GIF87a", "a GIF image"}, {"GIF89a", "a GIF image"},
	} {
		if starts(other[0]) {
			return func(s *Signal, _ []byte, _ Options) error {
				return s.errorf("signal-format", "the file is %s, which is not read", other[1]).
					WithHint("save it as text, CSV, JSON, .npy, WAV, EDF, PNG or JPEG")
			}
		}
	}
	return decodeText
}

// Slice returns the samples from index from up to, and without, index to.
func (s *Signal) Slice(from, to uint64) (*Signal, error) {
	if s.Width > 0 {
		return nil, s.errorf("sample-range", "an image has no range of samples")
	}
	if from >= to || to > uint64(len(s.Samples)) {
		return nil, s.errorf("sample-range", "the samples %d:%d are not a part of the signal, which has the samples 0:%d", from, to, len(s.Samples))
	}
	part := *s
	part.Samples, part.Start = s.Samples[from:to], s.Start+int(from)
	if s.Imaginary != nil {
		part.Imaginary = s.Imaginary[from:to]
	}
	return &part, nil
}

// Centred returns the signal less its mean.
func (s *Signal) Centred() *Signal {
	centred := *s
	centred.Samples, centred.Imaginary = lessMean(s.Samples), lessMean(s.Imaginary)
	return &centred
}

// lessMean measures from the first value, so that a constant leaves exact
// zeros: rounding error would pass for a signal once it is normalised.
func lessMean(values []float64) []float64 {
	centred, mean := slices.Clone(values), 0.0
	for i, value := range values {
		centred[i] = value - values[0]
		mean += centred[i] / float64(len(values))
	}
	for i := range centred {
		centred[i] -= mean
	}
	return centred
}

// IsZero reports whether the signal has no energy.
func (s *Signal) IsZero() bool {
	nonZero := func(x float64) bool { return x != 0 }
	return !slices.ContainsFunc(s.Samples, nonZero) && !slices.ContainsFunc(s.Imaginary, nonZero)
}

// Shape returns the rows and columns once each is padded to a power of two,
// with at least one qubit's worth. A sequence has one row.
func (s *Signal) Shape() (rows, columns int) {
	padded := func(n int) int { return max(2, 1<<bits.Len(uint(n-1))) }
	if s.Width == 0 {
		return 1, padded(len(s.Samples))
	}
	return padded(len(s.Samples) / s.Width), padded(s.Width)
}

// State returns the samples padded with zeros to [Signal.Shape], row by
// row, and a note if that added any. They are not normalised.
func (s *Signal) State() (amplitudes []complex128, notes ir.Diagnostics, err error) {
	if s.IsZero() {
		return nil, nil, s.errorf("zero-signal", "every sample is zero, so the signal has no energy to share among bands")
	}
	rows, columns := s.Shape()
	amplitudes = make([]complex128, rows*columns)
	for i, sample := range s.Samples {
		at := i
		if s.Width > 0 {
			at = i/s.Width*columns + i%s.Width
		}
		amplitudes[at] = complex(sample, 0)
		if s.Imaginary != nil {
			amplitudes[at] = complex(sample, s.Imaginary[i])
		}
	}
	switch {
	case len(amplitudes) == len(s.Samples):
	case s.Width > 0:
		notes = append(notes, s.notef("the image is padded with zeros from %d rows of %d to %d of %d, powers of two", len(s.Samples)/s.Width, s.Width, rows, columns))
	default:
		notes = append(notes, s.notef("the signal is padded with zeros from length %d to %d, a power of two", len(s.Samples), columns))
	}
	return amplitudes, notes, nil
}

func (s *Signal) empty() *ir.Diagnostic { return s.errorf("empty-signal", "the signal is empty") }

func (s *Signal) errorf(code, format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{File: s.Name, Code: code, Message: fmt.Sprintf(format, args...)}
}

// errorAt gives a place in a binary file.
func (s *Signal) errorAt(offset int, code, format string, args ...any) *ir.Diagnostic {
	return s.errorf(code, "at byte %d: %s", offset, fmt.Sprintf(format, args...))
}

func (s *Signal) notef(format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{Severity: ir.Note, File: s.Name, Message: fmt.Sprintf(format, args...)}
}
