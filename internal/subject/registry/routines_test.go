package registry_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
)

// eachLibrary runs a subtest for every reference, skipping those not built in.
func eachLibrary(t *testing.T, test func(t *testing.T, name string, library peer.Library)) {
	t.Helper()
	for _, name := range registry.References() {
		t.Run(name, func(t *testing.T) {
			library, err := registry.Library(name)
			if err != nil {
				t.Skip(err)
			}
			test(t, name, library)
		})
	}
}

func numbers(values ...float64) []*big.Float {
	floats := make([]*big.Float, len(values))
	for i, v := range values {
		if !math.IsNaN(v) {
			floats[i] = big.NewFloat(v)
		}
	}
	return floats
}

func TestRoutines(t *testing.T) {
	x, y := numbers(6.25, 0.5, 9), numbers(-2, 0.5, 16)
	cases := map[string]struct {
		job  peer.Job
		want []float64
	}{
		"add":          {peer.Job{Routine: peer.Add, X: x, Y: y}, []float64{4.25, 1, 25}},
		"sub":          {peer.Job{Routine: peer.Sub, X: x, Y: y}, []float64{8.25, 0, -7}},
		"mul":          {peer.Job{Routine: peer.Mul, X: x, Y: y}, []float64{-12.5, 0.25, 144}},
		"quo":          {peer.Job{Routine: peer.Quo, X: x, Y: y}, []float64{-3.125, 1, 0.5625}},
		"sqrt":         {peer.Job{Routine: peer.Sqrt, X: x}, []float64{2.5, math.Sqrt2 / 2, 3}},
		"fma":          {peer.Job{Routine: peer.FMA, X: x, Y: y, U: x}, []float64{-6.25, 0.75, 153}},
		"axpy":         {peer.Job{Routine: peer.AXPY, X: x, Y: numbers(-2), U: y}, []float64{-14.5, -0.5, -2}},
		"exp":          {peer.Job{Routine: peer.Function, Op: arith.Exp, X: numbers(1)}, []float64{math.E}},
		"log":          {peer.Job{Routine: peer.Function, Op: arith.Log, X: numbers(2)}, []float64{math.Ln2}},
		"pow":          {peer.Job{Routine: peer.Function, Op: arith.Pow, X: numbers(2), Y: numbers(0.5)}, []float64{math.Sqrt2}},
		"copy":         {peer.Job{Routine: peer.Copy, X: y}, []float64{-2, 0.5, 16}},
		"from float64": {peer.Job{Routine: peer.FromFloat64, X: y}, []float64{-2, 0.5, 16}},
		"to float64":   {peer.Job{Routine: peer.ToFloat64, X: y}, []float64{-2, 0.5, 16}},
		"cmp":          {peer.Job{Routine: peer.Cmp, X: x, Y: y}, []float64{1, 0, -1}},
		"add into":     {peer.Job{Routine: peer.AddInto, X: x}, []float64{15.75}},
		"sub into":     {peer.Job{Routine: peer.SubInto, X: x}, []float64{-15.75}},
		"mul add into": {peer.Job{Routine: peer.MulAddInto, X: x, Y: y}, []float64{131.75}},
		"sum":          {peer.Job{Routine: peer.Sum, X: y}, []float64{14.5}},
		"empty sum":    {peer.Job{Routine: peer.Sum}, []float64{0}},
		"dot":          {peer.Job{Routine: peer.Dot, X: x, Y: y}, []float64{131.75}},
		"empty dot":    {peer.Job{Routine: peer.Dot}, []float64{0}},
		"matmul": {
			peer.Job{Routine: peer.MatMul, X: numbers(1, 2, 3, 4, 5, 6), Y: numbers(1, 0, -1, 2), Rows: 3, Inner: 2, Cols: 2},
			[]float64{-1, 4, -1, 8, -1, 12},
		},
		"matmul of nothing": {peer.Job{Routine: peer.MatMul, Rows: 1, Cols: 2}, []float64{0, 0}},
		"solve with a zero first pivot": {
			peer.Job{Routine: peer.Solve, X: numbers(0, 2, -3, 1), Y: numbers(4, -2, -1, -10), Rows: 2, Inner: 2, Cols: 2},
			[]float64{1, 3, 2, -1},
		},
		"least squares": {
			peer.Job{Routine: peer.Solve, X: numbers(1, 1, 1, 2, 1, 3, 1, 4), Y: numbers(6, 5, 7, 10), Rows: 4, Inner: 2, Cols: 1},
			[]float64{3.5, 1.4},
		},
		"lu":       {peer.Job{Routine: peer.LU, X: numbers(1, 3, 4, 4), Rows: 2}, []float64{4, 4, 0.25, 2, 1, 0}},
		"cholesky": {peer.Job{Routine: peer.Cholesky, X: numbers(2.25), Rows: 1}, []float64{1.5}},
		"qr":       {peer.Job{Routine: peer.QR, X: numbers(3, 1, 4, 2), Rows: 2}, []float64{0.6, 0.8, 0.8, 0.6, 5, 2.2, 0, 0.4}},
		"triangular solve": {
			peer.Job{Routine: peer.SolveLower, X: numbers(2, 9, 1, 4), Y: numbers(2, 6, 9, -1), Rows: 2, Cols: 2},
			[]float64{1, 3, 2, -1},
		},
		"inverse":       {peer.Job{Routine: peer.Inverse, X: numbers(1, 3, 4, 4), Rows: 2}, []float64{-0.5, 0.375, 0.5, -0.125}},
		"det":           {peer.Job{Routine: peer.Det, X: numbers(1, 3, 4, 4), Rows: 2}, []float64{-8}},
		"eigenvalues":   {peer.Job{Routine: peer.EigenSym, X: numbers(2, 1, 0, 1, 2, 1, 0, 1, 2), Rows: 3}, []float64{0.58578643762690495120, 2, 2 + math.Sqrt2}},
		"expm":          {peer.Job{Routine: peer.MatExp, X: numbers(0), Rows: 1}, []float64{1, 200}},
		"eigen":         {peer.Job{Routine: peer.Eigen, X: numbers(3), Rows: 1}, []float64{3, 0, 1, 0, 200}},
		"complex eigen": {peer.Job{Routine: peer.ComplexEigen, X: numbers(3, 4), Rows: 1}, []float64{3, 4, 1, 0, 200}},
		// The derivatives at (1, 2, 3) are (10, 23, −6), and the second ones (130, 233, 59).
		"taylor": {
			peer.Job{Routine: peer.Lorenz, X: numbers(1, 2, 3), Y: numbers(0.5), Inner: 2, Steps: 1},
			[]float64{22.25, 42.625, 7.375},
		},
		"complex mul": {peer.Job{Routine: peer.ComplexMul, X: numbers(1, 2, 0, 1), Y: numbers(3, -4, 0, 1)}, []float64{11, 2, -1, 0}},
		"complex div": {peer.Job{Routine: peer.ComplexQuo, X: numbers(11, 2), Y: numbers(3, -4)}, []float64{1, 2}},
		"complex dot": {peer.Job{Routine: peer.ComplexDot, X: numbers(1, 2, 0, 1), Y: numbers(3, -4, 0, 1)}, []float64{10, 2}},
		"complex matmul": {
			peer.Job{Routine: peer.ComplexMatMul, X: numbers(1, 2, 0, 1), Y: numbers(3, -4, 1, 0, 0, 1, 2, 0), Rows: 1, Inner: 2, Cols: 2},
			[]float64{10, 2, 1, 4},
		},
		"complex lu": {peer.Job{Routine: peer.ComplexLU, X: numbers(1, 0, 3, 1, 0, 4, 4, 0), Rows: 2}, []float64{0, 4, 4, 0, 0, -0.25, 3, 2, 1, 0}},
		"complex solve": {
			peer.Job{Routine: peer.ComplexSolve, X: numbers(1, 0, 3, 1, 0, 4, 4, 0), Y: numbers(8, 1, 0, 0), Rows: 2, Cols: 1},
			[]float64{1, 2, 2, -1},
		},
		"heat": {
			peer.Job{Routine: peer.Heat, X: numbers(0, 0, 16, 0, 4), Y: numbers(0.25), Steps: 2},
			[]float64{0, 4, 6.25, 5.5, 4},
		},
	}
	tested := map[peer.Routine]bool{}
	for _, c := range cases {
		tested[c.job.Routine] = true
	}
	require.Len(t, tested, int(peer.Routines), "every routine needs a case")
	eachLibrary(t, func(t *testing.T, name string, library peer.Library) {
		for label, c := range cases {
			if !peer.TraitsOf(name).Runs(c.job.Routine) {
				continue
			}
			c.job.Prec = 200
			work, err := library.Load(c.job)
			require.NoError(t, err, label)
			// A second pass must start from the operands again.
			if err := work.Run(2); name == "gmp" && (label == "exp" || label == "log" || label == "pow") {
				require.ErrorIs(t, err, peer.ErrUnsupported)
			} else {
				require.NoError(t, err, label)
				got := make([]float64, c.job.Results())
				for i := range got {
					got[i], _ = work.Result(i).Float64()
					if c.job.Routine == peer.QR { // whose signs are a library's choice
						got[i] = math.Abs(got[i])
					}
				}
				assert.Equal(t, c.want, got, label)
			}
			work.Close()
		}
	})
}

