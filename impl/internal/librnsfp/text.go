//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"strings"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/numtext"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// These bound the length of one number's text.
const (
	maxDigits   = 1_000_000
	maxFixedExp = 1 << 22
)

func (c context) fromStrings(z *C.rnsfp_matrix, rows, cols C.size_t, texts **C.char) {
	m, n := dimension(rows), dimension(cols)
	c.give(z, c.tabulate(m, n, reader[*rnsfp.Float](texts, m, n)))
}

func (c context) fromComplexStrings(z *C.rnsfp_matrix, rows, cols C.size_t, texts **C.char) {
	m, n := dimension(rows), dimension(cols)
	c.giveComplex(z, c.tabulateComplex(m, n, reader[*rnsfp.Complex](texts, m, n)))
}

// A readable is a real or a complex number.
type readable[N any] interface {
	SetString(text string) (N, error)
	Flags() rnsfp.Flags
}

// reader returns a function that sets x to element (i, j) of the caller's strings.
func reader[N readable[N]](texts **C.char, rows, cols int) func(x N, i, j int) {
	pointers := array[*C.char]("x", texts, rows*cols)
	return func(x N, i, j int) {
		text := C.GoString(pointers[i*cols+j])
		if _, err := x.SetString(text); err != nil {
			refuse(C.RNSFP_ERR_ARGUMENT, "element (%d, %d): %s", i, j, strings.TrimPrefix(err.Error(), "rnsfp: "))
		}
		if x.Flags()&(rnsfp.Overflow|rnsfp.Underflow) != 0 {
			refuseRange(i, j, numtext.Quote(text))
		}
	}
}

func (c context) toStrings(texts ***C.char, a matrix, format C.char, digits C.int) {
	if !strings.ContainsRune("efgx", rune(format)) {
		refuse(C.RNSFP_ERR_ARGUMENT, "the format %q is none of 'e', 'f', 'g' and 'x'", rune(format))
	}
	if digits > maxDigits {
		refuse(C.RNSFP_ERR_ARGUMENT, "%d digits are more than the limit of %d", digits, maxDigits)
	}
	_, cols := a.Dims()
	x := c.NewComplex()
	load := func(part *rnsfp.Float, plane *rnsfp.Matrix, n int) *rnsfp.Float {
		if exp := part.SetEntry(plane, n/cols, n%cols).MantExp(nil); format == 'f' && max(exp, -exp) > maxFixedExp {
			refuse(C.RNSFP_ERR_RANGE, "element (%d, %d) is near 2^%d, too long for the format 'f'", n/cols, n%cols, exp)
		}
		return part
	}
	*texts = c.stringArray(a.size(), func(text []byte, n int) []byte {
		if re := load(x.Real(), a.Matrix, n); a.im == nil {
			return re.Append(text, byte(format), int(digits))
		}
		load(x.Imag(), a.im, n)
		return x.Append(text, byte(format), int(digits))
	})
}

// stringArray returns one block from malloc, which holds count pointers and then the strings that they point to.
func (c context) stringArray(count int, appendString func(text []byte, n int) []byte) **C.char {
	var block unsafe.Pointer
	defer func() { C.free(block) }() // unless it is handed over
	used, size := count*int(unsafe.Sizeof(block)), 0
	grow := func(least int) {
		memory.Reserve(int64(least + least/4 - size))
		size = least + least/4
		larger := C.realloc(block, C.size_t(size))
		if larger == nil {
			refuse(C.RNSFP_ERR_MEMORY, "there is not enough memory for %d bytes of text", size)
		}
		block = larger
	}
	grow(used + 1)
	// The block may move, so it holds offsets at first. They are no pointers to the collector either.
	starts := func() []uintptr { return unsafe.Slice((*uintptr)(block), count) }
	var text []byte
	for n := range count {
		c.poll()
		if text = append(appendString(text[:0], n), 0); used+len(text) > size {
			grow(used + len(text))
		}
		starts()[n] = uintptr(used)
		used += copy(unsafe.Slice((*byte)(block), size)[used:], text)
	}
	for n := range count {
		starts()[n] += uintptr(block)
	}
	result := (**C.char)(block)
	block = nil
	return result
}
