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
// step the digits so far are within 1.1 units of their last place of the exact result.
//
// Proof. The gauge reads M/P to within ε = n·2^-52. A digit is the integer nearest to 2^k·R/D, as far as
// the readings give it, where R is the remainder and |R/D| ≤ 1.1.
//
//   - For a quotient, D is the divisor, and |D|/P ≥ 1/17.5. The readings of R and D, and the roundings,
//     make R/D err by at most 2.1·17.5·ε + 3·2^-52.
//   - For the root of an x in [0.24, 1], D is √x + s, where s is the root so far. A reading of x or R errs
//     by 16ε, and D ≥ 0.97, so R/D errs by at most 35·ε + 14·2^-52. The first digit has s = 0, and is √x.
//
// Either error, times 2^k, is below 37/64. Rounding the digit adds 1/2, and the sum is below 1.1.

// digitsErr is the bound of Lemma D.
const digitsErr = 1.1

// digits has the steps of a long division, and its scratch.
type digits struct {
	steps                 []digitStep
	terms                 []kernel.IntegerTerm // of the result, one for each step
	remainder, subtrahend []Lanes
}

// A digitStep is the place of one digit.
type digitStep struct {
	radix    Lanes    // 2^k for a digit of k bits
	unit     float64  // its last place, or 2^-1000 if that is more
	power    *float64 // that place in fixed point
	weighted *float64 // the CRT digits of that place times 2^(C−1)
}

// beginDigits returns the steps, which it makes on the first call.
func (a *Arithmetic) beginDigits() *digits {
	if a.digits != nil {
		return a.digits
	}
	d := &digits{remainder: a.newResidues(), subtrahend: a.newResidues()}
	width := 46 - bounds.CeilLog2(a.gauge.count+1)
	for place := int64(0); place < a.bits; {
		k := min(width, a.bits-place)
		place += k
		d.steps = append(d.steps, digitStep{
			radix: kernel.Spread(Pow2(k)), unit: Pow2(-place),
			power: a.shifted(a.basis.Power(0), a.bits-place), weighted: a.shifted(a.gauge.weights, a.bits+gaugeTop-1-place),
		})
	}
	d.terms = make([]kernel.IntegerTerm, len(d.steps))
	a.digits = d
	return d
}

// reduce sets the remainder to radix·remainder − digit·subtrahend.
func (a *Arithmetic) reduce(remainder, subtrahend []Lanes, radix, digit *Lanes) {
	a.moduli.Sum(remainder, []kernel.IntegerTerm{
		kernel.PacketTimesWords(remainder, radix), kernel.PacketTimesWords(subtrahend, digit).Negated(),
	})
}

// Quo returns x/y.
func (a *Arithmetic) Quo(x, y *Packet) *Packet {
	if !y.tight {
		a.measure(y)
	}
	// Scale the dividend to at most 1/2, and the divisor to between 0.459 and 1. In units of 2^C the
	// latter is at least P/17.5, as Lemma D needs.
	d, xTops, yTops := a.beginDigits(), topsOf(x), topsOf(y)
	for lane := range xTops {
		xTops[lane]++
	}
	remainder, divisor := a.crtDigits(d.remainder, x, &xTops), a.crtDigits(d.subtrahend, y, &yTops)
	const leastDivisor = 0.459
	var reciprocal, digit, first Lanes
	for lane, g := range a.fractions(divisor) {
		if x.Live(lane) && y.Live(lane) && math.Abs(g)*a.gauge.scale >= leastDivisor {
			reciprocal[lane] = 1 / g
		}
	}
	for j := range d.steps {
		step := &d.steps[j]
		for lane, f := range a.fractions(remainder) {
			digit[lane] = math.RoundToEven(f * reciprocal[lane] * step.radix[0])
		}
		if d.terms[j] = kernel.NumberTimesWords(step.power, &digit); j == 0 {
			first = digit
		}
		if j+1 < len(d.steps) {
			a.reduce(remainder, divisor, &step.radix, &digit)
		}
	}
	z := a.Combine(d.terms...)
	z.tight = true
	for lane := range Size {
		// The quotient is at most 1.1, and the exact divisor at least 0.45.
		err := digitsErr + (x.Err[lane]*Pow2(-xTops[lane])+1.1*y.Err[lane]*Pow2(-yTops[lane]))/0.45
		z.Exp[lane] = x.Exp[lane] + xTops[lane] - y.Exp[lane] - yTops[lane]
		if z.Bound(lane, (math.Abs(first[lane])+2*digitsErr)*d.steps[0].unit, err); reciprocal[lane] == 0 {
			z.Fail(lane)
		}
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
	d, tops := a.beginDigits(), topsOf(x)
	for lane := range tops {
		tops[lane] += (x.Exp[lane]+tops[lane])&1 + 1 // the last 1 is for the unit of 2^(C−1)
	}
	remainder, subtrahend := a.crtDigits(d.remainder, x, &tops), d.subtrahend[:a.gauge.channels]
	clear(subtrahend)
	f := a.fractions(remainder)
	var root, sofar, scale, digit, previous Lanes
	for lane := range Size {
		if root[lane] = 1; x.Live(lane) && 2*a.gauge.scale*f[lane] >= 0.241 {
			scale[lane] = 2 * a.gauge.scale
			root[lane] = math.Sqrt(scale[lane] * f[lane])
		}
	}
	for j := range d.steps {
		step := &d.steps[j]
		previous = digit
		for lane := range digit {
			digit[lane] = math.RoundToEven(f[lane] * scale[lane] / (root[lane] + sofar[lane]) * step.radix[0])
			sofar[lane] += float64(digit[lane] * step.unit)
		}
		if d.terms[j] = kernel.NumberTimesWords(step.power, &digit); j+1 == len(d.steps) {
			break
		}
		a.moduli.Sum(subtrahend, []kernel.IntegerTerm{
			kernel.Addend(subtrahend), kernel.NumberTimesWords(d.steps[max(j-1, 0)].weighted, &previous), kernel.NumberTimesWords(step.weighted, &digit),
		})
		a.reduce(remainder, subtrahend, &step.radix, &digit)
		f = a.fractions(remainder)
	}
	z := a.Combine(d.terms...)
	z.tight = true
	for lane, top := range tops {
		// The computed and the exact root add up to at least 0.97.
		z.Exp[lane] = (x.Exp[lane] + top - 1) / 2
		if z.Bound(lane, sofar[lane]+0x1p-48, digitsErr+x.Err[lane]*Pow2(1-top)/0.97); scale[lane] == 0 {
			z.Fail(lane)
		}
	}
	return z
}
