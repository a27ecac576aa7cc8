package floats

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

const (
	// leastDensePrecision leaves room for the condition of a random matrix.
	leastDensePrecision = 53
	// A peer that would take longer than blockCost, by multiplyAddCost, is timed on
	// a smaller matrix, of at least leastBlock rows.
	blockCost  = 15e6
	leastBlock = 64
	// Past setUpPrecision, a sum's set-up is nothing beside its products.
	setUpPrecision = 512
)

// A denseJob is a kind of row whose work is on one square matrix.
type denseJob struct {
	routine       peer.Routine
	op            string // if it is not the routine's name
	variant, note string
	orders        []int
	// largest, if not nil, gives the largest order that suits a precision.
	largest func(prec uint) int
	// cubes is the multiply-adds of the usual method over n³, or 0 if that varies
	// with the matrix. Then times are over n³.
	cubes float64
	// block, for a job without cubes, is the order at which slow peers are timed, or 0 for the whole.
	block int
	// widens says that the expected results come from widened.
	widens bool
	// build returns the task of order n. Its units may be left out.
	build func(rng *rand.Rand, prec uint, n int) (*task, error)
}

func denseCases(c timing.Config, jobs []denseJob) ([]timing.Case, error) {
	all, err := formats(usuallyAt(c, quadPrecision, paperPrecision, 1024))
	var cases []timing.Case
	for _, f := range all {
		if f.prec < leastDensePrecision {
			return nil, timing.Unavailable("work on random matrices needs at least %d bits, not %d", leastDensePrecision, f.prec)
		}
		for _, job := range jobs {
			if job.widens && !canWiden(job.routine) {
				continue
			}
			for _, n := range timing.Choose(c, c.Sizes, []int{20}, usualOrders(f.prec, job.orders...)) {
				if job.largest == nil || n <= job.largest(f.prec) {
					one := newCase(c, f, job.row(n), denseNumbers(n), func() (*task, error) { return job.task(c, f.prec, n) })
					one.MostRounds = jobRounds(n)
					cases = append(cases, one)
				}
			}
		}
	}
	return cases, err
}

// jobRounds limits the rounds of a whole job of order n, to keep a full run within minutes.
func jobRounds(n int) int {
	if n < leastBlock {
		return 0
	}
	return 9
}

// usualOrders lowers default orders, which must ascend, to what suits the precision.
func usualOrders(prec uint, orders ...int) []int {
	lowered := make([]int, len(orders))
	for i, n := range orders {
		lowered[i] = min(n, byPrecision(prec, n, n, 100, 32))
	}
	return slices.Compact(lowered)
}

// denseNumbers counts the numbers of a job for the memory estimate. Some
// contenders hold four matrices, and most only small blocks or nothing.
func denseNumbers(n int) float64 { return 2 * float64(n) * float64(n) }

func (d denseJob) row(n int) result.Row {
	row := result.Row{Op: cmp.Or(d.op, d.routine.String()), Variant: d.variant, Size: n, SizeName: "order", Per: perMultiplyAdd, Note: d.note}
	if d.cubes == 0 {
		row.Per = "n³"
	}
	return row
}

// task returns the task of order n, with a smaller one of its kind for slow peers.
func (d denseJob) task(c timing.Config, prec uint, n int) (*task, error) {
	t, err := d.whole(c, prec, n)
	if order := d.block; err == nil && (order > 0 || d.cubes > 0) {
		if order == 0 {
			order = blockOrder(prec, d.cubes)
		}
		t.offerBlocks(order, "timed on a matrix of the same kind, of order %d", func(m int) (*task, error) { return d.whole(c, prec, m) })
	}
	return t, err
}

