package rational

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// This file answers questions of exact equality by working modulo primes, as rnsfp does for
// binary floats. "Not equal" is a proof. "Equal" means congruent modulo every prime tried. The
// primes are drawn from a hash of the input, so that answers are reproducible, and enough are
// tried that a wrong one has a probability below 2⁻¹²⁸.

// A prime is a modulus of 62 bits. It is 1 modulo 4, so that −1 has a square root.
type prime uint64

func (p prime) add(x, y uint64) uint64 { return min(x+y, x+y-uint64(p)) }
func (p prime) neg(x uint64) uint64    { return p.add(uint64(p)-x, 0) }

func (p prime) mul(x, y uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	_, rest := bits.Div64(hi, lo, uint64(p))
	return rest
}

// pow returns x^k. If k is negative, x must not be zero.
func (p prime) pow(x uint64, k int64) uint64 {
	if k < 0 {
		k += int64(p) - 1 // Fermat's little theorem
	}
	z := uint64(1)
	for ; k > 0; k, x = k>>1, p.mul(x, x) {
		if k&1 == 1 {
			z = p.mul(z, x)
		}
	}
	return z
}

// scale returns x·base^k for a base of 2 or 5, in a time that follows the length of k.
func (p prime) scale(x, base uint64, k int64) uint64 {
	if k < 0 {
		multiple := uint64(1) // of base, and 1 more than a multiple of p
		for multiple%base != 0 {
			multiple += uint64(p)
		}
		base, k = multiple/base, -k
	}
	return p.mul(x, p.pow(base, k))
}

// ofDigits returns the residue of an integer, in linear time.
func (p prime) ofDigits(digits string, base int) (r uint64) {
	const step = 15 // so many hexadecimal digits are below p
	for from := 0; from < len(digits); from += step {
		part := digits[from:min(from+step, len(digits))]
		word, _ := strconv.ParseUint(part, base, 64)
		r = p.add(p.mul(r, p.pow(uint64(base), int64(len(part)))), word)
	}
	return r
}

// of returns the residue of x. It reports false if p divides the denominator.
func (p prime) of(x number) (r uint64, ok bool) {
	if r = p.scale(p.scale(p.ofDigits(x.digits, x.base), 2, x.e2), 5, x.e5); x.neg {
		r = p.neg(r)
	}
	if x.denominator == "" {
		return r, true
	}
	d := p.ofDigits(x.denominator, 10)
	return p.mul(r, p.pow(d, -1)), d != 0
}

// ofFloat returns the residue of a finite x.
func (p prime) ofFloat(x *rnsfp.Float) uint64 {
	r, _ := p.of(parse(x.Text('x', -1)))
	return r
}

// residues is a matrix modulo a prime, by rows.
type residues [][]uint64

// addMultiple adds c·x to z.
func (p prime) addMultiple(z []uint64, c uint64, x []uint64) {
	if c == 0 {
		return
	}
	// Shoup's method: with this quotient, one subtraction of p at most finishes a product.
	quotient, _ := bits.Div64(c, 0, uint64(p))
	for j, v := range x {
		estimate, _ := bits.Mul64(quotient, v)
		z[j] = p.add(z[j], p.add(c*v-estimate*uint64(p), 0))
	}
}

// times returns a·b.
func (p prime) times(a, b residues) residues {
	z := make(residues, len(a))
	for i, row := range a {
		z[i] = make([]uint64, len(b[0]))
		for k, c := range row {
			p.addMultiple(z[i], c, b[k])
		}
	}
	return z
}

// transposedRows returns the given rows of a as columns.
func (a residues) transposedRows(rows []int) residues {
	z := make(residues, len(a[0]))
	for j := range z {
		for _, i := range rows {
			z[j] = append(z[j], a[i][j])
		}
	}
	return z
}

func (a residues) transposed() residues { return a.transposedRows(indices(len(a))) }

// indices returns 0, 1, …, n−1.
func indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// pivots are the rows and the columns of a largest nonsingular submatrix.
type pivots struct{ rows, cols []int }

// eliminate brings the first columns of a to echelon form with pivots of 1, in place. If those
// columns are square and of full rank, det is their determinant.
func (p prime) eliminate(a residues, columns int) (found pivots, det uint64) {
	order, det := indices(len(a)), uint64(1)
	for k := range columns {
		r := len(found.cols)
		i := r + slices.IndexFunc(a[r:], func(row []uint64) bool { return row[k] != 0 })
		if i < r {
			continue
		}
		if i != r {
			a[r], a[i], order[r], order[i], det = a[i], a[r], order[i], order[r], p.neg(det)
		}
		top, reciprocal := a[r][k:], p.pow(a[r][k], -1)
		det = p.mul(det, top[0])
		for j, v := range top {
			top[j] = p.mul(v, reciprocal)
		}
		for _, row := range a[r+1:] {
			p.addMultiple(row[k:], p.neg(row[k]), top)
		}
		found.cols = append(found.cols, k)
	}
	found.rows = order[:len(found.cols)]
	return found, det
}

