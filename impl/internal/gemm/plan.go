package gemm

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// A plan treats each row of a and each column of b as integers times one power of two. Their
// products are then exact in a basis as long as the widest row and column together: part of
// the context's basis, or a longer one. This file schedules one such plan for the lines that are
// worth it, and leaves the rest to dot products.

// A scaledLine is a row of a or a column of b. Its elements are integers of at most
// 2^width, times 2^exp.
type scaledLine struct {
	index      int
	exp, width int64
}

// A scaledStep is a term of the sums. Its element of a is taken times 2^shift, and that of b over it.
type scaledStep struct {
	index int
	shift int64
}

// A route is how a plan's entries are computed.
type route uint8

const (
	byDots route = iota
	byRows
	byBlocks
)

// A plan says how to compute the entries of some rows and columns, which are in order.
type plan struct {
	route      route
	rows, cols []scaledLine
	cost       float64

	// The rest is not used by dot products.
	steps    []scaledStep // nil for all, unshifted
	size     int          // no entry's integer, with its addend, exceeds 2^size
	errorBit int64        // that integer errs by less than 2^errorBit, which may be rounding.NoError
	cut      bool         // elements may have bits below their line's unit, and lose them
	nearSize bool         // most entries should be long enough for a rounder
	// updateCut is zero unless most addends are larger than the entries. It is then the highest bit of an
	// entry's integer at which the result's last bit is expected.
	updateCut int
	basis     *residue.Basis

	job job // while the plan runs
}

// addendRoom is how many bits an entry's size is increased, so that an addend as large as the
// products, or somewhat larger, can be added on the residues.
const addendRoom = 9

// converts reports whether a plan reads its factors in binary.
func (plan *plan) converts(c *core.Context) bool {
	return plan.route != byDots && (plan.cut || plan.basis != c.Basis() && !continues(plan.basis, c))
}

// chooseBasis gives each plan the context's basis if that is long enough. The other plans share one longer basis.
func chooseBasis(c *core.Context, schedule []*plan) {
	longest := 0
	for _, plan := range schedule {
		longest = max(longest, plan.size)
	}
	for _, plan := range schedule {
		if plan.basis = c.Basis(); plan.size > c.Capacity() {
			plan.basis = core.StandardBasis(coarseCount(residue.PrimesFor(longest)), c.Level(), c.Poll)
		}
	}
}

// coarseCount rounds a number of moduli up by less than a quarter. A product reads only the moduli that it
// needs, so products of many sizes can share the tables of a few bases.
func coarseCount(count int) int {
	return min(kernel.RoundUp(count, max(1<<bits.Len(uint(count))/8, kernel.Group)), kernel.MaxModuli)
}

// scaledRows returns the lines of f that have no infinity or NaN, in order, and the others. The first
// list lasts until the next call.
func scaledRows(f *factor) (finite, special []scaledLine) {
	finite = slices.Grow(f.room.lines[:0], f.Rows())
	f.room.lines = finite
	for i, e := range f.extents() {
		switch {
		case e.Special:
			special = append(special, scaledLine{index: i})
		case e.Low > e.Top:
			finite = append(finite, scaledLine{index: i})
		default:
			finite = append(finite, scaledLine{i, e.Low, e.Top - e.Low})
		}
	}
	return finite, special
}

// unscaled returns n lines for dot products.
func unscaled(n int) []scaledLine {
	lines := make([]scaledLine, n)
	for i := range lines {
		lines[i].index = i
	}
	return lines
}

// widest returns the greatest width of the lines.
func widest(lines []scaledLine) (width int64) {
	for _, l := range lines {
		width = max(width, l.width)
	}
	return width
}

// scaleFactors returns what scaledRows does for both factors.
func (p *product) scaleFactors() (finite, special [2][]scaledLine) {
	workers := p.context().WorkersFor(2 * headCost * float64(min(p.a.Rows(), p.b.Rows())*p.depth()))
	if workers > 1 && !p.symmetric {
		return p.scaleFactorsTogether()
	}
	if finite[0], special[0] = scaledRows(&p.a); p.symmetric {
		p.b.room.lines = append(p.b.room.lines[:0], finite[0]...)
		finite[1], special[1], p.b.imIsZero = p.b.room.lines, special[0], p.a.imIsZero
	} else {
		finite[1], special[1] = scaledRows(&p.b)
	}
	return finite, special
}

func (p *product) scaleFactorsTogether() (finite, special [2][]scaledLine) {
	core.Share(2, 2, func(_, i int) { finite[i], special[i] = scaledRows(p.factors()[i]) })
	return finite, special
}

func (p *product) factors() [2]*factor { return [2]*factor{&p.a, &p.b} }

// schedule returns the cheapest plans that cover the entries.
func (p *product) schedule() []*plan {
	c, m, n := p.context(), p.a.Rows(), p.b.Rows()
	dot := p.dotCost(0)
	if p.shape(m, n, p.depth(), 0, false).dotsAreCheapest(c) {
		return withDots(nil, unscaled(m), unscaled(n), dot)
	}
	finite, special := p.scaleFactors()
	rows, cols := finite[0], finite[1]
	p.inRange = p.symmetric && !slices.ContainsFunc(rows, func(l scaledLine) bool { return l.exp < core.MinTop/4 })
	var schedule []*plan
	if len(rows) > 0 && len(cols) > 0 {
		schedule = p.scheduleFinite(rows, cols)
		chooseBasis(c, schedule)
	}
	if len(special[0]) > 0 {
		schedule = withDots(schedule, special[0], unscaled(n), dot)
	}
	return withDots(schedule, rows, special[1], dot)
}

