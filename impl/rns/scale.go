package rns

import (
	"errors"
	"fmt"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// A Factor is a word K, coprime to P, prepared for [Evaluator.Scale]. It is
// immutable and safe to share.
type Factor struct {
	remainderTable
	basis    *Basis
	channels []factorChannel

	packetDivisor func() *kernel.PacketDivisor // built on first use
}

// A factorChannel is what dividing by K needs for one modulus.
type factorChannel struct {
	inverse  modword.Constant // K⁻¹ mod pᵢ
	multiple uint64           // a multiple of pᵢ in (multipleFloor, 2·multipleFloor]
}

// multipleFloor is the largest remainder r that can be subtracted without being reduced
// first: up to it, xᵢ + multiple − r is neither negative nor past 2⁶⁴.
const multipleFloor = 1 << 62

// NewFactor prepares division by k, which must be coprime to every modulus.
func (b *Basis) NewFactor(k uint64) (*Factor, error) {
	if k == 0 {
		return nil, errors.New("cannot scale by 0")
	}
	if m, common := sharedFactor(k, b.moduli); common != 1 {
		return nil, fmt.Errorf("the factor %d is not coprime to the modulus %d: both are divisible by %d", k, m, common)
	}
	return b.newFactor(k), nil
}

func (b *Basis) newFactor(k uint64) *Factor {
	f := &Factor{remainderTable: b.newRemainderTable(k), basis: b, channels: make([]factorChannel, b.Len())}
	for i := range b.moduli {
		m := &b.moduli[i]
		inverse, _ := m.Inverse(k)
		f.channels[i] = factorChannel{m.Constant(inverse), 2 * multipleFloor / m.M * m.M}
	}
	f.packetDivisor = sync.OnceValue(f.newPacketDivisor)
	return f
}

// Scale sets z to ⌊X/K⌋ and returns X mod K: algorithm 1 of Isupov, Knyazkov
// and Kuvaev (2018).
func (e *Evaluator) Scale(z, x Int, f *Factor) (remainder uint64) {
	e.requireBasis(f.basis)
	return e.scale(z, x, f, false)
}

// scale is Scale. The caller sets small if it knows that X < P/2, which rules out the fallback.
func (e *Evaluator) scale(z, x Int, f *Factor, small bool) uint64 {
	if e.trace != nil {
		e.traceFactor(f)
	}
	k := e.rank(x, small)
	r := f.remainder(e.coefficients, k)
	f.divideExactly(z, x, r)
	if e.trace != nil {
		e.tracef("r = X mod K", "%d", r)
		e.traceQuotient("(x - r)/K mod p", z)
	}
	return r
}

// divideExactly sets z to (X − r)/K.
func (f *Factor) divideExactly(z, x Int, r uint64) {
	channels := f.channels
	moduli, z, x := f.basis.moduli[:len(channels)], z[:len(channels)], x[:len(channels)]
	if r > multipleFloor {
		for i := range channels {
			m := &moduli[i]
			z[i] = m.MulConstant(x[i]+m.M-m.Reduce(r), channels[i].inverse)
		}
		return
	}
	for i := range channels {
		z[i] = moduli[i].MulConstant(x[i]+channels[i].multiple-r, channels[i].inverse)
	}
}

// inverses returns K⁻¹ mod pᵢ for each modulus.
func (f *Factor) inverses() []uint64 {
	values := make([]uint64, len(f.channels))
	for i, c := range f.channels {
		values[i] = c.inverse.Value
	}
	return values
}

func (e *Evaluator) traceFactor(f *Factor) {
	e.tracef("divide by K", "%d", f.value)
	e.tracef("P mod K", "%d", (f.value-f.negated)%f.value)
	e.traceWords("P/p mod K", f.cofactors)
	e.traceWords("1/K mod p", f.inverses())
}

func (e *Evaluator) traceQuotient(step string, z Int) {
	e.tracef(step, "%v = %v", z, e.basis.Big(z))
}
