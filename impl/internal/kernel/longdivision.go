package kernel

import "math"

// MaxDigitBits bounds the digits of a [LongDivision].
const MaxDigitBits = 44

// A LongDivision finds the digits of a packet of quotients or square roots. Package ball has the method and
// its proof. The moduli lie between 2^49 and 2^50.
//
// Each step takes the integer d nearest to Fraction·Scale·Radix/(Divisor + s), where s is Sum for a root and 0
// for a quotient. It then sets Remainder to Radix·Remainder − d·Subtrahend. For a root, Subtrahend gains
// d·Place both before and after that. The caller sees to it that |d| ≤ 1.5·Radix.
type LongDivision struct {
	Steps []DigitStep
	Root  bool
	// Remainder and Subtrahend hold CRT digits, and Remainder has no further channels.
	Remainder, Subtrahend []Lanes
	// Fraction is Σ Remainder[i]/m[i] modulo 1. A step finds it to within 1.25·2^-52 for each modulus.
	Fraction       Lanes
	Scale, Divisor Lanes
	// Sum gains each digit times its Unit.
	Sum Lanes
}

// A DigitStep is one step of a long division.
type DigitStep struct {
	Digit       Lanes    // what the step has found
	Radix, Unit float64  // a power of two up to 2^MaxDigitBits; the digit's last place
	Place       *float64 // a number, which only a root reads
}

// digitBase, added to the product of a digit and a residue, rounds it to a multiple of 2^45. That is a multiple
// of every radix. So Radix·Remainder less the rounded product is exact in a float64, and one reduction serves both.
const digitBase = 3 << 96

// Divide takes all the steps of d, and sets the packet z to the integer that has those digits.
func (pm *PacketModuli) Divide(z []Lanes, d *LongDivision) {
	findDigits(pm.level, d, pm.rows[:len(d.Remainder)])
	joinDigits(pm.level, z, pm.rows[:len(z)], d.Steps)
}

// nearestMultiple returns the integer nearest to x/m, which is below 2^51.
func nearestMultiple(x, inv float64) float64 { return math.FMA(x, inv, rounder) - rounder }

func findDigitsGeneric(d *LongDivision, rows []packetModulus) {
	for lane := range PacketSize {
		for j := range d.Steps {
			step, divisor := &d.Steps[j], d.Divisor[lane]
			if d.Root {
				divisor += d.Sum[lane]
			}
			digit := math.FMA(d.Fraction[lane], d.Scale[lane]*step.Radix/divisor, rounder) - rounder
			step.Digit[lane], d.Sum[lane] = digit, math.FMA(digit, step.Unit, d.Sum[lane])
			if j+1 == len(d.Steps) {
				break
			}
			var fractions uint64
			for i := range rows {
				m, inv, t := rows[i].m[0], rows[i].inv[0], d.Subtrahend[i][lane]
				if d.Root {
					gain := mulMod(*offset(step.Place, i), digit, m, inv)
					t += gain
					d.Subtrahend[i][lane] = reduce(t+gain, 0, m, inv)
				}
				product := math.FMA(digit, t, digitBase) - digitBase
				high := math.FMA(d.Remainder[i][lane], step.Radix, -product)
				r := math.FMA(-nearestMultiple(high, inv), m, high) + math.FMA(-digit, t, product)
				d.Remainder[i][lane] = r
				fractions += math.Float64bits(math.FMA(r, inv, 3)) // whose 51 low bits are the fraction
			}
			d.Fraction[lane] = float64(int64(fractions<<13)) * 0x1p-64
		}
	}
}

func joinDigitsGeneric(z []Lanes, rows []packetModulus, steps []DigitStep) {
	for i := range z {
		for lane := range PacketSize {
			r := 0.0
			for j := range steps {
				high := float64(r * steps[j].Radix)
				r = math.FMA(-nearestMultiple(high, rows[i].inv[0]), rows[i].m[0], high) + steps[j].Digit[lane]
			}
			z[i][lane] = r
		}
	}
}
