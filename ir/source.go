package ir

import (
	"fmt"
	"math"
	"sort"
	"strings"
	"unicode/utf8"
)

// Pos is a place in a circuit's [Sources]: a file's Start plus a byte offset into its Text.
type Pos uint32

// NoPos is the position of what no text gave rise to.
const NoPos Pos = 0

// Sources is the files that a circuit was read from. The zero value is empty,
// and a nil *Sources makes diagnostics that have no place.
type Sources struct {
	files []File
}

// File is one decoded source file.
type File struct {
	Name string
	// Text is valid UTF-8, has no byte-order mark, and ends its lines with "\n" alone.
	Text  string
	Start Pos
}

// Add decodes a file as people save it and adds it to s. It takes UTF-8, and
// UTF-16 or UTF-32 with a byte-order mark or an ASCII first character.
// A byte that is not UTF-8 is read as Windows-1252, which covers Latin-1.
func (s *Sources) Add(name string, data []byte) (File, error) {
	file := File{Name: name, Start: 1}
	if n := len(s.files); n > 0 {
		file.Start = s.files[n-1].Start + Pos(len(s.files[n-1].Text)) + 1
	}
	var err error
	if file.Text, err = decodeText(data); err != nil {
		return file, &Diagnostic{File: name, Code: "encoding", Message: "cannot decode the file: " + err.Error()}
	}
	if uint64(file.Start)+uint64(len(file.Text)) >= math.MaxUint32 {
		return file, &Diagnostic{File: name, Code: "limit", Message: "the source text is longer than 4 GiB"}
	}
	s.files = append(s.files, file)
	if strings.HasPrefix(file.Text, "version https://git-lfs.") {
		return file, s.Errorf(file.Start, "encoding", "this is a Git LFS pointer, not the file itself").WithHint("fetch the file with git lfs pull")
	}
	if at := strings.IndexByte(file.Text, 0); at >= 0 {
		d := s.Errorf(file.Start+Pos(at), "encoding", "this is not a text file: it holds a NUL byte")
		d.Excerpt = ""
		return file, d
	}
	return file, nil
}

// Errorf returns an error at pos. With NoPos it names the first file and no line.
func (s *Sources) Errorf(pos Pos, code, format string, args ...any) *Diagnostic {
	d := &Diagnostic{Code: code, Message: fmt.Sprintf(format, args...)}
	if s == nil || len(s.files) == 0 {
		return d
	}
	file := s.files[max(sort.Search(len(s.files), func(i int) bool { return s.files[i].Start > pos })-1, 0)]
	d.File = file.Name
	if pos == NoPos {
		return d
	}
	offset := min(int(pos-file.Start), len(file.Text))
	lineStart := strings.LastIndexByte(file.Text[:offset], '\n') + 1
	d.Line = strings.Count(file.Text[:lineStart], "\n") + 1
	d.Column = utf8.RuneCountInString(file.Text[lineStart:offset]) + 1
	d.Excerpt, _, _ = strings.Cut(file.Text[lineStart:], "\n")
	return d
}

// Warnf returns a warning at pos.
func (s *Sources) Warnf(pos Pos, code, format string, args ...any) *Diagnostic {
	d := s.Errorf(pos, code, format, args...)
	d.Severity = Warning
	return d
}

// Notef returns a note at pos.
func (s *Sources) Notef(pos Pos, format string, args ...any) *Diagnostic {
	d := s.Errorf(pos, "", format, args...)
	d.Severity = Note
	return d
}
