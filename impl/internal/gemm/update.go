package gemm

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// In a small update, such as a correction in Newton's method, the addend is much larger than the product.
// The result then nearly always has the addend's length, so the place of its last bit is known beforehand. A
// rounder rounds the product's entry at that place, and the addend is added on the residues.

// planUpdate lets a large plan do that, if a sample of its addends lies above the entries, and the
// entries have bits on both sides of the cut.
func (p *product) planUpdate(plan *plan) {
	const margin = 4 // for addends above the sample
	if !p.hasAddend || float64(len(plan.rows))*float64(len(plan.cols)) < minProbed {
		return
	}
	reach, size := p.addendReach(plan.rows, plan.cols), int64(plan.size)
	if cut := reach - p.context().Bits() + margin; reach > size+kernel.Radix/2 && cut < size && cut > minRounderCut {
		plan.updateCut = int(cut)
	}
}

// roundUpdates is roundOnResidues for small updates.
func (k *worker) roundUpdates(entries []entry) (declined []entry) {
	var sums [maxBatch]*float64
	var addends [maxBatch]kernel.Term
	var results [maxBatch]core.Cell
	basis, rows, decided := k.w.Basis(), k.batch.Rows, 0
	for r := range entries {
		rows[r].X = entries[r].sum
	}
	k.batch.BeginRounding(k.rounder, len(entries), k.scratch)
	declined = entries[:0]
	for r := range entries {
		e := &entries[r]
		shift, ok := k.decideUpdate(r, e)
		if !ok {
			rows[r] = kernel.Row{Z: k.w.Discard()}
			declined = append(declined, *e)
			continue
		}
		// The sum is made apart from z, which may be the addend.
		sums[decided], addends[decided], results[decided] = &k.scratch[r*basis.Channels()], basis.Shifted(e.c.Residues(), shift, 0), e.z
		rows[r].Z = sums[decided]
		decided++
	}
	if decided > 0 {
		basis.ScaleSums(&k.batch.Scratch, len(entries))
		basis.AddTerms(sums[:decided], addends[:])
		for n, z := range results[:decided] {
			basis.Copy(z.Residues(), sums[n])
		}
	}
	return declined
}

// decideUpdate sets the head of an entry's result and readies its row of the batch, if it can. It
// returns how far the addend's unit lies above the result's.
func (k *worker) decideUpdate(row int, e *entry) (shift int64, ok bool) {
	if !e.c.Exists() || !e.c.IsRegular() {
		return 0, false
	}
	prec, top := k.w.Bits(), e.c.Top()-e.exp
	if top < int64(k.size) || k.errorBit > top-prec-residue.RounderGuard {
		return 0, false
	}
	leading, exp, ok := k.batch.DecideAt(k.rounder, row, top-prec, int64(e.c.SignMask()), uint16(rounding.Floor(k.z.Mode())))
	if !ok {
		return 0, false
	}
	// The change is the entry divided by 2^top. The rounder's size is less than 8 bits above the top, so
	// truncating the leading bits errs by less than 2^−54, and the other errors are below 2^−56. The
	// exponent is clamped to keep the float64 normal, which is harmless for a change below 2^−900.
	change := float64(float64(leading) * math.Float64frombits(uint64(1023+max(exp-top, -1000))<<52))
	shift = e.c.Exp() - (e.c.Top() - prec) // before the head is written, which may be the addend's
	return shift, e.z.SetHeadFromUpdate(e.c, change, int32(prec))
}
