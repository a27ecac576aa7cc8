package timing

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
)

// Requests returns a contender in which impl answers the requests, each one
// unit of work. If it declines any, its cell is n/a. check judges the answers,
// which are all of the right kind.
func Requests(impl arith.Implementation, requests []arith.Request, check func([]arith.Answer) error) Contender {
	return Contender{Name: impl.Name(), Load: func() (Loop, error) {
		batch, err := impl.Prepare(requests)
		if err != nil {
			return Loop{}, err
		}
		return Loop{
			Units: float64(len(requests)),
			Run:   func(passes int) (time.Duration, error) { return arith.Time(batch, passes) },
			Check: func() error {
				answers := batch.Answers()
				if err := checkKinds(requests, answers); err != nil {
					return err
				}
				return check(answers)
			},
			Close: batch.Close,
		}, nil
	}}
}

// Asking is [Requests] for an outside implementation, whose cell is n/a if the
// user has not asked for the operation.
func (c Config) Asking(impl arith.Implementation, requests []arith.Request, check func([]arith.Answer) error) Contender {
	for _, r := range requests {
		if !c.Offers(r.Op) {
			return Absent(impl.Name(), fmt.Sprintf("not sent %v unless --ops asks", r.Op))
		}
	}
	return Requests(impl, requests, check)
}

func checkKinds(requests []arith.Request, answers []arith.Answer) error {
	if len(answers) != len(requests) {
		return fmt.Errorf("%d answers to %d requests", len(answers), len(requests))
	}
	var declined error
	for i, answer := range answers {
		switch request := requests[i]; answer.Kind {
		case request.Op.Result():
		case arith.Unsupported:
			declined = UnavailableError(cmp.Or(answer.Message, "answers unsupported"))
		default:
			return fmt.Errorf("%.200s: the answer was %.300s", request, answer)
		}
	}
	return declined
}

// Matching returns a check for [Requests] on residue integers, which wants these answers or
// others that the allowance accepts.
func Matching(allowance boundary.Allowance, requests []arith.Request, want []arith.Answer) func([]arith.Answer) error {
	return func(answers []arith.Answer) error {
		for i, got := range answers {
			if allowance.Judge(requests[i], got, want[i]).Wrong {
				how := allowance.Describe(requests[i], got, want[i]).Error
				return errors.New(strings.TrimSuffix(fmt.Sprintf("%.200s: got %.200s, want %.200s: %s", requests[i], got, want[i], how), ": "))
			}
		}
		return nil
	}
}
