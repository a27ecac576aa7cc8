package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// PacketShifter needs a real basis, and is tested in package ball.

// integers returns a packet of edge and random residues.
func (f fixture) integers() []Lanes {
	x := make([]Lanes, f.md.channels)
	for lane := range PacketSize {
		for i, r := range f.number() {
			x[i][lane] = r
		}
	}
	return x
}

func (f fixture) integerTerm() IntegerTerm {
	var words Lanes
	for lane := range words {
		words[lane] = []float64{0, 1 << Radix, -1 << Radix, float64(f.Int64N(1 << Radix))}[f.IntN(4)]
	}
	x, y := f.integers(), &f.number()[0]
	t := []IntegerTerm{Addend(x), PacketTimesPacket(x, f.integers()), PacketTimesNumber(x, y), PacketTimesWords(x, &words), NumberTimesWords(y, &words)}[f.IntN(5)]
	if f.IntN(2) == 0 {
		return t.Negated()
	}
	return t
}

func TestSumOfIntegers(t *testing.T) {
	eachFixture(t, func(f fixture) {
		terms := make([]IntegerTerm, 1+f.IntN(2*MaxIntegerTerms+1))
		for k := range terms {
			terms[k] = f.integerTerm()
		}
		z, twin := make([]Lanes, f.md.channels+1), make([]Lanes, f.md.channels)
		z[f.md.channels] = Spread(guard)
		NewPacketModuli(f.md).Sum(z[:f.md.channels], slices.Clone(terms))
		NewPacketModuli(f.twin).Sum(twin, slices.Clone(terms))
		require.Equal(f, slices.Concat(twin, []Lanes{Spread(guard)}), z)
		for i, m := range f.md.m {
			lane := f.IntN(PacketSize)
			rest := product(-z[i][lane])
			for _, term := range terms {
				x, y := term.factors(i)
				if term.kind == packetAlone {
					y = Spread(1)
				}
				rest.Add(rest, product(term.sign, x[lane], y[lane]))
			}
			require.Zero(f, rest.Rem(rest, product(m)).Sign())
			require.Less(f, math.Abs(z[i][lane]), m)
		}
	})
}

func TestFractions(t *testing.T) {
	eachFixture(t, func(f fixture) {
		c := f.integers()[:1+f.IntN(f.md.channels)]
		c[0][0] = math.Copysign(0, -1)
		got := NewPacketModuli(f.md).Fractions(c)
		require.Equal(f, NewPacketModuli(f.twin).Fractions(c), got)
		for lane, fraction := range got {
			rest := new(big.Float).SetPrec(128).SetFloat64(-fraction)
			for i := range c {
				rest.Add(rest, new(big.Float).SetPrec(128).Quo(big.NewFloat(c[i][lane]), big.NewFloat(f.md.m[i])))
			}
			near, _ := rest.Float64()
			distance, _ := rest.Sub(rest, big.NewFloat(math.Round(near))).Float64()
			require.LessOrEqual(f, math.Abs(distance), float64(len(c))*0x1p-52)
		}
	})
}

// Package ball's tests show that the digits are those of the quotient or root.
func TestLongDivisionMatchesItsTwin(t *testing.T) {
	eachLevel(t, func(t *testing.T, level Level) {
		for count := 1; count <= 13; count++ {
			moduli := make([]uint64, count)
			for i := range moduli {
				moduli[i] = []uint64{CompactLimit - 1, 1<<49 + 1, 1<<Radix - 1}[i%3] - uint64(2*(i/3)*(i%3-1)*(i%3-1))
			}
			run := func(level Level) (LongDivision, []Lanes) {
				md := NewModuli(moduli, level)
				f := fixture{T: t, Rand: rand.New(rand.NewPCG(uint64(count), 1)), md: &md}
				d := LongDivision{Root: count%2 == 0, Remainder: f.integers()[:count], Subtrahend: f.integers(), Scale: Spread(1), Divisor: Spread(2)}
				for j := range 4 {
					d.Fraction[j], d.Fraction[4+j] = f.Float64()-0.5, f.Float64()-0.5
					d.Steps = append(d.Steps, DigitStep{Radix: Pow2(int64(MaxDigitBits-9*(j/3)), 0), Unit: math.Ldexp(1, -MaxDigitBits*(j+1)), Place: &f.number()[0]})
				}
				z := append(make([]Lanes, md.channels), Spread(guard))
				NewPacketModuli(&md).Divide(z[:md.channels], &d)
				return d, z
			}
			got, z := run(level)
			want, twin := run(Generic)
			require.Equal(t, want, got)
			require.Equal(t, twin, z)
			require.Equal(t, Spread(guard), z[len(z)-1])
		}
	})
}
