package signal

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/go-audio/audio"
	"github.com/go-audio/wav"
)

const (
	riffHeader, chunkHeader = 12, 8

	wavInteger, wavFloat, wavExtensible = 1, 3, 0xFFFE
)

// chunk is where a RIFF chunk's content lies.
type chunk struct{ start, end int }

func decodeWAV(s *Signal, data []byte, o Options) error {
	format, sound, err := s.findChunks(data)
	if err != nil {
		return err
	}
	// The library trusts every size and misplaces odd chunks, so it sees only these two, already checked.
	const plainFormat, frameSizeAt, subformatAt = 16, 12, 24
	if format.end-format.start < plainFormat {
		return s.errorAt(format.start, "signal-format", "the WAV format chunk is too short")
	}
	open := func() *wav.Decoder {
		header := []byte("RIFF\x00\x00\x00\x00WAVEfmt \x10\x00\x00\x00")
		soundHeader := binary.LittleEndian.AppendUint32([]byte("data"), uint32(sound.end-sound.start))
		whole := slices.Concat(header, data[format.start:format.start+plainFormat], soundHeader, data[sound.start:sound.end])
		d := wav.NewDecoder(bytes.NewReader(whole))
		d.ReadInfo()
		return d
	}
	d := open()
	encoding, depth, channels := d.WavAudioFormat, int(d.BitDepth), int(d.NumChans)
	if encoding == wavExtensible && format.end-format.start >= subformatAt+2 {
		encoding = binary.LittleEndian.Uint16(data[format.start+subformatAt:])
	}
	isInteger := encoding == wavInteger && depth%8 == 0 && depth >= 8 && depth <= 32
	if !isInteger && (encoding != wavFloat || depth != 32 && depth != 64) {
		return s.errorAt(format.start, "signal-format", "WAV encoding %d with %d bits a sample is not read", encoding, depth).
			WithHint("save it as PCM of 8, 16, 24 or 32 bits, or as floating point")
	}
	frame := channels * depth / 8
	if declared := int(binary.LittleEndian.Uint16(data[format.start+frameSizeAt:])); frame == 0 || declared != frame {
		return s.errorAt(format.start+frameSizeAt, "signal-format", "%d channels of %d bits do not make frames of %d bytes", channels, depth, declared)
	}
	frames := (sound.end - sound.start) / frame
	if end := sound.start + frames*frame; end != sound.end {
		return s.errorAt(end, "signal-truncated", "the sound ends within frame %d", frames)
	}
	columns := make([]column, channels)
	for k := range columns {
		columns[k] = column{rate: float64(d.SampleRate), load: func() ([]float64, []float64, error) {
			if isInteger {
				samples, err := s.readPCM(open(), frames, k)
				return samples, nil, err
			}
			// The library has no floating point.
			floats := array{data: data, kind: 'f', size: depth / 8, order: binary.LittleEndian}
			samples, err := s.gather(frames, func(i int) int { return sound.start + i*frame + k*floats.size }, floats.number)
			return samples, nil, err
		}}
	}
	if channels == 2 {
		columns[0].name, columns[1].name = "left", "right"
	}
	return s.choose(columns, o)
}

// readPCM returns one channel, with full scale as 1.
func (s *Signal) readPCM(d *wav.Decoder, frames, channel int) ([]float64, error) {
	const batch = 1 << 16
	channels, samples := int(d.NumChans), make([]float64, 0, frames)
	buffer := &audio.IntBuffer{Data: make([]int, channels*max(batch/channels, 1))}
	for len(samples) < frames {
		n, err := d.PCMBuffer(buffer)
		if err == nil && n == 0 {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return nil, s.errorf("signal-format", "cannot decode frame %d: %v", len(samples), err)
		}
		for i := channel; i < n; i += channels {
			level := buffer.Data[i]
			if d.BitDepth == 8 { // the only unsigned depth
				level -= 128
			}
			samples = append(samples, math.Ldexp(float64(level), 1-int(d.BitDepth)))
		}
	}
	return samples, nil
}

func (s *Signal) findChunks(data []byte) (format, sound chunk, err error) {
	if len(data) >= riffHeader && string(data[8:riffHeader]) != "WAVE" {
		return format, sound, s.errorAt(8, "signal-format", "this RIFF file holds %q, not WAVE", data[8:riffHeader])
	}
	for at := riffHeader; format.start == 0 || sound.start == 0; {
		if len(data)-at < chunkHeader {
			return format, sound, s.errorAt(len(data), "signal-truncated", "the WAV file ends before its format and its sound")
		}
		id, size, start := string(data[at:at+4]), binary.LittleEndian.Uint32(data[at+4:]), at+chunkHeader
		// A program that writes to a pipe, or is stopped, never goes back to give the sizes.
		if id == "data" && (size == math.MaxUint32 || size == 0 && uint64(binary.LittleEndian.Uint32(data[4:])) <= uint64(at)) {
			size = uint32(len(data) - start)
		}
		if uint64(size) > uint64(len(data)-start) {
			return format, sound, s.errorAt(at, "signal-truncated", "the %q chunk declares %d bytes, but %d follow: the file is cut short", id, size, len(data)-start)
		}
		found := chunk{start, start + int(size)}
		switch id {
		case "fmt ":
			format = found
		case "data":
			sound = found
		}
		at = found.end + int(size%2)
	}
	return format, sound, nil
}
