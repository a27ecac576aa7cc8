package adapter

import (
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/galoisdiv"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// The names of the exact fallbacks that residue requests can reach.
const (
	FallbackCmp     = "comparison by mixed radix"
	FallbackRank    = "rank by mixed radix, in scaling"
	FallbackAdd     = "overflow of a sum by mixed radix"
	FallbackMul     = "overflow of a product by mixed radix"
	FallbackSign    = "sign by mixed radix"
	FallbackConvert = "rank by mixed radix, in extension and conversion"
)

type divider interface {
	QuoRem(q, r, x, y rns.Int) (galoisdiv.Effort, error)
}

// A system is a basis with the best method that it admits for each operation.
type system struct {
	*rns.Basis
	err     error // why there is no Basis
	shifter func() *rns.Shifter
	divider func() (divider, error)
	built   atomic.Int64 // bytes, of the shifter's and the divider's tables
}

// bytes estimates the memory of the tables. Those of a basis for mixed radix and for
// conversion to binary take at most 4n² and 8n² bytes.
func (s *system) bytes() int {
	if s.err != nil {
		return 0
	}
	return 12*s.Len()*s.Len() + int(s.built.Load())
}

func newSystem(moduli arith.Basis) *system {
	basis, err := rns.NewBasis(moduli...)
	if err != nil {
		return &system{err: err}
	}
	s, n := &system{Basis: basis}, basis.Len()
	shifter := func() *rns.Shifter {
		if shifter, err := basis.NewOnePassShifter(""); err == nil {
			s.built.Add(int64(roundingTableBytes(n)))
			return shifter
		}
		const steps, bytesPerModulus = 63, 32
		if shifter, err := basis.NewStepShifter(steps); err == nil {
			s.built.Add(int64(steps * bytesPerModulus * n))
			return shifter
		}
		return basis.NewClassicalShifter() // a modulus is even
	}
	newDivider := func() (divider, error) {
		if d, err := galoisdiv.NewDivider(basis); err == nil {
			s.built.Add(int64(d.TableBytes()))
			return d, nil
		}
		return galoisdiv.NewNewton(basis) // there are no index tables for these moduli
	}
	s.shifter, s.divider = sync.OnceValue(shifter), sync.OnceValues(newDivider)
	return s
}

// A residueCall is one request and its answer.
type residueCall struct {
	*arith.Request
	factor    *rns.Factor    // for scaling; nil if K shares a factor with a modulus
	extension *rns.Extension // for base extension
	answer    arith.Answer
}

// A residueLoop performs one operation on one basis.
type residueLoop struct {
	impl      *Implementation
	system    *system
	evaluator *rns.Evaluator
	calls     []residueCall
	perform   func(*residueCall) // nil if the calls are in groups
	groups    []rowGroup

	fallback  string     // the name of the operation's exact fallback, if it has one
	fallbacks func() int // how often the evaluator has taken it
	reported  int        // how many of those impl has counted
}

func (impl *Implementation) prepareResidues(row operation, requests []arith.Request) loop {
	op, basis := requests[0].Op, requests[0].Basis
	s := impl.systems.Get(basis.String(), func() *system { return newSystem(basis) })
	if s.err != nil {
		return declined{len(requests), s.err}
	}
	l := &residueLoop{impl: impl, system: s, evaluator: s.NewEvaluator(), calls: make([]residueCall, len(requests))}
	for i := range requests {
		c := &l.calls[i]
		if c.Request, c.answer.Kind = &requests[i], op.Result(); c.answer.Kind == arith.Integer {
			c.answer.Residues = s.NewInt()
		}
	}
	var reason error
	if l.perform, reason = row.residues(l); reason != nil {
		return declined{len(requests), reason}
	}
	return l
}

func (l *residueLoop) compare() (func(*residueCall), error) {
	l.fallback, l.fallbacks = FallbackCmp, func() int { return int(l.evaluator.Fallbacks().Cmp) }
	return func(c *residueCall) { c.answer.Order = arith.Order(l.evaluator.Cmp(c.X, c.Y)) }, nil
}

func (l *residueLoop) sign() (func(*residueCall), error) {
	l.fallback, l.fallbacks = FallbackSign, func() int { return int(l.evaluator.Fallbacks().Sign) }
	return func(c *residueCall) { c.answer.Order = arith.Order(l.evaluator.Sign(c.X)) }, nil
}

func (l *residueLoop) addOverflow() (func(*residueCall), error) {
	l.fallback, l.fallbacks = FallbackAdd, func() int { return int(l.evaluator.Fallbacks().AddOverflow) }
	return func(c *residueCall) { c.answer.Order = oneIf(l.evaluator.AddOverflows(c.X, c.Y)) }, nil
}

func (l *residueLoop) mulOverflow() (func(*residueCall), error) {
	l.fallback, l.fallbacks = FallbackMul, func() int { return int(l.evaluator.Fallbacks().MulOverflow) }
	return func(c *residueCall) { c.answer.Order = oneIf(l.evaluator.MulOverflows(c.X, c.Y)) }, nil
}

func oneIf(yes bool) arith.Order {
	if yes {
		return 1
	}
	return 0
}

func (l *residueLoop) extend() (perform func(*residueCall), err error) {
	l.countRankFallbacks(FallbackConvert)
	for i := range l.calls {
		c := &l.calls[i]
		if c.extension, err = l.system.NewExtension(c.Further...); err != nil {
			return nil, err
		}
		c.answer.Residues = make([]uint64, len(c.Further))
	}
	return func(c *residueCall) { l.evaluator.Extend(c.answer.Residues, c.X, c.extension) }, nil
}

func (l *residueLoop) toWhole() (func(*residueCall), error) {
	l.countRankFallbacks(FallbackConvert)
	for i := range l.calls {
		l.calls[i].answer.N = new(big.Int)
	}
	return func(c *residueCall) { l.evaluator.Big(c.answer.N, c.X) }, nil
}

func (l *residueLoop) fromWhole() (func(*residueCall), error) {
	return func(c *residueCall) { l.system.Reduce(c.answer.Residues, c.N) }, nil
}

func (l *residueLoop) countRankFallbacks(name string) {
	l.fallback, l.fallbacks = name, func() int { return int(l.evaluator.Fallbacks().Rank) }
}

func (l *residueLoop) scale() (func(*residueCall), error) {
	l.countRankFallbacks(FallbackRank)
	for i := range l.calls {
		l.calls[i].factor, _ = l.system.NewFactor(l.calls[i].K)
	}
	return func(c *residueCall) {
		if c.factor != nil {
			l.evaluator.Scale(c.answer.Residues, c.X, c.factor)
		} else {
			l.evaluator.ScaleClassical(c.answer.Residues, c.X, new(big.Int).SetUint64(c.K))
		}
	}, nil
}

func (l *residueLoop) shift() (func(*residueCall), error) {
	// Any longer shift gives 0 as well, and this one fits a uint everywhere.
	const maxShift = 64 * arith.MaxModuli
	l.countRankFallbacks(FallbackRank)
	shifter := l.system.shifter()
	return func(c *residueCall) { l.evaluator.Shift(c.answer.Residues, c.X, uint(min(c.K, maxShift)), shifter) }, nil
}

func (l *residueLoop) divide() (func(*residueCall), error) {
	d, err := l.system.divider()
	remainder := l.system.NewInt()
	return func(c *residueCall) {
		if c.answer.Kind == arith.Error {
			return
		}
		if _, err := d.QuoRem(c.answer.Residues, remainder, c.X, c.Y); err != nil {
			c.answer = arith.Errorf("%v", err)
		}
	}, err
}

func (*residueLoop) release() {}

func (l *residueLoop) run() {
	for _, g := range l.groups {
		l.evaluator.ConvertRows(g.z, g.x, g.conversion)
	}
	for i := 0; i < len(l.calls) && l.perform != nil; i++ {
		l.perform(&l.calls[i])
	}
}

func (l *residueLoop) appendAnswers(answers []arith.Answer) []arith.Answer {
	if l.fallback != "" {
		taken := l.fallbacks()
		l.impl.mu.Lock()
		l.impl.fallbacks[l.fallback] += taken - l.reported
		l.impl.mu.Unlock()
		l.reported = taken
	}
	for _, g := range l.groups {
		g.collect()
	}
	for i := range l.calls {
		answers = append(answers, l.calls[i].answer)
	}
	return answers
}
