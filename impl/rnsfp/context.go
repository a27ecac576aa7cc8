package rnsfp

import (
	"context"
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// The precisions that [NewContext] accepts, in bits.
const (
	MinPrec = core.MinPrec // 2
	MaxPrec = core.MaxPrec // 16384
)

// A Context fixes a precision and a basis, and holds their tables. It never
// changes and is safe to share. Contexts of equal precision and moduli are
// interchangeable, and the receiver's decides how an operation runs.
type Context core.Context

func (c *Context) core() *core.Context { return (*core.Context)(c) }

// NewContext returns a context of prec bits, from 2 to 16384.
func NewContext(prec uint, opts ...Option) (*Context, error) {
	var o options
	for _, opt := range opts {
		if opt != nil {
			opt(&o)
		}
	}
	if o.namedThreads && o.config.Threads < 1 {
		return nil, fmt.Errorf("rnsfp: the number of threads is %d, and must be at least 1", o.config.Threads)
	}
	c, err := core.NewContext(prec, o.config)
	return (*Context)(c), err
}

// Prec returns the precision in bits.
func (c *Context) Prec() uint { return c.core().Prec() }

// Moduli returns the basis, largest first.
func (c *Context) Moduli() []uint64 { return c.core().Moduli() }

// Kernel returns "generic", "avx2" or "avx512".
func (c *Context) Kernel() string {
	return c.core().Level().String()
}

// An Option changes what [NewContext] makes.
type Option func(*options)

type options struct {
	config       core.Config
	namedThreads bool
}

// RoundEach makes every operation round to the context's precision, as MPFR and
// math/big do. Use it for code ported from big.Float.
func RoundEach() Option { return func(o *options) { o.config.RoundEach = true } }

// WithModuli names the basis: at most 4092 odd, pairwise coprime moduli below
// 2^50, in any order, whose product is at least 2^(2p+8).
func WithModuli(m ...uint64) Option {
	m = append([]uint64{}, m...) // not nil, even if empty
	return func(o *options) { o.config.Moduli = m }
}

// WithThreads bounds the goroutines that one vector or matrix operation uses.
// The default is GOMAXPROCS. Results do not depend on it.
func WithThreads(n int) Option {
	return func(o *options) { o.config.Threads, o.namedThreads = n, true }
}

// WithKernel chooses one of [Kernels], and takes precedence over RNSFP_KERNEL in
// the environment. The default is the fastest. Results do not depend on it.
func WithKernel(name string) Option { return func(o *options) { o.config.Kernel = name } }

// Kernels returns the kernels that this processor can run, slowest first.
func Kernels() []string {
	return core.Kernels()
}

// Run calls work with a context that is like c, except that its operations stop within a second
// when ctx ends. Run returns the error of work. If an operation was stopped, the error wraps
// ctx.Err() and [context.Cause]; if one ran out of memory, it wraps [ErrMemory].
//
// An operation runs under the context of its receiver or, if that has none yet or there is
// no receiver, of its first operand. So make the results from the context that work is given,
// and pass other matrices through [Matrix.WithContext]:
//
//	err := c.Run(ctx, func(c *rnsfp.Context) error {
//		return x.WithContext(c).Solve(a, b)
//	})
//
// A stopped method that returns an error returns that one. Any other panics with it, and Run
// recovers the panic, so a goroutine that work starts needs a Run of its own. A stopped
// operation leaves valid but unspecified numbers in its receiver, and changes no other operand.
// Operations on single numbers are short, and do not stop.
//
// When Run has returned, ctx no longer matters, and all that work made stays usable.
func (c *Context) Run(ctx context.Context, work func(c *Context) error) error {
	return c.core().Run(ctx, func(c *core.Context) error { return work((*Context)(c)) })
}

// WithContext returns a view of m whose operations run under c: with its kernel and threads, and
// until its [Context.Run] is cancelled. It panics with [ErrContext] unless c has the precision and
// moduli of m. The view of a zero value has no elements.
func (m *Matrix) WithContext(c *Context) *Matrix { return (*Matrix)(m.core().Under(c.core())) }

// WithContext is [Matrix.WithContext] for a vector.
func (v *Vector) WithContext(c *Context) *Vector { return (*Vector)(v.column().Under(c.core())) }
