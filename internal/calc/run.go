package calc

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/rational"
	"github.com/rnsbench/rnsbench/internal/progress"
	"github.com/rnsbench/rnsbench/internal/stages"
)

// An Answer is the result of a [Problem].
type Answer struct {
	Warnings []string // about entries that lack their usual accuracy

	problem *Problem
	ctx     *rnsfp.Context
	// The operands: as they are written, for a calculation that takes them so, or else rounded.
	written  []rational.Matrix
	operands []rational.Dense

	result  rational.Dense
	vectors []rational.Dense // those of the calculation's Vectors, if they are wanted
	elapsed time.Duration    // by the calculation alone

	isGeneral bool // it is an eigenproblem that the references' symmetric routine cannot solve
}

// Run calculates, until that is done or ctx ends.
func (p *Problem) Run(ctx context.Context, meter progress.Meter) (*Answer, error) {
	var options []rnsfp.Option
	if p.Compare {
		options = append(options, rnsfp.WithThreads(1))
	}
	arithmetic, err := rnsfp.NewContext(p.Prec, options...)
	if err != nil {
		return nil, err
	}
	a := &Answer{problem: p}
	ctx = stages.Notify(ctx, func(stage string) { meter(p.Name+": "+stage, 0, 0) })
	err = arithmetic.Run(ctx, func(c *rnsfp.Context) error {
		a.ctx = c
		if p.asWritten != nil {
			return a.runAsWritten(meter)
		}
		for _, o := range p.operands {
			m, err := a.loadRounded(o, meter)
			if err != nil {
				return err
			}
			a.operands = append(a.operands, m)
		}
		return a.runOnRounded(meter)
	})
	return a, a.explain(err)
}

func (a *Answer) runAsWritten(meter progress.Meter) error {
	for _, o := range a.problem.operands {
		m, err := a.loadWritten(o, meter)
		if err != nil {
			return err
		}
		a.written = append(a.written, m)
	}
	meter(a.problem.Name, 0, 0)
	return a.timed(func() error { return a.problem.asWritten(a) })
}

func (a *Answer) runOnRounded(meter progress.Meter) error {
	meter(a.problem.Name, 0, 0)
	a.result = rational.NewDense(a.ctx, a.problem.rows, a.problem.cols, a.problem.isComplex)
	return a.timed(func() error { return a.problem.onRounded(a, meter) })
}

func (a *Answer) timed(work func() error) error {
	start := time.Now()
	defer func() { a.elapsed = time.Since(start) }()
	return work()
}

// leastNormHint ends a refusal of solve.
const leastNormHint = "; calc leastnorm gives the shortest of the best solutions"

// explain puts a failure of the arithmetic in the user's terms.
func (a *Answer) explain(err error) error {
	p := a.problem
	m, hint, advice := p.operands[0], "", ""
	if p.Name == "solve" {
		hint = leastNormHint
	}
	if p.Prec < rnsfp.MaxPrec {
		advice = "; a higher --prec reaches further"
	}
	switch {
	case errors.Is(err, rnsfp.ErrSingular) && p.Name == "roots":
		return fmt.Errorf("%s: all the coefficients are zero, so every number is a root", m.Name)
	case errors.Is(err, rnsfp.ErrSingular) && a.isGeneral:
		return fmt.Errorf("%s and %s: the pencil is singular: det(A − λB) is 0 for every λ", m.Name, p.operands[len(p.operands)-1].Name)
	case errors.Is(err, rational.ErrLongDenominators):
		return fmt.Errorf("%s: over their common denominator the numbers need more than %d bits, which is the limit at this precision; "+
			"write those of extreme size as hexadecimal floats", m.Name, p.Prec+rational.MaxExtraBits)
	case errors.Is(err, rnsfp.ErrIllConditioned) && (a.isGeneral || p.Name == "roots" || p.Name == "expm"):
		return fmt.Errorf("%s: %s", m.Name, strings.TrimPrefix(err.Error(), "rnsfp: "))
	case errors.Is(err, rnsfp.ErrSingular) && m.Rows > m.Cols:
		return fmt.Errorf("%s: the matrix is singular: its columns are linearly dependent%s", m.Name, hint)
	case errors.Is(err, rnsfp.ErrSingular):
		return fmt.Errorf("%s: the matrix is singular%s", m.Name, hint)
	case errors.Is(err, rational.ErrTooManyBits):
		return fmt.Errorf("%s: the %s depends on more than the first %d bits of the numbers, which is the limit at this precision",
			m.Name, p.result, p.Prec+rational.MaxExtraBits)
	case errors.Is(err, rnsfp.ErrIllConditioned):
		return fmt.Errorf("%s: the matrix is too ill-conditioned for %d bits%s", m.Name, p.Prec, advice)
	case errors.Is(err, rational.ErrRange):
		return fmt.Errorf("%s: the %s, or the inverse that its proof needs, is outside the exponent range", m.Name, p.result)
	case errors.Is(err, rnsfp.ErrNotFinite) && p.Vectors != nil:
		return fmt.Errorf("%s: one of the values is outside the exponent range", m.Name)
	case errors.Is(err, rnsfp.ErrNotFinite):
		return fmt.Errorf("%s: the %s is outside the exponent range", m.Name, p.result)
	}
	return err
}
