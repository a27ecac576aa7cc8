package papers

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
)

// ILC times the interval-logarithmic float of Korzhavina and Knyazkov (2019).
var ILC = timing.Suite{
	Name:    "ilc",
	Summary: "the 2019 paper: interval-logarithmic multiplication against rnsfp and MPFR",
	Cases:   inEachSize(ilcCases),
	Batched: true,
}

const (
	timesTable = "time and error"
	// spareBits is how far P must exceed 2^(2p) for a truncated product to be
	// well within an ulp. rnsfp asks the same of a named basis.
	spareBits = 8
)

// A floatSystem is a basis with the precision that it is measured at.
type floatSystem struct {
	system
	prec uint
}

// A floatWork is what an ilc row does to its operands.
type floatWork uint8

const (
	mulFitting floatWork = iota // of p-bit operands: the paper's best case
	mulScaled                   // of two unrounded products, as in a chain: its worst
	addition
)

func (w floatWork) String() string { return [...]string{"mul", "mul of products", "add"}[w] }

func ilcCases(c timing.Config) ([]timing.Case, error) {
	all, err := floatSystems(c)
	if err != nil {
		return nil, err
	}
	var cases []timing.Case
	for _, work := range []floatWork{mulFitting, mulScaled, addition} {
		for _, values := range timing.Choose(c, c.Values, []timing.Values{timing.Uniform}, []timing.Values{timing.Uniform}) {
			for _, s := range all {
				cases = append(cases, s.floatCase(c, work, values))
			}
		}
	}
	return append(cases, cycleModelCases(c)...), nil
}

// floatSystems returns the user's bases, at the precisions given or the highest
// that each holds; or else the shortest bases of the paper's two word sizes.
func floatSystems(c timing.Config) (all []floatSystem, err error) {
	named, err := systems(c, nil, nil)
	for _, s := range named {
		highest := []uint{uint(min(max((s.p.BitLen()-1-spareBits)/2, arith.MinPrec), arith.MaxPrec))}
		for _, prec := range timing.Choose(c, c.Precisions, highest, highest) {
			all = append(all, floatSystem{s, prec})
		}
	}
	if len(c.Bases) > 0 {
		return all, err
	}
	for _, width := range timing.Choose(c, nil, []uint{62}, []uint{62, 16}) {
		for _, prec := range timing.Choose(c, c.Precisions, []uint{256, 1024}, []uint{256, 512, 1024, 2048}) {
			s, err := newSystem(primesUnder(width, 2*prec+spareBits), fmt.Sprintf("moduli=%dbit", width))
			if err != nil {
				return nil, err
			}
			all = append(all, floatSystem{s, prec})
		}
	}
	return all, nil
}

// primesUnder returns the largest primes of the given width, enough for their
// product to exceed 2^bits.
func primesUnder(width, bits uint) (list []uint64) {
	product := big.NewInt(1)
	for p := new(big.Int).Lsh(one, width); uint(product.BitLen()) <= bits; p.Sub(p, one) {
		if p.ProbablyPrime(0) {
			list = append(list, p.Uint64())
			product.Mul(product, p)
		}
	}
	return list
}

func (s floatSystem) floatCase(c timing.Config, work floatWork, values timing.Values) timing.Case {
	row := s.row(timesTable, work.String(), valuesLabel(values))
	row.Variant = strings.TrimSpace(strings.TrimSuffix(row.Variant, valuesLabel(timing.Uniform)))
	row.Prec, row.Deferred, row.Kernel = s.prec, true, fastestKernel(c)
	if s.p.BitLen() <= int(2*s.prec+spareBits) {
		reason := fmt.Sprintf("%d bits of precision need moduli whose product is at least 2^%d", s.prec, 2*s.prec+spareBits)
		return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
			return []timing.Contender{timing.Absent("rnslog", reason)}, nil
		}}
	}
	return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
		task := s.newFloatTask(c.Rand(row.String()), work, values)
		contenders := []timing.Contender{task.byLogarithms("rnslog", 2)}
		if work == mulScaled {
			// A binary operand fills a decimal mantissa, so base 10 always scales here.
			contenders = append(contenders, task.byLogarithms("base10", 10))
		}
		contenders = append(contenders, task.byIntervals())
		if !c.WithoutRNSFP {
			contenders = append(contenders, task.byRNSFP(row.Kernel))
		}
		if mpfr, ok := c.Reference("mpfr"); ok {
			contenders = append(contenders, task.byReference(mpfr))
		}
		return contenders, nil
	}}
}

// A floatTask holds the operands of a row. Each is the exact product of two
// p-bit factors, of which the second is 1 unless the work is mulScaled.
type floatTask struct {
	floatSystem
	work   floatWork
	xs, ys []factors
}

type factors [2]arith.Value

func (f factors) product() arith.Value {
	mant := new(big.Int).Mul(f[0].Mant(), f[1].Mant())
	return arith.NewValue(mant, f[0].Exp()+f[1].Exp()).WithSign(f[0].Signbit() != f[1].Signbit())
}

// newFloatTask draws factors with random signs and exponents within ±8. Small
// ones have a quarter of the bits. Near-boundary ones lie just under 2, so that
// a product all but overflows and a sum may cancel.
func (s floatSystem) newFloatTask(rng *rand.Rand, work floatWork, values timing.Values) floatTask {
	factor := func() arith.Value {
		mant, top := ofBits(rng, int(s.prec)), rng.Int64N(17)-8
		switch values {
		case timing.Small:
			mant = ofBits(rng, int(s.prec/4))
		case timing.Boundary:
			mant, top = new(big.Int).Lsh(one, s.prec), 1
			mant.Sub(mant, big.NewInt(1+rng.Int64N(1<<min(s.prec-1, 4))))
		default:
		}
		return arith.NewValue(mant, top-int64(mant.BitLen())).WithSign(rng.IntN(2) == 0)
	}
	operand := func() factors {
		if work == mulScaled {
			return factors{factor(), factor()}
		}
		return factors{factor(), arith.FromFloat64(1)}
	}
	count := s.operandCount(64)
	return floatTask{s, work, generate(count, operand), generate(count, operand)}
}
