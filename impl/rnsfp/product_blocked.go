package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// The blocked product packs a band of b's columns once. Each task then packs a
// block of a's rows, multiplies it by the band one group of moduli at a time, and
// rounds the exact entries. Blocking changes no value.

const (
	// blockGroups bounds one group of a packed block, which the tiles read over and over
	// from the second-level cache: 2^14 groups of 32 bytes.
	blockGroups = 1 << 14
	// Packing takes as many words as the matrices have, but within these limits.
	minBudget, maxBudget = 1 << 17, 1 << 25
)

// blocked is one blocked product.
type blocked struct {
	*product
	*productPlan
	z                  *grid
	lanes              int
	tileRows, tileCols int
	// The sum is taken in passes, each of so many layers of so many steps.
	passes, layers, step int

	band       []line // of b's columns
	packedBand panels
}

// A productWorker has the buffers of one goroutine.
type productWorker struct {
	*blocked
	w      *workspace
	batch  residue.Batch
	single residue.Batch // for an entry that its batch cannot round
	terms  []kernel.Term
	lifted []float64 // elements in a longer basis, for one batch
	packed panels    // a block of a's rows
	block  *buffer   // its exact entries
	width  int       // of that block
	stack  kernel.Stack
}

func (g *grid) multiplyBlocked(p *product, plan *productPlan) {
	c, depth := g.ctx, p.a.cols
	rows, cols := plan.rows.lines, plan.cols.lines
	b := &blocked{product: p, productPlan: plan, z: g, lanes: plan.frame.Moduli().Lanes()}
	tiling := c.level().Tiling()
	b.tileRows, b.tileCols = tiling.Rows, tiling.Cols
	b.passes = ceilDiv(depth, tiling.Layers*tiling.Depth)
	b.layers = ceilDiv(depth, b.passes*tiling.Depth)
	b.step = kernel.RoundUp(ceilDiv(depth, b.passes*b.layers), 2)

	budget := ((len(rows)+len(cols))*depth + len(rows)*len(cols)) * c.basis.Lanes() / 2
	budget = min(max(budget, minBudget), maxBudget)
	count := c.workersFor(c.blockedCost(len(rows), len(cols), depth, int64(plan.size)))
	width := evenPart(len(cols), budget/(depth*b.lanes), b.tileCols, 1)
	height := min(blockGroups/b.passDepth(), budget/(count*(b.passDepth()+width)*b.lanes))
	height = evenPart(len(rows), height, b.tileRows, count)

	b.packedBand = newPanels(b.passes*b.layers*width/b.tileCols, b.tileCols, b.step, b.lanes)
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
		across := ceilDiv(len(b.band), b.tileCols)
		share(count, b.passes*across, func(i, n int) {
			worker(i).pack(&b.packedBand, n*b.layers, 1, &transposed, b.band[n%across*b.tileCols:], n/across, 0)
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

// batchRows returns how many numbers to convert at once: a multiple of four that
// keeps the batch's digits in the first-level cache.
func batchRows(lanes int) int { return min(max(2048/lanes&^3, 4), 32) }

func (b *blocked) newWorker(height, width int) *productWorker {
	c, rows := b.z.ctx, batchRows(b.lanes)
	columns := max(b.basis.Columns(), c.basis.Columns())
	k := &productWorker{
		blocked: b, w: c.acquire(),
		batch: residue.NewBatch(rows, columns), single: residue.NewBatch(1, columns),
		terms:  make([]kernel.Term, 32),
		packed: newPanels(b.layers*height/b.tileRows, b.tileRows, b.step, b.lanes),
		block:  newBuffer(height * width * b.lanes),
		width:  width, stack: b.frame.Moduli().NewStack(height/b.tileRows, b.layers, b.step, width),
	}
	if b.extended() {
		k.terms, k.lifted = k.terms[:rows], kernel.Aligned[float64](rows*b.lanes)
	}
	return k
}

func (b *blocked) passDepth() int { return b.layers * b.step }

func (b *blocked) extended() bool { return b.basis != b.z.ctx.basis }

// multiplyBlock computes the entries of the given rows in the current band.
func (k *productWorker) multiplyBlock(rows []line) {
	down, across := ceilDiv(len(rows), k.tileRows), ceilDiv(len(k.band), k.tileCols)
	block := k.block.residues()
	for pass := range k.passes {
		for i := range down {
			k.pack(&k.packed, i, down, &k.a, rows[i*k.tileRows:], pass, k.flip)
		}
		k.stack.SetUp(down, pass > 0)
		for group := range k.lanes / kernel.Group {
			for j := range across {
				k.stack.Multiply(&block[j*k.tileCols*k.lanes], group, k.packed.panel(group, 0), k.packedBand.panel(group, (pass*across+j)*k.layers))
			}
		}
	}
	for i, row := range rows {
		for j, n := 0, len(k.batch.Rows); j < len(k.band); j += n {
			k.roundEntries(block[(i*k.width+j)*k.lanes:], row, k.band[j:min(j+n, len(k.band))])
		}
	}
}
