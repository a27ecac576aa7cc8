package eigen

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// Hermitian returns the ascending eigenvalues of the Hermitian matrix whose lower triangle is that
// of a. That triangle is finite, and its diagonal is real. If asked, it also returns the vectors,
// in columns.
func Hermitian(a *block.Matrix, withVectors bool) (values *core.Vector, vectors *block.Matrix, err error) {
	c, n := a.Context(), a.Order()
	s := &solver{operand: newOperand(Mirrored(a), false), prec: c.Bits(), depth: bounds.Depth(c.Bits())}
	if withVectors {
		s.purpose, s.components = eigenvectors, true
	}
	if s.isZero() {
		if withVectors {
			vectors = a.Identity(c, n)
		}
		return c.NewVector(n), vectors, nil
	}
	if err := s.solve(); err != nil {
		return nil, nil, err
	}
	if values, err = s.unscaled(s.d); err != nil || !withVectors {
		return values, nil, err
	}
	orient(s.x, nil)
	return values, columns(s.x, c), nil
}

// Mirrored returns the Hermitian matrix with the lower triangle of a.
func Mirrored(a *block.Matrix) *block.Matrix {
	c, n := a.Context(), a.Order()
	full := a.Like(c, n, n)
	c.ShareRange(n, float64(n)*scalarCost(c)/16, func(_ *core.Workspace, from, to int) {
		for i := from; i < to; i++ {
			full.Slice(i, i+1, 0, i+1).Copy(a.Slice(i, i+1, 0, i+1))
			full.Slice(i, i+1, i+1, n).Copy(a.Slice(i+1, n, i, i+1).H())
		}
	})
	return full
}

// unscaled returns d·2^scale in the context of a, or an error if a value leaves the exponent range.
func (o *operand) unscaled(d *core.Vector) (*core.Vector, error) {
	values := o.a.Context().NewVector(d.Len())
	if err := block.Column(values).SetShifted(block.Column(d), o.scale); err != nil {
		return nil, err
	}
	return values, nil
}

// orient multiplies each row of x by the phase that makes its leading component real and positive.
// That is the first with the largest exponent. The rows of images, which may be fewer or nil, turn with them.
func orient(x, images *block.Matrix) {
	c := x.Context()
	c.ShareRange(x.Rows(), float64(x.Parts()*x.Cols())*scalarCost(c)/8, func(_ *core.Workspace, from, to int) {
		exponents := make([]int64, x.Cols())
		for i := from; i < to; i++ {
			x.RowExponents(exponents, i)
			j := slices.Index(exponents, slices.Max(exponents))
			size, phase := polarForm(x.Slice(i, i+1, j, j+1))
			turn := func(row *block.Matrix) {
				if phase.Parts() > 1 {
					row.Mul(phase.Conj().In(row.Context()), row)
				}
				if size.Signbit() {
					row.Negate()
				}
			}
			if turn(x.Row(i)); images != nil && i < images.Rows() {
				turn(images.Row(i))
			}
		}
	})
}

// columns returns the adjoint of the rows x, rounded into c. A part that lies below the last bit of
// its element's other part may be no more than noise, and becomes +0, as every zero does.
func columns(x *block.Matrix, c *core.Context) *block.Matrix {
	z := x.H().Converted(c)
	for i := 0; i < z.Rows() && z.Parts() > 1; i++ {
		for j := range z.Cols() {
			floor := max(z.Exponent(i, j)-c.Bits()-1, core.MinTop)
			z.Slice(i, i+1, j, j+1).Flush(floor)
		}
	}
	return z
}
