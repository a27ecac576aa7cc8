package campaign

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// pairGuardBits is how far past the precision the parts of a pair are computed. That is done once,
// since MPC is slow, so an error below 2^-48 ulp is not measured to four digits.
const pairGuardBits = 64

const (
	reasonPower   = "C promises nothing for this complex power"
	reasonModulus = "the modulus overflows, so a part that cancels may do so too"
)

// ComplexErrors are the errors of a complex result: of each part in its own ulps, and of the whole in
// ulps of its modulus.
type ComplexErrors struct {
	Real      Ulps `json:"real"`
	Imaginary Ulps `json:"imaginary"`
	Modulus   Ulps `json:"modulus"`
}

// raise returns the larger of each error. e may be nil.
func (e *ComplexErrors) raise(other *ComplexErrors) *ComplexErrors {
	if e == nil || other == nil {
		return cmp.Or(e, other)
	}
	return &ComplexErrors{max(e.Real, other.Real), max(e.Imaginary, other.Imaginary), max(e.Modulus, other.Modulus)}
}

// faultsByWeight lists the faults of a part. A pair has the first that either part has.
var faultsByWeight = []Fault{FaultSpecial, FaultValue, FaultRounding, FaultZeroSign, FaultAcc}

// judgePair judges an answer to an operation that gives two numbers. Each part is judged as the
// answer to a request for its true value.
func (cfg *Config) judgePair(c Case, v *verdict) {
	r, h := c.Request, cfg.heldTo(c.Request)
	got := [2]arith.Answer{{Value: v.got.Value, Acc: v.got.Acc}, {Value: v.got.Second, Acc: v.got.SecondAcc}}
	truth := exact.ApproxPair(r, r.Prec+pairGuardBits)
	if mathfn.GivesComplex(r.Op) {
		truth = followChoices(r, truth, [2]arith.Value{got[0].Value, got[1].Value})
	}
	var parts [2]verdict
	for k := range parts {
		if parts[k] = (verdict{got: got[k], results: v.results}); k == 1 && mathfn.GivesInteger(r.Op) {
			parts[k].judgeInteger(r.Op, truth)
			continue
		}
		part := Case{Request: arith.Request{Op: arith.Sum, Prec: r.Prec, Mode: r.Mode, Args: truth[k : k+1]}, Range: c.Range, IsVector: c.IsVector}
		expected := cfg.expect(part)
		parts[k].want = expected.Answer
		cfg.judgeNumber(part, &parts[k], expected, h)
	}
	kind, flags, message := v.got.Kind, v.got.Flags, v.got.Message
	if v.want = pairOf(parts[0].want, parts[1].want); kind != arith.Pair {
		v.fault = FaultError
		return
	}
	v.got = pairOf(parts[0].got, parts[1].got)
	v.got.Message = message
	if i := slices.IndexFunc(faultsByWeight, func(f Fault) bool { return f == parts[0].fault || f == parts[1].fault }); i >= 0 {
		v.fault = faultsByWeight[i]
	}
	v.ulps, v.measured = max(parts[0].ulps, parts[1].ulps), parts[0].measured || parts[1].measured
	switch {
	case mathfn.GivesComplex(r.Op) && v.measured:
		v.judgeWhole(r, truth, parts, h)
	case !mathfn.GivesComplex(r.Op) && flags != 0:
		v.judgePairFlags(r, flags, h)
	}
}

func pairOf(first, second arith.Answer) arith.Answer {
	return arith.Answer{Kind: arith.Pair, Value: first.Value, Acc: first.Acc, Second: second.Value, SecondAcc: second.Acc}
}

// judgeInteger judges the exponent of Frexp, or the quotient of Remquo, of which C fixes only the
// sign and the last three bits. Neither means anything beside an infinity or NaN.
func (v *verdict) judgeInteger(op arith.Op, truth [2]arith.Value) {
	got, want := v.got.Value, truth[1]
	if v.want = (arith.Answer{Value: want, Acc: arith.Exact}); truth[0].IsNaN() || op == arith.Frexp && truth[0].IsInf() {
		return
	}
	if op == arith.Remquo && got.IsRegular() && got.Exp() >= 0 {
		got = exact.Approx(arith.Request{Op: arith.Fmod, Args: []arith.Value{got, arith.NewValue(big.NewInt(8), 0)}}, 3)
	}
	if got.Compare(want) != arith.Equal {
		v.fault, v.ulps, v.measured = FaultValue, math.Inf(1), true
	}
}

// judgePairFlags holds Sincos, Remquo and Frexp to raising invalid for a new NaN, and neither overflow
// nor division by zero. The flags of complex functions are not checked, since C lets them be spurious.
func (v *verdict) judgePairFlags(r arith.Request, flags arith.Flags, h held) {
	v.got.Flags, v.want.Flags = flags, arith.FlagsStated
	if v.want.Value.IsNaN() && !slices.ContainsFunc(r.Args, arith.Value.IsNaN) {
		v.want.Flags |= arith.FlagInvalid
	}
	open := h.Flags | arith.FlagsStated
	if r.Op == arith.Sincos {
		open |= arith.FlagInexact | arith.FlagUnderflow
	}
	if v.fault == "" && (flags^v.want.Flags)&^open != 0 {
		v.fault = FaultFlags
	}
}

