package campaign

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A Severity is how bad one failure is.
type Severity struct {
	Fault Fault
	// Bits is log₂(1 + error), rounded up to thousandths. The error is in ulps,
	// or in units for an integer or an order. A logarithm holds it at any precision.
	Bits float64
}

// The Bits of answers that lie at no distance from the right one.
const (
	refusalBits = 0    // an answer of "error"
	crashBits   = 10   // a crash, a panic or nonsense
	hangBits    = 20   // which also costs a timeout
	boundless   = 1e10 // past any finite error: exponents are below 2^31
)

// severity measures a failure.
func severity(c Case, v verdict) Severity {
	s := Severity{Fault: v.fault}
	switch got, want := v.got, v.want; {
	case v.fault == FaultError && protocol.IsHung(got):
		s.Bits = hangBits
	case v.fault == FaultError && (protocol.IsFault(got) || strings.HasPrefix(got.Message, panicPrefix)):
		s.Bits = crashBits
	case v.fault == FaultError:
		s.Bits = refusalBits
	case want.Kind == arith.Comparison && (got.Order == arith.Unordered || want.Order == arith.Unordered):
		s.Bits = boundless
	case want.Kind == arith.Comparison:
		s.Bits = errorBits(math.Abs(float64(got.Order - want.Order)))
	case want.Kind == arith.Integer:
		s.Bits = integerBits(c.Request, got.Residues, want.Residues)
	case want.Kind == arith.Whole:
		s.Bits = wholeBits(got.N, want.N)
	case want.Kind == arith.Pair || !math.IsInf(v.ulps, 1) || !got.Value.IsRegular() || want.Value.IsInf() || want.Value.IsNaN():
		s.Bits = errorBits(v.ulps)
	default: // more ulps than a float64 holds; those of zero are the least of the range
		miss := exact.Approx(arith.Request{Op: arith.Sub, Args: []arith.Value{got.Value, want.Value}}, 2)
		top := v.results.Emin
		if want.Value.IsRegular() {
			top = max(top, want.Value.Top())
		}
		if miss.IsRegular() {
			s.Bits = float64(max(0, miss.Top()-top+int64(c.Request.Prec)))
		}
	}
	return s
}

func errorBits(err float64) float64 { return min(math.Ceil(1000*math.Log2(1+err))/1000, boundless) }

// integerBits measures the difference between two integers in residue form.
func integerBits(r arith.Request, got, want []uint64) float64 {
	basis := boundary.ResultModuli(r)
	system, err := exact.NewSystem(basis)
	if err != nil || len(got) != len(basis) {
		return boundless
	}
	return wholeBits(system.Int(got), system.Int(want))
}

// wholeBits measures the difference between two whole numbers.
func wholeBits(got, want *big.Int) float64 {
	if got == nil {
		return boundless
	}
	miss := new(big.Int).Sub(got, want)
	if units, _ := miss.Float64(); !math.IsInf(units, 0) {
		return errorBits(math.Abs(units))
	}
	return float64(miss.BitLen())
}

// lastDigit is one and a half steps of Bits: processors round a logarithm differently.
const lastDigit = 0.0015

// exceeds reports whether s is worse than before, an earlier failure of the same
// case. Another fault is worse, but for a wrong value that has come within an ulp.
func (s Severity) exceeds(before Severity) bool {
	closer := before.Fault == FaultValue && s.Fault == FaultRounding
	return s.Fault != before.Fault && !closer || s.Bits > before.Bits+lastDigit
}

// ranksAcrossCases reports whether the Bits of a failure can be set against
// those of other cases. A miss of zero grows with the operands, and cannot.
func ranksAcrossCases(v verdict) bool {
	return !(v.want.Kind == arith.Number && v.want.Value.IsZero() && math.IsInf(v.ulps, 1) && v.got.Value.IsRegular())
}

// Severities are one string in JSON, such as "value:2.322 acc:0".
type Severities []Severity

// MarshalText implements [encoding.TextMarshaler].
func (list Severities) MarshalText() ([]byte, error) {
	var text []byte
	for i, s := range list {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendFloat(append(append(text, s.Fault...), ':'), s.Bits, 'f', -1, 64)
	}
	return text, nil
}

// UnmarshalText implements [encoding.TextUnmarshaler].
func (list *Severities) UnmarshalText(text []byte) error {
	*list = nil
	for field := range strings.FieldsSeq(string(text)) {
		fault, number, _ := strings.Cut(field, ":")
		bits, err := strconv.ParseFloat(number, 64)
		if err != nil || !(0 <= bits && bits <= boundless) {
			return fmt.Errorf("invalid severity %.40q: want FAULT:BITS", field)
		}
		*list = append(*list, Severity{Fault(fault), bits})
	}
	return nil
}
