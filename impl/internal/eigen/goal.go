package eigen

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// A purpose is what the vectors are wanted for. It says how small their residual must be.
type purpose int

const (
	// noVectors puts no bound on the residual.
	noVectors purpose = iota
	// eigenvectors need a residual that is small beside the largest value.
	eigenvectors
	// singularVectors need one that is small beside the least value, so that their images
	// a·v/σ, the left singular vectors, are orthogonal too.
	singularVectors
	// imageVectors have images whose own residual, for aaᴴ, is small beside the least value.
	// Forming an image multiplies an error by up to the condition number of a.
	imageVectors
)

// guardBits is how far below its last bit a value is proved. So a value that p bits hold comes out exactly.
const guardBits = 8

// A goal is what the bounds of a proof must reach.
type goal struct {
	error  int64 // of the values
	radius int64 // for the sake of the vectors
	zero   int64 // a value whose exponent is no more than this cannot be told from zero
	floor  int64 // a value below 2^floor is past the depth
	// provisional says that the least value is not resolved yet, so that the goal will move.
	provisional bool
}

// goalFor returns the goal for values that err by at most 2^err. If some values cannot be told
// from zero, but the rank shows that they are not zero, it supposes that they lie twice as deep.
// The given values cannot meet that provisional goal, so the work goes on.
func (s *solver) goalFor(values *core.Vector, err int64) goal {
	// A value above g.zero is within a quarter of its eigenvalue, which is therefore at least 2^(exponent−2).
	g := goal{zero: err + 2}
	largest, least, small := int64(bounds.Zero), int64(unbounded), 0
	for _, e := range block.Exponents(values) {
		if largest = max(largest, e-2); e <= g.zero {
			small++
		} else {
			least = min(least, e-2)
		}
	}
	// Every exact zero is among the small values. So if the counts agree, all small values are exact zeros.
	if small > 0 && small != s.nullity() {
		least = min(2*err-largest, err, largest)
		g.provisional = least > largest-s.depth
	}
	g.floor = largest - s.depth
	least = max(least, g.floor)
	g.error = least - s.prec - guardBits
	switch s.purpose {
	case noVectors:
		g.radius = 0
	case eigenvectors:
		g.radius = largest - s.prec - 2
	case singularVectors:
		g.radius = g.error
	case imageVectors:
		g.radius = g.error - (largest-least)/2 - 2
	}
	return g
}

// maxDefect is the goal for the defect.
func (s *solver) maxDefect() int64 { return -s.prec - 1 }

// The rest of this file plans the precisions. A wrong plan costs only time.

// roundingBits is how far the proved radius lies above the last bit of the working precision, when
// pairs of order n are as good as that precision allows.
func roundingBits(n int) int64 { return bounds.CeilLog2(n)/2 + 14 }

// plan returns the goal that the next start or step aims at. It adds the needs of small components.
func (s *solver) plan() goal {
	g := s.goal
	if s.components {
		g.radius = min(g.radius, s.expectedRadius(), s.foreseenRadius, s.componentRadius)
	}
	return g
}

// radiusFor returns the radius at which pairs with the given least gap meet the goal.
func (g goal) radiusFor(gap int64) int64 { return min(g.radius, max(g.error, (g.error+gap)/2-3)) }

// nextPrecision returns the precision of the next residual. If the pairs may meet the goal already,
// that is the precision of the final proof. Otherwise it is as much as one step can use. The steps
// are planned backwards from the goal, so that only the first gains less than it could.
func (s *solver) nextPrecision() int64 {
	n, g, radius, gap := s.order(), s.plan(), s.radius, leastGap(s.d)
	if s.purpose != noVectors && gap >= float64Gap { // a few more bits let Lemma 1 prove the vectors orthogonal
		g.radius = min(g.radius, s.maxDefect()+gap-bounds.CeilLog2(n)/2-3)
	}
	aim, final := g.radiusFor(gap), min(g.error-3, g.radius)
	switch {
	case gap <= radius:
		return roundingBits(n) - final
	case g.provisional: // the final goal is unknown, so take the precision that one step can gain
		return roundingBits(n) - max(final, 2*radius-gap)
	case radius <= aim:
		return roundingBits(n) - final
	}
	for aim < min(2*radius-gap-4, gap-16) {
		aim = (aim+gap)/2 - 6
	}
	return roundingBits(n) - aim
}

// nextStartPrecision returns the precision of a start, given that of the previous one and one that
// would meet the goal. Far fewer bits are often enough to tell the values apart, and an attempt
// with a quarter of the bits costs little. So the attempts go up by factors of four.
func nextStartPrecision(previous, enough int64) int64 {
	const least = 384 // below this, fewer bits save little
	prec := max(enough, previous+32)
	for prec/4 >= max(least, 2*previous) {
		prec /= 4
	}
	return prec
}

// WorkingContext returns a context of at least prec bits. The tables of a context grow with the
// square of its precision, so long ones are rounded up to one of 16 precisions in each octave.
// Steps whose precisions differ little then share their tables.
func WorkingContext(c *core.Context, prec int64) *core.Context {
	step := int64(1) << max(bounds.CeilLog2(int(prec))-5, 0)
	if step < 256 {
		step = 1
	}
	return c.Working((prec + step - 1) / step * step)
}
