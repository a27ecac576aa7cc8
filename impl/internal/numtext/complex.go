package numtext

import (
	"errors"
	"strings"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// ParseComplex reads a complex number, and returns its parts as [Parse] does in base 0. The forms
// are 1, 2i and 1+2i, where i may also be j, I or im, and may follow a *. There may be parentheses
// around the whole and spaces around the middle sign. The unit alone, as in 1-i, stands for 1i.
func ParseComplex(s string, prec uint) (re, im dyadic.Number, err error) {
	start, end := 0, len(s)
	if strings.HasPrefix(s, "(") {
		if !strings.HasSuffix(s, ")") {
			return re, im, &SyntaxError{Text: s, Offset: len(s), Reason: "missing )"}
		}
		start, end = 1, end-1
	}
	// part reads s[from:to], and reports an error at its place in s.
	part := func(from, to int) (dyadic.Number, error) {
		n, _, err := Parse(s[from:to], 0, prec)
		if syntax, ok := errors.AsType[*SyntaxError](err); ok {
			return n, &SyntaxError{Text: s, Offset: from + syntax.Offset, Reason: syntax.Reason}
		}
		return n, err
	}
	digitsEnd, middle := start+len(withoutUnit(s[start:end])), start+middleSign(s[start:end])
	if middle > start || digitsEnd == end {
		realEnd := end
		if middle > start {
			realEnd = start + len(strings.TrimRight(s[start:middle], " "))
		}
		if re, err = part(start, realEnd); err != nil || middle == start {
			return re, im, err
		}
	}
	from := digitsEnd - len(strings.TrimLeft(strings.TrimPrefix(strings.TrimPrefix(s[middle:digitsEnd], "+"), "-"), " "))
	switch {
	case from < digitsEnd && (s[from] == '+' || s[from] == '-' || strings.HasPrefix(s[middle:], "+-")):
		return re, im, &SyntaxError{Text: s, Offset: middle + 1, Reason: "a second sign"}
	case from == digitsEnd && digitsEnd < end && s[digitsEnd] != '*':
		im = dyadic.Number{Form: dyadic.Finite, Mant: integer([]byte{1}, 10)}
	default:
		if im, err = part(from, digitsEnd); err != nil {
			return re, im, err
		}
	}
	if digitsEnd == end {
		return re, im, &SyntaxError{Text: s, Offset: end, Reason: "missing i after the imaginary part"}
	}
	if s[middle] == '-' {
		im = im.Negated()
	}
	return re, im, nil
}

// withoutUnit returns s without the imaginary unit at its end, if it has one.
func withoutUnit(s string) string {
	for _, unit := range []string{"im", "i", "j", "I", "J"} {
		if rest, ok := strings.CutSuffix(s, unit); ok {
			return strings.TrimSuffix(rest, "*")
		}
	}
	return s
}

// middleSign returns the index of the sign that follows the real part of s, or 0 if there is none.
func middleSign(s string) int {
	exponentMarks := "eEpP"
	if strings.HasPrefix(strings.ToLower(strings.TrimLeft(s, "+-")), "0x") {
		exponentMarks = "pP" // e is a digit
	}
	for i := 1; i < len(s); i++ {
		if (s[i] == '+' || s[i] == '-') && !strings.Contains(exponentMarks, s[i-1:i]) {
			return i
		}
	}
	return 0
}
