package matfile

import (
	"regexp"
	"slices"
	"strings"
)

// This file reads complex numbers. Until [Matrix.Entry] takes it apart, a complex literal is those
// of its two parts with a space between them.

func complexLiteral(re, im string) string { return re + " " + im }

// conjugate returns the literal of the complex conjugate.
func conjugate(literal string) string {
	if re, im, ok := strings.Cut(literal, " "); ok {
		return complexLiteral(re, Negate(im))
	}
	return literal
}

// spelledComplex reads 2i and 1+2i, with any spelling of the parts. The unit may be i, j, I or im,
// and may follow a * or a space. There may be parentheses around the whole, and spaces around the
// sign. The unit needs a factor or a sign, since i and j alone are common names of columns.
func spelledComplex(s string) (string, bool) {
	if len(s) > 2 && s[0] == '(' && s[len(s)-1] == ')' {
		s = trim(s[1 : len(s)-1])
	}
	s, ok := withoutUnit(strings.ReplaceAll(s, "\u2212", "-"))
	if !ok {
		return "", false
	}
	// Each part has at most two signs. A split is tried first, or 1.0+100i would pass for Fortran's 1.0e100.
	const mostSigns = 4
	for at, signs := len(s)-1, 0; at > 0 && signs < mostSigns; at-- {
		if s[at] != '+' && s[at] != '-' {
			continue
		}
		signs++
		if re, ok := spelledReal(trim(s[:at])); ok {
			if im, ok := signedFactor(s[at:]); ok {
				return complexLiteral(re, im), true
			}
		}
	}
	im, ok := signedFactor(s)
	return complexLiteral("0", im), ok
}

// withoutUnit cuts the imaginary unit from the end of s.
func withoutUnit(s string) (string, bool) {
	for _, unit := range [...]string{"i", "j", "im", "I", "J"} {
		if rest, ok := strings.CutSuffix(s, unit); ok {
			return trim(strings.TrimSuffix(rest, "*")), true
		}
	}
	return s, false
}

// signedFactor reads what multiplies the unit. A sign alone stands for 1, and old NumPy's +-2 for -2.
func signedFactor(s string) (string, bool) {
	digits := trim(unsigned(s))
	switch {
	case len(digits) == len(s):
		return spelledReal(s)
	case digits == "":
		return s[:1] + "1", true
	case s[0] == '+' && digits[0] == '-':
		return spelledReal(digits)
	}
	return spelledReal(strings.TrimPrefix(s[:1], "+") + digits)
}

// pairLiteral is [literal] for Octave's (1,2) too.
func pairLiteral(s string) (string, bool) {
	re, im, found := strings.Cut(s, ",")
	if !found || !strings.HasPrefix(re, "(") || !strings.HasSuffix(im, ")") {
		return literal(s)
	}
	re, reOK := literal(re[1:])
	im, imOK := literal(im[:len(im)-1])
	return complexLiteral(re, im), reOK && imOK
}

const imaginaryPart = `(?:[\d.][\d./]*(?:[eE][-+]?\d+)?|(?i:inf|nan))(?:[ *]?(?:im|I)|\*?[ij])\b`

var (
	// spacedParts matches the middle of a complex number with spaces around its sign, as MATLAB, Julia and mpmath print it.
	spacedParts = regexp.MustCompile(`([\d.fN]) +([-+]) +(` + imaginaryPart + `)`)
	// paddedParts matches the middle of one whose real part NumPy has padded, as in [1. +2.j 0.5-1.j].
	paddedParts = regexp.MustCompile(`([\d.nf]) +([-+])((?:[\d.]+(?:e[-+]\d+)?|inf|nan)j)\b`)
	// looksComplex matches a value that was meant to be complex.
	looksComplex = regexp.MustCompile(`^\(?[-+]?([\d.].*[ijIJ]|[\d.]+([eE][-+]?\d+)?[-+]|[ij][\d*])`)
)

// joinParts closes the gaps inside the complex numbers of a text, and keeps its lines. In a list,
// "1 +2j" is one number, since Python always prints both parts.
func joinParts(text string, inList bool) string {
	join := func(pattern *regexp.Regexp) {
		text = pattern.ReplaceAllStringFunc(text, func(match string) string { return strings.ReplaceAll(match, " ", "") })
	}
	if strings.Contains(text, " + ") || strings.Contains(text, " - ") {
		join(spacedParts)
	}
	if inList && strings.Contains(text, "j") {
		join(paddedParts)
	}
	return text
}

// warnOfSplitParts points out a real cell before an imaginary one with a sign, such as "1 -2i", which
// may be one number.
func (t *tableReader) warnOfSplitParts() {
	if t.delimiter != blanks || t.opt.Delimiter != 0 || !t.m.Complex {
		return
	}
	for n, line := range t.content(t.start) {
		row := filled(line, blanks)
		for j := 1; j < len(row); j++ {
			_, isReal := spelledReal(row[j-1])
			if lit, _ := spelledComplex(row[j]); isReal && strings.HasPrefix(lit, "0 ") && unsigned(row[j]) != row[j] {
				t.warnf(n, "read %s as two numbers; if it is one, remove the space", quote(row[j-1]+" "+row[j]))
				return
			}
		}
	}
}

// noteComplexRow records whether the first row ends in a complex number. A refusal for lack of
// memory comes before the entries are read, and should allow for both parts.
func (t *tableReader) noteComplexRow() {
	for _, line := range t.content(t.start) {
		row := filled(line, t.delimiter)
		_, t.m.Complex = spelledComplex(row[len(row)-1])
		return
	}
}

// noteComplex records whether any entry has an imaginary part.
func (m *Matrix) noteComplex() {
	m.Complex = m.Complex || slices.ContainsFunc(m.entries, func(e entry) bool { return strings.Contains(e.literal, " ") })
}
