package rnsfp

import (
	"context"

	"github.com/rnsbench/rnsbench/impl/internal/core"
)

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
