package eigen

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file gives the small components of a simple value's vector their relative accuracy.
//
// Lemma 5 (Davis and Kahan). If every other eigenvalue is at least δ from dᵢ, row i lies within
// ‖rᵢ‖/δ of a multiple of its eigenvector. So each component errs by at most ρ/δ, and is right to
// p bits once that is 2^-p of its size.
//
// A component within that error of zero is hidden: it may be tiny, or exactly zero. Its equation,
// λxⱼ = Σ xₖaₖⱼ, tells which. Since ‖A‖ ≤ 1, it is no smaller than the largest term of that sum
// unless terms cancel. So the terms of the visible components give three cases:
//
//   - There is none. The matrix falls into blocks, and the component is zero.
//   - The largest is as small as the error. The vector decays, and more steps will show the component.
//   - The largest is far above the error, so the terms cancel, as a symmetry makes them. The
//     component is taken for zero if it is still hidden cancelledBits below that term.

const (
	// componentGuardBits is how far below its last bit a component is proved.
	componentGuardBits = 2
	// A value is simple if its gaps are at least 2^(simpleBits−p) of its size.
	simpleBits = 2
	// A component is small if it is below 2^-smallBits. A vector with none, such as one of a random
	// matrix, is spared some work. Its components are proved to sparedBits fewer bits, or not at all
	// if its value is close to another: nearer than 2^-closeBits of its size.
	smallBits, sparedBits, closeBits = 32, 16, 36
)

// cancelledBits is how far a sum must cancel to be taken for zero. It costs about one more step.
func (s *solver) cancelledBits() int64 { return max(2*s.prec, 192) }

// componentDepth is how many bits below 1 a component is still resolved. Each bit of it widens all
// the working matrices, so a large order has less than the depth of the values.
func (s *solver) componentDepth() int64 {
	elements := int64(s.a.Rows()) * int64(s.a.Cols())
	return min(bounds.Depth(s.prec), max(4*s.prec, 1<<30/elements))
}

// A separation says how one value stands to the others.
type separation struct {
	gap   int64 // a lower bound on the δ of Lemma 5, or bounds.Zero unless the value is simple
	close bool
}

// separations returns that of each value, given a bound on their errors.
func (s *solver) separations(err int64) []separation {
	between := slices.Concat([]int64{0}, gaps(s.d), []int64{0})
	list := make([]separation, s.order())
	for i, size := range block.Exponents(s.d) {
		list[i].gap = bounds.Zero
		if gap := min(between[i], between[i+1]); gap >= max(err+2, size+simpleBits-s.prec) {
			list[i] = separation{gap: gap - 1, close: gap < size-closeBits} // the neighbour's error takes at most half
		}
	}
	return list
}

// A vectorSet is vectors whose components are to be resolved.
type vectorSet struct {
	rows        *block.Matrix
	separations []separation
	// terms takes the exponents of a vector, and returns the largest term in each component's equation.
	terms func(exponents []int64) []int64
	// spans, unless nil, holds the range of each row that is to be judged. The rest is a tail.
	spans [][2]int
}

// span returns the range of row i that is judged.
func (v vectorSet) span(i int) (from, to int) {
	if v.spans == nil {
		return 0, v.rows.Cols()
	}
	return v.spans[i][0], v.spans[i][1]
}

// radiusNeeded returns the radius that resolves the components of v, as they appear at the given one.
func (s *solver) radiusNeeded(v vectorSet, radius int64) int64 {
	needed, exponents := int64(unbounded), make([]int64, v.rows.Cols())
	for i, own := range v.separations {
		if own.gap == bounds.Zero {
			continue
		}
		s.a.Context().Poll()
		v.rows.RowExponents(exponents, i)
		needed = min(needed, s.errorNeeded(v, i, exponents, radius-own.gap)+own.gap)
	}
	return max(needed, -maxPlannedBits)
}

// maxPlannedBits is the most bits that a goal asks for. It leaves room for the guard bits.
const maxPlannedBits = core.MaxWorkingPrec - 500

// errorNeeded returns the error that resolves the components of row i, which now err by at most
// 2^err. It overwrites their exponents.
func (s *solver) errorNeeded(v vectorSet, i int, exponents []int64, err int64) int64 {
	from, to := v.span(i)
	floor, least, anyHidden := -s.componentDepth(), int64(0), false
	for j, e := range exponents {
		if e <= err+2 {
			exponents[j] = bounds.Zero
			anyHidden = anyHidden || from <= j && j < to
		} else if from <= j && j < to && e >= floor {
			least = min(least, e)
		}
	}
	own := v.separations[i]
	// A component is at least a quarter of its bound, since a complex one has a bit more in that.
	needed := least - 2 - s.prec - componentGuardBits
	switch plain := !anyHidden && least > -smallBits && to-from == len(exponents); {
	case plain && own.close:
		return unbounded
	case plain:
		return needed + sparedBits
	case !anyHidden:
		return needed
	}
	for j, term := range v.terms(exponents)[from:to] {
		switch {
		case exponents[from+j] != bounds.Zero:
		case term-own.gap+bounds.CeilLog2(len(exponents)) < floor: // no term, or none that could reach the depth
		case term <= err+smallBits: // decay: take a whole step, since more components will follow
			needed = min(needed, max(min(term-s.cancelledBits(), 2*err+smallBits), floor-3))
		default:
			needed = min(needed, max(term-s.cancelledBits(), floor-3))
		}
	}
	return needed
}

