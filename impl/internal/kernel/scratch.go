package kernel

import "math"

// A Scratch is the working space in which a batch of numbers changes between
// residues and limbs. Each row has digits, of which the kernels read the low 52
// bits, and as many wide sums. They lie in three planes of one shape:
//
//	digits  | row 0: stride words | row 1 | … | to a multiple of four rows
//	hi      | row 0               | row 1 | … |
//	lo      | row 0               | row 1 | … |
type Scratch struct {
	// Rows describes the numbers of the batch.
	Rows   []Row
	stride int
	digits []uint64
	hi, lo []int64
}

// A Row tells the kernels where one number of a batch comes from and goes to.
type Row struct {
	X, Z   *float64
	Factor *float64 // for DivideExact
	Scale  float64  // ±2^k, k ≤ 50 for DivideExact; ±1 for ReduceSums; 2^k, k < 50 for ScaleSums
	Carry  float64  // 0 or 1 for DivideExact; in [0, Scale] for ScaleSums
	Centre float64  // for CRTDigits
	Whole  [2]int64 // a wide sum, for ScaleSums

	own [2]int64 //nolint:unused // MulTable's assembly keeps a wide sum here.
}

// tableRows is how many rows the widest form of MulTable takes at once.
const tableRows = 4

// NewScratch returns a scratch with the given number of rows, each of at least
// columns digits.
func NewScratch(rows, columns int) Scratch {
	stride := RoundUp(columns, 2*Group)
	padded := RoundUp(rows, tableRows)
	size := stride * padded
	return Scratch{
		Rows: make([]Row, rows, padded), stride: stride,
		digits: Aligned[uint64](size), hi: Aligned[int64](size), lo: Aligned[int64](size),
	}
}

// Digits returns the first n digits of a row.
func (s *Scratch) Digits(row, n int) []uint64 { return s.digits[row*s.stride:][:n] }

// Sums returns the halves of the first n wide sums of a row.
func (s *Scratch) Sums(row, n int) (hi, lo []int64) {
	return s.hi[row*s.stride:][:n], s.lo[row*s.stride:][:n]
}

// NewCRTWeights lays out the weights (P/m)⁻¹ mod m for CRTDigits. Each is its residue nearest
// to zero, and channels past the last weight get zero:
//
//	| weight, for each channel | weight/m, for each channel |
func (md *Moduli) NewCRTWeights(weights []uint64) *float64 {
	table := Aligned[float64](2 * md.channels)
	for i, w := range weights {
		table[i] = math.Remainder(float64(w), md.m[i])
		table[md.channels+i] = table[i] / md.m[i]
	}
	return &table[0]
}

// CRTDigits writes the coefficients of the first rows numbers X in the Chinese remainder
// theorem. Digit i < count becomes some c_i ≡ X_i·weights_i in (0, 2m_i), and
// digit count the rank: the integer nearest to Σ c_i/m_i − Centre. There are count
// weights, from [Moduli.NewCRTWeights].
func (md *Moduli) CRTDigits(s *Scratch, rows int, weights *float64, count int) {
	crtDigits(md, s, rows, weights, count)
}

func crtDigitsGeneric(md *Moduli, s *Scratch, rows int, weights *float64, count int) {
	for r, row := range s.Rows[:rows] {
		md.crtDigitsOf(s.Digits(r, s.stride), row.X, weights, count, row.Centre)
	}
}

// crtDigitsOf is CRTDigits for one number. The digits have room for every channel and the rank.
func (md *Moduli) crtDigitsOf(digits []uint64, x, weights *float64, count int, centre float64) {
	xs, ws, sum := md.Slice(x), md.numbers(weights, 2), float64(count)-centre
	for i, m := range md.m {
		c := mulShoup(xs[i], ws[i], ws[md.channels+i], m)
		sum += c * md.inv[i]
		digits[i] = math.Float64bits(c + (m + digitTag))
	}
	digits[count] = math.Float64bits(sum + rounder - (rounder - digitTag))
}

// ReduceSums sets Z = X + Scale·T in the first rows rows, where T is the row's wide
// sums. Z may be X.
func (md *Moduli) ReduceSums(s *Scratch, rows int) {
	reduceSums(md, s, rows)
}

func reduceSumsGeneric(md *Moduli, s *Scratch, rows int) {
	for r, row := range s.Rows[:rows] {
		hi, lo := s.Sums(r, md.channels)
		zs, xs := md.Slice(row.Z), md.Slice(row.X)
		for i, m := range md.m {
			zs[i] = reduceWide(hi[i], lo[i], float64(xs[i]*row.Scale), m, md.inv[i]) * row.Scale
		}
	}
}

// DivideExact sets Z = (T − X)·Factor·Scale + Carry in the first rows rows, where T
// is the row's wide sums. If T is X mod 2^d and Factor·Scale is −2^−d, that is
// ⌊X/2^d⌋ + Carry. Z may be X.
func (md *Moduli) DivideExact(s *Scratch, rows int) {
	divideExact(md, s, rows)
}

// divideExactGeneric adds the carry after the last reduction. The sum is still below m in size. For
// a small modulus the reduction is exact, and gives at most (m−1)/2. For any other it gives at
// most 7m/8, by Lemma R, and 7m/8 + 1 < m.
func divideExactGeneric(md *Moduli, s *Scratch, rows int) {
	for r, row := range s.Rows[:rows] {
		hi, lo := s.Sums(r, md.channels)
		zs, xs, factor := md.Slice(row.Z), md.Slice(row.X), md.Slice(row.Factor)
		for i, m := range md.m {
			inv := md.inv[i]
			difference := reduceWide(hi[i], lo[i], -xs[i], m, inv)
			zs[i] = mulMod(difference, scaleMod(factor[i], row.Scale, m, inv), m, inv) + row.Carry
		}
	}
}

// ScaleSums sets Z = (T + Whole)·Scale + Carry in the first rows rows, where T is the row's
// wide sums.
func (md *Moduli) ScaleSums(s *Scratch, rows int) {
	scaleSums(md, s, rows)
}

func scaleSumsGeneric(md *Moduli, s *Scratch, rows int) {
	for r, row := range s.Rows[:rows] {
		hi, lo := s.Sums(r, md.channels)
		zs := md.Slice(row.Z)
		for i, m := range md.m {
			sum := reduceWide(hi[i]+row.Whole[0], lo[i]+row.Whole[1], 0, m, md.inv[i])
			zs[i] = reduce(float64(sum*row.Scale), row.Carry, m, md.inv[i])
		}
	}
}
