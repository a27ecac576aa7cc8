package residue

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

const radix = kernel.Radix

// LimbMask has the bits of one limb.
const LimbMask = 1<<radix - 1

// Limbs is a natural number in radix 2^50, least limb first, of a fixed length.
type Limbs []uint64

// LimbsFor returns how many limbs hold any |M| ≤ 2^bits with its sign.
func LimbsFor(bits int) int { return int(uint(bits+1)/radix) + 1 }

// A Tail is the three bits that decide a rounding: the last that a shift keeps, the first that it drops, and the sticky bit.
type Tail uint8

// The parts of a tail.
const (
	Sticky Tail = 1 << iota // a dropped bit below the first is set
	Half                    // the first dropped bit is set
	Odd                     // the last kept bit is set
)

// Inexact reports whether anything is dropped.
func (t Tail) Inexact() bool { return t&(Half|Sticky) != 0 }

// BitLen returns the length of l in bits.
func (l Limbs) BitLen() int {
	for i, limb := range slices.Backward(l) {
		if limb != 0 {
			return i*radix + bits.Len64(limb)
		}
	}
	return 0
}

// TrailingZeros returns the position of the lowest set bit, or the width of l.
func (l Limbs) TrailingZeros() int {
	for i, limb := range l {
		if limb != 0 {
			return i*radix + bits.TrailingZeros64(limb)
		}
	}
	return len(l) * radix
}

// Bits returns the 64 bits from the given position up; it may be negative.
func (l Limbs) Bits(from int) uint64 {
	var v uint64
	for i := max(from, 0) / radix; i < len(l) && i*radix < from+64; i++ {
		if shift := i*radix - from; shift >= 0 {
			v |= l[i] << shift
		} else {
			v |= l[i] >> -shift
		}
	}
	return v
}

// Leading returns the first [LeadingBits] of l, whose length in bits is size ≥ 1.
func (l Limbs) Leading(size int) uint64 {
	top := uint(size-1) / radix
	if top < 2 {
		return l.Bits(size - LeadingBits)
	}
	have := uint(size) - top*radix
	word := l[top]<<((64-have)&63) | (l[top-1]<<(64-radix)|l[top-2]>>(2*radix-64))>>(have&63)
	return word >> (64 - LeadingBits)
}

// Tail returns the tail of a shift by d ≥ 1.
func (l Limbs) Tail(d int) Tail {
	t := Tail(l.Bits(d-1)&3) << 1
	if l.TrailingZeros() < min(d-1, len(l)*radix) {
		t |= Sticky
	}
	return t
}

// Rsh shifts l right by d bits.
func (l Limbs) Rsh(d int) { l.setFrom(l, d) }

// SetShifted fills l with the bits of x from the given position up.
func (l Limbs) SetShifted(x Limbs, from int) { l.setFrom(x, from) }

// setFrom fills l with the bits of x from the given position up. That may be
// negative, unless x is l.
func (l Limbs) setFrom(x Limbs, from int) {
	const offset = 1 << 25 // limbs, added so that the division is of a positive number
	first, part := int(uint(from+offset*radix)/radix)-offset, uint(from+offset*radix)%radix
	var low uint64
	if uint(first) < uint(len(x)) {
		low = x[first] >> part
	}
	zeros := min(max(-first-1, 0), len(l))
	clear(l[:zeros])
	l, x = l[zeros:], x[min(max(first+1, 0), len(x)):]

	// Multiplying by a power of two splits a limb in one instruction, where two shifts by a variable count are slower.
	n, scale := min(len(l), len(x)), uint64(1)<<(63-part)
	for j, limb := range x[:n] {
		high, rest := bits.Mul64(2*limb, scale)
		l[j], low = low|rest>>(64-radix), high
	}
	if n < len(l) {
		l[n] = low
		clear(l[n+1:])
	}
}

// Add adds a carry of 0 or 1 to l, which has room for the sum.
func (l Limbs) Add(carry uint64) {
	for i := range l {
		v := l[i] + carry
		if l[i], carry = v&LimbMask, v>>radix; carry == 0 {
			return
		}
	}
}

