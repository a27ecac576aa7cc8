package clib

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// MaxLanes is the most numbers in a vector: the floats of an AVX-512 register.
const MaxLanes = 16

// Symbols say how a library's functions are named and called.
type Symbols struct {
	Pattern Pattern // empty means C's own names
	Lanes   int     // the numbers in the vectors that they take and return; 0 for scalars
}

// Check returns an error if Lanes contradicts the pattern.
func (s Symbols) Check() error {
	if own := s.Pattern.lanes(); own != 0 && s.Lanes != 0 && own != s.Lanes {
		return fmt.Errorf("the symbols %s have %d lanes, and not %d", s.Pattern, own, s.Lanes)
	}
	return nil
}

// AreVectors reports whether the functions take vectors.
func (s Symbols) AreVectors() bool { return s.lanes() > 0 }

// lanes returns the numbers in a vector, or 0 for scalars. A vector of one is a scalar.
func (s Symbols) lanes() int {
	if n := cmp.Or(s.Lanes, s.Pattern.lanes()); n > 1 {
		return n
	}
	return 0
}

// A Pattern turns a function's name into a symbol. In it %s stands for the name
// that C gives the function for its type, such as sinf, and %b for the bare name.
type Pattern string

// vectorPrefix matches the start of a name in the Vector Function ABI, such as _ZGVdN4vv_pow.
// It gives the instruction set, N for no mask, the lanes, and a v for each operand.
var vectorPrefix = regexp.MustCompile(`^(_ZGV[a-z]N([1-9]\d?))v+_`)

// Check returns an error unless the pattern holds the name once, and its symbols can be called.
func (p Pattern) Check() error {
	switch text := string(p); {
	case strings.Count(text, "%") != 1 || !strings.Contains(text, "%s") && !strings.Contains(text, "%b"):
		return errors.New("want one %s for C's name of a function, as in cr_%s, or one %b for that name without its type's suffix")
	case strings.HasPrefix(text, "_ZGV") && p.lanes() == 0:
		return errors.New("want vector functions with no mask and a fixed number of lanes, as in _ZGVdN4v_%s")
	}
	return nil
}

// ClaimsCorrectRounding reports whether the symbols have the prefix that C23
// reserves for correctly rounded functions.
func (p Pattern) ClaimsCorrectRounding() bool { return strings.HasPrefix(string(p), "cr_") }

// lanes returns the number that a name of the Vector Function ABI states, or 0.
func (p Pattern) lanes() (n int) {
	if match := vectorPrefix.FindStringSubmatch(string(p)); match != nil {
		n, _ = strconv.Atoi(match[2]) // it has one or two digits
	}
	return n
}

// apply returns the symbol of a function. A vector function's name gets a v for each
// operand, so that one pattern serves all.
func (p Pattern) apply(name, bare string, operands int) string {
	pattern := vectorPrefix.ReplaceAllString(cmp.Or(string(p), "%s"), "${1}"+strings.Repeat("v", operands)+"_")
	return strings.NewReplacer("%s", name, "%b", bare).Replace(pattern)
}
