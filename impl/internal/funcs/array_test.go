package funcs

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/ball"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// An arrayCase is a function with the planes that it takes and gives, and a range in which packets should decide it.
type arrayCase struct {
	name              string
	f                 *ArrayFunction
	operands, results int
	low, high         float64
}

var arrayCases = []arrayCase{
	{"exp", ExpElem, 1, 1, -700, 700}, {"exp2", Exp2Elem, 1, 1, -200, 200}, {"expm1", Expm1Elem, 1, 1, -5, 5},
	{"log", LogElem, 1, 1, 0, 1e300}, {"log near 1", LogElem, 1, 1, 0.5, 2}, {"log2", Log2Elem, 1, 1, 0, 10}, {"log10", Log10Elem, 1, 1, 0, 10},
	{"log1p", Log1pElem, 1, 1, -1, 3}, {"pow", PowElem, 2, 1, 0, 20},
	{"sin", SinElem, 1, 1, -1e4, 1e4}, {"cos", CosElem, 1, 1, -100, 100}, {"tan", TanElem, 1, 1, -5, 5},
	{"asin", AsinElem, 1, 1, -1, 1}, {"acos", AcosElem, 1, 1, -1, 1}, {"atan", AtanElem, 1, 1, -5, 5}, {"atan2", Atan2Elem, 2, 1, -5, 5},
	{"sinh", SinhElem, 1, 1, -50, 50}, {"cosh", CoshElem, 1, 1, -50, 50}, {"tanh", TanhElem, 1, 1, -5, 5},
	{"asinh", AsinhElem, 1, 1, -9, 9}, {"acosh", AcoshElem, 1, 1, 1, 9}, {"atanh", AtanhElem, 1, 1, -1, 1},
	{"quo", QuoElem, 2, 1, -9, 9}, {"sqrt", SqrtElem, 1, 1, 0, 9}, {"cbrt", CbrtElem, 1, 1, -9, 9}, {"hypot", HypotElem, 2, 1, -9, 9},
	{"remainder", RemainderElem, 2, 1, -9, 9},
	{"cexp", ComplexExpElem, 2, 2, -9, 9}, {"clog", ComplexLogElem, 2, 2, -3, 3}, {"csqrt", ComplexSqrtElem, 2, 2, -9, 9},
	{"csin", ComplexSinElem, 2, 2, -9, 9}, {"ccos", ComplexCosElem, 2, 2, -9, 9}, {"csinh", ComplexSinhElem, 2, 2, -9, 9},
	{"ccosh", ComplexCoshElem, 2, 2, -9, 9}, {"cdiv", ComplexQuoElem, 4, 2, -9, 9}, {"cpow", ComplexPowElem, 4, 2, -3, 3},
}

// typical returns a number with a full mantissa in the case's range.
func (c arrayCase) typical(tr coretest.Trial) *core.Float {
	x := tr.NewFloat().SetFloat64(c.low + (c.high-c.low)*tr.Float64())
	noise := coretest.FullMatrix(tr.Context, 1, 1, 0, tr.Uint64()).At(0, 0)
	return x.Round(x.FMA(x, noise.Mul2Exp(noise, -30), x))
}

// awkward returns a number that packets may well leave open: special, short, tiny, huge, or next to ±1 or to a multiple of π/2.
func (c arrayCase) awkward(tr coretest.Trial) *core.Float {
	x := c.typical(tr)
	switch tr.IntN(8) {
	case 0:
		x.SetFloat64([]float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 1, -1}[tr.IntN(7)])
	case 1:
		x.SetFloat64(float64(tr.IntN(41)-20) / 4)
	case 2:
		x.Mul2Exp(x, -x.Top()-tr.Int64N(2*tr.Bits()))
	case 3:
		x.Mul2Exp(x, -x.Top()+tr.Int64N(64))
	case 4:
		x.Mul2Exp(x, -x.Top()+[]int64{-1 << 29, 2 - 1<<30, 1<<30 - 2, 5000}[tr.IntN(4)])
	case 5:
		x.Add(x.Mul2Exp(x, -x.Top()-tr.Int64N(tr.Bits())), tr.NewFloat().SetInt64(int64(2*tr.IntN(2)-1)))
	case 6:
		x.FMA(Pi(tr.NewFloat()), tr.NewFloat().SetFloat64(float64(tr.IntN(9)-4)/2), x.Mul2Exp(x, -x.Top()-tr.Int64N(64)))
	}
	return x.Round(x)
}

