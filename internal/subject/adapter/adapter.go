// Package adapter makes this project's arithmetic an [arith.Implementation]:
// impl/rnsfp answers the floating-point requests, and impl/rns with
// impl/galoisdiv the residue requests.
package adapter

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/cache"
)

// Name is the implementation's name.
const Name = "rnsfp"

// An Implementation is the residue arithmetic with one choice of options.
type Implementation struct {
	options []rnsfp.Option
	pools   *cache.Cache[uint, loopPool] // by precision
	systems *cache.Cache[string, system] // by basis

	mu        sync.Mutex
	kernel    string
	fallbacks map[string]int
}

// RNSFP returns the implementation on the named kernel, or on the default one
// for "".
func RNSFP(kernel string) arith.Implementation { return New(rnsfp.WithKernel(kernel)) }

// New returns the implementation whose contexts have the given options. They
// must not include RoundEach: it rounds each result itself, and a second
// rounding would report every one as exact.
func New(options ...rnsfp.Option) *Implementation {
	return &Implementation{
		options: options, fallbacks: map[string]int{},
		pools: cache.New[uint]((*loopPool).bytes), systems: cache.New[string]((*system).bytes),
	}
}

// Name implements [arith.Implementation].
func (*Implementation) Name() string { return Name }

// Variant names the kernel, once a floating-point request has used it.
func (impl *Implementation) Variant() string {
	impl.mu.Lock()
	defer impl.mu.Unlock()
	return impl.kernel
}

// Counters returns how often residue requests have needed each exact fallback.
func (impl *Implementation) Counters() map[string]int {
	impl.mu.Lock()
	defer impl.mu.Unlock()
	return maps.Clone(impl.fallbacks)
}

// pool returns the context and the idle loops of a precision.
func (impl *Implementation) pool(prec uint) *loopPool {
	return impl.pools.Get(prec, func() *loopPool {
		ctx, err := rnsfp.NewContext(prec, impl.options...)
		if err == nil {
			impl.mu.Lock()
			defer impl.mu.Unlock()
			impl.kernel = ctx.Kernel()
		}
		return &loopPool{ctx: ctx, err: err, moduli: int(prec)/25 + 8}
	})
}

// A loop performs neighbouring requests that share an operation, and a
// precision or a basis.
type loop interface {
	run()
	appendAnswers([]arith.Answer) []arith.Answer
	release()
}

// Prepare implements [arith.Implementation].
func (impl *Implementation) Prepare(requests []arith.Request) (arith.Batch, error) {
	b := &batch{size: len(requests)}
	for len(requests) > 0 {
		n := 1
		for n < len(requests) && sameLoop(&requests[0], &requests[n]) {
			n++
		}
		l, err := impl.prepareLoop(requests[:n])
		if err != nil {
			return nil, err
		}
		b.loops, requests = append(b.loops, l), requests[n:]
	}
	return b, nil
}

func (impl *Implementation) prepareLoop(requests []arith.Request) (loop, error) {
	switch row, pastLimit := operations[requests[0].Op], requests[0].CheckLimits(); {
	case pastLimit != nil:
		return declined{len(requests), pastLimit}, nil //nolint:nilerr // To decline is an answer.
	case row.floats != nil:
		return impl.prepareFloats(row, requests)
	case row.complex != nil:
		return impl.prepareComplex(row, requests)
	case row.residues != nil:
		return impl.prepareResidues(row, requests), nil
	}
	return declined{len(requests), errors.New("has no " + requests[0].Op.String())}, nil
}

func sameLoop(a, b *arith.Request) bool {
	return a.Op == b.Op && a.Prec == b.Prec && slices.Equal(a.Basis, b.Basis) && a.CheckLimits() == nil && b.CheckLimits() == nil
}

// declined answers every one of its requests as unsupported.
type declined struct {
	count  int
	reason error
}

func (declined) run() {}

func (declined) release() {}

func (d declined) appendAnswers(answers []arith.Answer) []arith.Answer {
	for range d.count {
		answers = append(answers, arith.Answer{Kind: arith.Unsupported, Message: d.reason.Error()})
	}
	return answers
}

type batch struct {
	loops []loop
	size  int
}

func (b *batch) Run(repeats int) error {
	for range repeats {
		for _, l := range b.loops {
			l.run()
		}
	}
	return nil
}

func (b *batch) Answers() []arith.Answer {
	answers := make([]arith.Answer, 0, b.size)
	for _, l := range b.loops {
		answers = l.appendAnswers(answers)
	}
	return answers
}

func (b *batch) Close() {
	for _, l := range b.loops {
		l.release()
	}
	b.loops = nil
}
