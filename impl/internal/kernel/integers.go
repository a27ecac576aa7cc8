package kernel

import (
	"math"
	"unsafe"
)

//go:generate go run -C _asm . -out ../integer_amd64.s

// This file has the kernels for long computations on packets of integers. Such a packet stays
// transposed, as a []Lanes with an entry for each channel, and its integers have no heads.

// PacketModuli is a list of moduli laid out for packets of integers.
type PacketModuli struct {
	level Level
	rows  []packetModulus
}

// A packetModulus is a modulus and its reciprocal, each in every lane.
type packetModulus struct{ m, inv Lanes }

// NewPacketModuli lays out the moduli of md.
func NewPacketModuli(md *Moduli) *PacketModuli {
	pm := &PacketModuli{level: md.level, rows: make([]packetModulus, md.channels)}
	for i := range pm.rows {
		pm.rows[i] = packetModulus{Spread(md.m[i]), Spread(md.inv[i])}
	}
	return pm
}

// Spread returns x in every lane.
func Spread(x float64) Lanes { return Lanes{x, x, x, x, x, x, x, x} }

// An IntegerTerm is one term of a sum of packets of integers. Its factors are of three kinds:
//
//   - a packet, which has a residue for each channel and lane;
//   - a number, which has a residue for each channel, and is the same in every lane;
//   - words: an integer of at most 2^50 for each lane, which serves as its own residue in every channel.
type IntegerTerm struct {
	kind  termKind
	x     *Lanes   // a packet
	y     *float64 // a second packet, or a number
	sign  float64
	words Lanes
}

// A termKind says which fields of an IntegerTerm are its factors. The assembly relies on the values.
type termKind int64

const (
	packetAlone       termKind = iota // x
	packetTimesPacket                 // x·y
	packetTimesNumber                 // x·y
	packetTimesWords                  // x·words
	numberTimesWords                  // y·words
)

// Addend returns the term x.
func Addend(x []Lanes) IntegerTerm { return IntegerTerm{kind: packetAlone, x: &x[0], sign: 1} }

// PacketTimesPacket returns the term x·y.
func PacketTimesPacket(x, y []Lanes) IntegerTerm {
	return IntegerTerm{kind: packetTimesPacket, x: &x[0], y: &y[0][0], sign: 1}
}

// PacketTimesNumber returns the term x·y.
func PacketTimesNumber(x []Lanes, y *float64) IntegerTerm {
	return IntegerTerm{kind: packetTimesNumber, x: &x[0], y: y, sign: 1}
}

// PacketTimesWords returns the term x·words.
func PacketTimesWords(x []Lanes, words *Lanes) IntegerTerm {
	return IntegerTerm{kind: packetTimesWords, x: &x[0], words: *words, sign: 1}
}

// NumberTimesWords returns the term y·words.
func NumberTimesWords(y *float64, words *Lanes) IntegerTerm {
	return IntegerTerm{kind: numberTimesWords, y: y, words: *words, sign: 1}
}

// Negated returns −t.
func (t IntegerTerm) Negated() IntegerTerm {
	t.sign = -t.sign
	return t
}

// MaxIntegerTerms is how many terms a sum takes in one pass. Each is reduced to less than
// 2^50, so a float64 holds their sum exactly.
const MaxIntegerTerms = 8

// Sum sets the packet z to the sum of one or more terms. The length of z is a multiple of [Group],
// and every factor has at least as many channels. z may be a factor of the first MaxIntegerTerms
// terms. A longer list is overwritten.
func (pm *PacketModuli) Sum(z []Lanes, terms []IntegerTerm) {
	rows := pm.rows[:len(z)]
	for ; len(terms) > MaxIntegerTerms; terms[0] = Addend(z) {
		sumIntegers(pm.level, z, rows, terms[:MaxIntegerTerms])
		terms = terms[MaxIntegerTerms-1:]
	}
	sumIntegers(pm.level, z, rows, terms)
}

