package ball

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// One returns 1 in every lane, exactly.
func (a *Arithmetic) One() *Packet { return a.one }

// Constant returns the fixed-point number x, which has the given bounds, in every lane.
func (a *Arithmetic) Constant(x *float64, mag, err float64) *Packet {
	z := a.Combine(kernel.NumberTimesWords(x, new(kernel.Spread(1))))
	z.Mag, z.Err = kernel.Spread(mag), kernel.Spread(err)
	return z
}

// Gather returns a fixed-point number for each lane, all of which have the given bounds.
func (a *Arithmetic) Gather(numbers *[Size]*float64, mag, err float64) *Packet {
	z := a.next()
	a.gather(z.X, numbers)
	z.Mag, z.Err = kernel.Spread(mag), kernel.Spread(err)
	return z
}

// gather transposes a number for each lane into z.
func (a *Arithmetic) gather(z []Lanes, numbers *[Size]*float64) {
	for lane := 0; lane < Size; lane += 4 {
		of := func(k int) []float64 { return a.basis.Slice(numbers[lane+k])[:len(z)] }
		x0, x1, x2, x3 := of(0), of(1), of(2), of(3)
		for i := range z {
			row := (*[4]float64)(z[i][lane&4:])
			row[0], row[1], row[2], row[3] = x0[i], x1[i], x2[i], x3[i]
		}
	}
}

// Combine returns the exact sum of the terms, as integers. The caller sets the bounds. It may
// overwrite the terms.
func (a *Arithmetic) Combine(terms ...kernel.IntegerTerm) *Packet {
	z := a.next()
	a.moduli.Sum(z.X, terms)
	return z
}

// Dot returns a sum of products of fixed-point numbers, which is at most 2^8, within u. The caller
// sets the bounds. It may overwrite the terms.
func (a *Arithmetic) Dot(terms ...kernel.IntegerTerm) *Packet {
	z := a.Combine(terms...)
	a.product.Shift(z.X)
	return z
}

// ShiftDown divides the integers of z by 2^drop in place, and rounds down. The quotients stand for
// at most 2. drop is below Bits, and 50 does not divide it.
func (a *Arithmetic) ShiftDown(z *Packet, drop int64) { a.shifter(drop, a.bits+drop+1).Shift(z.X) }

// Mul returns x·y.
func (a *Arithmetic) Mul(x, y *Packet) *Packet {
	z := a.Dot(kernel.PacketTimesPacket(x.X, y.X))
	for lane := range Size {
		mag := x.Mag[lane]*y.Mag[lane] + a.u
		z.Exp[lane] = x.Exp[lane] + y.Exp[lane]
		if z.Bound(lane, mag, x.Err[lane]*(y.Mag[lane]+y.Err[lane]*a.u)+y.Err[lane]*x.Mag[lane]+1); mag > 1<<maxTop {
			z.Fail(lane)
		}
	}
	return z
}

// Add returns x + y.
func (a *Arithmetic) Add(x, y *Packet) *Packet { return a.add(x, y, false) }

// Sub returns x − y.
func (a *Arithmetic) Sub(x, y *Packet) *Packet { return a.add(x, y, true) }

func (a *Arithmetic) add(x, y *Packet, subtract bool) *Packet {
	exp := CommonExponents(x, y)
	x, y = a.Rescale(x, &exp), a.Rescale(y, &exp)
	second := kernel.Addend(y.X)
	if subtract {
		second = second.Negated()
	}
	z := a.Combine(kernel.Addend(x.X), second)
	z.Exp, z.zeros = exp, min(x.zeros, y.zeros)
	for lane := range Size {
		z.Bound(lane, x.Mag[lane]+y.Mag[lane], x.Err[lane]+y.Err[lane])
	}
	return z
}

// CommonExponents returns the greater exponent in each lane.
func CommonExponents(x, y *Packet) (exp Exponents) {
	for lane := range exp {
		exp[lane] = max(x.Exp[lane], y.Exp[lane])
	}
	return exp
}

// like returns a packet with the exponents and bounds of x, and any residues.
func (a *Arithmetic) like(x *Packet) *Packet {
	z := a.next()
	residues := z.X
	*z = *x
	z.X = residues
	return z
}

