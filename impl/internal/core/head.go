package core

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// A form is the class of a value. The values are those of package kernel: two forms are both
// ordinary exactly if their AND is 1.
type form uint8

const (
	zero     form = kernel.Zero
	ordinary form = kernel.Ordinary // regular, and inside the exponent range however it is rounded
	extreme  form = kernel.Extreme  // regular, and near or past an end of the range
	infinite form = kernel.Infinite
	nan      form = kernel.NaN
)

// A regular magnitude is in range if it lies in [2^MinTop, 2^MaxTop).
const (
	MinTop = -1 << 30
	MaxTop = 1<<30 - 1
)

const (
	// BoundBits is the precision of the interval's bounds.
	BoundBits = kernel.MinPacketPrec
	// boundUnit is their spacing in [1/2, 1].
	boundUnit = 1.0 / (1 << BoundBits)
	// maxWidth is how far the bounds may drift apart before they are computed
	// afresh from the residues.
	maxWidth = kernel.MaxWidth
)

// A head is all of a number but its residues. A regular value is M·2^exp, where
// the residues are those of the signed integer M ≠ 0, and
//
//	lo ≤ |M|/2^size ≤ hi,  1/2 ≤ hi ≤ 1,  size ≤ capacity.
//
// This interval is Isupov's interval-positional characteristic of M/P. It is kept multiplied
// by P, so that the interval of a product is simply the product of the intervals. M has size or size−1 bits, or is ±2^size.
// A bound is rounded to nearest and then moved to the next float64 outward, which
// needs no directed rounding and is the same on every machine.
//
// The other forms have only a sign, and their residues mean nothing.
type head struct {
	lo, hi float64
	exp    int64
	size   int32
	form   form
	_      [2]byte
	neg    int8 // a mask: -1 for a negative value
}

// The kernels read a head as a kernel.Head. This fails to compile if they differ
// in size; TestHeadIsAKernelHead checks the fields.
var _ [unsafe.Sizeof(head{})]byte = [unsafe.Sizeof(kernel.Head{})]byte{}

// regular reports whether a value is finite and not zero.
func (h *head) regular() bool { return h.form == ordinary || h.form == extreme }

// top bounds a regular magnitude: it lies in (2^(top−2), 2^top].
func (h *head) top() int64 { return h.exp + int64(h.size) }

func (h *head) setSpecial(f form, neg int8) {
	if f == nan {
		neg = 0
	}
	*h = head{form: f, neg: neg}
}

// IsOrdinary reports whether a value with the given Top stays in range however it is rounded.
func IsOrdinary(top int64) bool { return uint64(top-(MinTop+2)) < MaxTop-(MinTop+2) }

// classify sets the form of a regular value.
func (h *head) classify() {
	h.form = extreme
	if IsOrdinary(h.top()) {
		h.form = ordinary
	}
}

// normalized reports whether a result of setProduct or setSum is complete as it is.
func (h *head) normalized() bool { return h.hi-h.lo <= maxWidth && IsOrdinary(h.top()) }

// below and above return the float64s on either side of a positive x.
func below(x float64) float64 { return math.Float64frombits(math.Float64bits(x) - 1) }
func above(x float64) float64 { return math.Float64frombits(math.Float64bits(x) + 1) }

// setProduct sets h to the head of x·y.
func (h *head) setProduct(x, y *head) {
	lo, hi, size := below(x.lo*y.lo), above(x.hi*y.hi), x.size+y.size
	if hi < 0.5 {
		lo, hi, size = 2*lo, 2*hi, size-1
	}
	h.lo, h.hi, h.exp, h.size, h.neg, h.form = lo, min(hi, 1), x.exp+y.exp, size, x.neg^y.neg, ordinary
}

