package ir

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

const (
	headerMarker  = "walshc-header"
	headerVersion = 1
)

// Header is the comment at the top of a compiled file. It holds what the
// format itself cannot say. Each line is "key: value", the value in JSON.
type Header struct {
	// Qubits is the circuit's width, which Quil and physical qubits do not declare.
	Qubits int
	Layout Layout
	// PhaseDropped says that the file matches its source only up to a global phase.
	PhaseDropped bool
	// Bits says where each of the source's classical registers is, if any was joined or renamed.
	Bits []BitPlace
}

// BitPlace says that the source's register Name is Size bits of the output's
// Register, starting at Offset.
type BitPlace struct {
	Name     string `json:"name"`
	Size     int    `json:"size"`
	Register string `json:"register"`
	Offset   int    `json:"offset"`
}

// AppendText appends the header to dst as comment lines that start with comment, such as "//".
func (h Header) AppendText(dst []byte, comment string) []byte {
	line := func(key string, value any) {
		text, _ := json.Marshal(value) // integers and strings cannot fail
		dst = fmt.Appendf(dst, "%s %s: %s\n", comment, key, text)
	}
	line(headerMarker, headerVersion)
	line("qubits", h.Qubits)
	line("initial_layout", append([]Qubit{}, h.Layout.Initial...))
	line("final_layout", append([]Qubit{}, h.Layout.Final...))
	if len(h.Bits) > 0 {
		line("bits", h.Bits)
	}
	if h.PhaseDropped {
		line("global_phase", "dropped")
	}
	return dst
}

// ReadHeader looks for a header in the first of c's sources, whose comments
// start with comment, and gives c its layout. It returns nil if there is none.
//
// A circuit whose qubits are not declared grows to the header's width, within
// the limit: one on physical qubits, or with grow set, its only register.
func (c *Circuit) ReadHeader(comment string, grow bool, limits Limits) (*Header, error) {
	if c.Sources == nil || len(c.Sources.files) == 0 {
		return nil, nil
	}
	file := c.Sources.files[0]
	offset := findHeader(file.Text, comment)
	if offset < 0 {
		return nil, nil
	}
	h, err := parseHeader(file.Text[offset:], comment)
	if err == nil {
		err = c.applyHeader(h, grow, limits.WithDefaults())
	}
	if err != nil {
		return nil, c.Sources.Errorf(file.Start+Pos(offset), "header", "%v", err).
			WithHint("without this comment the file is read as it stands, with no layout")
	}
	return h, nil
}

// findHeader returns the start of the header's first line, however it is indented or spaced, or -1.
func findHeader(text, comment string) int {
	for from := 0; ; {
		at := strings.Index(text[from:], headerMarker+":")
		if at < 0 {
			return -1
		}
		start := from + strings.LastIndexByte(text[from:from+at], '\n') + 1
		if strings.TrimSpace(text[start:from+at]) == comment {
			return start
		}
		line, _, _ := strings.Cut(text[from+at:], "\n")
		from += at + len(line)
	}
}

func parseHeader(text, comment string) (*Header, error) {
	h, version, phase := &Header{}, 0, ""
	fields := map[string]any{
		headerMarker: &version, "qubits": &h.Qubits, "initial_layout": &h.Layout.Initial,
		"final_layout": &h.Layout.Final, "bits": &h.Bits, "global_phase": &phase,
	}
	for line := range strings.Lines(text) {
		content, isComment := strings.CutPrefix(strings.TrimSpace(line), comment)
		if !isComment && content != "" {
			break
		}
		key, value, _ := strings.Cut(strings.TrimSpace(content), ":")
		field, known := fields[key]
		if !known {
			continue
		}
		if json.Unmarshal([]byte(value), field) != nil || strings.TrimSpace(value) == "null" || misplacedNull(value, field) != nil {
			return nil, fmt.Errorf("the header's %s line is damaged", key)
		}
		if version != headerVersion {
			return nil, fmt.Errorf("the header has version %d, and this walshc reads version %d", version, headerVersion)
		}
		delete(fields, key)
	}
	for _, key := range []string{"qubits", "initial_layout", "final_layout"} {
		if _, missing := fields[key]; missing {
			return nil, fmt.Errorf("the header has no %s line", key)
		}
	}
	h.PhaseDropped = phase == "dropped"
	return h, nil
}

func (c *Circuit) applyHeader(h *Header, grow bool, limits Limits) error {
	if h.Qubits < 0 || h.Qubits > limits.Qubits {
		return fmt.Errorf("the header gives %d qubits, and the limit is %d", h.Qubits, limits.Qubits)
	}
	if h.Qubits > c.NumQubits() {
		switch {
		case len(c.QubitRegisters) == 0 && (c.PhysicalQubits > 0 || !grow):
			c.PhysicalQubits = h.Qubits
		case grow && len(c.QubitRegisters) == 0:
			c.AddQubits("q", h.Qubits)
		case grow:
			c.QubitRegisters[0].Size = h.Qubits
		}
	}
	if !h.Layout.IsPermuted() && slices.Equal(h.Layout.Initial, span[Qubit](0, h.Qubits)) {
		return nil // Nothing moved, so the file may be edited freely.
	}
	if h.Qubits != c.NumQubits() {
		return fmt.Errorf("the header's layout is for %s, and the file has %d", count(h.Qubits, "qubit"), c.NumQubits())
	}
	c.Layout = &h.Layout
	k := checker{circuit: c, lastUse: make([]int, h.Qubits)}
	return k.placement()
}
