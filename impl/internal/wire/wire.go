// Package wire defines the binary, text and JSON encodings of floats, vectors
// and matrices, real and complex. They hold values in positional form, so they do not depend on
// a basis or a kernel. docs/formats.md specifies them.
package wire

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/numtext"
)

// version is the one that the encoders write. The decoders must go on reading
// every earlier one.
const version = 1

// Limits on what is encoded or decoded.
const (
	minPrec, maxPrec = 2, 16384

	// An element x has 2^(-maxTop-1) ≤ |x| < 2^maxTop. Only a single number, which may
	// be unrounded, reaches further.
	maxTop          = 1<<30 - 1
	maxUnroundedTop = 1 << 33

	// maxBits bounds elements·(precision+64). The input's length would not bound the
	// memory, since a zero is encoded in one byte but decoded into a whole element.
	maxBits = 1 << 36
)

// Kind is the type of an encoded value. The binary encoding stores it.
type Kind uint8

// The kinds of value.
const (
	Float Kind = iota
	Vector
	Matrix
	Complex
	CVector
	CMatrix
)

var kindNames = []string{"float", "vector", "matrix", "complex", "cvector", "cmatrix"}

func (k Kind) String() string {
	if k > CMatrix {
		return fmt.Sprintf("value of unknown kind %d", uint8(k))
	}
	return kindNames[k]
}

// IsComplex reports whether each number of the kind has two elements: its real and its imaginary part.
func (k Kind) IsComplex() bool { return k >= Complex }

// Dimensions returns 0 for a single number, 1 for a vector and 2 for a matrix.
func (k Kind) Dimensions() int { return int(k % Complex) }

// A Header describes a value without its elements.
type Header struct {
	Shape     []int // none for a float, the length of a vector, rows and columns of a matrix
	Prec      uint  // 0 for a value that has no context yet
	Mode      big.RoundingMode
	RoundEach bool
	Complex   bool
	// Only the binary encoding keeps the accuracy of a single number, and that of its imaginary part.
	Acc, ImagAcc big.Accuracy
}

// Kind returns the kind of value that h describes.
func (h Header) Kind() Kind {
	if h.Complex {
		return Complex + Kind(len(h.Shape))
	}
	return Kind(len(h.Shape))
}

// A Value is a number, a vector, or a matrix stored row by row. Each real part is followed by its
// imaginary part, if there is one.
type Value struct {
	Header
	Elements []dyadic.Number
}

// A Codec is one of the encodings.
type Codec struct {
	encode func(buf []byte, v Value) ([]byte, error)
	decode func(data []byte) (Value, error)
}

// The encodings.
var (
	Binary = Codec{encodeBinary, decodeBinary}
	Text   = Codec{encodeText, decodeText}
	JSON   = Codec{encodeJSON, decodeJSON}
)

// Append appends the encoding of v to buf. It refuses what Decode would refuse.
func (c Codec) Append(buf []byte, v Value) ([]byte, error) {
	if err := v.validate(); err != nil {
		return nil, err
	}
	return c.encode(buf, v)
}

// Decode reads a value of the given kind, which must fill data.
func (c Codec) Decode(data []byte, kind Kind) (Value, error) {
	v, err := c.decode(data)
	if err != nil {
		return Value{}, err
	}
	if v.Kind() != kind {
		return Value{}, fmt.Errorf("found a %v, not a %v", v.Kind(), kind)
	}
	if err := v.validate(); err != nil {
		return Value{}, err
	}
	return v, nil
}

// count checks h and returns the number of elements that it calls for.
func (h Header) count() (int64, error) {
	if h.Prec != 0 && (h.Prec < minPrec || h.Prec > maxPrec) {
		return 0, fmt.Errorf("precision %d is not from %d to %d", h.Prec, minPrec, maxPrec)
	}
	if h.Mode > big.ToPositiveInf || h.Acc > big.Above || h.ImagAcc > big.Above {
		return 0, errors.New("unknown rounding mode or accuracy")
	}
	count := int64(1)
	if h.Complex {
		count = 2
	}
	for _, size := range h.Shape {
		if size < 0 || size > math.MaxInt32 {
			return 0, fmt.Errorf("dimension %d is not from 0 to %d", size, math.MaxInt32)
		}
		if size > 0 && h.Prec == 0 {
			return 0, fmt.Errorf("a %v of shape %v needs a precision", h.Kind(), h.Shape)
		}
		count *= int64(size)
	}
	if limit := maxBits / int64(h.Prec+64); count > limit {
		return 0, fmt.Errorf("%d elements pass the limit of %d at %d bits", count, limit, h.Prec)
	}
	return count, nil
}

func (v Value) validate() error {
	count, err := v.count()
	if err != nil {
		return err
	}
	if count != int64(len(v.Elements)) {
		return fmt.Errorf("found %d elements, want %d", len(v.Elements), count)
	}
	for i, n := range v.Elements {
		if err := v.validateElement(n); err != nil {
			return v.blame(i, err)
		}
	}
	return nil
}

func (h Header) validateElement(n dyadic.Number) error {
	if n.Form != dyadic.Finite {
		return nil
	}
	limit := int64(maxTop)
	switch {
	case h.Prec == 0:
		return errors.New("a nonzero number needs a precision")
	case len(h.Shape) == 0:
		limit = maxUnroundedTop
	case n.MinPrec() > h.Prec:
		return fmt.Errorf("%d bits do not fit the precision of %d", n.MinPrec(), h.Prec)
	}
	if top := n.Top(); top < -limit || top > limit {
		return errors.New("exponent out of range")
	}
	return nil
}

// blame adds the number of an element to an error about it.
func (h Header) blame(i int, err error) error {
	if h.Complex {
		i, err = i/2, fmt.Errorf("%s part: %w", [...]string{"real", "imaginary"}[i%2], err)
	}
	if len(h.Shape) == 0 {
		return err
	}
	return fmt.Errorf("element %d: %w", i, err)
}

func checkVersion(found int) error {
	if found != version {
		return fmt.Errorf("unknown version %d; this release reads version %d", found, version)
	}
	return nil
}

// setKind takes the name of a kind, and compares it with the shape that came with it.
func (h *Header) setKind(name string) error {
	index := slices.Index(kindNames, name)
	if index < 0 {
		return fmt.Errorf("unknown type %s", numtext.Quote(name))
	}
	kind := Kind(index)
	if kind.Dimensions() != len(h.Shape) {
		return fmt.Errorf("a %s has %d dimensions, not %d", name, kind.Dimensions(), len(h.Shape))
	}
	h.Complex = kind.IsComplex()
	return nil
}
