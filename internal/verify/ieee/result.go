package ieee

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A Result is the answer that some rules call for, with its flags, and the
// choices that they leave to a library.
type Result struct {
	arith.Answer
	Optional arith.Flags   // may be raised or not
	Other    *arith.Answer // another answer that is as right; may be nil
	Replaced bool          // the value is not IEEE 754's: it was flushed, or it saturated
}

// Expect returns the right result of r, rounded into g.
func (u Rules) Expect(r arith.Request, g exact.Range) Result {
	a := g.Answer(r)
	wide, v := a, a.Value
	if inside := v.IsRegular() && g.Emin < v.Top() && v.Top() < g.Emax; a.Kind == arith.Number && a.Acc != arith.Exact && !inside {
		wide = limitless.Answer(r)
	}
	return u.result(r, g, a, wide)
}

// Narrow returns the result in g of a library that answered r in a wider range.
// Its flags are stated if its accuracy is, since they follow from that.
func (u Rules) Narrow(r arith.Request, g exact.Range, wide arith.Answer) Result {
	switch {
	case wide.Kind == arith.Pair:
		return u.narrowPair(r, g, wide)
	case r.Op == arith.Nextafter && r.Args[0].Compare(r.Args[1]) == arith.Greater: // it steps on the same way
		r.Mode = arith.Down
	case r.Op == arith.Nextafter:
		r.Mode = arith.Up
	}
	res := u.result(r, g, g.Narrow(wide, r.Prec, r.Mode), wide)
	if wide.Acc == arith.Unstated {
		res.Acc, res.Flags = arith.Unstated, 0
	}
	return res
}

// narrowPair narrows each number of a pair. It states no flags.
func (u Rules) narrowPair(r arith.Request, g exact.Range, pair arith.Answer) Result {
	part := arith.Request{Op: arith.Sum, Prec: r.Prec, Mode: r.Mode}
	first, second := u.Narrow(part, g, arith.Answer{Value: pair.Value, Acc: pair.Acc}), u.Narrow(part, g, arith.Answer{Value: pair.Second, Acc: pair.SecondAcc})
	if pair.Value, pair.Acc = first.Value, first.Acc; !mathfn.GivesInteger(r.Op) {
		pair.Second, pair.SecondAcc = second.Value, second.Acc
	}
	return Result{Answer: pair}
}

// stepFlags returns the flags of Nextafter. Its result is exact, but C has it signal as a rounding
// would when it leaves the normal numbers.
func stepFlags(x, y, next arith.Value, g exact.Range) arith.Flags {
	switch {
	case next.IsNaN(), x.Compare(y) == arith.Equal:
	case next.IsInf():
		return arith.FlagOverflow | arith.FlagInexact
	case next.IsZero(), next.Top() < g.Emin:
		return arith.FlagUnderflow | arith.FlagInexact
	}
	return 0
}

// roundsToInteger reports whether op is Rint or one of its kin with a fixed mode.
func roundsToInteger(op arith.Op) bool {
	return op == arith.Rint || arith.Floor <= op && op <= arith.Trunc
}

