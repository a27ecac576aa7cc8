package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/wire"
)

// MarshalBinary is [Float.MarshalBinary] for a vector, and also serves gob.
func (v *Vector) MarshalBinary() ([]byte, error) { return v.AppendBinary(nil) }

// AppendBinary appends what MarshalBinary returns to buf.
func (v *Vector) AppendBinary(buf []byte) ([]byte, error) { return encode(wire.Binary, buf, v.value()) }

// MarshalText is [Float.MarshalText] for a vector.
func (v Vector) MarshalText() ([]byte, error) { return v.AppendText(nil) }

// AppendText appends what MarshalText returns to buf.
func (v *Vector) AppendText(buf []byte) ([]byte, error) { return encode(wire.Text, buf, v.value()) }

// MarshalJSON is [Float.MarshalJSON] for a vector. Like MarshalText, it takes its receiver by value, as that of
// time.Time does: encoding/json would otherwise write {} for a vector in a struct that is passed by value.
// So Go cannot call it on a nil pointer. json.Marshal takes one, and writes null.
func (v Vector) MarshalJSON() ([]byte, error) { return encode(wire.JSON, nil, v.value()) }

// UnmarshalBinary reads what MarshalBinary wrote. The zero value takes the encoded
// precision and mode; any other v rounds the elements to its own. If v has the
// encoded length, the elements are written in place, and otherwise v takes new
// storage. After an error v is unchanged.
func (v *Vector) UnmarshalBinary(data []byte) error {
	return decodeElements(v.matrix(), wire.Binary, data, wire.Vector)
}

// UnmarshalText reads what MarshalText wrote, by the rules of UnmarshalBinary.
func (v *Vector) UnmarshalText(text []byte) error {
	return decodeElements(v.matrix(), wire.Text, text, wire.Vector)
}

// UnmarshalJSON reads what MarshalJSON wrote, by the rules of UnmarshalBinary. It
// ignores null.
func (v *Vector) UnmarshalJSON(data []byte) error {
	return decodeJSONElements(v.matrix(), data, wire.Vector)
}

// MarshalBinary is [Float.MarshalBinary] for a matrix, and also serves gob.
func (m *Matrix) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }

// AppendBinary appends what MarshalBinary returns to buf.
func (m *Matrix) AppendBinary(buf []byte) ([]byte, error) { return encode(wire.Binary, buf, m.value()) }

// MarshalText is [Float.MarshalText] for a matrix.
func (m Matrix) MarshalText() ([]byte, error) { return m.AppendText(nil) }

// AppendText appends what MarshalText returns to buf.
func (m *Matrix) AppendText(buf []byte) ([]byte, error) { return encode(wire.Text, buf, m.value()) }

// MarshalJSON is [Float.MarshalJSON] for a matrix.
func (m Matrix) MarshalJSON() ([]byte, error) { return encode(wire.JSON, nil, m.value()) }

// UnmarshalBinary is [Vector.UnmarshalBinary] for a matrix.
func (m *Matrix) UnmarshalBinary(data []byte) error {
	return decodeElements(m.core(), wire.Binary, data, wire.Matrix)
}

// UnmarshalText is [Vector.UnmarshalText] for a matrix.
func (m *Matrix) UnmarshalText(text []byte) error {
	return decodeElements(m.core(), wire.Text, text, wire.Matrix)
}

// UnmarshalJSON is [Vector.UnmarshalJSON] for a matrix.
func (m *Matrix) UnmarshalJSON(data []byte) error {
	return decodeJSONElements(m.core(), data, wire.Matrix)
}

// value returns v for encoding. A nil v counts as the zero value.
func (v *Vector) value() wire.Value {
	if v == nil {
		v = new(Vector)
	}
	return valueOfShape(v.matrix(), v.Len())
}

// value returns m for encoding. A nil m counts as the zero value.
func (m *Matrix) value() wire.Value {
	if m == nil {
		m = new(Matrix)
	}
	rows, cols := m.Dims()
	return valueOfShape(m.core(), rows, cols)
}

func valueOfShape(m *core.Matrix, shape ...int) wire.Value {
	return wire.Value{Header: header(m.Context(), m.Mode(), shape...), Elements: m.Numbers()}
}

func decodeJSONElements(m *core.Matrix, data []byte, kind wire.Kind) error {
	if isNull(data) {
		return nil
	}
	return decodeElements(m, wire.JSON, data, kind)
}

// decodeElements reads a vector or a matrix into m, which takes new storage unless it has the encoded shape.
func decodeElements(m *core.Matrix, codec wire.Codec, data []byte, kind wire.Kind) error {
	v, c, err := decode(codec, data, kind, m.Context())
	if err != nil {
		return err
	}
	if m.Context() == nil {
		m.SetMode(v.Mode)
	}
	if c == nil {
		return nil
	}
	if rows, cols := dimsOf(v); m.Context() == nil || m.Rows() != rows || m.Cols() != cols {
		*m = *c.NewMatrix(rows, cols).SetMode(m.Mode())
	}
	m.SetNumbers(v.Elements)
	return nil
}

// dimsOf returns the shape of a matrix, or that of a vector as a column.
func dimsOf(v wire.Value) (rows, cols int) {
	if len(v.Shape) == 1 {
		return v.Shape[0], 1
	}
	return v.Shape[0], v.Shape[1]
}
