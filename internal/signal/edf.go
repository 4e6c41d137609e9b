package signal

import (
	"bytes"
	"strconv"
	"strings"
)

// The layout of the European Data Format (Kemp et al., 1992). After the fixed
// part, each field is given for all channels in turn.
const (
	edfFixed, edfPerChannel = 256, 256

	edfDateAt, edfHeaderSizeAt, edfKindAt, edfRecordsAt, edfDurationAt, edfChannelsAt = 168, 184, 192, 236, 244, 252

	edfLabelAt, edfPhysicalMinAt, edfPhysicalMaxAt, edfDigitalMinAt, edfDigitalMaxAt, edfSamplesAt = 0, 104, 112, 120, 128, 216

	edfNumberSize, edfLabelSize = 8, 16

	// bdfMagic starts BioSemi's variant, whose samples have 24 bits.
	bdfMagic = "\xFFBIOSEMI"
)

// isEDF tells the version field from text that starts with a padded 0 by the lack of line breaks.
func isEDF(data []byte) bool {
	return bytes.HasPrefix(data, []byte(bdfMagic)) ||
		bytes.HasPrefix(data, []byte("0       ")) && !bytes.ContainsAny(data[:min(len(data), edfFixed)], "\r\n") &&
			(len(data) > edfDateAt+5 && data[edfDateAt+2] == '.' && data[edfDateAt+5] == '.' || bytes.ContainsAny(data[:min(len(data), edfFixed)], "XMF"))
}

// edfReader keeps the first fault in the header.
type edfReader struct {
	*Signal
	data []byte
	err  error
}

func (r *edfReader) text(at, size int) string {
	return strings.Trim(string(r.data[at:at+size]), " \x00")
}

func (r *edfReader) number(at int, what string) float64 {
	value, err := strconv.ParseFloat(r.text(at, edfNumberSize), 64)
	if (err != nil || !isFinite(value)) && r.err == nil {
		r.err = r.errorAt(at, "signal-format", "the EDF header gives %s as %q", what, r.text(at, edfNumberSize))
	}
	return value
}

func (r *edfReader) whole(at, size, least int, what string) int {
	value, err := strconv.Atoi(r.text(at, size))
	if (err != nil || value < least) && r.err == nil {
		r.err = r.errorAt(at, "signal-format", "the EDF header gives %s as %q", what, r.text(at, size))
	}
	return value
}

func decodeEDF(s *Signal, data []byte, o Options) error {
	if len(data) < edfFixed {
		return s.errorAt(len(data), "signal-truncated", "the file ends within its EDF header")
	}
	r := &edfReader{Signal: s, data: data}
	channels := r.whole(edfChannelsAt, 4, 1, "the number of signals")
	records := r.whole(edfRecordsAt, edfNumberSize, -1, "the number of records")
	duration := r.number(edfDurationAt, "a record's duration")
	start := r.whole(edfHeaderSizeAt, edfNumberSize, 0, "its own size")
	switch {
	case r.err != nil:
		return r.err
	case start != edfFixed+channels*edfPerChannel:
		return s.errorAt(edfHeaderSizeAt, "signal-format", "an EDF header of %d bytes does not fit %d signals", start, channels)
	case len(data) < start:
		return s.errorAt(len(data), "signal-truncated", "the file ends within its EDF header, which declares %d bytes", start)
	case r.text(edfKindAt+3, 2) == "+D":
		return s.errorAt(edfKindAt, "signal-gap", "the recording is discontinuous (EDF+D), so its samples may not be evenly spaced").
			WithHint("export one continuous part")
	}
	width := 2
	if data[0] == bdfMagic[0] {
		width = 3
	}
	var columns []column
	recordSize := 0
	for k := range channels {
		field := func(at int) int { return edfFixed + at*channels + k*edfNumberSize }
		perRecord, first := r.whole(field(edfSamplesAt), edfNumberSize, 1, "the samples in a record"), start+recordSize
		recordSize += perRecord * width
		c := column{name: r.text(edfFixed+edfLabelAt+k*edfLabelSize, edfLabelSize)}
		if rate := float64(perRecord) / duration; rate > 0 && isFinite(rate) {
			c.rate = rate
		}
		c.load = func() ([]float64, []float64, error) {
			offset := func(i int) int { return first + i/perRecord*recordSize + i%perRecord*width }
			samples, err := r.physical(field, records*perRecord, width, offset)
			return samples, nil, err
		}
		if !strings.HasSuffix(c.name, "DF Annotations") {
			columns = append(columns, c)
		}
	}
	if r.err != nil {
		return r.err
	}
	held := len(data) - start
	if records < 0 { // a recorder that was never closed leaves -1
		records = (held + recordSize - 1) / recordSize
	}
	if held/recordSize != records || held%recordSize != 0 {
		return s.errorAt(start+min(held/recordSize, records)*recordSize, "signal-truncated",
			"the EDF header declares %d records of %d bytes, but the file holds %d and %d bytes", records, recordSize, held/recordSize, held%recordSize)
	}
	return s.choose(columns, o)
}

// physical decodes a channel, and maps its digital range onto its physical one.
func (r *edfReader) physical(field func(int) int, count, width int, offset func(int) int) ([]float64, error) {
	low, high := r.number(field(edfPhysicalMinAt), "the physical minimum"), r.number(field(edfPhysicalMaxAt), "the physical maximum")
	least, most := r.number(field(edfDigitalMinAt), "the digital minimum"), r.number(field(edfDigitalMaxAt), "the digital maximum")
	if r.err != nil {
		return nil, r.err
	}
	if least >= most || low == high {
		return nil, r.errorAt(field(edfDigitalMinAt), "signal-format", "the digital range %v to %v cannot be scaled to %v to %v", least, most, low, high)
	}
	return r.gather(count, offset, func(at int) float64 {
		level := int(int8(r.data[at+width-1]))
		for i := width - 2; i >= 0; i-- {
			level = level<<8 | int(r.data[at+i])
		}
		// The level that stands for 0 must give exactly 0, or silence would pass for a signal.
		rising, falling := high*(float64(level)-least), low*(most-float64(level))
		if sum := rising + falling; sum*sum > 1e-30*rising*rising {
			return sum / (most - least)
		}
		return 0
	})
}
