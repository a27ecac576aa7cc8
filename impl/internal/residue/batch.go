package residue

import "github.com/rnsbench/rnsbench/impl/internal/kernel"

// A Batch converts or scales several numbers at once, for one goroutine. The
// caller points each row's X at a number and its Z at the destination.
//
//	to binary:      ToLimbs, then Magnitude for each row
//	from binary:    fill Limbs and set Scale to ±1 for each row, then FromLimbs
//	scaling by 2^d: ToLimbs, then PrepareShift for each row, then Shift
type Batch struct{ kernel.Scratch }

// NewBatch returns a batch for bases whose Columns are at most columns.
func NewBatch(rows, columns int) Batch { return Batch{kernel.NewScratch(rows, columns)} }

// ToLimbs finds the low limbs of the numbers in the first rows, as wide sums whose carries are still
// to be propagated. Residues fix an integer only modulo P, the product of the sub-basis. It is taken to be the
// one within P/4 of zero or, if the row has a Centre in [0, 1], the M ≥ 0 within P/8 of Centre·P.
func (t *Batch) ToLimbs(sub *SubBasis, rows, limbs int) {
	sub.Prefix.CRTDigits(&t.Scratch, rows, sub.Weights, sub.Count)
	t.MulTable(rows, &sub.Limbs, sub.Count+1, limbs)
}

// Limbs returns the first n limbs of a row.
func (t *Batch) Limbs(row, n int) Limbs { return t.Digits(row, n) }

// carry returns M mod 2^(50·limbs) for a row after ToLimbs.
func (t *Batch) carry(row, limbs int) Limbs { return t.MagnitudeOf(row, limbs, 0) }

// MagnitudeOf returns M, or −M if the mask neg is -1, mod 2^(50·limbs) for a row after
// ToLimbs. That is Magnitude where the sign is known.
func (t *Batch) MagnitudeOf(row, limbs int, neg int64) Limbs {
	hi, lo := t.Sums(row, limbs)
	l, sign := t.Limbs(row, limbs), neg|1
	var carry int64
	for j := range l {
		v := sign*lo[j] + carry
		l[j] = uint64(v) & LimbMask
		carry = v>>radix + sign*hi[j]
	}
	return l
}

// Magnitude returns |M| for a row that ToLimbs gave enough limbs (see [LimbsFor]), and
// the mask -1 if M is negative.
func (t *Batch) Magnitude(row, limbs int) (l Limbs, neg int64) {
	if l = t.carry(row, limbs); l[limbs-1]>>(radix-1) == 0 {
		return l, 0
	}
	return t.MagnitudeOf(row, limbs, -1), -1
}

// FromLimbs sets each row's Z to Scale times its first limbs, as residues of b.
func (t *Batch) FromLimbs(b *Basis, rows, limbs int) {
	for r := range t.Rows[:rows] {
		t.Rows[r].X = b.Zero()
	}
	t.MulTable(rows, &b.radix, limbs, b.Channels())
	b.ReduceSums(&t.Scratch, rows)
}

// LimbsThroughBit returns how many limbs hold bits 0 to d. A shift by d reads those.
func LimbsThroughBit(d int) int { return int(uint(d)/radix) + 1 }

// PrepareShift readies a row, after ToLimbs, for a shift by d ≥ 1 bits. It returns the tail
// of M in two's complement, and leaves the d dropped bits in the row's limbs. All rows of a batch have
// the same number of limbs, at least LimbsThroughBit(d).
func (t *Batch) PrepareShift(b *Basis, row, d, limbs int) Tail {
	n := LimbsThroughBit(d)
	l := t.carry(row, n)
	if n < limbs {
		clear(t.Limbs(row, limbs)[n:])
	}
	part := uint(d-(n-1)*radix) & 63
	top := l[n-1]
	l[n-1] = top & (1<<part - 1)

	// Shift the last two limbs until the last kept bit is at the top.
	var below uint64
	if n > 1 {
		below = l[n-2] << (64 - radix)
	}
	window, rest := top<<(63-part)|below>>1>>part, below<<(63-part)
	for j := n - 3; j >= 0 && rest == 0; j-- {
		rest = l[j]
	}
	tail := Tail(window>>62) << 1
	if window<<2|rest != 0 {
		tail |= Sticky
	}
	r := &t.Rows[row]
	r.Factor, r.Scale = b.Power(-n), kernel.Pow2(int64(radix-part), -1)
	return tail
}

// Shift sets each prepared row's Z to ⌊M/2^d⌋ + Carry: the dropped bits go back to
// residues, and M less those bits is divided exactly.
func (t *Batch) Shift(b *Basis, rows, limbs int) {
	t.MulTable(rows, &b.radix, limbs, b.Channels())
	b.DivideExact(&t.Scratch, rows)
}

// ShiftChannels is Shift for results that have only the first channels of b, which are whole groups.
func (t *Batch) ShiftChannels(b *Basis, channels, rows, limbs int) {
	prefix := b.Prefix(channels)
	t.MulTable(rows, &b.radix, limbs, channels)
	prefix.DivideExact(&t.Scratch, rows)
}
