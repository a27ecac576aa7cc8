package kernel

import (
	"math"
	"slices"
	"sync/atomic"
)

// A Table is a matrix of integers in [0, 2^50) in the form that one level reads. It
// multiplies digits that lie around a centre for each row. Where the moduli are
// compact, the range of a digit and that of an entry are together less than
// 53/32·2^50 wide, as Lemma B needs.
type Table struct {
	level  Level
	stride int
	data   []uint64 // from column first on
	first  int
	all    []uint64

	bias    float64
	origin  float64 // where AVX2 keeps a digit at its centre: the bias, less the entries' centre
	centres []uint64
	shifts  []float64                       // take a tagged digit at its centre to the origin
	offsets []atomic.Pointer[columnOffsets] // by depth, built on first use
}

const limbCentre = 1 << (Radix - 1)

// NewLimbTable returns a table of zeros for limbs. Its rows take the digits that
// Weigh leaves for the first count moduli: each within 0.52·m of a compact m, and the rank.
func (md *Moduli) NewLimbTable(count, columns int) Table {
	centres := make([]uint64, count+1)
	for i := range count {
		centres[i] = md.Modulus(i)
	}
	return md.newTable(centres, columns, limbCentre)
}

// NewResidueTable returns a table of zeros for residues in [0, m), whose rows take limbs.
func (md *Moduli) NewResidueTable(rows int) Table {
	return md.newTable(slices.Repeat([]uint64{limbCentre}, rows), md.lanes, CompactLimit/2)
}

// newTable adds a row to pair with the last, and one that a view may read into.
func (md *Moduli) newTable(centres []uint64, columns int, entryCentre float64) Table {
	rows, stride := len(centres), RoundUp(columns, 2*Group)
	t := Table{
		level: md.level, stride: stride, all: Aligned[uint64]((rows + 2) * stride),
		bias: md.bias, origin: md.bias - entryCentre, centres: append(centres, centres[rows-1]),
		shifts: make([]float64, RoundUp(rows+1, Group)), offsets: make([]atomic.Pointer[columnOffsets], rows+1),
	}
	t.data = t.all
	for k, centre := range t.centres {
		t.shifts[k] = t.origin - float64(centre) - digitTag
	}
	return t
}

// From returns a view of t without its first columns.
func (t *Table) From(column int) Table {
	view := *t
	view.data, view.first = t.data[column:], t.first+column
	return view
}

func (t *Table) whole() *Table {
	view := *t
	view.data, view.first = t.all, 0
	return &view
}

// Set stores one entry.
func (t *Table) Set(row, column int, v uint64) {
	if t.level == AVX2 {
		v = math.Float64bits(float64(v))
	}
	t.data[row*t.stride+column] = v
}
