package eigen

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// An operand is the Hermitian matrix A whose eigenvalues are wanted. With B = a·2^-scale, it is B
// itself or, if gram is set, the Gram matrix BᴴB. Either way its Frobenius norm is at most 1.
type operand struct {
	a     *block.Matrix
	scale int64
	gram  bool

	// These are computed when first needed.
	latest    *block.Matrix // A in the context that was last asked for
	product   *block.Matrix // the Gram matrix, at the highest precision so far
	rank      int           // of a, or −1
	exponents []int64       // of B, row by row
}

// operandError bounds the error of operand.in as 2^(operandError−prec), in the Frobenius norm.
// Trimming B and rounding it cost 2^-prec each. A Gram matrix has those errors in both factors,
// which makes a little over 4·2^-prec. Its own two roundings and its trimming add three more.
const operandError = 3

func newOperand(a *block.Matrix, gram bool) *operand {
	o := &operand{a: a, scale: bounds.Frobenius(a), gram: gram, rank: -1}
	if o.isZero() {
		o.rank = 0
	}
	return o
}

func (o *operand) isZero() bool { return o.scale == bounds.Zero }
func (o *operand) order() int   { return o.a.Cols() }

// in returns A in a context. It is only to be read.
func (o *operand) in(c *core.Context) *block.Matrix {
	switch {
	case o.latest != nil && c.Matches(o.latest.Context()):
	case !o.gram:
		o.latest = o.scaledIn(c)
	default:
		if o.product == nil || o.product.Context().Bits() < c.Bits() {
			// With this many bits beyond p, one product serves every step for a well-conditioned matrix.
			const usualBits = 80
			b := o.scaledIn(c.Working(max(c.Bits(), o.a.Context().Bits()+usualBits)))
			o.product = block.Product(b.H(), b)
		}
		o.latest = o.product.Trimmed(0, c)
	}
	return o.latest
}

// scaledIn returns B in a context. It is only to be read.
func (o *operand) scaledIn(c *core.Context) *block.Matrix { return o.a.Trimmed(-o.scale, c) }

// nullity returns how many eigenvalues are exactly zero.
func (o *operand) nullity() int {
	if o.rank < 0 {
		o.rank = modsolve.RankOf(o.a)
	}
	return o.order() - o.rank
}
