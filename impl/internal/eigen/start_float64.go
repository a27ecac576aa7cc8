package eigen

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file is the start in float64. Its arithmetic is that of float64.go.

const (
	// pairPrec is a precision that holds the sum of two float64s.
	pairPrec = 128
	// float64Radius is about the error of a value in float64.
	float64Radius = -50
	// float64Gap is the least gap at which Newton's method starts well from float64.
	float64Gap = -36
)

// startFloat64 starts in float64. It finds the vectors only if the values are well apart.
func (s *solver) startFloat64() {
	c := s.context(pairPrec)
	shape, a := square{s.order(), s.a.Parts()}, newPairs(s.in(c))
	r := reduceFloat64(c, shape, slices.Clone(a.high))
	d := r.eigenvalues()
	s.d, s.radius = c.NewMatrix(len(d), 1).SetFloat64s(d).Col(0), float64Radius
	if s.goal = s.goalFor(s.d, s.radius); leastGap(s.d) >= float64Gap {
		s.x = s.a.Like(c, len(d), len(d))
		s.d, s.radius = improveFloat64(s.x, a, d, r.vectors(c, d))
	}
}

// A float64Reduction is a matrix as Q·Pᴴ·T·P·Qᴴ in float64, with a real tridiagonal T. Q is the
// product of the reflections I − vᴴv, and P is a diagonal of phases, which are 1 for a real matrix.
type float64Reduction struct {
	tridiagonal[double, *double]
	square
	reflectors []float64 // row j holds its v from column j+1 on
	phases     []complex128
}

// reduceFloat64 reduces a Hermitian matrix, of which it reads and overwrites the upper triangle.
func reduceFloat64(c *core.Context, shape square, a []float64) *float64Reduction {
	n := shape.n
	r := &float64Reduction{square: shape, reflectors: a, phases: slices.Repeat([]complex128{1}, n)}
	r.diag, r.off, r.one, r.bits, r.poll = make([]double, n), make([]double, n-1), new(double(1)), 56, c.Poll
	scratch := make([]float64, shape.width())
	for j := range n - 1 {
		c.Poll()
		v := shape.row(a, j, j+1)
		if !r.reflect(v, j) {
			continue
		}
		// The rest of the matrix loses vᴴw + wᴴv, where w is v·A less half of its part along v.
		clear(scratch)
		w := shape.row(scratch, 0, j+1)
		for i := range v.re {
			row := shape.row(a, j+1+i, j+1+i)
			w.set(i, w.at(i)+v.from(i).dot(row))
			w.from(i+1).addScaled(v.at(i), row.from(1))
		}
		w.addScaled(complex(-real(v.dot(w))/2, 0), v)
		for i := range v.re {
			shape.row(a, j+1+i, j+1+i).subtractRankTwo(v.from(i), w.from(i))
		}
	}
	for j := range n {
		r.diag[j] = double(shape.row(a, j, j).re[0])
	}
	return r
}

// reflect turns the part of row j beside the diagonal into its reflector v, and sets the element of T
// and the phase that result. If that part is no more than rounding errors, it clears v and reports false.
func (r *float64Reduction) reflect(v line, j int) bool {
	length := math.Copysign(math.Sqrt(real(v.dot(v))), v.re[0])
	if math.Abs(length) < 0x1p-60 {
		v.scale(0)
		return false
	}
	// The first element is size·phase, where size has the sign of length.
	size, phase := polar(v.at(0))
	r.off[j], r.phases[j+1] = double(-length), times(r.phases[j], phase)
	v.set(0, times(phase, complex(size+length, 0)))
	v.scale(1 / math.Sqrt(length*(size+length)))
	return true
}

// eigenvalues returns the values, ascending.
func (r *float64Reduction) eigenvalues() (d []float64) {
	for _, value := range r.values() {
		d = append(d, float64(*value))
	}
	return d
}

// vectors returns a unit eigenvector for each value, as the rows of a square. c gives the threads.
func (r *float64Reduction) vectors(c *core.Context, values []float64) []float64 {
	const together = 8 // vectors that take a reflection while it is in the cache
	n := r.n
	x := memory.Make[float64](n * r.width())
	c.ShareRange(core.CeilDiv(n, together), 2*together*float64(r.width()*r.width()), func(_ *core.Workspace, from, to int) {
		w := r.newTwister()
		for first := from * together; first < to*together; first += together {
			last := min(first+together, n)
			for i := first; i < last; i++ {
				z := r.row(x, i, 0)
				for k, entry := range w.vector((*double)(&values[i])) {
					z.set(k, times(r.phases[k], complex(float64(entry), 0)))
				}
				z.scale(1 / math.Sqrt(real(z.dot(z))))
			}
			for j := n - 2; j >= 0; j-- {
				v := r.row(r.reflectors, j, j+1)
				for i := first; i < last; i++ {
					z := r.row(x, i, j+1)
					z.addScaled(-z.dot(v), v)
				}
			}
			for k := first * r.width(); k < last*r.width(); k++ {
				x[k] = onGrid(x[k], 0x1p56) // tiny components would make the rows wide
			}
		}
	})
	return x
}
