package floats

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// librarySpread bounds the exponents of the operands, so that no result leaves the range of a float.
const librarySpread = 3

// libraryFunctionCases returns a row for each function that only an outside implementation has, such as erf or
// casin, and that it may be sent. A C library gets none for a symbol that it lacks.
func libraryFunctionCases(c timing.Config) ([]timing.Case, error) {
	all, err := formats(c)
	var cases []timing.Case
	for _, f := range all {
		for _, op := range arith.AllOps() {
			lacks := func(impl arith.Implementation) bool {
				library, ok := impl.(interface {
					Lacks(arith.Op, uint) arith.Answer
				})
				return ok && library.Lacks(op, f.prec).Kind == arith.Unsupported
			}
			impls := slices.DeleteFunc(slices.Clone(c.Outside), lacks)
			if !mathfn.IsLibraryOnly(op) || !c.Offers(op) || mathfn.Lacks(op) != "" || len(impls) == 0 {
				continue
			}
			cases = append(cases, timing.Case{
				Row:        f.label(result.Row{Op: op.String(), Per: "operation"}),
				Contenders: func() ([]timing.Contender, error) { return libraryContenders(c, impls, op, f.prec), nil },
			})
		}
	}
	return cases, err
}

func libraryContenders(c timing.Config, impls []arith.Implementation, op arith.Op, prec uint) (all []timing.Contender) {
	requests := libraryRequests(c, op, prec)
	want, allowed := libraryExpected(requests), tolerance(c.MaxULP)
	if mathfn.FamilyOf(op) == mathfn.Specified {
		allowed = correctRounding
	}
	for _, impl := range impls {
		all = append(all, timing.Contender{Name: impl.Name(), Load: func() (timing.Loop, error) {
			var worst float64
			loop, err := timing.Requests(impl, requests, func(answers []arith.Answer) error {
				part := func(i int) *big.Float { return [2]arith.Value{answers[i/2].Value, answers[i/2].Second}[i%2].BigFloat() }
				ulps, err := want.grade(part, 2*len(answers), allowed)
				if worst = max(worst, ulps); err != nil {
					return fmt.Errorf("%w (--max-ulp sets the error allowed)", err)
				}
				return nil
			}).Load()
			loop.ULPs = func() float64 { return worst }
			return loop, err
		}})
	}
	return all
}

// libraryRequests draws operands of modest size in op's domain.
func libraryRequests(c timing.Config, op arith.Op, prec uint) []arith.Request {
	rng, length := c.Rand("operations"), functionBatchLength(c, prec)
	operands := make([][]*big.Float, mathfn.Numbers(op))
	for k := range operands {
		operands[k] = randomFloats(rng, length, prec, librarySpread)
	}
	intoDomain(operands[0], op)
	requests := make([]arith.Request, length)
	for i, args := range slices.Collect(slices.Chunk(newRequest(op, prec, operands...).Args, len(operands))) {
		if requests[i] = (arith.Request{Op: op, Prec: prec, Args: args}); mathfn.TakesInteger(op) {
			requests[i].N = big.NewInt(2 + rng.Int64N(8))
		}
	}
	return requests
}

// libraryExpected gives request i the results 2i and 2i+1. Errors count as verify's do by default: in ulps
// of the larger part of a complex number, or of the envelope of a function that oscillates.
func libraryExpected(requests []arith.Request) expected {
	e := expected{prec: requests[0].Prec}
	for i, r := range requests {
		parts := []arith.Value{exact.Approx(r, r.Prec+guardBits)}
		switch pair := exact.ApproxPair(r, r.Prec+guardBits); {
		case r.Op == arith.Nextafter: // whose result depends on the precision alone, this far from the ends of the range
			parts[0] = exact.Answer(r).Value
		case r.Op == arith.Remquo: // whose quotient may have any leading bits
			parts = pair[:1]
		case r.Op.Result() == arith.Pair:
			parts = pair[:]
		}
		for k, part := range parts {
			top := part.Top()
			if envelope, ok := mathfn.Envelope(r); ok {
				top = max(top, envelope)
			} else if mathfn.GivesComplex(r.Op) {
				top = max(top, parts[1-k].Top())
			}
			if r.Op == arith.CPow {
				top += mathfn.PowerLoss(r)
			}
			e.values = append(e.values, exactValue{index: 2*i + k, value: part.BigFloat(), unit: int(top) + 1})
		}
	}
	return e
}