// Negate sets l to its two's complement.
func (l Limbs) Negate() {
	var carry int64
	for j, limb := range l {
		v := carry - int64(limb)
		l[j], carry = uint64(v)&LimbMask, v>>radix
	}
}

// SetOnes sets l to 2^n − 1.
func (l Limbs) SetOnes(n int) {
	for i := range l {
		l[i] = 1<<min(max(n-i*radix, 0), radix) - 1
	}
}

// SetUint64 sets l, which has at least two limbs, to x.
func (l Limbs) SetUint64(x uint64) {
	clear(l)
	l[0], l[1] = x&LimbMask, x>>radix
}

// SetBig fills l with the bits of |x| from the given position up.
func (l Limbs) SetBig(x *big.Int, from int) { l.SetWords(x.Bits(), from) }

// SetWords is SetBig for a natural number in words, least first.
func (l Limbs) SetWords(words []big.Word, from int) {
	i := 0
	// A limb lies in two words of 64 bits. While there are two, no branch depends on the position.
	for position := uint(from); bits.UintSize == 64 && i < len(l); i, position = i+1, position+radix {
		next := position/64 + 1
		if next >= uint(len(words)) {
			break
		}
		l[i] = (uint64(words[next-1])>>(position&63) | uint64(words[next])<<1<<(^position&63)) & LimbMask
	}
	from += i * radix
	for ; i < len(l); i++ {
		w, skip := uint(from)/bits.UintSize, uint(from)%bits.UintSize
		var v uint64
		if w < uint(len(words)) {
			v = uint64(words[w]) >> skip
		}
		for have := bits.UintSize - skip; have < radix && w+1 < uint(len(words)); have += bits.UintSize {
			w++
			v |= uint64(words[w]) << (have & 63)
		}
		l[i] = v & LimbMask
		from += radix
	}
}

// Big sets z to l·2^shift and returns z. It reuses the storage of z.
func (l Limbs) Big(z *big.Int, shift int) *big.Int {
	n := (len(l)*radix+shift)/bits.UintSize + 1
	words := slices.Grow(z.Bits()[:0], n)[:n]
	clear(words)
	position := uint(shift)
	for _, limb := range l {
		w, used := position/bits.UintSize, position%bits.UintSize
		words[w] |= big.Word(limb << used)
		for done := bits.UintSize - used; done < radix; done += bits.UintSize {
			w++
			words[w] = big.Word(limb >> (done & 63))
		}
		position += radix
	}
	return z.SetBits(words)
}

// Words fills words with l·2^shift, which they must hold. The shift may be negative if
// it drops only zeros, and less than a limb of them.
func (l Limbs) Words(words []big.Word, shift int) {
	skipped := max(shift, 0) / bits.UintSize
	clear(words[:skipped])
	words, shift = words[skipped:], shift-skipped*bits.UintSize
	if bits.UintSize != 64 {
		for i := range words {
			words[i] = big.Word(l.Bits(i*bits.UintSize - shift))
		}
		return
	}
	// Each limb is stored with what its word has so far, so no branch depends on the position.
	word, position := l[0]<<uint(max(shift, 0))>>uint(max(-shift, 0)), uint(shift+radix)
	words[0] = big.Word(word)
	if position >= 64 {
		word = l[0] >> (64 - uint(shift))
	}
	for _, limb := range l[1:] {
		w, used := position/64, position%64
		if w >= uint(len(words)) {
			return
		}
		word |= limb << used
		words[w] = big.Word(word)
		if rest := limb >> (-used & 63); used >= 64-radix {
			word = rest
		}
		position += radix
	}
	if w := position / 64; w < uint(len(words)) {
		words[w] = big.Word(word)
	}
}

// setWindow sets l to the bits of x in two's complement from the given position up; it may
// be negative.
func (l Limbs) setWindow(x *big.Int, from int) {
	if x.Sign() >= 0 && from >= 0 {
		l.SetBig(x, from)
		return
	}
	window := new(big.Int).Lsh(x, uint(max(-from, 0)))
	mask := new(big.Int).Lsh(big.NewInt(1), uint(radix*len(l)))
	l.SetBig(window.And(window.Rsh(window, uint(max(from, 0))), mask.Sub(mask, big.NewInt(1))), 0)
}
