package rational

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// This file bounds the effect of rounding on a linear system, entry by entry. So the bounds are
// as good for entries of very different sizes as for entries of one size.

// A ball is a set of matrices: those within rad of mid in every entry.
//
// Radii and other bounds have 64 bits and are rounded away from zero. They therefore never
// underflow to zero, and an overflow makes every test on them fail.
type ball struct{ mid, rad *rnsfp.Matrix }

// newBound returns a matrix of zeros, to hold bounds for a matrix of ctx.
func newBound(ctx *rnsfp.Context, rows, cols int) *rnsfp.Matrix {
	return ctx.Working(64).NewMatrix(rows, cols).SetMode(big.AwayFromZero)
}

// magnitudes returns an upper bound on |m|·2^shift.
func magnitudes(m *rnsfp.Matrix, shift int) *rnsfp.Matrix {
	rows, cols := m.Dims()
	z := newBound(m.Context(), rows, cols).Copy(m)
	x := z.Context().NewFloat().SetMode(big.AwayFromZero)
	for n := range rows * cols {
		z.Set(n/cols, n%cols, x.Ldexp(x.Abs(x.SetEntry(z, n/cols, n%cols)), shift))
	}
	return z
}

// around returns the ball of all that mid may have been rounded from, in any mode, provided that
// nothing underflowed to zero.
func around(mid *rnsfp.Matrix) ball { return ball{mid, magnitudes(mid, 1-int(mid.Context().Prec()))} }

// point returns the ball that holds mid alone.
func point(mid *rnsfp.Matrix) ball {
	rows, cols := mid.Dims()
	return ball{mid, newBound(mid.Context(), rows, cols)}
}

// times returns a ball that holds every product of members of a and b.
func (a ball) times(b ball) ball {
	_, cols := b.mid.Dims()
	z := around(a.mid.Context().NewMatrix(rowsOf(a.mid), cols).SetMode(big.AwayFromZero).Mul(a.mid, b.mid))
	size := magnitudes(a.mid, 0)
	z.rad.AddMul(z.rad, size.Add(size, a.rad), b.rad)
	z.rad.AddMul(z.rad, a.rad, magnitudes(b.mid, 0))
	return z
}

// distance returns an upper bound on |x − y| for x in a and y in b.
func (a ball) distance(b ball) *rnsfp.Matrix {
	z := magnitudes(a.mid.Context().NewMatrix(a.mid.Dims()).SetMode(big.AwayFromZero).Sub(a.mid, b.mid), 0)
	return z.Add(z.Add(z, a.rad), b.rad)
}

// transposedRows returns the given rows of a as columns.
func (a ball) transposedRows(rows []int) ball {
	pick := func(m *rnsfp.Matrix) *rnsfp.Matrix {
		_, cols := m.Dims()
		z := m.Context().NewMatrix(cols, len(rows))
		for k, i := range rows {
			z.Col(k).Copy(m.Row(i))
		}
		return z
	}
	return ball{pick(a.mid), pick(a.rad)}
}

func (a ball) transposed() ball { return ball{a.mid.T(), a.rad.T()} }

// An inverse is an approximate inverse R of every matrix A in a ball, with a proof of its quality.
// Nothing depends on how R was found (Rump, "Verification methods: rigorous results using
// floating-point arithmetic", 2010).
type inverse struct {
	r      *rnsfp.Matrix
	defect *rnsfp.Matrix // an upper bound on |I − RA|
	radius *rnsfp.Float  // an upper bound on the spectral radius of defect, below 1/4
}

// boundingSteps is how many times an iteration may try to establish a bound.
const boundingSteps = 8

// invert returns an inverse of the square ball a. It returns nil if the precision is too low to prove one.
func (a ball) invert() (*inverse, error) {
	ctx, n := a.mid.Context(), rowsOf(a.mid)
	inv := &inverse{r: ctx.NewMatrix(n, n)}
	if err := inv.r.Inverse(a.mid); err != nil {
		return nil, rangeOnly(err)
	}
	inv.defect = point(ctx.Identity(n)).distance(point(inv.r).times(a))
	inv.radius = spectralRadius(inv.defect)
	if !inv.radius.Less(inv.radius.Context().NewFloat().SetFloat64(0.25)) {
		return nil, nil
	}
	return inv, nil
}

// spectralRadius returns an upper bound on that of m, which has no negative entry and a positive
// diagonal. For any positive u it is at most the largest (mu)ᵢ/uᵢ (Collatz and Wielandt), and the
// power method finds a good u.
func spectralRadius(m *rnsfp.Matrix) *rnsfp.Float {
	ctx, n := m.Context(), rowsOf(m)
	u, image, ratios := newBound(ctx, n, 1).Col(0), newBound(ctx, n, 1).Col(0), newBound(ctx, n, 1).Col(0)
	best, one := ctx.NewFloat().SetInf(false), ctx.NewFloat().SetInt64(1)
	for i := range n {
		u.Set(i, one)
	}
	for range boundingSteps {
		if bound := ratios.Quo(image.MulVec(m, u), u).NormInf(); bound.Less(best) {
			best = bound
		}
		u.Scale(ctx.NewFloat().Quo(one, image.NormInf()), image)
	}
	return best
}

// solve returns a ball that holds the solution of AX = B for every A in the square ball a and
// every B in b. It reports false if the precision is too low to prove one.
//
// For any X̃, the error e = X − X̃ equals R(B − AX̃) + (I − RA)e. So |e| ≤ g + defect·|e|, where g
// bounds the first term. Since the spectral radius of defect is below 1, every v for which
// g + defect·v ≤ v is a bound on |e|.
func (a ball) solve(b ball) (x ball, ok bool, err error) {
	inv, err := a.invert()
	if inv == nil {
		return x, false, err
	}
	x.mid = a.mid.Context().NewMatrix(b.mid.Dims())
	if err := x.mid.Solve(a.mid, b.mid); err != nil {
		return x, false, rangeOnly(err)
	}
	g := b.distance(a.times(point(x.mid)))
	g.Mul(magnitudes(inv.r, 0), g)
	x.rad = magnitudes(g, 0)
	for range boundingSteps {
		v := magnitudes(x.rad, 1)
		if isAtMost(x.rad.AddMul(g, inv.defect, v), v) {
			return x, true, nil
		}
	}
	return x, false, nil
}

// isAtMost reports whether every entry of a is finite and at most that of b.
func isAtMost(a, b *rnsfp.Matrix) bool {
	rows, cols := a.Dims()
	x, y := a.Context().NewFloat(), b.Context().NewFloat()
	for n := range rows * cols {
		if x.SetEntry(a, n/cols, n%cols); !isFinite(x) || y.SetEntry(b, n/cols, n%cols).Less(x) {
			return false
		}
	}
	return true
}
