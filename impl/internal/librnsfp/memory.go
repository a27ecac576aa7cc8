//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

import (
	"sync/atomic"
	"time"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// Go collects garbage only as it allocates, so a host that has finished with the library would
// keep the memory of its work for minutes. Therefore a timer is restarted whenever much memory has
// been allocated or freed, and returns what is unused to the system when it runs out. A busy loop
// keeps restarting it, and goes on reusing its pages.
const (
	worthReturning = 32 << 20 // bytes
	pause          = 250 * time.Millisecond
)

var (
	freed     atomic.Int64 // bytes of matrices, since the library was loaded
	lastChurn atomic.Int64 // bytes allocated or freed, when the timer was last restarted
	running   atomic.Int64 // cancellable calls in progress
	timer     *time.Timer
)

func init() {
	timer = time.AfterFunc(time.Hour, func() {
		if running.Load() > 0 {
			releaseSoon()
		} else {
			memory.Release()
		}
	})
	timer.Stop()
}

func releaseSoon() { timer.Reset(pause) }

// noteChurn restarts the timer if much memory has been allocated or freed since it last did.
func noteChurn() {
	if churn := memory.Reserved() + freed.Load(); churn-lastChurn.Load() >= worthReturning {
		lastChurn.Store(churn)
		releaseSoon()
	}
}

func (c context) matrixFree(a matrix) {
	matrices.remove(a.id)
	const head = 32 // bytes of an element, beside a word for each modulus
	bytes := int64(a.size()) * int64(head+8*len((*core.Context)(c.Context).Basis().List()))
	if freed.Add(bytes); a.im != nil {
		freed.Add(bytes)
	}
}
