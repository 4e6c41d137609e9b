package syntax

import (
	"errors"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir"
)

// maxTokens bounds the memory that one statement can take.
const maxTokens = 1_000_000

// deepestBrackets is as far as the limit on nesting can be raised for them, and keeps the grammar's recursion within Go's stack.
const deepestBrackets = 10_000

// Statement is an instruction, a line of a definition's body, a run of plain
// lines, or a comment that has a line to itself.
type Statement struct {
	// Pos and Text give the statement as it was written, without its comment.
	Pos  ir.Pos
	Text string
	// IsPlain says that Text is lines that are blank, comments or taken by [Plain.Scan].
	IsPlain     bool
	Instruction *Instruction
	Row         *Row
	Body        []*Statement
	// IsBroken says that the statement, or a line of its body, has a syntax error.
	IsBroken bool

	Comment    string
	AfterBlank bool
}

// Options says how to parse.
type Options struct {
	MaxNesting int
	// GrammarOnly sends plain lines through the grammar too.
	GrammarOnly bool
}

type bodyKind uint8

const (
	instructions bodyKind = iota
	rows
	attributes
)

type parser struct {
	Options
	sources *ir.Sources
	file    ir.File
	at      int
	report  *Report
	tokens  []lexer.Token
	plain   Plain
}

// Parse returns the statements of one of the sources' files, going on past errors.
func Parse(report *Report, file ir.File, o Options) []*Statement {
	o.MaxNesting = min(o.MaxNesting, deepestBrackets)
	p := parser{Options: o, report: report, sources: report.Sources, file: file}
	var statements []*Statement
	for p.at < len(file.Text) && !p.report.Stopped {
		if run := p.plainRun(); run != nil {
			statements = append(statements, run)
			continue
		}
		afterBlank := p.skipBlankLines()
		indent := spacesEnd(file.Text, p.at) - p.at
		line := p.line(instructions, afterBlank)
		for i, s := range line {
			if s.Instruction == nil || s.Instruction.Definition == nil {
				continue
			}
			if i < len(line)-1 {
				p.fail(line[i+1].Pos, "the body of a definition starts on the next line")
				s.IsBroken = true
			}
			p.body(s, indent)
		}
		if n := len(line); n > 0 && line[n-1].IsBroken && strings.HasPrefix(line[n-1].Text, "DEF") {
			for p.bodyGoesOn(indent) { // Its lines would each be another error.
				p.at = lineEnd(file.Text, p.at) + 1
			}
		}
		statements = append(statements, line...)
	}
	return statements
}

func (p *parser) pos(offset int) ir.Pos { return p.file.Start + ir.Pos(offset) }

// fail reports a syntax error and returns false.
func (p *parser) fail(pos ir.Pos, format string, args ...any) bool {
	p.report.Errorf(pos, "syntax", format, args...)
	return false
}

// plainRun takes the plain lines that come next, with the blank lines and comments among them.
func (p *parser) plainRun() *Statement {
	text, start := p.file.Text, p.at
	for at := start; at < len(text) && !p.GrammarOnly; {
		next, isPlain := p.plain.Scan(text, at, false)
		if !isPlain {
			break
		}
		if at = next; p.plain.Name != "" {
			p.at = next
		}
	}
	if p.at == start {
		// Comments are taken together, so that a long run of them is scanned once.
		for at := start; at < len(text) && !p.GrammarOnly; {
			first := spacesEnd(text, at)
			if c := byteAt(text, first); c != '#' && c != '\n' {
				break
			}
			if at = min(lineEnd(text, first)+1, len(text)); byteAt(text, first) == '#' {
				p.at = at
			}
		}
	}
	if p.at == start {
		return nil
	}
	return &Statement{Pos: p.pos(start), Text: text[start:p.at], IsPlain: true}
}

func (p *parser) skipBlankLines() (skipped bool) {
	for text := p.file.Text; p.at < len(text); skipped = true {
		end := spacesEnd(text, p.at)
		if byteAt(text, end) != '\n' {
			break
		}
		p.at = end + 1
	}
	return skipped
}

// nextCode returns where the next line with more than a comment starts, and
// how far it is indented; -1 at the end of the file.
func (p *parser) nextCode() (start, indent int) {
	text := p.file.Text
	for start = p.at; start < len(text); start = lineEnd(text, start) + 1 {
		if first := spacesEnd(text, start); byteAt(text, first) != '#' && byteAt(text, first) != '\n' {
			return start, first - start
		}
	}
	return start, -1
}

// bodyGoesOn moves to the next line of code if it is indented more than a definition's first line.
func (p *parser) bodyGoesOn(indent int) bool {
	start, depth := p.nextCode()
	if depth > indent {
		p.at = start
	}
	return depth > indent
}

func (p *parser) body(s *Statement, indent int) {
	d, kind := s.Instruction.Definition, instructions
	switch {
	case d.Pulse == "DEFFRAME":
		kind = attributes
	case d.Pulse == "DEFWAVEFORM", d.Keyword == "DEFGATE" && d.Form != "PAULI-SUM" && d.Form != "SEQUENCE":
		kind = rows
	}
	for start, depth := p.nextCode(); depth > indent && !p.report.Stopped; start, depth = p.nextCode() {
		for p.at <= start && !p.report.Stopped {
			s.Body = append(s.Body, p.line(kind, p.skipBlankLines())...)
		}
	}
	// Indented comments that close the body belong to it.
	for text := p.file.Text; p.at < len(text); {
		if first := spacesEnd(text, p.at); p.report.Stopped || first-p.at <= indent || byteAt(text, first) != '#' {
			break
		}
		s.Body = append(s.Body, p.line(kind, false)...)
	}
	for _, inner := range s.Body {
		if in := inner.Instruction; in != nil && in.Definition != nil && !p.report.Stopped {
			inner.IsBroken = !p.fail(inner.Pos, "a definition cannot stand inside another")
		}
		s.IsBroken = s.IsBroken || inner.IsBroken
	}
}

