package funcs

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
)

func bigFloat(n dyadic.Number, prec uint) *big.Float {
	x := new(big.Float).SetPrec(prec).SetInt(n.Mant)
	if n.Neg {
		x.Neg(x)
	}
	return x.SetMantExp(x, int(n.Exp))
}

// Correct rounding rests on the running bounds, which a wrong result would
// betray only once in 2^30 cases. So they are checked themselves.
func TestEstimatesKeepTheirBounds(t *testing.T) {
	counts := map[uint]int{66: 150, 303: 100, 1500: 10}
	if testing.Short() {
		counts = map[uint]int{66: 30, 303: 10}
	}
	for prec, count := range counts {
		tr := coretest.New(t, prec+20, core.Config{}) // so that operands lose bits
		draw := func(spread int) dyadic.Number { return tr.Float(tr.Value(spread)).Number().Trim() }
		for range count {
			x, y, n := draw([]int{1, 4, 28}[tr.IntN(3)]), draw(12), 1+tr.Uint64N(1<<16)
			size, offset := withSign(x, false), scaled(y, -y.Top()-1-tr.Int64N(40))
			near := func(c dyadic.Number, neg bool) dyadic.Number {
				return tr.Float(tr.Wide().Add(bigFloat(c, 2*prec), bigFloat(withSign(offset, neg), 2*prec))).Number()
			}
			above, below, nearPi := near(one, false), near(one, true), near(elementary.Pi(prec), x.Neg)
			if fraction := scaled(size, -max(x.Top(), 0)); tr.IntN(2) == 0 {
				below = fraction
			}
			if isUnit(x) {
				continue
			}
			for name, f := range map[string]func(e *evaluator) estimate{
				"exp":                func(e *evaluator) estimate { return e.exp(x, 0) },
				"expm1":              func(e *evaluator) estimate { return e.expm1(x) },
				"log":                func(e *evaluator) estimate { return e.log(x) },
				"log near 1":         func(e *evaluator) estimate { return e.log(above) },
				"log near 0":         func(e *evaluator) estimate { return e.logOf(e.minusOne(above), 0) },
				"log1p":              func(e *evaluator) estimate { return e.log1p(e.operand(withSign(scaled(below, -1), x.Neg))) },
				"pow":                func(e *evaluator) estimate { return e.pow(x, y, prec) },
				"integer":            func(e *evaluator) estimate { return e.integerPower(x, n, y.Neg) },
				"sin":                func(e *evaluator) estimate { return e.sine(e.reduce(x), 0) },
				"sin near π":         func(e *evaluator) estimate { return e.sine(e.reduce(nearPi), 0) },
				"cos":                func(e *evaluator) estimate { return e.sine(e.reduce(x), 1) },
				"tan":                func(e *evaluator) estimate { return e.tan(x) },
				"angle":              func(e *evaluator) estimate { return e.angle(size, y) },
				"asin":               func(e *evaluator) estimate { return e.asin(below) },
				"acos":               func(e *evaluator) estimate { return e.acos(withSign(below, x.Neg)) },
				"sinh":               func(e *evaluator) estimate { return e.sinh(size) },
				"cosh":               func(e *evaluator) estimate { return e.cosh(size) },
				"tanh":               func(e *evaluator) estimate { return e.tanh(size) },
				"asinh":              func(e *evaluator) estimate { return e.asinh(size) },
				"acosh":              func(e *evaluator) estimate { return e.acosh(above) },
				"atanh":              func(e *evaluator) estimate { return e.atanh(below) },
				"log modulus":        func(e *evaluator) estimate { return e.logModulus(x, y) },
				"log modulus near 1": func(e *evaluator) estimate { return e.logModulus(below, offset) },
				"root part":          func(e *evaluator) estimate { return e.rootPart(x, y) },
				"wide exp":           func(e *evaluator) estimate { return e.call(call{sinhFactor, scaled(x, hugeTop+1-x.Top())}) },
				"hypot":              func(e *evaluator) estimate { return e.hypot(x, y) },
			} {
				e, finer := acquire(tr.Context, prec), acquire(tr.Context, prec+100)
				rough, fine := f(e), f(finer)
				miss := bigFloat(rough.scaled(-fine.shift).number(), 4*prec)
				miss.Sub(miss.Quo(miss, bigFloat(fine.value.Number(), 4*prec)), big.NewFloat(1))
				units, _ := miss.SetMantExp(miss, int(e.bits)).Float64()
				require.LessOrEqual(t, math.Abs(units), rough.err+0x1p-20, "%s at %d bits", name, prec)
				e.release()
				finer.release()
			}
		}
	}
}

func TestSeriesKeepTheirBounds(t *testing.T) {
	for _, prec := range []uint{66, 303} {
		tr := coretest.New(t, prec, core.Config{})
		e := acquire(tr.Context, prec)
		for s := range seriesCount {
			for zeros := range 12 {
				n := dyadic.FromInt(big.NewInt(int64(tr.IntN(2)*2-1)*(650_000_000-tr.Int64N(1<<20))), -30-int64(zeros*zeros))
				if n.Exp < -e.bits {
					break // the argument would not be exact
				}
				x, want, term := bigFloat(n, 2*prec), new(big.Float).SetPrec(2*prec), bigFloat(one, 2*prec)
				for k := int64(1); term.MantExp(nil) > -int(prec)-8; k++ {
					num, den := s.ratio(k)
					want.Add(want, term)
					term.Quo(term.Mul(term.Mul(term, x), big.NewFloat(float64(num))), big.NewFloat(float64(den)))
				}
				sum := e.floats.next().SetResidues(e.sum(s, e.load(n), math.Abs(e.rough(n))), e.bits+2, -e.bits)
				units, _ := want.SetMantExp(want.Sub(want, tr.Exactly(sum)), int(e.bits)).Float64()
				require.LessOrEqual(t, math.Abs(units), float64(seriesErr), "series %d", s)
			}
		}
		e.release()
	}
}

func TestAnEstimateWithinItsErrorOfABoundaryDecidesNothing(t *testing.T) {
	const prec, bits, err = 128, 55, 100
	tr := coretest.New(t, prec, core.Config{})
	e := acquire(tr.Context, prec)
	defer e.release()
	for _, boundary := range []float64{1 + 0x1p-52, -1.5, 2 - 0x1p-52} {
		for units, want := range map[float64]bool{0: false, err: false, -err: false, 8 * err: true, -8 * err: true} {
			x := tr.NewFloat().SetFloat64(boundary)
			x.Round(x.FMA(x, tr.NewFloat().SetFloat64(math.Ldexp(units, -int(e.bits))), x))
			_, certain := e.decide(estimate{value: x, err: err}, bits)
			require.Equal(t, want, certain, "%v units from %v", units, boundary)
			_, certain = e.decide(estimate{value: x, err: math.Inf(1)}, bits)
			require.False(t, certain)
		}
	}
}
