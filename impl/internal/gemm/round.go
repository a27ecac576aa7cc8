package gemm

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// Entries are rounded in batches: by a rounder if it can, else from all their limbs, and where
// the plan's error leaves that in doubt, by a dot product.

// An entry is an integer sum times 2^exp, which is to be rounded into element (i, j) of z.
type entry struct {
	sum  *float64
	z    core.Cell
	c    core.Cell // the addend that the sum lacks, if there is one and it is not zero
	exp  int64
	i, j int
}

// roundSums rounds the entries of some rows and columns from the worker's sums, in which the rows lie so far
// apart. It does the same for the imaginary parts.
func (k *worker) roundSums(rows, cols []scaledLine, stride int) {
	for ; k != nil; k = k.imWorker {
		for i, row := range rows {
			k.enqueue(k.sums[i*stride:], row, cols)
		}
		k.roundQueue()
	}
}

// enqueue queues the entries of a row and some columns, whose sums are consecutive numbers. The sums must
// stay unchanged until roundQueue has been called.
func (k *worker) enqueue(sums []float64, row scaledLine, cols []scaledLine) {
	z, c, channels := k.z.RowRun(row.index), core.Run{}, k.channels
	if k.hasAddend {
		c = k.c.RowRun(row.index)
	}
	for r, col := range cols {
		if k.skips(row.index, col.index) {
			continue
		}
		n := len(k.entries)
		k.entries = k.entries[:n+1]
		e := &k.entries[n]
		e.sum, e.z, e.c, e.exp, e.i, e.j = &sums[r*channels], z.At(col.index), core.Cell{}, row.exp+col.exp, row.index, col.index
		if k.hasAddend && !c.At(col.index).IsZero() {
			e.c = c.At(col.index)
		}
		if n+1 == k.batchRows {
			k.roundQueue()
		}
	}
}

// prefetch asks for the elements of z and c that some rows have in some columns, if those are adjacent.
func (j *job) prefetch(rows, cols []scaledLine) {
	level, channels, first := j.moduli.Level(), j.context().Basis().Channels(), cols[0].index
	for _, row := range rows {
		z := j.z.RowRun(row.index)
		level.Prefetch(kernel.Run(z), first, len(cols), channels)
		if j.hasAddend {
			if c := j.c.RowRun(row.index); c != z {
				level.Prefetch(kernel.Run(c), first, len(cols), channels)
			}
		}
	}
	if j.imJob != nil {
		j.imJob.prefetch(rows, cols)
	}
}

// roundQueue rounds the entries that wait.
func (k *worker) roundQueue() {
	entries := k.entries
	if k.entries = entries[:0]; k.hasAddend && (!k.extended || k.extension != nil) {
		k.absorbAddends(entries)
	}
	switch {
	case k.rounder == nil || len(entries) == 0:
	case k.updateCut > 0:
		entries = k.roundUpdates(entries)
	default:
		entries = k.roundOnResidues(entries)
	}
	if len(entries) > 0 {
		k.roundWhole(entries)
	}
}

// absorbAddends adds to each sum, on residues, an addend that is a multiple of its unit and within
// the plan's size.
func (k *worker) absorbAddends(entries []entry) {
	var sums [maxBatch]*float64
	var terms [maxBatch]kernel.Term
	n := 0
	for r := range entries {
		if e := &entries[r]; e.c.Exists() && e.c.IsRegular() && e.c.Exp() >= e.exp && e.c.Top()-e.exp < int64(k.size) {
			sums[n], terms[n], e.c = e.sum, k.basis.Shifted(e.c.Residues(), e.c.Exp()-e.exp, 0), core.Cell{}
			n++
		}
	}
	if n == 0 {
		return
	}
	if k.extended {
		k.extend(terms[:n])
	}
	k.moduli.AddTerms(sums[:n], terms[:])
}

