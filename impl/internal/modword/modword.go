// Package modword is arithmetic modulo one machine word, without division in
// the common operations.
package modword

import (
	"math/bits"
)

// Limit bounds every modulus: 2 ≤ m < Limit. It leaves room for the 3m that
// Mul may hold before its last subtractions.
const Limit = 1 << 62

// A Modulus is a number in [2, Limit) with its reciprocals.
type Modulus struct {
	M       uint64
	word    uint64 // ⌊(2⁶⁴−1)/M⌋, the reciprocal that reduces a word
	product uint64 // ⌊(2^(64+shift)−1)/M⌋, the one that reduces a product of residues
	shift   uint   // the bit length of M, less one
}

// New prepares m, which must lie in [2, Limit).
func New(m uint64) Modulus {
	shift := uint(bits.Len64(m) - 1)
	product, _ := bits.Div64(1<<shift-1, ^uint64(0), m)
	return Modulus{M: m, word: ^uint64(0) / m, product: product, shift: shift}
}

// NewAll prepares each of the given moduli.
func NewAll(moduli []uint64) []Modulus {
	all := make([]Modulus, len(moduli))
	for i, m := range moduli {
		all[i] = New(m)
	}
	return all
}

// reduceOnce returns x mod M for x < 2M. If x < M, then x − M wraps around to a huge value,
// and min picks x.
func (m *Modulus) reduceOnce(x uint64) uint64 { return min(x, x-m.M) }

// Add returns x + y mod M for residues x and y.
func (m *Modulus) Add(x, y uint64) uint64 { return m.reduceOnce(x + y) }

// Sub returns x − y mod M for residues x and y.
func (m *Modulus) Sub(x, y uint64) uint64 { return m.reduceOnce(x + m.M - y) }

// Reduce returns x mod M for any x. Its estimate of ⌊x/M⌋ is too small by at most 1, so one
// subtraction corrects it.
func (m *Modulus) Reduce(x uint64) uint64 {
	q, _ := bits.Mul64(x, m.word)
	return m.reduceOnce(x - q*m.M)
}

// ReduceWide returns hi·2⁶⁴ + lo mod M for any hi and lo.
func (m *Modulus) ReduceWide(hi, lo uint64) uint64 {
	if hi == 0 {
		return m.Reduce(lo)
	}
	_, r := bits.Div64(m.Reduce(hi), lo, m.M)
	return r
}

// Mul returns x·y mod M for residues x and y, by Barrett's method. Three things are rounded
// down: the shifted product, the reciprocal, and their product. They lower the estimate of
// x·y/M by less than 1, 1/2 and 1, so it is too small by at most 2, and two subtractions correct it.
func (m *Modulus) Mul(x, y uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	q, _ := bits.Mul64(hi<<(-m.shift&63)|lo>>(m.shift&63), m.product)
	return m.reduceOnce(m.reduceOnce(lo - q*m.M))
}

// Pow returns x^e mod M for a residue x.
func (m *Modulus) Pow(x, e uint64) uint64 {
	z := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			z = m.Mul(z, x)
		}
		x = m.Mul(x, x)
	}
	return z
}

// Inverse returns x⁻¹ mod M by the extended Euclidean algorithm, and whether
// it exists.
func (m *Modulus) Inverse(x uint64) (uint64, bool) {
	a, b := m.M, m.Reduce(x)
	s, t := uint64(0), uint64(1) // a ≡ s·x and b ≡ t·x, in two's complement
	for b != 0 {
		q := a / b
		a, b = b, a-q*b
		s, t = t, s-q*t
	}
	return m.reduceOnce(s + m.M), a == 1
}

// Dot returns Σ x[i]·y[i] mod M for any words, reducing once.
func (m *Modulus) Dot(x, y []uint64) uint64 {
	top, hi, lo := Dot(x, y)
	if top != 0 {
		hi = m.ReduceWide(top, hi)
	}
	return m.ReduceWide(hi, lo)
}

// Dot returns Σ x[i]·y[i] in three words. y must be at least as long as x.
func Dot(x, y []uint64) (top, hi, lo uint64) {
	y = y[:len(x)]
	for i, v := range x {
		h, l := bits.Mul64(v, y[i])
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi, carry = bits.Add64(hi, h, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return top, hi, lo
}

// WrappingDot returns Σ x[i]·y[i] mod 2⁶⁴. y must be at least as long as x.
func WrappingDot(x, y []uint64) (sum uint64) {
	y = y[:len(x)]
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// A Constant is a residue that many numbers are multiplied by. It carries its quotient by the
// modulus, so that a product takes three multiplications and no division (Shoup's method).
type Constant struct {
	Value    uint64
	quotient uint64 // ⌊Value·2⁶⁴/M⌋
}

// Constant prepares the residue c.
func (m *Modulus) Constant(c uint64) Constant {
	q, _ := bits.Div64(c, 0, m.M)
	return Constant{c, q}
}

// MulConstant returns x·c mod M for any word x.
func (m *Modulus) MulConstant(x uint64, c Constant) uint64 {
	q, _ := bits.Mul64(x, c.quotient)
	return m.reduceOnce(x*c.Value - q*m.M)
}

// RootOfMinusOne looks for a square root of −1 among the powers g^((m−1)/4), for 2 ≤ g < limit. Modulo a
// prime m ≡ 1 (mod 4), that power is one whenever g is not a square, as half of all g are not.
func (m *Modulus) RootOfMinusOne(limit uint64) (root uint64, ok bool) {
	for g := uint64(2); g < limit && m.M%4 == 1; g++ {
		if root = m.Pow(m.Reduce(g), m.M/4); m.Mul(root, root) == m.M-1 {
			return root, true
		}
	}
	return 0, false
}

// GCD returns the greatest common divisor of a and b.
func GCD(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// powersPerLevel is the number of consecutive powers that Powers tabulates.
const powersPerLevel = 64

// Powers multiplies residues by a power of a fixed radix. To keep its tables small, it writes
// the exponent as 64a + b, and multiplies by radix^b and then by radix^(64a).
type Powers struct {
	moduli       []Modulus
	fine, coarse [][]Constant // radix^j and radix^(j·powersPerLevel), by modulus
}

// NewPowers prepares the exponents 0 to limit.
func NewPowers(moduli []Modulus, radix uint64, limit uint) *Powers {
	rows := func(stride uint64, count uint) [][]Constant {
		table := make([][]Constant, count)
		for j := range table {
			table[j] = make([]Constant, len(moduli))
		}
		for i := range moduli {
			m := &moduli[i]
			power, step := uint64(1), m.Pow(m.Reduce(radix), stride)
			for _, row := range table {
				row[i] = m.Constant(power)
				power = m.Mul(power, step)
			}
		}
		return table
	}
	return &Powers{moduli, rows(1, powersPerLevel), rows(powersPerLevel, limit/powersPerLevel+1)}
}

// Mul sets z to x·radix^e, residue by residue. z may be x.
func (p *Powers) Mul(z, x []uint64, e uint) {
	p.mulRow(z, x, p.fine[e%powersPerLevel])
	if e >= powersPerLevel {
		p.mulRow(z, z, p.coarse[e/powersPerLevel])
	}
}

// mulRow sets z to x times one row of constants, residue by residue.
func (p *Powers) mulRow(z, x []uint64, row []Constant) {
	moduli, z, x := p.moduli[:len(row)], z[:len(row)], x[:len(row)]
	for i, c := range row {
		z[i] = moduli[i].MulConstant(x[i], c)
	}
}