// line parses the statements of one line, which semicolons divide.
func (p *parser) line(kind bodyKind, afterBlank bool) []*Statement {
	var line []*Statement
	for text := p.file.Text; p.at < len(text); {
		p.at = spacesEnd(text, p.at)
		switch byteAt(text, p.at) {
		case ';':
			p.at++
		case '#':
			if len(line) == 0 {
				line = append(line, &Statement{Pos: p.pos(p.at)})
			}
			end := lineEnd(text, p.at)
			line[len(line)-1].Comment, p.at = text[p.at:end], end
		case '\n':
			p.at++
			return markFirst(line, afterBlank)
		default:
			line = append(line, p.statement(kind))
		}
		if p.report.Stopped {
			p.at = len(text)
		}
	}
	return markFirst(line, afterBlank)
}

func markFirst(line []*Statement, afterBlank bool) []*Statement {
	if len(line) > 0 {
		line[0].AfterBlank = afterBlank
	}
	return line
}

func (p *parser) statement(kind bodyKind) *Statement {
	start := p.at
	end, problem := p.tokenize()
	s := &Statement{Pos: p.pos(start), Text: p.file.Text[start:end], IsBroken: true}
	if problem != nil {
		p.report.add(problem)
		return s
	}
	err := p.parseTokens(s, kind)
	if err != nil {
		p.report.add(p.translate(err))
	}
	if err != nil || s.Instruction != nil && !p.checkOperands(s.Instruction, p.pos(end)) {
		s.Instruction, s.Row = nil, nil
		return s
	}
	s.IsBroken = false
	return s
}

func (p *parser) parseTokens(s *Statement, kind bodyKind) error {
	if kind == instructions && !p.GrammarOnly {
		if s.Instruction = plainJump(p.tokens); s.Instruction != nil {
			return nil
		}
		if s.Instruction = plainCall(p.tokens); s.Instruction != nil {
			return nil
		}
	}
	queue := tokenQueue(p.tokens)
	tokens, err := lexer.Upgrade(&queue)
	switch {
	case err != nil:
	case kind == rows:
		s.Row, err = rowParser().ParseFromLexer(tokens)
	case kind == attributes:
		_, err = attributeParser().ParseFromLexer(tokens)
	default:
		s.Instruction, err = instructionParser().ParseFromLexer(tokens)
	}
	return err
}

// tokenize fills p.tokens with the next statement, and returns where that ends.
func (p *parser) tokenize() (end int, problem *ir.Diagnostic) {
	text, depth := p.file.Text, 0
	p.tokens = p.tokens[:0]
	for ; !strings.ContainsRune("\n;#", rune(byteAt(text, p.at))); p.at = spacesEnd(text, end) {
		var kind lexer.TokenType
		if kind, end = token(text, p.at); problem != nil {
			continue
		}
		value, pos := text[p.at:end], p.pos(p.at)
		p.tokens = append(p.tokens, lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: int(pos)}})
		switch {
		case kind == kindInvalid && value[0] == '"':
			problem = p.sources.Errorf(pos, "syntax", "this string is never closed")
		case kind == kindInvalid:
			problem = p.sources.Errorf(pos, "syntax", "unexpected %q", value)
		case len(p.tokens) >= maxTokens:
			problem = p.sources.Errorf(pos, "limit", "this statement has %d tokens or more", maxTokens)
		case value == ")":
			depth--
		case value == "(":
			if depth++; depth > p.MaxNesting {
				problem = p.sources.Errorf(pos, "limit", "brackets nest more than %d deep; --max-nesting raises the limit, up to %d", p.MaxNesting, deepestBrackets)
			}
		}
	}
	p.tokens = append(p.tokens, lexer.Token{Type: kindEnd, Pos: lexer.Position{Offset: int(p.pos(end))}})
	return end, problem
}

// translate turns participle's error into ours.
func (p *parser) translate(err error) *ir.Diagnostic {
	offset := p.tokens[0].Pos.Offset
	if placed, ok := errors.AsType[participle.Error](err); ok {
		offset = max(offset, placed.Position().Offset)
	}
	found, open := p.tokens[len(p.tokens)-1], 0
	for _, t := range p.tokens {
		if t.Pos.Offset >= offset {
			found = t
			break
		}
		switch t.Value {
		case "(":
			open++
		case ")":
			open--
		}
	}
	what, first := strconv.Quote(found.Value), p.tokens[0]
	if found.Type == kindEnd {
		what = "end of statement"
	}
	d := p.sources.Errorf(ir.Pos(found.Pos.Offset), "syntax", "unexpected %s", what)
	switch {
	case found.Type == kindEnd && open > 0:
		return d.WithHint("a bracket is still open")
	case found.Type == kindEnd && first.Type == kindKeyword && strings.HasPrefix(first.Value, "DEF"):
		return d.WithHint("a definition has a name, and its first line ends with a colon")
	case found.Value == "," && open == 0:
		return d.WithHint("spaces separate operands, not commas")
	case first.Type == kindName:
		return d.Suggest(first.Value, Keywords())
	}
	return d
}