// Signed returns x times 1 or −1 in each lane.
func (a *Arithmetic) Signed(x *Packet, signs *Lanes) *Packet {
	z := a.like(x)
	a.moduli.Sum(z.X, []kernel.IntegerTerm{kernel.PacketTimesWords(x.X, signs)})
	return z
}

// Neg returns −x.
func (a *Arithmetic) Neg(x *Packet) *Packet {
	z := a.like(x)
	a.moduli.Sum(z.X, []kernel.IntegerTerm{kernel.Addend(x.X).Negated()})
	return z
}

// Mul2Exp returns x·2^k.
func (a *Arithmetic) Mul2Exp(x *Packet, k int64) *Packet {
	z := a.like(x)
	copy(z.X, x.X)
	for lane := range z.Exp {
		z.Exp[lane] += k
	}
	return z
}

// Select returns the lanes of x where the sign is positive, and those of y elsewhere.
func (a *Arithmetic) Select(signs *Lanes, x, y *Packet) *Packet {
	z := a.next()
	for lane, sign := range signs {
		from := x
		if sign < 0 {
			from = y
		}
		z.Exp[lane], z.Mag[lane], z.Err[lane] = from.Exp[lane], from.Mag[lane], from.Err[lane]
		for i := range z.X {
			z.X[i][lane] = from.X[i][lane]
		}
	}
	return z
}

// maxRise bounds how far Rescale lowers an exponent. The integers then still fit the basis.
const maxRise = 60

// Rescale returns x with other exponents, which may be x itself. If an integer would lose bits, it
// costs as much as a product, and then the new Mag of each lane must be at most 2^8.
func (a *Arithmetic) Rescale(x *Packet, exp *Exponents) *Packet {
	if x.Exp == *exp {
		return x
	}
	z := a.like(x)
	var up Exponents
	for lane := range up {
		if d := x.Exp[lane] - exp[lane]; d > maxRise || !x.Live(lane) {
			z.Fail(lane)
		} else {
			up[lane] = d
		}
	}
	z.Exp, z.zeros = *exp, x.zeros+slices.Min(up[:])
	for lane, d := range up {
		z.Bound(lane, x.Mag[lane]*Pow2(d), z.Err[lane]*Pow2(d))
	}
	if z.zeros >= 0 {
		a.timesPowers(z.X, x.X, &up)
		return z
	}
	for lane, d := range up {
		// A factor below u becomes u, which changes the product by less than Mag·u.
		if up[lane] = max(a.bits+d, 0); a.bits+d < 0 {
			z.Mag[lane], z.Err[lane] = x.Mag[lane]*a.u, z.Err[lane]+x.Mag[lane]
		}
		if z.Bound(lane, z.Mag[lane]+a.u, z.Err[lane]+1); z.Mag[lane] > 1<<maxTop {
			z.Fail(lane)
		}
	}
	a.timesPowers(z.X, x.X, &up)
	a.product.Shift(z.X)
	z.zeros, z.tight = 0, false
	return z
}

// Shrink returns x with every Mag at most 2^7, which may be x itself. A larger one must be below 2^60.
func (a *Arithmetic) Shrink(x *Packet) *Packet {
	exp := x.Exp
	for lane, mag := range &x.Mag {
		if x.Live(lane) && mag > 1<<(maxTop-1) {
			exp[lane] += topOf(mag)
		}
	}
	return a.Rescale(x, &exp)
}

// timesPowers sets z to x·2^k, which may be x. Where k is negative, x must be a multiple of 2^−k.
func (a *Arithmetic) timesPowers(z, x []Lanes, k *Exponents) {
	var words Lanes
	if slices.Min(k[:]) >= 0 && slices.Max(k[:]) <= kernel.Radix {
		for lane := range words {
			words[lane] = Pow2(k[lane])
		}
		a.moduli.Sum(z, []kernel.IntegerTerm{kernel.PacketTimesWords(x, &words)})
		return
	}
	var powers [Size]*float64
	for lane := range words {
		limbs := int64(math.Floor(float64(k[lane]) / kernel.Radix))
		powers[lane], words[lane] = a.basis.Power(int(limbs)), Pow2(k[lane]-limbs*kernel.Radix)
	}
	a.gather(a.scratch, &powers)
	a.moduli.Sum(a.scratch, []kernel.IntegerTerm{kernel.PacketTimesWords(a.scratch, &words)})
	a.moduli.Sum(z, []kernel.IntegerTerm{kernel.PacketTimesPacket(x, a.scratch)})
}
