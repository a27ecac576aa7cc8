package rnsfp

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/rnsbench/rnsbench/impl/internal/numtext"
)

// Text returns x, as Round would give it, in a format of [big.Float.Text]:
// 'e', 'E', 'f', 'g', 'G', 'x', 'p' or 'b'. NaN is "NaN".
//
// The digits that prec asks for are correctly rounded in x's mode. A negative
// prec selects the shortest form that reads back as x in mode ToNearestEven, and
// the closest to x if there are several. The time follows the length of the
// result, not the exponent.
func (x *Float) Text(format byte, prec int) string { return string(x.Append(nil, format, prec)) }

// Append appends x.Text(format, prec) to buf and returns the longer buffer.
func (x *Float) Append(buf []byte, format byte, prec int) []byte {
	return numtext.Append(buf, x.core().Rounded(), numtext.Style{Verb: format, Digits: prec, Prec: x.Prec(), Mode: x.Mode()})
}

// String returns x.Text('g', 10).
func (x *Float) String() string { return x.Text('g', 10) }

// Format implements [fmt.Formatter], with the verbs and flags of
// [big.Float.Format]. %v and %g print the shortest form that reads back.
func (x *Float) Format(s fmt.State, verb rune) { format(s, verb, x, "Float") }

// A printable is a Float or a Complex.
type printable interface {
	fmt.Stringer
	Append(buf []byte, format byte, prec int) []byte
}

// format prints x, whose type has the given name.
func format(s fmt.State, verb rune, x printable, name string) {
	prec, given := s.Precision()
	switch verb {
	case 'e', 'E', 'f', 'F', 'x', 'p', 'b':
		if !given {
			prec = 6
		}
	case 'g', 'G', 'v':
		if !given {
			prec = -1
		}
	default:
		_, _ = fmt.Fprintf(s, "%%!%c(*rnsfp.%s=%s)", verb, name, x.String())
		return
	}
	switch verb {
	case 'F':
		verb = 'f'
	case 'v':
		verb = 'g'
	}
	_, _ = s.Write(pad(s, x.Append(nil, byte(verb), prec)))
}

// Format implements [fmt.Formatter]. It prints v as fmt prints a slice, applying
// the verb to each element.
func (v *Vector) Format(s fmt.State, verb rune) {
	var x Float
	formatList(s, v.Len(), func(i int) { x.SetAt(v, i).SetMode(v.Mode()).Format(s, verb) })
}

// Format implements [fmt.Formatter]. It prints m as a list of its rows.
func (m *Matrix) Format(s fmt.State, verb rune) {
	formatList(s, m.core().Rows(), func(i int) { m.Row(i).Format(s, verb) })
}

func formatList(w io.Writer, n int, item func(i int)) {
	_, _ = io.WriteString(w, "[")
	for i := range n {
		if i > 0 {
			_, _ = io.WriteString(w, " ")
		}
		item(i)
	}
	_, _ = io.WriteString(w, "]")
}

// pad gives the text of a number the sign and the width that s asks for.
func pad(s fmt.State, text []byte) []byte {
	body := bytes.TrimLeft(text, "+-")
	sign := string(text[:len(text)-len(body)])
	switch {
	case sign == "" && s.Flag('+'):
		sign = "+"
	case sign != "-" && s.Flag(' '):
		sign = " "
	}
	width, _ := s.Width()
	missing := max(width-len(sign)-len(body), 0)
	switch {
	case s.Flag('0') && body[0] <= '9':
		return append([]byte(sign+strings.Repeat("0", missing)), body...)
	case s.Flag('-'):
		return append(append([]byte(sign), body...), strings.Repeat(" ", missing)...)
	}
	return append([]byte(strings.Repeat(" ", missing)+sign), body...)
}

// SetString sets z to the number in s, rounded, and returns z. It reads what
// big.Float's Parse reads in base 0, which includes decimal and C's hexadecimal
// floats, and inf, infinity and nan in any case. On an error z is unchanged and
// the result is nil.
func (z *Float) SetString(s string) (*Float, error) {
	f, _, err := z.Parse(s, 0)
	return f, err
}

// Parse is SetString for a mantissa in the given base, 0, 2, 8, 10 or 16, by the
// rules of [big.Float.Parse]. It also returns the base that s was written in.
func (z *Float) Parse(s string, base int) (f *Float, b int, err error) {
	prec := z.Prec()
	if prec == 0 {
		prec = 64
	}
	n, b, err := numtext.Parse(s, base, prec+2)
	if err != nil {
		return nil, b, fmt.Errorf("rnsfp: %w", err)
	}
	z.core().DefaultPrec(prec)
	return (*Float)(z.core().SetNumber(n)), b, nil
}

// Scan implements [fmt.Scanner]. Whatever the verb, it skips spaces and reads a
// number as SetString does, up to the first character that cannot be part of it.
func (z *Float) Scan(s fmt.ScanState, _ rune) error {
	s.SkipSpace()
	text, err := numtext.Token(s)
	if err == nil {
		_, err = z.SetString(text)
	}
	return err
}
