package factor_test

import (
	"fmt"
	"testing"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
)

// BenchmarkFactors gives the time of a multiply-add, on one thread. It is what the panel widths
// were chosen by.
func BenchmarkFactors(b *testing.B) {
	for _, prec := range []uint{239, 1024, 4096} {
		for k := range 6 * len(kinds) {
			n, kind := []int{10, 30, 100, 200, 400, 1000}[k%6], kinds[k/6]
			b.Run(fmt.Sprintf("%s/prec=%d/n=%d", kind.name, prec, n), func(b *testing.B) {
				c := newContext(b, prec, core.Config{Threads: 1})
				a, cube := kind.of(coretest.FullMatrix(c, n, n, 4, 1)), n*n*n
				definite, work := gram(a), a.Clone()
				l := definite.Clone()
				factor.Cholesky(l, factor.NoFloor)
				coretest.TimePer(b, "LU", cube/3, func() { factor.LU(work.Copy(a), factor.NoFloor) })
				coretest.TimePer(b, "Cholesky", cube/6, func() { factor.Cholesky(work.Copy(definite), factor.NoFloor) })
				coretest.TimePer(b, "SolveLower", cube/2, func() { factor.SolveLower(l, work.Copy(a), factor.Stored) })
				coretest.TimePer(b, "InvertLower", cube/6, func() { factor.InvertLower(l, factor.Stored) })
				coretest.TimePer(b, "QR", 4*cube/3, func() { factor.QR(a) })
			})
		}
	}
}
