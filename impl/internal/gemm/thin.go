package gemm

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// The thin product scales b once, and reads each row of a where it lies, with a channel in each
// lane. Its multiply-add is slower than the blocked product's, but nothing is packed: it serves
// few columns, and small orders.

const (
	// maxThinColumns is the most columns that it takes.
	maxThinColumns = 16
	// thinRows is how many rows pass over a part of b while that is cached.
	thinRows = 16
)

// multiplyThin sets the entries of the job.
func (j *job) multiplyThin(workers int) {
	k, columns := j.acquire(), newBuffer(j.terms*len(j.cols)*j.channels)
	defer columns.release()
	k.scaleColumns(columns.residues())
	if workers == 1 {
		k.multiplyRows(j.rows, columns.residues())
		k.release()
		return
	}
	k.release()
	height := core.CeilDiv(len(j.rows), tasksPerWorker*workers)
	core.Share(workers, core.CeilDiv(len(j.rows), height), func(_, task int) {
		k := j.acquire()
		k.multiplyRows(j.rows[task*height:min((task+1)*height, len(j.rows))], columns.residues())
		k.release()
	})
}

// scaleColumns writes b as numbers: in groups of columns, each step by step.
func (k *worker) scaleColumns(numbers []float64) {
	one := k.basis.Power(0)
	for first := 0; first < len(k.cols); first += kernel.TermColumns {
		width := min(kernel.TermColumns, len(k.cols)-first)
		for from := 0; from < k.terms; from += maxTerms / width {
			k.w.Poll()
			terms := k.scale(&k.b, k.cols[first:], width, from, min(maxTerms/width, k.terms-from))
			for i := range terms {
				if terms[i].Y == nil {
					terms[i].Y = one
				}
			}
			k.moduli.SumTerms(&numbers[0], terms, 1)
			numbers = numbers[len(terms)*k.channels:]
		}
	}
}

// multiplyRows computes and rounds the entries of some rows.
func (k *worker) multiplyRows(rows []scaledLine, columns []float64) {
	stride := len(k.cols) * k.channels
	sums := k.sums
	if need := min(thinRows, len(rows)) * stride; need > len(sums) {
		sums = kernel.Aligned[float64](need)
		k.sums = sums
	}
	for ; len(rows) > 0; rows = rows[min(thinRows, len(rows)):] {
		some := rows[:min(thinRows, len(rows))]
		for from := 0; from < k.terms; from += maxTerms {
			k.w.Poll()
			for i := range some {
				k.addRow(sums[i*stride:], some[i:], columns, from)
			}
		}
		for i, row := range some {
			k.enqueue(sums[i*stride:], row, k.cols)
		}
		k.roundQueue()
	}
}

// addRow adds to the sums of the first of some rows its products from the given step on, as many as
// are scaled together.
func (k *worker) addRow(sums []float64, rows []scaledLine, columns []float64, from int) {
	terms, ahead := k.scale(&k.a, rows, 1, from, min(maxTerms, k.terms-from)), k.a.ColRun(0).ResStep
	if rows[0].width >= kernel.Radix {
		for i := range terms {
			if t := &terms[i]; t.Y != nil {
				k.moduli.Mul(k.number(i), t.X, t.Y)
				t.X = k.number(i)
			}
		}
	}
	for first := 0; first < len(k.cols); first += kernel.TermColumns {
		width := min(kernel.TermColumns, len(k.cols)-first)
		k.moduli.MulTerms(&k.batch.Scratch, terms, columns[(first*k.terms+from*width)*k.channels:], width, ahead)
		for j := range width {
			row := &k.batch.Rows[j]
			row.X, row.Z, row.Scale = k.basis.Zero(), &sums[(first+j)*k.channels], 1
			if from > 0 {
				row.X = row.Z
			}
		}
		k.moduli.ReduceSums(&k.batch.Scratch, width)
	}
}
