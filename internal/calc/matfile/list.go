package matfile

import (
	"regexp"
	"strings"

	"github.com/rnsbench/rnsbench/internal/lines"
)

// This file reads vectors and matrices in brackets, in three arrangements:
//
//	nested   {{1, 2}, {3, 4}}   [[1. 2.] [3. 4.]]   Mathematica, NumPy, Python, JSON
//	stacked  [1 2] above [3 4]                      mpmath, PARI/GP, Sage, Maple
//	flat     [1, 2; 3, 4]       {1, 2}              PARI/GP, MATLAB, Julia

var (
	// listStart matches up to the first bracket: comments, "A =", and "array(" or the like.
	listStart = regexp.MustCompile(`^(?:[\s\x{feff}]|\(\*(?s:.*?)\*\)|%\d+ ?=|(?:#|%|//).*\n)*(?:\w+ *:?=\s*)?` +
		`((?:\w+\.)?(?:array|[mM]atrix|Mat|Vector(?:\[\w+\])?)\(\s*(?:\d+, *){0,2})?[\[{]`)
	// mapleIndex matches the start of an entry such as "(1, 2) = 5".
	mapleIndex = regexp.MustCompile(`^\(?\d+(, ?\d+)?\)? ?= `)
	// listEnd and callEnd match what may follow the last bracket, without and with "array(".
	listEnd = regexp.MustCompile(`^\s*;?[\s\x1a]*$`)
	callEnd = regexp.MustCompile(`^(?:,\s*(?:\w+ *= *(?:[\w.]*(?:\[[\w, ]*\])?|\([\d, ]+\))))*\s*\)\s*;?[\s\x1a]*$`)
)

// isList reports whether text begins with a bracket that is not a table's title, such as "[mm]".
func isList(text string, opt Options) bool {
	if !listStart.MatchString(text) {
		return false
	}
	last := ""
	for _, line := range lines.All(text) {
		if line = withoutComment(line); trim(line) != "" {
			last = line
		}
	}
	t := tableReader{parser: &parser{opt: opt}, delimiter: opt.Delimiter}
	column, _, _ := t.firstNonNumber(last, t.delimiterFor(last))
	return column != 0 || last == ""
}

// A listReader makes one pass over a list.
type listReader struct {
	*parser
	rest       string
	line       int
	store      bool
	rows, cols int // of the rows that have ended
	col        int // entries so far in the next row
	firstLine  int

	rowPerLine bool // in a flat list, a line end that follows no comma ends a row
	lineEnds   int  // how many such line ends lay between entries
}

// readList parses twice, so that the size is allowed before any entry is stored.
func (p *parser) readList(text string) error {
	pass := func(rowPerLine, store bool) (*listReader, error) {
		r := &listReader{parser: p, rest: text, line: 1 + p.opt.Skip, rowPerLine: rowPerLine, store: store}
		return r, r.read()
	}
	r, err := pass(true, false)
	if r.lineEnds > 0 && !strings.Contains(text, ";") {
		// MATLAB ends a row at a line end, but NumPy wraps a vector at 75 columns.
		const wrapWidth = 75
		first, _, _ := strings.Cut(text[listStart.FindStringIndex(text)[1]-1:], "\n")
		wrapped := len(first) <= wrapWidth && len(first)+len(first)/max(r.cols, 1) >= wrapWidth-3
		switch {
		case wrapped:
			p.notef(r.firstLine, "read as one vector, wrapped as NumPy prints it; if each line is a row, end it with a semicolon")
			r, err = pass(false, false)
		case r.cols > 1:
			p.notef(r.firstLine, "read each line as a row; if this is one vector, put commas between its entries")
		}
	}
	if err != nil {
		return err
	}
	if err := p.setShape(r.line, int64(r.rows), int64(r.cols)); err != nil {
		return err
	}
	p.m.entries = make([]entry, 0, r.rows*r.cols)
	_, err = pass(r.rowPerLine, true)
	return err
}

func (r *listReader) read() error {
	start := listStart.FindStringSubmatchIndex(r.rest)
	end := listEnd
	if start[2] >= 0 {
		end = callEnd
	}
	r.advance(start[1] - 1)
	closer := r.open()
	var err error
	if r.skipSpace(); r.atBracket() {
		err = r.nested(closer)
	} else {
		err = r.flatOrStacked(closer)
	}
	if err != nil {
		return err
	}
	transposed := r.take("~") || r.take("'") || r.take(".'")
	if r.skipSpace(); !end.MatchString(r.rest) {
		return r.unexpected("the end of the file, which holds one matrix")
	}
	if r.rows == 0 {
		return r.errorf(r.line, "the list holds no numbers")
	}
	if transposed {
		r.rows, r.cols = r.cols, r.rows
		for i := range r.m.entries {
			e := &r.m.entries[i]
			e.row, e.col = e.col, e.row
		}
	}
	return nil
}

// nested reads rows in brackets, up to the bracket that closes them all.
func (r *listReader) nested(closer string) error {
	for r.skipSpace(); !r.take(closer); r.skipSpace() {
		if !r.atBracket() {
			return r.unexpected("a row in brackets, or " + closer)
		}
		if err := r.entries(r.open(), false); err != nil {
			return err
		}
		r.skipSpace()
		r.take(",")
	}
	return nil
}

