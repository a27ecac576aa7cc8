package eigen

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// A solver improves approximate eigenpairs of its operand until they are proved.
type solver struct {
	*operand
	purpose    purpose
	components bool  // small components of the vectors must keep their relative accuracy
	prec       int64 // the relative accuracy wanted of each value
	depth      int64 // how many bits below the largest value that accuracy still holds

	d    *core.Vector  // the values, ascending
	x    *block.Matrix // a vector in each row, or nil if a start is needed
	left *block.Matrix // the left singular vectors in rows, descending, once their components are resolved

	goal            goal
	radius          int64 // an estimate for d and x
	foreseenRadius  int64 // the radius that the components of x seem to need
	componentRadius int64 // the radius that they needed when they last failed the proof
	startPrec       int64 // of the latest start at a working precision
}

// maxSteps bounds the number of residuals in one problem. The deepest needs about thirty.
const maxSteps = 64

var errUnproved = fmt.Errorf("%w: its values could not be proved", linerr.ErrIllConditioned)

func (s *solver) context(prec int64) *core.Context { return WorkingContext(s.a.Context(), prec) }

// solve leaves proved pairs in s.d and s.x, which then have one context. A value that cannot be
// told from zero is +0. The operand is not zero.
func (s *solver) solve() error {
	s.startFloat64()
	return s.refine()
}

// refine is solve from the pairs that s has.
func (s *solver) refine() error {
	for range maxSteps {
		if s.x == nil && !s.startWorking() {
			break
		}
		for s.foreseeComponents(); s.improveClusters(); {
			s.foreseeComponents()
		}
		short, c := s.x, s.context(s.nextPrecision())
		f := prove(s.operand, c.NewVector(s.order()).Copy(s.d), s.x.Trimmed(0, c))
		if f.radius == unbounded {
			s.x = nil
			continue
		}
		if s.advance(f, short) {
			block.Column(s.d).Flush(s.goal.zero + 1)
			return nil
		}
	}
	return errUnproved
}

// advance takes over the pairs of a proof, and improves them unless they meet the goal. It reports
// whether they then do. short is as for proof.improve.
func (s *solver) advance(f *proof, short *block.Matrix) (met bool) {
	s.d, s.x, s.radius = f.values, f.x, f.radius
	g := s.goalFor(f.values, f.error)
	if !g.provisional || g.zero <= s.goal.zero { // a step of few bits must not undo what more bits have shown
		s.goal = g
	}
	valuesMet := f.error <= g.error
	if valuesMet && f.radius <= g.radius && !s.needsStepForComponents(f) {
		if !s.hasOrthonormalRows(f) {
			orthonormalise(s.x)
			return false
		}
		if s.resolveComponents(f.radius, f.error) {
			return true
		}
	}
	if !f.separated {
		s.x = nil
		return false
	}
	next := f.improve(short)
	s.x, s.radius = next.x, next.radius
	return valuesMet && next.residual < g.radius &&
		defectFromGaps(shortfalls(s.x), next.residual, leastGap(s.d)) <= s.maxDefect() &&
		s.resolveComponents(next.residual+1, f.error)
}

// needsStepForComponents reports whether a step is possible, and plainly needed. It would spoil the
// work of making the rows orthonormal.
func (s *solver) needsStepForComponents(f *proof) bool {
	return s.components && f.separated && f.defect > s.maxDefect() && s.radiusForSmallComponents() < f.radius
}

// hasOrthonormalRows reports whether the vectors are as orthonormal as their purpose demands.
func (s *solver) hasOrthonormalRows(f *proof) bool {
	if s.purpose != noVectors && f.defect > s.maxDefect() {
		f.measureDefect(bounds.CeilLog2(s.order()) + 12 - s.maxDefect())
	}
	return s.purpose == noVectors || f.defect <= s.maxDefect()
}
