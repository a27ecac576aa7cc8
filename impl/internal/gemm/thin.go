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
	k, words := j.acquire(), j.terms*len(j.cols)*j.channels
	buffer := newBuffer(words * j.b.planes())
	defer buffer.release()
	var columns [2][]float64 // for each plane of b
	for t := range j.b.planes() {
		columns[t] = buffer.residues()[t*words:]
		k.scaleColumns(j.b.plane(t), columns[t])
	}
	if workers == 1 {
		k.multiplyRows(j.rows, &columns)
		k.release()
		return
	}
	k.release()
	height, shared := core.CeilDiv(len(j.rows), tasksPerWorker*workers), columns
	core.Share(workers, core.CeilDiv(len(j.rows), height), func(_, task int) {
		k := j.acquire()
		k.multiplyRows(j.rows[task*height:min((task+1)*height, len(j.rows))], &shared)
		k.release()
	})
}

// scaleColumns writes a plane of b as numbers: in groups of columns, each step by step.
func (k *worker) scaleColumns(b *factor, numbers []float64) {
	one := k.basis.Power(0)
	for first := 0; first < len(k.cols); first += kernel.TermColumns {
		width := min(kernel.TermColumns, len(k.cols)-first)
		for from := 0; from < k.terms; from += maxTerms / width {
			k.w.Poll()
			terms := k.scale(b, k.cols[first:], width, from, min(maxTerms/width, k.terms-from))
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
func (k *worker) multiplyRows(rows []scaledLine, columns *[2][]float64) {
	stride := len(k.cols) * k.channels
	need := min(thinRows, len(rows)) * stride
	for part := k; part != nil; part = part.imWorker {
		if need > len(part.sums) {
			part.sums = kernel.Aligned[float64](need)
		}
	}
	for ; len(rows) > 0; rows = rows[min(thinRows, len(rows)):] {
		some := rows[:min(thinRows, len(rows))]
		if k.imWorker != nil {
			clear(k.imWorker.sums[:need])
		}
		for from := 0; from < k.terms; from += maxTerms {
			k.w.Poll()
			for i := range some {
				for s := range k.a.planes() {
					k.addRow(i*stride, s, some[i:], columns, from)
				}
			}
		}
		k.roundSums(some, k.cols, stride)
	}
}

// addRow multiplies plane s of the first of some rows by each plane of b, from the given step on, for as many steps
// as are scaled together. It adds the products to the sums from a place on. The first ones start the real sums.
func (k *worker) addRow(place, s int, rows []scaledLine, columns *[2][]float64, from int) {
	a := k.a.plane(s)
	terms, ahead := k.scale(a, rows, 1, from, min(maxTerms, k.terms-from)), a.ColRun(0).ResStep
	if rows[0].width >= kernel.Radix {
		for i := range terms {
			k.applyFactor(&terms[i], i)
		}
	}
	for t := range k.b.planes() {
		sums, sign := k.sums[place:], float64(1-2*s*t) // i² = −1
		if s != t {
			sums = k.imWorker.sums[place:]
		}
		for first := 0; first < len(k.cols); first += kernel.TermColumns {
			width := min(kernel.TermColumns, len(k.cols)-first)
			k.moduli.MulTerms(&k.batch.Scratch, terms, columns[t][(first*k.terms+from*width)*k.channels:], width, ahead)
			for j := range width {
				row := &k.batch.Rows[j]
				row.X, row.Z, row.Scale = k.basis.Zero(), &sums[(first+j)*k.channels], sign
				if from+s+t > 0 {
					row.X = row.Z
				}
			}
			k.moduli.ReduceSums(&k.batch.Scratch, width)
		}
	}
}
