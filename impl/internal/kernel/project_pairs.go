package kernel

import "math"

// minPairedDepth is the depth from which pairs repay their set-up, by level.
var minPairedDepth = [...]int{Generic: math.MaxInt, AVX2: 4, AVX512: 16}

func (t *Table) pairsPay(depth int) bool { return depth >= minPairedDepth[t.level] && depth < MaxDepth }

// A wideOffset is a wide sum that is added to correct another, modulo 2^64 in each half.
type wideOffset struct{ hi, lo int64 }

// columnOffsets completes the paired projection of one depth, for every column.
type columnOffsets struct{ hi, lo []int64 }

// projectInPairs adds up (d₀ + t₁)(d₁ + t₀) − d₀d₁ and the offsets. Each half of a
// result gathers four sums of fewer than MaxDepth/2 low halves, so it stays below 2^63.
func (s *Sheet) projectInPairs(rows int, t *Table, depth, columns int, o *columnOffsets) {
	rows = RoundUp(rows, 2)
	if depth%2 == 1 {
		for r := range rows {
			s.digits[r*s.stride+depth] = t.centres[depth]
		}
	}
	if t.level == AVX512 {
		projectInPairsAVX512(s, rows, t, depth, columns, &o.hi[t.first], &o.lo[t.first])
	} else {
		projectInPairsAVX2(s, rows, t, depth, columns, &o.hi[t.first], &o.lo[t.first])
	}
}

// pairOffsets returns what makes the paired projection right for digits at their
// centres. Its error does not depend on the digits, so that corrects it for any.
func (t *Table) pairOffsets(depth int) *columnOffsets {
	if o := t.offsets[depth].Load(); o != nil {
		return o
	}
	whole := t.whole()
	o := &columnOffsets{make([]int64, 2*t.stride), make([]int64, 2*t.stride)}
	s := NewSheet(2, max(depth, t.stride))
	copy(s.Digits(0, depth), t.centres)
	s.projectSingly(1, whole, depth, t.stride)
	hi, lo := s.Sums(0, t.stride)
	want := make([]wideOffset, t.stride)
	for j := range want {
		want[j] = wideOffset{hi[j] + lo[j]>>Radix, lo[j] & limbMask}
	}
	s.projectInPairs(1, whole, depth, t.stride, o)
	for j, w := range want {
		o.hi[j], o.lo[j] = w.hi-hi[j], w.lo-lo[j]
	}
	t.offsets[depth].Store(o)
	return o
}
