package wire

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/numtext"
)

// textPrefix opens a text encoding, and no number:
//
//	rnsfp/1 matrix 2x2 prec=53 mode=ToZero roundeach [0x1p+0 0x0p+0 -inf 0x1.8p+1]
const textPrefix = "rnsfp/"

var textHeader = regexp.MustCompile(`^(\w+)(?: (\d+)(?:x(\d+))?)? prec=(\d{1,9})(?: mode=(\w+))?( roundeach)?$`)

// IsText reports whether data is meant as a text encoding, rather than as a plain number.
func IsText(data []byte) bool {
	return bytes.HasPrefix(bytes.TrimSpace(data), []byte(textPrefix))
}

func encodeText(buf []byte, v Value) ([]byte, error) {
	buf = fmt.Appendf(buf, "%s%d %v", textPrefix, version, v.Kind())
	for i, size := range v.Shape {
		buf = strconv.AppendInt(append(buf, " x"[i]), int64(size), 10)
	}
	buf = fmt.Appendf(buf, " prec=%d", v.Prec)
	if v.Mode != big.ToNearestEven {
		buf = fmt.Appendf(buf, " mode=%v", v.Mode)
	}
	if v.RoundEach {
		buf = append(buf, " roundeach"...)
	}
	buf = append(buf, " ["...)
	for i, n := range v.Elements {
		if i > 0 {
			buf = append(buf, ' ')
		}
		buf = numtext.AppendExact(buf, n)
	}
	return append(buf, ']'), nil
}

func decodeText(data []byte) (Value, error) {
	text, ok := strings.CutPrefix(string(bytes.TrimSpace(data)), textPrefix)
	if !ok {
		return Value{}, fmt.Errorf("%s does not begin with %q", numtext.Quote(text), textPrefix)
	}
	head, body, _ := strings.Cut(text, "[")
	header, err := parseHeader(strings.Join(strings.Fields(head), " "))
	if err != nil {
		return Value{}, err
	}
	if body, ok = strings.CutSuffix(body, "]"); !ok {
		return Value{}, errors.New("the text does not end with a list in brackets")
	}
	return parseElements(header, strings.Fields(body))
}

func parseHeader(text string) (h Header, err error) {
	number, text, _ := strings.Cut(text, " ")
	found, err := strconv.Atoi(number)
	if err != nil {
		return h, fmt.Errorf("bad version %s", numtext.Quote(number))
	}
	if err := checkVersion(found); err != nil {
		return h, err
	}
	match := textHeader.FindStringSubmatch(text)
	if match == nil {
		return h, fmt.Errorf("bad header %s", numtext.Quote(text))
	}
	kind, shape, prec, mode, roundEach := match[1], match[2:4], match[4], match[5], match[6]
	for _, field := range shape {
		if field == "" {
			break
		}
		size, err := strconv.Atoi(field)
		if err != nil {
			return h, fmt.Errorf("bad dimension %s", numtext.Quote(field))
		}
		h.Shape = append(h.Shape, size)
	}
	bits, _ := strconv.Atoi(prec) // nine digits at most
	h.Prec, h.RoundEach = uint(bits), roundEach != ""
	if h.Mode, err = parseMode(mode); err != nil {
		return h, err
	}
	err = h.setKind(kind)
	return h, err
}

// parseMode reads a mode as math/big prints it. The empty name is the default.
func parseMode(name string) (big.RoundingMode, error) {
	for mode := range big.ToPositiveInf + 1 {
		if name == mode.String() || name == "" {
			return mode, nil
		}
	}
	return 0, fmt.Errorf("unknown rounding mode %s", numtext.Quote(name))
}

// parseElements reads hexadecimal floats exactly, and special values.
func parseElements(h Header, fields []string) (Value, error) {
	v := Value{Header: h, Elements: make([]dyadic.Number, len(fields))}
	for i, field := range fields {
		const maxLength = 1 << 16 // sixteen times that of the longest rounded element
		if len(field) > maxLength {
			return Value{}, h.blame(i, fmt.Errorf("longer than %d characters", maxLength))
		}
		n, base, err := numtext.Parse(field, 0, uint(4*len(field)))
		if err == nil && base != 0 && (base != 16 || !strings.ContainsAny(field, "pP")) {
			err = fmt.Errorf("%s is not a hexadecimal float such as 0x1.8p+0", numtext.Quote(field))
		}
		if err != nil {
			return Value{}, h.blame(i, err)
		}
		v.Elements[i] = n
	}
	return v, nil
}