// solve returns the solution of a·x = b for a square a, or nil if a is singular.
func (p prime) solve(a, b residues) residues {
	n, x := len(a), make(residues, len(a))
	for i := range x {
		x[i] = slices.Concat(a[i], b[i])
	}
	if found, _ := p.eliminate(x, n); len(found.cols) < n {
		return nil
	}
	for i := n - 1; i >= 0; i-- {
		row := x[i]
		x[i] = row[n:]
		for k := i + 1; k < n; k++ {
			p.addMultiple(x[i], p.neg(row[k]), x[k])
		}
	}
	return x
}

// A primeSource draws the primes for some matrices, and reduces them.
type primeSource struct {
	matrices []Matrix
	random   *rand.ChaCha8
	enough   int // primes to confirm an equality
}

func newPrimeSource(matrices ...Matrix) *primeSource {
	hash := sha256.New()
	denominators, longest := 0.0, 0.0
	for _, m := range matrices {
		for n := range m.Rows * m.Cols {
			literal := m.At(n/m.Cols, n%m.Cols)
			fmt.Fprintln(hash, literal)
			x := parse(literal)
			denominators += bitsOf10 * float64(len(x.denominator))
			longest = max(longest, x.digitBits()+math.Abs(float64(x.e2))+bitsOf5*math.Abs(float64(x.e5)))
		}
	}
	// One factor turns all entries into integers of at most height bits. A system multiplies up
	// to three matrices, so by Hadamard's inequality its minors have at most 4n·(height+64) bits.
	// A result is a quotient of such minors, and its candidate is near it. So their difference
	// has a numerator of at most size bits, with fewer than size/61 factors among the more than
	// 2⁵⁴ such primes.
	height := denominators + 2*longest
	size := 16*float64(min(matrices[0].Rows, matrices[0].Cols))*(height+64) + 1<<18
	_, sizeBits := math.Frexp(size / 61)
	return &primeSource{matrices, rand.NewChaCha8([32]byte(hash.Sum(nil))), 128/max(54-sizeBits, 1) + 1}
}

// next returns another prime, and the matrices modulo it.
func (s *primeSource) next() (prime, []residues) {
	for {
		p := prime(s.random.Uint64()>>3&^3 | 1<<61 | 1)
		if !new(big.Int).SetUint64(uint64(p)).ProbablyPrime(0) {
			continue
		}
		if reduced := s.reduce(p); reduced != nil {
			return p, reduced
		}
	}
}

// reduce returns the matrices modulo p, or nil if p divides a denominator.
func (s *primeSource) reduce(p prime) (reduced []residues) {
	for _, m := range s.matrices {
		z := make(residues, m.Rows)
		for i := range z {
			z[i] = make([]uint64, m.Cols)
			for j := range z[i] {
				var ok bool
				if z[i][j], ok = p.of(parse(m.At(i, j))); !ok {
					return nil
				}
			}
		}
		reduced = append(reduced, z)
	}
	return reduced
}

// findPivots returns a largest nonsingular submatrix of a real a, whose order is the rank.
func findPivots(a Matrix) (best pivots) {
	source := newPrimeSource(a)
	for try := 0; try < source.enough && len(best.cols) < min(a.Rows, a.Cols); try++ {
		p, reduced := source.next()
		if found, _ := p.eliminate(reduced[0], a.Cols); len(found.cols) > len(best.cols) {
			best = found
		}
	}
	return best
}

// Rank returns the exact rank of a.
func Rank(a Matrix) int { return len(findPivots(a.embedded()).cols) / len(a.parts()) }

// Equal reports whether two literals have the same value.
func Equal(x, y string) bool {
	if x == y || parse(x) == parse(y) {
		return true
	}
	source := newPrimeSource(Matrix{Rows: 1, Cols: 2, At: func(_, j int) string { return [...]string{x, y}[j] }})
	for range source.enough {
		if _, reduced := source.next(); reduced[0][0][0] != reduced[0][0][1] {
			return false
		}
	}
	return true
}

// An exactResult is a matrix that is known only modulo primes. It is computed for each prime on first use.
type exactResult struct {
	operands []Matrix
	compute  func(prime, []residues) residues // nil if the prime makes the problem singular

	source *primeSource
	primes []prime
	images []residues
}

// equals reports whether entry (i, j) is x, which is zero or close to it.
func (e *exactResult) equals(i, j int, x *rnsfp.Float) bool {
	if e.source == nil {
		e.source = newPrimeSource(e.operands...)
	}
	for k := range e.source.enough {
		for len(e.images) == k {
			p, reduced := e.source.next()
			if image := e.compute(p, reduced); image != nil {
				e.primes, e.images = append(e.primes, p), append(e.images, image)
			}
		}
		if e.images[k][i][j] != e.primes[k].ofFloat(x) {
			return false
		}
	}
	return true
}
