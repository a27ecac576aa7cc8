package spectrum

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// A homogeneous pencil has a and b scaled so that their largest exponents are 0. A value is then
// a pair (α, β), the larger of which is near 1, with β·a·x = α·b·x. So an infinite value is like any other.
type homogeneous struct {
	pencil
	shift int64 // λ = 2^shift·α/β
	prec  int64 // of the results
}

// Vectors carry vectorBits more than the results. A null vector needs nullBits more, and so does its value.
const vectorBits, nullBits = 40, 128

// homogeneous returns the pencil in a context with so many more bits.
func (p pencil) homogeneous(extraBits int64) homogeneous {
	h := homogeneous{prec: p.a.Context().Bits()}
	c := working(p.a.Context(), h.prec+extraBits)
	unit := func(m *block.Matrix) (*block.Matrix, int64) {
		largest := bounds.Largest(m)
		if largest == bounds.Zero {
			largest = 0
		}
		return m.Shifted(-largest, core.MinTop/2).In(c), largest
	}
	if h.a, h.shift = unit(p.a); p.b != nil {
		b, largest := unit(p.b)
		h.b, h.shift = b, h.shift-largest
	}
	return h
}

// weights returns the α and β of a value.
func (h homogeneous) weights(v value) (alpha, beta point) {
	if v.infinite {
		return unity, origin
	}
	excess := max(v.near.exp-h.shift, 0)
	return v.shifted(-h.shift - excess), unity.shifted(-excess)
}

// setVectors gives v the vectors in the columns of x, repeated in turn if they are too few. Each
// gets a length of 1, and a largest component that is real and positive.
func (h homogeneous) setVectors(v *value, x *block.Matrix) {
	c, n := h.a.Context(), x.Rows()
	v.vectors = newComplex(c, v.count, n)
	exponents, z, length := make([]int64, n), c.NewComplex(), c.NewFloat()
	for k := range v.count {
		row := v.vectors.Row(k)
		for part := range x.Parts() {
			row.Part(part).Copy(x.Col(k % x.Cols()).T().Part(part))
		}
		row.RowExponents(exponents, 0)
		lead, m := slices.Index(exponents, slices.Max(exponents)), row.CMatrix()
		m.SetSum(core.CSummand{X: m, Alpha: z.Conj(z.SetEntry(m, 0, lead))})
		if m.Im().Cell(0, lead).SetZero(core.Plus); h.isReal() && v.isReal() {
			block.Real(m.Im()).Flush(unbounded)
		}
		length.Quo(length.SetInt64(1), m.FrobeniusNorm())
		m.Re().Scale(length, m.Re())
		m.Im().Scale(length, m.Im())
	}
}

// hasSmallResiduals reports whether the values' vectors keep their promise. It checks that no
// component of β·a·x − α·b·x reaches 2^-(p+6). The largest entries, and the larger of α and β, are
// at least 1/4 and 1/2, so that is √n·2^-(p+3) of ‖a‖ + |λ|·‖b‖. Rounding λ and x to p bits adds
// less than 3.3·2^-p of ‖a‖, or of that sum for a pencil, and the errors here are far smaller.
func (h homogeneous) hasSmallResiduals(values []value) bool {
	c, n := h.a.Context(), h.a.Order()
	var alphas, betas []point
	x := newComplex(c, n, n)
	for _, v := range values {
		alpha, beta := h.weights(v)
		x.Slice(len(alphas), len(alphas)+v.count, 0, n).Copy(v.vectors)
		alphas, betas = append(alphas, slices.Repeat([]point{alpha}, v.count)...), append(betas, slices.Repeat([]point{beta}, v.count)...)
	}
	x = x.Slice(0, len(alphas), 0, n).Trimmed(0, c)
	right := x
	if h.b != nil {
		right = block.Product(x, h.b.Trimmed(0, c).T())
	}
	r := repeated(rowOf(c, alphas), n).T()
	r.CMatrix().MulElem(r.CMatrix(), right.CMatrix())
	r.SubMul(r, x.ScaleRows(rowOf(c, betas).Re().Row(0)), h.a.Trimmed(0, c).T())
	return x.IsFinite() && bounds.Largest(r) <= -h.prec-6
}

// echelon returns a basis of the columns of x in which some rows form the identity. Such a basis is well
// conditioned, and real if the space has a real one. It takes columns until one adds less than
// 2^floor, and overwrites x.
func echelon(x *block.Matrix, floor int64) *block.Matrix {
	c, n := x.Context(), x.Rows()
	pivots, rank := factor.LU(x, floor)
	top := x.Slice(0, rank, 0, rank)
	factor.SolveUpper(top.T(), x.Slice(rank, n, 0, rank).T(), factor.Unit)
	top.Copy(x.Identity(c, rank))
	basis := x.Like(c, n, rank)
	for i, row := range pivots.Order {
		basis.Row(row).Copy(x.Slice(i, i+1, 0, rank))
	}
	order := indices(rank)
	slices.SortFunc(order, func(k, l int) int { return pivots.Order[k] - pivots.Order[l] })
	return columnsOf(basis, order)
}