// judgeWhole measures the errors of a complex result. If its parts are ignored, the error in ulps of
// the modulus is what the bound holds for.
func (v *verdict) judgeWhole(r arith.Request, truth [2]arith.Value, parts [2]verdict, h held) {
	got := [2]arith.Value{v.got.Value, v.got.Second}
	modulus, whole := exact.Approx(arith.Request{Op: arith.Hypot, Args: truth[:]}, 8), v.ulps
	measurable := modulus.IsRegular() && !got[0].IsNaN() && !got[1].IsNaN()
	if measurable {
		whole = math.Hypot(ulpsAt(v.results, r.Prec, got[0], truth[0], modulus.Top()), ulpsAt(v.results, r.Prec, got[1], truth[1], modulus.Top()))
	}
	if v.complex = (&ComplexErrors{Ulps(parts[0].ulps), Ulps(parts[1].ulps), Ulps(whole)}); !h.Parts || !h.bounded {
		return
	}
	if cancels := r.Op == arith.CMul || r.Op == arith.CDiv || r.Op == arith.CPow; cancels && modulus.IsRegular() && modulus.Top() >= v.results.Emax {
		*v = verdict{excluded: reasonModulus}
		return
	}
	if v.ulps = whole; r.Op == arith.CPow && h.Conditioning {
		v.ulps = math.Ldexp(whole, -int(mathfn.PowerLoss(r)))
	}
	if !measurable || v.ulps > h.bound {
		return
	}
	v.fault = ""
	for k, part := range parts {
		if part.fault == FaultZeroSign && truth[k].IsZero() { // which says on what side of a cut the result is
			v.fault = FaultZeroSign
		}
	}
}

// ulpsAt returns the distance from got to truth, in ulps of a number whose exponent is top. As in
// [exact.Range.Ulps], what is past the top of the range counts as 2^(Emax+1).
func ulpsAt(g exact.Range, prec uint, got, truth arith.Value, top int64) float64 {
	clamp := func(v arith.Value) arith.Value {
		if v.IsInf() || v.IsRegular() && v.Top() > g.Emax {
			return arith.FromFloat64(2).Scale(g.Emax).WithSign(v.Signbit())
		}
		return v
	}
	unit := max(min(top, g.Emax)-int64(prec)+1, g.Smallest(prec).Top())
	miss := exact.Approx(arith.Request{Op: arith.Sub, Args: []arith.Value{clamp(got), clamp(truth)}}, 53)
	return miss.WithSign(false).Scale(-unit).Float64()
}

// isOpenPower reports whether r is a complex power that a library may get wrong in any way. C has no
// special values for it, and allows e^(y·log x), which may leave no digit.
func (s *Settings) isOpenPower(r arith.Request) bool {
	if r.Op != arith.CPow {
		return false
	}
	special := slices.ContainsFunc(r.Args, func(v arith.Value) bool { return v.IsInf() || v.IsNaN() }) || r.Args[0].IsZero() && r.Args[1].IsZero()
	return special || s.ignored(r.Op).Conditioning && mathfn.PowerLoss(r) > int64(r.Prec)/2
}

// followChoices returns the true complex result of r, with the library's choice wherever Annex G of
// the C standard leaves one.
func followChoices(r arith.Request, truth, got [2]arith.Value) [2]arith.Value {
	isInf := func(z [2]arith.Value) bool { return z[0].IsInf() || z[1].IsInf() }
	re, im := r.Args[0], r.Args[1]
	switch {
	case r.Op == arith.CAdd || r.Op == arith.CSub:
		return truth
	case (r.Op == arith.CMul || r.Op == arith.CDiv) && isInf(truth) && isInf(got): // any infinity will do
		return got
	// C17 gave these parts values, which were NaN before.
	case r.Op == arith.CTanh && re.IsZero() && (im.IsInf() || im.IsNaN()):
		truth[0] = valueOrNaN(re, got[0])
	case r.Op == arith.CTan && im.IsZero() && (re.IsInf() || re.IsNaN()):
		truth[1] = valueOrNaN(im, got[1])
	case r.Op == arith.CAcosh && re.IsZero() && im.IsNaN():
		halfPi := exact.Approx(arith.Request{Op: arith.Acos, Args: []arith.Value{re}}, r.Prec+pairGuardBits)
		truth[1] = valueOrNaN(halfPi.WithSign(got[1].Signbit()), got[1])
	}
	withNaN := truth[0].IsNaN() || truth[1].IsNaN() || slices.ContainsFunc(r.Args, arith.Value.IsNaN)
	for k, part := range truth {
		positive := k == 0 && (r.Op == arith.CSqrt || r.Op == arith.CLog || r.Op == arith.CAcosh)
		openZero := part.IsZero() && (re.IsInf() && im.IsInf() || r.Op == arith.CDiv || r.Op == arith.CPow)
		if openZero || withNaN && !part.IsRegular() && !positive {
			truth[k] = part.WithSign(got[k].Signbit())
		}
	}
	return truth
}

func valueOrNaN(v, got arith.Value) arith.Value {
	if got.IsNaN() {
		return got
	}
	return v
}
