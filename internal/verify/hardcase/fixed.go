package hardcase

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
)

// Fixed holds second arguments that every case on a basis is to have, for a
// method that knows only those. Each that is nil is drawn as usual.
type Fixed struct {
	Divisor *uint64  `json:"divisor,omitempty"` // of rscale and, if it is below P, of rdiv; not 0
	Shift   *uint64  `json:"shift,omitempty"`   // of rshift
	Further []uint64 `json:"further,omitempty"` // the moduli of rext and rextc

	Drop      uint64 `json:"drop,omitempty"`      // how many moduli rdrop drops, if not 0
	Plaintext uint64 `json:"plaintext,omitempty"` // the T of rround, if not 0
}

// String names all that f fixes. Shards are of one run only if their settings print alike.
func (f Fixed) String() string {
	return fmt.Sprint([]string{f.Describe(arith.RScale), f.Describe(arith.RShift), f.Describe(arith.RExt), f.Describe(arith.RDrop), f.Describe(arith.RRound)})
}

// Describe names what f fixes for op, or returns "" if that is nothing.
func (f Fixed) Describe(op arith.Op) string {
	switch {
	case f.Divisor != nil && (op == arith.RScale || op == arith.RDiv):
		return fmt.Sprint("divisor ", *f.Divisor)
	case f.Shift != nil && op == arith.RShift:
		return fmt.Sprint("shift ", *f.Shift)
	case f.Drop != 0 && op == arith.RDrop:
		return fmt.Sprint("drop ", f.Drop)
	case f.Plaintext != 0 && op == arith.RRound:
		return fmt.Sprint("plaintext modulus ", f.Plaintext)
	case f.Further != nil && (op == arith.RExt || op == arith.RExtC):
		return fmt.Sprint("further moduli ", f.Further)
	}
	return ""
}

// Fix gives every case of the stream the second argument that f has for it.
// A small basis is then swept whole.
func (s *Residues) Fix(f Fixed) error {
	if f.Describe(s.op) == "" {
		return nil
	}
	var second, divisor *big.Int
	switch s.op {
	case arith.RExt, arith.RExtC:
		s.recipe.place = func(_ residueGen, r *arith.Request, _ *big.Int) { r.Further = slices.Clone(f.Further) }
		return nil
	case arith.RDrop:
		if f.Drop >= uint64(len(s.basis)) {
			return fmt.Errorf("dropping %d of %d moduli leaves no modulus", f.Drop, len(s.basis))
		}
		s.drops = dropsOf(int(f.Drop), int(f.Drop), s.modes)
		s.use(s.recipe)
		return nil
	case arith.RRound:
		s.plaintext = f.Plaintext
		s.use(residueRecipe{
			partners: func(*Residues) int { return 1 }, fewSeconds: true, sample: residueGen.rounded,
			place: func(_ residueGen, r *arith.Request, _ *big.Int) { r.K = f.Plaintext },
		})
		return nil
	case arith.RShift:
		second, divisor = new(big.Int).SetUint64(*f.Shift), power(int(min(*f.Shift, uint64(s.product.BitLen()))))
	default:
		if second = new(big.Int).SetUint64(*f.Divisor); s.op == arith.RDiv && second.Cmp(s.product) >= 0 {
			return nil
		}
		divisor = second
	}
	place := s.recipe.place
	s.use(ofXAlone(
		func(g residueGen, kind Kind) *big.Int { return g.dividend(kind, divisor) },
		func(g residueGen, r *arith.Request, _ *big.Int) { place(g, r, second) }))
	return nil
}
