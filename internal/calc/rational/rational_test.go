package rational

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/matfile"
)

func newContext(t *testing.T, prec uint) *rnsfp.Context {
	t.Helper()
	ctx, err := rnsfp.NewContext(prec)
	require.NoError(t, err)
	return ctx
}

// table reads rows that are separated by semicolons.
func table(text string) Matrix {
	var rows [][]string
	for row := range strings.SplitSeq(text, ";") {
		rows = append(rows, strings.Fields(row))
	}
	return Matrix{Rows: len(rows), Cols: len(rows[0]), At: func(i, j int) string { return rows[i][j] }}
}

// rats is a matrix in math/big's exact arithmetic, which judges the results.
type rats [][]*big.Rat

func newRats(rows, cols int, entry func(i, j int) *big.Rat) rats {
	m := make(rats, rows)
	for n := range rows * cols {
		m[n/cols] = append(m[n/cols], entry(n/cols, n%cols))
	}
	return m
}

func ratsOf(m Matrix) rats {
	return newRats(m.Rows, m.Cols, func(i, j int) *big.Rat {
		x, _ := new(big.Rat).SetString(m.At(i, j))
		return x
	})
}

func (a rats) written() Matrix {
	return Matrix{Rows: len(a), Cols: len(a[0]), At: func(i, j int) string { return a[i][j].RatString() }}
}

func (a rats) transposed() rats {
	return newRats(len(a[0]), len(a), func(i, j int) *big.Rat { return a[j][i] })
}

func (a rats) times(b rats) rats {
	return newRats(len(a), len(b[0]), func(i, j int) *big.Rat {
		sum := new(big.Rat)
		for k := range b {
			sum.Add(sum, new(big.Rat).Mul(a[i][k], b[k][j]))
		}
		return sum
	})
}

// solve returns the solution for a nonsingular a, and the determinant of a.
func (a rats) solve(b rats) (rats, *big.Rat) {
	n, det := len(a), big.NewRat(1, 1)
	m := newRats(n, n+len(b[0]), func(i, j int) *big.Rat {
		if j < n {
			return new(big.Rat).Set(a[i][j])
		}
		return new(big.Rat).Set(b[i][j-n])
	})
	for k := range n {
		for i := k + 1; m[k][k].Sign() == 0; i++ {
			m[i], m[k] = m[k], m[i]
			det.Neg(det)
		}
		det.Mul(det, m[k][k])
		for i, row := range m {
			ratio := new(big.Rat).Quo(row[k], m[k][k])
			for j := k; j < len(row) && i != k; j++ {
				row[j].Sub(row[j], new(big.Rat).Mul(ratio, m[k][j]))
			}
		}
	}
	return newRats(n, len(b[0]), func(i, j int) *big.Rat { return m[i][n+j].Quo(m[i][n+j], m[i][i]) }), det
}

func (a rats) leastSquares(b rats) rats {
	x, _ := a.transposed().times(a).solve(a.transposed().times(b))
	return x
}

func requireRounded(t *testing.T, want rats, got Result, err error) {
	t.Helper()
	require.NoError(t, err)
	require.Zero(t, got.Undecided)
	for i, row := range want {
		for j, x := range row {
			require.Equal(t, got.Real.Context().NewFloat().SetRat(x).Text('x', -1), got.stacked().At(i, j).Text('x', -1), "entry (%d, %d)", i, j)
		}
	}
}

// randomMatrix draws from one kind of literal. The last two kinds are too wide for the exact route.
func randomMatrix(r *rand.Rand, kind, rows, cols int) Matrix {
	var text strings.Builder
	for n := range rows * cols {
		digits := (r.Int64N(1e12) + 1) * int64(2*r.IntN(2)-1)
		if n > 0 && n%cols == 0 {
			text.WriteString(";")
		}
		text.WriteString([...]string{
			fmt.Sprintf(" %de-%d", digits, r.IntN(20)),
			fmt.Sprintf(" %d/%d", digits%1000+1000, r.IntN(1000)+1),
			fmt.Sprintf(" %#x.8p%d", digits, r.IntN(9)),
			fmt.Sprintf(" %d.%0400d1", digits%10, r.Int64()),
			fmt.Sprintf(" %de%d", digits, r.IntN(600)-700),
		}[kind])
	}
	return table(text.String())
}

