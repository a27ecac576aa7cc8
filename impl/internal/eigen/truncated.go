package eigen

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// A Threshold says that a singular value counts as zero if, rounded to p bits, it is at most Abs,
// or at most Rel times the largest. Neither is negative or NaN. With the zero Threshold only exact
// zeros count.
type Threshold struct{ Abs, Rel dyadic.Number }

// IsZero reports whether only exact zeros count.
func (t Threshold) IsZero() bool { return t.Abs.Form == dyadic.Zero && t.Rel.Form == dyadic.Zero }

// A Truncation is the part of a singular value decomposition that lies above a threshold.
type Truncation struct {
	Scale   int64         // the values are those of a·2^-Scale
	Weights *core.Vector  // 1/σ² for each value σ
	Rows    *block.Matrix // the adjoint of each right singular vector
}

// CountAbove returns how many singular values of a finite matrix lie above a threshold.
func CountAbove(a *block.Matrix, t Threshold) (int, error) {
	s := newGram(a, noVectors, a.Context().Bits())
	if s.isZero() {
		return 0, nil
	}
	zeros, err := s.solveAbove(t)
	return s.order() - zeros, err
}

// Truncate returns the singular values above a threshold and their right vectors, for a finite
// matrix that is not zero. The values have prec bits. The vectors have a residual, for aᴴa, below
// 2^-prec times both the least square that is kept and its gap to the greatest that is not.
func Truncate(a *block.Matrix, t Threshold, prec int64) (Truncation, error) {
	s, wide := newGram(a, singularVectors, prec), a.Rows() < a.Cols()
	if wide {
		s.purpose, s.depth = imageVectors, min(s.depth, (maxGramBits-s.prec)/3*2)
	}
	zeros, err := s.solveAbove(t)
	if err != nil {
		return Truncation{}, err
	}
	n := s.order()
	if 0 < zeros && zeros < n {
		// Values that differ at p bits have a gap of about 2^-p of their size, at the least.
		if lost := min(block.Column(s.d).Exponent(zeros, 0)-gaps(s.d)[zeros-1], 2*prec); lost > guardBits {
			s.prec += lost
			s.goal = s.goalFor(s.d, s.goal.zero-2)
			if err := s.refine(); err != nil {
				return Truncation{}, err
			}
		}
	}
	rows := s.x.Slice(zeros, n, 0, n)
	if wide {
		rows = s.images(zeros)
	}
	return Truncation{Scale: s.scale, Weights: reciprocals(s.d.Slice(zeros, n)), Rows: rows}, nil
}

// solveAbove solves for the squares down to the threshold, and returns how many of the first count
// as zero. It fails if a value that is not zero lies past the depth, unless the threshold lies above that.
func (s *solver) solveAbove(t Threshold) (zeros int, err error) {
	// The threshold is at least 2^least, for a·2^-scale.
	least := max(exponent(t.Abs)-s.scale, exponent(t.Rel)+bounds.Largest(s.a)-s.scale-2) - 1
	needed := max(4-2*least, 8)
	decided := needed <= s.depth
	if s.depth = min(s.depth, needed); !decided && s.plainlyHasDeepValue() {
		return 0, s.errTooDeep()
	}
	if err := s.solve(); err != nil {
		return 0, err
	}
	if !decided && s.hasDeepValue() {
		return 0, s.errTooDeep()
	}
	zeros = s.countBelow(s.goal.floor)
	if t.IsZero() {
		return zeros, nil
	}
	// Comparisons are exact in a context that holds the rounded values and the thresholds.
	c := s.a.Context()
	exact := c.Working(c.Bits() + int64(max(t.Abs.MinPrec(), t.Rel.MinPrec())))
	values := exact.NewVector(s.order() - zeros).Copy(c.NewVector(s.order() - zeros).Copy(s.roots(zeros)))
	t.Abs.Exp -= s.scale
	abs, rel := exact.NewFloat().SetNumber(t.Abs), exact.NewFloat().SetNumber(t.Rel)
	rel.Mul(rel, values.At(values.Len()-1))
	for i := 0; i < values.Len() && (!abs.Less(values.At(i)) || !rel.Less(values.At(i))); i++ {
		zeros++
	}
	return zeros, nil
}

// exponent returns the e for which a number that is not negative lies in [2^(e−1), 2^e).
func exponent(x dyadic.Number) int64 {
	switch x.Form {
	case dyadic.Finite:
		return x.Top()
	case dyadic.Inf:
		return 2 * core.MaxTop
	case dyadic.Zero, dyadic.NaN:
	}
	return bounds.Zero
}
