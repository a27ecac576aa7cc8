package papers

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/primes"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// Scaling repeats the two experiments of Isupov, Knyazkov and Kuvaev (2018).
var Scaling = timing.Suite{
	Name:    "scaling",
	Summary: "the 2018 paper: division by a word and by a power of two, singly and in batches",
	Cases:   inEachSize(scalingCases),
	Batched: true,
}

const (
	wordTable  = "experiment 1, division by a word"
	shiftTable = "experiment 2, division by 2^D"

	paperFactor    = 727
	paperThreshold = 30
	paperShortD    = 32 // the top of its first range of D
	tableStep      = 8

	// classicalName names the baseline that suits any basis and any divisor: to
	// binary by mixed radix, a division in math/big, and back.
	classicalName = "classical"
)

func scalingCases(c timing.Config) ([]timing.Case, error) {
	all, err := systems(c, paperBases(8, 64), paperBases(8, 16, 24, 32, 40, 48, 56, 64))
	if err != nil {
		return nil, err
	}
	var words, shifts, batches []timing.Case
	for _, values := range timing.Choose(c, c.Values, []timing.Values{timing.Uniform}, []timing.Values{timing.Uniform, timing.Small}) {
		// The paper's values are uniform. Others, and the batches, take fewer sizes.
		fewer := fewerSystems(all)
		chosen := all
		if values != timing.Uniform {
			chosen = fewer
		}
		for _, s := range chosen {
			words = append(words, wordCase(c, s, values))
		}
		for _, long := range shiftRanges(c) {
			for _, s := range chosen {
				shifts = append(shifts, shiftCase(c, s, values, long))
			}
		}
		if values == timing.Uniform || len(c.Values) > 0 {
			batches = append(batches, batchCases(c, fewer, values)...)
		}
	}
	return slices.Concat(words, shifts, batches), nil
}

// fewerSystems returns the user's bases and, of the paper's, those of 8, 32 and 64 moduli.
func fewerSystems(all []system) []system {
	return slices.DeleteFunc(slices.Clone(all), func(s system) bool { return s.label == "" && s.Len() != 8 && s.Len()%32 != 0 })
}

// wordFactor returns the user's K, or else the paper's or, if the basis uses
// that, the next prime that it does not.
func (s system) wordFactor() uint64 {
	if s.divisor != nil {
		return *s.divisor
	}
	k := uint64(paperFactor)
	for new(big.Int).Mod(s.p, new(big.Int).SetUint64(k)).Sign() == 0 {
		k = primes.From(k+1, 1)[0]
	}
	return k
}

// quotients returns the residues of each value over its divisor.
func (s system) quotients(values []*big.Int, divisor func(i int) *big.Int) []rns.Int {
	quotients := make([]*big.Int, len(values))
	for i, v := range values {
		quotients[i] = new(big.Int).Quo(v, divisor(i))
	}
	return s.residues(quotients)
}

func wordCase(c timing.Config, s system, values timing.Values) timing.Case {
	k := s.wordFactor()
	row := s.row(wordTable, fmt.Sprint("scale by ", k), valuesLabel(values))
	if s.divisor != nil {
		row = s.fixing("K", fmt.Sprint(k)).row(wordTable, "scale by K", valuesLabel(values))
	}
	return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
		rng := c.Rand(row.String())
		us := generate(s.operandCount(256), func() *big.Int { return s.draw(rng, values) })
		xs, want := s.residues(us), s.quotients(us, func(int) *big.Int { return new(big.Int).SetUint64(k) })
		subject := prepared("interval", func() (*rns.Factor, error) { return s.NewFactor(k) }, func(f *rns.Factor) timing.Loop {
			e := s.NewEvaluator()
			return countingFallbacks(integerLoop(want, func(got []rns.Int) {
				for i, x := range xs {
					e.Scale(got[i], x, f)
				}
			}), e)
		})
		divisor := new(big.Int).SetUint64(k)
		classical := contender(classicalName, func() timing.Loop {
			e := s.NewEvaluator()
			return integerLoop(want, func(got []rns.Int) {
				for i, x := range xs {
					e.ScaleClassical(got[i], x, divisor)
				}
			})
		})
		return append([]timing.Contender{subject, classical}, s.answerers(c, integerAnswers(want), func(i int) arith.Request {
			return arith.Request{Op: arith.RScale, X: xs[i], K: k}
		})...), nil
	}}
}

