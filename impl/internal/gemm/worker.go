package gemm

import (
	"math/bits"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A job is a plan that is being run by the thin or the blocked route, with its tables.
type job struct {
	*product
	*plan
	subBasis  *residue.SubBasis
	moduli    *kernel.Moduli // of the sub-basis
	channels  int
	terms     int                // in each entry
	extended  bool               // the basis is longer than the context's
	extension *residue.Extension // to such a basis, if it continues the context's
	fromLimbs bool               // the terms come from the factors' magnitudes
	rounder   *residue.Rounder   // nil where the entries are short or seldom near their bound
	imJob     *job               // the same job for the imaginary parts of a complex product
}

// minRounderCut is how many bits the entries must drop for a rounder to beat converting them.
const minRounderCut = 64

func (p *product) newJob(plan *plan) *job {
	c := p.context()
	sub := plan.basis.BuildSubBasis(plan.basis.CountFor(plan.size), c.Poll)
	j := &plan.job
	*j = job{
		product: p, plan: plan, subBasis: sub, moduli: sub.Moduli(), channels: sub.Moduli().Channels(),
		terms: p.depth(), extended: plan.basis != c.Basis(), fromLimbs: plan.converts(c),
	}
	if j.extended && continues(plan.basis, c) {
		j.extension = plan.basis.Extension(sub, c.RoundedBasis().Count, c.Basis().Channels(), c.Poll)
	}
	if plan.steps != nil {
		j.terms = len(plan.steps)
	}
	switch prec := int(c.Bits()); {
	case prec < core.BoundBits:
	case plan.updateCut > 0:
		j.rounder = plan.basis.RounderAt(sub, c.Basis(), plan.size, plan.updateCut, c.Poll)
	case plan.nearSize && plan.size-prec >= minRounderCut:
		j.rounder = plan.basis.Rounder(sub, c.Basis(), plan.size, prec, c.Poll)
	}
	if p.im != nil {
		j.imJob = new(*j)
		j.imJob.product = p.im
	}
	return j
}

const (
	// maxBatch is the most numbers that are converted or rounded together: a wide panel's row.
	maxBatch = 2 * kernel.PacketSize
	// maxTerms is the most elements that are scaled together.
	maxTerms = 256
)

// A worker has the scratch memory of one goroutine. Workers are pooled, since making one takes
// longer than a small product.
type worker struct {
	*job
	w *core.Workspace

	batchRows      int // few enough for the digits to stay in the first-level cache
	columns        int // that the batches have
	batch, addends residue.Batch
	sums           []float64 // a batch of entries
	scratch        []float64 // another batch of numbers
	converted      []float64 // a number for each of the scaled terms
	conversions    struct{ rows, limbs int }

	scaled  [maxTerms]kernel.Term
	used    int // of those, at most
	entries []entry
	queue   [maxBatch]entry

	// These serve the blocked product.
	packed      panels  // a block of a's rows
	block       *buffer // its entries
	accumulator kernel.Accumulator

	// These serve a complex product.
	imWorker *worker // scales the imaginary parts of the factors, and rounds those of the result
	mixer    *mixer  // made on first use
}

var workers = sync.Pool{New: func() any { return new(worker) }}

func (j *job) acquire() *worker {
	k, c := workers.Get().(*worker), j.context() //nolint:forcetypeassert // The pool holds nothing else.
	k.job, k.w, k.entries = j, c.Acquire(), k.queue[:0]
	k.batchRows = min(max(1<<bits.Len(uint(3072/j.channels))/2, 4), maxBatch)
	if columns := max(j.basis.Columns(), c.Basis().Columns()) + residue.RounderColumns; k.columns < columns || k.columns > 2*columns {
		k.columns, k.batch, k.addends = columns, residue.NewBatch(maxBatch, columns), residue.NewBatch(maxBatch, columns)
		k.sums, k.scratch, k.converted = kernel.Aligned[float64](maxBatch*columns), kernel.Aligned[float64](maxBatch*columns), nil
	}
	if j.imJob != nil {
		k.imWorker = j.imJob.acquire()
	}
	return k
}

// release returns k to the pool, where it keeps no operand or table alive.
func (k *worker) release() {
	if k.imWorker != nil {
		k.imWorker.release()
		if k.imWorker = nil; k.mixer != nil {
			clear(k.mixer.terms[:])
		}
	}
	k.w.Release()
	k.job, k.w, k.packed, k.block, k.queue = nil, nil, panels{}, nil, [maxBatch]entry{}
	k.accumulator.Detach()
	clear(k.scaled[:k.used])
	clear(k.batch.Rows)
	clear(k.addends.Rows)
	k.used = 0
	workers.Put(k)
}
