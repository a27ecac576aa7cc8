package gemm

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file divides the entries of a graded product into patches, and patch.go plans each. The loss of a
// patch is how many bits its entries may lie below the bounds of their rows and columns, and the plan has to
// keep that many more. A patch is halved as long as that cuts its loss, and the halves together cost less.
// For a Gaussian kernel this ends at about 30 by 30 entries.

const (
	// minPatchLines is the fewest rows or columns that repay reading every exponent.
	minPatchLines = 8
	// minSplit is the fewest lines that are halved.
	minSplit = 40
	// noTop stands for the Top of a zero. It is so low that it stays recognisable when a shift or another top is added.
	noTop = -1 << 50
)

// isNone reports whether noTop is among the terms of a sum of tops.
func isNone(top int64) bool { return top < noTop/2 }

// A grading has the exponents of both factors, from which it plans patches.
type grading struct {
	*product
	tops      [2][]int64 // of each element of a factor's finite lines, line by line
	longest   [2]int64   // of their mantissas
	cancelled int64      // the bits that an entry is expected to lose
	entryCost float64    // as a dot product
}

// schedulePatches returns plans for the patches of some lines, or nil unless they cost less than the limit.
func (p *product) schedulePatches(rows, cols []scaledLine, probes []probe, limit, dot float64) []*plan {
	if min(len(rows), len(cols)) < minPatchLines || float64(len(rows))*float64(len(cols)) < minProbed/2 || p.leastPatchCost(rows, cols, probes) > limit {
		return nil
	}
	patches, cost := p.newGrading(rows, cols, probes, dot).cover(rows, cols, math.MaxInt64)
	all := shape{}
	for _, plan := range patches {
		all.size, all.cut = max(all.size, int64(plan.size)), all.cut || plan.cut
	}
	if p.symmetric {
		limit /= 2
	}
	if cost+p.extensionCost(all) >= limit {
		return nil
	}
	return patches
}

// leastPatchCost guesses what patches cost at best, before any exponent is read for them. Only lines
// that span more than p bits of exponents can have steps to leave out.
func (p *product) leastPatchCost(rows, cols []scaledLine, probes []probe) float64 {
	c, depth := p.context(), p.depth()
	cost := gradingCost * float64(len(rows)+len(cols)) * float64(depth)
	if widest(rows)+widest(cols) > 4*c.Bits() {
		return cost
	}
	width := max(c.Bits()-addendGap(probes), 0) + patchGuard
	s := p.shape(len(rows), len(cols), depth, p.entrySize(width, width, depth), true)
	_, least := s.cheapest(c)
	return cost + least + p.extensionCost(s)
}

func (p *product) newGrading(rows, cols []scaledLine, probes []probe, dot float64) *grading {
	g, depth := &grading{product: p, entryCost: dot}, p.depth()
	for side, lines := range [2][]scaledLine{rows, cols} {
		f, longest := p.factors()[side], int64(0)
		g.tops[side] = memory.Make[int64](f.Rows() * depth)
		for _, line := range lines {
			p.context().Poll()
			tops, run := g.line(side, line), f.RowRun(line.index)
			for k := range tops {
				if x := run.At(k); x.IsZero() {
					tops[k] = noTop
				} else {
					tops[k], longest = x.Top(), max(longest, x.Top()-x.Exp())
				}
			}
			if f.isComplex() {
				longest = max(longest, joinTops(tops, run, f.im.RowRun(line.index)))
			}
		}
		g.longest[side] = longest
	}
	if len(probes) > 0 {
		lost := make([]int64, len(probes))
		for n, e := range probes {
			lost[n] = max(g.largestTerm(e.row, e.col), g.addendTop(e.row, e.col)) - e.top
		}
		slices.Sort(lost)
		g.cancelled = max(lost[len(lost)/2], 0)
	}
	return g
}

// joinTops raises the tops of a line's real parts to those of the larger parts. It returns the most bits that
// both parts of an element span together.
func joinTops(tops []int64, re, im core.Run) (span int64) {
	for k := range tops {
		if y := im.At(k); !y.IsZero() {
			tops[k] = max(tops[k], y.Top())
			if span = max(span, tops[k]-y.Exp()); !re.At(k).IsZero() {
				span = max(span, tops[k]-re.At(k).Exp())
			}
		}
	}
	return span
}

// line returns the tops of a row of a, on side 0, or of a column of b.
func (g *grading) line(side int, l scaledLine) []int64 {
	return g.tops[side][l.index*g.depth():][:g.depth()]
}

// largestTerm returns the top of the largest product in an entry.
func (g *grading) largestTerm(row, col scaledLine) int64 {
	top, x := int64(2*noTop), g.line(0, row)
	for k, y := range g.line(1, col)[:len(x)] {
		top = max(top, x[k]+y)
	}
	return top
}

// addendTop returns the top of an entry's addend, or of its smaller part.
func (g *grading) addendTop(row, col scaledLine) int64 {
	top := int64(math.MaxInt64)
	for k := range g.parts() {
		c := g.partOf(k).addend(row.index, col.index)
		if !c.Exists() || !c.IsRegular() {
			return noTop
		}
		top = min(top, c.Top())
	}
	return top
}

// cover returns the cheapest plans for a patch, and their cost. outerLoss is the loss of the
// patch that was halved to make this one.
func (g *grading) cover(rows, cols []scaledLine, outerLoss int64) (plans []*plan, cost float64) {
	if rows = g.rowsFor(rows, cols); len(rows) == 0 {
		return nil, 0
	}
	g.context().Poll()
	pt := g.newPatch(rows, cols)
	whole, loss := pt.plan(), pt.loss()
	if g.symmetric && rows[0].index == cols[0].index {
		whole.cost /= 2 // the diagonal halves it
	}
	if max(len(rows), len(cols)) < minSplit || loss < 2*kernel.Radix+g.context().Bits()/16 || loss > outerLoss/4*3 {
		return []*plan{whole}, whole.cost
	}
	for _, someRows := range halves(rows) {
		for _, someCols := range halves(cols) {
			more, price := g.cover(someRows, someCols, loss)
			if plans, cost = append(plans, more...), cost+price; cost >= whole.cost {
				return []*plan{whole}, whole.cost
			}
		}
	}
	return plans, cost
}

// halves splits lines in two, at a multiple of the packet size, unless they are few.
func halves(lines []scaledLine) [][]scaledLine {
	if len(lines) < minSplit {
		return [][]scaledLine{lines}
	}
	half := (len(lines) + kernel.PacketSize) / (2 * kernel.PacketSize) * kernel.PacketSize
	return [][]scaledLine{lines[:half], lines[half:]}
}