func sumIntegersGeneric(z []Lanes, rows []packetModulus, terms []IntegerTerm) {
	for i := range z {
		var sums Lanes
		m, inv := rows[i].m[0], rows[i].inv[0]
		for k := range terms {
			t := &terms[k]
			x, y := t.factors(i)
			for lane := range sums {
				r := x[lane]
				if t.kind != packetAlone {
					r = mulMod(r, y[lane], m, inv)
				}
				sums[lane] += t.sign * r
			}
		}
		for lane, sum := range sums {
			z[i][lane] = reduce(sum, 0, m, inv)
		}
	}
}

// factors returns the residues of a term's factors in one channel.
func (t *IntegerTerm) factors(channel int) (x, y Lanes) {
	if x = t.words; t.kind != numberTimesWords {
		x = *offset(t.x, channel)
	}
	switch t.kind {
	case packetTimesPacket:
		for lane := range y {
			y[lane] = *offset(t.y, channel*PacketSize+lane)
		}
	case packetTimesNumber, numberTimesWords:
		y = Spread(*offset(t.y, channel))
	default:
		y = t.words
	}
	return x, y
}

// offset returns the element that lies n places after *p.
func offset[T Lanes | float64](p *T, n int) *T { return &unsafe.Slice(p, n+1)[n] }

// Fractions returns Σ c[i]/m[i] modulo 1 for each lane, between −1/2 and 1/2. If the c are the CRT
// digits of an integer M, that is M/P. The error is at most len(c)·2^-52: a quotient errs by 2^-53
// through 1/m, and by as much when it is rounded. The result is the same on every level, since each
// digit is first brought into [0, m).
func (pm *PacketModuli) Fractions(c []Lanes) (f Lanes) {
	var sums [PacketSize]int64
	sumFractions(pm.level, &sums, c, pm.rows[:len(c)])
	for lane, sum := range &sums {
		f[lane] = float64(sum<<12) * 0x1p-64
	}
	return f
}

// sumFractionsGeneric adds 1 to each quotient. The 52 low bits of the float64 are then its fraction,
// and add up as integers.
func sumFractionsGeneric(sums *[PacketSize]int64, c []Lanes, rows []packetModulus) {
	for i := range c {
		for lane, digit := range &c[i] {
			if digit < 0 {
				digit += rows[i].m[0]
			}
			sums[lane] += int64(math.Float64bits(math.FMA(digit, rows[i].inv[0], 1)))
		}
	}
}

// A PacketShifter divides packets of integers by one power of two.
type PacketShifter struct{ sum *PacketSum }

// NewPacketShifter returns a shifter by drop bits, which 50 does not divide. The sub-basis of sc
// determines the integers, and has fewer than [MaxDepth] − 1 moduli. columns is as for [NewPacketSum].
func NewPacketShifter(sc *Scaler, columns, drop int) PacketShifter {
	s := NewPacketSum(columns)
	s.SetUp(sc, 1, 1, MinPacketPrec, drop, 0)
	return PacketShifter{s}
}

// Shift divides the packet z, which has every channel of the basis, and rounds down.
func (p PacketShifter) Shift(z []Lanes) {
	p.sum.sums, p.sum.rule = z[:p.sum.scaler.Basis.channels], 0
	shiftIntegers(p.sum)
}

// Round is Shift with a rule, as for [PacketSum.SetUp]. The set bits of negative name the lanes that
// are below zero. It returns the leading dropped bits of each lane, as [PacketSum.Dropped] does.
func (p PacketShifter) Round(z []Lanes, rule uint16, negative uint8) (dropped [PacketSize]uint64) {
	s := p.sum
	for lane := range PacketSize {
		s.state.meta[lane] = uint64(negative>>lane) << 63
	}
	s.sums, s.rule = z[:s.scaler.Basis.channels], uint64(rule)
	shiftIntegers(s)
	for lane := range dropped {
		dropped[lane] = s.Dropped(lane)
	}
	return dropped
}

func shiftIntegersGeneric(s *PacketSum) {
	for lane := range PacketSize {
		s.shiftLane(lane)
	}
}
