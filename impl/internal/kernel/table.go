package kernel

import (
	"math"
	"slices"
)

// A Table is a matrix of integers in [0, 2^50) in the form that one level reads. Row k
// is multiplied by digit k of a number, and the table is built for the centre of that digit's
// range. Winograd's identity adds a digit to an entry. Where the moduli are compact, the range
// of that sum is less than 53/32·2^50 wide, as Lemma B needs.
//
// It is stored in panels of as many columns as a vector has, each row by row, so that
// MulTable reads memory in order. A long table would otherwise miss the cache. With
// panels of four columns:
//
//	| row 0: columns 0–3 | row 1: 0–3 | … | row height−1: 0–3 | row 0: 4–7 | …
type Table struct {
	level   Level
	columns int // in whole panels
	height  int
	data    []uint64

	// The rest serves table products in pairs.
	bias   float64
	origin float64   // the value that AVX2 gives a digit at the centre of its range: the bias, less the entries' centre
	shifts []float64 // by row: what AVX2 adds to a tagged digit, so that its centre moves to origin
	// offsets has two rows for each number of pairs from fewestPairs on: the high and the low
	// halves of each column's offset. See tabulateOffsets.
	offsets     []int64
	fewestPairs int
}

// limbCentre is the middle of the range of a limb.
const limbCentre = 1 << (Radix - 1)

// NewLimbTable returns a table of the limbs that row gives for each index up to
// count. It multiplies the digits that CRTDigits leaves for the first count moduli, all
// together: each within 0.52·m of m if that is compact, and the rank.
func (md *Moduli) NewLimbTable(count, columns int, row func(int) []uint64) Table {
	centres := slices.Concat(md.m[:count], []float64{0})
	return md.newTable(centres, columns, limbCentre, pairsIn(count+1), row)
}

// NewResidueTable returns a table of the residues in [0, m) that row gives for each
// index. It multiplies any number of limbs up to rows.
func (md *Moduli) NewResidueTable(rows int, row func(int) []uint64) Table {
	return md.newTable(slices.Repeat([]float64{limbCentre}, rows), md.channels, CompactLimit/2, 1, row)
}

// Bytes returns the size of t.
func (t *Table) Bytes() int { return 8 * (len(t.data) + len(t.shifts) + len(t.offsets)) }

// pairsIn returns how many pairs hold depth steps.
func pairsIn(depth int) int { return int(uint(depth+1) / 2) }

// column returns the entries of a column, which lie a panel's width apart.
func (t *Table) column(j int) []uint64 {
	within := j & (t.level.traits().panelWidth - 1)
	return t.data[(j-within)*t.height+within:]
}

// newTable returns a table with a row for each of the centres of the digits, whose entries lie
// around entryCentre. It pads the rows with zeros to whole pairs.
func (md *Moduli) newTable(centres []float64, columns int, entryCentre float64, fewestPairs int, row func(int) []uint64) Table {
	rows, width := len(centres), md.level.traits().panelWidth
	t := Table{
		level: md.level, columns: RoundUp(columns, width), height: RoundUp(rows, 2),
		bias: md.bias, origin: md.bias - entryCentre, shifts: make([]float64, RoundUp(rows+1, Group)), fewestPairs: fewestPairs,
	}
	t.data = Aligned[uint64](t.columns * t.height)
	for k := range rows {
		entries := row(k)[:columns]
		for j := 0; j < columns; j += width {
			copy(t.column(j)[k*width:][:width], entries[j:])
		}
	}
	for k := range t.shifts {
		t.shifts[k] = t.origin - centres[min(k, rows-1)] - digitTag
	}
	if mostPairs := pairsIn(min(rows, MaxDepth-1)); t.level.traits().pairedDepth > 0 && mostPairs >= fewestPairs {
		t.tabulateOffsets(mostPairs)
	}
	if t.level.traits().multiplier == fmaMultiplier {
		for i, v := range t.data {
			t.data[i] = math.Float64bits(float64(int64(v)))
		}
	}
	return t
}

// tabulateOffsets computes the offset of each column. For digits d₀, d₁ and entries t₀, t₁, the kernel
// sums (d₀ + t₁)(d₁ + t₀) − d₀d₁. That exceeds the wanted d₀t₀ + d₁t₁ by t₀t₁, and by each entry
// times the shift of its digit. Neither depends on the digits, and the offset is minus their total.
func (t *Table) tabulateOffsets(mostPairs int) {
	t.offsets = Aligned[int64](2 * (mostPairs - t.fewestPairs + 1) * t.columns)
	added, width := make([]int64, 2*mostPairs), t.level.traits().panelWidth
	for k := 0; k < len(added) && t.level.traits().multiplier == fmaMultiplier; k++ {
		added[k] = int64(t.shifts[k] + digitTag)
	}
	for j := range t.columns {
		var sum Int128
		for k, column := 0, t.column(j); k < len(added); k += 2 {
			t0, t1 := column[k*width], column[(k+1)*width]
			sum = sum.Minus(signedProduct(added[k]+int64(t1), t0)).Minus(signedProduct(added[k+1], t1))
			if pairsIn(k+2) >= t.fewestPairs {
				hi, lo := t.offsetsFor(k + 2)
				hi[j], lo[j] = sum.halves()
			}
		}
	}
}

// offsetsFor returns the halves of each column's offset, for a product of depth steps in pairs.
func (t *Table) offsetsFor(depth int) (hi, lo []int64) {
	hi = t.offsets[2*(pairsIn(depth)-t.fewestPairs)*t.columns:]
	return hi, hi[t.columns:]
}
