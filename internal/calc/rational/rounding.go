package rational

import (
	"errors"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A Result is a matrix whose entries are exact values rounded once, but for some that are undecided.
//
// An undecided entry is not zero or a tie, but too close to one for the working precision. It is
// accurate beside the largest entry of its column.
type Result struct {
	Dense
	Undecided int
}

// rangeOnly passes on a failure of rnsfp on rounded entries, unless more bits may cure it.
func rangeOnly(err error) error {
	switch {
	case errors.Is(err, rnsfp.ErrSingular), errors.Is(err, rnsfp.ErrIllConditioned):
		return nil
	case errors.Is(err, rnsfp.ErrNotFinite):
		return ErrRange
	}
	return err
}

// An attempt is what a ball around the exact result says about its rounding.
type attempt struct {
	*rnsfp.Matrix // stacked, if the result is complex
	undecided     int
	// accuracy is the least number of bits by which an undecided entry's error lies below the
	// largest entry of its column.
	accuracy int
}

// round rounds the exact result, which lies in x, into ctx. An entry is decided if both ends of
// its interval round alike, or if it equals the zero or the tie inside the interval.
func (x ball) round(ctx *rnsfp.Context, exact *exactResult) (attempt, error) {
	rows, cols := x.mid.Dims()
	a, working := attempt{Matrix: ctx.NewMatrix(rows, cols), accuracy: 1 << 30}, x.mid.Context()
	mid, rad, candidate := working.NewFloat(), working.NewFloat(), working.NewFloat()
	down, up := working.NewFloat().SetMode(big.ToNegativeInf), working.NewFloat().SetMode(big.ToPositiveInf)
	low, high := ctx.NewFloat(), ctx.NewFloat()
	for j := range cols {
		worst, largest := working.NewFloat(), working.NewFloat()
		for i := range rows {
			mid.SetEntry(x.mid, i, j)
			rad.SetEntry(x.rad, i, j)
			low.Round(down.Round(down.Sub(mid, rad)))
			high.Round(up.Round(up.Add(mid, rad)))
			if !isFinite(low) || !isFinite(high) {
				return a, ErrRange
			}
			switch {
			case low.Sign() != high.Sign() || low.Sign() == 0:
				candidate.SetInt64(0)
			case low.Cmp(high) == 0:
				candidate.Set(low)
			default:
				candidate.Add(up.Ldexp(up.Set(low), -1), down.Ldexp(down.Set(high), -1))
			}
			if down.Abs(candidate); largest.Less(down) {
				largest.Set(down)
			}
			a.Set(i, j, candidate)
			if low.Cmp(high) != 0 && !exact.equals(i, j, candidate.Round(candidate)) {
				if a.undecided++; worst.Less(rad) {
					worst.Set(rad)
				}
				if candidate.Sign() != 0 {
					a.Set(i, j, mid)
				}
			}
		}
		switch {
		case worst.Sign() == 0:
		case largest.Sign() == 0:
			a.accuracy = 0
		default:
			a.accuracy = min(a.accuracy, largest.MantExp(nil)-worst.MantExp(nil)-2)
		}
	}
	return a, nil
}

// A problem is a calculation with a correctly rounded result, and its two routes.
type problem struct {
	isComplex bool // enclose and exact then give the result stacked
	// scale returns a scaling of at most limit bits that suits the problem, or nil.
	scale func(limit uint) *scaling
	// scaled calculates with it. It returns no matrix and no error if it could not decide.
	scaled func(*scaling) (Result, error)
	// prepare runs once, before the first use of enclose. A result that it returns is final.
	prepare func() (Result, error)
	// enclose returns a ball around the result from entries rounded to a context, or reports false.
	enclose func(*rnsfp.Context) (ball, bool, error)
	exact   exactResult
}

// run takes the exact route as soon as that is the faster one. Until then it raises the working
// precision of the other, for as long as entries are undecided and within the depth.
func (p *problem) run(ctx *rnsfp.Context) (Result, error) {
	prec, best := ctx.Prec(), attempt{}
	enough := prec + MaxExtraBits // to reach the depth
	for bits, more := nextPrecision(prec, 0); more; bits, more = nextPrecision(prec, bits) {
		bits = min(bits, enough)
		if result, err := p.tryScaled(worthScaling(prec, bits)); result.Real != nil || err != nil {
			return result, err
		}
		if p.prepare != nil {
			if result, err := p.prepare(); result.Real != nil || err != nil {
				return result, err
			}
			p.prepare = nil
		}
		x, ok, err := p.enclose(ctx.Working(bits))
		if ok {
			best, err = x.round(ctx, &p.exact)
		}
		if err != nil {
			return Result{}, err
		}
		missing := int(Depth(prec)+prec+64) - best.accuracy
		if ok && (best.undecided == 0 || missing <= 0) {
			break
		}
		enough = bits + uint(max(missing, 0)) + guardBits
	}
	if best.Matrix == nil || best.accuracy < int(prec)+2 {
		return Result{}, ErrTooManyBits
	}
	return Result{unstacked(best.Matrix, p.isComplex), best.undecided}, nil
}

// tryScaled takes the exact route if it needs at most limit bits, and has not been tried.
func (p *problem) tryScaled(limit uint) (Result, error) {
	if p.scale == nil {
		return Result{}, nil
	}
	s := p.scale(limit)
	if s == nil {
		return Result{}, nil
	}
	p.scale = nil
	return p.scaled(s)
}
