package gemm

import (
	"slices"
	"sort"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// isSymmetric reports whether the factors are views of one matrix and its transpose, and any
// addend is identical to its transpose.
func (p *product) isSymmetric() bool {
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
	if !b.symmetric || b.a.flip != core.Plus || b.steps != nil {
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

// mirror copies the upper triangle of z to the lower.
func (p *product) mirror() {
	c, n := p.context(), p.z.Rows()
	c.ShareRange(core.CeilDiv(n, mirrorRows), mirrorRows*float64(n)*copyCost(c)/2, func(_ *core.Workspace, from, to int) {
		for first := from * mirrorRows; first < min(to*mirrorRows, n); first += mirrorRows {
			end := min(first+mirrorRows, n)
			for j := range end - 1 {
				row, column := p.z.RowRun(j), p.z.ColRun(j)
				if j+mirrorAhead < first {
					c.Level().Prefetch(kernel.Run(p.z.RowRun(j+mirrorAhead)), first, end-first, c.Basis().Channels())
				}
				for i := max(first, j+1); i < end; i++ {
					c.Assign(column.At(i), row.At(i))
				}
			}
		}
	})
}
