package mporacle_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	_ "github.com/rnsbench/rnsbench/internal/verify/mporacle"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func need(t *testing.T, op arith.Op) {
	t.Helper()
	if lack := mathfn.Lacks(op); lack != "" {
		t.Skip(lack)
	}
}

func parse(t *testing.T, line string) arith.Request {
	t.Helper()
	r, err := arith.ParseRequest(line, nil, exact.Read)
	require.NoError(t, err)
	need(t, r.Op)
	return r
}

func TestPublishedDigits(t *testing.T) {
	for line, want := range map[string]string{
		"erfc 128 N 90":                      "1.027666817402732573862338e-3520",
		"lgamma 128 N -0x1.5fb410a1bd901p+1": "1.7335092440245008610966e-16",
	} {
		digits := uint64(strings.Index(want, "e") - len("."))
		v := exact.Answer(parse(t, line)).Value
		assert.Equal(t, want, exact.Answer(arith.Request{Op: arith.Text, Prec: 128, Args: []arith.Value{v}, K: digits}).Text)
	}
}

func TestWhereTheOracleDepartsFromMPFRAndMPC(t *testing.T) {
	for line, want := range map[string]string{
		"rsqrt 53 N -0":         "-inf exact",
		"compoundn 53 N -2 0":   "nan exact",
		"cpow 53 N -1 -0 0.5 0": "0x0p+0 -0x1p+0 exact exact",
		"cexp 53 N 1e300 -2":    "-inf -inf below below",
		"cexp 53 U -1e300 2":    "-0x0p+0 0x1p-1073741824 above above",
		"ctan 53 Z 0.5 1e300":   "0x0p+0 0x1.fffffffffffffp-1 below below",
		"ctanh 53 A -1e300 1.5": "-0x1.0000000000001p+0 0x1p-1073741824 below above",
		"casin 53 N 1e-400 1":   "unsupported",
	} {
		assert.Equal(t, want, exact.Answer(parse(t, line)).String(), line)
	}
}

// MPC computes the tangent where the imaginary part is below the width, and our own formula where it is above.
func TestTheFarTangentAgreesWithMPC(t *testing.T) {
	for _, line := range []string{"ctan 53 N 0.3 70", "ctan 53 N -1.5 -90.5", "ctan 53 N 0x1.921fb54442d18p-1 60", "ctanh 53 N 80 2", "ctanh 53 N -65 1e-30"} {
		r := parse(t, line)
		own, theirs := exact.ApproxPair(r, 54), exact.ApproxPair(r, 100)
		for _, mode := range arith.Modes() {
			for k := range own {
				assert.Equal(t, exact.DefaultRange().Round(theirs[k], 53, mode).String(), exact.DefaultRange().Round(own[k], 53, mode).String(), line)
			}
		}
	}
}

// Where the oracle on integers has the same function under another name, the two must agree in every mode.
func TestStandInsRoundAsThoseOfTheOracleOnIntegers(t *testing.T) {
	number := arith.FromFloat64
	power := func(x, y arith.Value) []arith.Value { return []arith.Value{x, y} }
	for op, operands := range map[arith.Op]func(arith.Request) []arith.Value{
		arith.Exp10: func(r arith.Request) []arith.Value { return power(number(10), r.Args[0]) },
		arith.Rsqrt: func(r arith.Request) []arith.Value { return power(r.Args[0], number(-0.5)) },
		arith.Powr:  func(r arith.Request) []arith.Value { return r.Args },
		arith.Pown:  func(r arith.Request) []arith.Value { return power(r.Args[0], arith.NewValue(r.N, 0)) },
	} {
		need(t, op)
		for _, prec := range []uint{11, 64, 200} {
			hardcase.Floats{Op: op, Prec: prec, Modes: arith.Modes(), Range: exact.Binary64(), Seed: 1}.Each(0, 100, func(_ int, r arith.Request, kind hardcase.Kind) {
				if kind == hardcase.Special || r.Args[0].IsZero() || r.Args[0].Signbit() && op != arith.Pown && op != arith.Exp10 {
					return
				}
				got := exact.Binary64().Answer(r)
				r.Op, r.Args = arith.Pow, operands(r)
				assert.Equal(t, exact.Binary64().Answer(r).String(), got.String(), "%v as %v", op, r)
			})
		}
	}
}

func TestHardCasesFitTheirFunctions(t *testing.T) {
	count := func(op arith.Op, kind hardcase.Kind) (fitting, all int) {
		need(t, op)
		stream := hardcase.Floats{Op: op, Prec: 53, Modes: arith.Modes(), Range: exact.Binary64(), Seed: 1}
		stream.Only(func(k hardcase.Kind) bool { return k == kind }).Each(0, 60, func(_ int, r arith.Request, _ hardcase.Kind) {
			v := exact.Approx(r, 8)
			envelope, _ := mathfn.Envelope(r)
			switch all++; {
			case kind == hardcase.ZeroCrossing && (v.IsZero() || v.IsRegular() && v.Top() < envelope-30),
				kind == hardcase.Pole && (!v.IsRegular() || v.Top() > 30),
				kind == hardcase.Underflow && v.IsRegular() && -1090 < v.Top() && v.Top() < -1010,
				kind == hardcase.Overflow && v.IsRegular() && 1018 < v.Top() && v.Top() < 1030:
				fitting++
			}
		})
		return fitting, all
	}
	for kind, ops := range map[hardcase.Kind][]arith.Op{
		hardcase.ZeroCrossing: {arith.Lgamma, arith.J0, arith.J1, arith.Y0, arith.Y1, arith.Sinpi, arith.Cospi},
		hardcase.Pole:         {arith.Tanpi},
		hardcase.Underflow:    {arith.Erfc, arith.Tgamma, arith.Pown, arith.Ldexp},
		hardcase.Overflow:     {arith.Tgamma, arith.Lgamma, arith.Compoundn, arith.Exp10m1},
	} {
		for _, op := range ops {
			fitting, all := count(op, kind)
			assert.Greater(t, fitting, all/8, "%v: %s", op, kind)
		}
	}
}

func TestRequestsAreValidInAnyFormat(t *testing.T) {
	for _, g := range []exact.Range{exact.DefaultRange(), {Emin: -2, Emax: 3, Subnormals: true}, {}} {
		for _, op := range arith.AllOps() {
			for _, prec := range []uint{2, 7, 64} {
				if !mathfn.IsLibraryOnly(op) || mathfn.Lacks(op) != "" {
					continue
				}
				hardcase.Floats{Op: op, Prec: prec, Modes: arith.Modes(), Range: g, Seed: 1}.Each(0, 60, func(_ int, r arith.Request, _ hardcase.Kind) {
					read, err := arith.ParseRequest(r.String(), nil, g.Read)
					require.NoError(t, err)
					require.Equal(t, r.String(), read.String())
					require.Empty(t, mathfn.Obstacle(r), "%v", r)
				})
			}
		}
	}
}