// withDots adds to a schedule the dot products of some rows and columns, each of the given cost.
func withDots(schedule []*plan, rows, cols []scaledLine, dot float64) []*plan {
	if len(rows) == 0 || len(cols) == 0 {
		return schedule
	}
	return append(schedule, &plan{route: byDots, rows: rows, cols: cols, cost: dot * float64(len(rows)) * float64(len(cols))})
}

// scheduleFinite is schedule for lines of finite numbers.
func (p *product) scheduleFinite(rows, cols []scaledLine) []*plan {
	c, probes := p.context(), p.probe(rows, cols)
	if p.entrySize(widest(rows), widest(cols), p.depth()) <= int64(c.Capacity()) && addendGap(probes) < 2*kernel.Radix {
		return append(p.plans[:0], p.exactPlan(rows, cols, probes))
	}
	best, limits, dot := p.chooseWidths(rows, cols)
	if patches := p.schedulePatches(rows, cols, probes, best, dot); patches != nil {
		return patches
	}
	rows, wideRows := splitAt(rows, limits[0])
	narrowCols, wideCols := splitAt(cols, limits[1])
	schedule := withDots(withDots(nil, wideRows, cols, dot), rows, wideCols, dot)
	if len(rows) == 0 {
		return schedule
	}
	return append(schedule, p.exactPlan(rows, narrowCols, probes))
}

// chooseWidths returns the least cost of an exact plan and dot products for the rest, the widths
// of the widest row and column in that plan, or −1 for none, and the cost of a dot product.
func (p *product) chooseWidths(rows, cols []scaledLine) (best float64, limits [2]int64, dot float64) {
	c, entries := p.context(), float64(len(rows))*float64(len(cols))
	rowWidths, colWidths := sortedWidths(rows), sortedWidths(cols)
	dot = p.dotCost(rowWidths[len(rows)/2] + colWidths[len(cols)/2] - 2*c.Bits())
	best, limits = dot*entries, [2]int64{-1, -1}
	counts := func(n int) [6]int { return [6]int{n, n - n/64, n - n/16, n - n/8, n - n/4, n - n/2} }
	rowCounts, colCounts := counts(len(rows)), counts(len(cols))
	someCols := slices.Compact(colCounts[:])
	for _, i := range slices.Compact(rowCounts[:]) {
		for _, j := range someCols {
			s := p.shape(i, j, p.depth(), p.entrySize(rowWidths[i-1], colWidths[j-1], p.depth()), false)
			_, cost := s.cheapest(c)
			if cost += p.extensionCost(s) + dot*(entries-float64(i)*float64(j)); cost < best {
				best, limits = cost, [2]int64{rowWidths[i-1], colWidths[j-1]}
			}
		}
	}
	return best, limits, dot
}

func sortedWidths(lines []scaledLine) []int64 {
	widths := make([]int64, len(lines))
	for i, l := range lines {
		widths[i] = l.width
	}
	slices.SortFunc(widths, cmp.Compare)
	return widths
}

// splitAt returns the lines that are at most so wide, and the others.
func splitAt(lines []scaledLine, width int64) (narrow, wide []scaledLine) {
	switch {
	case width < 0:
		return nil, lines
	case width >= widest(lines):
		return lines, nil
	}
	for _, l := range lines {
		if l.width <= width {
			narrow = append(narrow, l)
		} else {
			wide = append(wide, l)
		}
	}
	return narrow, wide
}

// entrySize returns a bound on the bits of the integer entry of a row and a column.
func (p *product) entrySize(rowWidth, colWidth int64, depth int) int64 {
	size := rowWidth + colWidth + int64(bits.Len(uint(depth*p.termsPerStep())))
	if p.hasAddend {
		size += addendRoom
	}
	return size
}

// exactPlan returns the plan that multiplies all the bits of some lines. It changes and keeps both slices.
// The plan lasts until the next call.
func (p *product) exactPlan(rows, cols []scaledLine, probes []probe) *plan {
	c, rowWidth, colWidth := p.context(), equalize(rows), equalize(cols)
	size := p.entrySize(rowWidth, colWidth, p.depth())
	p.exact = plan{rows: rows, cols: cols, errorBit: rounding.NoError, size: int(size)}
	plan := &p.exact
	// An addend a little above the products costs less in residues than in binary.
	if reach := p.addendReach(rows, cols); reach > size && reach <= min(size+2*kernel.Radix, int64(c.Capacity())) {
		plan.size = int(reach)
	}
	plan.nearSize = plan.expectsNearSize(probes, rowWidth+colWidth-2*c.Bits(), p.depth())
	p.planUpdate(plan)
	plan.route, plan.cost = p.shape(len(rows), len(cols), p.depth(), int64(plan.size), false).cheapest(c)
	return plan
}

// equalize shifts each line up to the width of the widest, and returns that width. The entries then have
// nearly one length, as a rounder needs.
func equalize(lines []scaledLine) int64 {
	width := widest(lines)
	for i, l := range lines {
		lines[i] = scaledLine{l.index, l.exp + l.width - width, width}
	}
	return width
}
