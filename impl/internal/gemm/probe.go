package gemm

import (
	"cmp"
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A plan looks at a few entries to guess the size of the others. A wrong guess costs only time.
// What it reads is the same on every kernel, so the plan is too.

const (
	probeCount = 3
	// minProbed is the fewest entries for which the probes are worth their dot products.
	minProbed = 1024
)

// A probe is an entry that was computed beforehand, and is not zero.
type probe struct {
	row, col scaledLine // as the schedule found them
	top      int64      // of the entry, or of its smaller part
}

// pick returns sample n of a sequence that spreads evenly over a rectangle, and avoids its diagonal.
func pick(n, rows, cols int) (i, j int) {
	// The steps are the inverse of the plastic number and its square, over 2^32.
	x, y := uint32(n)*3242174889+1<<29, uint32(n)*2447445414+5<<29
	return int(uint64(x) * uint64(rows) >> 32), int(uint64(y) * uint64(cols) >> 32)
}

// probe computes a few entries of a large product.
func (p *product) probe(rows, cols []scaledLine) (probes []probe) {
	if float64(len(rows))*float64(len(cols)) < minProbed {
		return nil
	}
	w := p.context().Acquire()
	defer w.Release()
	for n := range probeCount {
		i, j := pick(n, len(rows), len(cols))
		least := int64(math.MaxInt64)
		for k := range p.parts() {
			part := p.partOf(k)
			part.beginDot(w, rows[i].index, cols[j].index)
			if top, regular := w.SumTop(part.addend(rows[i].index, cols[j].index)); regular {
				least = min(least, top)
			}
		}
		if least < math.MaxInt64 {
			probes = append(probes, probe{rows[i], cols[j], least})
		}
	}
	return probes
}

// top bounds the elements of a line.
func (l scaledLine) top() int64 { return l.exp + l.width }

// addendGap returns the least number of bits by which a probe, with its addend, exceeds the bound on its products.
func addendGap(probes []probe) int64 {
	if len(probes) == 0 {
		return 0
	}
	gap := int64(math.MaxInt64)
	for _, e := range probes {
		gap = min(gap, e.top-e.row.top()-e.col.top())
	}
	return max(gap, 0)
}

// addendReach guesses from a sample how many bits the addends of some lines have, in the units of their entries.
func (p *product) addendReach(rows, cols []scaledLine) (reach int64) {
	const samples, margin = 8, 4
	if !p.hasAddend {
		return math.MinInt64
	}
	for n := range samples {
		i, j := pick(n, len(rows), len(cols))
		for k := range p.parts() {
			if c := p.partOf(k).addend(rows[i].index, cols[j].index); c.Exists() && c.IsRegular() {
				reach = max(reach, c.Top()-rows[i].exp-cols[j].exp+margin)
			}
		}
	}
	return reach
}

// expectsNearSize reports whether most entries of an exact plan should be long enough for a
// rounder. With no probes it goes by the spread of the terms' exponents: the largest of
// n random ones falls short of their bound by about the spread over 2√n.
func (plan *plan) expectsNearSize(probes []probe, spread int64, depth int) bool {
	if len(probes) == 0 {
		return float64(spread) <= kernel.Radix*max(math.Sqrt(float64(depth)), 2)
	}
	widths := plan.rows[0].width + plan.cols[0].width
	length := func(e probe) int64 { return e.top - e.row.top() - e.col.top() + widths }
	slices.SortFunc(probes, func(x, y probe) int { return cmp.Compare(length(x), length(y)) })
	return int64(plan.size)-length(probes[len(probes)/2]) <= residue.UsualLoss
}
