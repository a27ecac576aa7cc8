package eigen

import (
	"cmp"
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
)

// A tridiagonal is a symmetric tridiagonal matrix whose norm is at most about 1.
type tridiagonal[T any, S scalar[T]] struct {
	diag, off []T    // off[i] joins i and i+1
	one       S      // in the arithmetic of the entries
	bits      int64  // what lies below 2^-bits is negligible
	poll      func() // stops the work if it was cancelled
}

// maxSweeps bounds the sweeps for one value. Convergence is cubic, so a dozen is many.
const maxSweeps = 60

// top bounds the exponent of x, which may be zero.
func (*tridiagonal[T, S]) top(x S) int64 {
	if x.Sign() == 0 {
		return bounds.Zero
	}
	return x.Top()
}

// values returns the eigenvalues in ascending order, by the QL algorithm in the root-free form of
// Pal, Walker and Kahan (Parlett, "The Symmetric Eigenvalue Problem", 1980, section 8.15).
func (t *tridiagonal[T, S]) values() []S {
	n := len(t.diag)
	d, squares := make([]S, n), make([]S, n-1)
	for i := range d {
		d[i] = S(new(T)).Set(&t.diag[i])
	}
	for i := range squares {
		squares[i] = S(new(T)).Mul(&t.off[i], &t.off[i])
	}
	if t.top(d[0]) > t.top(d[n-1]) { // a graded matrix takes a quarter of the work if the sweeps start at its small end
		slices.Reverse(d)
		slices.Reverse(squares)
	}
	var scratch [8]T
	for first := range n {
		for range maxSweeps {
			last := first
			for last < n-1 && t.top(squares[last]) > -2*t.bits {
				last++
			}
			if last == first {
				break
			}
			t.sweep(d[first:last+1], squares[first:last], &scratch)
		}
	}
	slices.SortStableFunc(d, func(x, y S) int { return x.Cmp(y) })
	return d
}

// sweep takes one QL step, with Wilkinson's shift, on a diagonal and the squares beside it,
// none of which is zero. c and s are the squares of a rotation's cosine and sine.
func (t *tridiagonal[T, S]) sweep(d, squares []S, scratch *[8]T) {
	shift, c, s, p := S(&scratch[0]), S(&scratch[1]), S(&scratch[2]), S(&scratch[3])
	r, gamma, previous, x := S(&scratch[4]), S(&scratch[5]), S(&scratch[6]), S(&scratch[7])

	x.Mul2Exp(x.Sub(d[1], d[0]), -1)
	if r.Sqrt(r.Add(r.Mul(x, x), squares[0])); x.Sign() < 0 {
		r.Neg(r)
	}
	shift.Sub(d[0], r.Quo(squares[0], r.Add(r, x)))

	last := len(squares)
	c.Set(t.one)
	p.Mul(gamma.Sub(d[last], shift), gamma)
	for i := last - 1; i >= 0; i-- {
		t.poll()
		if r.Add(p, squares[i]); i+1 < last {
			squares[i+1].Mul(s, r)
		}
		gamma, previous = previous, gamma
		if p.Sign() == 0 {
			p.Mul(c, squares[i])
			c.Sub(c, c)
			s.Set(t.one)
			gamma.Neg(previous)
		} else {
			// Only the lesser of c and s needs a division. The other is at least about 1/5, so 1 minus the lesser is accurate.
			if p.Top() < squares[i].Top() {
				s.Sub(t.one, c.Quo(p, r))
			} else {
				c.Sub(t.one, s.Quo(squares[i], r))
			}
			gamma.Sub(gamma.Mul(c, x.Sub(d[i], shift)), r.Mul(s, previous))
			p.Quo(p.Mul(gamma, gamma), c)
		}
		d[i+1].Add(previous, x.Sub(d[i], gamma))
	}
	squares[0].Mul(s, p)
	d[0].Add(shift, gamma)
}

