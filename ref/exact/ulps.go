package exact

import (
	"math"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/ulps"
)

// Ulps is [Range.Ulps] in the protocol's exponent range.
func Ulps(r arith.Request, got arith.Value) float64 { return DefaultRange().Ulps(r, got) }

// Ulps returns the distance from got to the true result of r, rounded up, in
// units in the last place of the true result. Correct rounding to nearest
// gives at most 0.5. The distance is good to at least four digits, unless it is
// below 1e-303: then only that bound is known.
//
// Magnitudes past the top of the range, infinity included, count as
// 2^(Emax+1). Where the true result is zero, infinite or NaN, or got is NaN,
// any difference but the sign of zero is infinite.
func (g Range) Ulps(r arith.Request, got arith.Value) float64 {
	for guard := 64; ; guard *= 4 {
		if err := g.distance(r, got, uint(guard)); guard >= ulps.OracleBits || ulps.Resolved(err, guard) {
			return err
		}
	}
}

// distance is Ulps within 2^-guard. It is 0 only if got is the true result.
func (g Range) distance(r arith.Request, got arith.Value, guard uint) float64 {
	want := Approx(r, r.Prec+guard)
	if r.Op == arith.Nextafter { // whose true result depends on the range
		want = g.neighbour(r).Value
	}
	switch {
	case want.Same(got), want.IsZero() && got.IsZero():
		return 0
	case !want.IsRegular(), got.IsNaN():
		return math.Inf(1)
	}
	unit := g.unit(min(want.Top(), g.Emax), r.Prec)
	ceiling := powerOfTwo(g.Emax + 1)
	if want.Top() > g.Emax {
		want = ceiling.WithSign(want.Signbit())
	}
	if got.IsInf() || got.IsRegular() && got.Top() > g.Emax {
		got = ceiling.WithSign(got.Signbit())
	}
	distance := sum(64, arith.NearestEven, got, want.Neg()).WithSign(false).Scale(-unit)
	return Binary64().Round(distance, 53, arith.Up).Value.Float64()
}
