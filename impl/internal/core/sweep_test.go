package core_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// These benchmarks sweep the element-wise work and the conversions for places where the time of
// an element jumps. Compare the rows of one run.

const sweepLength = 512

func fullVector(c *core.Context, n, spread int, seed uint64) *core.Vector {
	return coretest.FullMatrix(c, n, 1, spread, seed).Col(0)
}

func powerOfTwo(c *core.Context, exp int64) *core.Float {
	return c.NewFloat().Mul2Exp(c.NewFloat().SetInt64(1), exp)
}

func BenchmarkSweepGap(b *testing.B) {
	coretest.EachSpeedContext(b, func(b *testing.B, c *core.Context) {
		p, x, y, z := c.Bits(), fullVector(c, sweepLength, 4, 1), fullVector(c, sweepLength, 4, 2), c.NewVector(sweepLength)
		for _, gap := range []int64{-3 * p, -p / 2, 0, 32, 60, p / 2, p - 8, p + 28, 3 * p} {
			alpha, beta := c.NewFloat().Mul2Exp(fullVector(c, 1, 0, 3).At(0), -gap), fullVector(c, 1, 0, 4).At(0)
			small := new(core.Vector).Scale(alpha, y)
			time := func(op string, pass func()) {
				coretest.TimePer(b, fmt.Sprintf("op=%s/gap=%d", op, gap), sweepLength, pass)
			}
			time("AddScaled", func() { z.AddScaled(x, alpha, y) })
			time("InPlace", func() { z.AddScaled(z, alpha, y) })
			time("Add", func() { z.Add(x, small) })
			time("Combine", func() { z.SetSum(scaled(beta, x), scaled(alpha, y), scaled(beta, small)) })
		}
	})
}

func BenchmarkSweepOperands(b *testing.B) {
	coretest.EachSpeedContext(b, func(b *testing.B, c *core.Context) {
		p, x, y := c.Bits(), fullVector(c, sweepLength, 4, 1), fullVector(c, sweepLength, 4, 2)
		short := func(v *core.Vector) *core.Vector {
			return c.NewVector(v.Len()).Copy(c.WithPrec(53).NewVector(v.Len()).Copy(v))
		}
		sparse, ones, z := new(core.Vector).Copy(y), c.NewVector(sweepLength), c.NewVector(sweepLength)
		for i := range sweepLength {
			if ones.Set(i, powerOfTwo(c, 0)); i%3 > 0 {
				sparse.Set(i, c.NewFloat())
			}
		}
		alpha, small := x.At(0), new(core.Vector).Scale(powerOfTwo(c, -p/2), y)
		for _, operands := range []struct {
			name string
			x, y *core.Vector
		}{
			{"full", x, y},
			{"wide", fullVector(c, sweepLength, int(p), 1), fullVector(c, sweepLength, int(p), 2)},
			{"zeros", sparse.Reversed(), sparse},
			{"oneShort", x, short(y)},
			{"bothShort", short(x), short(y)},
			{"ones", ones, small},
			{"cancelling", new(core.Vector).Sub(small, x), x},
		} {
			x, y := operands.x, operands.y
			time := func(op string, pass func()) {
				coretest.TimePer(b, "op="+op+"/operands="+operands.name, sweepLength, pass)
			}
			time("AddScaled", func() { z.AddScaled(x, alpha, y) })
			time("Add", func() { z.Add(x, y) })
			time("Mul", func() { z.Mul(x, y) })
			m, out := (*core.Matrix)(y), (*core.Matrix)(z)
			bigs, floats := m.BigFloats(nil), m.Float64s(nil)
			time("SetBigFloats", func() { out.SetBigFloats(bigs) })
			time("BigFloats", func() { m.BigFloats(bigs) })
			time("SetFloat64s", func() { out.SetFloat64s(floats) })
			time("Float64s", func() { m.Float64s(floats) })
		}
	})
}

func BenchmarkSweepLength(b *testing.B) {
	coretest.EachSpeedContext(b, func(b *testing.B, c *core.Context) {
		for _, n := range []int{3, 7, 8, 15, 64, 32768} {
			x, y, z := fullVector(c, n, 4, 1), fullVector(c, n, 4, 2), c.NewVector(n)
			for _, gap := range []int64{0, c.Bits() / 2} {
				alpha := c.NewFloat().Mul2Exp(fullVector(c, 1, 0, 3).At(0), -gap)
				coretest.TimePer(b, fmt.Sprintf("gap=%d/n=%d", gap, n), n, func() { z.AddScaled(x, alpha, y) })
			}
		}
	})
}

// BenchmarkProductWithConversions times a product alone, and from and to big.Float.
func BenchmarkProductWithConversions(b *testing.B) {
	coretest.EachSpeedContext(b, func(b *testing.B, c *core.Context) {
		const n = 200
		x, y, z := coretest.FullMatrix(c, n, n, 4, 1), coretest.FullMatrix(c, n, n, 4, 2), c.NewMatrix(n, n)
		xs, ys, zs := x.BigFloats(nil), y.BigFloats(nil), []*big.Float(nil)
		coretest.TimePer(b, "alone", n*n, func() { gemm.Mul(z, x, y) })
		coretest.TimePer(b, "conversions", n*n, func() { x.SetBigFloats(xs); y.SetBigFloats(ys); zs = z.BigFloats(zs) })
		coretest.TimePer(b, "converted", n*n, func() { zs = gemm.Mul(z, x.SetBigFloats(xs), y.SetBigFloats(ys)).BigFloats(zs) })
	})
}
