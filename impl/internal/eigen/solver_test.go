package eigen

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// These tests offer the solver pairs with an error of every size, across the one at which it begins
// to accept them. Whatever it accepts must keep the promise, which is checked at exactPrec, where
// the products of these short numbers are exact or nearly so.

const wantedPrec = 60

// offer calls check with each solver that accepts the pairs made for an error of 2^exp.
func offer(t *testing.T, base solver, pairs func(exp int) (*core.Vector, *block.Matrix), check func(s *solver)) {
	t.Helper()
	accepted, tried, stride := 0, 0, 1
	if testing.Short() {
		stride = 23
	}
	for exp := -8; exp > 16-proofPrec; exp -= stride {
		s := base
		s.prec, s.depth = wantedPrec, 1000
		d, x := pairs(exp)
		if f := prove(s.operand, d, x); f.radius != unbounded && s.advance(f, x) {
			accepted++
			check(&s)
		}
		tried++
	}
	assert.Positive(t, accepted)
	assert.Less(t, accepted, tried)
}

func exactly(m *block.Matrix) *block.Matrix { return m.Converted(core.NearestContext(exactPrec)) }

// residualOf bounds the norm of diag(d)·x − x·a.
func residualOf(d *core.Vector, x, a *block.Matrix) int64 {
	r := exactly(x).ScaleRows(exactly(block.Column(d)).Re().Col(0))
	return bounds.Frobenius(r.SubMul(r, exactly(x), a))
}

func defectOf(x *block.Matrix) int64 {
	x = exactly(x)
	identity := x.Identity(x.Context(), x.Rows())
	return bounds.Frobenius(identity.SubMul(identity, x, x.H()))
}

// requireRelative checks that got is within 2^-bits of want's size.
func requireRelative(t *testing.T, want, got *big.Float, bits int) {
	t.Helper()
	miss := new(big.Float).SetPrec(exactPrec).Sub(want, got)
	if miss.Quo(miss, want).Sign() != 0 {
		require.LessOrEqual(t, miss.MantExp(nil), -bits)
	}
}

// rotate turns rows i and j of x into each other by an angle of about 2^exp. They stay orthonormal.
func rotate(x *block.Matrix, i, j, exp int) *block.Matrix {
	c := x.Context()
	turn, sin, cos := x.Identity(c, x.Rows()), c.NewFloat().SetBigFloat(sum(exp)), c.NewFloat().SetInt64(1)
	cos.Sqrt(cos.Sub(cos, c.NewFloat().Mul(sin, sin)))
	turn.SetReal(i, i, cos)
	turn.SetReal(j, j, cos)
	turn.SetReal(i, j, sin)
	turn.SetReal(j, i, sin.Neg(sin))
	return block.Product(turn, x)
}

func TestAcceptedValuesAreAccurate(t *testing.T) {
	check := func(exact []*big.Float) func(*solver) {
		return func(s *solver) {
			for i, want := range exact {
				requireRelative(t, want, s.d.At(i).BigFloat(), wantedPrec+guardBits)
			}
		}
	}
	repeated := []*big.Float{sum(-30), sum(-3), sum(-3), sum(-2)}
	offer(t, solver{operand: withValues(repeated...)}, func(exp int) (*core.Vector, *block.Matrix) {
		return vectorOf(proofPrec, sum(-30, exp-30), sum(-3), sum(-3), sum(-2)), exactRows(proofPrec)
	}, check(repeated))

	apart := []*big.Float{sum(-30), sum(-3), sum(-2), sum(-1)}
	for _, p := range []purpose{noVectors, eigenvectors} {
		offer(t, solver{operand: withValues(apart...), purpose: p}, func(exp int) (*core.Vector, *block.Matrix) {
			return vectorOf(proofPrec, apart...), rotate(exactRows(proofPrec), 0, 1, exp)
		}, check(apart))
	}
}

func TestAcceptedVectorsAreAccurate(t *testing.T) {
	for _, values := range [][]*big.Float{{sum(-3), sum(-2), sum(-2), sum(-1)}, {sum(-3), sum(-2), sum(-2, -40), sum(-1)}} {
		base := solver{operand: withValues(values...), purpose: eigenvectors}
		check := func(s *solver) {
			require.LessOrEqual(t, residualOf(s.d, s.x, s.a), int64(-1-wantedPrec))
			require.LessOrEqual(t, defectOf(s.x), int64(-wantedPrec))
		}
		for _, j := range []int{1, 3} {
			offer(t, base, func(exp int) (*core.Vector, *block.Matrix) {
				x := exactRows(proofPrec)
				mix(x, 2, j, exp)
				return vectorOf(proofPrec, values...), x
			}, check)
		}
	}
}

// The errors here lie in the imaginary parts alone: a row that is too long, and one that leans
// towards another.
func TestAcceptedComplexPairsAreAccurate(t *testing.T) {
	values := []*big.Float{sum(-30), sum(-3), sum(-2), sum(-1)}
	re := withValues(values...).a
	o := &operand{a: block.Complex(re.Re(), re.Context().NewMatrix(order, order)), rank: -1}
	for _, j := range []int{0, 1} {
		offer(t, solver{operand: o, purpose: eigenvectors}, func(exp int) (*core.Vector, *block.Matrix) {
			x := exactRows(proofPrec)
			im := x.Like(x.Context(), order, order)
			im.Row(0).Copy(x.Row(j).Shifted(int64(exp), core.MinTop))
			return vectorOf(proofPrec, values...), block.Complex(x.Re(), im.Re())
		}, func(s *solver) {
			requireRelative(t, values[0], s.d.At(0).BigFloat(), wantedPrec+guardBits)
			require.LessOrEqual(t, residualOf(s.d, s.x, s.a), int64(-wantedPrec))
			require.LessOrEqual(t, defectOf(s.x), int64(1-wantedPrec))
		})
	}
}

