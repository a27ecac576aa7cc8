package rational

import (
	"errors"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// maxCancellation is how many further bits Exp spends on entries that are far below the norm.
const maxCancellation = 1024

// harmlessExponent is that of an eigenvalue whose exponential is well inside the exponent range.
const harmlessExponent = 28

// Exp returns the exponential of a square matrix, with the bounds of linalg.Exp.
//
// No factor can be taken out of an exponential. So entries that are not binary are rounded, first to
// a precision that tells all their digits apart, and then to higher ones until two results agree.
func Exp(ctx *rnsfp.Context, a Matrix) (Dense, error) {
	if a.fits(ctx) {
		return a.Rounded(ctx).exp()
	}
	base := min(max(ctx.Prec(), a.longestLiteral()), ctx.Prec()+MaxExtraBits)
	var last Dense
	for q, ok := nextPrecision(base, 0); ok; q, ok = nextPrecision(base, q) {
		m := a.Rounded(ctx.Working(q))
		x, err := m.exp()
		// Rounding may move an eigenvalue by 2^(−q/n) times the norm, and so cause an overflow by itself.
		if errors.Is(err, rnsfp.ErrNotFinite) && m.stacked().NormFrobenius().MantExp(nil)-int(q)/a.Rows > harmlessExponent {
			continue
		}
		if err != nil {
			return Dense{}, err
		}
		if last.Real != nil {
			if inNorm, inEntries := x.settle(last, ctx.Prec()+valueGuardBits); inEntries || inNorm && q >= base+maxCancellation {
				x.clearNoise(last)
				return x.rounded(ctx)
			}
		}
		last = x
	}
	return Dense{}, ErrTooManyBits
}

func (m Dense) exp() (x Dense, err error) {
	if m.Complex == nil {
		x.Real, err = linalg.Exp(m.Real)
	} else if x.Complex, err = clinalg.Exp(m.Complex); err == nil {
		x = complexDense(x.Complex)
	}
	return x, err
}

// longestLiteral returns the most bits in the digits of one number of m.
func (m Matrix) longestLiteral() uint {
	var longest float64
	for _, part := range m.parts() {
		for n := range m.Rows * m.Cols {
			x := parse(part.At(n/m.Cols, n%m.Cols))
			longest = max(longest, x.digitBits()+bitsOf10*float64(len(x.denominator)))
		}
	}
	return uint(longest) + 1
}

// minus returns m − rough in m's context, with the parts stacked.
func (m Dense) minus(rough Dense) *rnsfp.Matrix {
	x := m.stacked()
	difference := x.Context().NewMatrix(x.Dims()).Copy(rough.stacked())
	return difference.Sub(x, difference)
}

// settle reports whether a rougher result agrees with m to so many bits of its norm, and to so many of each entry.
func (m Dense) settle(rough Dense, bits uint) (inNorm, inEntries bool) {
	agree := func(difference, size *rnsfp.Float) bool {
		return !size.Less(difference.Ldexp(difference.Abs(difference), int(bits)))
	}
	x, difference := m.stacked(), m.minus(rough)
	rows, n := x.Dims()
	inNorm = agree(difference.NormFrobenius(), x.NormFrobenius())
	inEntries = inNorm
	for k := 0; inEntries && k < rows*n; k++ {
		i, j := k/n, k%n
		size, other := x.At(i, j), x.At((i+n)%rows, j) // the two parts of an entry, or a real one twice
		inEntries = agree(difference.At(i, j), size.Add(size.Abs(size), other.Abs(other)))
	}
	return inNorm, inEntries
}

// clearNoise sets to zero the parts of m that are less than half of their distance from a rougher result.
// Only the rounding of the numbers made those.
func (m Dense) clearNoise(rough Dense) {
	difference, n := m.minus(rough), rowsOf(m.Real)
	for k, part := range m.Parts() {
		for i := range n {
			for j := range n {
				if d := difference.At(k*n+i, j); d.Sign() != 0 && isBelow(part.At(i, j), d.MantExp(nil)-2) {
					part.Set(i, j, new(rnsfp.Float))
				}
			}
		}
	}
}
