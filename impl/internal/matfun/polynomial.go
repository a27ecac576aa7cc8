package matfun

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// maxPowers is the most powers of its matrix that a polynomial stores. It bounds the memory, and
// lets a sum of powers fit the packet kernel.
const maxPowers = 12

// storedPowers returns how many powers a polynomial of the given degree stores.
func storedPowers(degree int) int {
	q := 1
	for q*q < degree && q < maxPowers {
		q++
	}
	return q
}

// polynomialProducts returns how many matrix products a polynomial of the given degree takes.
func polynomialProducts(degree int) int {
	q := storedPowers(degree)
	return q - 1 + (degree-1)/q
}

// polynomial returns the sum of coefficients[k]·x^k, for two or more coefficients. It is Horner's
// rule in x^q, with sums of the lower powers for coefficients (Paterson and Stockmeyer, "On the number
// of nonscalar multiplications necessary to evaluate polynomials", 1973). The term of degree k
// passes through at most k+3 roundings.
func polynomial(x *block.Matrix, coefficients []*core.Float) *block.Matrix {
	degree := len(coefficients) - 1
	q := storedPowers(degree)
	powers := []*block.Matrix{x.Identity(x.Context(), x.Rows()), x}
	for k := 2; k <= q; k++ {
		powers = append(powers, block.Product(powers[k/2], powers[k-k/2]))
	}
	first := (degree - 1) / q * q
	sum := combination(coefficients[first:], powers)
	for first -= q; first >= 0; first -= q {
		sum = addProduct(combination(coefficients[first:first+q], powers), sum, powers[q])
	}
	return sum
}

// combination returns the sum of factors[k]·terms[k] over the factors, rounded once.
func combination(factors []*core.Float, terms []*block.Matrix) *block.Matrix {
	sum := terms[0].Like(terms[0].Context(), terms[0].Rows(), terms[0].Cols())
	summands := make([]core.Summand, len(factors))
	for part := range sum.Parts() {
		for k, factor := range factors {
			summands[k] = terms[k].Part(part).ScaledBy(factor)
		}
		sum.Part(part).SetSum(summands...)
	}
	return sum
}

// multiple returns factor·x, rounded.
func multiple(factor *core.Float, x *block.Matrix) *block.Matrix {
	return combination([]*core.Float{factor}, []*block.Matrix{x})
}

// addProduct adds a·b to z, with one rounding, and returns z. None is a conjugated view.
func addProduct(z, a, b *block.Matrix) *block.Matrix {
	gemm.AddMulPlanes(planes(z), planes(z), planes(a), planes(b))
	return z
}

func planes(m *block.Matrix) gemm.Planes {
	if m.Parts() == 1 {
		return gemm.Planes{Re: m.Re()}
	}
	return gemm.Planes{Re: m.Re(), Im: m.Part(1)}
}

// powerOfTwo returns 2^exp.
func powerOfTwo(c *core.Context, exp int64) *core.Float {
	x := c.NewFloat().SetInt64(1)
	return x.Mul2Exp(x, exp)
}
