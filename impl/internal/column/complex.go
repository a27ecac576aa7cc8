package column

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A Complex is the two planes of a complex matrix.
type Complex struct{ Re, Im *core.Matrix }

// DivideComplex divides rows [from, to) of column j of z by the finite number re + im·i, which is
// not zero and none of them. flip is Minus to divide by its conjugate.
//
// It multiplies the column and the divisor by the divisor's conjugate, which makes the divisor real.
// Each part of those products is rounded once, and Divide does the rest. So a quotient errs by less
// than 7/2·2^-p of its modulus, and small Gaussian integers divide exactly.
func (u *Updater) DivideComplex(z Complex, j int, re, im core.Cell, flip int8, from, to int) {
	if from == to {
		return
	}
	if im.IsZero() {
		u.Divide(z.Re.ColRun(j), re, from, to)
		u.Divide(z.Im.ColRun(j), re, from, to)
		return
	}
	if u.spare == nil || u.spare.Rows() < max(to, 3) {
		u.spare = u.w.NewMatrix(max(to, 3), 2)
	}
	// The multiplier is scaled to a modulus below 1, so that no product leaves the exponent range.
	w, scalars := u.w, u.spare.Slice(0, 3, 1, 2)
	a, b, divisor := scalars.Cell(0, 0), scalars.Cell(1, 0), scalars.Cell(2, 0)
	w.Assign(a, re)
	w.Assign(b, im)
	top := max(scalars.Exponent(0, 0), scalars.Exponent(1, 0))
	scalars.Slice(0, 2, 0, 1).T().ScaleRow(0, -top-1, []int64{0, 0}, core.MinTop/2)
	w.BeginSum()
	w.AddDot(core.Repeated(re), core.Repeated(a), 1, core.Plus)
	w.AddDot(core.Repeated(im), core.Repeated(b), 1, core.Plus)
	w.RoundSum(divisor, core.Cell{}, big.ToNearestEven)

	times := func(x *core.Matrix, y core.Cell, sign int8) Products {
		return Products{X: x, Y: core.Repeated(y), From: j, To: j + 1, Sign: sign}
	}
	newRe, newIm := u.spare.ColRun(0), z.Im.ColRun(j)
	u.sum(newRe, false, from, to, times(z.Re, a, core.Plus), times(z.Im, b, flip))
	u.sum(newIm, false, from, to, times(z.Im, a, core.Plus), times(z.Re, b, ^flip))
	u.quotients(z.Re.ColRun(j), newRe, divisor, from, to)
	u.quotients(newIm, newIm, divisor, from, to)
}

// ComplexPivotRow returns the first row, from row k on, whose element in column k has the
// greatest modulus. The elements are finite, or the result does not matter.
func (u *Updater) ComplexPivotRow(m Complex, k int) int {
	parts, top := [2]core.Run{m.Re.ColRun(k), m.Im.ColRun(k)}, int64(math.MinInt64)
	for _, part := range parts {
		for i := k; i < m.Re.Rows(); i++ {
			if x := part.At(i); x.IsRegular() {
				top = max(top, x.Top())
			}
		}
	}
	// The intervals give each squared modulus, over 4^top, to some 22 bits. An exact sum settles what they cannot.
	const near = 0x1p-18
	best, largest := k, 0.0
	for i := k; i < m.Re.Rows(); i++ {
		square := 0.0
		for p := range parts {
			if h := (*kernel.Run)(&parts[p]).HeadAt(i); h.IsRegular() && h.Top() > top-64 {
				size := math.Ldexp(h.Hi, int(h.Top()-top))
				square += size * size
			}
		}
		if square > largest*(1+near) || square > largest*(1-near) && u.exceeds(parts, i, best) {
			best, largest = i, square
		}
	}
	return best
}

// exceeds reports whether element i of a complex run has a greater modulus than element j.
func (u *Updater) exceeds(parts [2]core.Run, i, j int) bool {
	u.w.BeginSum()
	for _, part := range parts {
		x, y := core.Repeated(part.At(i)), core.Repeated(part.At(j))
		u.w.AddDot(x, x, 1, core.Plus)
		u.w.AddDot(y, y, 1, core.Minus)
	}
	difference := u.scalars[0]
	u.w.RoundSum(difference, core.Cell{}, big.AwayFromZero) // so that nothing underflows to zero
	return !difference.IsZero() && difference.SignMask() == core.Plus
}