// roundOnResidues rounds entries without converting them whole, and returns those that it cannot.
func (k *worker) roundOnResidues(entries []entry) (declined []entry) {
	prec, rule, rows := k.w.Bits(), uint16(rounding.Floor(k.z.Mode())), k.batch.Rows
	// A sum's error, and any addend that it lacks, must lie depth bits below its leading bit.
	depth, tried := prec+residue.RounderGuard, 0
	for r := range entries {
		if k.leftOut(&entries[r]) <= int64(k.size)-depth {
			if tried < r {
				entries[tried], entries[r] = entries[r], entries[tried]
			}
			rows[tried].X = entries[tried].sum
			tried++
		}
	}
	if tried == 0 {
		return entries
	}
	k.batch.BeginRounding(k.rounder, tried, k.scratch)
	declined = entries[:0]
	for r := range entries[:tried] {
		e := &entries[r]
		lead, ok := k.batch.DecideRounding(k.rounder, r, rule)
		top := e.exp + int64(lead.Length)
		if !ok || !core.IsOrdinary(top) || k.leftOut(e) > int64(lead.Length)-depth {
			rows[r] = kernel.Row{Z: k.w.Discard()}
			declined = append(declined, *e)
			continue
		}
		e.z.SetHeadFromLeading(lead.Bits, int8(lead.Neg), top, int32(prec))
		rows[r].Z = e.z.Residues()
	}
	k.w.Basis().ScaleSums(&k.batch.Scratch, tried)
	return append(declined, entries[tried:]...)
}

// leftOut returns an n for which neither the error of a sum nor the addend that it lacks exceeds 2^n.
func (k *worker) leftOut(e *entry) int64 {
	switch {
	case !e.c.Exists():
		return k.errorBit
	case e.c.IsRegular():
		return max(k.errorBit, e.c.Top()-e.exp)
	}
	return int64(k.size)
}

// roundWhole rounds entries from all their limbs.
func (k *worker) roundWhole(entries []entry) {
	w, batch, prec, mode := k.w, &k.batch, int(k.w.Bits()), k.z.Mode()
	limbs, kept, addendLimbs := residue.LimbsFor(k.size), residue.LimbsThroughBit(prec-1), residue.LimbsFor(prec)
	addends, longest := 0, 0
	for r := range entries {
		e := &entries[r]
		if batch.Rows[r].X = e.sum; e.c.Exists() && e.c.IsRegular() {
			k.addends.Rows[addends].X = e.c.Residues()
			addends++
		}
	}
	if batch.ToLimbs(k.subBasis, len(entries), limbs); addends > 0 {
		k.addends.ToLimbs(w.RoundedBasis(), addends, addendLimbs)
		addends = 0
	}
	for r := range entries {
		e, out := &entries[r], &batch.Rows[r]
		l, neg := batch.Magnitude(r, limbs)
		if limbs < kept {
			clear(l[limbs:kept])
		}
		x := rounding.Approximation{Limbs: l, Exp: e.exp, Error: e.exp + k.errorBit, Sign: int8(neg)}
		if out.Z, out.Scale = w.Discard(), 1; e.c.Exists() {
			if !e.c.IsRegular() {
				w.Assign(e.z, e.c)
				continue
			}
			w.AddTo(&x, e.c, k.addends.MagnitudeOf(addends, addendLimbs, int64(e.c.SignMask())))
			addends++
		}
		switch {
		case !x.Decides(prec):
			k.dot(w, e.i, e.j)
		case x.Limbs.BitLen() == 0:
			e.z.SetZero(k.zeroSign(e.i, e.j))
		default:
			if e.z.SetHeadFromLimbs(x.Limbs, x.Sign, x.Exp, prec, mode); e.c.Exists() {
				copy(l[:kept], x.Limbs)
			}
			out.Z, out.Scale, longest = e.z.Residues(), kernel.Pow2(0, int64(x.Sign)), max(longest, int(e.z.Top()-e.z.Exp()))
		}
	}
	if longest > 0 {
		batch.FromLimbs(w.Basis(), len(entries), residue.LimbsThroughBit(longest-1))
	}
}

// zeroSign returns the sign of entry (i, j), which is exactly zero: that of a
// cancellation, unless every term is a zero of the other sign.
func (p *product) zeroSign(i, j int) int8 {
	usual := rounding.CancelledSign(p.z.Mode())
	if c := p.addend(i, j); c.Exists() && (!c.IsZero() || c.SignMask() == usual) {
		return usual
	}
	hasTerms := p.hasAddend
	for k := range 2 {
		a, b, sign, ok := p.pair(k)
		if !ok {
			continue
		}
		hasTerms = true
		row, column := a.RowRun(i), b.RowRun(j)
		for n := range p.depth() {
			if x, y := row.At(n), column.At(n); x.SignMask()^y.SignMask()^sign == usual || !x.IsZero() && !y.IsZero() {
				return usual
			}
		}
	}
	if !hasTerms { // the imaginary part of a real product is an empty sum
		return core.Plus
	}
	return ^usual
}