// fastestKernel returns the best of the kernels that the user chose.
func fastestKernel(c timing.Config) (best string) {
	for _, name := range rnsfp.Kernels() {
		if slices.Contains(c.Kernels, name) {
			best = name
		}
	}
	return best
}

// shiftRanges says of each range of D whether it is the long one. A fixed D has one row.
func shiftRanges(c timing.Config) []bool {
	if len(c.Shifts) > 0 {
		return []bool{false}
	}
	return []bool{false, true}
}

// shiftRange names a range of D, and returns its top: 32 or, if long, log₂√P; and
// never so far that every quotient is 0.
func (s system) shiftRange(long bool) (op string, most int) {
	if long {
		return "shift, D to half of P", s.p.BitLen() / 2
	}
	return fmt.Sprint("shift, D to ", paperShortD), min(paperShortD, s.p.BitLen()-1)
}

// shiftCase draws D uniformly from its range.
func shiftCase(c timing.Config, s system, values timing.Values, long bool) timing.Case {
	op, most := s.shiftRange(long)
	row := s.row(shiftTable, op, valuesLabel(values))
	if s.shift != nil {
		row = s.fixing("D", fmt.Sprint(*s.shift)).row(shiftTable, "shift by D", valuesLabel(values))
	}
	row.Kernel = fastestKernel(c)
	if !long && s.shift == nil && values == timing.Uniform && s.isPapers(64) {
		row.Figures = publishedShiftSpeedups()
	}
	return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
		rng := c.Rand(row.String())
		us := generate(s.operandCount(128), func() *big.Int { return s.draw(rng, values) })
		ds := generate(len(us), func() uint { return s.shiftOr(1 + rng.UintN(uint(most))) })
		xs, want := s.residues(us), s.quotients(us, func(i int) *big.Int { return new(big.Int).Lsh(one, ds[i]) })
		var contenders []timing.Contender
		for n, method := range s.shiftMethods(row.Kernel) {
			contenders = append(contenders, prepared(method.name, method.prepare, func(shifter *rns.Shifter) timing.Loop {
				e := s.NewEvaluator()
				loop := integerLoop(want, func(got []rns.Int) {
					for i, x := range xs {
						e.Shift(got[i], x, ds[i], shifter)
					}
				})
				if n == 0 {
					return countingFallbacks(loop, e)
				}
				return loop
			}))
		}
		return append(contenders, s.answerers(c, integerAnswers(want), func(i int) arith.Request {
			return arith.Request{Op: arith.RShift, X: xs[i], K: uint64(ds[i])}
		})...), nil
	}}
}

// shiftOr returns the user's D, or else d. A longer shift than P's length gives 0 alike.
func (s system) shiftOr(d uint) uint {
	if s.shift != nil {
		return uint(min(*s.shift, uint64(s.p.BitLen())))
	}
	return d
}

type shiftMethod struct {
	name    string
	prepare func() (*rns.Shifter, error)
}

func (s system) stepMethod(threshold uint) shiftMethod {
	return shiftMethod{fmt.Sprint("step", threshold), func() (*rns.Shifter, error) { return s.NewStepShifter(threshold) }}
}

func (s system) shiftMethods(kernel string) []shiftMethod {
	return []shiftMethod{
		s.stepMethod(paperThreshold), s.stepMethod(15), s.stepMethod(1),
		{"parity", s.NewParityShifter},
		{"table", func() (*rns.Shifter, error) { return s.NewTableShifter(tableStep) }},
		{"one-pass", func() (*rns.Shifter, error) { return s.NewOnePassShifter(kernel) }},
		{classicalName, func() (*rns.Shifter, error) { return s.NewClassicalShifter(), nil }},
	}
}

// publishedShiftSpeedups are all that the paper's text gives for a processor:
// T = 30 on 64 moduli, in the first range.
func publishedShiftSpeedups() []result.Figure {
	over := func(name string, speedup result.Number) result.Figure {
		return result.Figure{Name: "speed-up over " + name, Value: speedup, Kind: result.Published, Source: source2018, Over: name}
	}
	return []result.Figure{over("step15", 2), over("parity", 8), over("gmp", 5)}
}
