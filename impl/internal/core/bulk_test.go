package core_test

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

var bulkPrecs = []uint{2, 53, 64, 100, 239, 1024}

// awkwardFloat returns a number of any length, which may be special or at an end of either range.
func awkwardFloat(tr coretest.Trial) *big.Float {
	f := tr.Value(40)
	for range tr.IntN(3) { // a tie, or a longer tail
		tail := []*big.Float{big.NewFloat(0.5), tr.Value(0)}[tr.IntN(2)]
		f = tr.Wide().Add(f, tail.SetMantExp(tail, f.MantExp(nil)-int(tr.Prec())*(1+tr.IntN(3))))
	}
	switch top := []int{core.MaxTop, core.MinTop, 1024, -1022, -1050, -1074, 0, 0}[tr.IntN(8)]; tr.IntN(12) {
	case 0:
		f.SetInf(f.Signbit())
	case 1:
		f.Mul(f, new(big.Float))
	case 2:
		f.SetPrec(1 + tr.UintN(tr.Prec()))
	default:
		f.SetMantExp(f, top+tr.IntN(5)-2-f.MantExp(nil))
	}
	return f
}

// awkwardMatrix returns a view in a random mode, with its elements set singly to the numbers returned.
func awkwardMatrix(tr coretest.Trial) (*core.Matrix, []*big.Float) {
	m, _ := tr.Matrix(1+tr.IntN(4), 1+tr.IntN(20), 0)
	m.SetMode(tr.Mode())
	values := make([]*big.Float, m.Rows()*m.Cols())
	for n := range values {
		x := tr.NewFloat().SetMode(m.Mode()).SetNaN()
		if tr.IntN(20) > 0 {
			values[n] = awkwardFloat(tr)
			x.SetBigFloat(values[n])
		}
		m.Set(n/m.Cols(), n%m.Cols(), x)
	}
	return m, values
}

// blank returns a view of the shape and mode of m, with other elements.
func blank(tr coretest.Trial, m *core.Matrix) *core.Matrix {
	z, _ := tr.Matrix(m.Rows(), m.Cols(), 0)
	return z.SetMode(m.Mode())
}

func sameElements(tr coretest.Trial, want, got *core.Matrix) {
	tr.Helper()
	for n := range want.Rows() * want.Cols() {
		i, j := n/want.Cols(), n%want.Cols()
		require.NoError(tr, got.At(i, j).Validate())
		sameBigFloat(tr, want.At(i, j).BigFloat(), got.At(i, j).BigFloat())
	}
}

func sameBigFloat(tr coretest.Trial, want, got *big.Float) {
	tr.Helper()
	if (want == nil) != (got == nil) || want != nil && (want.Cmp(got) != 0 || want.Signbit() != got.Signbit() ||
		want.Prec() != got.Prec() || want.Mode() != got.Mode() || want.Acc() != got.Acc()) {
		tr.Fatalf("got %x, want %x", got, want)
	}
}

func rounds() int {
	if testing.Short() {
		return 1
	}
	return 5
}

func TestBigFloatsConvertInBulkAsSingly(t *testing.T) {
	coretest.Each(t, bulkPrecs, func(tr coretest.Trial) {
		var reused []*big.Float
		for range rounds() {
			want, values := awkwardMatrix(tr)
			sameElements(tr, want, blank(tr, want).SetBigFloats(values))
			reused = want.BigFloats(append(reused, awkwardFloat(tr)))
			require.Len(tr, reused, len(values))
			for n, got := range reused {
				sameBigFloat(tr, want.At(n/want.Cols(), n%want.Cols()).SetMode(want.Mode()).BigFloat(), got)
			}
		}
	})
}

func TestFloat64sConvertInBulkAsSingly(t *testing.T) {
	coretest.Each(t, bulkPrecs, func(tr coretest.Trial) {
		for range rounds() {
			m, _ := awkwardMatrix(tr)
			floats, want := m.Float64s(nil), blank(tr, m)
			for n, got := range floats {
				i, j, nearest := n/m.Cols(), n%m.Cols(), math.NaN()
				if f := m.At(i, j).BigFloat(); f != nil {
					nearest, _ = f.Float64()
				}
				require.Equal(tr, math.Float64bits(nearest), math.Float64bits(got))
				if tr.IntN(2) == 0 {
					floats[n] = math.Float64frombits(tr.Uint64())
				}
				want.Set(i, j, tr.NewFloat().SetMode(m.Mode()).SetFloat64(floats[n]))
			}
			sameElements(tr, want, blank(tr, m).SetFloat64s(floats))
		}
	})
}

