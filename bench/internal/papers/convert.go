package papers

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/primes"
)

// Convert times the ways out of a basis, and the way in.
var Convert = timing.Suite{
	Name:    "convert",
	Summary: "base extension, conversion to and from binary, and homomorphic encryption's conversions",
	Cases:   inEachSize(convertCases),
	Batched: true,
}

// A conversion lists the contenders for values us, whose residues are xs.
type conversion func(s system, c timing.Config, us []*big.Int, xs []rns.Int) []timing.Contender

func convertCases(c timing.Config) ([]timing.Case, error) {
	all, err := systems(c, paperBases(32), paperBases(8, 32, 64))
	if err != nil {
		return nil, err
	}
	var cases []timing.Case
	for _, work := range []struct {
		op         string
		contenders conversion
	}{{"extend", system.extension}, {"to binary", system.toBinary}, {"from binary", system.fromBinary}} {
		for _, values := range timing.Choose(c, c.Values, []timing.Values{timing.Uniform}, []timing.Values{timing.Uniform, timing.Small}) {
			for _, s := range all {
				row := s.row("", work.op, valuesLabel(values))
				if work.op == "extend" && s.further != nil {
					row = s.fixing("to", describeList(s.further)).row("", work.op, valuesLabel(values))
				}
				cases = append(cases, timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
					us, xs := s.operands(c, row, values, s.operandCount(256))
					return work.contenders(s, c, us, xs), nil
				}})
			}
		}
	}
	more, err := encryptionCases(c)
	return append(cases, more...), err
}

// extension extends to the user's moduli, or else doubles the basis with the next primes.
func (s system) extension(c timing.Config, us []*big.Int, xs []rns.Int) []timing.Contender {
	further := s.further
	if further == nil {
		further = primes.From(slices.Max(s.Moduli())+1, s.Len())
	}
	want := make([]rns.Int, len(us))
	for i, u := range us {
		want[i] = remainders(u, further)
	}
	prepare := func() (*rns.Extension, error) { return s.NewExtension(further...) }
	loop := func(e *rns.Evaluator, extend func(*rns.Evaluator, []uint64, rns.Int, *rns.Extension), ext *rns.Extension) timing.Loop {
		return integerLoop(want, func(got []rns.Int) {
			for i, x := range xs {
				extend(e, got[i], x, ext)
			}
		})
	}
	return append([]timing.Contender{
		prepared("interval", prepare, func(ext *rns.Extension) timing.Loop {
			e := s.NewEvaluator()
			return countingFallbacks(loop(e, (*rns.Evaluator).Extend, ext), e)
		}),
		prepared("mixed-radix", prepare, func(ext *rns.Extension) timing.Loop {
			return loop(s.NewEvaluator(), (*rns.Evaluator).ExtendMixedRadix, ext)
		}),
	}, s.answerers(c, integerAnswers(want), func(i int) arith.Request {
		return arith.Request{Op: arith.RExt, X: xs[i], Further: further}
	})...)
}

func (s system) toBinary(c timing.Config, us []*big.Int, xs []rns.Int) []timing.Contender {
	loop := func(convert func(z *big.Int, x rns.Int) *big.Int) timing.Loop {
		got := generate(len(us), func() *big.Int { return new(big.Int) })
		return timing.Loop{
			Units: float64(len(us)),
			Run: timing.Clock(func() {
				for i, x := range xs {
					got[i] = convert(got[i], x)
				}
			}),
			Check: func() error {
				for i, z := range got {
					if z.Cmp(us[i]) != 0 {
						return fmt.Errorf("result %d is %v, not %v", i, z, us[i])
					}
					z.SetInt64(-1)
				}
				return nil
			},
		}
	}
	want := make([]arith.Answer, len(us))
	for i, u := range us {
		want[i] = arith.Answer{Kind: arith.Whole, N: u}
	}
	return append([]timing.Contender{
		contender("interval", func() timing.Loop {
			e := s.NewEvaluator()
			return countingFallbacks(loop(e.Big), e)
		}),
		contender("mixed-radix", func() timing.Loop { return loop(func(_ *big.Int, x rns.Int) *big.Int { return s.Big(x) }) }),
	}, s.answerers(c, want, func(i int) arith.Request { return arith.Request{Op: arith.RBin, X: xs[i]} })...)
}

func (s system) fromBinary(c timing.Config, us []*big.Int, _ []rns.Int) []timing.Contender {
	// The operands' own residues come from the method that is timed.
	want := make([]rns.Int, len(us))
	for i, u := range us {
		want[i] = remainders(u, s.Moduli())
	}
	horner := contender("horner", func() timing.Loop {
		return integerLoop(want, func(got []rns.Int) {
			for i, u := range us {
				s.Reduce(got[i], u)
			}
		})
	})
	return append([]timing.Contender{horner}, s.answerers(c, integerAnswers(want), func(i int) arith.Request {
		return arith.Request{Op: arith.RRes, N: us[i]}
	})...)
}
