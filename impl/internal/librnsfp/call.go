//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	gocontext "context"
	"sync/atomic"
	"time"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A duration says how long a routine can take. routines.txt gives one to each.
type duration int

const (
	instant duration = iota // the same short time for any operands
	short                   // in proportion to the elements of its operands and results
	long                    // any time, even for small operands
)

// A call is what the generated code knows of one call from C.
type call struct {
	name     string
	duration duration
	complex  bool             // whether the operands may be
	ctx      *C.rnsfp_context // the parameter of that type, if there is one
	operands []C.rnsfp_matrix // the matrices that must be given
	elements float64          // rows times cols, if those are parameters
}

// operands are the values of a call's operands.
type operands [3]matrix

// fewElements is the most on which a short routine is not worth making cancellable. That costs as
// much as an operation on a few elements, and so many take a fraction of a second at any precision.
const fewElements = 64

// run looks up the call's handles and calls the routine. Unless the call names a context, the routine
// gets that of the first operand with the most bits, and all operands are extended to it.
func (k call) run(routine func(context, operands)) {
	var c context
	var m operands
	elements := max(k.elements, 1)
	for i, handle := range k.operands {
		if m[i] = matrices.get(handle.id); i == 0 || m[i].ctx.Prec() > c.Prec() {
			c = m[i].ctx
		}
		if m[i].im != nil && !k.complex {
			refuse(C.RNSFP_ERR_COMPLEX, "%s needs real input, and this is complex", k.name)
		}
		elements *= float64(max(m[i].size(), 1)) // a product, since a row and a column may be broadcast
	}
	if k.ctx != nil {
		c = contexts.get(k.ctx.id)
	}
	if k.duration == instant || k.duration == short && elements <= fewElements {
		routine(c, k.extend(c, m))
		return
	}
	running.Add(1)
	defer running.Add(-1)
	check(c.Run(newHostContext(), func(cancellable *rnsfp.Context) error {
		c.Context = cancellable
		routine(c, k.extend(c, m))
		return nil
	}))
}

func (k call) extend(c context, m operands) operands {
	if k.ctx == nil {
		for i := range k.operands {
			m[i] = m[i].planes(c.adopt)
		}
	}
	return m
}

// poll ends the call if it has been cancelled. A loop over single elements must call it.
func (c context) poll() { (*core.Context)(c.Context).Poll() }

// The least times between two visits to the host, and between two of its cancel checks. A check
// is rarer since Python's has to wait for the interpreter's lock.
const (
	visitInterval = time.Millisecond
	checkInterval = 50 * time.Millisecond
)

// A hostContext is cancelled by the host's cancel check. The library calls Err at short intervals on
// every thread that it uses. On the calling thread, Err also lets the host take its signals.
type hostContext struct {
	gocontext.Context
	nextVisit atomic.Int64  // a time since loaded
	nextCheck time.Duration // likewise; it is written only on the calling thread
	cancelled atomic.Bool
}

var loaded = time.Now()

func newHostContext() *hostContext {
	now := time.Since(loaded)
	h := &hostContext{Context: gocontext.Background(), nextCheck: now + checkInterval}
	h.nextVisit.Store(int64(now + visitInterval))
	return h
}

func (h *hostContext) Err() error {
	if now := time.Since(loaded); int64(now) >= h.nextVisit.Load() && !h.cancelled.Load() && bool(C.host_is_caller()) {
		ask := now >= h.nextCheck
		h.cancelled.Store(bool(C.host_visit(C.bool(ask))))
		if now = time.Since(loaded); ask {
			h.nextCheck = now + checkInterval
		}
		h.nextVisit.Store(int64(now + visitInterval))
	}
	if h.cancelled.Load() {
		return gocontext.Canceled
	}
	return nil
}