// largestTerms returns the exponent of the largest term in each sum of x·B, or of x·Bᵀ, given
// the exponents of x.
func (o *operand) largestTerms(x []int64, transposed bool) []int64 {
	rows, cols := o.a.Dims()
	if o.exponents == nil {
		o.exponents = memory.Make[int64](rows * cols)
		for i := range rows {
			o.a.RowExponents(o.exponents[i*cols:][:cols], i)
		}
	}
	count := cols
	if transposed {
		count = rows
	}
	terms := slices.Repeat([]int64{bounds.Zero}, count)
	for i := range rows {
		row := o.exponents[i*cols:][:cols]
		switch {
		case transposed:
			for j, e := range row {
				terms[i] = max(terms[i], e+x[j]-o.scale)
			}
		case x[i] != bounds.Zero:
			for j, e := range row {
				terms[j] = max(terms[j], e+x[i]-o.scale)
			}
		}
	}
	return terms
}

// rightVectors returns the set of the eigenvectors, whose values err by at most 2^err.
func (s *solver) rightVectors(err int64) vectorSet {
	v := vectorSet{rows: s.x, separations: s.separations(err), terms: func(x []int64) []int64 {
		if s.gram {
			x = s.largestTerms(x, true)
		}
		return s.largestTerms(x, false)
	}}
	if s.isTridiagonal() {
		v.spans = centres(v)
	}
	return v
}

// leftVectors returns the set of the left singular vectors, from the largest value down. It leaves
// out those that the matrix does not determine.
//
// Lemma 6. Let v err by Σ cₘvₘ, with |cₘ| = |rₘ|/|λₘ − λ|. Its image a·v/σ errs by Σ cₘ(σₘ/σ)·uₘ.
// The factor σₘ/(σ|λₘ − λ|) is at most 2/δ if σₘ ≤ 2σ, and below 1/λ otherwise. Rounding the
// product costs less than ρ/λ. So the image errs by at most 4ρ/min(δ, λ).
func (s *solver) leftVectors(err int64) vectorSet {
	n, sizes := s.order(), block.Exponents(s.d)
	first := s.countBelow(max(s.goal.floor, s.goal.zero+1))
	v := vectorSet{rows: s.images(first), separations: s.separations(err)[first:], terms: func(x []int64) []int64 {
		return s.largestTerms(s.largestTerms(x, false), true)
	}}
	for i, own := range v.separations {
		if own.gap != bounds.Zero {
			v.separations[i].gap = min(own.gap, sizes[first+i]-2) - 2
		}
	}
	reverseRows(v.rows)
	slices.Reverse(v.separations)
	if first == 1 && s.a.Rows() == n && s.nullity() == 1 {
		// The one vector left is orthogonal to the range of a, which the images span but for their rounding.
		v.rows = completed(v.rows, n, s.x.Context())
		v.separations = append(v.separations, separation{gap: sizes[1] - 2 - bounds.CeilLog2(n) - 4})
	}
	return v
}

// resolveComponents reports whether a proved radius, and a proved error of the values, resolve all
// components. If they do, it sets those that cannot be told from zero to +0.
func (s *solver) resolveComponents(radius, err int64) bool {
	if !s.components {
		return true
	}
	resolves := func(v vectorSet) bool {
		needed := s.radiusNeeded(v, radius)
		if radius > needed {
			s.componentRadius = needed
		}
		return radius <= needed
	}
	right := s.rightVectors(err)
	if !resolves(right) {
		return false
	}
	if right.spans != nil {
		if right = s.withTails(right, err); !resolves(right) {
			return false
		}
	}
	if s.gram {
		left := s.leftVectors(err)
		if !resolves(left) {
			return false
		}
		s.left = s.withoutNoise(left, radius)
	}
	s.x = s.withoutNoise(right, radius)
	return true
}

// withoutNoise sets to +0 the components that are hidden or past the depth, and returns the rows.
// Where the value is not simple, those are all components far below the last bit of 1.
func (s *solver) withoutNoise(v vectorSet, radius int64) *block.Matrix {
	for i, own := range v.separations {
		from, to := v.span(i)
		v.rows.Slice(i, i+1, from, to).Flush(min(max(radius-own.gap+3, -s.componentDepth()), s.negligible(v.rows.Cols())))
	}
	return v.rows
}

// negligible returns an exponent below which m components together cannot change a unit vector.
func (s *solver) negligible(m int) int64 { return -s.prec - bounds.CeilLog2(m)/2 - 2 }

// foreseeComponents plans for the components that the unproved pairs show, so that the last step
// is not taken at too low a precision.
func (s *solver) foreseeComponents() {
	if s.components {
		s.foreseenRadius = s.radiusNeeded(s.rightVectors(s.radius), s.radius)
	}
}

// radiusForSmallComponents is the radius that foreseeComponents finds, for those vectors alone that are
// accurate enough already to show whether they have a small component.
func (s *solver) radiusForSmallComponents() int64 {
	v := s.rightVectors(s.radius)
	for i, own := range v.separations {
		if s.radius-own.gap > -smallBits-2 {
			v.separations[i].gap = bounds.Zero
		}
	}
	return s.radiusNeeded(v, s.radius)
}

// expectedRadius returns the radius that resolves vectors like those of a random matrix. It needs
// only the values. The least of m components is usually about m^(-3/2).
func (s *solver) expectedRadius() int64 {
	least := int64(0)
	for _, own := range s.separations(s.goal.zero - 2) {
		if own.gap != bounds.Zero && !own.close {
			least = min(least, own.gap)
		}
	}
	least -= s.prec
	if s.gram {
		least = min(least, s.goal.error+guardBits) - 2
	}
	return max(least+sparedBits-componentGuardBits-2-bounds.CeilLog2(s.a.Rows())*3/2-4, -maxPlannedBits)
}
