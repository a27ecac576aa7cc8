package linalg_test

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// This file checks general eigenpairs exactly, on math/big alone.

// An exact is a complex number whose sums and products are not rounded.
type exact struct{ re, im *big.Float }

func unrounded() *big.Float { return new(big.Float).SetPrec(big.MaxPrec) }

func exactOf(re, im float64) exact { return exact{big.NewFloat(re), big.NewFloat(im)} }

func (z exact) plus(w exact) exact {
	return exact{unrounded().Add(z.re, w.re), unrounded().Add(z.im, w.im)}
}
func (z exact) negated() exact      { return exact{unrounded().Neg(z.re), unrounded().Neg(z.im)} }
func (z exact) conj() exact         { return exact{z.re, unrounded().Neg(z.im)} }
func (z exact) isZero() bool        { return z.re.Sign() == 0 && z.im.Sign() == 0 }
func (z exact) equals(w exact) bool { return z.re.Cmp(w.re) == 0 && z.im.Cmp(w.im) == 0 }

func (z exact) times(w exact) exact {
	re, im := unrounded().Mul(z.re, w.re), unrounded().Mul(z.re, w.im)
	return exact{re.Sub(re, unrounded().Mul(z.im, w.im)), im.Add(im, unrounded().Mul(z.im, w.re))}
}

// rounded returns z to prec bits of its modulus.
func (z exact) rounded(prec uint) exact {
	z = exact{new(big.Float).SetPrec(prec).Set(z.re), new(big.Float).SetPrec(prec).Set(z.im)}
	if z.re.Sign() != 0 && z.im.Sign() != 0 {
		if gap := z.re.MantExp(nil) - z.im.MantExp(nil); gap > int(prec) {
			z.im.SetInt64(0)
		} else if gap < -int(prec) {
			z.re.SetInt64(0)
		}
	}
	return z
}

func allReal(x []exact) bool {
	return !slices.ContainsFunc(x, func(z exact) bool { return z.im.Sign() != 0 })
}

// length returns the 2-norm, to 64 bits.
func length(x ...exact) *big.Float {
	sum := new(big.Float).SetPrec(64)
	for _, z := range x {
		z = z.rounded(64)
		sum.Add(sum, z.times(z.conj()).re)
	}
	return sum.Sqrt(sum)
}

// exactRows returns the rows of m, or nil for nil.
func exactRows(m *rnsfp.CMatrix) (rows [][]exact) {
	if m == nil {
		return nil
	}
	_, cols := m.Dims()
	im := m.Imag().BigFloats(nil)
	for k, re := range m.Real().BigFloats(nil) {
		if k%cols == 0 {
			rows = append(rows, nil)
		}
		rows[k/cols] = append(rows[k/cols], exact{re, im[k]})
	}
	return rows
}

func exactValues(v *rnsfp.CVector) []exact { return slices.Concat(exactRows((*rnsfp.CMatrix)(v))...) }

func exactIdentity(n int) (rows [][]exact) {
	for i := range n {
		rows = append(rows, slices.Repeat([]exact{exactOf(0, 0)}, n))
		rows[i][i] = exactOf(1, 0)
	}
	return rows
}

func exactDot(x, y []exact) exact {
	sum := exactOf(0, 0)
	for k, z := range x {
		if !z.isZero() {
			sum = sum.plus(z.times(y[k]))
		}
	}
	return sum
}

// pencilPolynomial returns det(a − x·b), ascending and without leading zeros. It expands by columns,
// with a minor for each set of rows, so it suits small matrices and banded or Hessenberg ones.
func pencilPolynomial(a, b [][]exact) []exact {
	minors := map[uint64][]exact{0: {exactOf(1, 0)}}
	for j := range a {
		next := map[uint64][]exact{}
		for used, minor := range minors {
			for i := range a {
				if used>>i&1 == 1 || a[i][j].isZero() && b[i][j].isZero() {
					continue
				}
				constant, slope := a[i][j], b[i][j].negated()
				if bits.OnesCount64(used>>i)%2 == 1 {
					constant, slope = constant.negated(), b[i][j]
				}
				if next[used|1<<i] == nil {
					next[used|1<<i] = slices.Repeat([]exact{exactOf(0, 0)}, j+2)
				}
				for k, c := range minor {
					sum := next[used|1<<i]
					sum[k], sum[k+1] = sum[k].plus(c.times(constant)), sum[k+1].plus(c.times(slope))
				}
			}
		}
		minors = next
	}
	f := slices.Concat(slices.Collect(maps.Values(minors))...)
	for len(f) > 0 && f[len(f)-1].isZero() {
		f = f[:len(f)-1]
	}
	return f
}

// rootsWithin counts the roots of f in a disc. It shifts f there exactly. After Graeffe's squarings
// the largest coefficient is that of the count, unless a root is within a few percent of the circle.
func rootsWithin(f []exact, centre exact, radius *big.Float) (count int) {
	const prec, squarings = 400, 6
	f = slices.Clone(f)
	for first := range len(f) - 1 {
		for k := len(f) - 2; k >= first; k-- {
			f[k] = f[k].plus(f[k+1].times(centre))
		}
	}
	power := exactOf(1, 0)
	for k := range f {
		f[k], power = f[k].rounded(prec).times(power), power.times(exact{radius, new(big.Float)}).rounded(prec)
	}
	for range squarings {
		next := make([]exact, len(f))
		for k := range f {
			re, im := new(big.Float).SetPrec(prec), new(big.Float).SetPrec(prec)
			// Where two terms are far apart in size, math/big would align them bit by bit.
			var terms []exact
			for i := max(0, 2*k-len(f)+1); i <= min(2*k, len(f)-1); i++ {
				if !f[i].isZero() && !f[2*k-i].isZero() {
					terms = append(terms, f[i].times(f[2*k-i]).times(exactOf(float64(1-i%2*2), 0)))
				}
			}
			for _, term := range leadingTerms(terms, prec) {
				re.Add(re, term.re)
				im.Add(im, term.im)
			}
			next[k] = exact{re, im}.rounded(prec)
		}
		f = leadingTerms(next, 1<<16)
	}
	for k := range f {
		if length(f[k]).Cmp(length(f[count])) > 0 {
			count = k
		}
	}
	return count
}

