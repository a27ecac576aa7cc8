package ball

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A gauge reads the leading bits of integers from their residues, in time proportional to their
// length. An integer M is scaled up to fill a short sub-basis, whose product is P. The sum of its CRT
// digits over their moduli is then M/P, to some 45 bits: this is the interval-positional characteristic.
//
// Below, C is the capacity of that sub-basis, so 2^(C+2) ≤ P < 2^(C+3).
type gauge struct {
	count    int      // of the moduli
	channels int      // that hold them
	weights  *float64 // the CRT weights, times 2^(C − bits − gaugeTop)
	scale    float64  // P/2^C, to within 2^-50 of itself
	noise    float64  // bounds the error of a reading, in units of 2^C
}

// The gauge takes numbers whose magnitude is at most 2^top, for a top in this range. The upper end
// leaves two bits above maxTop for quotients and roots. The range is as wide as a word.
const (
	gaugeTop      = maxTop + 2
	leastGaugeTop = gaugeTop - kernel.Radix
)

func (a *Arithmetic) newGauge() gauge {
	sub := a.basis.SubBasisFor(int(a.bits + gaugeTop))
	weights := a.basis.NewNumber()
	copy(a.basis.Slice(weights), sub.Prefix.Slice(sub.Weights))
	g := gauge{
		count: sub.Count, channels: sub.Prefix.Channels(), scale: 1 / sub.Ratio(sub.Capacity),
		weights: a.shifted(weights, int64(sub.Capacity)-a.bits-gaugeTop),
	}
	g.noise = float64(float64(g.count)*0x1p-52*g.scale) + 0x1p-49
	return g
}

// topsOf returns the least exponent in the gauge's range that bounds each Mag of x. A lane that is
// too large for it fails.
func topsOf(x *Packet) (tops Exponents) {
	for lane, mag := range &x.Mag {
		if x.Live(lane) && mag <= 1<<maxTop {
			tops[lane] = topOf(max(mag, 1.0/(1<<-leastGaugeTop)))
		} else {
			x.Fail(lane)
		}
	}
	return tops
}

// crtDigits sets the first channels of c to the CRT digits of X·u·2^(C−top), and returns them.
func (a *Arithmetic) crtDigits(c []Lanes, x *Packet, tops *Exponents) []Lanes {
	var words Lanes
	for lane, top := range tops {
		words[lane] = Pow2(gaugeTop - top)
	}
	c = c[:a.gauge.channels]
	a.moduli.Sum(c, []kernel.IntegerTerm{kernel.PacketTimesNumber(x.X, a.gauge.weights)})
	a.moduli.Sum(c, []kernel.IntegerTerm{kernel.PacketTimesWords(c, &words)})
	return c
}

// fractions returns M/P for the integers with the CRT digits c.
func (a *Arithmetic) fractions(c []Lanes) Lanes { return a.moduli.Fractions(c[:a.gauge.count]) }

// measure returns X·u to within a radius, and lowers the Mag of x to match. loose reports that some
// lane was far below its old Mag, so that measuring again would give more bits.
func (a *Arithmetic) measure(x *Packet) (mid, radius Lanes, loose bool) {
	if x == a.divided {
		for lane, sum := range &a.division.Sum {
			if x.Live(lane) {
				mid[lane], radius[lane] = sum, sumRadius(sum)
			}
		}
		return mid, radius, false
	}
	tops := topsOf(x)
	for lane, f := range a.fractions(a.crtDigits(a.scratch, x, &tops)) {
		if !x.Live(lane) {
			continue
		}
		unit := Pow2(tops[lane])
		mid[lane], radius[lane] = float64(f*a.gauge.scale*unit), float64(a.gauge.noise*unit)
		x.Mag[lane] = min(x.Mag[lane], math.Abs(mid[lane])+radius[lane])
		loose = loose || math.Abs(mid[lane]) < unit/8
	}
	x.tight = true
	return mid, radius, loose
}

// measureClosely is measure, with a radius near 2^-45 of the value unless that is tiny.
func (a *Arithmetic) measureClosely(x *Packet) (mid, radius Lanes) {
	mid, radius, loose := a.measure(x)
	if loose {
		mid, radius, _ = a.measure(x)
	}
	return mid, radius
}

// Estimate returns float64s that, times 2^Exp, lie within a radius of both the exact and the computed
// values of x. The radius is near 2^-45·Mag. Both are 0 in a lane that has failed, as one does whose Mag
// exceeds 2^8.
func (a *Arithmetic) Estimate(x *Packet) (mid, radius Lanes) {
	mid, radius, _ = a.measure(x)
	return mid, a.widened(x, radius)
}

// EstimateClosely is Estimate with a radius that is small beside the value, even after cancellation.
func (a *Arithmetic) EstimateClosely(x *Packet) (mid, radius Lanes) {
	mid, radius = a.measureClosely(x)
	return mid, a.widened(x, radius)
}

// widened returns the radii of a measurement plus the errors of x.
func (a *Arithmetic) widened(x *Packet, radius Lanes) Lanes {
	for lane := range radius {
		if x.Live(lane) {
			radius[lane] += float64(x.Err[lane] * a.u)
		}
	}
	return radius
}

// Abs returns |x| and the signs of x. A lane fails if its sign is in doubt.
func (a *Arithmetic) Abs(x *Packet) (z *Packet, signs Lanes) {
	mid, radius := a.EstimateClosely(x)
	for lane := range signs {
		signs[lane] = math.Copysign(1, mid[lane])
	}
	z = a.Signed(x, &signs)
	for lane := range signs {
		if math.Abs(mid[lane]) <= radius[lane] {
			z.Fail(lane)
		}
	}
	return z, signs
}
