package kernel

import (
	"math"
	"slices"
)

// A Table is a matrix of integers in [0, 2^50) in the form that one level reads. It
// multiplies digits that lie around a centre for each row. Where the moduli are
// compact, the range of a digit and that of an entry are together less than
// 53/32·2^50 wide, as Lemma B needs.
type Table struct {
	level  Level
	stride int
	data   []uint64

	// The rest serves projections in pairs.
	bias   float64
	origin float64   // where AVX2 keeps a digit at its centre: the bias, less the entries' centre
	shifts []float64 // by row: what takes a tagged digit there
	// offsets has two rows for each number of pairs from fewestPairs on: the halves
	// of what completes each column's sum.
	offsets     []int64
	fewestPairs int
}

const limbCentre = 1 << (Radix - 1)

// NewLimbTable returns a table of the limbs that row gives for each index up to
// count. It multiplies the digits that Weigh leaves for the first count moduli, all
// together: each within 0.52·m of m if that is compact, and the rank.
func (md *Moduli) NewLimbTable(count, columns int, row func(int) []uint64) Table {
	centres := slices.Concat(md.m[:count], []float64{0})
	return md.newTable(centres, columns, limbCentre, pairsIn(count+1), row)
}

// NewResidueTable returns a table of the residues in [0, m) that row gives for each
// index. It multiplies any number of limbs up to rows.
func (md *Moduli) NewResidueTable(rows int, row func(int) []uint64) Table {
	return md.newTable(slices.Repeat([]float64{limbCentre}, rows), md.lanes, CompactLimit/2, 1, row)
}

func pairsIn(depth int) int { return int(uint(depth+1) / 2) }

// newTable adds a row of zeros to pair with the last, and one that a view may read into.
func (md *Moduli) newTable(centres []float64, columns int, entryCentre float64, fewestPairs int, row func(int) []uint64) Table {
	rows, stride := len(centres), RoundUp(columns, 2*Group)
	t := Table{
		level: md.level, stride: stride, data: Aligned[uint64]((rows + 2) * stride),
		bias: md.bias, origin: md.bias - entryCentre, shifts: make([]float64, RoundUp(rows+1, Group)), fewestPairs: fewestPairs,
	}
	for k := range rows {
		copy(t.data[k*stride:], row(k)[:columns])
	}
	for k := range t.shifts {
		t.shifts[k] = t.origin - centres[min(k, rows-1)] - digitTag
	}
	if mostPairs := pairsIn(min(rows, MaxDepth-1)); t.level != Generic && mostPairs >= fewestPairs {
		t.tabulateOffsets(mostPairs)
	}
	if t.level == AVX2 {
		for i, v := range t.data {
			t.data[i] = math.Float64bits(float64(int64(v)))
		}
	}
	return t
}

// tabulateOffsets adds up what is left over in (d₀ + t₁)(d₁ + t₀) − d₀d₁ beside the
// wanted products: t₀t₁, and the entries times what was added to their digits.
func (t *Table) tabulateOffsets(mostPairs int) {
	t.offsets = Aligned[int64]((2*(mostPairs-t.fewestPairs) + 3) * t.stride)
	sums := make([]Wide, t.stride)
	for pair := range mostPairs {
		even, odd := t.data[2*pair*t.stride:][:t.stride], t.data[(2*pair+1)*t.stride:][:t.stride]
		var added [2]int64
		if t.level == AVX2 {
			added = [2]int64{int64(t.shifts[2*pair] + digitTag), int64(t.shifts[2*pair+1] + digitTag)}
		}
		for j, t0 := range even {
			sums[j] = sums[j].Minus(signedProduct(added[0]+int64(odd[j]), t0)).Minus(signedProduct(added[1], odd[j]))
		}
		if pair+1 >= t.fewestPairs {
			hi, lo := t.offsetsFor(2 * (pair + 1))
			for j, sum := range sums {
				hi[j], lo[j] = sum.halves()
			}
		}
	}
}

func (t *Table) offsetsFor(depth int) (hi, lo []int64) {
	hi = t.offsets[2*(pairsIn(depth)-t.fewestPairs)*t.stride:]
	return hi, hi[t.stride:]
}

// From returns a view of t without its first columns.
func (t *Table) From(column int) Table {
	view := *t
	view.data, view.offsets = t.data[column:], t.offsets[min(column, len(t.offsets)):]
	return view
}
