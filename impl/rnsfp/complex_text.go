package rnsfp

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/rnsbench/rnsbench/impl/internal/numtext"
)

// Text returns x in the form 1+2i, with each part as [Float.Text] gives it. Both parts are always
// written, so SetString reads the result back with the signs of its zeros.
func (x *Complex) Text(format byte, prec int) string { return string(x.Append(nil, format, prec)) }

// Append appends x.Text(format, prec) to buf and returns the longer buffer.
func (x *Complex) Append(buf []byte, format byte, prec int) []byte {
	buf, im := x.Real().Append(buf, format, prec), x.Imag().Append(nil, format, prec)
	if im[0] != '-' && im[0] != '+' {
		buf = append(buf, '+')
	}
	return append(append(buf, im...), 'i')
}

// String returns x.Text('g', 10).
func (x *Complex) String() string { return x.Text('g', 10) }

// Format implements [fmt.Formatter] with the verbs of [Float.Format], in the form of Text. The
// precision applies to each part, and the width to the whole.
func (x *Complex) Format(s fmt.State, verb rune) { format(s, verb, x, "Complex") }

// Format implements [fmt.Formatter]. It prints v as a list, applying the verb to each element.
func (v *CVector) Format(s fmt.State, verb rune) {
	var x Complex
	formatList(s, v.Len(), func(i int) { x.SetAt(v, i).SetMode(v.Mode()).Format(s, verb) })
}

// Format implements [fmt.Formatter]. It prints m as a list of its rows.
func (m *CMatrix) Format(s fmt.State, verb rune) {
	rows, _ := m.Dims()
	formatList(s, rows, func(i int) { m.Row(i).Format(s, verb) })
}

// SetString sets z to the number in s, with each part rounded, and returns z. It reads 1, 2i and
// 1+2i, and the spellings 1+2j, (1+2j), 1 + 2im and 1+2*I. Each part is as for [Float.SetString].
// An error gives the position of the fault. Then z is unchanged, and the result is nil.
func (z *Complex) SetString(s string) (*Complex, error) {
	prec := z.Prec()
	if prec == 0 {
		prec = 64
	}
	re, im, err := numtext.ParseComplex(s, prec+2)
	if err != nil {
		return nil, fmt.Errorf("rnsfp: %w", err)
	}
	z.core().Real().DefaultPrec(prec)
	z.core().Real().SetNumber(re)
	z.core().Imag().SetNumber(im)
	return z, nil
}

// Scan implements [fmt.Scanner]. Whatever the verb, it skips spaces and reads a number as SetString
// does. The number ends at a space, or at any other character that cannot be part of it.
func (z *Complex) Scan(s fmt.ScanState, _ rune) error {
	text, err := s.Token(true, func(c rune) bool {
		return unicode.IsLetter(c) || unicode.IsDigit(c) || strings.ContainsRune("+-._*()", c)
	})
	switch {
	case err != nil:
	case len(text) == 0:
		err = io.ErrUnexpectedEOF
	default:
		_, err = z.SetString(string(text))
	}
	return err
}