// indices returns 0 to n − 1.
func indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// withNullVectors joins the values that are equal, and gives each its vectors by inverse iteration.
// The values and h have nullBits beyond the results.
func (h homogeneous) withNullVectors(values []value) (joined []value, err error) {
	const attempts = 4
	c, n := h.a.Context(), h.a.Order()
	for k, v := range values {
		if h.isReal() && v.im.Sign() < 0 { // another block may list the conjugate
			values[k].point = v.conj()
		}
	}
	groups := components(len(values), func(i, j int) bool {
		v, w := values[i], values[j]
		return v.infinite == w.infinite && v.isReal() == w.isReal() && (v.near.z == 0 && w.near.z == 0 || v.minus(w.point).exp < v.near.exp+4-h.prec-nullBits)
	})
	random := rand.NewPCG(1, uint64(n))
	noise := h.randomMatrix(random, n, n)
	for k, g := range groups {
		c.Report(fmt.Sprintf("vector %d of %d", k+1, len(groups)))
		v := values[g[0]]
		for _, i := range g[1:] {
			v.count += values[i].count
		}
		for attempt := 1; !h.findNullVectors(&v, noise, random); attempt++ {
			if noise = h.randomMatrix(random, n, n); attempt == attempts {
				return nil, fmt.Errorf("%w: no vector with a small residual was found", linerr.ErrIllConditioned)
			}
		}
		joined = append(joined, v)
	}
	return joined, nil
}

// randomMatrix returns a matrix of h's kind with parts in [−1, 1).
func (h homogeneous) randomMatrix(random *rand.PCG, rows, cols int) *block.Matrix {
	m, entries := h.a.Like(h.a.Context(), rows, cols), make([]float64, rows*cols)
	for part := range m.Parts() {
		for k := range entries {
			entries[k] = uniform(random)
		}
		m.Part(part).SetFloat64s(entries)
	}
	return m
}

// findNullVectors sets the vectors of v, and reports whether their residuals are small.
//
// T = β·a − α·b has a tiny singular value for each independent vector. Noise in its last bits makes
// those of one size. So the solution of T·X = S, for a random S, spans all the vectors, and its
// pivots drop sharply once they are used up.
func (h homogeneous) findNullVectors(v *value, noise *block.Matrix, random *rand.PCG) bool {
	const noiseBits, pivotRange = 24, 32
	c, n := h.a.Context(), h.a.Order()
	t := h.at(*v)
	for part := range noise.Parts() {
		t.Part(part).Add(t.Part(part), noise.Shifted(noiseBits-h.prec-nullBits, core.MinTop).Part(part))
	}
	sides := t.Like(c, n, v.count)
	sides.Re().Copy(h.randomMatrix(random, n, v.count).Re())
	x := solved(t, sides, factor.NoFloor)
	if x == nil {
		return false
	}
	x = echelon(x, bounds.Largest(x.Col(0))-pivotRange)
	x.Flush(noiseBits + pivotRange - h.prec - nullBits)
	h.setVectors(v, x)
	return h.hasSmallResiduals([]value{*v})
}

// at returns β·a − α·b, with each row scaled so that the larger of its two terms is near 1. It is
// real if it can be.
func (h homogeneous) at(v value) *block.Matrix {
	c, n := h.a.Context(), h.a.Order()
	alpha, beta := h.weights(v)
	b := h.b
	if b == nil {
		b = h.a.Identity(c, n)
	}
	rows, ofB, t := bounds.ColumnMaxima(h.a.T()), bounds.ColumnMaxima(b.T()), newComplex(c, n, n)
	for i := range rows {
		if rows[i] = -max(rows[i]+beta.near.exp, ofB[i]+alpha.near.exp); rows[i] > core.MaxTop {
			rows[i] = 0 // the row is zero
		}
	}
	minusAlpha := alpha.in(c)
	t.CMatrix().SetSum(
		core.CSummand{X: asComplex(h.a).CMatrix(), Alpha: beta.in(c)},
		core.CSummand{X: asComplex(b).CMatrix(), Alpha: minusAlpha.Neg(minusAlpha)})
	if h.isReal() && v.isReal() {
		t = block.Real(t.Re())
	}
	t, _ = t.Scaled(rows, make([]int64, n), -2*c.Bits())
	return t.Clone()
}

// asComplex returns m, with imaginary parts of zero if it is real.
func asComplex(m *block.Matrix) *block.Matrix {
	if m.Parts() > 1 {
		return m
	}
	return block.Complex(m.Re(), m.Context().NewMatrix(m.Dims()))
}
