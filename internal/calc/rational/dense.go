package rational

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A Dense is a real or a complex matrix of binary floats.
type Dense struct {
	Real    *rnsfp.Matrix  // the matrix itself, or a view of its real parts
	Complex *rnsfp.CMatrix // nil for a real matrix
}

// NewDense returns a matrix of zeros.
func NewDense(ctx *rnsfp.Context, rows, cols int, isComplex bool) Dense {
	if isComplex {
		return complexDense(ctx.NewCMatrix(rows, cols))
	}
	return Dense{Real: ctx.NewMatrix(rows, cols)}
}

func complexDense(m *rnsfp.CMatrix) Dense { return Dense{m.Real(), m} }

// Parts returns views of the real parts and, if m is complex, of the imaginary ones.
func (m Dense) Parts() []*rnsfp.Matrix {
	if m.Complex == nil {
		return []*rnsfp.Matrix{m.Real}
	}
	return []*rnsfp.Matrix{m.Real, m.Complex.Imag()}
}

// Solve returns the solution of m·x = b, rounded in a mode. Both are real, or both complex.
func (m Dense) Solve(b Dense, mode big.RoundingMode) (x Result, err error) {
	_, rows := m.Real.Dims()
	_, cols := b.Real.Dims()
	if x.Dense = NewDense(m.Real.Context(), rows, cols, m.Complex != nil); m.Complex != nil {
		x.Undecided, err = x.Complex.SetMode(mode).SolveReport(m.Complex, b.Complex)
	} else {
		x.Undecided, err = x.Real.SetMode(mode).SolveReport(m.Real, b.Real)
	}
	return x, err
}

// det returns the determinant of m, as a matrix of one entry.
func (m Dense) det() (Result, error) {
	ctx := m.Real.Context()
	det := ctx.NewComplex()
	var undecided bool
	var err error
	if m.Complex != nil {
		undecided, err = det.DetReport(m.Complex)
	} else {
		undecided, err = det.Real().DetReport(m.Real)
	}
	switch {
	case err != nil:
		return Result{}, err
	case det.Flags()&(rnsfp.Overflow|rnsfp.Underflow) != 0:
		return Result{}, rnsfp.ErrNotFinite
	}
	result := Result{Dense: NewDense(ctx, 1, 1, m.Complex != nil)}
	for k, part := range result.Parts() {
		part.Set(0, 0, [...]*rnsfp.Float{det.Real(), det.Imag()}[k])
	}
	if undecided {
		result.Undecided = 1
	}
	return result, nil
}

// rounded returns m rounded into ctx, or ErrNotFinite if that overflows.
func (m Dense) rounded(ctx *rnsfp.Context) (Dense, error) {
	if m.Real.Context().Prec() == ctx.Prec() {
		return m, nil
	}
	rows, cols := m.Real.Dims()
	z := NewDense(ctx, rows, cols, m.Complex != nil)
	for k, part := range z.Parts() {
		part.Copy(m.Parts()[k])
		for i := range rows {
			if !isFinite(part.Row(i).NormInf()) {
				return Dense{}, rnsfp.ErrNotFinite
			}
		}
	}
	return z, nil
}

// stacked returns the real matrix [Re; Im], or m itself if that is real.
func (m Dense) stacked() *rnsfp.Matrix {
	if m.Complex == nil {
		return m.Real
	}
	rows, cols := m.Real.Dims()
	z := m.Real.Context().NewMatrix(2*rows, cols)
	for k, part := range m.Parts() {
		z.Slice(k*rows, (k+1)*rows, 0, cols).Copy(part)
	}
	return z
}

// unstacked undoes stacked.
func unstacked(m *rnsfp.Matrix, isComplex bool) Dense {
	if !isComplex {
		return Dense{Real: m}
	}
	rows, cols := m.Dims()
	return complexDense(new(rnsfp.CMatrix).SetParts(m.Slice(0, rows/2, 0, cols), m.Slice(rows/2, rows, 0, cols)))
}
