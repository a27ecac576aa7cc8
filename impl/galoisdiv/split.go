package galoisdiv

import "math/bits"

// A layout says how an index is stored for [Field.QuoSplit]. Indices count modulo p − 1, so one
// is determined by its residues modulo the coprime factors of p − 1. Each residue takes one bit
// field of a word, the first factor's the highest. That word is an address in a table.
type layout []bitField

type bitField struct {
	factor, mask uint32
	shift        uint8
}

// newLayout splits p − 1 into prime powers. That minimises Σ log(qⱼ − 1), the
// paper's measure of cost, since (a−1)(b−1) < ab − 1.
func newLayout(p uint64) layout {
	factors := factorize(p - 1)
	l := make(layout, len(factors))
	var shift uint8
	for j := len(l) - 1; j >= 0; j-- {
		width := uint8(bits.Len64(factors[j].power - 1))
		l[j] = bitField{uint32(factors[j].power), 1<<width - 1, shift}
		shift += width
	}
	return l
}

// addresses returns the size of a table that any address can index.
func (l layout) addresses() uint64 {
	if len(l) == 0 {
		return 1
	}
	return uint64(l[0].mask+1) << l[0].shift
}

// tableBytes returns the size of a Field's five tables.
func (l layout) tableBytes(p uint64) uint64 { return 4 * (4*p - 1 + l.addresses()) }

// address packs the residues of an index into their bit fields.
func (l layout) address(index uint32) (address uint32) {
	for _, f := range l {
		address |= index % f.factor << f.shift
	}
	return address
}

// add adds two addresses field by field, with no carry between fields.
func (l layout) add(x, y uint32) (sum uint32) {
	for _, f := range l {
		s := x>>(f.shift&31)&f.mask + y>>(f.shift&31)&f.mask
		sum |= min(s, s-f.factor) << (f.shift & 31)
	}
	return sum
}

// Split returns the pairwise coprime factors of p − 1 that QuoSplit works in.
func (f *Field) Split() []uint64 {
	factors := make([]uint64, len(f.layout))
	for j, field := range f.layout {
		factors[j] = uint64(field.factor)
	}
	return factors
}

// SplitIndex returns the index of x ≠ 0 modulo each factor of [Field.Split],
// and the table address that those residues form as bit fields.
func (f *Field) SplitIndex(x uint64) (residues []uint64, address uint64) {
	for _, field := range f.layout {
		residues = append(residues, uint64(f.packed[x]>>field.shift&field.mask))
	}
	return residues, uint64(f.packed[x])
}

// QuoSplit is [Field.Quo] as the paper's circuit computes it: look up the index
// of x and minus the index of y, both split; add them modulo each factor
// independently; and read the quotient at the address that the sums form.
func (f *Field) QuoSplit(x, y uint64) uint64 {
	if y == 0 {
		panic(ErrDivisionByZero)
	}
	if x == 0 {
		return 0
	}
	return uint64(f.atAddress[f.layout.add(f.packed[x], f.negated[y])])
}
