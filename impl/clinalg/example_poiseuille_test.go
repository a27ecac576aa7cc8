package clinalg_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Plane Poiseuille flow, U = 1 − y² between walls at y = ±1, is unstable at a Reynolds number of 10000.
// A disturbance φ(y)·exp(i(x − ct)) obeys the equation of Orr and Sommerfeld,
//
//	(U − c)(φ″ − φ) − U″φ = (φ⁗ − 2φ″ + φ)/(i·Re),   φ(±1) = φ′(±1) = 0.
//
// Orszag found c = 0.23752649 + 0.00373967i with Chebyshev's polynomials ("Accurate solution of the
// Orr–Sommerfeld stability equation", 1971). With bits to spare, plain powers of y will do. This is
// Galerkin's method on the even functions y^(2k)·(1 − y²)², whose matrices no double could hold.
func ExampleGeneralizedEigenvalues_poiseuille() {
	const n, reynolds = 34, 10000
	ctx, err := rnsfp.NewContext(256)
	if err != nil {
		log.Fatal(err)
	}
	// A row of coefficients stands for a polynomial in y², and these matrices act on it from the right.
	const size = n + 3
	basis, second, flow, gram := ctx.NewMatrix(n, size), ctx.NewMatrix(size, size), ctx.Identity(size), ctx.NewMatrix(size, size)
	ratio := func(p, q int) *rnsfp.Float { return ctx.NewFloat().SetRat(big.NewRat(int64(p), int64(q))) }
	for k := range size {
		if k < n {
			basis.Slice(k, k+1, k, k+3).SetFloat64s([]float64{1, -2, 1})
		}
		if k > 0 {
			second.Set(k, k-1, ratio(2*k*(2*k-1), 1)) // d²/dy²
			flow.Set(k-1, k, ratio(-1, 1))            // times U
		}
		for j := range size {
			gram.Set(k, j, ratio(1, 2*k+2*j+1)) // the integral of a product, from 0 to 1
		}
	}
	times := func(a, b *rnsfp.Matrix) *rnsfp.Matrix { return new(rnsfp.Matrix).Mul(a, b) }
	tested := func(images *rnsfp.Matrix) *rnsfp.Matrix { return times(times(basis, gram), images.T()) }
	laplacian := second.Sub(second, ctx.Identity(size))
	vorticity := times(basis, laplacian)

	// The equation is (U·L + 2 + i·L²/Re)φ = c·Lφ, where L = d²/dy² − 1.
	inertia := tested(new(rnsfp.Matrix).AddScaled(times(vorticity, flow), ratio(2, 1), basis))
	viscosity := tested(times(vorticity, laplacian))
	a := new(rnsfp.CMatrix).SetParts(inertia, viscosity.Scale(ratio(1, reynolds), viscosity))
	speeds, err := clinalg.GeneralizedEigenvalues(a, new(rnsfp.CMatrix).SetParts(tested(vorticity), nil))
	if err != nil {
		log.Fatal(err)
	}
	for i := range speeds.Len() {
		if c := speeds.At(i); c.Imag().Sign() > 0 {
			fmt.Printf("unstable: c = %.8f\n", c)
		}
	}
	// Output:
	// unstable: c = 0.23752649+0.00373967i
}
