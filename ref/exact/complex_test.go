package exact_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func TestComplexProductsAndQuotientsAgreeWithRationals(t *testing.T) {
	dot := func(a, b, c, d *big.Rat) *big.Rat {
		return new(big.Rat).Add(new(big.Rat).Mul(a, b), new(big.Rat).Mul(c, d))
	}
	for _, op := range []arith.Op{arith.CMul, arith.CDiv} {
		for _, prec := range []uint{3, 24, 70} {
			stream := hardcase.Floats{Op: op, Prec: prec, Modes: arith.Modes(), Range: exact.Range{Emin: -2500, Emax: 2500}, Seed: 1} // wide enough for sums that are not exact
			stream.Each(0, 400, func(_ int, r arith.Request, _ hardcase.Kind) {
				if slices.ContainsFunc(r.Args, func(v arith.Value) bool { return v.IsInf() || v.IsNaN() }) || r.Args[2].IsZero() && r.Args[3].IsZero() {
					return
				}
				var x [4]*big.Rat
				for k, arg := range r.Args {
					x[k], _ = arg.BigFloat().Rat(nil)
				}
				want := [2]*big.Rat{dot(x[0], x[2], new(big.Rat).Neg(x[1]), x[3]), dot(x[0], x[3], x[1], x[2])}
				if norm := dot(x[2], x[2], x[3], x[3]); op == arith.CDiv {
					want = [2]*big.Rat{dot(x[0], x[2], x[1], x[3]), dot(x[1], x[2], new(big.Rat).Neg(x[0]), x[3])}
					want[0].Quo(want[0], norm)
					want[1].Quo(want[1], norm)
				}
				got := exact.Answer(r)
				for k, part := range []arith.Answer{{Value: got.Value, Acc: got.Acc}, {Value: got.Second, Acc: got.SecondAcc}} {
					rounded := new(big.Float).SetPrec(prec).SetMode(r.Mode.Big()).SetRat(want[k])
					require.Zero(t, rounded.Cmp(part.Value.BigFloat()), "%v", r)
					require.Equal(t, arith.AccuracyOf(rounded.Acc()), part.Acc, "%v", r)
				}
			})
		}
	}
}

func TestHardComplexCases(t *testing.T) {
	for line, want := range map[string]string{
		"cdiv 53 N 0x1.0000000000001p0 1 1 0x1.ffffffffffffep-1":                  "0x1.0000000000001p+0 0x1.0000000000001p-105",
		"cmul 53 N 0x1.0000000000001p0 1 0x1.ffffffffffffep-1 1":                  "-0x1p-104 0x1p+1",
		"cdiv 53 N 0x9p1073741818 0x9p1073741818 -0x1p1073741821 -0x1p1073741821": "-0x1.2p+0 0x0p+0",
		"cdiv 53 Z 1 0x1p-1000000000 1 0x1p-999999999":                            "0x1.fffffffffffffp-1 -0x1.fffffffffffffp-1000000001",
		"cmul 53 N inf nan 1 1":                                                   "inf inf",
		"cdiv 53 N 1 1 nan -inf":                                                  "-0x0p+0 0x0p+0",
	} {
		r, err := arith.ParseRequest(line, nil, exact.Read)
		require.NoError(t, err)
		got := exact.Answer(r)
		assert.Equal(t, want, got.Value.String()+" "+got.Second.String(), line)
	}
}

func TestTheExactFunctionsAgreeWithPackageMath(t *testing.T) {
	for op, f := range map[arith.Op]func(x, y float64) float64{
		arith.Fmod: math.Mod, arith.Remquo: math.Remainder,
		arith.Floor: func(x, _ float64) float64 { return math.Floor(x) }, arith.Ceil: func(x, _ float64) float64 { return math.Ceil(x) },
		arith.Round: func(x, _ float64) float64 { return math.Round(x) }, arith.Trunc: func(x, _ float64) float64 { return math.Trunc(x) },
		arith.Frexp: func(x, _ float64) float64 { fraction, _ := math.Frexp(x); return fraction },
		arith.Nextafter: func(x, y float64) float64 {
			if x == y { // where Go keeps x, and C takes y
				return y
			}
			return math.Nextafter(x, y)
		},
	} {
		hardcase.Floats{Op: op, Prec: 53, Modes: arith.Modes(), Range: exact.Binary64(), Seed: 1}.Each(0, 500, func(_ int, r arith.Request, _ hardcase.Kind) {
			want := arith.FromFloat64(f(r.Args[0].Float64(), r.Args[len(r.Args)-1].Float64()))
			require.Equal(t, want.String(), exact.Binary64().Answer(r).Value.String(), "%v", r)
		})
	}
}
