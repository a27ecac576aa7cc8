//go:build !cgo

package mpc

import (
	"errors"

	"github.com/rnsbench/rnsbench/arith"
)

// New returns an error, because this build lacks MPC.
func New() (arith.Implementation, error) { return nil, errors.New("built without cgo") }

// NewDot returns the error of [New].
func NewDot() (arith.Implementation, error) { return New() }

// Version returns "", because this build lacks MPC.
func Version() string { return "" }