// The images of singular vectors must be orthonormal. Those of a wide system must also have a
// small residual themselves.
func TestAcceptedImagesAreAccurate(t *testing.T) {
	const least = -80
	a := exactRows(exactPrec).ScaleRows(vectorOf(exactPrec, sum(least/2), sum(-3), sum(-2), sum(-1)))
	for _, p := range []purpose{singularVectors, imageVectors} {
		offer(t, solver{operand: &operand{a: a, gram: true, rank: -1}, purpose: p}, func(exp int) (*core.Vector, *block.Matrix) {
			// With two rotations, a step leaves an error of second order in the first row.
			x := rotate(rotate(exactRows(proofPrec), 1, 3, exp), 0, 1, exp)
			return vectorOf(proofPrec, sum(least), sum(-6), sum(-4), sum(-2)), x
		}, func(s *solver) {
			require.LessOrEqual(t, residualOf(s.d, s.x, block.Product(a.H(), a)), int64(least-wantedPrec))
			require.LessOrEqual(t, defectOf(s.images(0)), int64(-wantedPrec))
			if p == imageVectors {
				require.LessOrEqual(t, residualOf(s.d, s.images(0), block.Product(a, a.H())), int64(least-wantedPrec))
			}
		})
	}
}

// nearlyDiagonal returns orthonormal rows in which 2 and 3 have the components 2^-50 and 1, in the
// columns j and 3.
func nearlyDiagonal(prec uint, j int) *block.Matrix {
	x := exactRows(prec).Identity(core.NearestContext(prec), order)
	x.SwapRows(j, 2)
	return rotate(x, 2, 3, -50)
}

func TestAcceptedComponentsAreAccurate(t *testing.T) {
	values := []*big.Float{sum(-4), sum(-3), sum(-2), sum(-2, -30)}
	offer(t, solver{operand: withPairs(nearlyDiagonal(exactPrec, 0), values...), purpose: eigenvectors, components: true},
		func(exp int) (*core.Vector, *block.Matrix) {
			return vectorOf(proofPrec, values...), rotate(nearlyDiagonal(proofPrec, 0), 2, 3, exp)
		}, func(s *solver) {
			requireRelative(t, sum(-50), s.x.Re().At(2, 3).BigFloat(), wantedPrec+componentGuardBits)
		})
}

func TestAcceptedLeftComponentsAreAccurate(t *testing.T) {
	a := block.Product(nearlyDiagonal(exactPrec, 0).H(), exactRows(exactPrec).ScaleRows(vectorOf(exactPrec, sum(-4), sum(-3), sum(-2), sum(-1))))
	offer(t, solver{operand: &operand{a: a, gram: true, rank: -1}, purpose: singularVectors, components: true},
		func(exp int) (*core.Vector, *block.Matrix) {
			return vectorOf(proofPrec, sum(-8), sum(-6), sum(-4), sum(-2)), rotate(exactRows(proofPrec), 2, 3, exp)
		}, func(s *solver) {
			requireRelative(t, sum(-50), s.left.Re().At(1, 3).BigFloat(), wantedPrec+componentGuardBits)
		})
}

// The tail's pivot is the gap, so it magnifies the error of the value by 2^30.
func TestAcceptedTailsAreAccurate(t *testing.T) {
	values, accepted := []*big.Float{sum(-4), sum(-3), sum(-2), sum(-2, -30)}, 0
	o := withPairs(nearlyDiagonal(exactPrec, 2), values...)
	require.True(t, o.isTridiagonal())
	for exp := -70; exp > -120; exp-- {
		s := solver{operand: o, prec: wantedPrec, x: nearlyDiagonal(proofPrec, 2), d: vectorOf(proofPrec, sum(-4), sum(-3), sum(-2, exp), values[3])}
		s.x.SetZero(2, 3)
		if v := s.withTails(s.rightVectors(int64(exp)), int64(exp)); v.spans[2][1] < order {
			accepted++
			requireRelative(t, sum(-50), v.rows.Re().At(2, 3).BigFloat(), wantedPrec+componentGuardBits)
		}
	}
	assert.Positive(t, accepted)
}

// Exact zeros must not send the solver to the depth.
func TestExactZerosCostAboutOneStep(t *testing.T) {
	const n, prec = 11, 239
	for name, most := range map[string]int64{"blocks": prec + 128, "symmetry": 2*prec + 128} {
		entries := make([]float64, n*n)
		for i := 2; i < n; i++ {
			entries[i*n+i-2] = 1
			if name == "symmetry" {
				entries[i*n+i-1], entries[n] = 3, 3
			} else {
				entries[i*n+i] = float64(i) / 8
			}
		}
		a := Mirrored(block.Real(core.NearestContext(prec).NewMatrix(n, n).SetFloat64s(entries)))
		s := &solver{operand: newOperand(a, false), purpose: eigenvectors, components: true, prec: prec, depth: bounds.Depth(prec)}
		require.NoError(t, s.solve())
		assert.LessOrEqual(t, s.x.Context().Bits(), most, name)
		assert.Contains(t, s.x.Col(n/2).Re().Float64s(nil), 0.0, name)
	}
}
