package kernel

import "math/bits"

// A Wide is an integer of 128 bits, in two's complement.
type Wide struct{ Hi, Lo uint64 }

// Times returns x·y.
func Times(x, y uint64) Wide {
	hi, lo := bits.Mul64(x, y)
	return Wide{hi, lo}
}

func signedProduct(x int64, y uint64) Wide {
	p := Times(uint64(x), y)
	p.Hi -= y & uint64(x>>63)
	return p
}

// Plus returns x + y.
func (x Wide) Plus(y Wide) Wide {
	lo, carry := bits.Add64(x.Lo, y.Lo, 0)
	hi, _ := bits.Add64(x.Hi, y.Hi, carry)
	return Wide{hi, lo}
}

// Minus returns x − y.
func (x Wide) Minus(y Wide) Wide {
	lo, borrow := bits.Sub64(x.Lo, y.Lo, 0)
	hi, _ := bits.Sub64(x.Hi, y.Hi, borrow)
	return Wide{hi, lo}
}

// TimesRadix returns x·2^50.
func (x Wide) TimesRadix() Wide { return Wide{x.Hi<<Radix | x.Lo>>(64-Radix), x.Lo << Radix} }

// OverRadix returns ⌊x/2^50⌋.
func (x Wide) OverRadix() Wide {
	return Wide{uint64(int64(x.Hi) >> Radix), x.Hi<<(64-Radix) | x.Lo>>Radix}
}

// halves returns x as hi·2^50 + lo, where hi is modulo 2^64.
func (x Wide) halves() (hi, lo int64) { return int64(x.OverRadix().Lo), int64(x.Lo & limbMask) }