func TestResultsAreTheExactOnesRounded(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 20 {
		ctx, kind, n := newContext(t, []uint{2, 24, 53, 239}[round%4]), round%5, 1+r.IntN(3)
		a, tall, b, long := randomMatrix(r, kind, n, n), randomMatrix(r, kind, n+1, n), randomMatrix(r, r.IntN(5), n, 2), randomMatrix(r, kind, n+1, 1)
		want, det := ratsOf(a).solve(ratsOf(b))
		got, err := Solve(ctx, a, b)
		requireRounded(t, want, got, err)
		got, err = Det(ctx, a)
		requireRounded(t, rats{{det}}, got, err)
		got, err = Solve(ctx, tall, long)
		requireRounded(t, ratsOf(tall).leastSquares(ratsOf(long)), got, err)

		// The pseudoinverse of f·g is that of g times that of f, if both have full rank.
		f, g := ratsOf(tall), ratsOf(randomMatrix(r, kind%3, n, n+1))
		y, _ := g.times(g.transposed()).solve(f.leastSquares(ratsOf(long)))
		got, err = LeastNorm(ctx, f.times(g).written(), long, admitAll)
		requireRounded(t, g.transposed().times(y), got, err)
		y, _ = g.times(g.transposed()).solve(ratsOf(b))
		got, err = LeastNorm(ctx, g.written(), b, admitAll)
		requireRounded(t, g.transposed().times(y), got, err)
	}
}

func TestComplexResultsAreTheExactOnesRounded(t *testing.T) {
	ctx, r := newContext(t, 53), rand.New(rand.NewPCG(9, 10))
	for kind := range 5 {
		random := func(rows, cols int) Matrix {
			m := randomMatrix(r, kind, rows, cols)
			m.Imag = randomMatrix(r, kind%3, rows, cols).At
			return m
		}
		a, b, wide := random(2, 2), random(2, 1), random(2, 3)
		want, _ := ratsOf(a.embedded()).solve(ratsOf(b.stacked()))
		got, err := Solve(ctx, a, b)
		requireRounded(t, want, got, err)
		require.Equal(t, ratsOf(b.stacked()).written().At(3, 0), ratsOf(a.embedded()).times(want).written().At(3, 0))

		g := ratsOf(wide.embedded())
		y, _ := g.times(g.transposed()).solve(ratsOf(b.stacked()))
		got, err = LeastNorm(ctx, wide, b, admitAll)
		requireRounded(t, g.transposed().times(y), got, err)

		// The determinant is a₀₀a₁₁ − a₀₁a₁₀: the first row times the column (a₁₁, −a₁₀).
		turned := func(at func(i, j int) string) func(i, _ int) string {
			return func(i, _ int) string { return [...]string{at(1, 1), matfile.Negate(at(1, 0))}[i] }
		}
		row, column := Matrix{Rows: 1, Cols: 2, At: a.At, Imag: a.Imag}, Matrix{Rows: 2, Cols: 1, At: turned(a.At), Imag: turned(a.Imag)}
		got, err = Det(ctx, a)
		requireRounded(t, ratsOf(row.embedded()).times(ratsOf(column.stacked())), got, err)
	}

	// One part of each determinant is zero, which only the primes can show.
	for _, c := range [][3]string{{"3 1e-900; -1e900 1", "-1 1e-900; 0 0", "4; 0"}, {"-1 1e-900; -1e900 1", "1 1e-900; 0 0", "0; 2"}} {
		a := table(c[0])
		a.Imag = table(c[1]).At
		got, err := Det(ctx, a)
		requireRounded(t, ratsOf(table(c[2])), got, err)
	}
}

// These are too large for the augmented form.
func admitAll() error { return nil }

