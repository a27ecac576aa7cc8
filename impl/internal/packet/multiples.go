package packet

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// multipleStep is the distance in bits between the multiples of a scalar. It is a power of two.
const multipleStep = 16

// multiples holds the residues of A·2^k, truncated toward zero, where A is the mantissa of a scalar
// without its trailing zeros, and k is a multiple of multipleStep of either sign. Each is built on first
// use. Elements with similar exponents need the same few.
type multiples struct {
	mantissa residue.Limbs // |A|
	size     int64         // of A, in bits
	neg      int8
	zeros    int64 // how many trailing zeros were removed

	table []*float64 // by k/multipleStep − first; nil until needed
	first int64      // the step of table[0], at which the truncation leaves zero
	store []float64  // room for more
}

// loadScalars readies the multiples of each term's scalar, once after each Begin.
func (s *Summer) loadScalars() {
	if s.scalarsLoaded {
		return
	}
	a := s.aligner
	s.scalarsLoaded, a.scalars = true, slices.Grow(a.scalars[:0], s.terms)[:s.terms]
	for k := range s.Pairs {
		m, y := &a.scalars[k], &s.Pairs[k].Y
		if m.zeros = 0; y.ResStep != 0 || !y.Head.IsRegular() {
			continue
		}
		limbs := residue.LimbsFor(int(y.Head.Size))
		a.batch.Rows[0].X = y.Res
		a.batch.ToLimbs(s.prefixes.For(y.Head.Size), 1, limbs)
		l := a.batch.MagnitudeOf(0, limbs, int64(y.Head.Neg))
		zeros := l.TrailingZeros()
		l.Rsh(zeros)
		m.mantissa, m.size, m.neg, m.zeros = append(m.mantissa[:0], l...), int64(l.BitLen()), y.Head.Neg, int64(zeros)
		m.first, m.store = -m.size/multipleStep-1, m.store[:0]
		// Terms may cancel, so a term may be longer than its sum, and than the capacity.
		steps := (int64(s.capacity)+2*kernel.Radix)/multipleStep - m.first
		m.table = slices.Grow(m.table[:0], int(steps))[:steps]
		clear(m.table)
		m.table[0] = s.basis.Zero()
	}
}

// multiple returns the residues of A·2^k, truncated, where k is shift rounded down to a multiple of the step.
func (m *multiples) multiple(s *Summer, shift int64) *float64 {
	i := max((shift&-multipleStep)/multipleStep-m.first, 0)
	if m.table[i] == nil {
		m.build(s, i)
	}
	return m.table[i]
}

func (m *multiples) build(s *Summer, i int64) {
	basis, batch := s.basis, &s.aligner.batch
	channels, used := basis.Channels(), len(m.store)
	if used+channels > cap(m.store) {
		m.store, used = kernel.Aligned[float64](max(4*channels, 2*cap(m.store))), 0 // earlier ones stay where they are
	}
	m.store = m.store[:used+channels]
	z, shift := &m.store[used], (i+m.first)*multipleStep
	l, row := batch.Limbs(0, residue.LimbsThroughBit(int(m.size+min(shift, 0)))), &batch.Rows[0]
	l.SetShifted(m.mantissa, int(max(-shift, 0)))
	row.Z, row.Scale = z, kernel.Pow2(0, int64(m.neg))
	batch.FromLimbs(basis, 1, len(l))
	for shift > 0 { // the basis has powers of two only up to its capacity, so this may take two steps
		part := min(shift, int64(s.capacity))
		term := [1]kernel.Term{basis.Shifted(z, part, 0)}
		basis.SumTerms(z, term[:], 1)
		shift -= part
	}
	m.table[i] = z
}
