package modsolve

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// system builds rows of integers, with the second column scaled by 2^exp.
func system(unknowns int, exp int64, rows ...[]int64) System {
	s := System{Unknowns: unknowns}
	for _, row := range rows {
		numbers := make([]dyadic.Number, len(row))
		for j, v := range row {
			if v != 0 {
				// The shift makes a mantissa of several words.
				numbers[j] = dyadic.Number{Form: dyadic.Finite, Neg: v < 0, Mant: new(big.Int).Lsh(big.NewInt(max(v, -v)), uint(50*v*v%200)), Exp: -(50 * v * v % 200)}
			}
		}
		numbers[1].Exp += exp
		s.Rows = append(s.Rows, numbers)
	}
	return s
}

func TestFullRank(t *testing.T) {
	for _, exp := range []int64{0, 1e9, -1e9} {
		assert.False(t, system(3, exp, []int64{1, 2, 3}, []int64{4, 5, 6}, []int64{7, 8, 9}).FullRank())
		assert.True(t, system(3, exp, []int64{0, 2, 3}, []int64{4, 5, 6}, []int64{7, 8, -9}).FullRank())
		assert.False(t, system(2, exp, []int64{1, -3}, []int64{-2, 6}, []int64{3, -9}).FullRank())
		assert.True(t, system(2, exp, []int64{1, -3}, []int64{-2, 6}, []int64{3, 9}).FullRank())
	}
}

func integer(v, exp int64) dyadic.Number {
	return dyadic.Number{Form: dyadic.Finite, Neg: v < 0, Mant: big.NewInt(max(v, -v)), Exp: exp}
}

func TestRefute(t *testing.T) {
	wrong := func(s System, values ...dyadic.Number) (list []bool) {
		guesses := [][]Guess{{{0, values[0], false}, {1, values[1], false}}, {{0, values[2], false}, {1, values[3], false}}}
		s.Refute(guesses)
		for k := range values {
			list = append(list, guesses[k/2][k%2].Wrong)
		}
		return list
	}
	var zero dyadic.Number
	square := system(2, -1e9, []int64{3, 1, 1, 1}, []int64{6, 5, 2, 1}) // (1/3, 0) and (4/9, −2^1e9/3)
	assert.Equal(t, []bool{true, false, true, true}, wrong(square, zero, zero, integer(1, -1), integer(-1, 1e9-2)))
	tall := system(2, 7, []int64{3, -1, 1, 1}, []int64{3, 0, 5, 2}, []int64{3, 1, 1, 4}) // (7/9, 0) and (7/9, 3/256)
	assert.Equal(t, []bool{true, false, true, false}, wrong(tall, integer(3, -2), zero, zero, integer(3, -8)))
}

func TestHasDet(t *testing.T) {
	s := system(3, -1e9, []int64{0, 2, 3}, []int64{4, 5, 6}, []int64{7, 8, -9})
	assert.True(t, s.HasDet(0, integer(147, -1e9), -1e9))
	assert.False(t, s.HasDet(0, integer(148, -1e9), -1e9+1))
	whole := system(2, 0, []int64{0, 2}, []int64{3, 5})
	assert.True(t, whole.HasDet(0, integer(-6, 0), 0))
	assert.True(t, whole.HasDet(0, integer(-6, 0), 1))
	assert.False(t, system(2, 0, []int64{0, 1}, []int64{7, 5}).HasDet(0, integer(-8, 0), 1))
}

// Each question gets a wrong answer from the first two primes, which divide a number that is not zero.
func TestUnluckyPrimesAreOutvoted(t *testing.T) {
	unlucky := []uint64{1<<61 + 1<<60 + 5, 1<<61 + 15}
	product := big.NewInt(1)
	for k := range unlucky {
		for !new(big.Int).SetUint64(unlucky[k]).ProbablyPrime(0) {
			unlucky[k] += 2
		}
		product.Mul(product, new(big.Int).SetUint64(unlucky[k]))
	}
	number := func(x *big.Int) dyadic.Number { return dyadic.Number{Form: dyadic.Finite, Mant: x} }
	multiple, next, one := number(product), number(new(big.Int).Add(product, big.NewInt(1))), integer(1, 0)
	single := func(row ...dyadic.Number) System {
		return System{Rows: [][]dyadic.Number{row}, Unknowns: 1, unlucky: unlucky}
	}

	assert.Equal(t, 1, single(multiple).Rank())
	assert.False(t, single(next).HasDet(0, one, 200))
	for _, s := range []System{single(one, next), single(multiple, next)} {
		guesses := [][]Guess{{{Value: one}}}
		s.Refute(guesses)
		assert.True(t, guesses[0][0].Wrong)
	}
}

// A determinant of n entries whose bits span w places, made an integer, may have n·w bits. So it may
// have n·w/62 factors among the primes, of which there are fewer than 2^55.
func TestEnoughPrimesAreTried(t *testing.T) {
	for _, exp := range []int64{0, 1e3, 1e6, 1e9} {
		for _, n := range []int{2, 50, 5000} {
			_, enough := system(n, exp, []int64{1, 1}).primes()
			factors := float64(n) * float64(exp+62) / 62
			assert.Less(t, float64(enough)*(math.Log2(factors)-55), -128.0, "order %d, exponent %d", n, exp)
		}
	}
}

// The determinant of [1+2i 3; 4i 5−i] is 7 − 3i.
func TestHasComplexDet(t *testing.T) {
	s := system(2, 0, []int64{1, 3, 2, 0}, []int64{0, 5, 4, -1})
	for part, want := range []int64{7, -3} {
		assert.True(t, s.HasDet(part, integer(want, 0), 9))
		assert.False(t, s.HasDet(part, integer(-want, 0), 9))
	}
}