func TestLargerLeastNormSolutions(t *testing.T) {
	ctx, r := newContext(t, 53), rand.New(rand.NewPCG(7, 8))
	f, g, b := ratsOf(randomMatrix(r, 0, 21, 2)), ratsOf(randomMatrix(r, 0, 2, maxAugmented)), randomMatrix(r, 0, 21, 1)
	y, _ := g.times(g.transposed()).solve(f.leastSquares(ratsOf(b)))
	got, err := LeastNorm(ctx, f.times(g).written(), b, admitAll)
	requireRounded(t, g.transposed().times(y), got, err)

	tall, long := randomMatrix(r, 4, maxAugmented, 2), randomMatrix(r, 0, maxAugmented, 1)
	got, err = LeastNorm(ctx, tall, long, admitAll)
	requireRounded(t, ratsOf(tall).leastSquares(ratsOf(long)), got, err)
}

func TestZerosTiesAndTheirNeighbours(t *testing.T) {
	ctx, r := newContext(t, 53), rand.New(rand.NewPCG(3, 4))
	tie := new(big.Rat).SetFrac(big.NewInt(1<<53+1), big.NewInt(1<<53))
	for kind := range 5 {
		for _, hair := range []string{"0", "1e-50", "-1e-50", "1e-700"} {
			near, _ := new(big.Rat).SetString(hair)
			near.Add(near, tie)
			x, a := rats{{new(big.Rat)}, {near}, {big.NewRat(1<<53+3, 1)}}, ratsOf(randomMatrix(r, kind, 3, 3))
			got, err := Solve(ctx, a.written(), a.times(x).written())
			requireRounded(t, x, got, err)

			_, det := a.solve(x)
			for j := range a[0] {
				a[0][j].Mul(a[0][j], new(big.Rat).Quo(near, det))
			}
			got, err = Det(ctx, a.written())
			requireRounded(t, rats{{near}}, got, err)
		}
	}
}

// The last unknown is a tie plus or minus 10^-60, far below the precision that holds the scaled system.
func TestAScaledSolutionIsRoundedOnce(t *testing.T) {
	for _, sign := range []string{"-", "+"} {
		a, b := table("1e20 0 0 0; 1 1e20 0 0; 0 1 1e20 0; 0 0 1 1"), table(sign+"1; 0; 0; 9007199254740993")
		want, _ := ratsOf(a).solve(ratsOf(b))
		got, err := Solve(newContext(t, 53), a, b)
		requireRounded(t, want, got, err)
	}
}

func hilbert(n int) Matrix {
	return Matrix{Rows: n, Cols: n, At: func(i, j int) string { return fmt.Sprint("1/", i+j+1) }}
}

func TestHilbertMatrices(t *testing.T) {
	want, det := ratsOf(hilbert(20)).solve(ratsOf(Identity(20)))
	for _, prec := range []uint{24, 239} {
		got, err := Solve(newContext(t, prec), hilbert(20), Identity(20))
		requireRounded(t, want, got, err)
		got, err = Det(newContext(t, prec), hilbert(20))
		requireRounded(t, rats{{det}}, got, err)
	}
	s, err := Eigen(newContext(t, 53), hilbert(20), false)
	require.NoError(t, err)
	assert.Equal(t, "7.777377396856413e-29", s.Values.At(0).Text('g', -1))
}

func TestTheHighestPrecision(t *testing.T) {
	ctx, a := newContext(t, rnsfp.MaxPrec), table("1/3 0."+strings.Repeat("142857", 900)+"; 0.7 1e-30")
	want, det := ratsOf(a).solve(ratsOf(Identity(2)))
	got, err := Solve(ctx, a, Identity(2))
	requireRounded(t, want, got, err)
	got, err = Det(ctx, a)
	requireRounded(t, rats{{det}}, got, err)
}

func TestHugeExponents(t *testing.T) {
	ctx := newContext(t, 53)
	singular := table("1e-200000000 3e100; 7e-200000100 21")
	_, err := Solve(ctx, singular, Identity(2))
	require.ErrorIs(t, err, rnsfp.ErrSingular)
	got, err := Det(ctx, singular)
	requireRounded(t, ratsOf(table("0")), got, err)

	a := table("1e-200000000 3e100; 7e-200000100 23")
	got, err = Solve(ctx, a, table("6e100; 46"))
	requireRounded(t, ratsOf(table("0; 2")), got, err)
	got, err = Det(ctx, a)
	require.NoError(t, err)
	assert.Equal(t, "2e-200000000", got.Real.At(0, 0).Text('g', -1))
}

