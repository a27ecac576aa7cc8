package matfile

import (
	"cmp"
	"regexp"
	"strings"
)

// literal returns s in the form of [Entry.Literal], if it is a number with a
// decimal point. It takes Fortran's exponents (1D5, 1Q5, and 1.0+100, where
// three digits leave no room for the letter) and the typographic minus sign.
func literal(s string) (string, bool) {
	s = strings.ReplaceAll(s, "\u2212", "-")
	body := unsigned(s)
	if body == "" {
		return "", false
	}
	if c := body[0]; c != '.' && !isDigit(c) {
		switch strings.ToLower(body) {
		case "inf", "infinity", "∞":
			if s[0] == '-' {
				return "-inf", true
			}
			return "inf", true
		case "nan":
			return "nan", true
		}
		return "", false
	}
	if len(body) > 2 && body[0] == '0' && body[1]|0x20 == 'x' {
		rest, ok := skipMantissa(body[2:], isHexDigit)
		return s, ok && (rest == "" || rest[0]|0x20 == 'p' && isInteger(rest[1:]))
	}
	rest, ok := skipMantissa(body, isDigit)
	if !ok || rest == "" {
		return s, ok
	}
	mantissa := s[:len(s)-len(rest)]
	switch rest[0] {
	case 'e', 'E':
		return s, isInteger(rest[1:])
	case 'd', 'D', 'q', 'Q':
		return mantissa + "e" + rest[1:], isInteger(rest[1:])
	case '+', '-':
		return mantissa + "e" + rest, len(rest) == 4 && rest[1] != '0' && isInteger(rest) && strings.Contains(mantissa, ".")
	}
	return "", false
}

// skipMantissa passes over digits with at most one point. It needs one digit.
func skipMantissa(s string, digit func(byte) bool) (rest string, ok bool) {
	point := false
	for ; s != ""; s = s[1:] {
		switch {
		case digit(s[0]):
			ok = true
		case s[0] == '.' && !point:
			point = true
		default:
			return s, ok
		}
	}
	return "", ok
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

// unsigned returns s without its sign.
func unsigned(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func isInteger(s string) bool {
	s = unsigned(s)
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// IsZero reports whether a literal is zero, whatever its exponent.
func IsZero(literal string) bool {
	if re, im, ok := strings.Cut(literal, " "); ok {
		return IsZero(re) && IsZero(im)
	}
	literal, _, _ = strings.Cut(literal, "/")
	s, exponent := strings.ToLower(unsigned(literal)), "e"
	if hex, ok := strings.CutPrefix(s, "0x"); ok {
		s, exponent = hex, "p"
	}
	s, _, _ = strings.Cut(s, exponent)
	return strings.Trim(s, "0.") == ""
}

// Negate returns the literal of the opposite sign, or 0 for a zero.
func Negate(literal string) string {
	if re, im, ok := strings.Cut(literal, " "); ok {
		return complexLiteral(Negate(re), Negate(im))
	}
	switch {
	case literal == "nan":
		return literal
	case IsZero(literal):
		return "0"
	case literal[0] == '-':
		return literal[1:]
	}
	return "-" + unsigned(literal)
}

var (
	// Integer parts in groups of three digits, for each decimal mark.
	groupedBeforePoint = regexp.MustCompile(`^([-+−]?[1-9]\d{0,2}(?:[,'’\x{a0}\x{202f}\x{2009}]\d{3})+)(\.\d*)?$`)
	groupedBeforeComma = regexp.MustCompile(`^([-+−]?[1-9]\d{0,2}(?:[.'’\x{a0}\x{202f}\x{2009}]\d{3})+)(,\d*)?$`)
	groupMarks         = strings.NewReplacer(",", "", ".", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "\u2009", "")
)

// plainLiteral is [spelledLiteral] for either decimal mark.
func plainLiteral(s string, mark byte) (string, bool) {
	if mark == ',' {
		if strings.Contains(s, ".") {
			return "", false
		}
		s = strings.ReplaceAll(s, ",", ".")
	}
	return spelledLiteral(s)
}

// localLiteral is [plainLiteral] with thousands separators allowed.
func localLiteral(s string, mark byte) (string, bool) {
	if lit, ok := plainLiteral(s, mark); ok {
		return lit, true
	}
	grouped := groupedBeforePoint
	if mark == ',' {
		grouped = groupedBeforeComma
	}
	parts := grouped.FindStringSubmatch(s)
	if parts == nil {
		return "", false
	}
	return plainLiteral(groupMarks.Replace(parts[1])+parts[2], mark)
}

// isNumber reports whether s is a number under either decimal mark.
func isNumber(s string) bool {
	if _, ok := localLiteral(s, '.'); ok {
		return true
	}
	_, ok := localLiteral(s, ',')
	return ok
}

// sheetError matches a spreadsheet's error values in any language, such as #N/A,
// #NV, #SPILL! and #¡DIV/0!. A letter of a one-byte code page matches as U+FFFD.
const sheetError = `#([¡¿]?[\p{Lu}\x{fffd}][\p{Lu}\x{fffd}\d/._]+[!?]|[\p{Lu}\x{fffd}]/[\p{Lu}\x{fffd}]|(?i:n/a|nv|div/0!)|N/?B|GETTING_DATA)`

var (
	missingValue = regexp.MustCompile(`^((?i:na|n/a|n\.a\.|null|none|nil|missing|true|false|\?)|` + sheetError + `)$`)
	date         = regexp.MustCompile(`^\d{1,4}[-/]\d\d?[-/]\d{1,4}$`)
	elision      = regexp.MustCompile(`^(\.\.\.|…|⋮|<<\d+>>|\+\+\+)$`)
	numberStart  = regexp.MustCompile(`^["'(\[{<>=~$€£]*[-+−–]?[$€£]?[.,]?\p{Nd}`)
)

// resemblesData reports whether s is a number, or stands where one was meant.
func resemblesData(s string) bool {
	return isNumber(s) || numberStart.MatchString(s) || missingValue.MatchString(s)
}

// whyNotNumber explains a refused value.
func whyNotNumber(s string) string {
	switch {
	case missingValue.MatchString(s):
		return quote(s) + " stands where a number is missing"
	case date.MatchString(s):
		return quote(s) + " looks like a date, not a number"
	case elision.MatchString(s):
		return quote(s) + " stands for numbers that were left out when the print was cut short; save the whole matrix"
	case strings.HasSuffix(s, `\`):
		return quote(s) + " goes on in the next line; write each number on one line"
	case isFraction(s):
		return quote(s) + " " + cmp.Or(whyNotFraction(s), "is a fraction, which this format does not have")
	case looksComplex.MatchString(s), s == "i", s == "j":
		return quote(s) + " is not a number; a complex one is written like 1+2i or 1i"
	}
	return quote(s) + " is not a number"
}
