package matfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// This file keeps a read within Options.MaxBytes.

// maxDim keeps an index within an int32, and rows × columns within an int64.
const maxDim = 1<<31 - 1

// A Size is how large a file is. Its amounts of memory are in bytes, as floats
// since a declared size can overflow any integer.
type Size struct {
	Rows, Cols int     // 0 if not known
	Kept       float64 // for the text and the entries: the file's share of Options.MaxBytes
	Peak       float64 // while it is read: the least Options.MaxBytes that admits it
}

// A TooLargeError reports a file that passes Options.MaxBytes.
type TooLargeError struct {
	Name string
	Size
	Complex bool // the file declares so
	Partial bool // the file is larger still: Size is that of the part that was seen

	text, entryBytes int64
	declared         bool // a header gave the shape, so more lines are not more rows
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("%s: a %d×%d matrix passes the memory limit", e.Name, e.Rows, e.Cols)
}

// errShapeKnown ends a parse whose only purpose was to find the shape.
var errShapeKnown = errors.New("the shape is known")

// entryBytes returns the memory that the caller and the reader spend on an entry.
func (p *parser) entryBytes() int64 { return p.opt.EntryBytes + 32 }

func sizeOf(rows, cols int, text, entryBytes int64) Size {
	kept := float64(text) + float64(rows)*float64(cols)*float64(entryBytes)
	return Size{rows, cols, kept, max(kept, 2*float64(text))} // the text is held twice while it is joined
}

// setShape records the dimensions, unless they pass a limit.
func (p *parser) setShape(line int, rows, cols int64) error {
	if rows > maxDim || cols > maxDim {
		return p.errorf(line, "%d×%d is too large: a matrix has at most %d rows or columns", rows, cols, maxDim)
	}
	p.m.Size = sizeOf(int(rows), int(cols), p.textBytes, p.entryBytes())
	switch {
	case p.opt.MaxBytes > 0 && p.m.Peak > float64(p.opt.MaxBytes):
		return &TooLargeError{Name: p.m.Name, Size: p.m.Size, Complex: p.m.Complex, text: p.textBytes, entryBytes: p.entryBytes(), declared: p.declaredShape}
	case p.shapeOnly:
		return errShapeKnown
	}
	return nil
}

// checkStart returns an error if the start of a text already passes the limit.
// Any other fault is left for the parse of the whole.
func (p *parser) checkStart(start string) *TooLargeError {
	probe := parser{opt: p.opt, m: &Matrix{Name: p.m.Name}, textBytes: int64(len(start)), shapeOnly: true}
	if tooLarge, ok := errors.AsType[*TooLargeError](probe.parse(start[:strings.LastIndexByte(start, '\n')+1])); ok {
		return tooLarge
	}
	tooLarge, _ := errors.AsType[*TooLargeError](probe.setShape(0, 0, 0))
	return tooLarge
}

// mostCounted returns how much of a refused file is worth counting: more for
// one on disk than for a stream, which may be slow or endless.
func mostCounted(file io.Reader) int64 {
	if f, ok := file.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return 1 << 30
		}
	}
	return 4 << 20
}

// addRest adds up to most bytes of the unread text to the size, so that a refusal
// can name a limit that would do. It only counts lines, each as a row.
func (e *TooLargeError) addRest(rest io.Reader, most int64) {
	counter := lineCounter{open: true} // the start was cut within a line
	n, err := io.CopyN(&counter, rest, most)
	if e.Rows > 0 && !e.declared {
		e.Rows += counter.count()
	}
	e.Size, e.Partial = sizeOf(e.Rows, e.Cols, e.text+n, e.entryBytes), e.Rows == 0 || !errors.Is(err, io.EOF)
}

// A lineCounter counts the lines that are written to it.
type lineCounter struct {
	ends int
	open bool // the last line has no end yet
}

func (c *lineCounter) Write(p []byte) (int, error) {
	c.ends, c.open = c.ends+bytes.Count(p, []byte("\n")), !bytes.HasSuffix(p, []byte("\n"))
	return len(p), nil
}

func (c *lineCounter) count() int {
	if c.open {
		return c.ends + 1
	}
	return c.ends
}
