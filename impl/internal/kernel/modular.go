package kernel

import (
	"math"
)

// The functions here are Lemma R for one channel. Conversions to float64 keep the
// compiler from fusing operations that the assembly does not fuse.

// quotient returns the integer nearest to s/m.
func quotient(s, inv float64) float64 { return math.RoundToEven(s * inv) }

// reduce returns a residue of high + rest, where |rest| + m ≤ 2^53.
func reduce(high, rest, m, inv float64) float64 {
	return math.FMA(-quotient(high+rest, inv), m, high) + rest
}

// mulMod returns a residue of x·y.
func mulMod(x, y, m, inv float64) float64 {
	high := float64(x * y)
	return math.FMA(-quotient(high, inv), m, high) + math.FMA(x, y, -high)
}

// mulShoup returns a residue of x·weight by Shoup's method, where |weight| ≤ m/2 and
// ratio = fl(weight/m). The quotient errs by at most 1/2 + m·2^-55: under 0.52 for a compact m.
func mulShoup(x, weight, ratio, m float64) float64 {
	high := float64(x * weight)
	return math.FMA(rounder-math.FMA(x, ratio, rounder), m, high) + math.FMA(x, weight, -high)
}

// scaleMod returns a residue of x·scale, where scale is ±2^k and k ≤ 50.
func scaleMod(x, scale, m, inv float64) float64 {
	high := float64(x * scale)
	return math.FMA(-quotient(high, inv), m, high)
}

// reduceWide returns a residue of hi·2^50 + lo + x, where x is a residue.
func reduceWide(hi, lo int64, x, m, inv float64) float64 {
	hi += lo >> Radix
	top := reduce(float64(hi&^math.MaxUint32), float64(hi&math.MaxUint32), m, inv)
	return reduce(float64(top*(1<<Radix)), float64(lo&limbMask)+x, m, inv)
}

// reduceSum returns a residue of s + x in a channel, where x is a residue.
func (md *Moduli) reduceSum(s Int128, x float64, channel int) float64 {
	hi, lo := s.halves()
	return reduceWide(hi, lo, x, md.m[channel], md.inv[channel])
}

// Mul sets z = x·y. Any of the numbers may be the same.
func (md *Moduli) Mul(z, x, y *float64) {
	mul(md, z, x, y)
}

func mulGeneric(md *Moduli, z, x, y *float64) {
	zs, xs, ys := md.Slice(z), md.Slice(x), md.Slice(y)
	for i, m := range md.m {
		zs[i] = mulMod(xs[i], ys[i], m, md.inv[i])
	}
}

// AddScaled sets z = x·scale + y·sign, where scale is ±2^k with k < 50 and sign
// is ±1. Any of the numbers may be the same.
func (md *Moduli) AddScaled(z, x, y *float64, scale, sign float64) {
	addScaled(md, z, x, y, scale, sign)
}

func addScaledGeneric(md *Moduli, z, x, y *float64, scale, sign float64) {
	zs, xs, ys := md.Slice(z), md.Slice(x), md.Slice(y)
	for i, m := range md.m {
		zs[i] = reduce(float64(xs[i]*scale), float64(ys[i]*sign), m, md.inv[i])
	}
}
