//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

func (c context) fromDoubles(z *C.rnsfp_matrix, rows, cols C.size_t, x *C.double) {
	m := c.newMatrix(dimension(rows), dimension(cols))
	c.give(z, m.SetFloat64s(array[float64]("x", x, int(rows*cols))))
}

func (context) toDoubles(x *C.double, a matrix) { a.Float64s(array[float64]("x", x, a.size())) }

func (c context) fromComplexDoubles(z *C.rnsfp_matrix, rows, cols C.size_t, x *C.double) {
	m := c.newCMatrix(dimension(rows), dimension(cols))
	c.giveComplex(z, m.SetComplex128s(array[complex128]("x", x, int(rows*cols))))
}

func (c context) toComplexDoubles(x *C.double, a matrix) {
	c.asComplex(a).Complex128s(array[complex128]("x", x, a.size()))
}

// packed is the caller's arrays for rnsfp_from_limbs or rnsfp_to_limbs.
type packed struct {
	kinds     []uint8
	exponents []int64
	limbs     []big.Word
	width     int
}

func newPacked(kinds *C.uint8_t, exponents *C.int64_t, limbs *C.uint64_t, count, width int) *packed {
	return &packed{
		array[uint8]("kinds", kinds, count), array[int64]("exponents", exponents, count),
		array[big.Word]("limbs", limbs, count*width), width,
	}
}

func (p *packed) mantissa(n int) []big.Word { return p.limbs[n*p.width:][:p.width] }

// forms gives the form of a number from its kind, shifted right past the sign bit.
var forms = [...]dyadic.Form{C.RNSFP_FINITE >> 1: dyadic.Finite, C.RNSFP_INFINITE >> 1: dyadic.Inf, C.RNSFP_NAN >> 1: dyadic.NaN}

// maxTop bounds the exponent range: a magnitude lies in [2^(top−1), 2^top), where |top| ≤ maxTop.
const maxTop = core.MaxTop

const exponentRange = "the range from 2^(-2^30) to 2^(2^30-1)"

func refuseRange(i, j int, what string) {
	refuse(C.RNSFP_ERR_RANGE, "element (%d, %d): %s lies outside %s", i, j, what, exponentRange)
}

// check refuses what Import could not read, or would silently overflow or underflow.
func (p *packed) check(cols int) {
	for n, kind := range p.kinds {
		if int(kind>>1) >= len(forms) {
			refuse(C.RNSFP_ERR_ARGUMENT, "element (%d, %d): %d is not a kind of number", n/cols, n%cols, kind)
		}
		if exp := p.exponents[n]; (exp < -maxTop || exp > maxTop-int64(p.width)*bits.UintSize) && forms[kind>>1] == dyadic.Finite {
			length := int64(new(big.Int).SetBits(p.mantissa(n)).BitLen())
			if length > 0 && (exp < -maxTop-length || exp > maxTop-length) {
				refuseRange(n/cols, n%cols, "the number")
			}
		}
	}
}

func (c context) fromLimbs(z *C.rnsfp_matrix, rows, cols C.size_t, kinds *C.uint8_t, exponents *C.int64_t, limbs *C.uint64_t, width C.size_t) {
	m := c.newMatrix(dimension(rows), dimension(cols))
	if width == 0 || float64(width)*float64(rows*cols)*8 > 1<<47 {
		refuse(C.RNSFP_ERR_ARGUMENT, "a width of %d limbs is impossible", int64(width))
	}
	p := newPacked(kinds, exponents, limbs, int(rows*cols), int(width))
	p.check(int(cols))
	(*core.Matrix)(m).Import(func(n int, x *core.Binary) {
		kind := p.kinds[n]
		x.Form, x.Neg, x.Exp, x.Words = forms[kind>>1], kind&C.RNSFP_NEGATIVE != 0, p.exponents[n], p.mantissa(n)
	})
	c.give(z, m)
}

func (c context) toLimbs(kinds *C.uint8_t, exponents *C.int64_t, limbs *C.uint64_t, width C.size_t, a matrix, alignment C.rnsfp_alignment) {
	if want := (*core.Context)(c.Context).MantissaWords(); width != C.size_t(want) {
		refuse(C.RNSFP_ERR_ARGUMENT, "%d bits need a width of %d limbs, not %d", c.Prec(), want, int64(width))
	}
	if alignment > C.RNSFP_ODD {
		refuse(C.RNSFP_ERR_ARGUMENT, "%d is not an rnsfp_alignment", int32(alignment))
	}
	p := newPacked(kinds, exponents, limbs, a.size(), int(width))
	(*core.Matrix)(a.Matrix).Export(func(n int, x *core.Binary) { p.store(n, x, alignment == C.RNSFP_ODD) })
}

func (p *packed) store(n int, x *core.Binary, odd bool) {
	var kind uint8
	if x.Neg {
		kind = C.RNSFP_NEGATIVE
	}
	switch x.Form {
	case dyadic.Inf:
		kind |= C.RNSFP_INFINITE
	case dyadic.NaN:
		kind = C.RNSFP_NAN
	case dyadic.Zero, dyadic.Finite:
	}
	mantissa := p.mantissa(n)
	switch {
	case x.Form != dyadic.Finite:
		clear(mantissa)
	case odd:
		x.Exp += dropTrailingZeros(mantissa, x.Words)
	default:
		copy(mantissa, x.Words)
	}
	p.kinds[n], p.exponents[n] = kind, x.Exp
}

// dropTrailingZeros sets z to the odd part of x, which is not zero, and returns the bits dropped.
func dropTrailingZeros(z, x []big.Word) int64 {
	words := 0
	for x[words] == 0 {
		words++
	}
	x = x[words:]
	shift, last := uint(bits.TrailingZeros(uint(x[0]))), len(x)-1
	for i := range last {
		z[i] = x[i]>>shift | x[i+1]<<(bits.UintSize-shift)
	}
	z[last] = x[last] >> shift
	clear(z[len(x):])
	return int64(words)*bits.UintSize + int64(shift)
}
