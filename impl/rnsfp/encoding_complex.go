package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/wire"
)

// MarshalBinary is [Float.MarshalBinary] for a complex number, and also serves gob. It holds the
// accuracy of each part, and the mode of the real one.
func (x *Complex) MarshalBinary() ([]byte, error) { return x.AppendBinary(nil) }

// AppendBinary appends what MarshalBinary returns to buf.
func (x *Complex) AppendBinary(buf []byte) ([]byte, error) {
	return encode(wire.Binary, buf, x.value())
}

// UnmarshalBinary reads what MarshalBinary wrote, by the rules of [Float.UnmarshalBinary].
func (z *Complex) UnmarshalBinary(data []byte) error { return z.decode(wire.Binary, data) }

// MarshalText is [Float.MarshalText] for a complex number: "rnsfp/1 complex prec=53 [0x1p+0 0x1p+1]" is 1+2i.
func (x *Complex) MarshalText() ([]byte, error) { return x.AppendText(nil) }

// AppendText appends what MarshalText returns to buf.
func (x *Complex) AppendText(buf []byte) ([]byte, error) { return encode(wire.Text, buf, x.value()) }

// UnmarshalText reads what MarshalText wrote, or a plain number as SetString does.
func (z *Complex) UnmarshalText(text []byte) error {
	if wire.IsText(text) {
		return z.decode(wire.Text, text)
	}
	_, err := z.SetString(string(text))
	return err
}

// MarshalJSON returns what MarshalText does as a JSON object, or null if x is nil.
func (x *Complex) MarshalJSON() ([]byte, error) {
	if x == nil {
		return []byte("null"), nil
	}
	return encode(wire.JSON, nil, x.value())
}

// UnmarshalJSON reads what MarshalJSON wrote. It also reads a JSON number or string as
// UnmarshalText does, and ignores null.
func (z *Complex) UnmarshalJSON(data []byte) error { return unmarshalNumber(z, wire.Complex, data) }

// value returns x for encoding. A nil x counts as the zero value.
func (x *Complex) value() wire.Value {
	if x == nil {
		x = new(Complex)
	}
	h := header(x.core().Context(), x.Mode())
	h.Complex = true
	h.Acc, h.ImagAcc = x.Acc()
	return wire.Value{Header: h, Elements: []dyadic.Number{x.core().Real().Number(), x.core().Imag().Number()}}
}

func (z *Complex) decode(codec wire.Codec, data []byte) error {
	v, c, err := decode(codec, data, wire.Complex, z.core().Context())
	if err != nil {
		return err
	}
	re, im := z.core().Real(), z.core().Imag()
	setDecoded(re, c, v.Header, v.Elements[0], v.Acc)
	setDecoded(im, c, v.Header, v.Elements[1], v.ImagAcc)
	return nil
}
