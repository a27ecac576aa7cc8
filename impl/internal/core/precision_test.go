package core_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
)

// otherPrecs returns precisions on shorter, equal and longer bases.
func otherPrecs(tr coretest.Trial) []uint {
	p := tr.Prec()
	return []uint{2, 52, 53, p/2 + 1, max(p-1, 2), p + 1, p + 100, 1100}
}

// requireCopy checks a copy of m in another context against its elements set one by one.
func requireCopy(tr coretest.Trial, m *core.Matrix, other *core.Context) *core.Matrix {
	tr.Helper()
	want := other.NewMatrix(m.Rows(), m.Cols()).SetMode(tr.Mode())
	for n := range m.Rows() * m.Cols() {
		want.Set(n/m.Cols(), n%m.Cols(), m.At(n/m.Cols(), n%m.Cols()))
	}
	got := other.NewMatrix(m.Cols(), m.Rows()).T().SetMode(want.Mode()).Copy(m)
	sameElements(tr, want, got)
	return got
}

func TestCopyChangesPrecisionAsSetDoes(t *testing.T) {
	coretest.Each(t, bulkPrecs, func(tr coretest.Trial) {
		for _, prec := range otherPrecs(tr) {
			awkward, _ := awkwardMatrix(tr)
			requireCopy(tr, awkward, tr.WithPrec(prec))
			runs, _ := tr.Matrix(2, 11, 8)
			requireCopy(tr, runs, tr.WithPrec(prec))
		}
	})
}

// The interval of a product just below a power of two reaches above it, so its size is one more than its length.
func TestCopyRoundsMantissasShorterThanTheirSize(t *testing.T) {
	tr := coretest.New(t, 239, core.Config{})
	m := tr.NewMatrix(1, 40)
	for j := range m.Cols() {
		a := big.NewFloat(0.6 + 0.3*tr.Float64())
		b := new(big.Float).SetPrec(80).SetMode(big.ToZero).Quo(big.NewFloat(0.5), a)
		m.Set(0, j, tr.NewFloat().Mul(tr.Float(a), tr.Float(b)))
		require.Greater(t, m.Cell(0, j).Top(), m.Exponent(0, j))
	}
	requireCopy(tr, m, tr.WithPrec(113))
}

func TestCopiesMatchTheirTwins(t *testing.T) {
	eachTwin(t, []uint{64, 239, 600}, func(tr coretest.Trial) (results []coretest.Snapshot) {
		for _, prec := range otherPrecs(tr) {
			m, _ := tr.Matrix(1, 19, 8)
			z := m.Converted(tr.WithPrec(prec))
			for j := range z.Cols() {
				results = append(results, coretest.SnapshotOf(z.Context(), z.Cell(0, j)))
			}
		}
		return results
	})
}

func TestLargeCopiesShareThreads(t *testing.T) {
	tr := coretest.New(t, 1024, core.Config{Threads: 3})
	m := coretest.FullMatrix(tr.Context, 37, 31, 8, 1)
	requireCopy(tr, requireCopy(tr, m, tr.WithPrec(1200)), tr.WithPrec(1000))
}

// Each approximation lies a chosen distance from a breakpoint b, with an error below 2^e. The exact value may be b
// if the distance is less than 2^e. Past 2^(e+1), the witness bits must decide.
func TestCopyDecidedStopsAtItsError(t *testing.T) {
	coretest.Each(t, []uint{2, 53, 239}, func(tr coretest.Trial) {
		const rows, cols, extra = 8, 5, 120
		p := int(tr.Prec())
		x, z := tr.WithPrec(uint(p+extra)).NewMatrix(rows, cols), tr.NewMatrix(rows, cols).SetMode(tr.Mode())
		errors, row, col := make([]int64, cols), make([]int64, rows), make([]int64, cols)
		distances := [rows]float64{0, 0.5, -0.5, 0.9375, -0.9375, 2.5, -2.5, 3}
		var want [rows][cols]*big.Float
		for j := range cols {
			errors[j], col[j] = -int64(p+4+tr.IntN(extra-12)), tr.Int64N(99)
			for i, distance := range distances {
				row[i] = -int64(7 * i)
				v := tr.Value(0) // its magnitude is in [1/2, 1)
				v = tr.Wide().Add(v, new(big.Float).SetMantExp(big.NewFloat(float64(v.Sign()*tr.IntN(2))), -p-1))
				v.Add(v, new(big.Float).SetMantExp(big.NewFloat(distance), int(errors[j])))
				x.Set(i, j, x.Context().NewFloat().SetBigFloat(v))
				if want[i][j] = new(big.Float); max(distance, -distance) >= 2 {
					want[i][j].SetMantExp(v, int(row[i]+col[j]))
				}
			}
		}
		require.Equal(tr, 5*cols, z.CopyDecided(x, errors, row, col))
		for n := range rows * cols {
			tr.Element(want[n/cols][n%cols], z, n/cols, n%cols)
		}
		for _, shift := range []int64{core.MaxTop + 60, core.MinTop - 99} {
			for j := range col {
				col[j] = shift
			}
			require.Equal(tr, rows*cols, z.CopyDecided(x, errors, row, col), "past the range")
		}
	})
}
