package gemm

import (
	"math/big"
	"slices"
	"sort"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// isSymmetric reports whether the factors are views of one matrix and its transpose, and any
// addend is identical to its transpose.
func (p *product) isSymmetric() bool {
	if p.im != nil {
		return p.isHermitian()
	}
	n := p.a.Rows()
	if n < 2 || p.b.Rows() != n || p.depth() == 0 || p.a.RowRun(0) != p.b.RowRun(0) || p.a.RowRun(1) != p.b.RowRun(1) {
		return false
	}
	for i := 1; i < n && p.hasAddend; i++ {
		p.context().Poll()
		for j := range i {
			if !p.context().Identical(p.c.Cell(i, j), p.c.Cell(j, i)) {
				return false
			}
		}
	}
	return true
}

// isHermitian is isSymmetric for a complex product. It compares the factors by value, since an adjoint may be a
// copy. The mode must round x and −x alike.
func (p *product) isHermitian() bool {
	const minOrder = 4 // below it, comparing costs what it could save
	c, n, mode := p.context(), p.a.Rows(), p.z.Mode()
	if n < minOrder || p.b.Rows() != n || p.depth() == 0 || p.a.im == nil || p.b.im == nil || p.hasAddend != p.im.hasAddend ||
		mode == big.ToNegativeInf || mode == big.ToPositiveInf {
		return false
	}
	// The stored imaginary parts must be opposite, unless just one factor is marked as conjugated.
	opposite := ^(p.a.flip ^ p.a.im.flip ^ p.b.flip ^ p.b.im.flip)
	if !equalUpTo(c, &p.a.Matrix, &p.b.Matrix, core.Plus) || !equalUpTo(c, &p.a.im.Matrix, &p.b.im.Matrix, opposite) {
		return false
	}
	for i := 1; i < n && p.hasAddend; i++ {
		if !equalRuns(c, p.c.RowRun(i), p.c.ColRun(i), i, core.Plus) || !equalRuns(c, p.im.c.RowRun(i), p.im.c.ColRun(i), i, core.Minus) {
			return false
		}
	}
	return true
}

// equalUpTo reports whether [core.Context.IdenticalUpTo] holds for all the elements of two matrices of one shape.
func equalUpTo(c *core.Context, x, y *core.Matrix, flip int8) bool {
	if x.ColRun(0).HeadStep < x.RowRun(0).HeadStep { // follow the storage
		x, y = x.T(), y.T()
	}
	for i := range x.Rows() {
		if !equalRuns(c, x.RowRun(i), y.RowRun(i), x.Cols(), flip) {
			return false
		}
	}
	return true
}

func equalRuns(c *core.Context, x, y core.Run, n int, flip int8) bool {
	if c.Poll(); x == y && flip == core.Plus {
		return true
	}
	for k := range n {
		if !c.IdenticalUpTo(x.At(k), y.At(k), flip) {
			return false
		}
	}
	return true
}

// rowsFor returns those of the rows that have an entry to compute in the given columns.
func (p *product) rowsFor(rows, cols []scaledLine) []scaledLine {
	if !p.symmetric {
		return rows
	}
	return rows[:sort.Search(len(rows), func(i int) bool { return rows[i].index > cols[len(cols)-1].index })]
}

// placeAmongColumns returns where some rows begin in the column block, and whether they are packed
// there as they would be on their own.
func (b *blocked) placeAmongColumns(rows []scaledLine) (place int, ok bool) {
	if !b.symmetric || b.im != nil || b.a.flip != core.Plus || b.steps != nil {
		return 0, false
	}
	place = slices.Index(b.columnBlock, rows[0])
	return place, place >= 0 && place%kernel.PanelRows == 0 && slices.Equal(rows, b.columnBlock[place:min(place+len(rows), len(b.columnBlock))])
}

// copyColumns writes so many corrected panels of rows for one channel and pass, from the packed
// columns at a place.
func (b *blocked) copyColumns(to []uint64, channel, pass, place, down int) {
	type step = [kernel.PanelRows]uint64
	for layer := range b.layers {
		for i := range down {
			line := place + i*kernel.PanelRows
			from := b.packedColumns.panel(channel, (pass*b.across()+line/b.panelCols)*b.layers+layer)[line%b.panelCols:]
			for n := range b.step + 1 {
				words := step(from[n*b.panelCols:]) // by way of a variable, which the compiler knows not to overlap
				*(*step)(to[n*kernel.PanelRows:]) = words
			}
			to = to[kernel.PanelWords(kernel.PanelRows, b.step):]
		}
	}
}

// mirrorRows rows are filled together, so that each cache line of the upper triangle is read once. The
// reads are prefetched mirrorAhead columns ahead.
const mirrorRows, mirrorAhead = 8, 3

// mirror copies the upper triangle of z to the lower, and negates it if z has imaginary parts. In a complex
// product the sign of a zero does not follow from its mirror image, so it is worked out. If nothing
// can underflow, a zero is exact.
func (p *product) mirror(isComplex, inRange bool) {
	c, n := p.context(), p.z.Rows()
	c.ShareRange(core.CeilDiv(n, mirrorRows), mirrorRows*float64(n)*copyCost(c)/2, func(w *core.Workspace, from, to int) {
		for first := from * mirrorRows; first < min(to*mirrorRows, n); first += mirrorRows {
			end := min(first+mirrorRows, n)
			for j := range end - 1 {
				row, column := p.z.RowRun(j), p.z.ColRun(j)
				if j+mirrorAhead < first {
					c.Level().Prefetch(kernel.Run(p.z.RowRun(j+mirrorAhead)), first, end-first, c.Basis().Channels())
				}
				for i := max(first, j+1); i < end; i++ {
					switch z, x := column.At(i), row.At(i); {
					case isComplex && x.IsZero() && inRange:
						z.SetZero(p.zeroSign(i, j))
					case isComplex && x.IsZero():
						p.dot(w, i, j)
					case p.part == 1:
						c.AssignNegated(z, x)
					default:
						c.Assign(z, x)
					}
				}
			}
		}
	})
}
