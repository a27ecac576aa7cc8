package matfile

import (
	"regexp"
	"strconv"
	"strings"
)

// This file reads numbers as computer algebra systems and Python print them.

// maxFractionLength bounds a fraction, whose reduction takes quadratic time.
const maxFractionLength = 100_000

var (
	// Python's repr: mpf('1.5'), Decimal('1.5'), np.float64(1.5), Fraction(1, 3).
	pythonFloat    = regexp.MustCompile(`^(?:\w+\.)?(?:mpf|mpfr|Decimal|float\d*|longdouble|u?int\d+)\(['"]?([^'"(),]+)['"]?(?:, ?\d+)?\)$`)
	pythonFraction = regexp.MustCompile(`^(?:Fraction|mpq)\((-?\d+), ?(\d+)\)$`)
	// Mathematica's precision mark, as in 1.25`30.*^-5, says how many digits hold.
	precisionMark = regexp.MustCompile("``?(-?[0-9]+[.]?[0-9]*)?")
	powerOfTen    = strings.NewReplacer("*^", "e", "*10^", "e")
)

// spelledLiteral is [spelledReal] for complex numbers too.
func spelledLiteral(s string) (string, bool) {
	if lit, ok := spelledReal(s); ok {
		return lit, true
	}
	return spelledComplex(s)
}

// spelledReal is [literal] for the spellings of Mathematica and Python too, and for fractions.
func spelledReal(s string) (string, bool) {
	if lit, ok := literal(s); ok {
		return lit, true
	}
	switch {
	case s == "⋅": // Julia's zero in a structured matrix
		return "0", true
	case strings.HasSuffix(s, ")"):
		if parts := pythonFloat.FindStringSubmatch(s); parts != nil {
			return literal(parts[1])
		}
		if parts := pythonFraction.FindStringSubmatch(s); parts != nil {
			return parts[1] + "/" + parts[2], parts[2][0] != '0' && len(s) <= maxFractionLength
		}
	case strings.Contains(s, "/"):
		s = strings.Replace(strings.ReplaceAll(s, "\u2212", "-"), "//", "/", 1) // Julia writes 1//3
		return s, isFraction(s) && whyNotFraction(s) == ""
	case strings.ContainsAny(s, "`*"):
		if at := strings.IndexByte(s, '`'); at > 0 {
			rest := s[at+precisionMark.FindStringIndex(s[at:])[1]:]
			if rest != "" && rest[0] != '*' {
				return "", false
			}
			s = s[:at] + rest
		}
		if s = powerOfTen.Replace(s); !strings.ContainsAny(s, "xX") { // e is a hexadecimal digit
			return literal(s)
		}
	}
	return "", false
}

// isFraction reports whether s is an integer, a slash and digits.
func isFraction(s string) bool {
	num, den, _ := strings.Cut(s, "/")
	return isInteger(num) && isInteger(den) && isDigit(den[0])
}

// whyNotFraction says what is wrong with an s for which [isFraction] holds, if anything.
func whyNotFraction(s string) string {
	num, den, _ := strings.Cut(unsigned(s), "/")
	switch month, year, ok := monthAndYear(s); {
	case strings.Trim(den, "0") == "":
		return "divides by zero"
	case den[0] == '0', len(num) > 1 && num[0] == '0', ok && gcd(month, year) > 1: // a program reduces its fractions
		return "looks like a date, not a fraction"
	case len(s) > maxFractionLength:
		return "is a fraction of more than " + strconv.Itoa(maxFractionLength) + " characters"
	}
	return ""
}

// monthAndYear reads a fraction such as 7/2024 or 2024/7 as a date.
func monthAndYear(s string) (month, year int, ok bool) {
	num, den, found := strings.Cut(s, "/")
	if !found || len(s) > len("12/2024") {
		return 0, 0, false
	}
	a, _ := strconv.Atoi(num)
	b, _ := strconv.Atoi(den)
	month, year = min(a, b), max(a, b)
	return month, year, 1 <= month && month <= 12 && 1900 <= year && year < 2100
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// joinExponents closes the gap that PARI/GP leaves before an exponent: 1.5 E-7.
func joinExponents(line string) string {
	var joined strings.Builder
	done := 0
	for i := 0; ; {
		gap := strings.Index(line[i:], " E")
		if gap < 0 {
			break
		}
		gap, i = i+gap, i+gap+2
		exponent := unsigned(line[i:])
		if exponent != "" && isDigit(exponent[0]) && strings.HasSuffix(strings.TrimRight(line[:gap], "0123456789"), ".") {
			joined.WriteString(line[done:gap])
			done = gap + 1
		}
	}
	if done == 0 {
		return line
	}
	return joined.String() + line[done:]
}
