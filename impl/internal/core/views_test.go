package core_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// A line is a vector view of a square matrix, with the index of each of its elements there.
type line struct {
	*core.Vector
	places [][2]int
}

// randomLine returns n elements of a row, a column or a diagonal, in either direction.
func randomLine(tr coretest.Trial, m *core.Matrix, n int) line {
	order, k := m.Rows(), tr.IntN(m.Rows()-n+1)
	kind := tr.IntN(4)
	l := line{Vector: []*core.Vector{m.Row(k), m.Col(k), m.Slice(k, order, 0, order).Diag(), m.T().Slice(k, order, 0, order).Diag()}[kind]}
	for i := range l.Len() {
		l.places = append(l.places, [][2]int{{k, i}, {i, k}, {k + i, i}, {i, k + i}}[kind])
	}
	for step := range 2 {
		if tr.IntN(2) == 0 {
			l.Vector = l.Reversed()
			slices.Reverse(l.places)
		}
		if from := tr.IntN(l.Len() - n + 1); step == 0 {
			l.Vector, l.places = l.Slice(from, from+n), l.places[from:from+n]
		}
	}
	return l
}

// Each operation on views of one matrix, which may overlap, must equal that on copies.
func TestOperationsOnDiagonalsAndReversedViews(t *testing.T) {
	coretest.Each(t, []uint{64, 239}, func(tr coretest.Trial) {
		const order = 20
		m := coretest.FullMatrix(tr.Context, order, order, 3, 1)
		for op := range 6 * rounds() {
			n := 1 + tr.IntN(order)
			z, x, y := randomLine(tr, m, n), randomLine(tr, m, n), randomLine(tr, m, n)
			a, alpha, want := coretest.FullMatrix(tr.Context, n, n, 3, 2), tr.Float(tr.Value(2)), m.Converted(tr.Context)
			run := func(z, x, y *core.Vector) {
				[]func(){
					func() { z.Copy(x) },
					func() { z.AddScaled(x, alpha, y) },
					func() { z.Mul(x, y) },
					func() { z.Set(0, tr.NewFloat().Dot(x, y)) },
					func() { gemm.SubMul((*core.Matrix)(z), (*core.Matrix)(x), a, (*core.Matrix)(y)) },
					func() { (*core.Matrix)(z).SetNumbers((*core.Matrix)(x).Numbers()) },
				}[op%6]()
			}
			plain := func(l line) *core.Vector {
				v := tr.NewVector(n)
				for i, p := range l.places {
					v.Set(i, m.At(p[0], p[1]))
				}
				return v
			}
			result := plain(z)
			run(result, plain(x), plain(y))
			for i, p := range z.places {
				want.Set(p[0], p[1], result.At(i))
			}
			run(z.Vector, x.Vector, y.Vector)
			for _, p := range z.places {
				sameBigFloat(tr, want.At(p[0], p[1]).BigFloat(), m.At(p[0], p[1]).BigFloat())
			}
			require.Equal(tr, want.Float64s(nil), m.Float64s(nil))
			m.Copy(coretest.FullMatrix(tr.Context, order, order, 3, uint64(op)))
		}
	})
}

func TestLinesThatShareAnElementOverlap(t *testing.T) {
	tr := coretest.New(t, 24, core.Config{})
	m := tr.NewMatrix(5, 5)
	for range 5000 {
		a, b := randomLine(tr, m, 1+tr.IntN(5)), randomLine(tr, m, 1+tr.IntN(5))
		if slices.ContainsFunc(a.places, func(p [2]int) bool { return slices.Contains(b.places, p) }) {
			require.True(t, (*core.Matrix)(a.Vector).Overlaps((*core.Matrix)(b.Vector)))
		}
	}
	require.False(t, (*core.Matrix)(m.Row(1).Reversed()).Overlaps((*core.Matrix)(m.Row(2))))
	require.Zero(t, new(core.Matrix).Diag().Reversed().Len())
}

func TestQuotientsAndNormsAreRoundedOnce(t *testing.T) {
	coretest.Each(t, []uint{5, 64, 239}, func(tr coretest.Trial) {
		for range rounds() {
			a, as := tr.Matrix(3, 4, tr.Spread())
			b, bs := tr.Matrix(3, 4, 5)
			a.SetMode(tr.Mode())
			q, w := blank(tr, a), tr.Acquire()
			largest, largestSum, squares := new(big.Float), new(big.Float), tr.Wide()
			for i, row := range as {
				sum := tr.Wide()
				for j, x := range row {
					if w.RoundQuotient(q.Cell(i, j), a.Cell(i, j), b.Cell(i, j), a.Mode()); bs[i][j].Sign() != 0 {
						tr.Same(tr.Nearest(new(big.Float), a.Mode()).Quo(x, bs[i][j]), q.At(i, j))
					} else {
						require.Equal(tr, []bool{x.Sign() == 0, x.Sign() != 0}, []bool{q.At(i, j).IsNaN(), q.At(i, j).IsInf()})
					}
					size := new(big.Float).Abs(x)
					largest = slices.MaxFunc([]*big.Float{largest, size}, (*big.Float).Cmp)
					sum.Add(sum, size)
					squares.Add(squares, tr.Wide().Mul(x, x))
				}
				largestSum = slices.MaxFunc([]*big.Float{largestSum, sum}, (*big.Float).Cmp)
			}
			tr.Same(largest, a.MaxNorm())
			tr.Same(tr.Nearest(largestSum, a.Mode()), a.InfNorm())
			root := new(big.Float).SetPrec(2*squares.MinPrec() + 4*tr.Prec()).Sqrt(squares)
			tr.Same(tr.Nearest(root, a.Mode()), a.FrobeniusNorm())
		}
	})
}

func TestEuclideanNormAtTiesAndTheEndsOfTheRange(t *testing.T) {
	c := core.NearestContext(4)
	norm := func(exp int64, x ...float64) float64 {
		v := c.NewMatrix(len(x), 1).SetFloat64s(x)
		z := v.Scale(c.NewFloat().Mul2Exp(c.NewFloat().SetInt64(1), exp), v).FrobeniusNorm()
		f, _ := z.Mul2Exp(z, -exp).BigFloat().Float64()
		return f
	}
	for _, exp := range []int64{0, core.MaxTop - 10, core.MinTop + 1000} {
		require.Equal(t, 16.0, norm(exp, 8, -15), "17 is a tie")
		require.Equal(t, 18.0, norm(exp, 8, 15, 0x1p-900))
	}
}