// leadingTerms replaces by zero the terms that lie so many bits below the largest.
func leadingTerms(terms []exact, depth int) []exact {
	size := func(z exact) int {
		if z.isZero() {
			return big.MinExp
		}
		return slices.MaxFunc([]*big.Float{new(big.Float).Abs(z.re), new(big.Float).Abs(z.im)}, (*big.Float).Cmp).MantExp(nil)
	}
	top := big.MinExp + depth
	for _, z := range terms {
		top = max(top, size(z))
	}
	for k, z := range terms {
		if size(z) < top-depth {
			terms[k] = exactOf(0, 0)
		}
	}
	return terms
}

// requireRootsOf checks that the values are in order, and are the roots of f to 2^-p·(1 + 1/4) of
// themselves: rounding, and a little more. Those that f lacks must be infinite.
func requireRootsOf(t *testing.T, f []exact, got *rnsfp.CVector) {
	t.Helper()
	values, isReal := exactValues(got), allReal(f)
	require.True(t, slices.IsSortedFunc(values, func(z, w exact) int { return 2*z.re.Cmp(w.re) + z.im.Cmp(w.im) }), "the order")
	occurrences := func(z exact) int {
		return len(slices.DeleteFunc(slices.Clone(values), func(w exact) bool { return !w.equals(z) }))
	}
	require.Equal(t, len(values)+1-len(f), occurrences(exact{new(big.Float).SetInf(false), new(big.Float)}), "infinite values")
	require.Equal(t, slices.IndexFunc(f, func(c exact) bool { return !c.isZero() }), occurrences(exactOf(0, 0)), "zeros")
	for k, z := range values[:len(f)-1] {
		require.False(t, z.re.Sign() == 0 && z.re.Signbit() || z.im.Sign() == 0 && z.im.Signbit(), "value %d has a −0", k)
		if isReal && occurrences(z) == occurrences(z.conj()) && z.im.Sign() < 0 || z.isZero() || k > 0 && z.equals(values[k-1]) {
			continue
		}
		radius := length(z)
		radius.SetMantExp(radius.Mul(radius, big.NewFloat(1.25)), -int(got.Context().Prec()))
		require.GreaterOrEqual(t, rootsWithin(f, z, radius), occurrences(z), "roots near value %d, %.20g%+.20gi", k, z.re, z.im)
	}
}

// requireConjugates checks that each value occurs as often as its conjugate.
func requireConjugates(t *testing.T, got *rnsfp.CVector) {
	t.Helper()
	values := exactValues(got)
	for len(values) > 0 {
		k := slices.IndexFunc(values, values[0].conj().equals)
		require.GreaterOrEqual(t, k, 0, "%.20g%+.20gi has no conjugate", values[0].re, values[0].im)
		if k > 0 {
			values = slices.Delete(values, k, k+1)
		}
		values = values[1:]
	}
}

// norm returns a lower bound on the 2-norm of a matrix: the length of its longest row.
func norm(rows [][]exact) *big.Float {
	longest := new(big.Float)
	for _, row := range rows {
		longest = slices.MaxFunc([]*big.Float{longest, length(row...)}, (*big.Float).Cmp)
	}
	return longest
}

// requireResiduals checks the residual of each vector, relative to its length. b may be nil.
func requireResiduals(t *testing.T, a, b [][]exact, values []exact, vectors *rnsfp.CMatrix) {
	t.Helper()
	n, prec, normA, normB := len(a), int(vectors.Context().Prec()), norm(a), norm(b)
	if b == nil {
		b = exactIdentity(n)
	}
	for j, x := range exactRows(vectors.T()) {
		alpha, beta, r := values[j], exactOf(1, 0), make([]exact, n)
		if alpha.re.IsInf() {
			alpha, beta = beta, exactOf(0, 0)
		}
		for i := range r {
			r[i] = beta.times(exactDot(a[i], x)).plus(alpha.times(exactDot(b[i], x)).negated())
		}
		bound := new(big.Float).Add(new(big.Float).Mul(length(beta), normA), new(big.Float).Mul(length(alpha), normB))
		bound.SetMantExp(bound.Mul(bound, length(x...)).Mul(bound, big.NewFloat(float64(n))), 2-prec)
		require.LessOrEqual(t, length(r...).Cmp(bound), 0, "residual %d is %.3g, above %.3g", j, length(r...), bound)
	}
}

// requireUnitVectors checks the length of each column, and that it is real if its value and the problem are.
func requireUnitVectors(t *testing.T, values []exact, vectors *rnsfp.CMatrix, isReal bool) {
	t.Helper()
	for j, x := range exactRows(vectors.T()) {
		excess := exactOf(-1, 0)
		for _, z := range x {
			excess = excess.plus(z.times(z.conj()))
			require.False(t, isReal && values[j].im.Sign() == 0 && z.im.Sign() != 0, "vector %d is not real", j)
		}
		require.True(t, excess.isZero() || excess.re.MantExp(nil) <= 2-int(vectors.Context().Prec()), "the length of vector %d", j)
	}
}
