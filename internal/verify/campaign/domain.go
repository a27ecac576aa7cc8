package campaign

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A Domain confines operands to an interval: those of every operation, those of
// one, or one of them. Its text is [OP[.N]=]LOW:HIGH, as in pow.2=-10:10.
type Domain struct {
	text     string
	op       arith.Op
	named    bool // it is for op alone
	place    int  // of the operand, from 1; 0 for all
	interval hardcase.Interval
}

// ParseDomain reads a domain's text.
func ParseDomain(text string) (d Domain, err error) {
	d.text = text
	if target, ends, named := strings.Cut(text, "="); named {
		name, place, placed := strings.Cut(target, ".")
		if d.op, err = arith.ParseOp(name); err != nil {
			return d, err
		}
		if d.op.IsResidue() {
			return d, fmt.Errorf("%v has no floating-point operand", d.op)
		}
		if n := mathfn.Numbers(d.op); placed {
			if d.place, err = strconv.Atoi(place); err != nil || d.place < 1 || d.place > n {
				return d, fmt.Errorf("%v has operands 1 to %d, and no %.20q", d.op, n, place)
			}
		}
		d.named, text = true, ends
	}
	low, high, found := strings.Cut(text, ":")
	if !found {
		return d, errors.New("want [OP[.N]=]LOW:HIGH, such as sin=-3.2:3.2")
	}
	if d.interval.Low, err = parseEnd(low); err != nil {
		return d, err
	}
	if d.interval.High, err = parseEnd(high); err == nil && !d.interval.Holds(d.interval.Low) {
		err = fmt.Errorf("%.40s is above %.40s", low, high)
	}
	return d, err
}

// parseEnd returns a value that compares with every operand as the literal does.
func parseEnd(text string) (arith.Value, error) {
	lit, err := arith.ParseLiteral(text)
	if err == nil && lit.Value.IsNaN() {
		err = errors.New("an interval cannot end at NaN")
	}
	return exact.Approx(arith.Request{Op: arith.Set, Text: text}, arith.MaxPrec+1), err
}

func (d Domain) String() string { return d.text }

// MarshalText implements [encoding.TextMarshaler].
func (d Domain) MarshalText() ([]byte, error) { return []byte(d.text), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Domain) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDomain(string(text))
	return err
}

// domain returns the interval of argument i of op, or nil. The domain that names
// it most closely holds, and of equals the last.
func (s *Settings) domain(op arith.Op, i int) (interval *hardcase.Interval) {
	best := 0
	for j := range s.Domains {
		d, closeness := &s.Domains[j], 0
		switch n, _ := op.Arity(); {
		case !d.named:
			closeness = 1
		case d.op == op && d.place == 0:
			closeness = 2
		case d.op == op && d.place == i%n+1:
			closeness = 3
		}
		if closeness >= max(best, 1) {
			best, interval = closeness, &d.interval
		}
	}
	return interval
}
