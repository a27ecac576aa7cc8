package calc

import (
	"cmp"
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
func (a *Answer) loadRounded(o operand, meter progress.Meter) (rational.Dense, error) {
	rows, cols := o.dims()
	m := rational.NewDense(a.ctx, rows, cols, a.problem.isComplex)
	return m, a.eachEntry(o, meter, func(_ int, e matfile.Entry, x *rnsfp.Complex) {
		if m.Complex != nil {
			m.Complex.Set(e.Row, e.Col, x)
		} else {
			m.Real.Set(e.Row, e.Col, x.Real())
		}
	})
}

// loadWritten returns an operand as it is written, once its numbers are known to be usable. If
// only one triangle is read, the other is its conjugate transpose.
func (a *Answer) loadWritten(o operand, meter progress.Meter) (rational.Matrix, error) {
	rows, cols := o.dims()
	if int64(o.Len()) >= math.MaxUint32 {
		return rational.Matrix{}, fmt.Errorf("%v: %s takes fewer than 2^32 entries", o, a.problem.Name)
	}
	stored := memory.Make[uint32](rows * cols) // 1 more than the number of each entry, or 0 for one that is absent
	var inexact atomic.Bool
	err := a.eachEntry(o, meter, func(n int, e matfile.Entry, x *rnsfp.Complex) {
		stored[e.Row*cols+e.Col] = uint32(n + 1)
		if re, im := x.Acc(); (re != big.Exact || im != big.Exact) && !inexact.Load() {
			inexact.Store(true)
		}
	})
	half := a.problem.Triangle
	entry := func(i, j int) (e matfile.Entry) {
		if half.Omits(i, j) {
			i, j = j, i
		}
		if n := stored[i*cols+j]; n > 0 {
			e = o.Entry(int(n - 1))
		}
		return e
	}
	m := rational.Matrix{Rows: rows, Cols: cols, At: func(i, j int) string { return cmp.Or(entry(i, j).Literal, "0") }}
	if a.problem.isComplex {
		m.Imag = func(i, j int) string {
			if half.Omits(i, j) {
				return matfile.Negate(entry(i, j).Imag)
			}
			return cmp.Or(entry(i, j).Imag, "0")
		}
	}
	if !inexact.Load() {
		m.ExactAt = a.ctx.Prec()
	}
	return m, err
}

// eachEntry rounds each stored entry that the calculation reads, and passes it to visit with its
// number and its place in the operand. It refuses a number that cannot be used. All cores call visit.
func (a *Answer) eachEntry(o operand, meter progress.Meter, visit func(n int, e matfile.Entry, x *rnsfp.Complex)) error {
	for done := 0; done < o.Len(); done += blockEntries {
		meter("converting "+o.Name, done, o.Len())
		err := parallel.InParts(min(blockEntries, o.Len()-done), func(from, to int) error {
			x := a.ctx.NewComplex()
			for n := done + from; n < done+to; n++ {
				e := o.Entry(n)
				if a.problem.Triangle.Omits(e.Row, e.Col) {
					continue
				}
				cause := a.problem.round(x.Real(), e.Literal)
				if o.Complex {
					cause = cmp.Or(cause, a.problem.round(x.Imag(), cmp.Or(e.Imag, "0")))
				}
				if cause != "" {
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
