package numtext

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// A SyntaxError says where and why a text is not a number.
// It matches [strconv.ErrSyntax].
type SyntaxError struct {
	Text   string
	Offset int // in bytes, from 0
	Reason string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("invalid number %s: %s at position %d", Quote(e.Text), e.Reason, e.Offset+1)
}

// Unwrap returns [strconv.ErrSyntax].
func (e *SyntaxError) Unwrap() error { return strconv.ErrSyntax }

// Quote quotes s for a message, leaving out the middle of a long text.
func Quote(s string) string {
	const end = 24
	if len(s) > 3*end {
		s = s[:end] + "..." + s[len(s)-end:]
	}
	return strconv.Quote(s)
}

// A literal is a finite magnitude taken apart: the integer that digits spells
// in base, times 2^e2·5^e5.
type literal struct {
	digits []byte // values, not characters; neither the first nor the last is 0
	base   int
	e2, e5 int64
}

// scale multiplies l by base^k.
func (l *literal) scale(k int64) {
	if l.base == 10 {
		l.e2 += k
		l.e5 += k
	} else {
		l.e2 += k * int64(bitsPerDigit(l.base))
	}
}

// A scanner walks over one number.
type scanner struct {
	text        string
	pos         int
	underscores bool // whether they may separate digits
}

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	if s.pos < len(s.text) {
		return s.text[s.pos]
	}
	return 0
}

func (s *scanner) fail(reason string) error {
	return &SyntaxError{Text: s.text, Offset: s.pos, Reason: reason}
}

// unexpected blames the next character, or says what is missing at the end.
func (s *scanner) unexpected(missing string) error {
	if s.pos == len(s.text) {
		return s.fail("missing " + missing)
	}
	_, size := utf8.DecodeRuneInString(s.text[s.pos:])
	return s.fail("unexpected " + strconv.QuoteToASCII(s.text[s.pos:s.pos+size]))
}

// sign consumes an optional sign and reports whether it is a minus.
func (s *scanner) sign() bool {
	c := s.peek()
	if c == '+' || c == '-' {
		s.pos++
	}
	return c == '-'
}

// special returns the form that the rest of the text names, or else Finite.
func (s *scanner) special() dyadic.Form {
	switch rest := s.text[s.pos:]; {
	case s.peek() <= '9':
		return dyadic.Finite
	case strings.EqualFold(rest, "inf"), strings.EqualFold(rest, "infinity"):
		return dyadic.Inf
	case strings.EqualFold(rest, "nan"):
		return dyadic.NaN
	}
	return dyadic.Finite
}

// prefix consumes an optional base prefix and returns the base.
func (s *scanner) prefix() int {
	if s.peek() != '0' || s.pos+1 == len(s.text) {
		return 10
	}
	base := prefixBase(s.text[s.pos+1])
	if base != 10 {
		s.pos += 2
		if s.peek() == '_' && s.digitFollows(base) {
			s.pos++
		}
	}
	return base
}

// prefixBase returns the base that c selects after a leading 0.
func prefixBase(c byte) int {
	switch lower(c) {
	case 'b':
		return 2
	case 'o':
		return 8
	case 'x':
		return 16
	}
	return 10
}

func (s *scanner) digitFollows(base int) bool {
	return s.pos+1 < len(s.text) && digitValue(s.text[s.pos+1]) < base
}

// digits appends the values of a run of digits to buf. It stops at an
// underscore that does not stand between two of them.
func (s *scanner) digits(buf []byte, base int) []byte {
	for start := s.pos; s.pos < len(s.text); s.pos++ {
		c := s.text[s.pos]
		if d := digitValue(c); d < base {
			buf = append(buf, byte(d))
		} else if c != '_' || !s.underscores || s.pos == start || !s.digitFollows(base) {
			break
		}
	}
	return buf
}

// literal consumes the rest of the text as a mantissa and an optional
// exponent, keeping the digits in buf while they fit.
func (s *scanner) literal(buf []byte, base int) (literal, error) {
	digits := s.digits(buf, base)
	point := len(digits)
	if s.peek() == '.' {
		s.pos++
		digits = s.digits(digits, base)
	}
	if len(digits) == 0 {
		return literal{}, s.unexpected("digits")
	}
	l := literal{base: base}
	if c := lower(s.peek()); c == 'e' || c == 'p' {
		s.pos++
		exp, err := s.exponent()
		if err != nil {
			return literal{}, err
		}
		l.e2 = exp
		if c == 'e' {
			l.e5 = exp
		}
	}
	if s.pos < len(s.text) {
		return literal{}, s.unexpected("")
	}
	for len(digits) > 0 && digits[len(digits)-1] == 0 {
		digits = digits[:len(digits)-1]
	}
	l.scale(int64(point - len(digits)))
	for len(digits) > 0 && digits[0] == 0 {
		digits = digits[1:]
	}
	l.digits = digits
	return l, nil
}

// exponent consumes a signed decimal integer. A huge one is clamped, so far beyond MaxExp that
// no mantissa that fits in memory can bring the value back into range.
func (s *scanner) exponent() (int64, error) {
	const saturated = MaxExp << 16
	neg := s.sign()
	var buf [16]byte
	digits := s.digits(buf[:0], 10)
	if len(digits) == 0 {
		return 0, s.unexpected("exponent")
	}
	var exp int64
	for _, d := range digits {
		exp = min(10*exp+int64(d), saturated)
	}
	if neg {
		exp = -exp
	}
	return exp, nil
}

// digitValue returns the value of a hexadecimal digit, and 16 for any other byte.
func digitValue(c byte) int {
	switch {
	case c-'0' < 10:
		return int(c - '0')
	case lower(c)-'a' < 6:
		return int(lower(c)-'a') + 10
	}
	return 16
}

// lower maps an ASCII letter to lower case, and nothing else to a letter.
func lower(c byte) byte { return c | 0x20 }
