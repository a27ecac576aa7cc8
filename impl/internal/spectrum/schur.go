package spectrum

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file diagonalises a complex matrix in float64, by the QR iteration. Nothing here is
// trusted, and nothing may be fused: see point.go.

// A square is a complex matrix by rows.
type square [][]complex128

func newSquare(n int) square {
	return slices.Collect(slices.Chunk(memory.Make[complex128](n*n), n))
}

// uniform returns a number in [−1, 1).
func uniform(random *rand.PCG) float64 { return float64(float64(int64(random.Uint64())>>11) * 0x1p-52) }

// A schur is a matrix on its way to triangular form. The original is Q·T·Qᴴ.
type schur struct {
	t     square
	basis square // the columns of Q, as rows
	poll  func()
}

// eigenpairs returns approximate values of a, whose largest entry is near 1, and a vector for each
// in a row. It overwrites a.
//
// It first adds noise to the last bit of a. That keeps the vectors' condition number near 2^53 or
// below, even for a Jordan block (Davies, "Approximate diagonalization", 2007).
func eigenpairs(a square, poll func()) (values []complex128, vectors square) {
	s, random := schur{a, newSquare(len(a)), poll}, rand.NewPCG(1, uint64(len(a)))
	for i, row := range a {
		s.basis[i][i] = 1
		for j := range row {
			row[j] += scale(0x1p-52, complex(uniform(random), uniform(random)))
		}
	}
	s.reduce()
	s.iterate()
	for i, row := range a {
		values = append(values, row[i])
	}
	s.substitute()
	return values, s.basis
}

// reduce brings T to Hessenberg form by Householder's reflections.
func (s schur) reduce() {
	n := len(s.t)
	column, sum := make([]complex128, n), make([]complex128, n)
	for k := 1; k < n-1; k++ {
		s.poll()
		v, length := column[k:], 0.0
		for i := range v {
			v[i] = s.t[k+i][k-1]
			length += squaredModulus(v[i])
		}
		if length = math.Sqrt(length); length > negligible {
			first := modulus(v[0])
			v[0] += scale(length, phase(v[0]))
			weight := -1 / float64(length*(length+first)) // the reflection is I + weight·v·vᴴ
			reflectRows(s.t[k:], k-1, v, weight, sum)
			for i := range v {
				v[i] = conj(v[i])
			}
			reflectRows(s.basis[k:], 0, v, weight, sum)
			for _, row := range s.t {
				var dot complex128
				for i, x := range row[k:] {
					dot += times(x, conj(v[i]))
				}
				addScaled(row[k:], scale(weight, dot), v)
			}
		}
		for _, row := range s.t[k+1:] {
			row[k-1] = 0
		}
	}
}

// negligible is far below the noise, and its square is far above the least float64.
const negligible = 0x1p-200

// phase returns z/|z|, or 1 if z is negligible.
func phase(z complex128) complex128 {
	if size := modulus(z); size > negligible*negligible {
		return scale(1/size, z)
	}
	return 1
}

// reflectRows multiplies the columns of rows, from the given one on, by I + weight·v·vᴴ. sum is scratch.
func reflectRows(rows square, from int, v []complex128, weight float64, sum []complex128) {
	sum = sum[from:]
	clear(sum)
	for i, row := range rows {
		addScaled(sum, conj(v[i]), row[from:])
	}
	for i, row := range rows {
		addScaled(row[from:], scale(weight, v[i]), sum)
	}
}

// addScaled adds c·x to z.
func addScaled(z []complex128, c complex128, x []complex128) {
	for i, v := range x[:len(z)] {
		z[i] += times(c, v)
	}
}

// iterate makes the Hessenberg matrix T triangular. It gives up on a value after so many sweeps,
// which costs only accuracy.
func (s schur) iterate() {
	const mostSweeps, deflation = 100, 0x1p-53
	rotations := make([]rotation, len(s.t))
	for last := len(s.t) - 1; last > 0; last-- {
		for sweep := 1; sweep <= mostSweeps; sweep++ {
			s.poll()
			first := last
			for first > 0 && squaredModulus(s.t[first][first-1]) > deflation*deflation {
				first--
			}
			if first == last {
				break
			}
			s.sweep(first, last, s.shift(last, sweep%10 == 0), rotations)
		}
	}
}

