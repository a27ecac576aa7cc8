package spectrum

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// Roots returns, in a complex column, the roots of the polynomial whose finite coefficients are the
// given column, from the highest down.
func Roots(coefficients *block.Matrix) (*block.Matrix, error) {
	c, first, end := coefficients.Context(), 0, coefficients.Rows()
	for first < end && coefficients.IsZero(first, 0) {
		first++
	}
	if first == end {
		return nil, fmt.Errorf("%w: the polynomial is zero, so every number is a root", linerr.ErrSingular)
	}
	for coefficients.IsZero(end-1, 0) {
		end--
	}
	ascending := coefficients.Like(c, end-first, 1)
	for k := range end - first {
		ascending.Row(k).Copy(coefficients.Row(end - 1 - k))
	}
	if hasNoImaginaryPart(ascending) {
		ascending = block.Real(ascending.Re())
	}
	isReal, prec, f := ascending.Parts() == 1, c.Bits()+guardBits, modsolve.PolynomialOf(ascending)
	var values []value
	var err error
	if census, _ := f.Census(); census.Distinct == end-first-1 {
		values, err = simpleRoots(c, pointsOf(ascending), prec, isReal)
	} else {
		values, err = exactRoots(c, f, census, prec, isReal)
	}
	if err != nil {
		return nil, err
	}
	roots, _, err := assemble(c, append(values, value{point: origin, count: coefficients.Rows() - end}), isReal)
	return roots, err
}

// maxExactBits limits the integers of an exact polynomial.
const maxExactBits = 1 << 21

// exactRoots returns the finite roots of f that are not zero, through its square-free factors.
func exactRoots(c *core.Context, f *modsolve.Polynomial, census modsolve.Census, prec int64, isReal bool) (values []value, err error) {
	if f.Bits() > maxExactBits {
		return nil, errTooLong(census)
	}
	factors, ok := f.Factors(census)
	if !ok {
		return nil, fmt.Errorf("%w: the primes disagree on how often its values occur", linerr.ErrIllConditioned)
	}
	for _, factor := range factors {
		coefficients := make([]point, len(factor.Re))
		for k := range coefficients {
			coefficients[k] = newPoint(factor.Re[k], factor.Im[k])
		}
		roots, err := simpleRoots(c, coefficients, prec, isReal)
		if err != nil {
			return nil, err
		}
		for _, root := range roots {
			values = append(values, value{point: root.point, count: root.count * factor.Multiplicity})
		}
	}
	return values, nil
}

// errTooLong says why an exact polynomial was wanted, and that it is too long.
func errTooLong(census modsolve.Census) error {
	cause := "a value lies past the depth, or its vector is nearly that of another"
	switch {
	case !census.Diagonalisable:
		cause = "a root is repeated, or a value defective"
	case census.Infinite > 0 && census.Zeros > 0:
		cause = "a and b are both singular"
	}
	return fmt.Errorf("%w: %s, and the exact polynomial would need more than %d bits", linerr.ErrIllConditioned, cause, maxExactBits)
}

// A rootFinder improves an approximation of each root of a polynomial at once (Aberth, "Iteration
// methods for finding all zeros of a polynomial simultaneously", 1973).
type rootFinder struct {
	coefficients []point // ascending; the first and the last are near 1
	z            []point
	residuals    []int64 // bounds on |f(z)|

	c    *core.Context
	rows *block.Matrix // the coefficients of f and of f′, in c
}

// simpleRoots returns the roots of a polynomial that has no repeated one and none at zero, each to
// prec bits. The coefficients ascend, and are overwritten.
func simpleRoots(c *core.Context, coefficients []point, prec int64, isReal bool) ([]value, error) {
	n := len(coefficients) - 1
	if n == 0 {
		return nil, nil
	}
	// With x = 2^shift·y, the roots y have a geometric mean near 1.
	constant := coefficients[0].near.exp
	shift := (constant - coefficients[n].near.exp) / int64(n)
	for k, a := range coefficients {
		coefficients[k] = a.shifted(int64(k)*shift - constant)
	}
	r := rootFinder{coefficients: coefficients, z: startingPoints(coefficients), residuals: make([]int64, n)}
	goal := demand{prec, isReal, func() (zeros, distinct int) { return 0, n }}
	var discs []disc
	for bits := int64(firstPrec); ; {
		r.setContext(working(c, bits))
		for _, d := range discs {
			r.contract(d.members)
		}
		if !r.converge() {
			return nil, fmt.Errorf("%w: the powers of its roots leave the exponent range", linerr.ErrNotFinite)
		}
		discs = enclose(r.z, r.radii(), c.Poll)
		if values := goal.values(discs, c.Poll); values != nil {
			for k := range values {
				values[k].point = values[k].shifted(shift)
			}
			return values, nil
		}
		if bits = r.c.Bits(); bits >= core.MaxWorkingPrec {
			return nil, fmt.Errorf("%w: its values lie too close together to prove with %d bits", linerr.ErrIllConditioned, bits)
		}
		lacking := bits
		if len(discs) == n {
			lacking = 0
			for _, d := range discs {
				lacking = max(lacking, d.shortfall(prec))
			}
		}
		bits += min(lacking+16, 2*bits)
	}
}

