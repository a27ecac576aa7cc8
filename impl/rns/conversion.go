package rns

import (
	"errors"
	"fmt"
	"math/bits"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// A Conversion is one of the changes of basis that homomorphic encryption uses, prepared for one
// basis: see [Extension.Conversion], [Basis.NewDrop] and [Basis.NewRounding]. It is immutable
// and safe to share.
//
// Each reads a number from some source moduli, as Σ cᵢ·Pᵢ − k·P, and evaluates that sum modulo
// the moduli of its result. Libraries for encryption estimate k in floating point, and so are off by
// one near a boundary. Here an interval gives k, and the exact fallback settles what that cannot.
type Conversion struct {
	basis *Basis
	// source is the last moduli of the basis: those that a drop removes, or else all of them.
	source *Basis
	// centred says that a number stands for itself less the source's product, from half of that up.
	centred bool

	tables   []remainderTable   // for each modulus of the result; nil for a rounding
	inverses []modword.Constant // of a drop's divisor, for each modulus that it keeps
	t        uint64             // the modulus of a rounding, or 0

	plan func() *rowPlan // built on first use; nil if the vector kernels do not apply
}

func (c *Conversion) withPlan() *Conversion {
	c.plan = sync.OnceValue(c.newRowPlan)
	return c
}

// Conversion returns the extension as a [Conversion]. If centred is set, it extends
// X − P in place of an X from P/2 up.
func (ext *Extension) Conversion(centred bool) *Conversion {
	return (&Conversion{basis: ext.basis, source: ext.basis, centred: centred, tables: ext.byCoefficients}).withPlan()
}

// NewDrop prepares division by the product of the last k moduli, with the result on the others.
// The quotient is rounded down or, if nearest is set, to the nearest integer, with ties up.
func (b *Basis) NewDrop(k int, nearest bool) (*Conversion, error) {
	if k < 1 || k >= b.Len() {
		return nil, fmt.Errorf("cannot drop %d of %d moduli: at least one must go, and at least one must remain", k, b.Len())
	}
	kept := b.moduli[:b.Len()-k]
	source, err := NewBasis(b.Moduli()[len(kept):]...)
	if err != nil {
		return nil, err
	}
	// The quotient is (X − R)/Q, where R is the remainder by Q, centred for rounding to nearest.
	c := &Conversion{basis: b, source: source, centred: nearest}
	for i := range kept {
		m := &kept[i]
		table := source.newRemainderTable(m.M)
		inverse, _ := m.Inverse(m.Sub(0, table.negated))
		c.tables, c.inverses = append(c.tables, table), append(c.inverses, m.Constant(inverse))
	}
	return c.withPlan(), nil
}

// NewRounding prepares the conversion of X to T·X/P, rounded to the nearest integer with ties
// up, modulo T. That is how the BFV scheme decrypts. T may be any positive word.
func (b *Basis) NewRounding(t uint64) (*Conversion, error) {
	if t == 0 {
		return nil, errors.New("cannot round to the modulus 0")
	}
	return (&Conversion{basis: b, source: b, centred: true, t: t}).withPlan(), nil
}

// Len returns the number of words in a result.
func (c *Conversion) Len() int { return max(len(c.tables), 1) }

// kept returns how many moduli of the basis come before the source.
func (c *Conversion) kept() int { return len(c.inverses) }

// Convert sets z, which has [Conversion.Len] words, to the conversion of x.
// [Evaluator.ConvertRows] is much faster on many numbers.
func (e *Evaluator) Convert(z []uint64, x Int, c *Conversion) {
	e.requireBasis(c.basis)
	if c.t != 0 {
		z[0] = e.round(x, c)
		return
	}
	k, coefficients := e.sourceRank(x[c.kept():], c)
	if c.kept() == 0 {
		e.extend(z, c.tables, "P/p", coefficients, k)
		return
	}
	for j, inverse := range c.inverses {
		m := &c.basis.moduli[j]
		r := c.tables[j].remainder(coefficients, k)
		z[j] = m.MulConstant(m.Sub(x[j], r), inverse)
		if e.trace != nil {
			e.tracef(fmt.Sprintf("modulo %d", m.M), "R = %d, 1/Q = %d, (x - R)/Q = %d", r, inverse.Value, z[j])
		}
	}
}

// round returns the rounding of x. Modulo T, T·X/P is Σ T·cᵢ/pᵢ. Each term is an integer qᵢ plus
// a fraction rᵢ/pᵢ, and those rᵢ are the coefficients of T·X mod P. So the result is Σ qᵢ plus the
// integer nearest to Σ rᵢ/pᵢ, which is the centred rank of T·X mod P.
func (e *Evaluator) round(x Int, c *Conversion) uint64 {
	scaled := e.second
	var hi, lo uint64
	for i := range c.basis.moduli {
		m := &c.basis.moduli[i]
		h, l := bits.Mul64(m.Mul(x[i], c.basis.weights[i].value), c.t)
		q, _ := bits.Div64(h, l, m.M)
		lo, h = bits.Add64(lo, q, 0)
		hi, scaled[i] = hi+h, m.Mul(x[i], m.Reduce(c.t))
	}
	whole := bits.Rem64(hi, lo, c.t)
	if e.trace != nil {
		e.tracef("whole parts of T*c/p, summed mod T", "%d", whole)
		e.traceQuotient("their fractions are those of T*X mod P", scaled)
	}
	lo, hi = bits.Add64(whole, e.centredRank(scaled), 0)
	return bits.Rem64(hi, lo, c.t)
}

// sourceRank returns the rank and the coefficients of a number on the source moduli of c.
func (e *Evaluator) sourceRank(x Int, c *Conversion) (k uint64, coefficients Int) {
	on := e
	if c.source != c.basis {
		if e.dropped == nil || e.dropped.basis != c.source {
			e.dropped = c.source.NewEvaluator()
		}
		on = e.dropped
		if on.trace, on.fallbacks = e.trace, e.fallbacks; e.coarse {
			on.unit, on.width, on.coarse = e.unit, uint64(c.source.Len()), true
		}
	}
	if c.centred {
		k = on.centredRank(x)
	} else {
		k = on.rank(x, false)
	}
	e.fallbacks = on.fallbacks
	return k, on.coefficients
}

// centredRank is rank for the centred value, which is X − P from P/2 up. It returns the integer
// nearest to Σ cᵢ/pᵢ, with ties up. Only an X next to P/2 needs the exact fallback.
func (e *Evaluator) centredRank(x Int) uint64 {
	lo, hi := e.sums(x)
	below, _ := e.split(lo + e.unit/2)
	k, _ := e.split(hi + (e.unit+1)/2)
	if below != k {
		if e.trace != nil {
			e.tracef("k by the two sums", "%d or %d", below, k)
		}
		if e.fallBack(&e.fallbacks.Rank); e.SignMixedRadix(x) >= 0 {
			k = below
		}
	}
	if e.trace != nil {
		e.tracef("k, the sum rounded to nearest", "%d", k)
	}
	return k
}
