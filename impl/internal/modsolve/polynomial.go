package modsolve

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// A Polynomial f is known through its images modulo primes: a characteristic polynomial, or one
// with given coefficients. An image shows how often each root occurs, and enough images give
// the exact factors that have the roots of each multiplicity.
//
// A prime can lower the degree, add a root at zero or join two roots, but never do the reverse.
// So one image of full degree, with simple roots that are not zero, proves that of f. Any other
// finding is wrong only if every prime tried is unlucky.
type Polynomial struct {
	system System // each row has the planes of one row of each operand
	parts  int
	order  int // the degree, if no root is infinite
	kind   polynomialKind

	// f·2^-unit has integer parts, and its coefficients have a 2-norm of at most 2^size.
	unit, size int64
}

type polynomialKind int

const (
	ofCoefficients polynomialKind = iota
	ofMatrix
	ofPencil
)

// A Census counts the roots of a polynomial.
type Census struct {
	Infinite, Zeros int
	Distinct        int  // roots, counting zero and infinity
	Diagonalisable  bool // the matrix or pencil has no Jordan block
}

// A Factor has, once each, the finite roots other than zero that occur Multiplicity times.
type Factor struct {
	Re, Im       []dyadic.Number // of its coefficients, ascending
	Multiplicity int
}

// PolynomialOf returns the polynomial whose ascending coefficients are the given column. Neither
// the first nor the last is zero.
func PolynomialOf(column *block.Matrix) *Polynomial {
	f := newPolynomial(ofCoefficients, column.Rows()-1, column)
	low, top := extent(slices.Concat(f.system.Rows...))
	f.unit, f.size = low, top-low+bounds.CeilLog2(2*column.Rows())
	return f
}

// Characteristic returns det(a − xb), or det(xI − a) if b is nil. The matrices are finite, square
// and of one kind. Its factors take the least work if the largest entries are near 1.
func Characteristic(a, b *block.Matrix) *Polynomial {
	kind, operands := ofMatrix, []*block.Matrix{a}
	if b != nil {
		kind, operands = ofPencil, append(operands, b)
	}
	f := newPolynomial(kind, a.Order(), operands...)
	// The coefficients' norm is at most the largest |f(x)| on the unit circle, and Hadamard's
	// inequality bounds that. A row of a − xb is at most √2 times as long as the row of [a b].
	for _, row := range f.system.Rows {
		if b == nil {
			row = append(slices.Clip(row), dyadic.FromInt(big.NewInt(1), 0))
		}
		low, top := extent(row)
		f.unit += low
		f.size += top - low + (bounds.CeilLog2(2*len(row))+1)/2
	}
	return f
}

func newPolynomial(kind polynomialKind, order int, operands ...*block.Matrix) *Polynomial {
	a := operands[0]
	s := System{Rows: make([][]dyadic.Number, a.Rows()), Unknowns: a.Rows(), context: a.Context()}
	for i := range s.Rows {
		for k := range a.Parts() {
			for _, m := range operands {
				s.append(i, m.Part(k))
			}
		}
		for j, x := range s.Rows[i] {
			s.Rows[i][j] = x.Trim()
		}
	}
	return &Polynomial{system: s, parts: a.Parts(), order: order, kind: kind}
}

// extent returns exponents for which the numbers are multiples of 2^low, and below 2^top.
func extent(numbers []dyadic.Number) (low, top int64) {
	low, top = -bounds.Zero, bounds.Zero
	for _, x := range numbers {
		if x.Form == dyadic.Finite {
			low, top = min(low, x.Exp), max(top, x.Top())
		}
	}
	if top == bounds.Zero {
		return 0, 0
	}
	return low, top
}

// Bits bounds the integers in the factors, with their signs. A monic factor times the leading
// coefficient of f has integer parts, by Gauss's lemma. They are at most 2^order times the norm
// of f (Mignotte, "An inequality about factors of polynomials", 1974).
func (f *Polynomial) Bits() int64 { return f.size + int64(f.order) + 2 }

// An image is a polynomial modulo a prime, with a square root of −1 in place of i.
type image struct {
	Census
	leading    uint64
	factors    [][]uint64 // as squareFree gives them, without the root 0
	hessenberg [][]uint64 // has the Jordan blocks of the matrix or pencil
}

// image reduces f, from the residues of its system. random is a random residue. It reports false if
// the pencil is singular at that point.
func (f *Polynomial) image(m *modword.Modulus, residues [][]uint64, root, random uint64) (g image, ok bool) {
	s, rows := f.system, make([][]uint64, len(residues))
	for i, planes := range residues {
		width := len(planes) / f.parts
		if rows[i] = append(memory.Make[uint64](width)[:0], planes[:width]...); f.parts > 1 {
			addMultiple(m, rows[i], root, planes[width:])
		}
	}
	var coefficients []uint64
	switch f.kind {
	case ofCoefficients:
		coefficients = trimmed(slices.Concat(rows...))
	case ofMatrix:
		s.hessenberg(m, rows)
		coefficients, g.hessenberg = s.characteristic(m, rows), rows
	case ofPencil:
		coefficients, g.hessenberg = s.pencilCharacteristic(m, rows, random)
	}
	if len(coefficients) == 0 {
		return g, false
	}
	g.Infinite, g.Zeros = f.order+1-len(coefficients), slices.IndexFunc(coefficients, func(c uint64) bool { return c != 0 })
	g.leading, g.factors = coefficients[len(coefficients)-1], s.squareFree(m, coefficients[g.Zeros:])
	g.Distinct = min(g.Infinite, 1) + min(g.Zeros, 1)
	for _, factor := range g.factors {
		g.Distinct += len(factor) - 1
	}
	return g, true
}

