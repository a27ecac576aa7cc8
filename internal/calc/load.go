package calc

import (
	"fmt"
	"math"
	"math/big"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/matfile"
	"github.com/rnsbench/rnsbench/internal/calc/parallel"
	"github.com/rnsbench/rnsbench/internal/calc/rational"
	"github.com/rnsbench/rnsbench/internal/memory"
	"github.com/rnsbench/rnsbench/internal/progress"
)

// blockEntries is how many entries are converted from or to text between two reports of progress.
const blockEntries = 1024

// loadRounded returns an operand with each number rounded to the precision.
func (a *Answer) loadRounded(o operand, meter progress.Meter) (*rnsfp.Matrix, error) {
	m := a.ctx.NewMatrix(o.dims())
	return m, a.eachEntry(o, meter, func(_ int, e matfile.Entry, x *rnsfp.Float) { m.Set(e.Row, e.Col, x) })
}

// loadWritten returns an operand as it is written, once its numbers are known to be usable.
func (a *Answer) loadWritten(o operand, meter progress.Meter) (rational.Matrix, error) {
	rows, cols := o.dims()
	if int64(o.Len()) >= math.MaxUint32 {
		return rational.Matrix{}, fmt.Errorf("%v: %s takes fewer than 2^32 entries", o, a.problem.Name)
	}
	stored := memory.Make[uint32](rows * cols) // 1 more than the number of each entry, or 0 for one that is absent
	var inexact atomic.Bool
	err := a.eachEntry(o, meter, func(n int, e matfile.Entry, x *rnsfp.Float) {
		if stored[e.Row*cols+e.Col] = uint32(n + 1); a.problem.Triangle != "" {
			stored[e.Col*cols+e.Row] = uint32(n + 1)
		}
		if x.Acc() != big.Exact && !inexact.Load() {
			inexact.Store(true)
		}
	})
	m := rational.Matrix{Rows: rows, Cols: cols, At: func(i, j int) string {
		if n := stored[i*cols+j]; n > 0 {
			return o.Entry(int(n - 1)).Literal
		}
		return "0"
	}}
	if !inexact.Load() {
		m.ExactAt = a.ctx.Prec()
	}
	return m, err
}

// eachEntry rounds each stored entry that the calculation reads, and passes it to visit with its
// number and its place in the operand. It refuses a number that cannot be used. All cores call visit.
func (a *Answer) eachEntry(o operand, meter progress.Meter, visit func(n int, e matfile.Entry, x *rnsfp.Float)) error {
	for done := 0; done < o.Len(); done += blockEntries {
		meter("converting "+o.Name, done, o.Len())
		err := parallel.InParts(min(blockEntries, o.Len()-done), func(from, to int) error {
			x := a.ctx.NewFloat()
			for n := done + from; n < done+to; n++ {
				e := o.Entry(n)
				if a.problem.Triangle.Omits(e.Row, e.Col) {
					continue
				}
				if cause := a.problem.round(x, e.Literal); cause != "" {
					return o.Refuse(e, cause)
				}
				if o.transposed {
					e.Row, e.Col = e.Col, e.Row
				}
				visit(n, e, x)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// round rounds a literal into x, or returns the reason why the calculation cannot use it.
func (c *Calculation) round(x *rnsfp.Float, literal string) (cause string) {
	switch err := rational.Round(x, literal); {
	case err != nil:
		return "cannot be read: " + err.Error()
	case x.Acc() != big.Exact && (x.IsInf() || x.Sign() == 0):
		return "is outside the exponent range, about 10^±323228496"
	case c.asWritten != nil && (x.IsInf() || x.IsNaN()):
		return "is not finite, so there is no " + c.result
	}
	return ""
}