// setSum sets h to the head of x + y, or of x − y if flip is Minus, at the
// lower of their exponents. After deep cancellation the sign and the bounds are useless, and only exp and
// size, as an upper bound, hold. The bounds are then too far apart for normalized to accept them.
func (h *head) setSum(x, y *head, flip int8) {
	// A term this many bits below the other is less than the outward step of a bound, so a smaller one may count as that.
	const reach = 512
	top, exp, neg := max(x.top(), y.top()-reach), min(x.exp, y.exp), x.neg
	opposite := int64(x.neg ^ y.neg ^ flip)
	xScale, yScale := kernel.Pow2(max(x.top()-top, -reach), 0), kernel.Pow2(max(y.top()-top, -reach), opposite)
	yLo, yHi := y.lo, y.hi
	if opposite != 0 {
		yLo, yHi = yHi, yLo
	}
	lo, hi := x.lo*xScale+yLo*yScale, x.hi*xScale+yHi*yScale // the products are exact
	if lo+hi < 0 {
		lo, hi, neg = -hi, -lo, ^neg
	}
	if hi = above(hi); lo > 0 {
		lo = below(lo)
	}
	growth := int64(math.Float64bits(hi)>>52) - 1022
	normaliser := kernel.Pow2(-growth, 0)
	h.lo, h.hi, h.exp, h.size, h.neg, h.form = lo*normaliser, hi*normaliser, exp, int32(top-exp+growth), neg, ordinary
}

// setInterval sets the size, bounds and sign from an interval.
func (h *head) setInterval(in residue.Interval) {
	up := bits.LeadingZeros64(in.Hi)
	h.size, h.neg = int32(64-up+in.Scale), int8(in.Neg)
	h.setBounds(in.Lo<<up>>(64-BoundBits), in.Hi<<up>>(64-BoundBits))
}

// setBounds sets the interval from the first BoundBits bits of the least and the greatest possible mantissa.
func (h *head) setBounds(lo, hi uint64) {
	h.lo, h.hi = float64(int64(lo))*boundUnit, float64(int64(hi)+1)*boundUnit
}

// dropBits updates h for a mantissa that lost d bits and was rounded. At least
// BoundBits remain, so |M|/2^size moved by at most a boundUnit. It cannot have crossed 1/2 or 1,
// since a rounding never crosses a power of two.
func (h *head) dropBits(d int32) {
	h.exp += int64(d)
	h.size -= d
	if h.lo != 0.5 {
		h.lo -= boundUnit
	}
	if h.hi != 1 {
		h.hi += boundUnit
	}
}

// estimateRounds is how often recomputeBounds scales a small mantissa up, gaining some
// 50 bits each time, before an exact conversion is the cheaper way.
const estimateRounds = 2

// normalize completes a result of setProduct or setSum.
func (w *Workspace) normalize(z Cell, mode big.RoundingMode) {
	if z.hi-z.lo > maxWidth {
		w.recomputeBounds(z, mode)
	} else {
		z.classify()
	}
}

// recomputeBounds completes a head of which only exp, and size as an upper bound, are
// known. If the mantissa is zero, the mode gives its sign.
func (w *Workspace) recomputeBounds(z Cell, mode big.RoundingMode) {
	if w.basis.IsZero(z.res) {
		z.setSpecial(zero, rounding.CancelledSign(mode))
		return
	}
	for range estimateRounds {
		known := z.size
		z.setInterval(w.batch.Estimate(w.basis, w.prefixes.For(known), z.res, w.scaled, int(known)))
		// The new interval must be much narrower than the limit, or later operations would soon need another.
		if z.hi-z.lo <= maxWidth/256 && z.size <= known {
			z.classify()
			return
		}
		z.size = min(z.size, known)
	}
	l, neg := w.magnitude(z)
	w.store(z, l, neg, z.exp)
}

// leading returns a regular x as ±fraction·2^exp, where the fraction is in [1/2, 1)
// and truncated to the given bits, at most BoundBits. It converts x only if the bounds differ in those bits.
func (c *Context) leading(x Cell, bits int) (fraction float64, exp int64) {
	unit := int64(1) << bits
	first, exp := int64(x.lo*float64(unit)), x.top()
	if first != int64(x.hi*float64(unit)) {
		w := c.Acquire()
		l, _ := w.magnitude(x)
		size := l.BitLen()
		first, exp = int64(l.Bits(size-bits)), x.exp+int64(size)
		w.Release()
	}
	return float64(first*int64(x.neg|1)) / float64(unit), exp
}