// operandsOf returns the case's operands, each a rows×cols matrix of numbers from draw.
func (c arrayCase) operandsOf(tr coretest.Trial, rows, cols int, draw func(coretest.Trial) *core.Float) (x []*core.Matrix) {
	for range c.operands {
		m := tr.NewMatrix(rows, cols)
		if tr.IntN(2) == 0 {
			m = tr.NewMatrix(cols+1, rows).Slice(1, cols+1, 0, rows).T()
		}
		for n := range rows * cols {
			m.Set(n/cols, n%cols, draw(tr))
		}
		x = append(x, m)
	}
	return x
}

// singly returns the scalar form's results in a context.
func (c arrayCase) singly(ctx *core.Context, mode big.RoundingMode, operands []*core.Matrix) (z []*core.Matrix) {
	for range c.results {
		z = append(z, ctx.NewMatrix(operands[0].Dims()).SetMode(mode))
	}
	var converted []*core.Matrix
	for _, x := range operands {
		converted = append(converted, x.Converted(ctx))
	}
	(&ArrayFunction{scalar: c.f.scalar}).apply(z, converted)
	return z
}

func TestArrayFunctionsGiveTheScalarValues(t *testing.T) {
	coretest.Each(t, []uint{24, 53, 162, 239}, func(tr coretest.Trial) {
		for _, c := range arrayCases {
			mode, operands := tr.Mode(), c.operandsOf(tr, 3, 7, c.awkward)
			want := c.singly(tr.Context, mode, operands)
			got := []*core.Matrix{new(core.Matrix), new(core.Matrix)}[:c.results]
			if tr.IntN(2) == 0 {
				got = operands[:c.results]
			}
			for _, z := range got {
				z.SetMode(mode)
			}
			c.f.apply(got, operands)
			for k, z := range got {
				for n := range 21 {
					x := z.At(n/7, n%7)
					require.NoError(tr, x.Validate(), c.name)
					require.Equal(tr, want[k].Number(n/7, n%7).Trim(), x.Number().Trim(), "%s, element %d", c.name, n)
				}
			}
		}
	})
}

// eachPacket evaluates each function on packets of numbers, and passes on the results before they are rounded.
func eachPacket(t *testing.T, precs []uint, awkward bool, check func(tr coretest.Trial, c arrayCase, e *packetEvaluator, operands []*core.Matrix, z []packet)) {
	t.Helper()
	for _, prec := range precs {
		tr := coretest.New(t, prec, core.Config{})
		e := acquirePackets(tr.Context)
		for _, c := range arrayCases {
			for round := 0; round < 4 && c.f.packet != nil; round++ {
				draw := c.typical
				if awkward && round%2 == 1 {
					draw = c.awkward
				}
				operands, x, z := c.operandsOf(tr, ball.Size, 1, draw), []packet(nil), make([]packet, c.results)
				for _, m := range operands {
					x = append(x, e.Load(new(numbersOf(m, 0, ball.Size))))
				}
				c.f.packet(e, z, x)
				check(tr, c, e, operands, z)
				e.reset()
			}
		}
		e.release()
	}
}

