package results

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"io"
	"regexp"
	"strconv"
)

// mostArrayBytes bounds a decompressed array, and mostShotBits one of single bits, at more shots than IBM allows a job.
const (
	mostArrayBytes = 1 << 28
	mostShotBits   = 1 << 27
)

// readIBM reads one pub of a sampler, from the REST API or from
// qiskit-ibm-runtime's encoder, or one experiment of Aer's Result.
func readIBM(n node, r *Result) (err error) {
	defer func() { r.AssumedOrder = false }() // IBM's order is known
	registers := n.key("data").unwrapped()
	if counts := registers.key("counts"); counts.value != nil && !counts.has("samples") {
		return readExperiment(n.key("header"), counts, r)
	}
	if registers.has("fields") {
		registers = registers.key("fields")
	}
	if r.Registers = registers.keys(); len(r.Registers) == 0 {
		return registers.errorf("the result has no measured register")
	} else if len(r.Registers) > 1 {
		return nil
	}
	register := registers.key(r.Registers[0]).unwrapped()
	if register.has("num_bits") {
		if r.Bits, err = register.key("num_bits").whole("the number of bits", mostBits); err != nil {
			return err
		}
	}
	if register.has("array") {
		return readBitArray(register.key("array").unwrapped(), r)
	}
	return readSamples(register.key("samples"), r)
}

func readExperiment(header, counts node, r *Result) (err error) {
	sizes := header.key("creg_sizes")
	for i := range sizes.length() {
		name, _ := sizes.item(i).item(0).value.(string)
		r.Registers = append(r.Registers, name)
	}
	if header.has("memory_slots") {
		if r.Bits, err = header.key("memory_slots").whole("the number of bits", mostBits); err != nil {
			return err
		}
	}
	return readCounts(counts, r)
}

func readSamples(samples node, r *Result) error {
	for samples.length() == 1 && samples.item(0).length() > 0 { // one set of parameter values
		samples = samples.item(0)
	}
	if samples.length() == 0 {
		return samples.errorf("there are no samples here").WithHint("give the result of a sampler")
	}
	for i := range samples.length() {
		sample := samples.item(i)
		text, isText := sample.value.(string)
		if !isText {
			return sample.errorf("a sample must be a string such as \"0x1\"")
		}
		outcome, err := r.parseOutcome(sample, text)
		if err != nil {
			return err
		}
		r.Counts[outcome]++
	}
	return nil
}

// unpack returns the bytes of a string in base 64.
func unpack(array node, isCompressed bool) ([]byte, error) {
	text, _ := array.value.(string)
	data, err := base64.StdEncoding.DecodeString(text)
	if err == nil && isCompressed {
		var unpacker io.Reader
		if unpacker, err = zlib.NewReader(bytes.NewReader(data)); err == nil {
			data, err = io.ReadAll(io.LimitReader(unpacker, mostArrayBytes))
		}
	}
	if err != nil {
		return nil, array.errorf("the array is damaged: %v", err)
	}
	return data, nil
}

// readBitArray reads a compressed NumPy file that has a row of bytes for each shot, highest first.
func readBitArray(array node, r *Result) error {
	file, err := unpack(array, true)
	if err != nil {
		return err
	}
	width := (r.Bits + 7) / 8
	rows, ok := rowsOf(file, width)
	if !ok {
		return array.errorf("this is not an array of %d-bit shots of one circuit", r.Bits)
	}
	for ; len(rows) > 0; rows = rows[width:] {
		outcome := 0
		for _, b := range rows[:width] {
			outcome = outcome<<8 | int(b)
		}
		r.Counts[outcome&(1<<r.Bits-1)]++ // Qiskit ignores the padding too
	}
	return nil
}

// rowsOf returns the data of a version 1 NumPy file, row by row, if it is a table of bytes so wide.
func rowsOf(file []byte, width int) (rows []byte, ok bool) {
	rest, ok := bytes.CutPrefix(file, []byte("\x93NUMPY\x01\x00"))
	if !ok || len(rest) < 2 || len(rest) < 2+int(binary.LittleEndian.Uint16(rest)) || width == 0 {
		return nil, false
	}
	end := 2 + int(binary.LittleEndian.Uint16(rest))
	header := regexp.MustCompile(`'descr': '\|u1', 'fortran_order': (\w+), 'shape': \((?:1, )*(\d+), (\d+)\)`).FindSubmatch(rest[2:end])
	data := rest[end:]
	shots := len(data) / width
	if header == nil || string(header[3]) != strconv.Itoa(width) || string(header[2]) != strconv.Itoa(shots) || len(data)%width != 0 {
		return nil, false
	}
	if string(header[1]) == "False" {
		return data, true
	}
	rows = make([]byte, len(data))
	for i, b := range data {
		rows[i%shots*width+i/shots] = b
	}
	return rows, true
}
