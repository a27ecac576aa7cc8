package exact

import (
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/cache"
)

// A System converts between integers and their residues in one basis. It is
// safe for concurrent use.
type System struct {
	basis   arith.Basis
	product *big.Int
	// inverses[i] is the inverse of the product of basis[:i], modulo basis[i].
	inverses []uint64
}

// NewSystem returns the residue number system with the given basis.
func NewSystem(basis arith.Basis) (*System, error) {
	if err := basis.Check(); err != nil {
		return nil, err
	}
	s := &System{basis: slices.Clone(basis), product: big.NewInt(1)}
	for _, modulus := range basis {
		m := new(big.Int).SetUint64(modulus)
		s.inverses = append(s.inverses, new(big.Int).ModInverse(s.product, m).Uint64())
		s.product.Mul(s.product, m)
	}
	return s, nil
}

// Product returns the product of the moduli.
func (s *System) Product() *big.Int { return new(big.Int).Set(s.product) }

// Residues returns the residues of x ≥ 0.
func (s *System) Residues(x *big.Int) []uint64 { return remainders(x, s.basis) }

func remainders(x *big.Int, moduli []uint64) []uint64 {
	residues := make([]uint64, len(moduli))
	for i, m := range moduli {
		residues[i] = remainder(x, m)
	}
	return residues
}

// Int returns the least integer with the given residues, by Garner's method.
func (s *System) Int(residues []uint64) *big.Int {
	x, weight := new(big.Int), big.NewInt(1)
	var word, term big.Int
	for i, m := range s.basis {
		missing, borrow := bits.Sub64(residues[i], remainder(x, m), 0)
		hi, lo := bits.Mul64(missing+borrow*m, s.inverses[i])
		x.Add(x, term.Mul(weight, word.SetUint64(bits.Rem64(hi, lo, m))))
		weight.Set(term.Mul(weight, word.SetUint64(m)))
	}
	return x
}

func remainder(x *big.Int, m uint64) uint64 {
	var r uint64
	for _, w := range slices.Backward(x.Bits()) {
		_, r = bits.Div64(r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(w), m)
	}
	return r
}

var (
	// latestSystem is the system of the latest request, which the next often shares.
	latestSystem atomic.Pointer[System]
	// systems serves goroutines that work on different bases at once.
	systems = cache.New[string](func(s *System) int { return 24 * len(s.basis) })
)

func systemOf(basis arith.Basis) (s *System, err error) {
	if s = latestSystem.Load(); s != nil && slices.Equal(s.basis, basis) {
		return s, nil
	}
	if s = systems.Get(basis.String(), func() (built *System) {
		built, err = NewSystem(basis)
		return built
	}); s != nil {
		latestSystem.Store(s)
	}
	return s, err
}

// onResidues returns the row that calls answer with the request's system, and
// with X, or N, as an integer that it may change.
func onResidues(answer func(s *System, x *big.Int, r arith.Request) arith.Answer) operation {
	return operation{answer: func(r arith.Request) arith.Answer {
		s, err := systemOf(r.Basis)
		if err != nil {
			return arith.Errorf("%v", err)
		}
		if r.Op == arith.RRes {
			return answer(s, new(big.Int).Set(r.N), r)
		}
		return answer(s, s.Int(r.X), r)
	}}
}

func (s *System) compare(x *big.Int, r arith.Request) arith.Answer {
	return arith.Answer{Kind: arith.Comparison, Order: arith.Order(x.Cmp(s.Int(r.Y)))}
}

func (s *System) scale(x *big.Int, r arith.Request) arith.Answer {
	return s.quotient(r.Op, x, new(big.Int).SetUint64(r.K))
}

func (s *System) shift(x *big.Int, r arith.Request) arith.Answer {
	return s.integer(x.Rsh(x, uint(min(r.K, uint64(x.BitLen())))))
}

func (s *System) divide(x *big.Int, r arith.Request) arith.Answer {
	return s.quotient(r.Op, x, s.Int(r.Y))
}

func (s *System) sign(x *big.Int, _ arith.Request) arith.Answer {
	return arith.Answer{Kind: arith.Comparison, Order: arith.Order(s.centre(x).Sign())}
}

// centre takes P from an x that is P/2 or more, in place.
func (s *System) centre(x *big.Int) *big.Int {
	if new(big.Int).Lsh(x, 1).Cmp(s.product) >= 0 {
		x.Sub(x, s.product)
	}
	return x
}

// overflow returns the test of whether an operation on X and Y reaches P.
func overflow(op func(z, x, y *big.Int) *big.Int) func(*System, *big.Int, arith.Request) arith.Answer {
	return func(s *System, x *big.Int, r arith.Request) arith.Answer {
		answer := arith.Answer{Kind: arith.Comparison}
		if op(x, x, s.Int(r.Y)).Cmp(s.product) >= 0 {
			answer.Order = 1
		}
		return answer
	}
}

func (s *System) extendCentred(x *big.Int, r arith.Request) arith.Answer {
	residues := remainders(s.centre(x), r.Further) // of its magnitude
	for i, m := range r.Further {
		if x.Sign() < 0 {
			residues[i] = (m - residues[i]) % m
		}
	}
	return arith.Answer{Kind: arith.Integer, Residues: residues}
}

func (s *System) drop(x *big.Int, r arith.Request) arith.Answer {
	if r.K < 1 || r.K >= uint64(len(s.basis)) || r.Mode != arith.Down && r.Mode != arith.NearestEven {
		return arith.Errorf("rdrop cannot drop %d of %d moduli in mode %v", r.K, len(s.basis), r.Mode)
	}
	kept, divisor := s.basis[:len(s.basis)-int(r.K)], big.NewInt(1)
	for _, m := range s.basis[len(kept):] {
		divisor.Mul(divisor, new(big.Int).SetUint64(m))
	}
	if r.Mode == arith.NearestEven {
		x.Add(x, new(big.Int).Rsh(divisor, 1))
	}
	return arith.Answer{Kind: arith.Integer, Residues: remainders(x.Quo(x, divisor), kept)}
}

func (s *System) round(x *big.Int, r arith.Request) arith.Answer {
	if r.K == 0 {
		return arith.Errorf("rround cannot round to the modulus 0")
	}
	t := new(big.Int).SetUint64(r.K)
	x.Mul(x, t).Add(x, new(big.Int).Rsh(s.product, 1))
	return arith.Answer{Kind: arith.Whole, N: x.Mod(x.Quo(x, s.product), t)}
}

func (*System) extend(x *big.Int, r arith.Request) arith.Answer {
	return arith.Answer{Kind: arith.Integer, Residues: remainders(x, r.Further)}
}

func (*System) toWhole(x *big.Int, _ arith.Request) arith.Answer {
	return arith.Answer{Kind: arith.Whole, N: x}
}

func (s *System) fromWhole(n *big.Int, _ arith.Request) arith.Answer { return s.integer(n) }

func (s *System) quotient(op arith.Op, x, divisor *big.Int) arith.Answer {
	if divisor.Sign() == 0 {
		return arith.Errorf("%v: division by zero", op)
	}
	return s.integer(x.Quo(x, divisor))
}

func (s *System) integer(x *big.Int) arith.Answer {
	return arith.Answer{Kind: arith.Integer, Residues: s.Residues(x)}
}
