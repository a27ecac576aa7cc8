//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	gocontext "context"
	"errors"
	"fmt"
	"math"
	"strings"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A refusal is a failure that this package finds, with its status.
type refusal struct {
	status  C.rnsfp_status
	message string
}

// refuse ends the call with a status.
func refuse(status C.rnsfp_status, format string, args ...any) {
	panic(refusal{status, fmt.Sprintf(format, args...)})
}

// check ends the call if there is an error.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

// must returns a result, or ends the call with its error.
func must[T any](result T, err error) T {
	check(err)
	return result
}

// statuses gives the status of each error. If an error wraps several, the first of them counts.
var statuses = []struct {
	err    error
	status C.rnsfp_status
}{
	{gocontext.Canceled, C.RNSFP_ERR_CANCELLED},
	{rnsfp.ErrMemory, C.RNSFP_ERR_MEMORY},
	{rnsfp.ErrShape, C.RNSFP_ERR_SHAPE},
	{rnsfp.ErrIndex, C.RNSFP_ERR_INDEX},
	{rnsfp.ErrNotFinite, C.RNSFP_ERR_NOT_FINITE},
	{rnsfp.ErrNotPositiveDefinite, C.RNSFP_ERR_NOT_POSITIVE_DEFINITE},
	{clinalg.ErrNotHermitian, C.RNSFP_ERR_NOT_HERMITIAN},
	{linalg.ErrNotReal, C.RNSFP_ERR_NOT_REAL},
	{rnsfp.ErrSingular, C.RNSFP_ERR_SINGULAR},
	{rnsfp.ErrIllConditioned, C.RNSFP_ERR_ILL_CONDITIONED},
}

// statusOf returns the status of an error, or otherwise if it has none.
func statusOf(err error, otherwise C.rnsfp_status) C.rnsfp_status {
	for _, known := range statuses {
		if errors.Is(err, known.err) {
			return known.status
		}
	}
	return otherwise
}

// finish is deferred in every call. It turns a panic into the call's status and the thread's message.
// A call from C stays on its thread, so the message reaches the right one.
func finish(status *C.rnsfp_status) {
	cause := recover()
	if cause == nil {
		noteChurn()
		return
	}
	r, ok := cause.(refusal)
	if !ok {
		err, _ := cause.(error)
		r = refusal{statusOf(err, C.RNSFP_ERR_INTERNAL), fmt.Sprint(cause)}
	}
	switch r.status {
	case C.RNSFP_ERR_INTERNAL:
		r.message = "a bug in rnsfp: " + r.message
	case C.RNSFP_ERR_CANCELLED:
		r.message = "the call was cancelled"
		releaseSoon()
	case C.RNSFP_ERR_MEMORY:
		releaseSoon()
	default:
		noteChurn()
	}
	message := []byte(strings.TrimPrefix(r.message, "rnsfp: ") + "\x00")
	*status = C.rnsfp_fail(r.status, (*C.char)(unsafe.Pointer(&message[0])))
}

// required refuses a NULL pointer to a result.
func required[T any](name string, p *T) {
	if p == nil {
		refuse(C.RNSFP_ERR_ARGUMENT, "the pointer to the result %s is NULL", name)
	}
}

// report stores a count for the caller, unless p is NULL.
func report(p *C.size_t, n int) {
	if p != nil {
		*p = C.size_t(n)
	}
}

// array returns the caller's n elements at p, as the Go type T of the same layout.
func array[T, CType any](name string, p *CType, n int) []T {
	if p == nil && n > 0 {
		refuse(C.RNSFP_ERR_ARGUMENT, "the array %s is NULL", name)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(p)), n)
}

// dimension returns a count of rows, columns or limbs. A product of two fits in an int.
func dimension(n C.size_t) int {
	if n > math.MaxInt32 {
		refuse(C.RNSFP_ERR_SHAPE, "the dimension %d is outside 0 to %d", int64(n), math.MaxInt32)
	}
	return int(n)
}
