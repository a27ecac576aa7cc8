package ball

import (
	"math"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// Numbers names a floating-point number for each lane, of the precision and basis of an Arithmetic.
// A lane with no head is empty.
type Numbers struct {
	Heads    [Size]*kernel.Head
	Residues [Size]*float64
}

// Load returns the numbers exactly. A lane fails if it is empty, zero, infinite, NaN, or near an end of
// the exponent range.
func (a *Arithmetic) Load(x *Numbers) *Packet {
	z, residues := a.next(), x.Residues
	var up Exponents
	for lane, h := range &x.Heads {
		if h == nil || h.Form != kernel.Ordinary {
			residues[lane] = a.basis.Zero()
			z.Fail(lane)
			continue
		}
		up[lane], z.Exp[lane], z.Mag[lane] = a.bits-int64(h.Size), h.Exp+int64(h.Size), h.Hi
	}
	a.gather(z.X, &residues)
	a.timesPowers(z.X, z.X, &up)
	z.zeros, z.tight = a.bits-a.prec, true
	return z
}

// Rounded is a packet that has been rounded to the precision.
type Rounded struct {
	// Decided has a bit for each lane that holds its exact value, correctly rounded.
	Decided   uint8
	heads     [Size]kernel.Head
	mantissas []Lanes
}

const (
	// roundingDrop is how many bits Round drops. It is more than guardBits + maxTop, and more than
	// the 50 that the kernel reports.
	roundingDrop = 56
	// maxResultTop keeps a result well inside the exponent range.
	maxResultTop = 1 << 29
)

// Round rounds x into r by a rule from [rounding.Floor].
//
// It measures each lane, and scales it to exactly prec + roundingDrop bits. The rounding changes only where
// the dropped bits pass a multiple of half a unit. So a lane is decided if they are further from every such
// multiple than the error. An exact result is therefore never decided.
func (a *Arithmetic) Round(r *Rounded, x *Packet, rule rounding.Rule) {
	mid, radius := a.measureClosely(x)
	var words Lanes
	var negative uint8
	for lane, value := range &mid {
		top := topOf(math.Abs(value))
		up, exp := a.prec+roundingDrop-a.bits-top, x.Exp[lane]+top
		if !x.Live(lane) || up > kernel.Radix || max(exp, -exp) > maxResultTop {
			continue
		}
		// One unit covers the rounding of the mantissa, and the other those of these bounds.
		size, width := math.Abs(value)*Pow2(-top), radius[lane]*Pow2(-top)+2*0x1p-53
		if size-width <= 0.5 || size+width >= 1 || 2*width > kernel.MaxWidth {
			continue
		}
		sign := int8(int64(math.Float64bits(value)) >> 63)
		r.heads[lane] = kernel.Head{Lo: size - width, Hi: size + width, Exp: exp - a.prec, Size: int32(a.prec), Form: kernel.Ordinary, Neg: sign}
		words[lane], negative = Pow2(up), negative|uint8(sign)&(1<<lane)
	}
	r.mantissas, r.Decided = a.Combine(kernel.PacketTimesWords(x.X, &words)).X, 0
	for lane, dropped := range a.shifter(roundingDrop, a.prec+roundingDrop).Round(r.mantissas, uint16(rule), negative) {
		// These are in units of 2^-65 of the last place. The 2^16 covers the bits that are not reported.
		distance, err := math.Abs(float64(int64(dropped<<1))), x.Err[lane]*words[lane]*(1<<(65-roundingDrop))
		if words[lane] != 0 && distance > 2*err+1<<16 {
			r.Decided |= 1 << lane
		}
	}
}

// Store writes the given lanes, which are decided, to z.
func (r *Rounded) Store(z *Numbers, lanes uint8) {
	for lane, h := range &z.Heads {
		if lanes>>lane&1 == 0 {
			continue
		}
		*h = r.heads[lane]
		residues := unsafe.Slice(z.Residues[lane], len(r.mantissas))
		for i := range r.mantissas {
			residues[i] = r.mantissas[i][lane]
		}
	}
}