// A twister finds eigenvectors by twisted factorisations (Parlett and Dhillon, "Fernando's
// solution to Wilkinson's problem", 1997). It is the scratch memory of one goroutine.
type twister[T any, S scalar[T]] struct {
	*tridiagonal[T, S]
	down, up            []T // the multipliers of the eliminations from the top and from the bottom
	pivots, z           []T // the pivots from the top; the vector
	tiny, pivot, update T
}

func (t *tridiagonal[T, S]) newTwister() *twister[T, S] {
	n := len(t.diag)
	w := &twister[T, S]{tridiagonal: t, down: make([]T, n), up: make([]T, n), pivots: make([]T, n), z: make([]T, n)}
	S(&w.tiny).Mul2Exp(t.one, -t.bits)
	return w
}

// vector returns an eigenvector for a value, valid until the next call. One component is 1, and
// none is much larger. Its residual is about the error of the value, so it is orthogonal to
// another to within that error over their gap.
func (w *twister[T, S]) vector(value S) []T {
	n, pivot, update := len(w.diag), S(&w.pivot), S(&w.update)
	// eliminate sets the multiplier of a pivot, and sets update to what the next pivot loses by it.
	eliminate := func(multiplier, pivot, off S) {
		if w.poll(); w.top(pivot) < -w.bits {
			pivot = &w.tiny
		}
		update.Mul(multiplier.Quo(off, pivot), off)
	}
	for i := range n {
		own := S(&w.pivots[i])
		if own.Sub(&w.diag[i], value); i > 0 {
			own.Sub(own, update)
		}
		if i+1 < n {
			eliminate(&w.down[i], own, &w.off[i])
		}
	}
	// The two eliminations meet at the row whose remaining pivot is least.
	twist, least := n-1, w.top(&w.pivots[n-1])
	pivot.Sub(&w.diag[n-1], value)
	for i := n - 2; i >= 0; i-- {
		eliminate(&w.up[i], pivot, &w.off[i])
		if top := w.top(pivot.Sub(&w.pivots[i], update)); top < least {
			twist, least = i, top
		}
		pivot.Sub(pivot.Sub(&w.diag[i], value), update)
	}
	S(&w.z[twist]).Set(w.one)
	for i := twist - 1; i >= 0; i-- {
		S(&w.z[i]).Neg(update.Mul(&w.down[i], &w.z[i+1]))
	}
	for i := twist; i+1 < n; i++ {
		S(&w.z[i+1]).Neg(update.Mul(&w.up[i], &w.z[i]))
	}
	return w.z
}

// A scalar is a pointer to a number with the methods of core.Float. It lets the tridiagonal
// problem be written once, for float64 and for a working precision.
type scalar[T any] interface {
	*T
	Set(x *T) *T
	Neg(x *T) *T
	Sqrt(x *T) *T
	Add(x, y *T) *T
	Sub(x, y *T) *T
	Mul(x, y *T) *T
	Quo(x, y *T) *T
	Mul2Exp(x *T, k int64) *T
	Cmp(y *T) int
	Sign() int
	Top() int64
}

// A double is a float64 as a scalar. No two of its operations can be fused.
type double float64

func (z *double) set(x double) *double { *z = x; return z }

func (z *double) Set(x *double) *double    { return z.set(*x) }
func (z *double) Neg(x *double) *double    { return z.set(-*x) }
func (z *double) Sqrt(x *double) *double   { return z.set(double(math.Sqrt(float64(*x)))) }
func (z *double) Add(x, y *double) *double { return z.set(*x + *y) }
func (z *double) Sub(x, y *double) *double { return z.set(*x - *y) }
func (z *double) Mul(x, y *double) *double { return z.set(double(*x * *y)) }
func (z *double) Quo(x, y *double) *double { return z.set(*x / *y) }
func (z *double) Cmp(y *double) int        { return cmp.Compare(*z, *y) }
func (z *double) Sign() int                { return cmp.Compare(*z, 0) }

func (z *double) Mul2Exp(x *double, k int64) *double {
	return z.set(double(math.Ldexp(float64(*x), int(k))))
}

func (z *double) Top() int64 {
	_, exp := math.Frexp(float64(*z))
	return int64(exp)
}
