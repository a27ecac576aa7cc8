package kernel

import "unsafe"

// MulTable multiplies the first depth digits of the first rows rows, which lie in
// the table's range, by the table, and leaves at least columns wide sums in each row.
// It may overwrite the digits.
func (s *Scratch) MulTable(rows int, t *Table, depth, columns int) {
	mulTable(s, rows, t, depth, columns)
}

// pairsPay reports whether to take the steps in pairs. The product must be large enough to repay
// the set-up. And the depth must be below MaxDepth, so that a low half cannot overflow: each term
// adds less than 2^52 to it.
func (t *Table) pairsPay(rows, depth int) bool {
	level := t.level.traits()
	return depth >= level.pairedDepth && rows >= level.pairedRows && depth < MaxDepth && t.offsets != nil
}

// beginPairs pads the digits to whole pairs, for a kernel that adds up
// (d₀ + t₁)(d₁ + t₀) − d₀d₁. It returns the halves of the offset that must then be added to each
// column's sum: see tabulateOffsets.
func (s *Scratch) beginPairs(rows int, t *Table, depth int) (hi, lo *int64) {
	if depth%2 == 1 {
		for r := range rows {
			s.digits[r*s.stride+depth] = 0
		}
	}
	his, los := t.offsetsFor(depth)
	return &his[0], &los[0]
}

// carryLowHalves moves the top of each low half to its high half. Past MaxDepth steps, IFMA
// may have filled all 64 bits of a low half, which it takes as unsigned.
func (s *Scratch) carryLowHalves(rows, columns int) {
	for r := range rows {
		hi, lo := s.Sums(r, columns)
		for j, l := range lo {
			hi[j], lo[j] = hi[j]+int64(uint64(l)>>Radix), l&limbMask
		}
	}
}

func mulTableGeneric(s *Scratch, rows int, t *Table, depth, columns int) {
	for r := range rows {
		digits := s.Digits(r, depth)
		untag(digits)
		hi, lo := s.Sums(r, columns)
		for j := range hi {
			hi[j], lo[j] = columnSum(digits, &t.column(j)[0]).halves()
		}
	}
}

// untag leaves the low 52 bits of each digit.
func untag(digits []uint64) {
	for k := range digits {
		digits[k] &= digitMask
	}
}

// columnSum returns the digits times the column of a generic table that starts at first. It
// is not inlined, so that its sum stays in registers.
//
//go:noinline
func columnSum(digits []uint64, first *uint64) (sum Int128) {
	for k, digit := range digits {
		sum = sum.Plus(Times(digit, *(*uint64)(unsafe.Add(unsafe.Pointer(first), 8*Group*k))))
	}
	return sum
}
