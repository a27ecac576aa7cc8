package funcs

import (
	"math"
	"math/big"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// A series is a power series Σ c[k]·t^k whose coefficients are positive and decrease from c[0] = 1.
type series uint8

const (
	expSeries   series = iota // e^t
	expm1Series               // (e^t − 1)/t
	logSeries                 // log(1 + x)/x, at t = −x
	sinSeries                 // sin(x)/x, at t = −x²
	cosSeries                 // cos x, at t = −x²
	atanSeries                // atan(x)/x, at t = −x²
	seriesCount
)

// ratio returns c[k]/c[k−1].
func (s series) ratio(k int64) (num, den int64) {
	r := [seriesCount][2]int64{
		expSeries: {1, k}, expm1Series: {1, k + 1}, logSeries: {k, k + 1},
		sinSeries: {1, 2 * k * (2*k + 1)}, cosSeries: {1, 2 * k * (2*k - 1)}, atanSeries: {2*k - 1, 2*k + 1},
	}[s]
	return r[0], r[1]
}

// A coefficient holds c[k] within 2u. zeros is a lower bound on its leading zero bits: if c[k]
// exceeds u, then c[k] ≤ 2^-zeros.
type coefficient struct {
	value fixed
	zeros float64
}

// A coefficientCache holds the coefficients of a series that were needed so far.
type coefficientCache = atomic.Pointer[[]coefficient]

// coefficientsFor returns as many coefficients of s as |t| ≤ 2^-zeros needs: the first term that
// is left out is below u/2.
func (e *evaluator) coefficientsFor(s series, zeros float64) []coefficient {
	known := e.coefficients[s].Load()
	if known != nil {
		for k, c := range *known {
			if float64(k)*zeros+c.zeros > float64(e.bits+1) {
				return (*known)[:k]
			}
		}
	}
	// Go a quarter further than needed, so that the list is seldom made again.
	const guard = 32 // each step loses one unit of the last place at most
	var list []coefficient
	c, used := new(big.Int).Lsh(one.Mant, uint(e.bits+guard)), e.fixeds.used
	for k, last := int64(0), int64(math.MaxInt64); k <= last; k++ {
		var kept constant
		entry := coefficient{e.keep(&kept, e.load(dyadic.FromInt(c, -e.bits-guard))), float64(e.bits + guard - 1 - int64(c.BitLen()))}
		if list, e.fixeds.used = append(list, entry), used; float64(k)*zeros+entry.zeros > float64(e.bits+1) {
			last = min(last, k+k/4)
		}
		num, den := s.ratio(k + 1)
		c.Quo(c.Mul(c, big.NewInt(num)), big.NewInt(den))
	}
	e.coefficients[s].CompareAndSwap(known, &list)
	return e.coefficientsFor(s, zeros)
}

// zerosOf returns a lower bound on −log₂ of a number below 1. It replaces the logarithm of the
// fraction by its tangent at 1, which is cheaper and lies above it.
func zerosOf(bound float64) float64 {
	fraction, exp := math.Frexp(max(bound, 0x1p-1000))
	return (1-fraction)/math.Ln2 - float64(exp)
}

// seriesErr bounds the error of sum for an exact argument, in units of u.
//
// Since |t| ≤ 0.65, the geometric series 1 + |t| + t² + … is below 3. So every partial sum is
// below 3, and so is the error of each power of t, which is a product of two lower powers. One row
// (see sum) has these errors: 3·width from its powers, 6 from its coefficients, 9 from the power
// that multiplies the sum of the later rows, and 1 from its shift. The rows' errors are again
// weighted by a geometric series, which triples that. The terms that are left out add under 2.
const seriesErr = 3*(3*maxWidth+16) + 2

// maxWidth bounds the number of terms in a row.
const maxWidth = 64

// sum returns a series at t, for |t| ≤ bound ≤ 0.65.
//
// It uses rectangular splitting (Paterson and Stockmeyer, 1973). The n terms are cut into rows of
// width ≈ √n. Each row is one exact dot product with the powers of t below t^width, and Horner's
// rule in t^width joins the rows. So only about 2√n results have to be shifted, which is the costly step.
func (e *evaluator) sum(s series, t fixed, bound float64) fixed {
	c := e.coefficientsFor(s, zerosOf(bound))
	return e.horner(c, e.powersOf(t, len(c)))
}

// sumBoth is sum for two series, which share the powers of t.
func (e *evaluator) sumBoth(first, second series, t fixed, bound float64) (fixed, fixed) {
	zeros := zerosOf(bound)
	a, b := e.coefficientsFor(first, zeros), e.coefficientsFor(second, zeros)
	powers := e.powersOf(t, len(a)+len(b))
	return e.horner(a, powers), e.horner(b, powers)
}

// powersOf returns t^0 to t^width, with the best width for so many terms. The next call reuses the slice.
func (e *evaluator) powersOf(t fixed, terms int) []fixed {
	e.powers = append(e.powers[:0], e.unit(), t)
	for i := 2; i*i <= terms && i <= maxWidth; i++ {
		e.powers = append(e.powers, e.dot(times(e.powers[i/2], e.powers[i-i/2])))
	}
	return e.powers
}

// horner returns Σ c[k]·t^k, given the powers of t. The last row takes one term more than the
// others, since the place of the later rows' sum is free.
func (e *evaluator) horner(c []coefficient, powers []fixed) fixed {
	width := len(powers) - 1
	sum := c[len(c)-1].value
	for end := len(c) - 1; end > 0; {
		start := (end - 1) / width * width
		e.terms = append(e.terms[:0], times(sum, powers[end-start]))
		for i, coefficient := range c[start:end] {
			e.terms = append(e.terms, times(coefficient.value, powers[i]))
		}
		sum, end = e.dot(e.terms...), start
	}
	return sum
}

// smallTop is the top at and below which a function that behaves like x near 0, such as sin x, is
// computed as x times a series. For a larger x, fixed point loses at most 16 bits of relative accuracy.
const smallTop = -16

// timesSeries estimates x times a series at t, where |t| ≤ 2^smallTop and t is within 2u.
func (e *evaluator) timesSeries(x estimate, s series, t fixed, bound float64) estimate {
	return e.mul(x, e.estimateOf(e.sum(s, t, bound), seriesErr+2, 1))
}
