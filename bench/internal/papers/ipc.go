package papers

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// IPC times the interval method of Isupov (2013) against the exact ones.
var IPC = timing.Suite{
	Name:    "ipc",
	Summary: "the 2013 paper: comparison, sign and overflow by intervals, mixed radix and the CRT",
	Cases:   inEachSize(ipcCases),
	Batched: true,
}

// A question is something that an interval may decide about X and Y. Yes is 1.
type question struct {
	name                 string
	byInterval, byDigits func(e *rns.Evaluator, x, y rns.Int) int
	exact                func(x, y, p *big.Int) int
	// boundary returns operands next to the place where the answer changes.
	boundary func(s system, rng *rand.Rand) (x, y *big.Int)
	// asRequests puts it to an outside program, and how says so if the protocol
	// has no request of its own for it.
	asRequests func(p, x, y *big.Int) []posed
	how        string
}

// A posed is a request on integers below P, with its answer: an order, or a quotient.
type posed struct {
	op       arith.Op
	x, y     *big.Int
	order    int
	quotient *big.Int
}

func comparing(x, y *big.Int) posed { return posed{op: arith.RCmp, x: x, y: y, order: x.Cmp(y)} }

// signOf reads x in the symmetric range.
func signOf(x, _, p *big.Int) int { return x.Sign() - 2*yes(new(big.Int).Lsh(x, 1).Cmp(p) >= 0) }

func yes(b bool) int {
	if b {
		return 1
	}
	return 0
}

var questions = []question{{
	name:       "cmp",
	byInterval: (*rns.Evaluator).Cmp,
	byDigits:   (*rns.Evaluator).CmpMixedRadix,
	exact:      func(x, y, _ *big.Int) int { return x.Cmp(y) },
	boundary: func(s system, rng *rand.Rand) (x, y *big.Int) {
		x = below(rng, s.p)
		return x, s.near(rng, x)
	},
	asRequests: func(_, x, y *big.Int) []posed { return []posed{comparing(x, y)} },
}, {
	name:       "sign",
	byInterval: func(e *rns.Evaluator, x, _ rns.Int) int { return e.Sign(x) },
	byDigits:   func(e *rns.Evaluator, x, _ rns.Int) int { return e.SignMixedRadix(x) },
	exact:      signOf,
	boundary: func(s system, rng *rand.Rand) (x, y *big.Int) {
		return s.near(rng, new(big.Int).Rsh(s.p, rng.UintN(2))), s.p
	},
	asRequests: func(p, x, _ *big.Int) []posed { return []posed{{op: arith.RSign, x: x, order: signOf(x, nil, p)}} },
}, {
	name:       "add-overflow",
	byInterval: func(e *rns.Evaluator, x, y rns.Int) int { return yes(e.AddOverflows(x, y)) },
	byDigits:   func(e *rns.Evaluator, x, y rns.Int) int { return yes(e.AddOverflowsMixedRadix(x, y)) },
	exact:      func(x, y, p *big.Int) int { return yes(new(big.Int).Add(x, y).Cmp(p) >= 0) },
	boundary: func(s system, rng *rand.Rand) (x, y *big.Int) {
		x = below(rng, s.p)
		return x, s.near(rng, new(big.Int).Neg(x))
	},
	asRequests: func(p, x, y *big.Int) []posed {
		sum := new(big.Int).Add(x, y)
		return []posed{comparing(sum.Mod(sum, p), x)}
	},
	how: "rcmp of X+Y mod P with X; the addition is not timed",
}, {
	name:       "mul-overflow",
	byInterval: func(e *rns.Evaluator, x, y rns.Int) int { return yes(e.MulOverflows(x, y)) },
	byDigits:   func(e *rns.Evaluator, x, y rns.Int) int { return yes(e.MulOverflowsMixedRadix(x, y)) },
	exact:      func(x, y, p *big.Int) int { return yes(new(big.Int).Mul(x, y).Cmp(p) >= 0) },
	boundary: func(s system, rng *rand.Rand) (x, y *big.Int) {
		x = ofBits(rng, s.p.BitLen()/2)
		return x, s.near(rng, new(big.Int).Quo(s.p, x))
	},
	asRequests: func(p, x, y *big.Int) []posed {
		if y.Sign() == 0 {
			y = one // nothing overflows with either
		}
		largest := new(big.Int).Sub(p, one)
		limit := new(big.Int).Quo(largest, y)
		return []posed{{op: arith.RDiv, x: largest, y: y, quotient: limit}, comparing(x, limit)}
	},
	how: "rdiv of P-1 by Y, and then rcmp of X with that",
}}