// startingPoints spreads points over circles whose radii come from the upper convex hull of the
// coefficients' logarithms (Bini, "Numerical computation of polynomial zeros by means of Aberth's
// method", 1996). Logarithms and powers are linear between powers of two, which is close enough.
func startingPoints(coefficients []point) (z []point) {
	height := func(k int) float64 {
		return float64(coefficients[k].near.exp) + float64(2*modulus(coefficients[k].near.z))
	}
	slope := func(i, j int) float64 { return (height(j) - height(i)) / float64(j-i) }
	var hull []int
	for k, a := range coefficients {
		if a.near.z == 0 {
			continue
		}
		for len(hull) > 1 && slope(hull[len(hull)-2], hull[len(hull)-1]) <= slope(hull[len(hull)-1], k) {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, k)
	}
	for e, to := range hull[1:] {
		from := hull[e]
		logRadius := -slope(from, to)
		exp := math.Floor(logRadius)
		for k := range to - from {
			// The offset keeps the points off the axes, and turns each circle against the last.
			turns := (float64(k)+0.11)/float64(to-from) + float64(0.381966*float64(from))
			z = append(z, newRough(scale(1+logRadius-exp, onCircle(turns)), int64(exp)).point())
		}
	}
	return z
}

// onCircle returns about exp(2πi·turns), as a high power of a Cayley transform.
func onCircle(turns float64) complex128 {
	const squarings = 10
	half := float64((turns - math.Floor(turns)) * (math.Pi / (1 << squarings)))
	z := quo(complex(1, half), complex(1, -half))
	for range squarings {
		z = times(z, z)
	}
	return z
}

// setContext moves the work to a higher precision, which holds the points exactly.
func (r *rootFinder) setContext(c *core.Context) {
	c.Report(fmt.Sprintf("roots at %d bits", c.Bits()))
	n := len(r.z)
	r.c, r.rows = c, newComplex(c, 2, n+1)
	r.rows.Row(0).Copy(rowOf(c, r.coefficients))
	degrees := c.NewVector(n)
	for k := range n {
		degrees.Set(k, c.NewFloat().SetInt64(int64(k+1)))
	}
	r.rows.Slice(1, 2, 0, n).Copy(r.rows.Slice(0, 1, 1, n+1).T().ScaleRows(degrees).T())
}

// converge moves each point until the polynomial's value there is lost in rounding, and sets the
// residuals. It reports false if a number leaves the exponent range.
//
// Points gain a bit or two in each sweep even as they close in on a cluster, and the limit on the
// sweeps allows for that. Points that reach the limit keep their large residuals.
func (r *rootFinder) converge() bool {
	const batch = 128 // points whose powers are held at once
	active := indices(len(r.z))
	for sweeps := r.c.Bits() + 2*int64(len(r.z)); len(active) > 0; sweeps-- {
		var moved []int
		for some := range slices.Chunk(active, batch) {
			f, noise := r.evaluate(some)
			if f == nil {
				return false
			}
			for k, i := range some {
				size := f.Exponent(0, k) + 1
				if r.residuals[i] = max(size, noise[k]) + 1; size > noise[k] && sweeps > 0 {
					r.move(some[k:k+1], f.Col(k).CMatrix())
					moved = append(moved, i)
				}
			}
		}
		active = moved
	}
	return true
}

