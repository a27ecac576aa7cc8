package core

import (
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"
	"unsafe"
	"weak"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

func TestHeadIsAKernelHead(t *testing.T) {
	h := head{lo: 1, hi: 2, exp: 3, size: 4, form: ordinary, neg: -1}
	require.Equal(t, kernel.Head{Lo: 1, Hi: 2, Exp: 3, Size: 4, Form: 1, Neg: -1}, *(*kernel.Head)(unsafe.Pointer(&h)))
	require.Zero(t, unsafe.Offsetof(Float{}.head))
}

func TestPooledScratchDoesNotKeepAContextAlive(t *testing.T) {
	c, err := NewContext(4096, Config{Moduli: residue.Standard(4096)}) // named moduli are not cached
	require.NoError(t, err)
	x := c.NewFloat().SetInt64(3)
	x.Round(x.Quo(x, x.Context().NewFloat().SetInt64(7)))
	tables := weak.Make(c.Basis())
	runtime.GC()
	require.Nil(t, tables.Value())
}

// A mantissa seldom lies at an end of its interval, so results would hardly ever show a
// bound that is a unit too close. These tests work on the ends themselves.

func randomHead(random *rand.Rand) *head {
	lo := 0.5 + random.Float64()/4
	return &head{
		lo: lo, hi: lo + random.Float64()*maxWidth/4, exp: random.Int64N(60), size: 100,
		form: ordinary, neg: SignMask(random.IntN(2) == 0),
	}
}

// ends returns the two values at the ends of an interval, exactly, the nearer to zero first.
func (h *head) ends() (ends [2]*big.Float) {
	for i, bound := range []float64{h.lo, h.hi} {
		x := big.NewFloat(bound * float64(h.neg|1)).SetPrec(1000)
		ends[i] = x.SetMantExp(x, int(h.top()))
	}
	return ends
}

func requireEncloses(t *testing.T, h *head, x *big.Float) {
	t.Helper()
	ends := h.ends()
	require.LessOrEqual(t, x.Cmp(ends[0])*x.Cmp(ends[1]), 0, "%v is outside %v", x, ends)
}

func TestIntervalsEncloseEverySumAndProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var product, sum head
		x, y := randomHead(random), randomHead(random)
		product.setProduct(x, y)
		sum.setSum(x, y, Plus)
		for _, a := range x.ends() {
			for _, b := range y.ends() {
				requireEncloses(t, &product, new(big.Float).Mul(a, b))
				requireEncloses(t, &sum, new(big.Float).Add(a, b))
			}
		}
	}
}

// From 1/2 up a bound is a multiple of boundUnit, which no rounding crosses. Below, float64
// has a bit more than the rounded mantissa.
func TestIntervalsEncloseEveryRounding(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		h := randomHead(random)
		h.lo, h.hi = 0.5-random.Float64()*maxWidth/4, 0.5
		least := h.ends()[0]
		h.dropBits(h.size - BoundBits)
		requireEncloses(t, h, least.SetMode(big.ToZero).SetPrec(BoundBits-1))
	}
}

func TestIntervalsThatMeetGiveNoOrder(t *testing.T) {
	x := &head{lo: 0.5, hi: 0.625, size: 8}
	for y, want := range map[head]int{
		{lo: 0.625, hi: 0.75, size: 8}:        0,
		{lo: above(0.625), hi: 0.75, size: 8}: -1,
		{lo: 0.875, hi: 1, size: 7}:           0,
		{lo: 0.875, hi: below(1), size: 7}:    1,
	} {
		require.Equal(t, want, compareBounds(x, &y))
		require.Equal(t, -want, compareBounds(&y, x))
	}
}

// Equal terms of the greatest mantissa, as they sink below one large term, nearly reach the bound on
// what the leading bins leave out: with a bit less the test fails.
func TestLeadingBinsBoundTheRest(t *testing.T) {
	const prec, n = 61, 255
	c, err := NewContext(prec, Config{})
	require.NoError(t, err)
	full := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), prec), big.NewInt(1))
	x, y, closest := c.NewVector(n), c.NewVector(n), -1000
	for i := range n {
		x.Set(i, c.NewFloat().SetInt(full))
		y.Set(i, c.NewFloat().SetInt(full))
	}
	w, square := c.Acquire(), new(big.Int).Mul(full, full)
	defer w.Release()
	for gap := 40; gap < 200; gap++ {
		x.Set(0, c.NewFloat().SetInt(new(big.Int).Lsh(new(big.Int).Neg(full), uint(gap))))
		w.BeginSum()
		w.AddDot(x.matrix().ColRun(0), y.matrix().ColRun(0), n, Plus)
		w.sum.List()
		got, ok := w.sum.Leading(prec)
		require.True(t, ok)
		require.Equal(t, Minus, got.Sign)
		// The difference is taken a limb below the terms' unit, where the last bin may begin.
		miss := new(big.Int).Mul(square, big.NewInt(n-1))
		miss.Lsh(miss.Sub(miss, new(big.Int).Lsh(square, uint(gap))), 50)
		if miss.Add(miss, got.Limbs.Big(new(big.Int), int(got.Exp)+50)); miss.Sign() != 0 {
			closest = max(closest, miss.BitLen()-50-int(got.Error))
		}
	}
	require.Zero(t, closest)
}
