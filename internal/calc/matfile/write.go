package matfile

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"strings"
)

// Format is a layout that [Write] can give a matrix.
type Format int

// The formats.
const (
	CSV    Format = iota // rows of comma-separated values, with no header
	TSV                  // the same with tabs
	Market               // a Matrix Market array
)

// FormatOf returns the format that a file name asks for: Market for .mtx and
// .mm, TSV for .tsv, and otherwise CSV. A final .gz is passed over.
func FormatOf(name string) Format {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) {
	case ".mtx", ".mm":
		return Market
	case ".tsv":
		return TSV
	}
	return CSV
}

// A Shape is the dimensions of a matrix, and the kind of its entries.
type Shape struct {
	Rows, Cols int
	Complex    bool
}

// Write writes the matrix whose entries have the literals at(i, j), in the format that name asks
// for, and compressed if it ends in .gz. The imaginary part is empty unless the matrix is complex.
func Write(w io.Writer, name string, shape Shape, at func(i, j int) (re, im string, err error)) error {
	if !strings.EqualFold(filepath.Ext(name), ".gz") {
		return FormatOf(name).write(w, shape, at)
	}
	zipped := gzip.NewWriter(w)
	if err := FormatOf(name).write(zipped, shape, at); err != nil {
		return err
	}
	return zipped.Close()
}

func (f Format) write(w io.Writer, shape Shape, at func(i, j int) (re, im string, err error)) error {
	out, rows, cols := bufio.NewWriter(w), shape.Rows, shape.Cols
	banner, spell := marketBanner, Spell
	if f == Market && shape.Complex {
		banner, spell = strings.Replace(banner, "real", "complex", 1), complexLiteral
	}
	if f == Market {
		if _, err := fmt.Fprintf(out, "%s\n%d %d\n", banner, rows, cols); err != nil {
			return err
		}
	}
	for k := range rows * cols {
		i, j, end := k/cols, k%cols, "\n"
		switch {
		case f == Market:
			i, j = k%rows, k/rows
		case j < cols-1 && f == TSV:
			end = "\t"
		case j < cols-1:
			end = ","
		}
		re, im, err := at(i, j)
		if err != nil {
			return err
		}
		if _, err := out.WriteString(spell(re, im) + end); err != nil {
			return err
		}
	}
	return out.Flush()
}
