package campaign

import (
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// simpler lists valid requests that are strictly simpler than c's, the boldest
// first.
func simpler(c Case) iter.Seq[arith.Request] {
	r := c.Request
	return func(yield func(arith.Request) bool) {
		switch {
		case r.Op.IsResidue():
			smallerIntegers(r, yield)
		case r.Op == arith.Set:
			for _, r.Text = range shorterLiterals(r.Text) {
				if !yield(r) {
					return
				}
			}
		default:
			prec := r.Prec
			for _, arg := range r.Args { // those of several parts may be wider
				prec = max(prec, arg.Width())
			}
			misfit := func(v arith.Value) bool { return !c.Range.Holds(v, prec) }
			for args := range simplerArgs(r.Op, r.Args) {
				if r.Args = args; !slices.ContainsFunc(args, misfit) && !yield(r) {
					return
				}
			}
			if r = c.Request; r.N != nil && r.N.Sign() != 0 {
				r.N = new(big.Int).Quo(r.N, big.NewInt(2))
				yield(r)
			}
		}
	}
}

func simplerArgs(op arith.Op, args []arith.Value) iter.Seq[[]arith.Value] {
	return func(yield func([]arith.Value) bool) {
		if perTerm, variadic := op.Arity(); variadic {
			for terms := (len(args)/perTerm + 1) / 2; terms > 0; terms /= 2 {
				for i := 0; i+terms*perTerm <= len(args); i += terms * perTerm {
					if !yield(slices.Delete(slices.Clone(args), i, i+terms*perTerm)) {
						return
					}
				}
			}
		}
		if len(args) > 1 && args[0].Signbit() && !yield(mapValues(args, arith.Value.Neg)) {
			return
		}
		if len(args) > 1 && args[0].IsRegular() && args[0].Top() != 0 {
			if !yield(mapValues(args, func(v arith.Value) arith.Value { return v.Scale(-args[0].Top()) })) {
				return
			}
		}
		for i, arg := range args {
			for _, v := range simplerValues(arg) {
				if !yield(slices.Replace(slices.Clone(args), i, i+1, v)) {
					return
				}
			}
		}
	}
}

func mapValues(args []arith.Value, f func(arith.Value) arith.Value) []arith.Value {
	mapped := make([]arith.Value, len(args))
	for i, arg := range args {
		mapped[i] = f(arg)
	}
	return mapped
}

// simplerValues returns v without its sign, with fewer bits, or with an
// exponent nearer 0.
func simplerValues(v arith.Value) []arith.Value {
	var values []arith.Value
	if v.Signbit() {
		values = append(values, v.Neg())
	}
	if !v.IsRegular() {
		return values
	}
	for _, top := range slices.Compact([]int64{0, v.Top() % 2, v.Top() / 2}) {
		if top != v.Top() {
			values = append(values, v.Scale(top-v.Top()))
		}
	}
	width := v.Width()
	for drop := width - 1; drop > 0; drop /= 2 {
		values = append(values, arith.NewValue(new(big.Int).Rsh(v.Mant(), drop), v.Exp()+int64(drop)).WithSign(v.Signbit()))
	}
	// Clear the bits between the first and the last few, which decide rounding.
	for keep := uint(1); keep+1 < width; keep *= 4 {
		middle := new(big.Int).Rsh(v.Mant(), keep)
		if middle.SetBit(middle, int(width-keep-1), 0); middle.Sign() != 0 {
			mant := middle.Sub(v.Mant(), middle.Lsh(middle, keep))
			values = append(values, arith.NewValue(mant, v.Exp()).WithSign(v.Signbit()))
		}
	}
	return values
}

// shorterLiterals returns text without its sign, its exponent or its last
// digits.
func shorterLiterals(text string) []string {
	markers := "eE"
	if strings.ContainsAny(text, "xX") {
		markers = "pP"
	}
	digits, exponent := text, ""
	if i := strings.LastIndexAny(text, markers); i >= 0 {
		digits, exponent = text[:i], text[i:]
	}
	texts := []string{strings.TrimLeft(text, "+-")}
	if exponent != "" {
		texts = append(texts, digits+exponent[:1]+"0")
	}
	for drop := len(digits) - 1; drop > 0; drop /= 2 {
		kept := digits[:len(digits)-drop]
		texts = append(texts, strings.TrimSuffix(kept, ".")+exponent)
	}
	return slices.DeleteFunc(texts, func(shorter string) bool {
		_, err := arith.ParseLiteral(shorter)
		return err != nil || len(shorter) >= len(text)
	})
}

// smallerIntegers lowers X, Y or both, or N; halves K; and drops further moduli.
func smallerIntegers(r arith.Request, yield func(arith.Request) bool) {
	system, err := exact.NewSystem(r.Basis)
	if err != nil {
		return
	}
	if halved := r; r.K > 1 {
		if halved.K /= 2; !yield(halved) {
			return
		}
	}
	for i := 0; i < len(r.Further) && len(r.Further) > 1; i++ {
		fewer := r
		if fewer.Further = r.Further[i : i+1]; !yield(fewer) {
			return
		}
	}
	x, y := r.N, new(big.Int)
	if r.N == nil {
		x = system.Int(r.X)
	}
	if r.Y != nil {
		y = system.Int(r.Y)
	}
	for drop := uint(max(x.BitLen(), y.BitLen())); drop > 0; drop /= 2 {
		lowX, lowY := new(big.Int).Rsh(x, drop), new(big.Int).Rsh(y, drop)
		for _, pair := range [][2]*big.Int{{lowX, lowY}, {lowX, y}, {x, lowY}} {
			if pair[0].Cmp(x) == 0 && pair[1].Cmp(y) == 0 || r.Op == arith.RDiv && pair[1].Sign() == 0 {
				continue
			}
			smaller := r
			if r.N != nil {
				smaller.N = pair[0]
			} else if smaller.X = system.Residues(pair[0]); r.Y != nil {
				smaller.Y = system.Residues(pair[1])
			}
			if !yield(smaller) {
				return
			}
		}
	}
}
