package exactsum

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// Specials records the terms of a sum that are zero, infinite or NaN, for the rules of IEEE 754.
type Specials struct {
	zeros, infinities signSet
	nan               bool
	invalid           bool // some product was 0·∞
}

type signSet uint8

const (
	positive signSet = 1 << iota
	negative
)

// sign returns the mask of a set with at most one member.
func (s signSet) sign() int8 { return -int8(s >> 1) }

// Note records a term that is not regular.
func (s *Specials) Note(form uint8, neg int8) {
	sign := positive << (neg & 1)
	switch form {
	case kernel.Zero:
		s.zeros |= sign
	case kernel.Infinite:
		s.infinities |= sign
	default:
		s.nan = true
	}
}

// noteProduct records x·y, or its negative if flip is Minus.
func (s *Specials) noteProduct(x, y *kernel.Head, flip int8) {
	form, invalid := kernel.SpecialProduct(x.Form, y.Form)
	s.Note(form, x.Neg^y.Neg^flip)
	s.invalid = s.invalid || invalid
}

// AreFinite reports whether no term is an infinity or NaN.
func (s *Specials) AreFinite() bool { return !s.nan && s.infinities == 0 }

// Result returns the sum, where it is not finite or has no regular term. invalid says that numbers gave NaN.
func (s *Specials) Result(mode big.RoundingMode) (form uint8, neg int8, invalid bool) {
	switch {
	case s.nan:
		return kernel.NaN, kernel.Plus, s.invalid
	case s.infinities == positive|negative:
		return kernel.NaN, kernel.Plus, true
	case s.infinities != 0:
		return kernel.Infinite, s.infinities.sign(), false
	case s.zeros == positive|negative:
		return kernel.Zero, rounding.CancelledSign(mode), false
	}
	return kernel.Zero, s.zeros.sign(), false
}
