package linalg_test

import (
	"fmt"
	"log"

	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// The nodes of Gauss–Legendre quadrature are the eigenvalues of the tridiagonal matrix of Legendre's
// recurrence, and each weight is twice the square of a vector's first component (Golub and Welsch).
func ExampleEigenSym_gaussQuadrature() {
	const n = 5
	ctx, _ := rnsfp.NewContext(239)
	jacobi, x, y := ctx.NewMatrix(n, n), ctx.NewFloat(), ctx.NewFloat()
	for k := 1; k < n; k++ {
		jacobi.Set(k, k-1, x.Quo(x.SetInt64(int64(k)), y.Sqrt(y.SetInt64(int64(4*k*k-1)))))
	}
	nodes, vectors, err := linalg.EigenSym(jacobi)
	if err != nil {
		log.Fatal(err)
	}
	for i := range n {
		first := vectors.At(0, i)
		fmt.Printf("%+.35f  %.35f\n", nodes.At(i), x.Add(x.Mul(first, first), x))
	}
	// Output:
	// -0.90617984593866399279762687829939297  0.23692688505618908751426404071991736
	// -0.53846931010568309103631442070020880  0.47862867049936646804129151483563819
	// +0.00000000000000000000000000000000000  0.56888888888888888888888888888888889
	// +0.53846931010568309103631442070020880  0.47862867049936646804129151483563819
	// +0.90617984593866399279762687829939297  0.23692688505618908751426404071991736
}

// In Kx = λMx, K and M are the stiffness and mass of a string in the basis tⁱ(1 − t). So the
// least λ tends to π², and its mode to sin πt.
func ExampleGeneralizedEigenSym() {
	const n = 24
	ctx, _ := rnsfp.NewContext(400) // M is ill-conditioned, so rounding its entries moves the values
	stiffness, mass, x, y := ctx.NewMatrix(n, n), ctx.NewMatrix(n, n), ctx.NewFloat(), ctx.NewFloat()
	for i := range int64(n) {
		for j := range int64(n) {
			s := i + j + 2
			stiffness.Set(int(i), int(j), x.Quo(x.SetInt64(2*(i+1)*(j+1)), y.SetInt64((s-1)*s*(s+1))))
			mass.Set(int(i), int(j), x.Quo(x.SetInt64(2), y.SetInt64((s+1)*(s+2)*(s+3))))
		}
	}
	values, modes, err := linalg.GeneralizedEigenSym(stiffness, mass)
	if err != nil {
		log.Fatal(err)
	}

	// A mode of unit mass is √2·sin πt, whose slope at 0 is its first coefficient.
	fmt.Printf("√λ:       %.40f\n", x.Sqrt(values.At(0)))
	fmt.Printf("slope/√2: %.20f\n", x.Quo(x.Abs(modes.At(0, 0)), y.Sqrt(y.SetInt64(2))))
	// Output:
	// √λ:       3.1415926535897932384626433832795028841972
	// slope/√2: 3.14159265358979323846
}

func ExampleSolveLeastNorm() {
	ctx, _ := rnsfp.NewContext(100)
	a := ctx.NewMatrix(2, 3).SetFloat64s([]float64{1, 2, 3, 2, 4, 6})
	b := ctx.NewMatrix(2, 1).SetFloat64s([]float64{7, 14})
	rank, _ := linalg.Rank(a)
	x, err := linalg.SolveLeastNorm(a, b)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rank, x.Float64s(nil))
	// Output: 1 [0.5 1 1.5]
}
