package ball

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// This file finds quotients and square roots by long division on residues, some 40 bits at a step.
// The gauge reads the remainder, which gives the next digit. The new remainder is then exact, and no longer
// than the old one. So a step takes time proportional to the precision, and nothing is ever shifted
// down or converted. Digits have either sign, so that one which is off by a unit needs no correction:
// the next makes up for it.
//
// Lemma D. With n moduli in the gauge, let a digit have k bits, where (n+1)·2^k ≤ 2^46. Then after every
// step the digits so far are within 1.3 units of their last place of the exact result.
//
// Proof. The kernel reads M/P to within ε = 1.25·n·2^-52. A digit is the integer nearest to 2^k·R/D, as far as
// the readings give it, where R is the remainder and |R/D| ≤ 1.3.
//
//   - For a quotient, D is the divisor, and |D|/P ≥ 1/17.5. The readings of R and D, and the roundings,
//     make R/D err by at most 2.3·17.5·ε + 3·2^-52.
//   - For the root of an x in [0.24, 1], D is √x + s, where s is the root so far. A reading of x or R errs
//     by 16ε, and D ≥ 0.97, so R/D errs by at most 39·ε + 16·2^-52. The first digit has s = 0, and is √x.
//
// Either error, times 2^k, is below 51/64. Rounding the digit adds 1/2, and the sum is below 1.3.

// digitsErr is the bound of Lemma D.
const digitsErr = 1.3

// beginDivision returns the long division, which it makes on the first call.
func (a *Arithmetic) beginDivision(root bool) *kernel.LongDivision {
	if a.division == nil {
		d := &kernel.LongDivision{Remainder: a.newResidues()[:a.gauge.count], Subtrahend: a.newResidues()}
		width := 46 - bounds.CeilLog2(a.gauge.count+1)
		for place := int64(0); place < a.bits; {
			k := min(width, a.bits-place)
			place += k
			// Place has the CRT digits of the unit times 2^(C−1).
			d.Steps = append(d.Steps, kernel.DigitStep{Radix: Pow2(k), Unit: Pow2(-place), Place: a.shifted(a.gauge.weights, a.bits+gaugeTop-1-place)})
		}
		a.division = d
	}
	d := a.division
	d.Root, d.Scale, d.Divisor, d.Sum = root, Lanes{}, kernel.Spread(1), Lanes{}
	return d
}

// divide runs the long division and returns its result. The lanes that have no Scale fail.
func (a *Arithmetic) divide(errs *Lanes) *Packet {
	z, d := a.next(), a.division
	a.moduli.Divide(z.X, d)
	for lane, sum := range &d.Sum {
		if z.Bound(lane, math.Abs(sum)+sumRadius(sum), digitsErr+errs[lane]); d.Scale[lane] == 0 {
			z.Fail(lane)
		}
	}
	z.tight, a.divided = true, z
	return z
}

// sumRadius bounds the error of the digits' sum in float64. Only adding the second digit rounds by much: the
// later ones are below 2^-70 together, and none adds more error than its own size.
func sumRadius(sum float64) float64 { return float64(math.Abs(sum)*0x1p-52) + 0x1p-68 }

// Quo returns x/y.
func (a *Arithmetic) Quo(x, y *Packet) *Packet {
	if !y.tight {
		a.measure(y)
	}
	// Scale the dividend to at most 1/2, and the divisor to between leastDivisor and 1. In units of 2^C the
	// latter is at least P/17.5, as Lemma D needs.
	const leastDivisor = 0.459
	d, xTops, yTops := a.beginDivision(false), topsOf(x), topsOf(y)
	for lane := range xTops {
		xTops[lane]++
	}
	d.Fraction = a.fractions(a.crtDigits(d.Remainder, x, &xTops))
	var errs Lanes
	for lane, g := range a.fractions(a.crtDigits(d.Subtrahend, y, &yTops)) {
		if x.Live(lane) && y.Live(lane) && math.Abs(g)*a.gauge.scale >= leastDivisor {
			// The quotient is at most 1.1, and the exact divisor at least 0.45.
			errs[lane] = (x.Err[lane]*Pow2(-xTops[lane]) + 1.1*y.Err[lane]*Pow2(-yTops[lane])) * (1 / 0.45)
			d.Scale[lane], d.Divisor[lane] = 1, g
		}
	}
	z := a.divide(&errs)
	for lane := range z.Exp {
		z.Exp[lane] = x.Exp[lane] + xTops[lane] - y.Exp[lane] - yTops[lane]
	}
	return z
}

// Sqrt returns √x. A lane fails unless it is surely positive.
//
// With the root so far s, whose last place is h, the remainder is (x − s²)/h. A new digit d with the place h′ takes
// d·(2s + d·h′) from it, and that factor is the subtrahend. Both are kept as multiples of 2^(1−C).
func (a *Arithmetic) Sqrt(x *Packet) *Packet {
	if !x.tight {
		a.measure(x)
	}
	// Scale x to between 0.24 and 1, by a power of four.
	d, tops := a.beginDivision(true), topsOf(x)
	for lane := range tops {
		tops[lane] += (x.Exp[lane]+tops[lane])&1 + 1 // the last 1 is for the unit of 2^(C−1)
	}
	d.Fraction = a.fractions(a.crtDigits(d.Remainder, x, &tops))
	clear(d.Subtrahend[:a.gauge.count])
	var errs Lanes
	for lane, f := range &d.Fraction {
		if scale := 2 * a.gauge.scale; x.Live(lane) && scale*f >= 0.241 {
			// The computed and the exact root add up to at least 0.97.
			errs[lane] = x.Err[lane] * Pow2(1-tops[lane]) * (1 / 0.97)
			d.Scale[lane], d.Divisor[lane] = scale, math.Sqrt(scale*f)
		}
	}
	z := a.divide(&errs)
	for lane, top := range tops {
		z.Exp[lane] = (x.Exp[lane] + top - 1) / 2
	}
	return z
}