// evaluate returns f and f′ at some of the points, in two rows, and a bound on the error of each f.
// It returns nil if a power comes near the end of the exponent range.
//
// With u = 2^-prec, a computed power k errs by about (k − 1)·u of itself, and a coefficient by u.
// Their products are summed exactly, and rounded once. So each of the n + 1 terms adds an error below
// 2(n + 1)·u times the largest.
func (r *rootFinder) evaluate(some []int) (f *block.Matrix, noise []int64) {
	n, points := len(r.z), make([]point, len(some))
	for k, i := range some {
		if points[k] = r.z[i]; r.z[i].near.z != 0 && (max(r.z[i].near.exp, -r.z[i].near.exp)+1)*int64(n) > core.MaxTop/4 {
			return nil, nil
		}
	}
	z, powers := rowOf(r.c, points).CMatrix(), newComplex(r.c, n+1, len(some))
	for k := range some {
		powers.SetReal(0, k, r.c.NewFloat().SetInt64(1))
	}
	noise, exponents := slices.Repeat([]int64{bounds.Zero}, len(some)), make([]int64, len(some))
	for k, a := range r.coefficients {
		if k > 0 {
			powers.Row(k).CMatrix().MulElem(powers.Row(k-1).CMatrix(), z)
		}
		powers.RowExponents(exponents, k)
		for j, e := range exponents {
			noise[j] = max(noise[j], e+a.near.top()+2*bounds.CeilLog2(n+1)+1-r.c.Bits())
		}
	}
	if f = block.Product(r.rows, powers); !f.IsFinite() {
		return nil, nil
	}
	return f, noise
}

// distances yields z − zⱼ for each j but the given ones, which ascend.
func (r *rootFinder) distances(z point, own []int) iter.Seq[rough] {
	return func(yield func(rough) bool) {
		r.c.Poll()
		for j, other := range r.z {
			if len(own) > 0 && j == own[0] {
				own = own[1:]
			} else if !yield(z.minus(other)) {
				return
			}
		}
	}
}

// cofactor returns the leading coefficient times the product of those distances.
func (r *rootFinder) cofactor(z point, own []int) rough {
	product := r.coefficients[len(r.z)].near
	for d := range r.distances(z, own) {
		product = product.times(d)
	}
	return product
}

// move takes Aberth's step from the first of k points, as if to a root that occurs k times. It is
// given f and f′ there in a column. The step is k·f/(f′ − f·Σ 1/(z − zⱼ)), and the sum needs few bits.
func (r *rootFinder) move(own []int, column *core.CMatrix) {
	i, sum := own[0], roughZero
	for d := range r.distances(r.z[i], own) {
		sum = sum.plus(d.inverse())
	}
	f, slope, step := r.c.NewComplex().SetEntry(column, 0, 0), r.c.NewComplex().SetEntry(column, 1, 0), sum.point().in(r.c)
	if slope.Sub(slope, step.Mul(step, f)); !slope.Real().IsRegular() && !slope.Imag().IsRegular() {
		slope.Real().SetInt64(1) // any step will do
	}
	if step.Quo(f, slope); len(own) > 1 {
		step.Mul(step, newRough(complex(float64(len(own)), 0), 0).point().in(r.c))
	}
	r.z[i] = pointOf(step.Sub(r.z[i].in(r.c), step))
}

// contract moves the points of a tight cluster onto a circle as small as its roots', or as the
// precision can resolve. The iteration would take a sweep for each bit or two of the way.
func (r *rootFinder) contract(members []int) {
	const worthwhile = 4 // bits
	first, k, spread := members[0], int64(len(members)), int64(bounds.Zero)
	start := r.z[first]
	for _, j := range members {
		spread = max(spread, r.z[j].minus(start).exp)
	}
	if k == 1 || spread > start.near.exp-worthwhile {
		return
	}
	centre, least := start, int64(unbounded)
	for { // until |f| stops falling, as it must at the noise
		f, noise := r.evaluate(members[:1])
		if f == nil || max(f.Exponent(0, 0), noise[0]) > least-k {
			break
		}
		centre, least = r.z[first], max(f.Exponent(0, 0), noise[0])
		r.move(members, f.CMatrix())
	}
	r.z[first] = start
	if radius := (least - r.cofactor(centre, members).exp) / k; radius < spread-worthwhile && centre.minus(start).exp <= spread+worthwhile {
		for index, j := range members {
			offset := newRough(onCircle((float64(index)+0.11)/float64(k)), radius+1)
			r.z[j] = pointOf(centre.plus(offset, r.c.Bits()).in(r.c))
		}
	}
}

// radii returns the radius of a disc about each point, by Lemma 2.
func (r *rootFinder) radii() []int64 {
	n, radii := len(r.z), make([]int64, len(r.z))
	for i, z := range r.z {
		product := r.cofactor(z, []int{i})
		if radii[i] = unbounded; product.z != 0 {
			radii[i] = bounds.CeilLog2(n) + r.residuals[i] - product.bottom()
		}
	}
	return radii
}
