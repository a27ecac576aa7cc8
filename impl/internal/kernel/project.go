package kernel

import "unsafe"

// Project multiplies the first depth digits of the first rows rows, which lie in
// the table's range, by the table, and leaves at least columns wide sums in each row.
// With more than one row it may overwrite the digits.
func (s *Sheet) Project(rows int, t *Table, depth, columns int) {
	if rows > 1 && t.pairsPay(depth) {
		s.projectInPairs(rows, t, depth, columns, t.pairOffsets(depth))
	} else {
		s.projectSingly(rows, t, depth, columns)
	}
}

func (s *Sheet) projectSingly(rows int, t *Table, depth, columns int) {
	switch {
	case t.level == Generic:
		projectGeneric(s, rows, t, depth, columns)
	case t.level == AVX2:
		projectAVX2(s, rows, t, depth, columns)
	case rows == 1:
		projectOneAVX512(s, rows, t, depth, columns)
	default:
		projectFourAVX512(s, rows, t, depth, columns)
	}
	if depth > MaxDepth && t.level == AVX512 {
		// IFMA's low halves may have filled all 64 bits.
		for r := range rows {
			hi, lo := s.Sums(r, columns)
			for j, l := range lo {
				hi[j], lo[j] = hi[j]+int64(uint64(l)>>Radix), l&limbMask
			}
		}
	}
}

// projectGeneric takes the table in bands, whose cache lines serve several columns.
func projectGeneric(s *Sheet, rows int, t *Table, depth, columns int) {
	const band = 32
	for r := range rows {
		hi, lo := s.Sums(r, columns)
		clear(hi)
		clear(lo)
		digits := s.Digits(r, depth)
		for k := range digits {
			digits[k] &= digitMask
		}
		for k := 0; k < depth; k += band {
			part := digits[k:min(k+band, depth)]
			for j := range hi {
				h, l := columnSum(part, &t.data[k*t.stride+j], t.stride).halves()
				hi[j], lo[j] = hi[j]+h, lo[j]+l
			}
		}
	}
}

// columnSum is not inlined, so that its sum stays in registers.
//
//go:noinline
func columnSum(digits []uint64, first *uint64, stride int) (sum wideSum) {
	offset := 0
	for _, digit := range digits {
		sum = sum.plus(digit, *(*uint64)(unsafe.Add(unsafe.Pointer(first), offset)))
		offset += 8 * stride
	}
	return sum
}
