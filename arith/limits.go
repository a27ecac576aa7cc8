package arith

import "fmt"

// MaxAngleExp bounds the argument of Sin, Cos, Tan and Sincos: |x| < 2^MaxAngleExp. Reducing an
// angle takes as many bits of π as its exponent says.
const MaxAngleExp = 100_000

// CheckLimits returns an error if r is past [MaxAngleExp] or [MaxDigits]. [ParseRequest]
// refuses such a request, and the oracle declines it, so no answer to it is checked.
func (r Request) CheckLimits() error {
	switch {
	case r.Op == Text && r.K > MaxDigits:
		return fmt.Errorf("text takes at most %d digits, got %d", MaxDigits, r.K)
	case (r.Op == Sin || r.Op == Cos || r.Op == Tan || r.Op == Sincos) && len(r.Args) > 0 && r.Args[0].IsRegular() && r.Args[0].Top() >= MaxAngleExp:
		return fmt.Errorf("%v takes an argument below 2^%d, got one of 2^%d or more", r.Op, MaxAngleExp, r.Args[0].Top())
	}
	return nil
}