func ipcCases(c timing.Config) ([]timing.Case, error) {
	all, err := systems(c, paperBases(32), paperBases(4, 8, 16, 32, 64))
	if err != nil {
		return nil, err
	}
	var cases []timing.Case
	for _, q := range questions {
		for _, values := range timing.Choose(c, c.Values, timing.AllValues(), timing.AllValues()) {
			for _, s := range all {
				row := s.row("", q.name, valuesLabel(values))
				cases = append(cases, timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
					return q.contenders(c, s, values, row), nil
				}})
			}
		}
	}
	return cases, nil
}

func (q question) contenders(c timing.Config, s system, values timing.Values, row result.Row) []timing.Contender {
	rng, count := c.Rand(row.String()), s.operandCount(256)
	us, vs, want := make([]*big.Int, count), make([]*big.Int, count), make([]int, count)
	for i := range count {
		if values == timing.Boundary {
			us[i], vs[i] = q.boundary(s, rng)
		} else {
			us[i], vs[i] = s.draw(rng, values), s.draw(rng, values)
		}
		want[i] = q.exact(us[i], vs[i], s.p)
	}
	xs, ys := s.residues(us), s.residues(vs)
	check := func(got []int) error {
		for i, answer := range got {
			if answer != want[i] {
				return fmt.Errorf("%s of %v and %v gave %d, not %d", q.name, us[i], vs[i], answer, want[i])
			}
		}
		return nil
	}
	contenders := []timing.Contender{
		contender("interval", func() timing.Loop {
			e := s.NewEvaluator()
			return countingFallbacks(decisionLoop(e, q.byInterval, xs, ys, check), e)
		}),
		contender("mixed-radix", func() timing.Loop { return decisionLoop(s.NewEvaluator(), q.byDigits, xs, ys, check) }),
	}
	return slices.Concat(contenders, q.byGMP(c, s, xs, ys, check), q.byOutsiders(c, s, us, vs))
}

// byOutsiders puts the question about each pair to the user's own implementations.
func (q question) byOutsiders(c timing.Config, s system, us, vs []*big.Int) []timing.Contender {
	var all []posed
	for i := range us {
		all = append(all, q.asRequests(s.p, us[i], vs[i])...)
	}
	want := make([]arith.Answer, len(all))
	requests := s.requests(len(all), func(i int) arith.Request {
		r := arith.Request{Op: all[i].op, X: remainders(all[i].x, s.Moduli())}
		if all[i].y != nil {
			r.Y = remainders(all[i].y, s.Moduli())
		}
		if want[i] = orderAnswer(all[i].order); all[i].quotient != nil {
			want[i] = arith.Answer{Kind: arith.Integer, Residues: remainders(all[i].quotient, s.Moduli())}
		}
		return r
	})
	contenders := outsiders(c, requests, want)
	for i, outsider := range contenders {
		contenders[i] = adjusted(outsider, func(loop *timing.Loop) { loop.Units, loop.Note = float64(len(us)), q.how })
	}
	return contenders
}

// A decider answers the questions in its own loop, since the line protocol lacks some.
type decider interface {
	Decide(question string, basis []uint64, xs, ys [][]uint64) (run func(passes int), answers func() []int, free func())
}

func (q question) byGMP(c timing.Config, s system, xs, ys []rns.Int, check func([]int) error) []timing.Contender {
	impl, _ := c.Reference("gmp")
	gmp, ok := impl.(decider)
	if !ok {
		return nil
	}
	return []timing.Contender{contender("gmp", func() timing.Loop {
		var left, right [][]uint64
		for i := range xs {
			left, right = append(left, xs[i]), append(right, ys[i])
		}
		run, answers, free := gmp.Decide(q.name, s.Moduli(), left, right)
		return timing.Loop{
			Units: float64(len(xs)),
			Run: timing.ClockBatch(func(passes int) error {
				run(passes)
				return nil
			}),
			Check: func() error { return check(answers()) },
			Close: free,
		}
	})}
}
