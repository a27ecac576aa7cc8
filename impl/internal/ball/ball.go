// Package ball is arithmetic with error bounds on eight numbers at once. Package funcs builds the
// functions of arrays on it.
//
// A [Packet] holds a number in each lane, in fixed point on residues, with a binary exponent and a
// bound on its error. The residues stay transposed from [Arithmetic.Load] to [Arithmetic.Round],
// so that every step in between is vector work.
//
// Nothing here handles a special case. A lane that an operation cannot bound has failed, and
// stays so: it carries nonsense from then on, and Round leaves it undecided. The caller then
// computes that one number by other means.
//
// Bounds are computed in float64 to nearest, so they may be low by a few parts in 2^53. Round
// doubles an error, and the bases hold twice the largest magnitude, which covers that.
package ball

import (
	"math"
	"slices"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// Size is the number of lanes.
const Size = kernel.PacketSize

// Lanes has a float64 for each lane.
type Lanes = kernel.Lanes

// Exponents has a binary exponent for each lane.
type Exponents = [Size]int64

// A Packet is eight balls. Let u be 2^-Bits of its Arithmetic, and X the integer whose residues a
// lane holds. Then |X|·u ≤ Mag, and the lane's exact value lies within Err·u·2^Exp of X·u·2^Exp.
type Packet struct {
	X        []Lanes
	Exp      Exponents
	Mag, Err Lanes

	zeros int64 // every X is a multiple of 2^zeros
	tight bool  // Mag has been measured, and is seldom far above |X|·u
}

const (
	// maxTop bounds what can be measured or be a product: its Mag is at most 2^maxTop.
	maxTop = 8
	// maxErr is the error from which a lane has failed.
	maxErr = 1 << 50
)

// Live reports whether a lane has not failed.
func (x *Packet) Live(lane int) bool { return x.Err[lane] < maxErr }

// Fail gives up a lane.
func (x *Packet) Fail(lane int) { x.Err[lane] = math.Inf(1) }

// Bound sets the bounds of a lane. An error that is too large, or NaN, makes it fail for good: a
// later product with a small number does not bring it back.
func (x *Packet) Bound(lane int, mag, err float64) {
	if x.Mag[lane], x.Err[lane] = mag, err; !x.Live(lane) {
		x.Fail(lane)
	}
}

// An Arithmetic computes with packets for results of one precision, on one goroutine. The
// packets that it returns last until [Arithmetic.Reset].
type Arithmetic struct {
	basis      *residue.Basis
	moduli     *kernel.PacketModuli
	prec, bits int64
	u          float64 // 2^-bits, or 2^-1000 if that is more

	shifters map[int64]kernel.PacketShifter // by the bits that they drop
	product  kernel.PacketShifter           // the one for bits
	powers   map[int64]*float64             // of two, by exponent
	gauge    gauge
	division *kernel.LongDivision // made by the first quotient or root
	divided  *Packet              // the latest quotient or root, which the division's Sum measures

	one     *Packet
	scratch []Lanes
	packets []*Packet
	used    int
}

// guardBits is how many bits the fixed point has beyond the precision, where the basis allows.
const guardBits = 46

// Supports reports whether [New] takes a precision and its standard basis. Below 53 bits,
// rounding would move a number out of its head's bounds.
func Supports(basis *residue.Basis, prec int64) bool {
	return prec >= kernel.MinPacketPrec && basis.Channels() < kernel.MaxDepth-1
}

// New returns the arithmetic for a precision, on its standard basis. That holds 2·prec + 68 bits
// or more, so the guard is at least 28 bits.
func New(basis *residue.Basis, prec int64) *Arithmetic {
	bits := min(prec+guardBits, int64(basis.Capacity()-maxTop-1)/2)
	if bits%kernel.Radix == 0 { // which a shifter cannot drop
		bits--
	}
	a := &Arithmetic{
		basis: basis, moduli: kernel.NewPacketModuli(&basis.Moduli), prec: prec, bits: bits, u: Pow2(-min(bits, 1000)),
		shifters: map[int64]kernel.PacketShifter{}, powers: map[int64]*float64{}, scratch: make([]Lanes, basis.Channels()),
	}
	a.product, a.gauge = a.shifter(bits, 2*bits+maxTop), a.newGauge()
	a.one = a.Keep(a.Constant(a.PowerOfTwo(bits), 1, 0))
	a.one.zeros, a.one.tight = bits, true
	return a
}

// Bits returns the number of bits after the point.
func (a *Arithmetic) Bits() int64 { return a.bits }

// Bytes estimates the memory that a holds, without that of its basis.
func (a *Arithmetic) Bytes() int {
	const perShifter, others = 16, 8 // in packets
	packets := len(a.packets) + perShifter*len(a.shifters) + others
	if a.division != nil {
		packets += len(a.division.Steps) / Size
	}
	return packets * (a.basis.Channels()*int(unsafe.Sizeof(Lanes{})) + int(unsafe.Sizeof(Packet{})))
}

// Reset takes back all the packets but those from Keep.
func (a *Arithmetic) Reset() { a.used, a.divided = 0, nil }

// next returns a packet with any residues, and zeros in its other fields.
func (a *Arithmetic) next() *Packet {
	if a.used == len(a.packets) {
		a.packets = append(a.packets, &Packet{X: a.newResidues()})
	}
	z := a.packets[a.used]
	a.used++
	*z = Packet{X: z.X}
	return z
}

func (a *Arithmetic) newResidues() []Lanes {
	memory.Reserve(int64(a.basis.Channels()) * int64(unsafe.Sizeof(Lanes{})))
	words := kernel.Aligned[float64](a.basis.Channels() * Size)
	return unsafe.Slice((*Lanes)(words), a.basis.Channels())
}

// Keep returns a copy of x that outlasts Reset.
func (a *Arithmetic) Keep(x *Packet) *Packet {
	kept := *x
	kept.X = slices.Clone(x.X)
	return &kept
}

// shifter returns what drops so many bits from integers of at most 2^size. The size is the same
// whenever the drop is.
func (a *Arithmetic) shifter(drop, size int64) kernel.PacketShifter {
	s, ok := a.shifters[drop]
	if !ok {
		s = kernel.NewPacketShifter(&a.basis.SubBasisFor(int(size)).Scaler, a.basis.Columns(), int(drop))
		a.shifters[drop] = s
	}
	return s
}

// PowerOfTwo returns the residues of 2^k, for k ≥ 0.
func (a *Arithmetic) PowerOfTwo(k int64) *float64 {
	power, ok := a.powers[k]
	if !ok {
		power = a.shifted(a.basis.Power(0), k)
		a.powers[k] = power
	}
	return power
}

// shifted returns x·2^k as a new number, for k ≥ 0.
func (a *Arithmetic) shifted(x *float64, k int64) *float64 {
	z := a.basis.NewNumber()
	a.basis.SumTerms(z, []kernel.Term{a.basis.Shifted(x, k, 0)}, 1)
	return z
}

// Pow2 returns 2^k, or the nearer of 2^-1000 and 2^1000 if k lies beyond them.
func Pow2(k int64) float64 { return math.Float64frombits(uint64(min(max(k, -1000), 1000)+1023) << 52) }

// topOf returns the least e for which x ≤ 2^e, for a positive x.
func topOf(x float64) int64 { return int64((math.Float64bits(x)-1)>>52) - 1022 }
