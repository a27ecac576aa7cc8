package rnsfp

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/wire"
)

// MarshalBinary returns a lossless, versioned encoding of x with a checksum. It
// holds all the bits of x, its precision, mode and accuracy, and whether its
// context has RoundEach, but nothing of the basis or the kernel.
func (x *Float) MarshalBinary() ([]byte, error) { return x.AppendBinary(nil) }

// AppendBinary appends what MarshalBinary returns to buf.
func (x *Float) AppendBinary(buf []byte) ([]byte, error) { return encode(wire.Binary, buf, x.value()) }

// UnmarshalBinary reads what MarshalBinary wrote. A z with no context takes the
// encoded precision, mode and accuracy. Any other keeps its context and mode, and
// takes the value as Set does. After an error z is unchanged.
func (z *Float) UnmarshalBinary(data []byte) error { return z.decode(wire.Binary, data) }

// GobEncode is MarshalBinary.
func (x *Float) GobEncode() ([]byte, error) { return x.MarshalBinary() }

// GobDecode is UnmarshalBinary.
func (z *Float) GobDecode(data []byte) error { return z.UnmarshalBinary(data) }

// MarshalText returns what MarshalBinary does, less the accuracy and the
// checksum, as a line such as "rnsfp/1 float prec=53 [0x1.8p+0]". Use Text for a
// plain number.
func (x *Float) MarshalText() ([]byte, error) { return x.AppendText(nil) }

// AppendText appends what MarshalText returns to buf.
func (x *Float) AppendText(buf []byte) ([]byte, error) { return encode(wire.Text, buf, x.value()) }

// UnmarshalText reads what MarshalText wrote, by the rules of UnmarshalBinary. It
// also reads a plain number, such as big.Float writes, as SetString does.
func (z *Float) UnmarshalText(text []byte) error {
	if wire.IsText(text) {
		return z.decode(wire.Text, text)
	}
	_, err := z.SetString(string(text))
	return err
}

// MarshalJSON returns what MarshalText does as a JSON object, or null if x is nil.
func (x *Float) MarshalJSON() ([]byte, error) {
	if x == nil {
		return []byte("null"), nil
	}
	return encode(wire.JSON, nil, x.value())
}

// UnmarshalJSON reads what MarshalJSON wrote, by the rules of UnmarshalBinary. It
// also reads a JSON number or string as UnmarshalText does, and ignores null.
func (z *Float) UnmarshalJSON(data []byte) error { return unmarshalNumber(z, wire.Float, data) }

// A numberDecoder is a Float or a Complex.
type numberDecoder interface {
	encoding.TextUnmarshaler
	decode(codec wire.Codec, data []byte) error
}

// unmarshalNumber reads any of the JSON forms of a single number.
func unmarshalNumber(z numberDecoder, kind wire.Kind, data []byte) error {
	switch data = bytes.TrimSpace(data); {
	case isNull(data):
		return nil
	case bytes.HasPrefix(data, []byte(`{`)):
		return z.decode(wire.JSON, data)
	case bytes.HasPrefix(data, []byte(`"`)):
		var text string
		if err := json.Unmarshal(data, &text); err != nil {
			return decodingError(kind, err)
		}
		data = []byte(text)
	}
	return z.UnmarshalText(data)
}

func isNull(data []byte) bool { return string(bytes.TrimSpace(data)) == "null" }

// header describes a value of c, which may be nil.
func header(c *core.Context, mode big.RoundingMode, shape ...int) wire.Header {
	h := wire.Header{Shape: shape, Mode: mode}
	if c != nil {
		h.Prec, h.RoundEach = c.Prec(), c.RoundsEach()
	}
	return h
}

// value returns x for encoding. A nil x counts as the zero value.
func (x *Float) value() wire.Value {
	if x == nil {
		x = new(Float)
	}
	h := header(x.core().Context(), x.Mode())
	h.Acc = x.Acc()
	return wire.Value{Header: h, Elements: []dyadic.Number{x.core().Number()}}
}

func (z *Float) decode(codec wire.Codec, data []byte) error {
	v, c, err := decode(codec, data, wire.Float, z.core().Context())
	if err != nil {
		return err
	}
	setDecoded(z.core(), c, v.Header, v.Elements[0], v.Acc)
	return nil
}

// setDecoded sets z to n. If z has no context it takes c, and the encoded mode and accuracy.
func setDecoded(z *core.Float, c *core.Context, h wire.Header, n dyadic.Number, acc big.Accuracy) {
	fresh := z.Context() == nil
	if fresh {
		z.SetMode(h.Mode).Enter(c)
	}
	if h.Prec == z.Prec() {
		z.SetUnrounded(n)
	} else {
		z.SetNumber(n)
	}
	if fresh {
		z.SetAcc(acc)
	}
}

func encode(codec wire.Codec, buf []byte, v wire.Value) ([]byte, error) {
	buf, err := codec.Append(buf, v)
	if err != nil {
		return nil, fmt.Errorf("rnsfp: encoding a %v: %w", v.Kind(), err)
	}
	return buf, nil
}

// decode returns the value in data and the context to hold it: that of the
// receiver, or else the encoded one. It is nil if there is neither.
func decode(codec wire.Codec, data []byte, kind wire.Kind, c *core.Context) (wire.Value, *core.Context, error) {
	v, err := codec.Decode(data, kind)
	if err != nil {
		return v, nil, decodingError(kind, err)
	}
	if c == nil && v.Prec != 0 {
		c, err = core.ContextFor(v.Prec, v.RoundEach)
	}
	return v, c, err
}

func decodingError(kind wire.Kind, err error) error {
	return fmt.Errorf("rnsfp: decoding a %v: %w", kind, err)
}
