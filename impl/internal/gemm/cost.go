package gemm

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// These estimates are in processor cycles, and are made as those of package core are.

const (
	// batchGain is what a conversion in a batch costs, against one on its own.
	batchGain = 0.7
	// headCost is the cost of reading one element's head.
	headCost = 8
	// gradingCost is the cost, for each element, of planning one level of patches.
	gradingCost = 50
	// planCost is the cost of making a plan and readying a worker.
	planCost = 700
	// firstLevelWords stay in the first-level cache.
	firstLevelWords = 4096
	// maxExtension is how many moduli a product may use beyond its context's, since their tables grow with
	// the square. Wider lines go to dot products.
	maxExtension = 512
)

// copyCost is the cost of copying an element.
func copyCost(c *core.Context) float64 { return 20 + float64(c.Basis().Channels()) }

// magnitudeCost is the cost of bringing an element to binary.
func magnitudeCost(c *core.Context) float64 {
	half := c.Basis().Channels() / 2
	return 50 + batchGain*core.ConversionCost(half, half)
}

// basisCost is a small share of the cost of building the tables of a basis. It is charged even if they are
// cached, so that the choice of a plan does not depend on earlier calls.
func basisCost(channels int) float64 { return 2*float64(channels*channels) + 200*float64(channels) }

// A shape is what the cost of a plan depends on.
type shape struct {
	rows, cols, depth int
	size              int64
	cut               bool // elements lose their last bits
	complex           bool // both factors are; a cost is then that of one part
}

func (p *product) shape(rows, cols, depth int, size int64, cut bool) shape {
	return shape{rows, cols, depth, size, cut, p.termsPerStep() > 1}
}

// dotCost is the cost of one part of an entry as a dot product, whose terms' exponents have the given spread.
func (p *product) dotCost(spread int64) float64 {
	return p.context().DotCost(p.depth()*p.termsPerStep(), spread)
}

// extensionCost is the cost that a schedule pays once if any plan of it has this shape.
func (p *product) extensionCost(s shape) (cost float64) {
	c := p.context()
	if s.size > int64(c.Capacity()) {
		cost = basisCost(residue.PrimesFor(int(min(s.size, math.MaxInt32))))
	}
	if s.cut {
		cost += float64(p.a.Rows()+p.b.Rows()) * float64(p.depth()) * magnitudeCost(c)
	}
	return cost
}

// dotsAreCheapest reports whether dot products beat any other route, even for the narrowest lines.
func (s shape) dotsAreCheapest(c *core.Context) bool {
	terms := s.depth
	if s.size = 2 * c.Bits(); s.complex {
		terms *= 2
	}
	_, least := s.cheapest(c)
	return terms == 0 || float64(s.rows)*float64(s.cols)*c.DotCost(terms, 0) < least
}

// cheapest returns the cheaper of the two routes on integer entries, and its cost.
func (s shape) cheapest(c *core.Context) (route, float64) {
	own, extended := c.Basis().Channels(), s.size > int64(c.Capacity())
	if extended && s.size > int64(min(own+maxExtension, kernel.MaxModuli-kernel.Group))*(kernel.Radix-1) {
		return byBlocks, math.Inf(1)
	}
	count, load := residue.PrimesFor(int(s.size)), 8.0
	if !extended {
		count = c.Basis().GroupsFor(int(s.size)) * kernel.Group
	}
	if s.cut {
		load += 40 + batchGain*core.ConversionCost(count, min(own, count)/2)
	} else if extended {
		load += 40 + float64(own) + batchGain*core.ConversionCost(own/2, max(count-own, 0))
	}
	m, n, depth, channels := float64(s.rows), float64(s.cols), float64(s.depth), float64(count)
	entry := 120 + batchGain*(core.ConversionCost(count, max(count-own/2, count/2))+core.ConversionCost(own, own/2))
	shared := planCost + (m+n)*depth*load + m*n*entry

	padded := float64(kernel.RoundUp(s.rows, 4)) * float64(kernel.RoundUp(s.cols, kernel.PanelColumns(s.cols)))
	blocked := 1000 + 200*channels + (m+n)*depth*(10+1.5*channels) + padded*(depth+10)*0.15*channels
	groups := float64(core.CeilDiv(s.cols, kernel.TermColumns))
	term := 0.3 * channels
	if n*depth*channels > firstLevelWords {
		term *= 1.7
	}
	thin := n*depth*channels + m*groups*(60+0.2*depth*channels) + m*n*(depth+10)*term
	if s.complex { // the thin route takes twice the products, and the blocked one has to mix the parts
		thin, blocked = 2*thin-n*depth*channels, blocked+((m+n)*depth+m*n)*(10+1.5*channels)
	}
	if s.cols <= maxThinColumns && s.depth > 0 && thin < blocked {
		return byRows, shared + thin
	}
	return byBlocks, shared + blocked
}
