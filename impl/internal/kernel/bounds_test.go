package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Random inputs stay far from the proved bounds. These tests go to the bounds themselves.

// Each limit meets the inequality that its comment gives as its reason.
func TestBoundsOfTheLimits(t *testing.T) {
	for name, holds := range map[string]bool{
		"MaxModuli":          (MaxModuli+1)<<51 < 1<<63,
		"MaxDepth":           MaxDepth<<52 <= 1<<62,
		"MaxTileDepth":       MaxTileDepth/2<<54 < 1<<63,
		"MaxPacketDivisor":   4097*7*MaxPacketDivisor/8 < 1<<52,
		"MaxPacketTerms":     2*MaxPacketTerms <= 32,
		"maxMontgomeryLimbs": (maxMontgomeryLimbs+7)<<48 <= 1<<53,
		"maxWordTerms":       7*(2*maxWordTerms+4)*2*maxWordTerms < 1<<21,
		"MaxChainLimbs":      (MaxChainLimbs<<49+7<<47)/2 <= 31<<46,
	} {
		assert.True(t, holds, name)
	}
}

// Lemma R, for products as large as it allows.
func TestBoundOfLemmaR(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		m := float64((1<<Radix-1-random.Uint64N(1<<(Radix-2)))>>(8*random.IntN(2)) | 1)
		x, y := 1<<Radix-float64(random.Uint64N(1<<40)), (m-1-float64(random.Uint64N(1<<30)))*Pow2(0, -random.Int64N(2))
		r := mulMod(x, y, m, 1/m)
		require.LessOrEqual(t, math.Abs(r), 7*m/8)
		require.Zero(t, new(big.Int).Mod(sum(product(x, y), product(-r)), product(m)).Sign())
	}
}

// The extremes of a product lie at the corners of its factors' ranges.
func TestLemmaB(t *testing.T) {
	const reach = 53<<(Radix-6) - 1
	for _, x := range []float64{pairBias - reach, pairBias + reach} {
		high := math.FMA(x, x, -rounder)
		require.GreaterOrEqual(t, high, 0x1p104)
		require.Less(t, high, 0x1p105)
	}
	for name, width := range map[string]float64{
		"tile":        2 * 0.625 * CompactLimit,
		"to limbs":    (0.5+CompactLimit*0x1p-55)*CompactLimit + limbCentre,
		"to residues": limbCentre + CompactLimit/2,
	} {
		require.LessOrEqual(t, width, float64(reach), name)
	}
}

// The factors lie at or near their limits, and have one sign.
func TestLemmaC(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	near := func(limit float64) float64 { return limit - math.Floor(limit*random.Float64()/1024) }
	for range 5000 {
		m := float64(uint64(near([]float64{3, 1 << 20, CompactLimit - 1, 1<<Radix - 1}[random.IntN(4)])) | 1)
		high, low, exact := float64(chainBase), 0.0, new(big.Int)
		for k := range MaxChainLimbs {
			x, y := near(1<<49), near((m-1)/2)
			if k == 0 {
				x += near(7 << 47)
			}
			next := math.FMA(x, y, high)
			high, low = next, low+math.FMA(x, y, high-next)
			exact.Add(exact, product(x, y))
		}
		high -= chainBase
		r := math.FMA(rounder-math.FMA(high+low, 1/m, rounder), m, high) + low
		require.Less(t, math.Abs(r), m)
		require.Zero(t, exact.Mod(sum(exact, product(-r)), product(m)).Sign())
	}
}

// The deepest tile takes the largest packed residues of the largest modulus at every step.
func TestBoundOfATile(t *testing.T) {
	const layers, step = 4, MaxTileDepth / 4
	eachLevel(t, func(t *testing.T, level Level) {
		for _, m := range []uint64{1<<Radix - 1, CompactLimit - 1} {
			for _, sign := range []float64{1, -1} {
				md := NewModuli([]uint64{m}, level)
				x, size := slices.Repeat([]float64{float64(m/2 - 1)}, Group), PanelWords(PanelRows, step)
				panels, before := make([]uint64, Group*layers*size), []uint64(nil)
				for layer := range layers {
					terms := slices.Repeat([]Term{{X: &x[0], Scale: sign}}, step*PanelRows)
					md.Pack(panels[layer*size:], layers*size, terms, make([]float64, PacketSize*Group))
					md.AddCorrection(panels[layer*size:], before, PanelRows, 0, step)
					before = panels[layer*size:]
				}
				sums, block := md.NewAccumulator(PanelRows, PanelRows, layers, step), make([]float64, PanelRows*PanelRows)
				sums.SetUp(PanelRows, false)
				sums.Multiply(block, 0, panels, panels)
				for _, entry := range block {
					fixture{T: t, md: &md}.congruent(product(x[0], x[0], MaxTileDepth), entry, 0)
				}
			}
		}
	})
}

// All the moduli are the same, so that their remainders and rounding errors add up.
func TestBoundsOfAPacketDivisor(t *testing.T) {
	const count, m, k = 4096, 1<<Radix - 27, MaxPacketDivisor - 1
	eachLevel(t, func(t *testing.T, level Level) {
		d, centres := NewPacketDivisor(k, 1), Lanes{}
		var coefficients Lanes
		for lane := range coefficients {
			coefficients[lane] = float64(k/2 + k*(m/k*uint64(40+lane)/100) - 2*uint64(lane))
			centres[lane] = 0.5
		}
		for range count {
			d.Append(m, 1, 1, 1)
		}
		x := slices.Repeat([]Lanes{coefficients}, count)
		d.Divide(level, x, x, &centres)
		for lane, c := range coefficients {
			total := product(count, c)
			rank, rest := new(big.Int).QuoRem(total, product(m), new(big.Int))
			require.InDelta(t, float64(rest.Int64())/m, centres[lane], FractionError(count))
			remainder := new(big.Int).Mod(sum(total, rank), product(k))
			require.Zero(t, new(big.Int).Mod(sum(remainder, product(x[0][lane]-c)), product(m)).Sign())
		}
	})
}
