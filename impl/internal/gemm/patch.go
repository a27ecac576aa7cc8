package gemm

import (
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// A patch's plan keeps the leading W bits of its lines.
//
// It first multiplies each column k of a by some 2^d, and divides row k of b by the same, which changes no
// product. For D₁AD times D⁻¹BD₂, with diagonal matrices D, that alone makes the lines narrow. Let the
// elements of a row of a then be at most 2^r, and those of a column of b at most 2^c. The plan truncates
// the row's elements to multiples of 2^(r−W), and the column's to multiples of 2^(c−W). It leaves out a step k
// whose products are at most 2^(r+c−W) for every row and column.
//
// Lemma P. An entry of n terms errs by less than n·2^(r+c−W+1). For complex factors, let r and c bound both
// parts of the elements. Each part of an entry is then such a sum, of two terms for each step.
//
// Proof. Let a′ and b′ be the truncated factors of a term ab. Then ab − a′b′ = a(b − b′) + b′(a − a′), and
// |b′| ≤ |b|, so both parts are below 2^(r+c−W). A term that is left out errs by no more than one part.
//
// The lemma holds for any d and W, so their choice affects only the time. Each d is chosen so that the
// largest elements of the rows and of the columns fall on the same steps. W is p, plus a guard, plus the
// most by which a sample of entries falls short of 2^(r+c).

const (
	// patchGuard is how far below an entry's last bit its error should lie: enough for a rounder,
	// after a little cancellation.
	patchGuard = residue.RounderGuard + 10
	// patchSlack is how many of those bits an entry may lack, and still usually be decided after a whole conversion.
	patchSlack = patchGuard - 12
	// A patch samples one in sampleShare of its entries, within these limits.
	minSamples, maxSamples, sampleShare = 12, 64, 64
	// maxShift keeps sums of tops and shifts far from noTop.
	maxShift = 1 << 40
)

// A patch is some rows and columns, with the scaling of their steps.
type patch struct {
	*grading
	lines   [2][]scaledLine
	samples []sample
	shifts  [2][]int64 // by step: d and −d, or noTop for a step of zeros
	bounds  [2][]int64 // by line: r and c
	reach   []int64    // by step: its products are at most 2^(r+c+reach)
}

// A sample is an entry, by its place in the patch, with the tops of its largest product and its addend.
type sample struct {
	i, j         int
	term, addend int64
}

func (g *grading) newPatch(rows, cols []scaledLine) *patch {
	pt := &patch{grading: g, lines: [2][]scaledLine{rows, cols}}
	pt.takeSamples()
	// Where the exponents follow no pattern, balancing widens the lines, so the plain scaling is tried too.
	plain := *pt
	pt.balance()
	for side, lines := range pt.lines {
		plain.shifts[side], plain.bounds[side] = make([]int64, g.depth()), make([]int64, len(lines))
		for i, l := range lines {
			plain.bounds[side][i] = l.top()
		}
	}
	if plain.loss() <= pt.loss() {
		pt = &plain
	}
	pt.findReach()
	return pt
}

// takeSamples looks at the corners, where a smooth grading is at its worst, and at entries between.
func (pt *patch) takeSamples() {
	rows, cols := pt.lines[0], pt.lines[1]
	for n := range min(max(len(rows)*len(cols)/sampleShare, minSamples), maxSamples) {
		i, j := pick(n, len(rows), len(cols))
		if n < 4 {
			i, j = n/2*(len(rows)-1), n%2*(len(cols)-1)
		}
		if term := pt.largestTerm(rows[i], cols[j]); !isNone(term) {
			pt.samples = append(pt.samples, sample{i, j, term, pt.addendTop(rows[i], cols[j])})
		}
	}
}

// loss returns how far the largest product of a sample may lie below its bound.
func (pt *patch) loss() (most int64) {
	for _, s := range pt.samples {
		most = max(most, pt.bound(s)-s.term)
	}
	return most
}

// bound returns r + c.
func (pt *patch) bound(s sample) int64 { return pt.bounds[0][s.i] + pt.bounds[1][s.j] }

// balance sets the shifts so that the exponents of an average row and an average column change alike from
// step to step. It then sets the bounds.
func (pt *patch) balance() {
	rise, a := pt.profile(0)
	fall, b := pt.profile(1)
	pt.shifts = [2][]int64{a, b}
	for k := range a {
		if isNone(a[k] + b[k]) {
			a[k], b[k] = noTop, noTop
		} else {
			a[k] = int64(min(max((fall[k]-rise[k])/2, -maxShift), maxShift))
			b[k] = -a[k]
		}
	}
	for side, lines := range pt.lines {
		shifts := pt.shifts[side]
		pt.bounds[side] = make([]int64, len(lines))
		for i, l := range lines {
			bound := int64(noTop)
			for k, top := range pt.line(side, l)[:len(shifts)] {
				bound = max(bound, top+shifts[k])
			}
			if !isNone(bound) {
				pt.bounds[side][i] = bound
			}
		}
	}
}

// profile returns the average exponent of each step on one side, up to a constant, and its greatest top.
// It averages the changes from one step to the next, and adds those up. Averaging the exponents themselves
// would be distorted where lines of different scales have zeros in different places.
func (pt *patch) profile(side int) (levels []float64, greatest []int64) {
	depth := pt.depth()
	changes, missing := make([]int64, depth), make([]int32, depth)
	levels, greatest = make([]float64, depth), slices.Repeat([]int64{noTop}, depth)
	for _, l := range pt.lines[side] {
		before := int64(noTop)
		for k, top := range pt.line(side, l)[:depth] {
			if greatest[k] = max(greatest[k], top); isNone(top + before) {
				missing[k]++
			} else {
				changes[k] += top - before
			}
			before = top
		}
	}
	for k := 1; k < depth; k++ {
		levels[k] = levels[k-1] + float64(changes[k])/float64(max(len(pt.lines[side])-int(missing[k]), 1))
	}
	return levels, greatest
}

// findReach sets the reach of each step, from the shifts and the bounds.
func (pt *patch) findReach() {
	pt.reach = make([]int64, pt.depth())
	for side, lines := range pt.lines {
		nearest := slices.Repeat([]int64{noTop}, len(pt.reach))
		for i, l := range lines {
			bound := pt.bounds[side][i]
			for k, top := range pt.line(side, l)[:len(nearest)] {
				nearest[k] = max(nearest[k], top-bound)
			}
		}
		for k, top := range nearest {
			pt.reach[k] += top + pt.shifts[side][k]
		}
	}
}

// plan returns the cheapest plan for the patch, counting a dot product for each entry left in doubt.
func (pt *patch) plan() *plan {
	c, rows, cols := pt.context(), pt.lines[0], pt.lines[1]
	dots := pt.entryCost * float64(len(rows)) * float64(len(cols))
	widths := pt.wantedWidths()
	best, bestCost, doubtful := int64(0), dots, 0.0
	for _, width := range slices.Compact(slices.Clone(widths[len(widths)*3/4:])) {
		kept := pt.countSteps(width)
		_, cost := pt.shape(len(rows), len(cols), kept, pt.entrySize(width, width, kept), true).cheapest(c)
		enough, _ := slices.BinarySearch(widths, width+patchSlack+1)
		if doubt := dots * float64(len(widths)-enough) / float64(len(widths)); cost+doubt < bestCost {
			best, bestCost, doubtful = width, cost+doubt, doubt
		}
	}
	if best == 0 {
		return &plan{route: byDots, rows: rows, cols: cols, cost: dots}
	}
	plan := pt.planAt(best)
	plan.cost += doubtful
	return plan
}

// wantedWidths returns the W that each sample needs, ascending, or a single one for a patch of zeros. The
// further an addend lies above the products, the fewer of their bits matter, down to just their sign.
func (pt *patch) wantedWidths() []int64 {
	guard := patchGuard + pt.cancelled + int64(bits.Len(uint(pt.depth()*pt.termsPerStep()))) + 1
	if len(pt.samples) == 0 {
		return []int64{pt.context().Bits() + guard}
	}
	widths := make([]int64, len(pt.samples))
	for n, s := range pt.samples {
		widths[n] = pt.bound(s) - min(max(s.term, s.addend)-pt.context().Bits(), s.term) + guard
	}
	slices.Sort(widths)
	return widths
}

// countSteps returns how many steps a width keeps.
func (pt *patch) countSteps(width int64) (n int) {
	for _, reach := range pt.reach {
		if reach > -width {
			n++
		}
	}
	return n
}

// planAt returns the plan that keeps the leading width bits, with the bound of Lemma P. A factor whose
// lines are narrower keeps its own width, and if nothing is lost the plan is exact.
func (pt *patch) planAt(width int64) *plan {
	plan, exact := &plan{steps: make([]scaledStep, 0, pt.countSteps(width)), errorBit: rounding.NoError}, true
	for k, reach := range pt.reach {
		if reach > -width {
			plan.steps = append(plan.steps, scaledStep{k, pt.shifts[0][k]})
		} else if !isNone(reach) {
			exact = false
		}
	}
	var widths [2]int64
	var lines [2][]scaledLine
	for side := range lines {
		whole := pt.wholeWidth(side, plan.steps)
		widths[side], plan.cut = min(whole, width), plan.cut || whole > width
		lines[side] = make([]scaledLine, len(pt.lines[side]))
		for i, l := range pt.lines[side] {
			lines[side][i] = scaledLine{l.index, pt.bounds[side][i] - widths[side], widths[side]}
		}
	}
	if plan.rows, plan.cols = lines[0], lines[1]; plan.cut || !exact {
		plan.errorBit = widths[0] + widths[1] - width + 1 + int64(bits.Len(uint(pt.depth()*pt.termsPerStep())))
	}
	size := pt.entrySize(widths[0], widths[1], len(plan.steps))
	plan.size, plan.nearSize = int(size), pt.isNearSize(size-widths[0]-widths[1])
	pt.planUpdate(plan)
	plan.route, plan.cost = pt.shape(len(plan.rows), len(plan.cols), len(plan.steps), size, plan.cut).cheapest(pt.context())
	return plan
}

// wholeWidth returns a width that holds every bit that one side has in the given steps.
func (pt *patch) wholeWidth(side int, steps []scaledStep) (width int64) {
	shifts := pt.shifts[side]
	for i, l := range pt.lines[side] {
		tops, bound := pt.line(side, l), pt.bounds[side][i]
		for _, step := range steps {
			if top := tops[step.index]; !isNone(top) {
				width = max(width, bound-top-shifts[step.index])
			}
		}
	}
	return width + pt.longest[side]
}

// isNearSize reports whether most samples are long enough for a rounder, if the plan's size leaves so
// much room above their bounds.
func (pt *patch) isNearSize(room int64) bool {
	near := 0
	for _, s := range pt.samples {
		if loss := pt.bound(s) + room - max(s.term, s.addend); loss >= 0 && loss+pt.cancelled <= residue.UsualLoss {
			near++
		}
	}
	return 2*near > len(pt.samples)
}
