package rational

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/parallel"
)

// This file clears denominators, which turns decimals and fractions into binary floats.

// A factor is the integer multiple·5^fives, which clears the denominators of some numbers.
// Powers of two need no clearing.
type factor struct {
	multiple *big.Int // of every fraction's denominator
	fives    int64
	// longest bounds log₂ of the odd part of each number that has been added, before scaling.
	longest float64
	// shift is the length of the factor. The numbers are also divided by 2^shift, so that each
	// changes by less than a factor of two, and stays inside the exponent range.
	shift int
}

// add makes f clear the denominator of x too.
func (f *factor) add(x number) {
	if x.isZero() {
		return
	}
	size := x.digitBits() + bitsOf5*float64(x.e5)
	if x.denominator != "" {
		d := integer(x.denominator, 10)
		size -= float64(d.BitLen() - 1)
		f.multiple.Mul(f.multiple, d.Quo(d, new(big.Int).GCD(nil, nil, f.multiple, d)))
	}
	f.fives, f.longest = max(f.fives, -x.e5), max(f.longest, size)
}

// bits returns a precision that holds the factor, and its product with each number that was added.
func (f *factor) bits() float64 {
	return f.longest + bitsOf5*float64(f.fives) + float64(f.multiple.BitLen()) + 1
}

func (f *factor) integer() *big.Int { return new(big.Int).Mul(f.multiple, powerOf5(f.fives)) }

// value returns what the numbers are multiplied by, which lies in [1, 2).
func (f *factor) value(ctx *rnsfp.Context) *rnsfp.Float {
	x := ctx.NewFloat().SetInt(f.integer())
	return x.Ldexp(x, -f.shift)
}

// A scaling makes some matrices of one height exact in a working context.
type scaling struct {
	factors []factor // one for each row, or one for all
	bits    uint     // a precision that holds every scaled entry
}

// newScaling returns a scaling with a factor for each row of the matrices, or with one for all.
// It returns nil as soon as that needs more than limit bits.
func newScaling(limit uint, byRows bool, matrices ...Matrix) *scaling {
	var parts []Matrix
	for _, m := range matrices {
		parts = append(parts, m.parts()...)
	}
	rows, s := matrices[0].Rows, &scaling{factors: make([]factor, 1)}
	if byRows {
		s.factors = make([]factor, rows)
	}
	share := rows / len(s.factors)
	err := parallel.InParts(len(s.factors), func(from, to int) error {
		for k := from; k < to; k++ {
			if !s.factors[k].clear(parts, k*share, (k+1)*share, limit) {
				return ErrTooManyBits
			}
		}
		return nil
	})
	if err != nil {
		return nil
	}
	for _, f := range s.factors {
		s.bits = max(s.bits, uint(math.Ceil(f.bits())))
	}
	return s
}

// clear sets f to the factor for the rows from first up to end, or reports false if that needs more than limit bits.
func (f *factor) clear(matrices []Matrix, first, end int, limit uint) bool {
	f.multiple = big.NewInt(1)
	for _, m := range matrices {
		for n := first * m.Cols; n < end*m.Cols; n++ {
			if f.add(parse(m.At(n/m.Cols, n%m.Cols))); f.bits() > float64(limit) {
				return false
			}
		}
	}
	f.shift = f.integer().BitLen() - 1
	return true
}

// apply returns m scaled, in a context of at least s.bits. An entry within a factor of two of
// overflow may become infinite, which rnsfp then refuses.
func (s *scaling) apply(ctx *rnsfp.Context, m Matrix) Dense {
	return m.convert(ctx, func(z *rnsfp.Float, row int, literal string) {
		x, f := parse(literal), &s.factors[row%len(s.factors)]
		if x.isZero() {
			z.SetInt64(0)
			return
		}
		n := integer(x.digits, x.base)
		if n.Mul(n, f.multiple); x.denominator != "" {
			n.Quo(n, integer(x.denominator, 10))
		}
		if n.Mul(n, powerOf5(f.fives+x.e5)); x.neg {
			n.Neg(n)
		}
		z.Ldexp(z.SetInt(n), int(x.e2)-f.shift)
	})
}
