package linalg_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// The poles of a Padé approximant show where a function is singular, from its Taylor series alone.
// Here the function is log(1 + z)/z + 1/(2 − z). The pole at 2 lies outside the series' circle of
// convergence, and is found to over 20 digits. The other poles line up on the cut, from −1 to −∞.
func ExampleRoots_pade() {
	const n = 24 // the degree of the denominator, and one more than that of the numerator
	ctx, err := rnsfp.NewContext(300)
	if err != nil {
		log.Fatal(err)
	}
	series := ctx.NewVector(2 * n)
	for k := range 2 * n {
		term := big.NewRat(int64(1-k%2*2), int64(k+1))
		series.Set(k, ctx.NewFloat().SetRat(term.Add(term, big.NewRat(1, 2<<k))))
	}
	// The denominator q, with q(0) = 1, cancels the terms of degrees n to 2n−1 in q·f. That is a Hankel
	// system for its coefficients from the highest down, about as ill-conditioned as Hilbert's.
	hankel, right, q := ctx.NewMatrix(n, n), ctx.NewMatrix(n, 1), ctx.NewMatrix(n+1, 1)
	for i := range n {
		hankel.Row(i).Copy(series.Slice(i, i+n))
		right.Set(i, 0, ctx.NewFloat().Neg(series.At(i+n)))
	}
	q.Set(n, 0, ctx.NewFloat().SetInt64(1))
	if err := q.Slice(0, n, 0, 1).Solve(hankel, right); err != nil {
		log.Fatal(err)
	}
	poles, err := linalg.Roots(q.Col(0))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("all real:", poles.Imag().NormInf().Sign() == 0)
	fmt.Printf("on the cut: %.6g to %.6g\n", poles.At(0).Real(), poles.At(n-2).Real())
	fmt.Printf("isolated: %.22f\n", poles.At(n-1).Real())
	// Output:
	// all real: true
	// on the cut: -359.03 to -1.00253
	// isolated: 2.0000000000000000000000
}
