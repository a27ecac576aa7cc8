package gemm

import (
	"sync"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// The blocked product packs a block of b's columns once. Each task then packs a
// block of a's rows, multiplies it by the column block one modulus at a time, and
// rounds the entries. A worker that finds no block left helps the others to round.
// Blocking changes no value.
//
// A step is one term of the entries' sums. A layer is as many steps as keep a panel of columns in the
// first-level cache, and a pass as many layers as the kernel can add without reducing its sums.

const (
	// blockWords bounds one modulus of a packed block, which the tiles read over and over
	// from the second-level cache.
	blockWords = 40 << 10
	// The buffers may have about half as many words as the three matrices, within these limits.
	minBudget, maxBudget = 1 << 17, 1 << 25
)

// blocked is one blocked product.
type blocked struct {
	*job
	scheme            *scheme
	height, panelCols int // of a row block at most, and in a panel
	// The sum is taken in passes, each of so many layers of so many steps.
	passes, layers, step int

	columnBlock   []scaledLine // of b's columns
	packedColumns panels
	columnsReady  sync.WaitGroup
	packed        atomic.Int64 // panels of the column block; fewer than all if a task has panicked
	blockStride   int          // between the moduli in a block's entries
	workers       []*worker    // each made on first use
}

// A rowBlock is some rows of the product, in the current column block.
type rowBlock struct {
	rows    []scaledLine
	entries []float64      // by product of the scheme, modulus, panel of columns and row; nil if their task has panicked
	ready   sync.WaitGroup // for the entries
	claimed atomic.Int64   // panels, to be rounded
}

// multiplyBlocked sets the entries of the job. It chooses the block sizes, and takes the
// columns of b a block at a time.
func (j *job) multiplyBlocked(workers int) {
	rows, cols, depth := j.rows, j.cols, max(j.terms, 1)
	b := &blocked{job: j, scheme: j.chooseScheme(), panelCols: kernel.PanelColumns(len(cols)), workers: make([]*worker, workers)}
	b.passes = core.CeilDiv(depth, kernel.MaxTileDepth/kernel.PanelDepth*kernel.PanelDepth)
	b.layers = core.CeilDiv(depth, b.passes*kernel.PanelDepth)
	b.step = kernel.RoundUp(core.CeilDiv(depth, b.passes*b.layers), 2)

	budget := ((len(rows)+len(cols))*depth + len(rows)*len(cols)) * j.context().Basis().Channels() / 2
	if j.cut || j.extended {
		budget *= 2 // each further column block converts the rows again
	}
	budget = min(max(budget, minBudget), maxBudget)
	width := evenPart(len(cols), budget/(depth*b.channels), b.panelCols, 1)
	b.height = min(blockWords/b.passDepth(), budget/(workers*(b.passDepth()+width)*b.channels))
	b.height = min(b.height, max(len(cols), 2*kernel.PanelRows)) // a taller block would only leave the cache
	b.height = evenPart(len(rows), b.height, kernel.PanelRows, workers)

	b.packedColumns = newPanels(b.passes*b.layers*width/b.panelCols, b.panelCols, b.step, len(b.scheme.forms[1])*b.channels)
	b.blockStride = oddLines(b.height * width)
	defer b.packedColumns.release()
	for first := 0; first < len(cols); first += width {
		b.columnBlock = cols[first:min(first+width, len(cols))]
		b.multiplyColumnBlock()
	}
	for _, k := range b.workers {
		if k != nil {
			k.packed.release()
			k.block.release()
			k.release()
		}
	}
}

// multiplyColumnBlock computes and rounds every entry in the current column block.
//
// Waking a thread takes as long as a small task, so all the work is one list of tasks: first packing each
// panel of columns, then multiplying each row block, and last, for each other worker, helping to round.
// A task waits only for earlier ones, and those signal it even if they panic. The helpers start after the
// last row block has started, so no buffer that they read is used for another block.
func (b *blocked) multiplyColumnBlock() {
	rows, panels := b.rowsFor(b.rows, b.columnBlock), b.passes*b.across()
	blocks := make([]rowBlock, core.CeilDiv(len(rows), b.height))
	for i := range blocks {
		blocks[i].rows = rows[i*b.height : min((i+1)*b.height, len(rows))]
		blocks[i].ready.Add(1)
	}
	b.columnsReady.Add(panels)
	b.packed.Store(0)
	core.Share(len(b.workers), panels+len(blocks)+len(b.workers)-1, func(i, task int) {
		switch {
		case task < panels:
			defer b.columnsReady.Done()
			b.packColumns(b.worker(i), task/b.across(), task%b.across())
			b.packed.Add(1)
		case task < panels+len(blocks):
			b.multiplyBlock(i, &blocks[task-panels])
			b.roundBlock(b.worker(i), &blocks[task-panels])
		default:
			for n := range blocks {
				b.roundBlock(b.worker(i), &blocks[n])
			}
		}
	})
}

// evenPart divides n into nearly equal parts, and returns their length. The length is a multiple of unit,
// and at most about limit. The number of parts is a multiple of ways.
func evenPart(n, limit, unit, ways int) int {
	parts := kernel.RoundUp(core.CeilDiv(n, kernel.RoundUp(max(limit, 1), unit)), ways)
	return kernel.RoundUp(core.CeilDiv(n, parts), unit)
}

// worker returns the worker of goroutine i, with its buffers for a row block.
func (b *blocked) worker(i int) *worker {
	if b.workers[i] == nil {
		k := b.acquire()
		k.packed = newPanels(b.layers*b.height/kernel.PanelRows, kernel.PanelRows, b.step, len(b.scheme.forms[0])*b.channels)
		k.block = newBuffer(b.blockStride * len(b.scheme.products) * b.channels)
		k.accumulator.Reuse(b.moduli, b.height, b.panelCols, b.layers, b.step)
		b.workers[i] = k
	}
	return b.workers[i]
}

// passDepth returns the number of terms that one pass adds to each entry.
func (b *blocked) passDepth() int { return b.layers * b.step }

// across returns the number of panels in the column block.
func (b *blocked) across() int { return core.CeilDiv(len(b.columnBlock), b.panelCols) }

// panel returns the columns in panel j of the column block.
func (b *blocked) panel(j int) []scaledLine {
	return b.columnBlock[j*b.panelCols : min((j+1)*b.panelCols, len(b.columnBlock))]
}

// entriesOf returns a row block's entries from panel j on, for the first modulus.
func (b *blocked) entriesOf(block *rowBlock, entries []float64, j int) []float64 {
	return entries[j*kernel.RoundUp(len(block.rows), kernel.PanelRows)*b.panelCols:]
}

// multiplyBlock computes the entries of a block, in the buffer of that goroutine's worker.
func (b *blocked) multiplyBlock(goroutine int, block *rowBlock) {
	defer block.ready.Done()
	k := b.worker(goroutine)
	down, across, sums := core.CeilDiv(len(block.rows), kernel.PanelRows), b.across(), &k.accumulator
	entries := k.block.residues()
	place, copied := b.placeAmongColumns(block.rows)
	for pass := range b.passes {
		if !copied {
			b.packRows(k, block.rows, pass, down)
		}
		sums.SetUp(len(block.rows), pass > 0)
		if b.columnsReady.Wait(); b.packed.Load() < int64(b.passes*across) {
			return
		}
		for channel := range b.subBasis.Count {
			k.w.Poll()
			for q, forms := range b.scheme.products {
				ofRows, ofColumns := forms[0]*b.channels+channel, forms[1]*b.channels+channel
				packed := k.packed.panel(ofRows, 0)
				if copied {
					packed = k.packed.words
					b.copyColumns(packed, channel, pass, place, down)
				} else if q == 0 || forms[0] != b.scheme.products[q-1][0] {
					// Correcting the rows only now also brings them into the cache.
					for n := range b.layers * down {
						b.addCorrection(&k.packed, forms[0], channel, n, n-down)
					}
				}
				for j := range across {
					if rows := len(b.rowsFor(block.rows, b.panel(j))); rows > 0 {
						sums.Take(rows)
						sums.Multiply(b.entriesOf(block, entries, j)[(q*b.channels+channel)*b.blockStride:], channel,
							packed, b.packedColumns.panel(ofColumns, (pass*across+j)*b.layers))
					}
				}
			}
		}
	}
	// The channels that only pad the last group are multiplied by zero later, so they must not hold a NaN.
	for q := range b.scheme.products {
		clear(entries[(q*b.channels+b.subBasis.Count)*b.blockStride : (q+1)*b.channels*b.blockStride])
	}
	block.entries = entries
}

// roundBlock waits for a block's entries, and rounds the panels that nobody has claimed.
func (b *blocked) roundBlock(k *worker, block *rowBlock) {
	if block.ready.Wait(); block.entries == nil {
		return
	}
	together, stride := maxBatch/b.panelCols, b.panelCols*b.channels
	for j := int(block.claimed.Add(1)) - 1; j < b.across(); j = int(block.claimed.Add(1)) - 1 {
		cols, entries := b.panel(j), b.entriesOf(block, block.entries, j)
		rows := b.rowsFor(block.rows, cols)
		for first := 0; first < len(rows); first += together {
			k.w.Poll()
			some := rows[first:min(first+together, len(rows))]
			if next := first + together; next < len(rows) {
				b.prefetch(rows[next:min(next+together, len(rows))], cols)
			} else if j+1 < b.across() {
				b.prefetch(rows[:min(together, len(rows))], b.panel(j+1))
			}
			if k.imWorker == nil {
				b.moduli.Unpack(k.sums[:len(some)*stride], entries[first*b.panelCols:], b.blockStride)
			} else {
				k.unpackParts(b.scheme, len(some)*b.panelCols, entries[first*b.panelCols:], b.blockStride)
			}
			k.roundSums(some, cols, stride)
		}
	}
}
