package campaign_test

import (
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/ref/exact"
	"github.com/rnsbench/rnsbench/ref/mathbig"
	"github.com/rnsbench/rnsbench/ref/mpfr"
)

// MPFR is the second opinion on the oracle, and on the generators' validity.
func TestMPFRPasses(t *testing.T) {
	impl, err := mpfr.New()
	if err != nil {
		t.Skip(err)
	}
	for _, s := range []campaign.Settings{
		{Cases: 5000, Precs: []uint{53, 239, 1024}, Range: exact.DefaultRange()},
		{Cases: 400, Precs: []uint{2, 3, 5, 64, 65}, Range: exact.DefaultRange()},
		{Cases: 16, Precs: []uint{arith.MaxPrec}, Range: exact.DefaultRange()},
		{Cases: 1000, Precs: []uint{11}, Range: exact.Range{Emin: -14, Emax: 15, Subnormals: true}},
		{Cases: 400, Precs: []uint{70}, Range: exact.Range{Emin: -40, Emax: 30}},
	} {
		s.Seed = 1
		report := verify(t, impl, campaign.Config{Settings: s, Wide: true})
		assert.Empty(t, report.Failures())
		assert.Equal(t, campaign.Totals{Checked: s.Cases * len(s.Precs) * len(arith.FloatOps())}, report.Totals())
	}
}

// hardware answers with the processor's float64, passing operands and results
// through the filters.
func hardware(operand, result func(float64) float64) arith.Implementation {
	return arith.Func("float64", func(r arith.Request) arith.Answer {
		var x [3]float64
		for i := range min(len(r.Args), len(x)) {
			x[i] = operand(r.Args[i].Float64())
		}
		var z float64
		switch r.Op {
		case arith.Set:
			z, _ = strconv.ParseFloat(r.Text, 64) // an overflow is an infinity, as it should be
		case arith.Add:
			z = x[0] + x[1]
		case arith.Sub:
			z = x[0] - x[1]
		case arith.Mul:
			z = x[0] * x[1]
		case arith.Div:
			z = x[0] / x[1]
		case arith.Sqrt:
			z = math.Sqrt(x[0])
		case arith.FMA:
			z = math.FMA(x[0], x[1], x[2])
		default:
			return arith.Answer{Kind: arith.Unsupported}
		}
		return number(arith.FromFloat64(result(z)))
	})
}

func TestFloat64PassesUntilItFlushesSubnormals(t *testing.T) {
	keep := func(x float64) float64 { return x }
	flush := func(x float64) float64 {
		if math.Abs(x) < 0x1p-1022 {
			return math.Copysign(0, x)
		}
		return x
	}
	cfg := campaign.Config{Settings: campaign.Settings{
		Seed: 1, Cases: 5000, Precs: []uint{53}, Modes: []arith.Mode{arith.NearestEven}, Range: exact.Binary64(),
		Ops: []arith.Op{arith.Set, arith.Add, arith.Sub, arith.Mul, arith.Div, arith.Sqrt, arith.FMA},
	}}
	report := verify(t, hardware(keep, keep), cfg)
	assert.Empty(t, report.Failures())
	assert.Equal(t, 35000, report.Totals().Checked)

	cfg.Cases = 500
	for _, g := range verify(t, hardware(keep, flush), cfg).Groups {
		assert.Equal(t, g.Op != arith.Sqrt, g.Failed > 0, "results of %v flushed; no root is subnormal", g.Op)
	}
	for _, g := range verify(t, hardware(flush, keep), cfg).Groups {
		assert.Equal(t, g.Op != arith.Set, g.Failed > 0, "operands of %v flushed", g.Op)
	}
}

func TestANarrowRangeIsEnforcedUnlessTheImplementationIsWide(t *testing.T) {
	cfg := config(arith.Mul, 53, 500)
	cfg.Range = exact.Binary64()
	assert.NotZero(t, verify(t, exact.New(), cfg).Totals().Failed)
	cfg.Wide = true
	assert.Zero(t, verify(t, exact.New(), cfg).Totals().Failed)
	cfg.IgnoreAcc = true
	assert.Zero(t, verify(t, exact.New(), cfg).Totals().Failed)
}

// No case is written for these faults: the generators find them.
func TestFaultsOfMathBigAreFound(t *testing.T) {
	impl, err := mathbig.New()
	require.NoError(t, err)
	cfg := config(arith.Sqrt, 256, 1000)
	cfg.Modes = []arith.Mode{arith.TowardZero}
	assert.NotZero(t, verify(t, impl, cfg).Groups[0].FailedKinds[string(hardcase.Exact)], "perfect squares")

	cfg = config(arith.Set, 239, 1000)
	cfg.Modes = []arith.Mode{arith.NearestEven}
	set := verify(t, impl, cfg).Groups[0]
	assert.NotZero(t, set.FailedKinds[string(hardcase.DecimalTie)])
	assert.Zero(t, set.FailedKinds[string(hardcase.HexTie)])

	log := verify(t, impl, config(arith.Log, 239, 0)).Groups[0]
	assert.NotZero(t, log.FailedKinds[string(hardcase.Cancellation)], "logarithms near 1")
	assert.NotZero(t, log.Faults["value N"], "which are off by more than an ulp")
}

// trustingCmp compares the fractions X/P that float64 sums give, and calls a
// near thing equal where it should fall back on an exact method.
func trustingCmp(basis arith.Basis, product *big.Int) arith.Implementation {
	weights := make([]uint64, len(basis))
	for i, modulus := range basis {
		m := new(big.Int).SetUint64(modulus)
		weights[i] = new(big.Int).ModInverse(new(big.Int).Quo(product, m), m).Uint64()
	}
	fraction := func(x []uint64) (sum float64) {
		for i, m := range basis {
			sum += float64(x[i]*weights[i]%m) / float64(m)
		}
		return sum - math.Floor(sum)
	}
	return arith.Func("trusting", func(r arith.Request) arith.Answer {
		switch d := fraction(r.X) - fraction(r.Y); {
		case d < -1e-14:
			return ordered(arith.Less)
		case d > 1e-14:
			return ordered(arith.Greater)
		}
		return ordered(arith.Equal)
	})
}

func TestAComparisonThatTrustsTheIntervalIsCaught(t *testing.T) {
	basis := arith.Basis{103, 107, 109, 113, 127, 131, 137, 139}
	system, err := exact.NewSystem(basis)
	require.NoError(t, err)
	cfg := config(arith.RCmp, 53, 700)
	cfg.Bases = []arith.Basis{basis}
	g := verify(t, trustingCmp(basis, system.Product()), cfg).Groups[0]
	for _, kind := range []hardcase.Kind{hardcase.Neighbours, hardcase.NearZero, hardcase.NearProduct, hardcase.NearHalf, hardcase.NearRoot} {
		assert.NotZero(t, g.FailedKinds[string(kind)], kind)
	}
	assert.Zero(t, g.FailedKinds[string(hardcase.Random)], "uniform values would never show it")
}

func TestGosLogOfASubnormalIsFound(t *testing.T) {
	if math.Log(0x1p-1024) < -709 {
		t.Skip("this Go does not have the fault")
	}
	log := arith.Func("math", func(r arith.Request) arith.Answer { return number(arith.FromFloat64(math.Log(r.Args[0].Float64()))) })
	cfg := config(arith.Log, 53, 0)
	cfg.Range, cfg.Modes, cfg.MaxUlps = exact.Binary64(), []arith.Mode{arith.NearestEven}, map[arith.Op]float64{arith.Log: 1}
	assert.NotZero(t, verify(t, log, cfg).Groups[0].Faults["value N"])
}
