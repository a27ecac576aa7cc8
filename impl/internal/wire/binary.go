package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/numtext"
)

const magic = "RF"

// The attribute byte holds the mode in bits 0-2, the accuracy plus one in bits
// 3-4, and RoundEach in bit 5. In a single complex number one more byte follows it:
// the accuracy of the imaginary part, plus one.
const (
	accShift     = 3
	roundEachBit = 1 << 5
)

func encodeBinary(buf []byte, v Value) ([]byte, error) {
	start := len(buf)
	attributes := byte(v.Mode) | byte(v.Acc+1)<<accShift
	if v.RoundEach {
		attributes |= roundEachBit
	}
	buf = append(append(buf, magic...), version, byte(v.Kind()), attributes)
	if v.Kind() == Complex {
		buf = append(buf, byte(v.ImagAcc+1))
	}
	buf = binary.AppendUvarint(buf, uint64(v.Prec))
	for _, size := range v.Shape {
		buf = binary.AppendUvarint(buf, uint64(size))
	}
	for _, n := range v.Elements {
		buf = appendBinaryElement(buf, n.Trim())
	}
	return binary.BigEndian.AppendUint32(buf, crc32.ChecksumIEEE(buf[start:])), nil
}

func appendBinaryElement(buf []byte, n dyadic.Number) []byte {
	tag := byte(n.Form) << 1
	if n.Neg && n.Form != dyadic.NaN {
		tag |= 1
	}
	buf = append(buf, tag)
	if n.Form != dyadic.Finite {
		return buf
	}
	mant := n.Mant.Bytes()
	buf = binary.AppendVarint(buf, n.Exp)
	buf = binary.AppendUvarint(buf, uint64(len(mant)))
	return append(buf, mant...)
}

func decodeBinary(data []byte) (Value, error) {
	const versionEnd = len(magic) + 1
	if len(data) < versionEnd+crc32.Size || !bytes.HasPrefix(data, []byte(magic)) {
		return Value{}, errors.New("not a binary encoding, or cut short")
	}
	if err := checkVersion(int(data[len(magic)])); err != nil {
		return Value{}, err
	}
	body := data[:len(data)-crc32.Size]
	if crc32.ChecksumIEEE(body) != binary.BigEndian.Uint32(data[len(body):]) {
		return Value{}, errors.New("checksum mismatch: the data is damaged or cut short")
	}
	r := reader{data: body, pos: versionEnd}
	v := Value{Header: r.header()}
	for r.err == nil && r.pos < len(body) {
		v.Elements = append(v.Elements, r.element())
	}
	return v, r.err
}

// A reader reads the fields of a binary encoding in turn. It records the first error. After that
// its methods are still safe to call, but their results mean nothing.
type reader struct {
	data []byte
	pos  int
	err  error
}

func (r *reader) fail(field string) {
	if r.err == nil {
		r.err = fmt.Errorf("bad or missing %s at byte %d", field, r.pos)
	}
}

// uvarint reads a number up to limit. A number below 128 takes one byte, so this reads single bytes too.
func (r *reader) uvarint(field string, limit uint64) uint64 {
	x, size := binary.Uvarint(r.data[r.pos:])
	if size <= 0 || x > limit {
		r.fail(field)
		return 0
	}
	r.pos += size
	return x
}

func (r *reader) header() Header {
	kind := Kind(r.uvarint("kind", uint64(CMatrix)))
	attributes := r.uvarint("attributes", 2*roundEachBit-1)
	h := Header{
		Mode:      big.RoundingMode(attributes & 7),
		Acc:       big.Accuracy(attributes>>accShift&3) - 1,
		RoundEach: attributes&roundEachBit != 0,
		Complex:   kind.IsComplex(),
	}
	if kind == Complex {
		h.ImagAcc = big.Accuracy(r.uvarint("accuracy", 2)) - 1
	}
	h.Prec = uint(r.uvarint("precision", math.MaxInt32))
	for range kind.Dimensions() {
		h.Shape = append(h.Shape, int(r.uvarint("dimension", math.MaxInt32)))
	}
	return h
}

func (r *reader) element() dyadic.Number {
	tag := r.uvarint("tag", uint64(dyadic.NaN)<<1)
	n := dyadic.Number{Form: dyadic.Form(tag >> 1), Neg: tag&1 == 1}
	if n.Form != dyadic.Finite {
		return n
	}
	zigzag := int64(r.uvarint("exponent", uint64(numtext.MaxExp)))
	n.Exp = zigzag>>1 ^ -(zigzag & 1)
	length := int(r.uvarint("mantissa length", math.MaxInt32))
	if length == 0 || length > len(r.data)-r.pos || r.data[r.pos] == 0 {
		r.fail("mantissa")
		return dyadic.Number{}
	}
	n.Mant = new(big.Int).SetBytes(r.data[r.pos : r.pos+length])
	r.pos += length
	return n
}
