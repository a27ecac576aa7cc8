package papers

import (
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
)

// integerLoop times a pass that fills got, which must then equal want.
func integerLoop(want []rns.Int, pass func(got []rns.Int)) timing.Loop {
	got := zeros(len(want), len(want[0]))
	return timing.Loop{
		Units: float64(len(want)),
		Run:   timing.Clock(func() { pass(got) }),
		Check: func() error {
			for i, z := range got {
				if !slices.Equal(z, want[i]) {
					return fmt.Errorf("result %d has the residues %v, not %v", i, z, want[i])
				}
				clear(z)
			}
			return nil
		},
	}
}

// decisionLoop times a question about each pair of xs and ys, whose answers check judges.
func decisionLoop(e *rns.Evaluator, decide func(e *rns.Evaluator, x, y rns.Int) int, xs, ys []rns.Int, check func([]int) error) timing.Loop {
	got := make([]int, len(xs))
	return timing.Loop{Units: float64(len(xs)), Check: func() error { return check(got) }, Run: timing.Clock(func() {
		for i := range got {
			got[i] = decide(e, xs[i], ys[i])
		}
	})}
}

// countingFallbacks adds to a loop the share of its operations in which the
// interval of e could not decide, counted in one further pass.
func countingFallbacks(loop timing.Loop, e *rns.Evaluator) timing.Loop {
	loop.Figures = func() ([]result.Figure, error) {
		before := e.Fallbacks().Total()
		if _, err := loop.Run(1); err != nil {
			return nil, err
		}
		share := 100 * float64(e.Fallbacks().Total()-before) / loop.Units
		return []result.Figure{{Name: "fallback", Unit: "%", Value: result.Number(share)}}, loop.Check()
	}
	return loop
}

// prepared returns a contender whose method may refuse the basis, which makes
// its cell n/a.
func prepared[T any](name string, prepare func() (T, error), load func(T) timing.Loop) timing.Contender {
	return timing.Contender{Name: name, Load: func() (timing.Loop, error) {
		method, err := prepare()
		if err != nil {
			return timing.Loop{}, timing.Unavailable("%v", err)
		}
		return load(method), nil
	}}
}

func contender(name string, load func() timing.Loop) timing.Contender {
	return timing.Contender{Name: name, Load: func() (timing.Loop, error) { return load(), nil }}
}

// answerers returns GMP, which goes through binary by the Chinese remainder
// theorem, and the user's own implementations, on the given requests.
func (s system) answerers(c timing.Config, want []arith.Answer, request func(i int) arith.Request) []timing.Contender {
	requests := s.requests(len(want), request)
	var contenders []timing.Contender
	if gmp, ok := c.Reference("gmp"); ok {
		contenders = append(contenders, timing.Requests(gmp, requests, timing.Matching(boundary.Allowance{}, requests, want)))
	}
	return append(contenders, outsiders(c, requests, want)...)
}

// requests returns count requests on the basis.
func (s system) requests(count int, request func(i int) arith.Request) []arith.Request {
	requests, moduli := make([]arith.Request, count), s.Moduli()
	for i := range requests {
		requests[i] = request(i)
		requests[i].Basis = moduli
	}
	return requests
}

// outsiders returns the user's own implementations, on the given requests.
func outsiders(c timing.Config, requests []arith.Request, want []arith.Answer) (contenders []timing.Contender) {
	for _, impl := range c.Outside {
		contenders = append(contenders, c.Asking(impl, requests, timing.Matching(c.Allowance, requests, want)))
	}
	return contenders
}

func orderAnswer(order int) arith.Answer {
	return arith.Answer{Kind: arith.Comparison, Order: arith.Order(order)}
}

func integerAnswers(want []rns.Int) []arith.Answer {
	answers := make([]arith.Answer, len(want))
	for i, z := range want {
		answers[i] = arith.Answer{Kind: arith.Integer, Residues: z}
	}
	return answers
}

// adjusted returns c with a change to its loop.
func adjusted(c timing.Contender, change func(*timing.Loop)) timing.Contender {
	load := c.Load
	c.Load = func() (timing.Loop, error) {
		loop, err := load()
		change(&loop)
		return loop, err
	}
	return c
}

// noted adds a note to a contender's cell.
func noted(c timing.Contender, note string) timing.Contender {
	return adjusted(c, func(loop *timing.Loop) { loop.Note = note })
}