// flatOrStacked reads a list of numbers and, if it was one row, the rows below it.
func (r *listReader) flatOrStacked(closer string) error {
	err := r.entries(closer, true)
	if err != nil || r.rows != 1 {
		return err
	}
	for line := r.line; err == nil; line = r.line {
		if r.skipSpace(); !r.skipMapleName() || r.line == line {
			break
		}
		err = r.entries(r.open(), false)
	}
	return err
}

var mapleName = regexp.MustCompile(`^\w+ := \[`)

// skipMapleName reports whether a stacked row comes next. It passes over the "A := " that Maple prints before the middle one.
func (r *listReader) skipMapleName() bool {
	if name := mapleName.FindString(r.rest); name != "" {
		r.advance(len(name) - 1)
	}
	return r.atBracket()
}

// entries reads numbers up to closer: one row or, in a flat list, several.
// Commas must part all the entries of a row or none, or "2 3" could be a product.
func (r *listReader) entries(closer string, flat bool) error {
	comma, commas := false, closer == "}"
	for {
		line := r.line
		r.skipSpace()
		switch {
		case r.take(closer):
			return r.endRow()
		case r.col > 0 && !comma && r.take(","):
			if r.col > 1 && !commas {
				return r.errorf(r.line, "a row has commas between some entries and only blanks between others")
			}
			comma, commas = true, true
			continue
		case flat && r.take(";"):
			comma, commas = false, false
			if err := r.endRow(); err != nil {
				return err
			}
			continue
		case r.rest == "":
			return r.unexpected(closer)
		case flat && r.rowPerLine && r.line > line && r.col > 0 && !comma && closer == "]":
			r.lineEnds, commas = r.lineEnds+1, false
			if err := r.endRow(); err != nil {
				return err
			}
		}
		if r.col > 0 && commas && !comma {
			return r.unexpected("a comma or " + closer)
		}
		if err := r.entry(); err != nil {
			return err
		}
		comma = false
	}
}

func (r *listReader) entry() error {
	if r.atBracket() {
		return r.errorf(r.line, "a list stands where a number should: only vectors and matrices are supported")
	}
	word := r.word()
	if word == "" {
		return r.unexpected("a number")
	}
	if mapleIndex.MatchString(r.rest) {
		return r.errorf(r.line, "Maple lists this matrix entry by entry; print it with lprint(convert(A, listlist))")
	}
	value := unquote(joinExponents(strings.ReplaceAll(word, "\\\n", "")))
	lit, ok := spelledLiteral(value)
	if !ok {
		return r.errorf(r.line, "%s", whyNotNumber(value))
	}
	if r.firstLine == 0 {
		r.firstLine = r.line
	}
	if r.store {
		r.add(r.line, r.rows, r.col, lit)
	}
	r.col++
	r.advance(len(word))
	return nil
}

// word returns the text up to the next separator. It runs on through
// parentheses, PARI's " E", and a line end after a backslash.
func (r *listReader) word() string {
	depth := 0
	for i := range len(r.rest) {
		switch c := r.rest[i]; {
		case c == '(':
			depth++
		case c == ')' && depth > 0:
			depth--
		case c == '\n' && i > 0 && r.rest[i-1] == '\\', c == ' ' && strings.HasPrefix(r.rest[i:], " E"):
		case c == '\n', depth == 0 && strings.IndexByte(" \t,;[]{})", c) >= 0:
			return r.rest[:i]
		}
	}
	return r.rest
}

func (r *listReader) endRow() error {
	switch {
	case r.col == 0:
		return nil
	case r.rows > 0 && r.col != r.cols:
		return r.errorf(r.line, "row %d has %s, but row 1 has %d", r.rows+1, count(r.col, "number"), r.cols)
	}
	r.rows, r.cols, r.col = r.rows+1, r.col, 0
	return nil
}

func (r *listReader) unexpected(want string) error {
	found, _, _ := strings.Cut(r.rest, "\n")
	switch {
	case r.rest == "":
		return r.errorf(r.line, "the file ends too soon: want %s", want)
	case elision.MatchString(r.word()):
		return r.errorf(r.line, "%s", whyNotNumber(r.word()))
	}
	return r.errorf(r.line, "want %s, found %s", want, quote(found))
}

func (r *listReader) advance(n int) {
	r.line += strings.Count(r.rest[:n], "\n")
	r.rest = r.rest[n:]
}

// take passes over prefix, if it comes next.
func (r *listReader) take(prefix string) (ok bool) {
	r.rest, ok = strings.CutPrefix(r.rest, prefix)
	return ok
}

func (r *listReader) atBracket() bool { return r.rest != "" && (r.rest[0] == '[' || r.rest[0] == '{') }

// open passes over an opening bracket, and returns the one that closes it.
func (r *listReader) open() (closer string) {
	if r.take("{") {
		return "}"
	}
	r.take("[")
	return "]"
}

// skipSpace passes over white space, and over comments: (* … *), and "# " or "% " to the end of the line.
func (r *listReader) skipSpace() {
	for {
		r.advance(len(r.rest) - len(strings.TrimLeft(r.rest, " \t\n\u00a0\ufeff")))
		end := "\n"
		switch {
		case strings.HasPrefix(r.rest, "(*"):
			end = "*)"
		case !strings.HasPrefix(r.rest, "# ") && !strings.HasPrefix(r.rest, "% "):
			return
		}
		_, after, _ := strings.Cut(r.rest, end)
		r.advance(len(r.rest) - len(after))
	}
}
