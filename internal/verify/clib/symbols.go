package clib

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

// MaxLanes is the most numbers in a vector: the floats of an AVX-512 register.
const MaxLanes = 16

// Symbols say how a library's functions are named and called.
type Symbols struct {
	Pattern Pattern              // empty means C's own names
	ByOp    map[arith.Op]Pattern // which hold over it, and may be plain names
	Lanes   int                  // the numbers in the vectors that they take and return; 0 for scalars
}

// Add reads PATTERN, or OP,...=PATTERN. It replaces any earlier pattern for the same operations.
func (s *Symbols) Add(text string) error {
	names, pattern, named := strings.Cut(text, "=")
	if !named {
		s.Pattern = Pattern(text)
		return s.Pattern.check()
	}
	if s.ByOp == nil {
		s.ByOp = map[arith.Op]Pattern{}
	}
	for name := range strings.SplitSeq(names, ",") {
		op, err := arith.ParseOp(name)
		if err != nil {
			return err
		}
		if s.ByOp[op] = Pattern(pattern); bareName(op) == "" {
			return fmt.Errorf("%v is no function in C", op)
		}
	}
	if pattern != "" && !strings.Contains(pattern, "%") { // a plain name
		pattern += "%s"
	}
	return Pattern(pattern).check()
}

// String lists the patterns as Add reads them.
func (s Symbols) String() string {
	texts := []string{string(s.Pattern)}
	for _, op := range slices.Sorted(maps.Keys(s.ByOp)) {
		texts = append(texts, fmt.Sprintf("%v=%s", op, s.ByOp[op]))
	}
	return strings.TrimSpace(strings.Join(texts, " "))
}

// Check returns an error if Lanes contradicts a pattern.
func (s Symbols) Check() error {
	for _, op := range s.Ops() {
		if own := s.For(op).lanes(); own != 0 && s.Lanes != 0 && own != s.Lanes {
			return fmt.Errorf("the symbols %s have %d lanes, and not %d", s.For(op), own, s.Lanes)
		}
	}
	return nil
}

// For returns the pattern of op's symbol.
func (s Symbols) For(op arith.Op) Pattern { return cmp.Or(s.ByOp[op], s.Pattern) }

// RoundsOnlyToNearest reports whether any function is a vector one or SLEEF's. Those promise nothing in other modes.
func (s Symbols) RoundsOnlyToNearest() bool {
	return slices.ContainsFunc(s.Ops(), func(op arith.Op) bool { return s.lanes(op) > 0 || s.For(op).IsSLEEF() })
}

// lanes returns the numbers in a vector of op's function, or 0 for scalars. A vector of one is a scalar.
func (s Symbols) lanes(op arith.Op) int {
	if n := cmp.Or(s.Lanes, s.For(op).lanes()); n > 1 {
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

// check returns an error unless the pattern holds the name once, and its symbols can be called.
func (p Pattern) check() error {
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

// IsSLEEF reports whether the symbols have SLEEF's prefix. Its manual promises neither directed
// rounding nor exception flags.
func (p Pattern) IsSLEEF() bool { return strings.HasPrefix(string(p), "Sleef_") }

// sleefDomains holds the operands for which SLEEF's manual bounds the error of a function, in floats
// and in doubles, as --domain spells them after the operation. For a remainder it limits the quotient.
var sleefDomains = map[arith.Op][2]string{
	arith.Sinh: {"=-88:88", "=-709:709"}, arith.Cosh: {"=-88:88", "=-709:709"},
	arith.Asinh: {"=-1.84e19:1.84e19", "=-1.34e154:1.34e154"}, arith.Acosh: {"=-inf:1.84e19", "=-inf:1.34e154"},
	arith.Sinpi: {"=-1e7:1e7", "=-1e9:1e9"}, arith.Cospi: {"=-1e7:1e7", "=-1e9:1e9"},
	arith.Lgamma: {"=-inf:4e36", "=-inf:2e305"},
	arith.Fmod:   {".1=-1e19:1e19 .2=1e-19:inf", ".1=-1e150:1e150 .2=1e-150:inf"},
	arith.Rem:    {".1=-1e19:1e19 .2=1e-19:inf", ".1=-1e150:1e150 .2=1e-150:inf"},
}

// Domains returns the operands for which the library's manual vouches, if that is known not to be all of them.
func (p Pattern) Domains(op arith.Op, prec uint) (domains []campaign.Domain) {
	if i := slices.Index([]uint{24, 53}, prec); i >= 0 && p.IsSLEEF() {
		for text := range strings.FieldsSeq(sleefDomains[op][i]) {
			domain, err := campaign.ParseDomain(op.String() + text)
			if err != nil {
				panic(err)
			}
			domains = append(domains, domain)
		}
	}
	return domains
}

// DefaultUlps returns the error that op is allowed, unless it must be correctly rounded.
func (p Pattern) DefaultUlps(op arith.Op) (ulps float64, bounded bool) {
	switch family := mathfn.FamilyOf(op); {
	case p.ClaimsCorrectRounding():
		return 0, false
	case family == mathfn.Elementary, op == arith.Sqrt && p.IsSLEEF() && strings.Contains(string(p), "_u"): // as in _u35, for 3.5 ulps
		return DefaultUlps, true
	default:
		return CompositeUlps, family != mathfn.Specified
	}
}

// lanes returns the number that a name of the Vector Function ABI states, or 0.
func (p Pattern) lanes() (n int) {
	if match := vectorPrefix.FindStringSubmatch(string(p)); match != nil {
		n, _ = strconv.Atoi(match[2]) // it has one or two digits
	}
	return n
}

// apply returns the symbol of a function. A vector function's name gets a v for each
// parameter, so that one pattern serves all.
func (p Pattern) apply(name, bare string, parameters int) string {
	pattern := vectorPrefix.ReplaceAllString(cmp.Or(string(p), "%s"), "${1}"+strings.Repeat("v", parameters)+"_")
	return strings.NewReplacer("%s", name, "%b", bare).Replace(pattern)
}
