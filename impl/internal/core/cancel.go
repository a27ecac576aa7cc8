package core

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/rnsbench/rnsbench/internal/memory"
)

// Work stops early for two reasons: it is cancelled, or it does not fit in memory. Either is a
// panic, so that no function in between needs an error result, and [Catch] turns it into an error.
// The signal to cancel travels with the [Context], which every operation has already.

// A watch connects the contexts of one call to [Context.Run] with its context.Context.
type watch struct {
	ctx   context.Context
	outer *watch // of an enclosing Run, or nil
	ended atomic.Bool

	// working has the contexts that WithPrec has made. Asking twice must give the same pointer, since the
	// fastest scalar path compares them. They are weak, so that a long job holds only the tables in use.
	mutex   sync.Mutex
	working map[ContextKey]weak.Pointer[Context]
}

func (w *watch) active() bool { return w != nil && !w.ended.Load() }

// attach returns a copy of c that w cancels.
func (w *watch) attach(c *Context) *Context {
	watched := *c
	watched.watch = w
	return &watched
}

// context returns the context of a key, which w cancels.
func (w *watch) context(key ContextKey) *Context {
	w.poll()
	plain := key.context(w.poll)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	c := w.working[key].Value()
	if c == nil {
		if c = w.attach(plain); w.working == nil {
			w.working = make(map[ContextKey]weak.Pointer[Context])
		}
		w.working[key] = weak.Make(c)
	}
	return c
}

// A cancellation is what Poll panics with.
type cancellation struct{ err, cause error }

func (c cancellation) Error() string { return "rnsfp: the work was stopped: " + c.cause.Error() }

func (c cancellation) Unwrap() []error { return []error{c.err, c.cause} }

func (w *watch) poll() {
	for ; w.active(); w = w.outer {
		if err := w.ctx.Err(); err != nil {
			panic(cancellation{err, context.Cause(w.ctx)})
		}
	}
}

// Poll panics if the work on c, which may be nil, has been cancelled. It takes a few nanoseconds.
// Sharing a range, making a matrix and multiplying matrices all poll. A loop that can run for
// a tenth of a second without those must call it.
func (c *Context) Poll() {
	if c != nil && c.watch != nil {
		c.watch.poll()
	}
}

// Run calls work with a copy of c whose operations stop when ctx ends, as do those of the working
// contexts made from it. It returns the error of work, or that of a stop. After that the copy is an
// ordinary context, so the results stay usable.
func (c *Context) Run(ctx context.Context, work func(*Context) error) (err error) {
	w := &watch{ctx: ctx}
	if c.watch.active() {
		w.outer = c.watch
	}
	defer w.ended.Store(true)
	defer Catch(&err)
	w.poll()
	return work(w.attach(c))
}

// Catch must be deferred. It turns a cancellation or a lack of memory into *err. Any other panic goes on.
func Catch(err *error) {
	switch cause := recover(); {
	case cause == nil:
	case isStop(cause):
		*err = cause.(error) //nolint:forcetypeassert // isStop has checked it.
	default:
		panic(cause)
	}
}

// isStop reports whether the value of a panic is a cancellation or a lack of memory.
func isStop(cause any) bool {
	err, _ := cause.(error)
	_, cancelled := errors.AsType[cancellation](err)
	return cancelled || errors.Is(err, memory.ErrExhausted)
}
