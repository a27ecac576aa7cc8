package linerr

import "errors"

// ErrNotReal means that a function of a real matrix has a complex value.
var ErrNotReal = errors.New("rnsfp: the result is not real")
