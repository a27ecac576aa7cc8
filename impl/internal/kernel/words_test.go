package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

var wordModuli = []uint64{2, 3, 1 << 16, 1<<32 - 5, 1 << 32, 1<<32 + 15, 1<<49 - 81, 1<<61 - 1, 1<<62 - 57, 1 << 62}

// edgeWord returns a word up to most, which is often at an end of that range or of a half.
func edgeWord(random *rand.Rand, most uint64) uint64 {
	x := []uint64{0, 1, most, most - 1, most / 2, 1<<32 - 1, 1 << 32, random.Uint64()}[min(random.IntN(14), 7)]
	if most == math.MaxUint64 {
		return x
	}
	return x % (most + 1)
}

func edgeWords(random *rand.Rand, n int, most uint64) []uint64 {
	x := make([]uint64, n)
	for i := range x {
		x[i] = edgeWord(random, most)
	}
	return x
}

func bigWord(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

const guardWord = 0xdeadbeef

func TestMulWords(t *testing.T) {
	eachLevel(t, func(t *testing.T, level Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, m := range wordModuli {
			for n := range 26 {
				w, a := NewWordModulus(m, level), edgeWord(random, m-1)
				x, y, want := append(edgeWords(random, n, 1<<62-1), guardWord), edgeWords(random, n, 1<<63), make([]uint64, n)
				for i := range y {
					y[i] -= 1 << 62
					v := bigWord(x[i])
					want[i] = v.Sub(v, big.NewInt(int64(y[i]))).Mul(v, bigWord(a)).Mod(v, bigWord(m)).Uint64()
				}
				w.MulWords(x[:n], x, y, new(w.Factor(a)))
				require.Equal(t, slices.Concat(want, []uint64{guardWord}), x, "modulo %d", m)
			}
		}
	})
}

func checkSumWords(t *testing.T, w WordModulus, n, stride int, rows, constants []uint64) {
	t.Helper()
	factors, want := make([]WordFactor, len(constants)), make([]uint64, n)
	for j, a := range constants {
		factors[j] = w.Factor(a)
	}
	for i := range want {
		var sum, x, a big.Int
		for j := range constants {
			sum.Add(&sum, x.Mul(x.SetUint64(rows[j*stride+i]), a.SetUint64(constants[j])))
		}
		want[i] = sum.Mod(&sum, bigWord(w.m)).Uint64()
	}
	z := slices.Repeat([]uint64{guardWord}, n+1)
	w.SumWords(z[:n], rows, stride, factors)
	require.Equal(t, slices.Concat(want, []uint64{guardWord}), z, "%d terms modulo %d", len(constants), w.m)
}

func TestSumWords(t *testing.T) {
	eachLevel(t, func(t *testing.T, level Level) {
		random := rand.New(rand.NewPCG(3, 4))
		for _, m := range wordModuli {
			for n := range 26 {
				terms, stride := 1+random.IntN(9), n+random.IntN(3)
				checkSumWords(t, NewWordModulus(m, level), n, stride, edgeWords(random, terms*stride, math.MaxUint64), edgeWords(random, terms, m-1))
			}
		}
		const n, terms = 75, 2*maxWordTerms + 1
		checkSumWords(t, NewWordModulus(1<<62-57, level), n, n, edgeWords(random, terms*n, math.MaxUint64), edgeWords(random, terms, 1<<62-58))
	})
}

// All the terms of a lane are the same, and near their limit, so that their rounding errors add up.
func TestBoundOfLemmaW(t *testing.T) {
	eachLevel(t, func(t *testing.T, level Level) {
		const m, n, terms = 1<<62 - 57, 2 * PacketSize, 4096
		random := rand.New(rand.NewPCG(5, 6))
		row := make([]uint64, n)
		for i := range row {
			row[i] = math.MaxUint64 - random.Uint64N(1<<60)&0x0fffffff0fffffff
		}
		checkSumWords(t, NewWordModulus(m, level), n, n, slices.Repeat(row, terms), slices.Repeat([]uint64{m - 1 - random.Uint64N(1<<56)}, terms))
	})
}