// The bases of 162 and 1048 bits leave the fewest guard bits.
func TestPacketsDecideTypicalElements(t *testing.T) {
	coretest.SkipIfShort(t)
	open := map[string]int{}
	eachPacket(t, []uint{53, 162, 239, 1048}, false, func(_ coretest.Trial, c arrayCase, e *packetEvaluator, _ []*core.Matrix, z []packet) {
		for _, x := range z {
			e.Round(&e.rounded[0], x, rounding.Floor(big.ToNearestEven))
			for lane := range ball.Size {
				open[c.name] += int(^e.rounded[0].Decided >> lane & 1)
			}
		}
	})
	for name, count := range open {
		assert.LessOrEqual(t, count, 6, "%s leaves too many open", name)
	}
	assert.Len(t, open, len(arrayCases)-2, "all but the remainder and the complex power have a packet form")
}

func TestPacketsKeepTheirBounds(t *testing.T) {
	precs := []uint{53, 162, 560}
	if testing.Short() {
		precs = precs[:1]
	}
	eachPacket(t, precs, true, func(tr coretest.Trial, c arrayCase, e *packetEvaluator, operands []*core.Matrix, z []packet) {
		for k, exact := range c.singly(tr.WithPrec(tr.Prec()+120), big.ToNearestEven, operands) {
			for lane := range ball.Size {
				if x := z[k]; x.Live(lane) && max(x.Exp[lane], -x.Exp[lane]) < 1<<28 {
					requireBall(tr, e, x, lane, exact.At(lane, 0), fmt.Sprint(c.name, " of ", operands[0].At(lane, 0).BigFloat().Text('p', 0)))
				}
			}
		}
	})
}

// One operand at a time is moved to the edge of a wide ball, where the result's bound is nearly reached.
func TestOperationsOnBallsKeepTheirBounds(t *testing.T) {
	tr := coretest.New(t, 113, core.Config{})
	e := acquirePackets(tr.Context)
	defer e.release()
	for _, c := range append([]arrayCase{
		{"mul", binary((*core.Float).Mul, (*packetEvaluator).Mul), 2, 1, -9, 9},
		{"add", binary((*core.Float).Add, (*packetEvaluator).Add), 2, 1, -9, 9},
	}, arrayCases...) {
		for moved := -1; moved < c.operands && c.f.packet != nil; moved++ {
			operands, x, z := c.operandsOf(tr, ball.Size, 1, c.typical), []packet(nil), make([]packet, c.results)
			if c.name == "add" { // far enough apart to lose bits
				operands[1].Scale(tr.NewFloat().SetFloat64(0x1p-70), operands[1])
			}
			for _, m := range operands {
				x = append(x, e.Load(new(numbersOf(m, 0, ball.Size))))
			}
			if moved >= 0 {
				x[moved] = e.Add(x[moved], withExponents(e.Constant(e.PowerOfTwo(20), 0x1p-60, 1<<20), x[moved].Exp))
			}
			c.f.packet(e, z, x)
			for k, exact := range c.singly(tr.WithPrec(300), big.ToNearestEven, operands) {
				for lane := range ball.Size {
					if z[k].Live(lane) {
						requireBall(tr, e, z[k], lane, exact.At(lane, 0), c.name)
					}
				}
			}
			e.reset()
		}
	}
}

func withExponents(x packet, exp ball.Exponents) packet {
	x.Exp = exp
	return x
}

// requireBall checks both bounds of a lane.
func requireBall(tr coretest.Trial, e *packetEvaluator, x packet, lane int, exact *core.Float, name string) {
	tr.Helper()
	require.True(tr, exact.IsRegular() || exact.Cell().IsZero(), name)
	integer := tr.Basis().NewNumber()
	for i := range x.X {
		tr.Basis().Slice(integer)[i] = x.X[i][lane]
	}
	value := tr.Exactly(tr.NewFloat().SetResidues(integer, int64(tr.Capacity()), 0))
	size, _ := new(big.Float).SetMantExp(value, -int(e.Bits())).Float64()
	require.LessOrEqual(tr, math.Abs(size), x.Mag[lane]*(1+0x1p-48), name)
	want := exact.BigFloat()
	err, _ := want.Sub(want.SetMantExp(want, int(e.Bits()-x.Exp[lane])), value).Float64()
	require.LessOrEqual(tr, math.Abs(err), x.Err[lane]*(1+0x1p-48), name)
}

