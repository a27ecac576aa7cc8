package rns_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/rns"
)

func primesBelow(limit uint64, count int) (primes []uint64) {
	for m := limit - 1; len(primes) < count; m-- {
		if word(m).ProbablyPrime(0) {
			primes = append(primes, m)
		}
	}
	return primes
}

func word(m uint64) *big.Int { return new(big.Int).SetUint64(m) }

// A conversionCase is a conversion with its definition on integers.
type conversionCase struct {
	name string
	*rns.Conversion
	moduli   []uint64
	exact    func(x *big.Int) *big.Int
	boundary func(random *rand.Rand) *big.Int // an X at which the result jumps
}

func uniformBelow(random *rand.Rand, limit *big.Int) *big.Int {
	x := new(big.Int)
	for x.BitLen() < limit.BitLen()+8 {
		x.Lsh(x, 64).Add(x, word(random.Uint64()))
	}
	return x.Mod(x, limit)
}

func conversionCases(t testing.TB, b *rns.Basis) (cases []conversionCase) {
	p := b.Product()
	// nearest returns x/d rounded to nearest, with ties up.
	nearest := func(x, d *big.Int) *big.Int {
		q := new(big.Int).Lsh(x, 1)
		return q.Add(q, d).Quo(q, d).Rsh(q, 1)
	}
	for _, further := range [][]uint64{{2, 1 << 40, 1<<62 - 57, b.Moduli()[0], 1<<49 - 81}, {7, 1<<64 - 59}} {
		ext, err := b.NewExtension(further...)
		require.NoError(t, err)
		cases = append(cases,
			conversionCase{"extend", ext.Conversion(false), further, func(x *big.Int) *big.Int { return x }, func(*rand.Rand) *big.Int { return p }},
			conversionCase{"centred", ext.Conversion(true), further, func(x *big.Int) *big.Int {
				return new(big.Int).Sub(x, new(big.Int).Mul(p, nearest(x, p)))
			}, func(*rand.Rand) *big.Int { return new(big.Int).Rsh(p, 1) }})
	}
	for _, k := range slices.Compact([]int{1, b.Len() / 2, b.Len() - 1}) {
		if k < 1 || k >= b.Len() {
			continue
		}
		kept, q := b.Moduli()[:b.Len()-k], big.NewInt(1)
		for _, m := range b.Moduli()[len(kept):] {
			q.Mul(q, word(m))
		}
		down, err := b.NewDrop(k, false)
		require.NoError(t, err)
		rounded, err := b.NewDrop(k, true)
		require.NoError(t, err)
		multiple := func(random *rand.Rand) *big.Int { return new(big.Int).Mul(q, uniformBelow(random, p)) }
		cases = append(cases,
			conversionCase{fmt.Sprint("drop down ", k), down, kept, func(x *big.Int) *big.Int { return new(big.Int).Quo(x, q) }, multiple},
			conversionCase{fmt.Sprint("drop ", k), rounded, kept, func(x *big.Int) *big.Int { return nearest(x, q) }, func(random *rand.Rand) *big.Int {
				return new(big.Int).Add(multiple(random), new(big.Int).Rsh(q, 1))
			}})
	}
	for _, m := range []uint64{1, 2, 65537, 1 << 32, b.Moduli()[0], 1<<62 - 57, 1<<64 - 1} {
		c, err := b.NewRounding(m)
		require.NoError(t, err)
		cases = append(cases, conversionCase{
			fmt.Sprint("round ", m), c, []uint64{m},
			func(x *big.Int) *big.Int { return nearest(new(big.Int).Mul(x, word(m)), p) },
			func(random *rand.Rand) *big.Int {
				x := word(random.Uint64N(m))
				return x.Lsh(x, 1).SetBit(x, 0, 1).Mul(x, p).Quo(x, word(m)).Rsh(x, 1)
			},
		})
	}
	return cases
}

func newRows(rows, count int) [][]uint64 {
	return slices.Collect(slices.Chunk(make([]uint64, rows*count), count))
}

// check converts the values singly, with fine and with coarse intervals, and in rows on every kernel.
func (c conversionCase) check(t *testing.T, b *rns.Basis, values []*big.Int) {
	t.Helper()
	x, want := newRows(b.Len(), len(values)), newRows(c.Len(), len(values))
	fine, coarse, number, z := b.NewEvaluator(), b.NewEvaluator(), b.NewInt(), make([]uint64, c.Len())
	require.NoError(t, coarse.SetUnit(8*uint64(b.Len())+1))
	for j, v := range values {
		b.Reduce(number, v)
		for i, r := range number {
			x[i][j] = r
		}
		exact := c.exact(v)
		for i, m := range c.moduli {
			want[i][j] = new(big.Int).Mod(exact, word(m)).Uint64()
		}
		for _, e := range []*rns.Evaluator{fine, coarse} {
			e.Convert(z, number, c.Conversion)
			for i, r := range z {
				if r != want[i][j] {
					t.Fatalf("%s of %v on %v: word %d is %d, want %d", c.name, v, b.Moduli(), i, r, want[i][j])
				}
			}
		}
	}
	for _, level := range kernel.Levels() {
		e, z := b.NewEvaluator(), newRows(c.Len(), len(values))
		if e.SetKernel(level.String()) == nil {
			e.ConvertRows(z, x, c.Conversion)
			require.Equal(t, want, z, "%s on %v, %v", c.name, b.Moduli(), level)
		}
	}
	if c.Len() <= b.Len() {
		fine.ConvertRows(x[:c.Len()], x, c.Conversion)
		require.Equal(t, want, x[:c.Len()], "%s in place", c.name)
	}
}

