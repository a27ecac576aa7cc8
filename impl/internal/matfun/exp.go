package matfun

import (
	"fmt"
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// maxExpNorm bounds the norm of an operand of Exp. Each bit of it costs a squaring.
const maxExpNorm = 4096

// guardBits is how far an error must lie below the last bit of a result, before that is rounded.
const guardBits = 6

var errExpRange = fmt.Errorf("%w: the exponential is outside the exponent range", linerr.ErrNotFinite)

// Exp returns e^a, with a proved error below 2^(2−p) times its norm. If a has the signs of a
// Markov generator, or is triangular in some order of its indices, each entry has that relative
// error, unless it is what remains of a cancellation past the depth.
func Exp(a *block.Matrix) (*block.Matrix, error) {
	c, n := a.Context(), a.Order()
	if bounds.Largest(a) == bounds.Zero {
		return a.Identity(c, n), nil
	}
	e := exponential{a: a.Plain(), norm: majorantOf(a, false).norm()}
	if e.norm > maxExpNorm {
		return nil, fmt.Errorf("%w: Exp takes norms up to about 2^%d, and this one is about 2^%d",
			linerr.ErrIllConditioned, maxExpNorm, e.norm)
	}
	eachEntry := hasGeneratorSigns(e.a) || isTriangular(a)
	e.entrywise = eachEntry
	prec := e.firstPrecision()
	limit := min(prec+bounds.Depth(c.Bits()), core.MaxWorkingPrec)
	for {
		working := c.Working(prec)
		c.Report(fmt.Sprintf("squaring at %d bits", working.Bits()))
		x, bound, err := e.enclose(working)
		if err != nil {
			return nil, err
		}
		prec = working.Bits()
		if x == nil && !e.entrywise {
			e.entrywise = true
			continue
		}
		missing := prec
		if x != nil {
			missing = bound.norm() - tolerance(c.Bits(), n, bounds.Largest(x))
			if eachEntry && prec < limit {
				missing = max(missing, missingInEntries(x, bound, c.Bits()))
			}
		}
		if missing <= 0 {
			if e.entrywise {
				clearBelow(x, bound.Exponent)
			}
			return rounded(x, c, errExpRange)
		}
		if prec >= limit {
			return nil, fmt.Errorf("%w: %d bits are too few to prove its exponential", linerr.ErrIllConditioned, prec)
		}
		prec = min(prec+missing+16, limit)
	}
}

// tolerance returns the error that each entry of a result of order n may have, given the largest
// exponent in it. All the errors together then lie guardBits below the last bit of the largest entry.
func tolerance(prec int64, n int, largest int64) int64 {
	return largest - 2 - prec - guardBits - bounds.CeilLog2(n)
}

// missingInEntries returns how many more bits would give every entry of x a relative error below
// 2^−(prec+guardBits). For an entry that cannot be told from zero, it doubles the precision.
func missingInEntries(x *block.Matrix, bound majorant, prec int64) (missing int64) {
	for i := range x.Rows() {
		for j := range x.Cols() {
			switch err, size := bound.Exponent(i, j), x.Exponent(i, j); {
			case err <= underflowExponent+x.Context().Bits(): // a zero of the pattern, or at the end of the range
			case size <= err:
				missing = max(missing, x.Context().Bits())
			default:
				missing = max(missing, err-(size-1-prec-guardBits))
			}
		}
	}
	return missing
}

// clearBelow sets to +0 each part of each entry whose exponent is at most that of its noise.
func clearBelow(x *block.Matrix, noise func(i, j int) int64) {
	for k := range x.Parts() {
		for i := range x.Rows() {
			for j := range x.Cols() {
				if x.Part(k).Exponent(i, j) <= noise(i, j) {
					x.Part(k).Cell(i, j).SetZero(core.Plus)
				}
			}
		}
	}
}

// rounded returns x in c, or else outOfRange.
func rounded(x *block.Matrix, c *core.Context, outOfRange error) (*block.Matrix, error) {
	if x = x.Converted(c); !x.IsFinite() {
		return nil, outOfRange
	}
	return x, nil
}

// An exponential is the method of scaling and squaring for one matrix.
type exponential struct {
	a         *block.Matrix
	norm      int64 // of the majorant of a
	entrywise bool  // the kind of its majorants
}

// firstPrecision returns a working precision that is enough for most matrices. A squaring doubles
// the error, and the majorant of its operand, being a power of two, may double the bound again.
func (e *exponential) firstPrecision() int64 {
	p := e.a.Context().Bits()
	squarings, _ := e.plan(p)
	return p + guardBits + int64(e.a.Parts()+1)*squarings + 3*bounds.CeilLog2(e.a.Rows()) + 8
}

// plan returns the cheapest number of squarings, and the degree that then truncates the series at
// about 2^−prec. The error bound does not rest on these, but for the norm that majorant.exp needs.
func (e *exponential) plan(prec int64) (squarings int64, degree int) {
	// A term of degree k gives an entry at the end of a path of n steps about nᵏ times its weight.
	reach, least := e.norm, int64(1)
	if e.entrywise {
		order := bounds.CeilLog2(e.a.Rows())
		reach, least = max(reach, order)+1, max(1, min(e.norm, order)+1)
	}
	const tries = 128
	cost := math.MaxInt
	for try := range int64(tries) {
		s := max(reach+least, 0) + try
		m := degreeFor(s-reach, prec)
		// In eighths of a product: a squaring also costs working bits, and a term an element-wise sum.
		c := 10*int(s) + 8*polynomialProducts(m) + m
		if c < cost {
			cost, squarings, degree = c, s, m
		} else if c > cost+32 {
			break
		}
	}
	return squarings, degree
}

// degreeFor returns the least m ≥ 1 for which θ^(m+1)/(m+1)! is about 2^−prec or less, with θ = 2^−gain.
func degreeFor(gain, prec int64) int {
	m, f := 1, factorialOf(2)
	for int64(m+1)*gain+f.exp < prec {
		m++
		f = f.times(m + 1)
	}
	return m
}

// A factorial is k! as fraction·2^exp, with a relative error below k·2^−53.
type factorial struct {
	fraction float64 // in [1/2, 1)
	exp      int64
}

func factorialOf(k int) factorial {
	f := factorial{0.5, 1}
	for i := 2; i <= k; i++ {
		f = f.times(i)
	}
	return f
}

func (f factorial) times(k int) factorial {
	fraction, exp := math.Frexp(f.fraction * float64(k))
	return factorial{fraction, f.exp + int64(exp)}
}

// enclose returns an approximation to e^a in a working context, and a majorant of its error. It
// returns nil if the bound has overtaken the result.
func (e *exponential) enclose(c *core.Context) (x *block.Matrix, bound majorant, err error) {
	squarings, degree := e.plan(c.Bits())
	x, bound = e.taylor(c, squarings, degree)
	size := majorantOf(x, e.entrywise)
	for range squarings {
		if bound.norm() > size.norm()-8 {
			return nil, bound, nil
		}
		if x = block.Product(x, x); !x.IsFinite() || bounds.Largest(x) < underflowExponent+2*core.MaxWorkingPrec {
			return nil, bound, rangeError(size)
		}
		next := majorantOf(x, e.entrywise)
		if size, bound = next, squareError(size, bound, next, c.Bits()); !bound.IsFinite() {
			return nil, bound, errExpRange
		}
	}
	return x, bound, nil
}

// squareError bounds the error of the rounded square of X, from majorants of X, of its error D, and
// of that square. (X + D)² − X² = D(X + D) + XD, and the rounding adds 2^−prec of the square.
func squareError(x, d, square majorant, prec int64) majorant {
	return d.times(x.plus(d)).plus(x.times(d)).plus(square.scaled(1, -prec)).withUnderflow()
}

// rangeError explains a square that overflowed or vanished, given the majorant of its operand.
// It is nil if the square vanished by cancellation, which more bits will cure.
func rangeError(size majorant) error {
	if norm := size.norm(); core.MinTop/4 < norm && norm < core.MaxTop/4 {
		return nil
	}
	return errExpRange
}

// taylor returns the Taylor polynomial of e^B, for B = a·2^−squarings, and a majorant of its error.
//
// The polynomial is summed with the coefficients m!/k!, which are short integers for the most part, and
// then divided by m!. Each of those costs at most m roundings, and the sum m+3. So with u = 2^−prec
// the rounding errors are below 4(m+2)·u·e^|B|. The terms left out are below |B|^(m+1)/(m+1)!·e^|B|.
func (e *exponential) taylor(c *core.Context, squarings int64, m int) (*block.Matrix, majorant) {
	coefficients, k := make([]*core.Float, m+1), c.NewFloat()
	coefficients[m] = c.NewFloat().SetInt64(1)
	for i := m; i > 0; i-- {
		x := c.NewFloat().Mul(coefficients[i], k.SetInt64(int64(i)))
		coefficients[i-1] = x.Round(x)
	}
	k.Round(k.Quo(coefficients[m], coefficients[0]))
	x := multiple(k, polynomial(e.a.Shifted(-squarings, core.MinTop+1).In(c), coefficients))

	b := majorantOf(e.a, e.entrywise).scaled(1, -squarings)
	rounding := b.identity().scaled(float64(4*(m+2)), -c.Bits())
	truncation := b.power(m+1).scaled(1, 2-factorialOf(m+1).exp)
	return x, rounding.plus(truncation).times(b.exp()).withUnderflow()
}