// result applies the rules to a, which is IEEE 754's answer in g. Overflow and
// tininess are defined by wide, the answer with an unbounded exponent.
func (u Rules) result(r arith.Request, g exact.Range, a, wide arith.Answer) Result {
	res := Result{Answer: a}
	if a.Kind == arith.Comparison && a.Order == arith.Unordered {
		res.Optional = arith.FlagInvalid // a comparison may be quiet or signalling
	}
	if a.Kind == arith.Number || a.Kind == arith.Comparison {
		res.Flags = arith.FlagsStated
	}
	if a.Kind != arith.Number {
		return res
	}
	if r.Op == arith.Nextafter {
		res.Acc, res.Flags = arith.Exact, res.Flags|stepFlags(r.Args[0], r.Args[1], a.Value, g)
		return res
	}
	w, inexact := wide.Value, isInexact(a)
	switch {
	case roundsToInteger(r.Op) && !w.Same(r.Args[0]):
		res.Optional = arith.FlagInexact // C's rint raises it, nearbyint does not, and floor might until C23
	case inexact:
		res.Flags |= arith.FlagInexact
	}
	switch {
	case w.IsNaN():
		res.signalNaN(r)
	case w.IsInf() && !inexact:
		if len(r.Args) > 0 && !slices.ContainsFunc(r.Args, arith.Value.IsInf) {
			res.Flags |= arith.FlagDivByZero
		}
		u.saturate(&res, r, g, true)
	case w.IsInf(), w.IsRegular() && u.overflows(w, g, r.Prec):
		res.Flags |= arith.FlagOverflow | arith.FlagInexact
		u.saturate(&res, r, g, g.Round(powerOfTwo(g.Emax+1).WithSign(w.Signbit()), r.Prec, r.Mode).Value.IsInf())
	case w.IsZero() && inexact, w.IsRegular() && w.Top() < g.Emin:
		if u.underflow(&res); u.Flush && u.Tininess == EitherWay {
			// Software often rounds as if it had subnormals, and flushes those.
			g.Subnormals = true
			if gradual := g.Narrow(wide, r.Prec, r.Mode); gradual.Value.IsRegular() && gradual.Value.Top() == g.Emin {
				gradual.Flags, res.Optional = res.Flags, res.Optional|arith.FlagUnderflow
				res.Other = &gradual
			}
		}
	case w.Width() == 1 && w.Top() == g.Emin && wide.Acc == accuracy(w, true):
		u.underflowBeforeRounding(&res)
	}
	return res
}

// signalNaN raises invalid for a NaN that came from numbers. IEEE 754 leaves it
// open beside a NaN operand, as in 0·∞ + NaN.
func (res *Result) signalNaN(r arith.Request) {
	switch {
	case len(r.Args) == 0:
	case !slices.ContainsFunc(r.Args, arith.Value.IsNaN):
		res.Flags |= arith.FlagInvalid
	case len(r.Args) > 2 && slices.ContainsFunc(r.Args, arith.Value.IsInf):
		res.Optional |= arith.FlagInvalid
	}
}

// saturate replaces a result past the largest number, in a format with no infinity.
func (u Rules) saturate(res *Result, r arith.Request, g exact.Range, infinite bool) {
	if !u.NoInf {
		return
	}
	largest := u.Largest(g, r.Prec).WithSign(res.Value.Signbit())
	res.Value, res.Acc, res.Replaced = largest, accuracy(largest, false), true
	if infinite {
		res.Other = new(res.Answer)
		res.Value, res.Acc = arith.NaN(), arith.Unstated
	}
}

// underflow settles a tiny result.
func (u Rules) underflow(res *Result) {
	if u.Flush {
		res.Value, res.Acc, res.Replaced = arith.Zero(res.Value.Signbit()), accuracy(res.Value, false), true
		res.Flags |= arith.FlagUnderflow
		res.Optional |= arith.FlagInexact // x86 raises it on a flush, and Arm does not
	}
	if isInexact(res.Answer) {
		res.Flags |= arith.FlagUnderflow | arith.FlagInexact
	}
}

// underflowBeforeRounding settles a result that was tiny until it rounded up to 2^Emin.
func (u Rules) underflowBeforeRounding(res *Result) {
	switch tiny := *res; u.Tininess {
	case AfterRounding:
	case BeforeRounding:
		u.underflow(res)
	default:
		res.Optional |= arith.FlagUnderflow
		if u.underflow(&tiny); u.Flush {
			res.Other, res.Optional = &tiny.Answer, res.Optional|tiny.Optional
		}
	}
}

func isInexact(a arith.Answer) bool { return a.Acc == arith.Above || a.Acc == arith.Below }

// accuracy returns that of a value with v's sign whose magnitude grew, or shrank.
func accuracy(v arith.Value, grew bool) arith.Accuracy {
	if grew != v.Signbit() {
		return arith.Above
	}
	return arith.Below
}

func powerOfTwo(n int64) arith.Value { return arith.NewValue(big.NewInt(1), n) }