func TestConversionsOfEveryNumberOfSmallBases(t *testing.T) {
	for _, moduli := range [][]uint64{{2}, {7}, {3, 2}, {7, 9, 5}, {5, 7, 8}, {4, 3, 5, 7}} {
		b, err := rns.NewBasis(moduli...)
		require.NoError(t, err)
		var values []*big.Int
		for x := range b.Product().Int64() {
			values = append(values, big.NewInt(x))
		}
		for _, c := range conversionCases(t, b) {
			c.check(t, b, values)
		}
	}
}

// The values lie at every distance from a boundary at which an interval's width could matter.
func TestConversionsNextToTheirBoundaries(t *testing.T) {
	bases := [][]uint64{primesBelow(1<<49, 8), primesBelow(1<<62, 5), {1<<61 - 1, 65537, 1 << 20, 3, 1<<45 - 55}}
	if !testing.Short() {
		bases = append(bases, primesBelow(1<<20, 260))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, moduli := range bases {
		b, err := rns.NewBasis(moduli...)
		require.NoError(t, err)
		p := b.Product()
		for _, c := range conversionCases(t, b) {
			values := make([]*big.Int, min(300, 3000/len(moduli)))
			for j := range values {
				reach := new(big.Int).Rsh(p, uint([]int{0, 50 + random.IntN(20), random.IntN(p.BitLen()), p.BitLen()}[j%4]))
				reach.Add(reach, big.NewInt(3))
				v := uniformBelow(random, new(big.Int).Lsh(reach, 1))
				values[j] = v.Sub(v, reach).Add(v, c.boundary(random)).Mod(v, p)
			}
			c.check(t, b, values)
		}
	}
}

func TestRowsFallBackOnlyAtABoundary(t *testing.T) {
	b, err := rns.NewBasis(primesBelow(1<<55, 4)...)
	require.NoError(t, err)
	ext, err := b.NewExtension(65537)
	require.NoError(t, err)
	e, x, z, c := b.NewEvaluator(), newRows(4, 100), newRows(1, 100), ext.Conversion(true)
	half, _ := b.FromBig(new(big.Int).Rsh(b.Product(), 1))
	for i, r := range half {
		x[i][3], x[i][4] = r, 5
	}
	e.ConvertRows(z, x, c)
	require.Equal(t, rns.Fallbacks{Rank: 1}, e.Fallbacks())
	require.Zero(t, testing.AllocsPerRun(2, func() { e.ConvertRows(z, x, c) }))
	require.PanicsWithValue(t, "rns: 3 rows were given for 4 moduli", func() { e.ConvertRows(z, x[1:], c) })
	require.PanicsWithValue(t, "rns: rows of 9 and of 100 numbers", func() { e.ConvertRows(newRows(1, 9), x, c) })

	for _, k := range []int{0, 4} {
		_, err = b.NewDrop(k, true)
		require.ErrorContains(t, err, "at least one must go, and at least one must remain")
	}
	_, err = b.NewRounding(0)
	require.Error(t, err)
}

func BenchmarkConvertRows(b *testing.B) {
	const count = 4096
	primes := primesBelow(1<<49, 16)
	basis, _ := rns.NewBasis(primes[:8]...)
	ext, _ := basis.NewExtension(primes[8:]...)
	dropOne, _ := basis.NewDrop(1, true)
	dropDown, _ := basis.NewDrop(1, false)
	dropFour, _ := basis.NewDrop(4, true)
	rounding, _ := basis.NewRounding(65537)
	x, e := newRows(8, count), basis.NewEvaluator()
	for i, row := range x {
		for j := range row {
			row[j] = rand.Uint64N(primes[i])
		}
	}
	for i, c := range []*rns.Conversion{ext.Conversion(true), dropOne, dropDown, dropFour, rounding} {
		b.Run([]string{"centred", "drop=1", "drop=1,down", "drop=4", "round"}[i], func(b *testing.B) {
			z := newRows(c.Len(), count)
			for b.Loop() {
				e.ConvertRows(z, x, c)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*count), "ns/number")
		})
	}
}