func TestExportedWordsAreNormalisedAndImportAgain(t *testing.T) {
	coretest.Each(t, bulkPrecs, func(tr coretest.Trial) {
		m, values := awkwardMatrix(tr)
		numbers := make([]core.Binary, len(values))
		m.Export(func(n int, x *core.Binary) {
			x.Words = slices.Clone(x.Words)
			numbers[n] = *x
		})
		for n, x := range numbers {
			if x.Form == dyadic.Finite {
				require.Equal(tr, tr.MantissaWords()*bits.UintSize, new(big.Int).SetBits(x.Words).BitLen())
				numbers[n].Words, numbers[n].Exp = slices.Concat([]big.Word{0}, x.Words, []big.Word{0}), x.Exp-bits.UintSize
			}
		}
		z := blank(tr, m)
		z.Import(func(n int, to *core.Binary) { *to = numbers[n] })
		sameElements(tr, m, z)
	})
}

func TestImportTakesAnyExponentAndEmptyMantissas(t *testing.T) {
	numbers := []core.Binary{
		{Form: dyadic.Finite, Exp: math.MaxInt64, Words: []big.Word{4}},
		{Form: dyadic.Finite, Neg: true, Exp: math.MinInt64, Words: []big.Word{3}},
		{Form: dyadic.Finite, Words: []big.Word{0}},
		{Form: dyadic.Finite},
	}
	m := core.NearestContext(100).NewMatrix(1, len(numbers))
	m.Import(func(n int, to *core.Binary) { *to = numbers[n] })
	got := m.Float64s(nil)
	require.Equal(t, []float64{math.Inf(1), 0, 0, 0}, got)
	require.True(t, math.Signbit(got[1]))
}

func TestBulkConversionsAllocateNothingForAnElement(t *testing.T) {
	tr := coretest.New(t, 239, core.Config{Threads: 1})
	m := coretest.FullMatrix(tr.Context, 20, 20, 4, 1)
	bigs, floats, words := m.BigFloats(nil), m.Float64s(nil), []big.Word{1, 2, 3}
	require.Less(t, testing.AllocsPerRun(3, func() {
		m.SetBigFloats(m.BigFloats(bigs)).SetFloat64s(m.Float64s(floats))
		m.Import(func(_ int, to *core.Binary) { *to = core.Binary{Form: dyadic.Finite, Words: words} })
		m.Export(func(int, *core.Binary) {})
	}), 200.0) // the race detector makes the pool drop workspaces
}

func TestBulkConversionsShareThreads(t *testing.T) {
	coretest.SkipIfShort(t)
	tr := coretest.New(t, 1024, core.Config{Threads: 3})
	m := coretest.FullMatrix(tr.Context, 41, 53, 4, 1)
	sameElements(tr, m, tr.NewMatrix(41, 53).SetBigFloats(m.Converted(tr.WithPrec(1100)).BigFloats(nil)))
}

func TestLeadingsAreThoseOfEachElement(t *testing.T) {
	coretest.Each(t, bulkPrecs, func(tr coretest.Trial) {
		m, _ := awkwardMatrix(tr)
		computed, _ := tr.Matrix(3, 20, 4)
		for _, m := range []*core.Matrix{m, computed.MulElem(computed, computed)} {
			type leading struct {
				fraction float64
				exp      int64
			}
			want, got := map[[2]int]leading{}, map[[2]int]leading{}
			for n := range m.Rows() * m.Cols() {
				if i, j := n/m.Cols(), n%m.Cols(); m.Cell(i, j).IsRegular() {
					fraction, exp := m.Leading(i, j)
					want[[2]int{i, j}] = leading{fraction, exp}
				}
			}
			m.Leadings(func(i, j int, fraction float64, exp int64) { got[[2]int{i, j}] = leading{fraction, exp} })
			require.Equal(tr, want, got)
		}
	})
}