// In (2⁵²+1)² − 2⁵²·(2⁵²+2), the answer is in bits that a rounded product loses.
func TestSumsOfProductsThatPromiseCorrectRoundingKeepEveryBit(t *testing.T) {
	x, y := numbers(1<<52+1, -(1<<52)), numbers(1<<52+1, 1<<52+2)
	eachLibrary(t, func(t *testing.T, name string, library peer.Library) {
		for _, routine := range []peer.Routine{peer.MulAddInto, peer.Dot, peer.MatMul} {
			if slices.Contains(peer.TraitsOf(name).RoundsCorrectly, routine) {
				z, err := peer.Compute(library, peer.Job{Routine: routine, Prec: 53, X: x, Y: y, Rows: 1, Inner: 2, Cols: 1})
				require.NoError(t, err)
				assert.Equal(t, "1", z[0].String(), routine)
			}
		}
	})
}

func TestRoutinesRefuseWhatWouldEndTheProcess(t *testing.T) {
	eachLibrary(t, func(t *testing.T, name string, library peer.Library) {
		compute := func(job peer.Job) ([]*big.Float, error) {
			job.Prec = 64
			results, err := peer.Compute(library, job)
			return results, err
		}
		_, err := compute(peer.Job{Routine: peer.Dot, X: numbers(1, 2), Y: numbers(1)})
		require.ErrorContains(t, err, "2, 1 and 0 operands")
		traits := peer.TraitsOf(name)
		if _, err = compute(peer.Job{Routine: peer.Solve, X: numbers(1, 2, 2, 4), Y: numbers(1, 1), Rows: 2, Inner: 2, Cols: 1}); traits.Runs(peer.Solve) {
			require.ErrorIs(t, err, peer.ErrSingular)
		} else {
			require.ErrorIs(t, err, peer.ErrUnsupported)
		}
		_, err = compute(peer.Job{Routine: peer.Solve, X: numbers(1, 2), Y: numbers(1), Rows: 1, Inner: 2, Cols: 1})
		require.ErrorIs(t, err, peer.ErrUnsupported)

		if !traits.Specials {
			tiny := new(big.Float).SetMantExp(big.NewFloat(1), -1e9)
			_, err = compute(peer.Job{Routine: peer.Function, Op: arith.Cos, X: []*big.Float{tiny}})
			require.ErrorIs(t, err, peer.ErrUnsupported)
		}

		for _, job := range []peer.Job{
			{Routine: peer.Quo, X: numbers(0), Y: numbers(0)},
			{Routine: peer.Sqrt, X: numbers(-1)},
			{Routine: peer.Function, Op: arith.Log, X: numbers(-1)},
			{Routine: peer.Sum, X: numbers(math.Inf(1), math.Inf(-1))},
			{Routine: peer.Copy, X: numbers(math.NaN())},
		} {
			if results, err := compute(job); traits.Specials && traits.Runs(job.Routine) {
				assert.Equal(t, []*big.Float{nil}, results)
			} else {
				require.ErrorIs(t, err, peer.ErrUnsupported)
			}
		}
	})
}
