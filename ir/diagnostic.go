package ir

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Severity says how much a diagnostic matters.
type Severity uint8

// Only an Error stops the work.
const (
	Error Severity = iota
	Warning
	Note
)

// String returns the word that starts a message.
func (s Severity) String() string { return [...]string{"error", "warning", "note"}[min(s, Note)] }

// Diagnostic is a message about a user's input, with its place and cause.
type Diagnostic struct {
	Severity Severity
	// Code names the kind of problem, such as "index-range".
	Code    string
	Message string
	File    string
	// Line and Column count from 1, columns in characters; 0 when there is no place.
	Line, Column int
	// Excerpt is the text of the line.
	Excerpt string
	// Hint says what would be right.
	Hint  string
	Notes []*Diagnostic
}

const (
	excerptWidth = 100
	messageWidth = 400
)

// Error returns the one-line form: "file:line:column: error: message [code]".
func (d *Diagnostic) Error() string {
	place := printable(d.File)
	if d.Line > 0 {
		place += fmt.Sprintf(":%d:%d", d.Line, d.Column)
	}
	if place != "" {
		place += ": "
	}
	text := place + d.Severity.String() + ": " + shorten(d.Message)
	if d.Code != "" {
		text += " [" + d.Code + "]"
	}
	return text
}

// Render returns the full form, with the line, a caret, the hint and the
// notes. It ends in a newline, and stays short however long the line is.
func (d *Diagnostic) Render() string {
	text := d.Error() + "\n"
	if d.Excerpt != "" {
		line, caret := []rune(printable(d.Excerpt)), max(d.Column-1, 0)
		if cut := min(caret, len(line)) - excerptWidth/2; len(line) > excerptWidth && cut > 0 {
			line, caret = append([]rune("..."), line[cut:]...), caret-cut+3
		}
		if len(line) > excerptWidth {
			line = append(line[:excerptWidth], []rune("...")...)
		}
		number := strconv.Itoa(d.Line)
		text += fmt.Sprintf("  %s | %s\n", number, string(line))
		text += strings.TrimRight(fmt.Sprintf("  %*s | %*s^ %s", len(number), "", caret, "", shorten(d.Hint)), " ") + "\n"
	} else if d.Hint != "" {
		text += "  " + shorten(d.Hint) + "\n"
	}
	for _, note := range d.Notes {
		text += note.Render()
	}
	return text
}

// printable keeps a user's text from moving the cursor or starting a new line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// shorten cuts the middle, where a huge name or literal would be quoted.
func shorten(text string) string {
	if runes := []rune(text); len(runes) > messageWidth {
		text = string(runes[:messageWidth/2]) + "..." + string(runes[len(runes)-messageWidth/2:])
	}
	return printable(text)
}

// WithHint sets the hint and returns d.
func (d *Diagnostic) WithHint(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// Diagnostics is several messages as one error.
type Diagnostics []*Diagnostic

// Error returns each message's one-line form.
func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets [errors.As] find the first [*Diagnostic].
func (ds Diagnostics) Unwrap() []error {
	errs := make([]error, len(ds))
	for i, d := range ds {
		errs[i] = d
	}
	return errs
}

// Err returns ds as an error if it holds an Error, and otherwise nil.
func (ds Diagnostics) Err() error {
	if slices.ContainsFunc(ds, func(d *Diagnostic) bool { return d.Severity == Error }) {
		return ds
	}
	return nil
}

// Sort orders ds by file, line and column.
func (ds Diagnostics) Sort() {
	slices.SortStableFunc(ds, func(a, b *Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
}
