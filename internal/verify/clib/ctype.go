//go:build cgo && linux && (amd64 || arm64)

package clib

import (
	"math/big"
	"runtime"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// A ctype is a floating-point type of C.
type ctype struct {
	ieee.Format
	code          uint8  // in host.h
	suffix, strto string // of sin, and in place of strtod
}

var ctypes = []ctype{
	{format("binary32"), 0, "f", "strtof"},
	{format("binary64"), 1, "", "strtod"},
	{format("x87"), 2, "l", "strtold"},
	{format("binary128"), 3, "f128", "strtof128"},
}

func format(name string) ieee.Format {
	f, err := ieee.ParseFormat(name)
	if err != nil {
		panic(err)
	}
	return f
}

// typeOf returns this machine's type of prec bits, or nil.
func typeOf(prec uint) *ctype {
	i := slices.IndexFunc(ctypes, func(t ctype) bool { return t.Prec == prec })
	if i < 0 || ctypes[i].isX87() && runtime.GOARCH != "amd64" {
		return nil
	}
	return &ctypes[i]
}

func (t *ctype) isX87() bool { return t.Width == 80 }

// isWidest reports whether the type is binary128, for which printf has no conversion.
func (t *ctype) isWidest() bool { return t.Width == 128 }

// An encoding holds a number, least significant byte first: the significand, whose
// leading bit only the x87 stores, then the biased exponent, then the sign.
type encoding = [16]byte

// encode returns the encoding of v, which the type holds.
func (t *ctype) encode(v arith.Value) (e encoding) {
	var n big.Int
	var exponent int64
	switch lead := int(t.Prec - 1); {
	case v.IsRegular():
		n.Lsh(v.Mant(), uint(v.Exp()-max(v.Top(), t.Emin)+int64(lead)))
		exponent = max(v.Top()+t.Emax, 0)
	case v.IsNaN():
		n.SetBit(&n, lead-1, 1) // quiet
		fallthrough
	case v.IsInf():
		n.SetBit(&n, lead, 1)
		exponent = 2*t.Emax + 1
	}
	if v.Signbit() {
		exponent += 2*t.Emax + 2
	}
	n.SetBit(&n, int(t.SignificandBits()), 0)
	n.Or(&n, new(big.Int).Lsh(big.NewInt(exponent), t.SignificandBits())).FillBytes(e[:])
	slices.Reverse(e[:])
	return e
}
