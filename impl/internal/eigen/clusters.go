package eigen

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// A step of Newton's method gains as many bits as the radius lies below the least gap. That is few
// where values cluster, although the small components of their vectors may need a radius of 2^−2p.
// The step in this file gains as many as the radius lies below the gaps between the clusters (Ogita and
// Aishima, "Iterative refinement for symmetric eigenvalue decomposition II: clustered eigenvalues", 2019).
//
// Between clusters it corrects as Newton's method does. Within one it first only makes the rows
// orthonormal. In that basis A is diag(d) less the Hermitian part of F = R·Xᴴ, up to squares of the radius,
// and the eigenvectors of this small matrix turn the rows. Nothing here is proved: it is one more kind of start.

// A cluster is the values from one index up to another. It may be a single one.
type cluster struct{ from, to int }

func (k cluster) size() int { return k.to - k.from }

func (k cluster) rows(x *block.Matrix) *block.Matrix { return x.Slice(k.from, k.to, 0, x.Cols()) }

func (k cluster) square(x *block.Matrix) *block.Matrix { return x.Slice(k.from, k.to, k.from, k.to) }

// clustersOf divides the values at each gap of 2^least or more. It also returns the least of those gaps, or 0.
func clustersOf(d *core.Vector, least int64) (list []cluster, gap int64) {
	from := 0
	for i, own := range gaps(d) {
		if own >= least {
			list, from, gap = append(list, cluster{from, i + 1}), i+1, min(gap, own)
		}
	}
	return append(list, cluster{from, d.Len()}), gap
}

// orthonormaliseClusters makes the rows of each cluster orthonormal among themselves.
func orthonormaliseClusters(x *block.Matrix, list []cluster) {
	for _, k := range list {
		if k.size() > 1 {
			orthonormalise(k.rows(x))
		}
	}
}

// clusterGap is the least gap at which values always count as different clusters.
const clusterGap = -24

// measure returns the size of the largest cluster, and the share of a square matrix that the clusters' blocks cover.
func measure(list []cluster) (largest int, share float64) {
	n := float64(list[len(list)-1].to)
	for _, k := range list {
		largest, share = max(largest, k.size()), share+float64(k.size()*k.size())/(n*n)
	}
	return largest, share
}

// radiusBeforeSteps returns the radius that a first start should have, to reach the given one by steps. That is
// the given one itself, unless the values in float64 fall into small clusters and the steps save time.
func (s *solver) radiusBeforeSteps(radius int64) int64 {
	const leastBits, mostShare = 720, 1.0 / 8
	list, gap := clustersOf(s.d, clusterGap)
	if _, share := measure(list); s.startPrec > 0 || s.goal.provisional || share > mostShare {
		return radius
	}
	for radius < -leastBits {
		radius = (radius+gap)/2 - 4
	}
	return radius
}

// improveClusters takes a step if the goal or the components need one, and if it pays. It reports whether it did.
func (s *solver) improveClusters() bool {
	least, aim := leastGap(s.d), int64(unbounded)
	if least > s.radius/2 {
		return false
	}
	if s.radius > s.goal.radiusFor(least) && !s.goal.provisional {
		aim = min(s.goal.error, s.goal.radius) - 2
	}
	if s.components {
		aim = min(aim, s.radiusForSmallComponents())
	}
	if aim >= min(2*s.radius-least, s.radius) { // a step of Newton's method will do
		return false
	}
	list, gap := clustersOf(s.d, min(2*s.radius-aim+4, clusterGap))
	largest, share := measure(list)
	radius, lost := max(aim, 2*s.radius-gap), splitBits(largest)+roundingBits(s.order())
	prec := max(lost-radius, s.x.Context().Bits()+32)
	if share > 0.5 || radius > s.radius-32 || prec > core.MaxWorkingPrec {
		return false
	}
	long := s.context(prec)
	s.stepClusters(list, long, s.context(max(long.Bits()+s.radius-gap, leastPrec)))
	s.radius = max(2*s.radius-gap, lost-long.Bits())
	return true
}

// stepClusters takes the step in the context long. The corrections are small, so short serves for them.
func (s *solver) stepClusters(list []cluster, long, short *core.Context) {
	n := s.order()
	orthonormaliseClusters(s.x, list)
	d, x := long.NewVector(n).Copy(s.d), s.x.Trimmed(0, long)
	r := s.residual(d, x)
	e := block.Product(r.In(short), s.x.In(short).H())
	projected := make([]*block.Matrix, len(list))
	for i, k := range list {
		projected[i] = lessHermitianPart(d.Slice(k.from, k.to), k.square(e))
	}
	divideByGaps(e, d)
	for _, k := range list {
		shortfall := x.Identity(long, k.size())
		shortfall.SubMul(shortfall, k.rows(x), k.rows(x).H())
		k.square(e).Copy(shortfall.Trimmed(-1, long)).Negate()
	}
	s.d, s.x = d, r.SubMul(x, e.Trimmed(0, long), x)
	long.ShareRange(len(list), float64(n*n/len(list))*scalarCost(long)/4, func(_ *core.Workspace, from, to int) {
		for i, k := range list[from:to] {
			diagonalise(projected[from+i], d.Slice(k.from, k.to), k.rows(s.x))
		}
	})
}

// lessHermitianPart returns diag(d) − (f + fᴴ)/2, in the context of d.
func lessHermitianPart(d *core.Vector, f *block.Matrix) *block.Matrix {
	c := d.Context()
	half := f.Shifted(-1, -c.Bits()-bounds.CeilLog2(d.Len()))
	z, adjoint := half.Converted(c), half.H().Converted(c)
	for k := range z.Parts() {
		z.Part(k).Add(z.Part(k), adjoint.Part(k))
	}
	z.Negate()
	z.Re().Diag().Add(z.Re().Diag(), d)
	return z
}

// diagonalise sets values to the eigenvalues of a small Hermitian matrix, and multiplies rows by its vectors.
func diagonalise(hermitian *block.Matrix, values *core.Vector, rows *block.Matrix) {
	if values.Len() == 1 {
		values.Copy(hermitian.Re().Diag())
		return
	}
	r := reduce(hermitian)
	r.split()
	vectors := r.vectors(values.Copy(r.eigenvalues()))
	orthonormalise(vectors)
	rows.Mul(vectors, rows)
}
