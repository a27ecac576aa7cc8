package calc

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/rational"
	"github.com/rnsbench/rnsbench/internal/peer"
)

// A Comparison is a reference library's run of the same problem.
type Comparison struct {
	Time     time.Duration
	Distance string // of its answer from ours, in units in the last place
}

// OnRounded returns our answer for the rounded operands, which is the one to set beside the references.
func (a *Answer) OnRounded() (*Answer, error) {
	if a.written == nil || a.problem.onRounded == nil || a.isGeneral {
		return a, nil
	}
	rounded := &Answer{problem: a.problem, ctx: a.ctx}
	written := a.written
	if *a.problem.routine == peer.Solve {
		written = []rational.Matrix{written[0], a.rightSides()}
	}
	for _, m := range written {
		rounded.operands = append(rounded.operands, m.Rounded(a.ctx))
	}
	if err := rounded.runOnRounded(quiet); err != nil {
		return nil, fmt.Errorf("once the numbers are rounded to %d bits: %w", a.problem.Prec, a.explain(err))
	}
	return rounded, nil
}

func quiet(string, int, int) {}

// Time returns the time of our arithmetic, for an answer of [Answer.OnRounded]. It includes
// conversions only for a calculation that no reference has.
func (a *Answer) Time() time.Duration {
	if a.operands == nil {
		return a.elapsed
	}
	elapsed, _ := steadyTime(a.elapsed, func() error { return a.problem.onRounded(a, quiet) })
	return elapsed
}

// steadyTime returns the median of first and of further runs, which go on only
// while the work is too short for one run to mean much.
func steadyTime(first time.Duration, run func() error) (time.Duration, error) {
	const enough, mostRuns = 100 * time.Millisecond, 1001
	times := []time.Duration{first}
	for total := first; total < enough && len(times) < mostRuns; total += times[len(times)-1] {
		start := time.Now()
		if err := run(); err != nil {
			return 0, err
		}
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	return max(times[(len(times)-1)/2], 1), nil
}

// complexRoutines has the references' routine for complex operands, where there is one.
var complexRoutines = map[peer.Routine]peer.Routine{peer.Dot: peer.ComplexDot, peer.MatMul: peer.ComplexMatMul, peer.Solve: peer.ComplexSolve}

// bigFloats returns the entries of m row by row, each real part followed by its imaginary part, if any.
func bigFloats(m rational.Dense) (floats []*big.Float) {
	re := m.Real.BigFloats(nil)
	if m.Complex == nil {
		return re
	}
	for n, im := range m.Complex.Imag().BigFloats(nil) {
		floats = append(floats, re[n], im)
	}
	return floats
}

// Compare gives the same rounded operands to a reference library.
func (a *Answer) Compare(library peer.Library) (Comparison, error) {
	p := a.problem
	if p.routine == nil || a.isGeneral {
		return Comparison{}, peer.ErrUnsupported
	}
	job := peer.Job{Routine: *p.routine, Prec: p.Prec, X: bigFloats(a.operands[0]), Cols: p.cols}
	if job.Rows, job.Inner = a.operands[0].Real.Dims(); len(a.operands) > 1 {
		job.Y = bigFloats(a.operands[1])
	}
	if p.isComplex {
		var ok bool
		if job.Routine, ok = complexRoutines[job.Routine]; !ok || job.Routine == peer.ComplexSolve && job.Rows != job.Inner {
			return Comparison{}, peer.ErrUnsupported
		}
	}
	if job.Routine == peer.EigenSym && !p.WithVectors {
		job.Cols = 0
	}
	work, err := library.Load(job)
	if err != nil {
		return Comparison{}, err
	}
	defer work.Close()
	start := time.Now()
	if err := work.Run(1); err != nil {
		return Comparison{}, err
	}
	elapsed, err := steadyTime(time.Since(start), func() error { return work.Run(1) })
	if err != nil {
		return Comparison{}, err
	}
	x, parts := a.ctx.NewFloat(), len(a.result.Parts())
	distance := a.distance(func(part, i, j int) *rnsfp.Float {
		if theirs := work.Result((i*p.cols+j)*parts + part); theirs != nil {
			return x.SetBigFloat(theirs)
		}
		return x.SetNaN()
	})
	return Comparison{elapsed, formatULPs(distance)}, nil
}

// distance returns log₂ of the largest difference between the result and
// other, in units in the last place: of the entry itself or, for a solution,
// of the largest in its column. A complex entry counts as its larger part.
func (a *Answer) distance(other func(part, i, j int) *rnsfp.Float) float64 {
	p, worst := a.problem, math.Inf(-1)
	theirs, parts := a.ctx.NewFloat(), a.result.Parts()
	size := func(i, j int) float64 { return max(log2(parts[0].At(i, j)), log2(parts[len(parts)-1].At(i, j))) }
	for j := range p.cols {
		largest := math.Inf(-1)
		for i := 0; i < p.rows && *p.routine == peer.Solve; i++ {
			largest = max(largest, size(i, j))
		}
		for n := range p.rows * len(parts) {
			part, i := n%len(parts), n/len(parts)
			ours := parts[part].At(i, j)
			if theirs.Round(other(part, i, j)); ours.Cmp(theirs) == 0 {
				continue
			}
			unit := math.Floor(max(largest, size(i, j))) + 1 - float64(p.Prec)
			bits := log2(theirs.Sub(theirs, ours)) - unit
			if math.IsNaN(bits) {
				return math.Inf(1)
			}
			worst = max(worst, bits)
		}
	}
	return worst
}

// log2 returns log₂|x|, at any exponent.
func log2(x *rnsfp.Float) float64 {
	if x.IsNaN() {
		return math.NaN()
	}
	var mant big.Float
	exp := x.BigFloat().MantExp(&mant)
	f, _ := mant.SetMode(big.ToZero).SetPrec(20).Float64() // short, so that the sum never rounds up to exp
	return float64(exp) + math.Log2(math.Abs(f))
}

func formatULPs(log2 float64) string {
	switch {
	case math.IsInf(log2, -1):
		return "same"
	case math.IsInf(log2, 1):
		return "differs: one has 0, inf or nan"
	case math.Abs(log2) > 9:
		return fmt.Sprintf("2^%.0f ulp", log2)
	}
	return fmt.Sprintf("%.3g ulp", math.Exp2(log2))
}