// offerBlocks lets slow peers do a task of the given order in place of t, or of a
// higher one where a peer needs that to reach its speed. The note takes the order.
func (t *task) offerBlocks(order int, note string, build func(order int) (*task, error)) {
	built := map[int]*task{}
	t.smaller = func(traits peer.Traits) (*task, error) {
		m := order
		if t.job.Prec <= setUpPrecision {
			m = max(m, traits.LeastBlock)
		}
		if m >= t.job.Rows {
			return t, nil
		}
		if built[m] == nil {
			block, err := build(m)
			if err != nil {
				return nil, err
			}
			block.note, built[m] = fmt.Sprintf(note, m), block
		}
		return built[m], nil
	}
}

func (d denseJob) whole(c timing.Config, prec uint, n int) (*task, error) {
	t, err := d.build(c.Rand(fmt.Sprint(d.routine, " ", d.variant, " ", n)), prec, n)
	if err == nil && t.units == 0 {
		t.units = cmp.Or(d.cubes, 1) * math.Pow(float64(n), 3)
	}
	return t, err
}

// blockOrder returns the order at which a slow peer is timed on work of cubes·n³ multiply-adds.
func blockOrder(prec uint, cubes float64) int {
	return max(leastBlock, int(math.Cbrt(blockCost/(cubes*multiplyAddCost(prec)))))
}

func squareJob(routine peer.Routine, prec uint, a []*big.Float, n int) peer.Job {
	return peer.Job{Routine: routine, Prec: prec, X: a, Rows: n}
}

// withSpectrum returns a dense matrix with the given singular values or, if it is to be
// symmetric, eigenvalues, but for a few ulps of the largest. It turns their diagonal
// matrix by layers of random plane rotations, enough to mix each row into every other.
func withSpectrum(rng *rand.Rand, prec uint, values []*big.Float, symmetric bool) ([]*big.Float, error) {
	ctx, err := rnsfp.NewContext(prec)
	if err != nil {
		return nil, err
	}
	n := len(values)
	a, spare := ctx.NewMatrix(n, n), ctx.NewVector(n)
	a.Diag().SetBigFloats(values)
	ratio := func(p, q int64) *rnsfp.Float { return ctx.NewFloat().SetRat(big.NewRat(p, q)) }
	rotate := func(seed uint64, a *rnsfp.Matrix) {
		rng := rand.New(rand.NewPCG(seed, 0))
		order := rng.Perm(n)
		for k := 1; k < n; k += 2 {
			// p/q, the tangent of half the angle, is between 1/4 and 5/8.
			const q = 1 << 20
			p := q/4 + rng.Int64N(3*q/8)
			cos, sin, minusSin := ratio(q*q-p*p, q*q+p*p), ratio(2*p*q, q*q+p*p), ratio(-2*p*q, q*q+p*p)
			rows := []*rnsfp.Vector{a.Row(order[k-1]), a.Row(order[k])}
			spare.Combine([]*rnsfp.Float{cos, sin}, rows)
			rows[1].Combine([]*rnsfp.Float{minusSin, cos}, rows)
			rows[0].Copy(spare)
		}
	}
	for range bits.Len(uint(n)) + 2 {
		seed := rng.Uint64()
		if rotate(seed, a); !symmetric {
			seed = rng.Uint64()
		}
		rotate(seed, a.T())
	}
	if symmetric {
		return mirrored(a.BigFloats(nil), n), nil
	}
	return a.BigFloats(nil), nil
}

// mirrored makes a matrix of order n symmetric, from its lower triangle, and returns it.
func mirrored(a []*big.Float, n int) []*big.Float {
	for i := range n {
		for j := range i {
			a[j*n+i] = a[i*n+j]
		}
	}
	return a
}

// hilbert returns Hilbert's matrix of order n, rounded.
func hilbert(prec uint, n int) []*big.Float {
	a := make([]*big.Float, n*n)
	for k := range a {
		a[k] = new(big.Float).SetPrec(prec).SetRat(big.NewRat(1, int64(k/n+k%n+1)))
	}
	return a
}

// largestHilbert returns the largest order that is timed. Solve is sure to succeed up to
// a condition number of 2^(p-32).
func largestHilbert(prec uint) int { return min(hilbertOrder, (int(prec)-32)/hilbertBitsPerRow) }
