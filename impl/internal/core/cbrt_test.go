package core_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
)

func cube(tr coretest.Trial, x *big.Float) *big.Float {
	n := 3 * max(x.MinPrec(), 1)
	square := new(big.Float).SetPrec(n).Mul(x, x)
	return tr.Wide().Set(square.Mul(square, x))
}

// requireCubeRoot checks that the root of x is exact, or rounded to odd at p+2 bits or more.
func requireCubeRoot(tr coretest.Trial, x *core.Float) {
	tr.Helper()
	z := tr.NewFloat().Cbrt(x)
	operand, root := tr.Exactly(x), tr.Exactly(z)
	exact := cube(tr, root).Cmp(operand) == 0
	require.Equal(tr, !exact, z.Flags()&core.Inexact != 0, "%x", operand)
	if exact {
		return
	}
	require.GreaterOrEqual(tr, root.MinPrec(), tr.Prec()+2)
	unit := new(big.Float).SetMantExp(big.NewFloat(1), root.MantExp(nil)-int(root.MinPrec()))
	require.Negative(tr, cube(tr, tr.Wide().Sub(root, unit)).Cmp(operand), "%x", operand)
	require.Positive(tr, cube(tr, tr.Wide().Add(root, unit)).Cmp(operand), "%x", operand)
}

func TestCubeRootsAreRoundedToOdd(t *testing.T) {
	coretest.Each(t, []uint{2, 7, 31, 53, 64, 239, 700, 4000}, func(tr coretest.Trial) {
		for range 1 + rounds()*400/(40+int(tr.Prec())) {
			x, y := tr.Float(tr.Value(40)), tr.Float(tr.Value(1))
			requireCubeRoot(tr, x)
			requireCubeRoot(tr, tr.NewFloat().Mul(x, y))

			// A difference that cancels 20 bits has a wide interval.
			near := tr.NewFloat().Add(x, y.Mul2Exp(y, x.Top()-20))
			requireCubeRoot(tr, near.Sub(near, x))

			short := tr.Value(9).SetPrec(1 + tr.UintN(tr.Prec()*2/3))
			requireCubeRoot(tr, x.Mul(tr.Float(short), y.Mul(tr.Float(short), tr.Float(short))))
			requireCubeRoot(tr, x.Add(x, y.Mul2Exp(tr.Float(tr.Value(0).SetPrec(1)), x.Top()-2*tr.Bits())))
		}
	})
}

// A cube that is cut to 2p bits has a root within 2^−p units of a number of p+3 bits, so an error of a few
// units in the guard bits would put it on the wrong side. The digits err most where the root is least.
func TestCubeRootsBesideABreakpoint(t *testing.T) {
	for _, prec := range []uint{75, 163, 339} { // the last digit is as wide as it may be
		tr := coretest.New(t, prec, core.Config{})
		for range 60 * rounds() {
			root := tr.Value(0)
			root.SetMantExp(root, -3).Add(root, big.NewFloat(0.625)).SetPrec(prec)
			operand := cube(tr, root).SetMode(tr.Mode()).SetPrec(2 * prec)
			high := new(big.Float).SetPrec(prec).Set(operand)
			x := tr.Float(high)
			requireCubeRoot(tr, x.Add(x, tr.Float(operand.Sub(operand, high))))
		}
	}
}
