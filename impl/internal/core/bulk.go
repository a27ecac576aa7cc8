package core

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file converts all the elements of a matrix at once. The values are those that converting
// each element would give. Elements are numbered row by row; for the other order, convert the transpose.

// A Binary is a number in binary that does not own its words. A finite one is
// ±Words·2^Exp, least word first; the other forms have only a sign.
type Binary struct {
	Form  dyadic.Form
	Neg   bool
	Exp   int64
	Words []big.Word
}

// Exponents are clamped to maxBinaryExp. That still overflows the range for a mantissa of any length, but not an int64.
const maxBinaryExp = 1 << 60

// Import sets element n of m to what read puts in x, rounded in m's mode and into the range. Any exponent
// and any number of words will do, and words that are all zero give a zero of that sign. They
// are not changed or kept. Several goroutines may call read at once.
// Nothing is allocated for an element.
func (m *Matrix) Import(read func(n int, x *Binary)) {
	m.storeEach(func(w *Workspace, first int, cells []Cell) {
		x := &w.converter.lent
		for k, z := range cells {
			if read(first+k, x); x.Form == dyadic.Finite {
				w.queueWords(z, x.Words, SignMask(x.Neg), min(max(x.Exp, -maxBinaryExp), maxBinaryExp), m.mode)
			} else {
				z.setSpecial(specialForm(dyadic.Number{Form: x.Form}), SignMask(x.Neg))
			}
		}
		x.Words = nil
	})
}

// MantissaWords returns how many words hold p bits.
func (c *Context) MantissaWords() int { return CeilDiv(int(c.prec), bits.UintSize) }

// Export calls write with each element of m, exactly. A finite one has [Context.MantissaWords]
// words with the top bit set, as in MPFR. It lasts until write returns. Several goroutines may
// call write at once. Nothing is allocated for an element.
func (m *Matrix) Export(write func(n int, x *Binary)) {
	m.shareConversion(func(w *Workspace, from, to int) {
		w.eachMagnitude(m, from, to, func(n int, x Cell, l residue.Limbs) { write(n, w.binary(x, l)) })
	})
}

// binary returns an element, given its magnitude, in the converter's storage.
func (w *Workspace) binary(x Cell, l residue.Limbs) *Binary {
	z := &w.converter.lent
	if !x.regular() {
		*z = Binary{Form: x.specialNumber().Form, Neg: x.neg != 0}
		return z
	}
	words := w.converter.words[:w.MantissaWords()]
	shift := len(words)*bits.UintSize - l.BitLen()
	l.Words(words, shift)
	z.Form, z.Neg, z.Exp, z.Words = dyadic.Finite, x.neg != 0, x.exp-int64(shift), words
	return z
}

func (m *Matrix) checkCount(n int) {
	if n != m.rows*m.cols {
		panic(ErrShape)
	}
}

// SetBigFloats sets the elements of m to x, rounded, and returns m. A nil is NaN.
func (m *Matrix) SetBigFloats(x []*big.Float) *Matrix {
	m.checkCount(len(x))
	m.storeEach(func(w *Workspace, first int, cells []Cell) {
		// All the lengths are read first, so that their cache misses overlap.
		var lengths [batchRows]uint
		for k, f := range x[first:][:len(cells)] {
			if f != nil {
				lengths[k] = f.MinPrec()
			}
		}
		for k, z := range cells {
			switch f, c := x[first+k], w.converter; {
			case f == nil:
				z.setSpecial(nan, Plus)
			case f.IsInf():
				z.setSpecial(infinite, SignMask(f.Signbit()))
			case f.Sign() == 0:
				z.setSpecial(zero, SignMask(f.Signbit()))
			default:
				// A whole number of words is copied out with no shift.
				size, exp := (int(lengths[k])+bits.UintSize-1)&-bits.UintSize, f.MantExp(&c.scaled)
				c.scaled.SetMantExp(&c.scaled, size).Int(&c.integer)
				w.queueWords(z, c.integer.Bits(), SignMask(f.Signbit()), int64(exp)-int64(size), m.mode)
			}
		}
	})
	return m
}

// BigFloats returns the elements of m, with its precision and mode, and nil for NaN. It reuses
// dst, and the numbers within its length.
func (m *Matrix) BigFloats(dst []*big.Float) []*big.Float {
	count, given := m.rows*m.cols, len(dst)
	if count > given { // each new number has a header, and words
		memory.Reserve(int64(count-given) * (64 + m.ctx.Bits()/8))
	}
	dst = slices.Grow(dst, max(count-given, 0))[:count]
	clear(dst[min(given, count):])
	m.shareConversion(func(w *Workspace, from, to int) {
		var fresh []big.Float
		var signed [2]big.Int
		w.eachMagnitude(m, from, to, func(n int, x Cell, l residue.Limbs) {
			if x.form == nan {
				dst[n] = nil
				return
			}
			if dst[n] == nil {
				if len(fresh) == 0 {
					fresh = make([]big.Float, min(to-n, batchRows))
				}
				dst[n], fresh = &fresh[0], fresh[1:]
			}
			f := dst[n]
			if f.Prec() != w.Prec() {
				f.SetPrec(0).SetPrec(w.Prec())
			}
			switch f.SetMode(m.mode); x.form {
			case zero:
				f.SetFloat64(math.Copysign(0, float64(x.neg)))
			case infinite:
				f.SetInf(x.neg != 0)
			default:
				// The sign is an index, since a branch on it would often be mispredicted.
				b := w.binary(x, l)
				signed[0].SetBits(b.Words)
				signed[1].Neg(signed[1].SetBits(b.Words))
				f.SetMantExp(f.SetInt(&signed[x.neg&1]), int(b.Exp))
			}
		})
	})
	return dst
}

// SetFloat64s sets the elements of m to x, rounded, and returns m.
func (m *Matrix) SetFloat64s(x []float64) *Matrix {
	m.checkCount(len(x))
	m.storeEach(func(w *Workspace, first int, cells []Cell) {
		for k, z := range cells {
			switch f, neg := x[first+k], SignMask(math.Signbit(x[first+k])); {
			case math.IsNaN(f):
				z.setSpecial(nan, Plus)
			case math.IsInf(f, 0):
				z.setSpecial(infinite, neg)
			default:
				fraction, exp := math.Frexp(math.Abs(f))
				l := w.nextLimbs(2)
				l.SetUint64(uint64(fraction * (1 << 53)))
				z.setRounded(l, neg, int64(exp)-53, int(w.prec), m.mode)
				w.queue(z)
			}
		}
	})
	return m
}

// Float64s returns the float64 nearest to each element of m, in dst if that has room.
func (m *Matrix) Float64s(dst []float64) []float64 {
	if cap(dst) < m.rows*m.cols {
		dst = memory.Make[float64](m.rows * m.cols)
	}
	dst = dst[:m.rows*m.cols]
	m.shareConversion(func(w *Workspace, from, to int) {
		w.eachMagnitude(m, from, to, func(n int, x Cell, l residue.Limbs) {
			switch sign := float64(x.neg | 1); x.form {
			case nan:
				dst[n] = math.NaN()
			case zero:
				dst[n] = math.Copysign(0, sign)
			case infinite:
				dst[n] = math.Inf(int(sign))
			default:
				dst[n] = math.Copysign(rounding.NearestFloat64(l, x.exp), sign)
			}
		})
	})
	return dst
}
