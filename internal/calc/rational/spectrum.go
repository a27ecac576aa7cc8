package rational

import (
	"math/bits"
	"sync"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A Spectrum is the eigenvalues or the singular values of a matrix, with the bounds of package linalg.
type Spectrum struct {
	Values  *rnsfp.Vector
	Vectors []Dense // in columns: one matrix for eigenvalues, U and V for singular values
	// Deep counts the values that are not zero, but lie more than Depth bits below the largest.
	// Each is right only to 2^-Depth times the largest, and may be given as 0.
	Deep  int
	Depth uint
}

// A decomposition is a kind of spectrum, with the ways to find it for a binary matrix.
type decomposition struct {
	withVectors bool
	full        func(m Dense, withVectors bool) (Spectrum, error)
	// coarse, unless it is nil, gives the values to within the last bit of the Frobenius norm. Its
	// time does not grow with the depth of the least value, as that of full does.
	coarse func(m Dense) (*rnsfp.Vector, error)
}

func (d decomposition) find(m Dense) (Spectrum, error) { return d.full(m, d.withVectors) }

// findAtNoise is find for a matrix whose values below the last bit of its norm do not matter.
func (d decomposition) findAtNoise(m Dense) (Spectrum, error) {
	addNoise(m)
	return d.find(m)
}

// Eigen returns the ascending eigenvalues of a symmetric or Hermitian matrix, and its vectors if asked.
func Eigen(ctx *rnsfp.Context, a Matrix, withVectors bool) (Spectrum, error) {
	return decompose(ctx, a, decomposition{withVectors, Dense.Eigen, Dense.coarseEigenvalues})
}

// SVD returns the descending singular values of a matrix, and its vectors if asked.
func SVD(ctx *rnsfp.Context, a Matrix, withVectors bool) (Spectrum, error) {
	d := decomposition{withVectors: withVectors, full: Dense.svd}
	if a.Rows+a.Cols <= max(3*min(a.Rows, a.Cols), maxAugmented) { // or else the bordered matrix is too large
		d.coarse = Dense.coarseSingularValues
	}
	return decompose(ctx, a, d)
}

// Eigen returns the eigenvalues of a symmetric or Hermitian m, and its vectors if asked.
func (m Dense) Eigen(withVectors bool) (s Spectrum, err error) {
	var x Dense
	switch {
	case m.Complex == nil && withVectors:
		s.Values, x.Real, err = linalg.EigenSym(m.Real)
	case m.Complex == nil:
		s.Values, err = linalg.EigenvaluesSym(m.Real)
	case withVectors:
		s.Values, x.Complex, err = clinalg.EigenHerm(m.Complex)
	default:
		s.Values, err = clinalg.EigenvaluesHerm(m.Complex)
	}
	return s.with(x), err
}

func (m Dense) svd(withVectors bool) (s Spectrum, err error) {
	var u, v Dense
	switch {
	case m.Complex == nil && withVectors:
		u.Real, s.Values, v.Real, err = linalg.SVD(m.Real)
	case m.Complex == nil:
		s.Values, err = linalg.SingularValues(m.Real)
	case withVectors:
		u.Complex, s.Values, v.Complex, err = clinalg.SVD(m.Complex)
	default:
		s.Values, err = clinalg.SingularValues(m.Complex)
	}
	return s.with(u, v), err
}

// with returns s with those of the vectors that were computed.
func (s Spectrum) with(vectors ...Dense) Spectrum {
	for _, x := range vectors {
		if x.Complex != nil {
			x = complexDense(x.Complex)
		}
		if x.Real != nil {
			s.Vectors = append(s.Vectors, x)
		}
	}
	return s
}

// maxRoundedDepth is the most bits that the route on rounded entries adds to the precision of a
// spectrum. The solvers work at up to three times the sum.
const maxRoundedDepth = 1 << 14

// valueGuardBits is how far below its last bit a value is known before it is rounded. One that
// the precision holds therefore comes out exactly.
const valueGuardBits = 8

// decompose returns the spectrum of a, rounded into ctx.
//
// Rounding the entries to q bits moves no value by more than 2^-q times the Frobenius norm
// (Weyl's inequality). So q is raised until the only values that are too small for that bound
// are the zeros that the rank calls for.
func decompose(ctx *rnsfp.Context, a Matrix, d decomposition) (Spectrum, error) {
	prec := ctx.Prec()
	nullity := sync.OnceValue(func() int { return min(a.Rows, a.Cols) - Rank(a) })
	if a.fits(ctx) {
		s, err := d.find(a.Rounded(ctx))
		if err != nil {
			return s, err
		}
		return s.finish(ctx, Depth(prec), nullity)
	}
	most := prec + min(Depth(prec)+2*guardBits, maxRoundedDepth)
	for q := prec + 2*guardBits; ; {
		limit := worthScaling(prec, q)
		if q == prec+2*guardBits {
			limit = q + q/2 + 128 // the solvers' time grows with the precision, exact entries or not
		}
		if by := newScaling(limit, false, a); by != nil {
			return decomposeScaled(ctx, a, by, d, nullity)
		}
		working := ctx.Working(q)
		m := a.Rounded(working)
		var s Spectrum
		var err error
		isCoarse := d.coarse != nil && (q == most || m.isGraded())
		switch {
		case isCoarse:
			s.Values, err = d.coarse(m)
		case q == most:
			s, err = d.findAtNoise(m)
		default:
			s, err = d.find(m)
		}
		if err != nil {
			return s, err
		}
		// The values have the matrix's Frobenius norm, and the solver's own error is of the same size.
		errorTop := s.Values.NormInf().MantExp(nil) + (bits.Len(uint(s.Values.Len()))+1)/2 + 4 - int(working.Prec())
		rough := countBelow(s.Values, errorTop+int(prec)+valueGuardBits)
		if onlyZeros := rough == 0 || rough == nullity(); onlyZeros || q == most {
			switch {
			case isCoarse && d.withVectors && onlyZeros:
				s, err = d.find(m)
			case isCoarse && d.withVectors:
				s, err = d.findAtNoise(m)
			}
			if err != nil {
				return s, err
			}
			flushBelow(s.Values, errorTop+1)
			depth := Depth(prec)
			if !onlyZeros {
				depth = min(depth, maxRoundedDepth-2*guardBits)
			}
			return s.finish(ctx, depth, nullity)
		}
		// The least value that is not zero suggests the precision, unless it is only rounding error.
		q, _ = nextPrecision(prec, q)
		for q < most && countBelow(s.Values, errorTop+int(working.Prec()+prec+guardBits)-int(q)) > nullity() {
			q += q / 8
		}
		q = min(q, most)
	}
}

// decomposeScaled is decompose on the exact route.
func decomposeScaled(ctx *rnsfp.Context, a Matrix, by *scaling, d decomposition, nullity func() int) (Spectrum, error) {
	working := ctx.Working(max(by.bits, ctx.Prec()+guardBits))
	s, err := d.find(by.apply(working, a))
	if err != nil {
		return s, err
	}
	x, factor := working.NewFloat(), by.factors[0].value(working)
	for i := range s.Values.Len() {
		s.Values.Set(i, x.Quo(x.SetAt(s.Values, i), factor))
	}
	return s.finish(ctx, Depth(working.Prec()), nullity)
}

// finish rounds s into ctx, and counts the values past the depth.
func (s Spectrum) finish(ctx *rnsfp.Context, depth uint, nullity func() int) (Spectrum, error) {
	if small := countBelow(s.Values, s.Values.NormInf().MantExp(nil)-int(depth)-1); small > 0 {
		s.Deep = small - nullity()
	}
	s.Values, s.Depth = ctx.NewVector(s.Values.Len()).Copy(s.Values), depth
	for k, vectors := range s.Vectors {
		s.Vectors[k], _ = vectors.rounded(ctx) // a unit vector cannot overflow
	}
	if !isFinite(s.Values.NormInf()) {
		return s, rnsfp.ErrNotFinite
	}
	return s, nil
}

// isBelow reports whether |x| < 2^top.
func isBelow(x *rnsfp.Float, top int) bool { return x.Sign() == 0 || x.MantExp(nil) <= top }

// countBelow returns how many values are below 2^top in magnitude.
func countBelow(values *rnsfp.Vector, top int) (count int) {
	for i := range values.Len() {
		if isBelow(values.At(i), top) {
			count++
		}
	}
	return count
}

// flushBelow sets the values below 2^top in magnitude to +0.
func flushBelow(values *rnsfp.Vector, top int) {
	for i := range values.Len() {
		if isBelow(values.At(i), top) {
			values.Set(i, new(rnsfp.Float))
		}
	}
}
