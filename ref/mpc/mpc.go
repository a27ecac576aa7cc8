//go:build cgo

package mpc

/*
#cgo CFLAGS: -O2 -I${SRCDIR}/../internal/native
#cgo LDFLAGS: -lmpc -lmpfr -lgmp
#cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
#cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib
#include "library.h"
#include <mpc.h>

extern const struct library rnsbench_mpc, rnsbench_mpc_dot;
*/
import "C"

import (
	"unsafe"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/internal/native"
	"github.com/rnsbench/rnsbench/ref/internal/serve"
)

type reference struct{ serve.Reference }

// New returns the peer named "mpc", which rounds a sum after each multiplication and addition.
func New() (arith.Implementation, error) {
	return reference{serve.Reference{Label: "mpc", Library: native.Library{Loops: unsafe.Pointer(&C.rnsbench_mpc)}}}, nil
}

// NewDot returns the peer named "mpc-dot", which computes each sum of products with mpc_dot.
func NewDot() (arith.Implementation, error) {
	return reference{serve.Reference{Label: "mpc-dot", Library: native.Library{Loops: unsafe.Pointer(&C.rnsbench_mpc_dot)}}}, nil
}

// Build implements peer.Builder.
func (reference) Build() string { return native.BuildOnGMP("mpc_mul") }

// Version returns the version of the MPC library in use.
func Version() string { return C.GoString(C.mpc_get_version()) }
