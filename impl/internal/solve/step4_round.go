package solve

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/solve/pattern"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// A solution is the X of AX = B while its entries are being rounded.
type solution struct {
	matrix  *block.Matrix // A
	a, b    *core.Matrix  // the embedding of A, made on first use, and B stacked
	x       *core.Matrix  // X stacked, in the receiver's mode; an open entry holds its best value so far, or zero
	columns []*column
	graph   *pattern.Graph // of a, made on first use
}

// A column is what is known of one column of a solution.
type column struct {
	index int
	open  []entry // whose rounding is not decided

	largest int64 // some exact entry is at least 2^largest in magnitude
	// top is the largest exponent of a closed entry, rounded with no limit on the exponent.
	// lost is the largest among those that underflow.
	top, lost int64

	stalled  bool // the latest round of Ziv's loop closed no entry
	rescaled bool // a scaling of its own has been considered
	finished bool // it has been refined to the reach, under such a scaling
}

// An entry is an open entry of a column.
type entry struct {
	row int
	enclosure
	refuted bool // the exact value is known to differ from the enclosure's number
}

// openEntryBytes is about what an entry takes, without its mantissa.
const openEntryBytes = 128

func newSolution(a, b *block.Matrix, x *core.Matrix) *solution {
	z := &solution{matrix: a, b: b.Stacked(), x: x}
	for j := range b.Cols() {
		z.columns = append(z.columns, &column{index: j, largest: bounds.Zero, top: bounds.Zero, lost: bounds.Zero})
	}
	return z
}

// embedded returns the matrix of the real system.
func (z *solution) embedded() *core.Matrix {
	if z.a == nil {
		z.a = z.matrix.Embedded()
	}
	return z.a
}

// sides returns some columns of B, to be read only.
func (z *solution) sides(columns []*column) *block.Matrix {
	return z.matrix.Unstacked(gather(z.b, columns))
}

// begin takes the first refined solution, which covers every column. It opens the entries that are
// zero in x, since the witness bits have decided all the others.
func (z *solution) begin(y *refined) {
	for i := range z.x.Rows() {
		z.x.Context().Poll()
		for j, c := range z.columns {
			if top := z.x.Exponent(i, j); top != bounds.Zero {
				c.top = max(c.top, top)
				c.largest = c.top - 2
			} else {
				memory.Reserve(openEntryBytes + z.x.Context().Bits()/4)
				c.open = append(c.open, entry{row: i, enclosure: enclosure{unit: unbounded}})
			}
		}
	}
	z.absorb(y, z.columns)
	for _, c := range z.columns {
		c.stalled = false
	}
}

// absorb takes a refined solution for the given columns. It narrows the enclosures of their open
// entries, and closes those that are then decided.
func (z *solution) absorb(y *refined, columns []*column) {
	prec, mode := z.x.Context().Prec(), z.x.Mode()
	for j, c := range columns {
		z.x.Context().Poll()
		before := len(c.open)
		for k := range c.open {
			e := &c.open[k]
			if better := y.enclosure(e.row, j); better.unit < e.unit {
				e.refuted = e.refuted && equal(better.Number, e.Number)
				e.enclosure = better
			}
			if e.Form == dyadic.Finite && e.Top() >= e.unit+2 {
				c.largest = max(c.largest, e.Top()-2)
			}
		}
		z.closeWhere(c, func(e entry) bool { return y.isZero(j) || e.decides(prec, mode) })
		for _, e := range c.open {
			if e.Form == dyadic.Finite && !core.IsOrdinary(e.Top()) {
				e.Number = dyadic.Number{}
			}
			z.x.SetNumber(e.row, c.index, e.Number)
		}
		c.stalled = len(c.open) == before
	}
}

// closeWhere closes the entries of c that are picked, each at its enclosure.
func (z *solution) closeWhere(c *column, picked func(entry) bool) {
	c.open = slices.DeleteFunc(c.open, func(e entry) bool {
		if !picked(e) {
			return false
		}
		z.store(c, e.row, e.Number)
		return true
	})
}

// store rounds the final value of an entry into x.
func (z *solution) store(c *column, row int, value dyadic.Number) {
	z.x.Slice(row, row+1, c.index, c.index+1).SetNumbers([]dyadic.Number{value})
	if value.Form != dyadic.Finite {
		return
	}
	if !core.IsOrdinary(value.Top()) {
		value, _ = value.Round(z.x.Context().Prec(), z.x.Mode())
	}
	if c.top = max(c.top, value.Top()); value.Top() <= core.MinTop {
		c.lost = max(c.lost, value.Top())
	}
}

// spareBits is how far the error of an undecided entry must lie below the last place of its
// column's largest entry. With the final rounding, it then stays under 2^(2−p) of that largest entry.
const spareBits = 16

// missingBits returns by how many bits the open entries fall short of a depth, at the worst.
func (c *column) missingBits(depth int64) int64 {
	worst := int64(2 * bounds.Zero)
	for _, e := range c.open {
		worst = max(worst, e.unit)
	}
	return worst - (c.largest - depth)
}

// finish closes the open entries at their enclosures, and counts them. It fails if one of them
// is not accurate beside its column's largest, or if the exponent range cannot hold a column.
func (z *solution) finish() (undecided int, err error) {
	prec := z.x.Context().Bits()
	for _, c := range z.columns {
		if c.missingBits(prec+spareBits) > 0 {
			return 0, linerr.ErrIllConditioned
		}
		undecided += len(c.open)
		z.closeWhere(c, func(entry) bool { return true })
		if c.top > core.MaxTop || c.lost != bounds.Zero && c.lost > c.top-prec {
			return 0, linerr.ErrNotFinite
		}
	}
	return undecided, nil
}

// gather returns the given columns of m, to be read only. The columns are in ascending order.
func gather(m *core.Matrix, columns []*column) *core.Matrix {
	if len(columns) == m.Cols() {
		return m
	}
	part := m.Context().NewMatrix(m.Rows(), len(columns))
	for j, c := range columns {
		part.Col(j).Copy(m.Col(c.index))
	}
	return part
}

// where returns the columns that have open entries and meet a condition.
func where(columns []*column, meets func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return len(c.open) == 0 || !meets(c) })
}

// unfinished is the condition of the columns that refinement goes on with.
func unfinished(c *column) bool { return !c.finished }
