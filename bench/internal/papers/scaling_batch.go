package papers

import (
	"cmp"
	"fmt"
	"math/big"
	"runtime"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
)

const (
	batchTable = "batches, with a number in each vector lane"
	// batchResidues sizes a batch: long enough to be worth a goroutine, at 1 MiB.
	batchResidues = 1 << 17
)

// A batchWork is one division, done to a number or to a batch.
type batchWork struct {
	singly  func(e *rns.Evaluator, z, x rns.Int)
	inLanes func(e *rns.Evaluator, z, x *rns.Batch, goroutines int)
}

func batchCases(c timing.Config, all []system, values timing.Values) []timing.Case {
	var words, shifts []timing.Case
	for _, s := range all {
		k, d := s.wordFactor(), uint(s.p.BitLen()/2)
		words = append(words, batchCase(c, s, values, fmt.Sprint("scale by ", k), new(big.Int).SetUint64(k), s.scaleBatches(k)))
		shifts = append(shifts, batchCase(c, s, values, "shift by half of P", new(big.Int).Lsh(one, d), s.shiftBatches(d)))
	}
	return append(words, shifts...)
}

// scaleBatches prepares algorithm 1 for the divisor k.
func (s system) scaleBatches(k uint64) func() (batchWork, error) {
	return func() (batchWork, error) {
		f, err := s.NewFactor(k)
		return batchWork{
			func(e *rns.Evaluator, z, x rns.Int) { e.Scale(z, x, f) },
			func(e *rns.Evaluator, z, x *rns.Batch, n int) { e.ScaleBatch(z, x, f, n) },
		}, err
	}
}

// shiftBatches prepares algorithm 2 for d places.
func (s system) shiftBatches(d uint) func() (batchWork, error) {
	return func() (batchWork, error) {
		shifter, err := s.NewStepShifter(paperThreshold)
		return batchWork{
			func(e *rns.Evaluator, z, x rns.Int) { e.Shift(z, x, d, shifter) },
			func(e *rns.Evaluator, z, x *rns.Batch, n int) { e.ShiftBatch(z, x, d, shifter, n) },
		}, err
	}
}

func batchCase(c timing.Config, s system, values timing.Values, op string, divisor *big.Int, prepare func() (batchWork, error)) timing.Case {
	row := s.row(batchTable, op, valuesLabel(values))
	return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
		rng, count := c.Rand(row.String()), batchResidues/s.Len()
		if c.Quick {
			count /= 8
		}
		us := generate(cmp.Or(s.count, count), func() *big.Int { return s.draw(rng, values) })
		xs, want := s.residues(us), s.quotients(us, func(int) *big.Int { return divisor })

		var contenders []timing.Contender
		inLanes := func(name, kernel string, goroutines int, note string) {
			contenders = append(contenders, timing.Contender{Name: name, Kernel: kernel, Load: func() (timing.Loop, error) {
				loop, err := s.batchLoop(xs, want, kernel, goroutines, prepare)
				loop.Note = note
				return loop, err
			}})
		}
		for _, kernel := range c.Kernels {
			inLanes("lanes", kernel, 1, "")
		}
		contenders = append(contenders, prepared("singly", prepare, func(work batchWork) timing.Loop {
			e := s.NewEvaluator()
			return integerLoop(want, func(got []rns.Int) {
				for i, x := range xs {
					work.singly(e, got[i], x)
				}
			})
		}))
		if threads := runtime.GOMAXPROCS(0); threads > 1 {
			for _, kernel := range c.Kernels {
				inLanes("goroutines", kernel, threads, fmt.Sprintf("the lanes on %d goroutines", threads))
			}
		}
		return contenders, nil
	}}
}

func (s system) batchLoop(xs, want []rns.Int, kernel string, goroutines int, prepare func() (batchWork, error)) (timing.Loop, error) {
	work, err := prepare()
	var x, z *rns.Batch
	if err == nil {
		x, err = s.NewBatch(len(xs), kernel)
	}
	if err == nil {
		z, err = s.NewBatch(len(xs), kernel)
	}
	if err != nil {
		return timing.Loop{}, timing.Unavailable("%v", err)
	}
	for i, number := range xs {
		x.Set(i, number)
	}
	// The unpacking that the check needs is not part of the work.
	e := s.NewEvaluator()
	unpack := integerLoop(want, func(got []rns.Int) {
		for i, number := range got {
			z.At(number, i)
		}
	})
	return timing.Loop{
		Units: unpack.Units,
		Run:   timing.Clock(func() { work.inLanes(e, z, x, goroutines) }),
		Check: func() error {
			if _, err := unpack.Run(1); err != nil {
				return err
			}
			return unpack.Check()
		},
	}, nil
}