// shift returns Wilkinson's shift for the given row, or an exceptional one, which breaks a cycle.
func (s schur) shift(k int, exceptional bool) complex128 {
	corner, below := s.t[k][k], s.t[k][k-1]
	if exceptional {
		return corner + scale(modulus(below), 0.75+0.4375i)
	}
	half, product := scale(0.5, s.t[k-1][k-1]-corner), times(s.t[k-1][k], below)
	root := squareRoot(times(half, half) + product)
	if squaredModulus(half+root) < squaredModulus(half-root) {
		root = -root
	}
	if modulus(half+root) < negligible {
		return corner
	}
	return corner - quo(product, half+root)
}

// A rotation is the unitary matrix [c s; −s̄ c].
type rotation struct {
	c float64
	s complex128
}

// apply multiplies two rows by the rotation.
func (r rotation) apply(x, y []complex128) {
	c, s, conjugate := r.c, r.s, conj(r.s)
	y = y[:len(x)]
	for i, u := range x {
		v := y[i]
		x[i], y[i] = scale(c, u)+times(s, v), scale(c, v)-times(conjugate, u)
	}
}

// sweep takes one QR step on rows first to last. The entries below the diagonal there are not negligible.
func (s schur) sweep(first, last int, shift complex128, rotations []rotation) {
	t := s.t
	for k := first; k <= last; k++ {
		t[k][k] -= shift
	}
	for k := first; k < last; k++ {
		x, y := t[k][k], t[k+1][k]
		length := math.Sqrt(squaredModulus(x) + squaredModulus(y))
		r := rotation{modulus(x) / length, scale(1/length, times(phase(x), conj(y)))}
		r.apply(t[k][k:], t[k+1][k:])
		t[k+1][k], rotations[k] = 0, rotation{r.c, conj(r.s)}
		rotations[k].apply(s.basis[k], s.basis[k+1])
	}
	for k := first; k < last; k++ {
		c, sine, conjugate := rotations[k].c, rotations[k].s, conj(rotations[k].s)
		for _, row := range t[:k+2] {
			u, v := row[k], row[k+1]
			row[k], row[k+1] = scale(c, u)+times(sine, v), scale(c, v)-times(conjugate, u)
		}
	}
	for k := first; k <= last; k++ {
		t[k][k] += shift
	}
}

// substitute replaces the basis by the vectors of the original matrix, from those of the triangular T.
func (s schur) substitute() {
	const leastGap, largest = 0x1p-56, 0x1p100
	n := len(s.t)
	y, vector := make([]complex128, n), make([]complex128, n)
	for k := n - 1; k >= 0; k-- {
		s.poll()
		y[k] = 1
		for i := k - 1; i >= 0; i-- {
			var sum complex128
			for j := i + 1; j <= k; j++ {
				sum += times(s.t[i][j], y[j])
			}
			gap := s.t[k][k] - s.t[i][i]
			if modulus(gap) < leastGap {
				gap = leastGap
			}
			if y[i] = quo(sum, gap); modulus(y[i]) > largest {
				normalise(y[i : k+1])
			}
		}
		clear(vector)
		for i, c := range y[:k+1] {
			addScaled(vector, c, s.basis[i])
		}
		normalise(vector)
		copy(s.basis[k], vector)
	}
}

func byModulus(z, w complex128) int { return cmp.Compare(squaredModulus(z), squaredModulus(w)) }

// inverse returns the inverse of a, by Gauss and Jordan's elimination, or nil if a seems singular.
func (a square) inverse(poll func()) square {
	const leastPivot = 0x1p-44
	n := len(a)
	left, right := newSquare(n), newSquare(n)
	for i, row := range a {
		copy(left[i], row)
		right[i][i] = 1
	}
	for k := range n {
		poll()
		best := slices.MaxFunc(indices(n)[k:], func(i, j int) int { return byModulus(left[i][k], left[j][k]) })
		left[k], left[best], right[k], right[best] = left[best], left[k], right[best], right[k]
		if modulus(left[k][k]) < leastPivot {
			return nil
		}
		for i := range n {
			if c := -quo(left[i][k], left[k][k]); i != k {
				addScaled(left[i][k:], c, left[k][k:])
				addScaled(right[i], c, right[k])
			}
		}
	}
	for i, row := range right {
		for j := range row {
			if row[j] = quo(row[j], left[i][i]); !(modulus(row[j]) < 1/leastPivot) {
				return nil
			}
		}
	}
	return right
}

// normalise gives x a length of 1, and rounds its parts to multiples of 2^-60 so that they are short.
func normalise(x []complex128) {
	length := 0.0
	for _, z := range x {
		length += squaredModulus(z)
	}
	for i, z := range x {
		z = scale(0x1p60/math.Sqrt(length), z)
		x[i] = scale(0x1p-60, complex(math.RoundToEven(real(z)), math.RoundToEven(imag(z))))
	}
}
