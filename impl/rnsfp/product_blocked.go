package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// The blocked product packs a band of b's columns once. Each task then packs a
// block of a's rows, multiplies it by the band one modulus at a time, and
// rounds the exact entries. Blocking changes no value.

const (
	// blockWords bounds one modulus of a packed block, which the tiles read over and over
	// from the second-level cache.
	blockWords = 40 << 10
	// Packing takes as many words as the matrices have, but within these limits.
	minBudget, maxBudget = 1 << 17, 1 << 25
)

// blocked is one blocked product.
type blocked struct {
	*product
	*productPlan
	z                *grid
	lanes, panelCols int
	// The sum is taken in passes, each of so many layers of so many steps.
	passes, layers, step int

	band       []line // of b's columns
	packedBand panels
	rounder    *residue.Rounder
}

// A productWorker has the buffers of one goroutine.
type productWorker struct {
	*blocked
	w           *workspace
	batch       residue.Batch
	terms       []kernel.Term
	lifted      []float64 // elements in a longer basis, for one batch
	packed      panels    // a block of a's rows
	block       *buffer   // its exact entries: by modulus, panel of columns and row
	blockStride int       // between moduli
	entries     []float64 // a row of a panel of them, as numbers
	scratch     []float64 // for the rounder
	declined    []line
	stack       kernel.Stack
}

func (g *grid) multiplyBlocked(p *product, plan *productPlan) {
	c, depth := g.ctx, p.a.cols
	rows, cols := plan.rows.lines, plan.cols.lines
	b := &blocked{product: p, productPlan: plan, z: g, lanes: plan.frame.Moduli().Lanes()}
	b.panelCols, b.rounder = kernel.PanelColumns(len(cols)), b.newRounder()
	b.passes = ceilDiv(depth, kernel.MaxTileDepth/kernel.PanelDepth*kernel.PanelDepth)
	b.layers = ceilDiv(depth, b.passes*kernel.PanelDepth)
	b.step = kernel.RoundUp(ceilDiv(depth, b.passes*b.layers), 2)

	budget := ((len(rows)+len(cols))*depth + len(rows)*len(cols)) * c.basis.Lanes() / 2
	budget = min(max(budget, minBudget), maxBudget)
	count := c.workersFor(c.blockedCost(len(rows), len(cols), depth, int64(plan.size)))
	width := evenPart(len(cols), budget/(depth*b.lanes), b.panelCols, 1)
	height := min(blockWords/b.passDepth(), budget/(count*(b.passDepth()+width)*b.lanes))
	height = evenPart(len(rows), height, kernel.PanelRows, count)

	b.packedBand = newPanels(b.passes*b.layers*width/b.panelCols, b.panelCols, b.step, b.lanes)
	defer b.packedBand.release()
	workers := make([]*productWorker, count)
	worker := func(i int) *productWorker {
		if workers[i] == nil {
			workers[i] = b.newWorker(height, width)
		}
		return workers[i]
	}
	transposed := p.b.transposed()
	for first := 0; first < len(cols); first += width {
		b.band = cols[first:min(first+width, len(cols))]
		across := ceilDiv(len(b.band), b.panelCols)
		share(count, b.passes*across, func(i, n int) {
			worker(i).packColumns(&transposed, n/across, n%across, across)
		})
		share(count, ceilDiv(len(rows), height), func(i, task int) {
			worker(i).multiplyBlock(rows[task*height : min((task+1)*height, len(rows))])
		})
	}
	for _, k := range workers {
		if k != nil {
			k.w.release()
			k.packed.release()
			k.block.release()
		}
	}
}

// evenPart returns the length, a multiple of unit, of near-equal parts of n that
// are about limit long at most, and as many as a multiple of ways.
func evenPart(n, limit, unit, ways int) int {
	parts := kernel.RoundUp(ceilDiv(n, kernel.RoundUp(max(limit, 1), unit)), ways)
	return kernel.RoundUp(ceilDiv(n, parts), unit)
}

// batchRows returns how many numbers to convert at once: a part of a panel's row that
// keeps the batch's digits in the first-level cache.
func batchRows(lanes int) int { return min(max(1<<bitLen(3072/lanes)/2, 4), 16) }

func (b *blocked) newWorker(height, width int) *productWorker {
	c, rows := b.z.ctx, batchRows(b.lanes)
	columns := max(b.basis.Columns(), c.basis.Columns()) + residue.RounderColumns
	k := &productWorker{
		blocked: b, w: c.acquire(),
		batch: residue.NewBatch(rows, columns), scratch: kernel.Aligned[float64](rows * b.lanes), declined: make([]line, rows),
		terms:  make([]kernel.Term, 64),
		packed: newPanels(b.layers*height/kernel.PanelRows, kernel.PanelRows, b.step, b.lanes),
		block:  newBuffer(oddLines(height*width) * b.lanes), blockStride: oddLines(height * width),
		entries: kernel.Aligned[float64](b.panelCols * b.lanes),
		stack:   b.frame.Moduli().NewStack(height, b.panelCols, b.layers, b.step),
	}
	if b.extended() {
		k.terms, k.lifted = k.terms[:b.panelCols], kernel.Aligned[float64](b.panelCols*b.lanes)
	}
	return k
}

func (b *blocked) passDepth() int { return b.layers * b.step }

func (b *blocked) extended() bool { return b.basis != b.z.ctx.basis }

// multiplyBlock computes the entries of the given rows in the current band.
func (k *productWorker) multiplyBlock(rows []line) {
	down, across := ceilDiv(len(rows), kernel.PanelRows), ceilDiv(len(k.band), k.panelCols)
	block, panelSize := k.block.residues(), down*kernel.PanelRows*k.panelCols
	for pass := range k.passes {
		k.packRows(rows, pass, down)
		k.stack.SetUp(len(rows), pass > 0)
		for lane := range k.lanes {
			// Sealing the rows only now also brings them into the cache.
			for n := range k.layers * down {
				k.seal(&k.packed, lane, n, n-down)
			}
			for j := range across {
				k.stack.Multiply(block[lane*k.blockStride+j*panelSize:], lane, k.packed.panel(lane, 0), k.packedBand.panel(lane, (pass*across+j)*k.layers))
			}
		}
	}
	for j := range across {
		cols := k.band[j*k.panelCols : min((j+1)*k.panelCols, len(k.band))]
		for i, row := range rows {
			k.frame.Moduli().Unpack(k.entries, block[j*panelSize+i*k.panelCols:], k.blockStride)
			for first, n := 0, len(k.batch.Rows); first < len(cols); first += n {
				k.roundEntries(k.entries[first*k.lanes:], row, cols[first:min(first+n, len(cols))])
			}
		}
	}
}
