// Package calc runs a sum, a product, a linear system or a decomposition from the user's
// files on rnsfp, and sets the reference libraries' answers and times beside it.
package calc

import (
	"errors"
	"fmt"
	"io"

	"github.com/rnsbench/rnsbench/internal/calc/matfile"
)

// Config says what to calculate, and within what means.
type Config struct {
	*Calculation
	Prec     uint
	MaxBytes int64
	Compare  bool // references will run too: count their memory, and use one thread as they do

	WithVectors bool             // the calculation's Vectors are wanted too
	Triangle    matfile.Triangle // the half of each matrix that eig reads, or empty for both

	machineLimit bool // MaxBytes is all that is available
}

// An Input is an open file, and how to read it.
type Input struct {
	Name    string
	Reader  io.Reader
	Options matfile.Options // its limits are ignored
}

// operand is a file's matrix, or its transpose where a vector was saved the other way.
type operand struct {
	*matfile.Matrix
	transposed bool
}

func (o operand) dims() (rows, cols int) {
	if o.transposed {
		return o.Cols, o.Rows
	}
	return o.Rows, o.Cols
}

func (o operand) isVector() bool { return o.Rows == 1 || o.Cols == 1 }

func (o operand) String() string { return fmt.Sprintf("%s is %d×%d", o.Name, o.Rows, o.Cols) }

// A Problem is a calculation whose operands have been read, and fit each other
// and the memory limit. They are still text.
type Problem struct {
	Config
	Notes    []string // what the reader skipped or assumed
	Warnings []string // other readings that the files allow

	operands   []operand
	isComplex  bool    // some operand is, and so all are taken as complex
	rows, cols int     // of the result
	bytes      float64 // the estimate of its peak memory
}

// Read reads the operands, one for each of c.Files that is given. With an error it still
// returns the notes and warnings so far, which may show the cause.
func Read(c Config, inputs []Input) (*Problem, error) {
	p := &Problem{Config: c}
	room, partial, tooLarge := c.MaxBytes, false, false
	for _, in := range inputs {
		in.Options.MaxBytes, in.Options.EntryBytes, in.Options.Triangle = max(room, 1), c.entryBytes(), c.Triangle
		m, err := matfile.Read(in.Reader, in.Name, in.Options)
		refusal, refused := errors.AsType[*matfile.TooLargeError](err)
		switch {
		case refused: // go on, since the limit that would do depends on every operand
			m, partial, tooLarge = &matfile.Matrix{Name: in.Name, Size: refusal.Size, Complex: refusal.Complex}, partial || refusal.Partial, true
		case err != nil:
			return p, err
		default:
			room -= int64(m.Kept)
		}
		p.operands, p.isComplex = append(p.operands, operand{Matrix: m}), p.isComplex || m.Complex
		p.Notes, p.Warnings = append(p.Notes, m.Notes...), append(p.Warnings, m.Warnings...)
	}
	if err := p.fit(p); err != nil && !tooLarge {
		return p, err
	} else if err != nil {
		// The rows of a refused table are only bounded from above, so the shapes need not fit.
		p.rows, p.cols = min(p.operands[0].Rows, p.operands[0].Cols), p.operands[len(inputs)-1].Cols
	}
	if p.bytes = p.estimateBytes(p.work); tooLarge || p.bytes > float64(c.MaxBytes) {
		return p, p.tooLarge(partial)
	}
	return p, nil
}
