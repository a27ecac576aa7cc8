package kernel

import (
	"math"
	"math/bits"
)

// The kernels of this file work on rows of plain 64-bit words, with one number in each lane, as
// libraries for homomorphic encryption store them. They take any modulus from 2 to 2^62, even
// ones too, and their results lie in [0, m).
//
// Vector units have no 64-bit product with its high half, so the kernels never form one. A
// word x is split into halves of 32 bits, x₀ + 2^32·x₁. Then x·a is congruent to x₀·a₀ + x₁·a₁, where
// a₀ = a and a₁ = 2^32·a mod m. A sum S of such products is computed twice. Wrapping integers give
// S modulo 2^64, and float64s give an estimate of S/m. With q the integer nearest to that estimate,
// S − q·m is less than m in size, so its value modulo 2^64 determines it.
//
// Lemma W. For t words, the estimate of S/m errs by less than (2t+4)·2t·2^-21. It is a sum of 2t
// products below 2^32. Each errs by 2^-53 of itself four times at most: in converting aᵢ and m, in
// dividing them, and in multiplying. And each of the 2t additions errs by 2^-53 of the total.

//go:generate go run -C _asm . -out ../words_amd64.s

// maxWordTerms keeps the error of Lemma W below 1/7, so that |S − q·m| < m with room to spare.
const maxWordTerms = 256

// A WordModulus is a modulus from 2 to 2^62, prepared for the kernels of one level.
type WordModulus struct {
	level Level
	m     uint64
	// negated is −m modulo 2^64, and swapped is that with its two halves exchanged.
	negated, swapped uint64
	// multiple is a multiple of m in (2^62, 2^63], which makes a difference positive.
	multiple uint64
}

// A WordFactor is a constant a, prepared for one modulus.
type WordFactor struct {
	low, high uint64 // a₀ and a₁
	// uppers has the upper half of a₀ and, above it, that of a₁. One product of 32-bit lanes
	// multiplies each by its half of a word.
	uppers              uint64
	lowRatio, highRatio float64 // a₀/m and a₁/m
}

// NewWordModulus prepares m.
func NewWordModulus(m uint64, level Level) WordModulus {
	return WordModulus{level: level, m: m, negated: -m, swapped: bits.RotateLeft64(-m, 32), multiple: 1 << 63 / m * m}
}

// WithLevel returns w for the kernels of another level. Factors suit every level.
func (w WordModulus) WithLevel(level Level) WordModulus {
	w.level = level
	return w
}

// Factor prepares a, which is below the modulus.
func (w *WordModulus) Factor(a uint64) WordFactor {
	_, high := bits.Div64(a>>32, a<<32, w.m)
	return WordFactor{a, high, a>>32 | high&^math.MaxUint32, float64(a) / float64(w.m), float64(high) / float64(w.m)}
}

// MulWords sets z[i] to (x[i] − y[i])·a mod m. Each x[i] is below 2^62, and each y[i], read as a
// signed word, is at most 2^62 in size. z may be x or y.
func (w *WordModulus) MulWords(z, x, y []uint64, a *WordFactor) {
	x, y = x[:len(z)], y[:len(z)]
	whole := len(z) &^ (PacketSize - 1)
	if whole > 0 {
		mulWords(w, z[:whole], x, y, a)
	}
	mulWordsGeneric(w, z[whole:], x[whole:], y[whole:], a)
}

// SumWords sets z[i] to Σ rows[j·stride + i]·factors[j] mod m, over the factors, of which there is at
// least one. The rows hold any words, and may not overlap z.
func (w *WordModulus) SumWords(z, rows []uint64, stride int, factors []WordFactor) {
	w.sumFewWords(z, rows, stride, factors[:min(len(factors), maxWordTerms)])
	for first := maxWordTerms; first < len(factors); first += maxWordTerms {
		var space [8 * PacketSize]uint64
		for at := 0; at < len(z); at += len(space) {
			part := space[:min(len(space), len(z)-at)]
			w.sumFewWords(part, rows[first*stride+at:], stride, factors[first:min(len(factors), first+maxWordTerms)])
			for i, r := range part {
				z[at+i] = min(z[at+i]+r, z[at+i]+r-w.m)
			}
		}
	}
}

// sumFewWords is SumWords for at most maxWordTerms factors.
func (w *WordModulus) sumFewWords(z, rows []uint64, stride int, factors []WordFactor) {
	rows = rows[:(len(factors)-1)*stride+len(z)]
	whole := len(z) &^ (PacketSize - 1)
	if whole > 0 {
		sumWords(w, z[:whole], rows, stride, factors)
	}
	sumWordsGeneric(w, z[whole:], rows[whole:], stride, factors)
}

// times returns x₀·a₀ + x₁·a₁ modulo 2^64, and an estimate of its quotient by the modulus.
func (a *WordFactor) times(x uint64) (wrapped uint64, quotient float64) {
	x0, x1 := x&math.MaxUint32, x>>32
	return x0*a.low + x1*a.high, float64(int64(x0))*a.lowRatio + float64(int64(x1))*a.highRatio
}

// residue returns a sum modulo m, from its value modulo 2^64 and the estimate of its quotient.
func (w *WordModulus) residue(wrapped uint64, quotient float64) uint64 {
	r := wrapped - uint64(int64(quotient+0.5))*w.m
	return min(r, r+w.m) // a negative r has wrapped around, and is the greater
}

func mulWordsGeneric(w *WordModulus, z, x, y []uint64, a *WordFactor) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = w.residue(a.times(x[i] + w.multiple - y[i]))
	}
}

func sumWordsGeneric(w *WordModulus, z, rows []uint64, stride int, factors []WordFactor) {
	for i := range z {
		var sum uint64
		var quotient float64
		for j := range factors {
			wrapped, q := factors[j].times(rows[j*stride+i])
			sum, quotient = sum+wrapped, quotient+q
		}
		z[i] = w.residue(sum, quotient)
	}
}
