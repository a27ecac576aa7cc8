// Package matfile reads and writes matrices of numbers as text: Matrix Market,
// Octave's files, lists in brackets, and tables as spreadsheets and people save them.
//
// It does no arithmetic. An entry is handed on as a literal with every digit it
// had, so the caller rounds it once, at any precision. A file is read in one way
// only or refused with an [*Error] or a [*TooLargeError], and every guess is
// reported in [Matrix.Notes] or [Matrix.Warnings]. Time and memory are linear in
// the size of the text.
package matfile

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Options bound a read, and settle what a table may leave ambiguous.
// The zero value has no bounds and detects everything.
type Options struct {
	Skip      int  // lines to pass over at the top, except in Matrix Market
	Delimiter byte // between a table's cells; ' ' is any run of blanks
	Decimal   byte // a table's decimal mark, '.' or ','
	Layout    Layout
	Triangle  Triangle // the half of a square table that the caller reads; the file may leave out the other

	// SkipIsShared says that Skip was given once for several files, and so may not be meant for this one.
	SkipIsShared bool
	// Advise, if set, turns a flag's value for this file into its value for all the files.
	Advise func(flag, value string) string

	// MaxBytes bounds the text, once decompressed, plus EntryBytes for each of
	// the rows × columns entries: what the caller is going to spend on one.
	MaxBytes, EntryBytes int64
}

// Matrix is the content of a file.
type Matrix struct {
	Name string
	Size
	Notes    []string // what was skipped or assumed, each as "name:line: text"
	Warnings []string // other readings that the file allows, likewise

	// Complex says that the file declares complex entries, or has one.
	Complex bool
	// SplitAtCommas says that commas were taken for delimiters, unasked.
	SplitAtCommas bool

	entries []entry
}

// Entry is one number of a matrix.
type Entry struct {
	Row, Col int    // from 0
	Line     int    // from 1
	Literal  string // a decimal or C99 hexadecimal float, a fraction such as -1/3, "inf", "-inf" or "nan"
	Imag     string // likewise; Literal is then the real part. It is empty if the entry is written as a real number
}

type entry struct {
	literal  string
	row, col int32
	line     int
}

// Entry returns stored entry n, below Len. Mirror images are stored too, no two have
// the same place, and the other entries are zero.
func (m *Matrix) Entry(n int) Entry {
	e := m.entries[n]
	re, im, _ := strings.Cut(e.literal, " ")
	return Entry{Row: int(e.row), Col: int(e.col), Line: e.line, Literal: re, Imag: im}
}

// Len returns the number of stored entries.
func (m *Matrix) Len() int { return len(m.entries) }

// Refuse returns an error that names e and its place, followed by the cause.
func (m *Matrix) Refuse(e Entry, cause string) error {
	return &Error{Name: m.Name, Line: e.Line, Cause: fmt.Sprintf("entry (%d, %d): %s %s", e.Row+1, e.Col+1, quote(Spell(e.Literal, e.Imag)), cause)}
}

// Error says why a file was refused, and where.
type Error struct {
	Name  string
	Line  int // 0 if the cause is the file as a whole
	Cause string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Name + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.Name, e.Line, e.Cause)
}

// Read reads a matrix from r, which messages call name. The format, the text
// encoding and gzip compression are recognised from the content.
func Read(r io.Reader, name string, opt Options) (*Matrix, error) {
	p := &parser{opt: opt, m: &Matrix{Name: name}}
	text, err := p.readText(r)
	if err != nil {
		return nil, err
	}
	p.textBytes = int64(len(text))
	if err := p.parse(text); err != nil {
		return nil, err
	}
	p.m.noteComplex()
	return p.m, nil
}

// parser is the state that all formats share.
type parser struct {
	opt       Options
	m         *Matrix
	textBytes int64

	shapeOnly     bool // stop once the shape is known
	declaredShape bool // a header gives the shape
}

// parse recognises the format of text, and reads it.
func (p *parser) parse(text string) error {
	switch {
	case hasBanner(text):
		return p.readMarket(text)
	case FormatOf(p.m.Name) == Market:
		return p.errorf(1, "a Matrix Market file must begin with a line such as %q", marketBanner)
	}
	rest := text
	for i := 0; i < p.opt.Skip && rest != ""; i++ {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	p.warnOfSkippedNumbers(text[:len(text)-len(rest)])
	if variables := octaveVariables(text, p.opt.Skip); len(variables) > 0 {
		return p.readOctave(text, variables)
	}
	if isList(rest, p.opt) {
		return p.readList(joinParts(rest, true))
	}
	return p.readTable(text)
}

func (p *parser) errorf(line int, format string, args ...any) *Error {
	return &Error{Name: p.m.Name, Line: line, Cause: fmt.Sprintf(format, args...)}
}

func (p *parser) notef(line int, format string, args ...any) {
	p.m.Notes = append(p.m.Notes, p.errorf(line, format, args...).Error())
}

func (p *parser) warnf(line int, format string, args ...any) {
	p.m.Warnings = append(p.m.Warnings, p.errorf(line, format, args...).Error())
}

func (p *parser) add(line, row, col int, literal string) {
	p.m.entries = append(p.m.entries, entry{literal: literal, row: int32(row), col: int32(col), line: line})
}

// quote shows a piece of the user's text in a message: short, and with no
// control characters.
func quote(s string) string {
	const most = 60
	if len(s) > most {
		return strconv.Quote(strings.ToValidUTF8(s[:most], "")) + "…"
	}
	return strconv.Quote(s)
}

// Spell returns a number in the form 1+2i, or only its real part if im is empty.
func Spell(re, im string) string {
	switch {
	case im == "":
		return re
	case im[0] == '-' || im[0] == '+':
		return re + im + "i"
	}
	return re + "+" + im + "i"
}

// Abridge returns a literal for a message, with the middle of a long one left out.
func Abridge(literal string) string {
	const end = 30
	if len(literal) > 2*end+1 {
		return literal[:end] + "…" + literal[len(literal)-end:]
	}
	return literal
}

// count spells n things, such as "1 cell" or "2 cells".
func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return strconv.Itoa(n) + " " + thing + "s"
}
