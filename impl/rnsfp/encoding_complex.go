package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/wire"
	"github.com/rnsbench/rnsbench/internal/memory"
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

// MarshalBinary is [Vector.MarshalBinary] for complex elements.
func (v *CVector) MarshalBinary() ([]byte, error) { return v.AppendBinary(nil) }

// AppendBinary appends what MarshalBinary returns to buf.
func (v *CVector) AppendBinary(buf []byte) ([]byte, error) {
	return encode(wire.Binary, buf, v.value())
}

// MarshalText is [Vector.MarshalText] for complex elements.
func (v CVector) MarshalText() ([]byte, error) { return v.AppendText(nil) }

// AppendText appends what MarshalText returns to buf.
func (v *CVector) AppendText(buf []byte) ([]byte, error) { return encode(wire.Text, buf, v.value()) }

// MarshalJSON is [Vector.MarshalJSON] for complex elements.
func (v CVector) MarshalJSON() ([]byte, error) { return encode(wire.JSON, nil, v.value()) }

// UnmarshalBinary is [Vector.UnmarshalBinary] for complex elements.
func (v *CVector) UnmarshalBinary(data []byte) error {
	return v.matrix().decode(wire.Binary, data, wire.CVector)
}

// UnmarshalText is [Vector.UnmarshalText] for complex elements.
func (v *CVector) UnmarshalText(text []byte) error {
	return v.matrix().decode(wire.Text, text, wire.CVector)
}

// UnmarshalJSON is [Vector.UnmarshalJSON] for complex elements.
func (v *CVector) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	return v.matrix().decode(wire.JSON, data, wire.CVector)
}

// MarshalBinary is [Matrix.MarshalBinary] for complex elements.
func (m *CMatrix) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }

// AppendBinary appends what MarshalBinary returns to buf.
func (m *CMatrix) AppendBinary(buf []byte) ([]byte, error) {
	return encode(wire.Binary, buf, m.value())
}

// MarshalText is [Matrix.MarshalText] for complex elements.
func (m CMatrix) MarshalText() ([]byte, error) { return m.AppendText(nil) }

// AppendText appends what MarshalText returns to buf.
func (m *CMatrix) AppendText(buf []byte) ([]byte, error) { return encode(wire.Text, buf, m.value()) }

// MarshalJSON is [Matrix.MarshalJSON] for complex elements.
func (m CMatrix) MarshalJSON() ([]byte, error) { return encode(wire.JSON, nil, m.value()) }

// UnmarshalBinary is [Matrix.UnmarshalBinary] for complex elements.
func (m *CMatrix) UnmarshalBinary(data []byte) error {
	return m.decode(wire.Binary, data, wire.CMatrix)
}

// UnmarshalText is [Matrix.UnmarshalText] for complex elements.
func (m *CMatrix) UnmarshalText(text []byte) error { return m.decode(wire.Text, text, wire.CMatrix) }

// UnmarshalJSON is [Matrix.UnmarshalJSON] for complex elements.
func (m *CMatrix) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	return m.decode(wire.JSON, data, wire.CMatrix)
}

// value returns v for encoding. A nil v counts as the zero value.
func (v *CVector) value() wire.Value {
	if v == nil {
		v = new(CVector)
	}
	return interleaved(v.Real().value(), v.Imag().value())
}

// value returns m for encoding. A nil m counts as the zero value.
func (m *CMatrix) value() wire.Value {
	if m == nil {
		m = new(CMatrix)
	}
	return interleaved(m.Real().value(), m.Imag().value())
}

// interleaved returns the complex value with the given parts.
func interleaved(re, im wire.Value) wire.Value {
	v := wire.Value{Header: re.Header, Elements: memory.Make[dyadic.Number](2 * len(re.Elements))}
	v.Complex = true
	for k := range re.Elements {
		v.Elements[2*k], v.Elements[2*k+1] = re.Elements[k], im.Elements[k]
	}
	return v
}

// decode is decodeElements for a complex vector or matrix.
func (m *CMatrix) decode(codec wire.Codec, data []byte, kind wire.Kind) error {
	re, im := m.core().Re(), m.core().Im()
	v, c, err := decode(codec, data, kind, re.Context())
	if err != nil {
		return err
	}
	if re.Context() == nil {
		m.SetMode(v.Mode)
	}
	if c == nil {
		return nil
	}
	if rows, cols := dimsOf(v); re.Context() == nil || re.Rows() != rows || re.Cols() != cols {
		*m.core() = *c.NewCMatrix(rows, cols).SetMode(m.Mode())
	}
	part := memory.Make[dyadic.Number](len(v.Elements) / 2)
	for offset, plane := range []*core.Matrix{re, im} {
		for k := range part {
			part[k] = v.Elements[2*k+offset]
		}
		plane.SetNumbers(part)
	}
	return nil
}