func TestLimits(t *testing.T) {
	ctx := newContext(t, 24)
	got, err := Solve(ctx, table("1 1 -1; 0 3 0; 0 0 3"), table("1e-9999999; 0.1; 0.1"))
	require.NoError(t, err)
	assert.Equal(t, 1, got.Undecided)
	assert.Equal(t, "[[0] [0.033333335] [0.033333335]]", fmt.Sprint(got.Real))

	var highest uint
	hopeless := problem{enclose: func(working *rnsfp.Context) (ball, bool, error) {
		highest = working.Prec()
		return ball{}, false, nil
	}}
	_, err = hopeless.run(ctx)
	require.ErrorIs(t, err, ErrTooManyBits)
	assert.InDelta(t, 24+MaxExtraBits, highest, 32)
}

func TestSpectra(t *testing.T) {
	ctx := newContext(t, 53)
	for text, want := range map[string]string{
		"0.1 0.3; 0.3 0.9":                             "[0 1]",
		"1/3 1/3; 1/3 1/3":                             "[0 0.6666666666666666]",
		"1 1e-400; 1e-400 1e-800":                      "[0 1]",
		"1 1e-400; 1e-400 3e-800":                      "[2e-800 1]",
		"1 1; 1 1.0000000000000000000002":              "[1e-22 2]",
		"1e-9999999 3e-9999999; 3e-9999999 9e-9999999": "[0 1e-9999998]",
	} {
		s, err := Eigen(ctx, table(text), true)
		require.NoError(t, err)
		assert.Equal(t, want, fmt.Sprint(s.Values), text)
		assert.Zero(t, s.Deep)
		s, err = SVD(ctx, table(text), false)
		require.NoError(t, err)
		assert.Equal(t, want, fmt.Sprint(s.Values.Reversed()), text)
	}
	s, err := Eigen(newContext(t, 2), table("1 0 0; 0 1e-99999 0; 0 0 0"), false)
	require.NoError(t, err)
	assert.Equal(t, 1, s.Deep)
}

func TestEqual(t *testing.T) {
	for _, pair := range [][2]string{{"0.50", "1/2"}, {"-0", "0e99999999999999999999"}, {"0x1.8p1", "+3."}, {"-2/6", "-1/3"}} {
		assert.True(t, Equal(pair[0], pair[1]), pair)
	}
	for _, pair := range [][2]string{{"0.1", "-0.1"}, {"1/3", "0." + strings.Repeat("3", 500)}, {"1e-99999999", "0"}} {
		assert.False(t, Equal(pair[0], pair[1]), pair)
	}
}

// The rounding of a result rests on the balls, and a ball that is too small would seldom show in
// one. So they are checked themselves, at precisions near the condition number.
func TestBallsHoldTheExactResult(t *testing.T) {
	holds := func(x ball, want rats) {
		for i, row := range want {
			for j, exact := range row {
				mid, _ := x.mid.At(i, j).Rat(nil)
				rad, _ := x.rad.At(i, j).Rat(nil)
				require.LessOrEqual(t, mid.Abs(mid.Sub(mid, exact)).Cmp(rad), 0)
			}
		}
	}
	r, proved := rand.New(rand.NewPCG(5, 6)), 0
	for n := 1; n <= 6; n++ {
		for prec := uint(4); prec < 36; prec++ {
			ctx, b := newContext(t, prec), randomMatrix(r, 1, n, 1)
			want, det := ratsOf(hilbert(n)).solve(ratsOf(b))
			a := hilbert(n).enclosed(ctx)
			holds(a.times(b.enclosed(ctx)), ratsOf(hilbert(n)).times(ratsOf(b)))
			if x, ok, _ := a.solve(b.enclosed(ctx)); ok {
				holds(x, want)
				proved++
			}
			if x, ok, _ := encloseDet(ctx, hilbert(n)); ok {
				holds(x, rats{{det}})
			}
		}
	}
	assert.Greater(t, proved, 100)

	// The bound is nearly attained where the matrix is at the edge of a wide ball.
	ctx := newContext(t, 53)
	x, ok, err := ball{table("1").Rounded(ctx).Real, magnitudes(table("0.2").Rounded(ctx).Real, 0)}.solve(point(ctx.Identity(1)))
	require.True(t, ok, err)
	holds(x, ratsOf(table("1.25")))
}