// An exact result lies on a boundary of the directed modes, and the packet's value may lie on either side of it.
func TestExactResultsOfArrays(t *testing.T) {
	coretest.Each(t, []uint{113, 600}, func(tr coretest.Trial) {
		short := coretest.FullMatrix(tr.WithPrec(tr.Prec()/2), 24, 1, 100, 1).Converted(tr.Context)
		square := new(core.Matrix).MulElem(short, short)
		for _, mode := range []big.RoundingMode{big.ToZero, big.AwayFromZero} {
			quotient, root := QuoElem.Apply(new(core.Matrix).SetMode(mode), square, short), SqrtElem.Apply(new(core.Matrix).SetMode(mode), square)
			power := PowElem.Apply(new(core.Matrix).SetMode(mode), square, tr.NewMatrix(24, 1).SetFloat64s(slices.Repeat([]float64{0.5}, 24)))
			for i := range 24 {
				x := short.At(i, 0)
				require.Zero(tr, quotient.At(i, 0).Cmp(x))
				require.Zero(tr, root.At(i, 0).Cmp(x.Abs(x)))
				require.Zero(tr, power.At(i, 0).Cmp(x))
			}
		}
	})
}

// Digits are shortest at the highest precision.
func TestLongQuotientsAndRoots(t *testing.T) {
	coretest.SkipIfShort(t)
	tr := coretest.New(t, core.MaxPrec, core.Config{})
	x := []*core.Matrix{coretest.FullMatrix(tr.Context, 8, 1, 9, 1), coretest.FullMatrix(tr.Context, 8, 1, 9, 2)}
	for _, c := range []arrayCase{{f: QuoElem, operands: 2, results: 1}, {f: HypotElem, operands: 2, results: 1}} {
		got := tr.NewMatrix(8, 1)
		job := arrayJob{f: c.f, ctx: tr.Context, results: []*core.Matrix{got}, operands: x}
		require.EqualValues(t, 0xff, job.computePacket(acquirePackets(tr.Context), 0, ball.Size))
		for i := 0; i < 8 && (i < 2 || c.f == QuoElem); i++ {
			want := c.singly(tr.Context, big.ToNearestEven, []*core.Matrix{x[0].Slice(i, i+1, 0, 1), x[1].Slice(i, i+1, 0, 1)})
			require.Zero(t, want[0].At(0, 0).Cmp(got.At(i, 0)))
		}
	}
}

// The sign of a tiny y chooses between π and −π.
func TestAnglesBesideTheCut(t *testing.T) {
	tr := coretest.New(t, 113, core.Config{})
	x, y := tr.NewMatrix(8, 1), coretest.FullMatrix(tr.Context, 8, 1, 0, 1)
	for i := range 8 {
		x.Set(i, 0, tr.NewFloat().SetInt64(-3))
		y.Set(i, 0, tr.NewFloat().Mul2Exp(y.At(i, 0), -100))
	}
	z := Atan2Elem.Apply(new(core.Matrix), y, x)
	for i := range 8 {
		want := tr.NewFloat()
		assert.Zero(t, want.Round(Atan2(want, y.At(i, 0), x.At(i, 0))).Cmp(z.At(i, 0)))
	}
}

func BenchmarkArrayFunctions(b *testing.B) {
	const n = 1024
	for _, prec := range []uint{239, 1024} {
		tr := coretest.New(&testing.T{}, prec, core.Config{Threads: 1})
		for _, c := range arrayCases {
			x, z := c.operandsOf(tr, n, 1, c.typical), []*core.Matrix{{}, {}}[:c.results]
			c.f.apply(z, x) // fills the tables
			coretest.TimePer(b, fmt.Sprintf("op=%s/prec=%d", c.name, prec), n, func() { c.f.apply(z, x) })
		}
	}
}