// luck is positive if c comes from a luckier prime than d, and zero if they agree.
func (c Census) luck(d Census) int {
	return cmp.Or(d.Infinite-c.Infinite, d.Zeros-c.Zeros, c.Distinct-d.Distinct)
}

// draws yields different random primes, each with a random residue, and says how many are enough.
func (f *Polynomial) draws() (draws iter.Seq2[*modword.Modulus, uint64], enough int) {
	// A prime is unlucky if it divides a discriminant, which is as long as a minor of this order.
	s := f.system
	s.Unknowns *= s.Unknowns
	primes, enough := s.primes()
	return func(yield func(*modword.Modulus, uint64) bool) {
		used := map[uint64]bool{}
		var spare uint64 // every other prime serves as the random residue of the next
		for m := range primes {
			if spare == 0 || used[m.M] {
				spare = m.M
				continue
			}
			if used[m.M] = true; !yield(&m, m.Reduce(spare)) {
				return
			}
			spare = 0
		}
	}, enough + 1
}

// Census counts the roots. It reports false if the polynomial is zero.
func (f *Polynomial) Census() (census Census, regular bool) {
	draws, enough := f.draws()
	for m, random := range draws {
		g, ok := f.image(m, f.system.reduce(m), rootOfMinusOne(m), random)
		if ok && (!regular || g.luck(census) > 0) {
			census, regular = g.Census, true
			census.Diagonalisable = g.Distinct == f.order || g.hessenberg != nil && f.system.isDiagonalisable(m, g.hessenberg, random)
		}
		if enough--; enough == 0 || regular && census.luck(Census{Distinct: f.order}) == 0 {
			break
		}
	}
	return census, regular
}

// Factors returns the exact square-free factors, by the Chinese remainder theorem, given the
// census. It takes one image for each 61 of Bits, or two for a complex polynomial. It reports
// false if the images contradict the census.
func (f *Polynomial) Factors(census Census) (factors []Factor, ok bool) {
	const primeBits, mostSkipped = 61, 64
	var moduli []*modword.Modulus
	var residues [][]uint64 // for each prime, the real and the imaginary part of each coefficient
	var shape [][]uint64
	draws, _ := f.draws()
	needed, skipped := int(f.Bits()/primeBits)+1, 0
	memory.Reserve(f.Bits() * int64(f.order+1) * 2)
	for m, random := range draws {
		if len(moduli)%max(needed/64, 16) == 0 {
			f.system.context.Report(fmt.Sprintf("exact polynomial, prime %d of %d", len(moduli)+1, needed))
		}
		if parts, lucky := f.partsModulo(m, random, census); lucky != nil {
			moduli, residues, shape = append(moduli, m), append(residues, parts), lucky
		} else if skipped++; skipped > mostSkipped {
			return nil, false
		}
		if len(moduli) == needed {
			break
		}
	}
	integers := f.system.combine(moduli, residues)
	for k, g := range shape {
		factor := Factor{Multiplicity: k + 1}
		for range g {
			factor.Re, factor.Im = append(factor.Re, dyadic.FromInt(integers[0], 0)), append(factor.Im, dyadic.FromInt(integers[1], 0))
			integers = integers[2:]
		}
		if len(g) > 1 {
			factors = append(factors, factor)
		}
	}
	return factors, true
}

// partsModulo returns the parts of the integer factors modulo m, and the factors of one image.
// Those are nil if the prime does not agree with the census.
func (f *Polynomial) partsModulo(m *modword.Modulus, random uint64, census Census) (parts []uint64, factors [][]uint64) {
	residues, j := f.system.reduce(m), rootOfMinusOne(m)
	scale := residue(m, dyadic.FromInt(big.NewInt(1), -f.unit))
	var images [][]uint64
	for _, root := range []uint64{j, m.M - j}[:f.parts] {
		g, ok := f.image(m, residues, root, random)
		if !ok || g.luck(census) != 0 {
			return nil, nil
		}
		images, factors = append(images, multiple(m, m.Mul(scale, g.leading), slices.Concat(g.factors...))), append([][]uint64{}, g.factors...)
	}
	half := (m.M + 1) / 2
	for k, plus := range images[0] {
		minus := images[f.parts-1][k]
		parts = append(parts, m.Mul(m.Add(plus, minus), half), m.Mul(m.Mul(m.Sub(minus, plus), half), j)) // since 1/j = −j
	}
	return parts, factors
}

// combine returns the integers of least magnitude with the given residues.
// Each is Σ cᵢ·P/mᵢ modulo the product P of the moduli, summed over a binary tree.
func (s System) combine(moduli []*modword.Modulus, residues [][]uint64) []*big.Int {
	var sum func(from, to int) (sums []*big.Int, product *big.Int)
	sum = func(from, to int) (sums []*big.Int, product *big.Int) {
		if to-from == 1 {
			m, cofactor := moduli[from], uint64(1)
			for _, other := range moduli {
				if other != m {
					cofactor = m.Mul(cofactor, m.Reduce(other.M))
				}
			}
			inverse, _ := m.Inverse(cofactor)
			for _, r := range residues[from] {
				sums = append(sums, new(big.Int).SetUint64(m.Mul(r, inverse)))
			}
			return sums, new(big.Int).SetUint64(m.M)
		}
		sums, left := sum(from, (from+to)/2)
		others, right := sum((from+to)/2, to)
		for k, x := range sums {
			s.context.Poll()
			x.Add(x.Mul(x, right), others[k].Mul(others[k], left))
		}
		return sums, left.Mul(left, right)
	}
	integers, product := sum(0, len(moduli))
	half := new(big.Int).Rsh(product, 1)
	for _, x := range integers {
		s.context.Poll()
		if x.Mod(x, product).Cmp(half) > 0 {
			x.Sub(x, product)
		}
	}
	return integers
}
