package core

import (
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/internal/cache"
)

// The standard bases, and the contexts on them, are cached. A context counts with the tables of its
// basis, since it keeps them alive.

// MaxWorkingPrec is the greatest precision that WithPrec takes. Its basis has nearly kernel.MaxModuli moduli.
const MaxWorkingPrec = 100_000

type basisKey struct {
	count int
	level kernel.Level
}

// A ContextKey is all that sets one cached context apart from another. It also serves as
// the key of tables that other packages keep for such a context.
type ContextKey struct {
	prec      uint
	level     kernel.Level
	roundEach bool
	threads   int
}

var (
	bases    = cache.New[basisKey]((*residue.Basis).Bytes)
	contexts = cache.New[ContextKey]((*Context).Bytes)
)

// Bytes returns the size of the tables that c keeps alive now.
func (c *Context) Bytes() int { return c.basis.Bytes() }

// StandardBasis returns the basis of the count largest primes.
func StandardBasis(count int, level kernel.Level, poll func()) *residue.Basis {
	return bases.Get(basisKey{count, level}, func() *residue.Basis { return residue.BuildStandard(count, level, poll) })
}

// Context returns the context that k describes.
func (k ContextKey) Context() *Context { return k.context(func() {}) }

func (k ContextKey) context(poll func()) *Context {
	return contexts.Get(k, func() *Context {
		basis := StandardBasis(residue.PrimesFor(residue.StandardCapacity(k.prec)), k.level, poll)
		return newContext(basis, k.prec, k.roundEach, k.threads, poll)
	})
}

// WithPrec returns a context with deferred rounding on the standard basis, with
// the kernel and threads of c. It is cancelled when c is, so a cache must hold
// [ContextKey.Context] instead. prec is from 2 to MaxWorkingPrec.
func (c *Context) WithPrec(prec uint) *Context {
	if c.watch.active() {
		return c.watch.context(c.KeyFor(prec))
	}
	return c.KeyFor(prec).Context()
}

// KeyFor returns the key of c.WithPrec(prec).
func (c *Context) KeyFor(prec uint) ContextKey {
	return ContextKey{prec: prec, level: c.Level(), threads: c.threads}
}

// Working returns a context of at least prec bits, or of MaxWorkingPrec if that is less.
// Rounding the precision up keeps the cached contexts few.
func (c *Context) Working(prec int64) *Context {
	return c.WithPrec(uint(min((prec+31)&^31, MaxWorkingPrec)))
}

// ContextFor returns the context that a zero value takes for a precision.
func ContextFor(prec uint, roundEach bool) (_ *Context, err error) {
	defer Catch(&err)
	if err := checkPrec(prec); err != nil {
		return nil, err
	}
	level, err := Config{}.level()
	if err != nil {
		return nil, err
	}
	return ContextKey{prec: prec, level: level, roundEach: roundEach}.Context(), nil
}

// NearestContext is ContextFor for callers that cannot fail: it clamps the
// precision, and passes over a kernel that cannot run.
func NearestContext(prec uint) *Context {
	level, err := Config{}.level()
	if err != nil {
		level = kernel.Best()
	}
	return ContextKey{prec: min(max(prec, MinPrec), MaxPrec), level: level}.Context()
}
