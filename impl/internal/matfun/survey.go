package matfun

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/spectrum"
)

// A survey is what the root and the logarithm need to know of the eigenvalues. The cut is the
// negative real axis. A value on it counts as lying just above it.
type survey struct {
	zeros        int
	least, most  int64       // the extreme exponents of the other values
	onCut        *core.Float // a value on the cut, or nil
	above, below int64       // no value on that side is nearer to the cut than an angle of 2^−above, or 2^−below
	triangular   bool        // the values are the diagonal
}

// surveyOf returns the survey of a. No precision can show that a value of a complex matrix is real,
// so one at an angle below 2^−(2p+1024) from the cut counts as on it.
func surveyOf(a *block.Matrix) (s survey, err error) {
	c, n := a.Context(), a.Order()
	if isTriangular(a) {
		values := a.Like(c, n, 1)
		for k := range a.Parts() {
			values.Part(k).Col(0).Copy(a.Part(k).Diag())
		}
		s = describe(values, exactSides)
		s.triangular = true
		return s, nil
	}
	if isReal(a) {
		values, _, err := spectrum.Eigen(block.Real(a.Re()), nil, false)
		if err != nil {
			return s, err
		}
		return describe(values, exactSides), nil
	}
	hermitian, limit := isHermitian(a), 2*c.Bits()+1024+2*marginBits
	for prec := max(c.Bits(), 64); ; prec = min(4*prec, limit) {
		values, _, err := spectrum.Eigen(a.In(c.Working(prec)), nil, false)
		if err != nil {
			return s, err
		}
		if s = describe(values, prec-marginBits); s.onCut == nil || hermitian || prec >= limit {
			return s, nil
		}
	}
}

// marginBits is how far above its error an imaginary part must be, for its sign to be trusted.
const marginBits = 8

// exactSides is the resolution of values whose imaginary parts have the right signs, however small they are.
const exactSides = -bounds.Zero / 2

// describe returns the survey of a column of values. An imaginary part that lies more than
// resolution bits below its real part counts as zero.
func describe(values *block.Matrix, resolution int64) survey {
	s := survey{least: core.MaxTop, most: core.MinTop}
	for i := range values.Rows() {
		if values.IsZero(i, 0) {
			s.zeros++
			continue
		}
		size, re := values.Exponent(i, 0), values.Re().At(i, 0)
		if s.least, s.most = min(s.least, size), max(s.most, size); re.Sign() >= 0 {
			continue
		}
		if values.IsReal(i, 0) {
			s.onCut = re
			continue
		}
		switch angle := size - values.Part(1).Exponent(i, 0) + 2; {
		case angle > resolution:
			s.onCut = re
		case values.Part(1).At(i, 0).Sign() > 0:
			s.above = max(s.above, angle)
		default:
			s.below = max(s.below, angle)
		}
	}
	return s
}

// turn returns the k for which a clockwise turn by about 2^(1−k) takes values off the cut, and
// brings none from below onto it.
func (s survey) turn() int64 { return s.below + 2 }

// angle returns how near to the cut an iteration has to work, as the exponent of 1/angle.
func (s survey) angle() int64 {
	if s.onCut != nil {
		return s.turn()
	}
	return max(s.above, s.below)
}

// lostBits guesses how many bits the root of a matrix with this survey loses.
func (s survey) lostBits() int64 {
	if s.triangular || s.most < s.least {
		return 2 * s.angle()
	}
	return 2*s.angle() + s.most - s.least
}

// checkReal returns an error if a real matrix has a value on the cut. result names the function.
func (s survey) checkReal(a *block.Matrix, result string) error {
	if a.Parts() > 1 || s.onCut == nil {
		return nil
	}
	return fmt.Errorf("%w: the matrix has the negative eigenvalue %.6g, so its principal %s is complex",
		linerr.ErrNotReal, s.onCut.BigFloat(), result)
}
