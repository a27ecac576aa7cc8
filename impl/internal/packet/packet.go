// Package packet computes element-wise sums of products, such as x + αy, eight at a time. A packet is
// eight numbers with one in each lane of a vector register, so that the intervals, the carries and
// the rounding decisions are vector work too. Each sum is exact before it is rounded once.
//
// The kernel, [kernel.PacketSum], shifts the terms of every sum so that all sums have one length, and
// then drops the same number of bits from each. It can shift a term by at most 49 bits. This package
// chooses, for each packet, the cheapest method that applies:
//
//  1. The kernel alone, where the terms of each sum lie close together (this file).
//  2. Where terms lie far apart, as in a small update, a scalar factor is replaced by its product with a
//     power of two (multiples.go). If the lanes are alike, one such multiple serves many packets
//     (shared.go). Otherwise each lane takes its own (aligned.go).
//  3. A sum that cancels so far that its interval does not give its length is converted to
//     binary, with others of its packet (aligned.go).
//  4. The rest is computed singly, by package core: infinities and NaN, roundings that remain in doubt,
//     and distant terms on a basis too short for 2p+57 bits.
//
// All give the same values. p is the precision.
package packet

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// Scalars is the arithmetic on single numbers that a [Summer] falls back on.
type Scalars interface {
	// SumSingly sets number i of z to the sum of the products at that index, rounded once.
	SumSingly(z kernel.Run, pairs []kernel.Pair, i int, mode big.RoundingMode)
	// RoundLimbs sets the head h, and l in place, to ±l·2^exp rounded to p bits and into the exponent range.
	RoundLimbs(h *kernel.Head, l residue.Limbs, neg int8, exp int64, mode big.RoundingMode)
}

// A Summer computes sums of products, for one goroutine. After Begin, the caller sets each of Pairs to the
// factors of a term. The first factors are p-bit numbers. The second are p-bit numbers too, or
// a scalar that is repeated.
type Summer struct {
	*kernel.PacketSum
	basis          *residue.Basis
	prefixes       residue.Prefixes
	prec, capacity int32
	scalars        Scalars

	mode        big.RoundingMode
	usable      bool // the kernel takes such sums
	terms, drop int
	lead        int     // how many leading bits of a sum come from its interval, and not from its residues
	spare       numbers // receives a packet of which only some results are wanted
	stage       numbers // for sumPadded: a packet of results, then the two factors of each term

	aligner       *aligner // nil if the basis allows none
	scalarsLoaded bool
}

// numbers is storage for packets of numbers.
type numbers struct {
	heads    []kernel.Head
	residues []float64
}

func (s *Summer) newNumbers(packets int) numbers {
	n := packets * kernel.PacketSize
	return numbers{make([]kernel.Head, n), kernel.Aligned[float64](n * s.basis.Channels())}
}

// packet returns packet k of the numbers.
func (n *numbers) packet(k, channels int) kernel.Run {
	first := k * kernel.PacketSize
	return kernel.Run{Head: &n.heads[first], Res: &n.residues[first*channels], HeadStep: kernel.HeadBytes, ResStep: 8 * channels}
}

func (s *Summer) sparePacket() kernel.Run { return s.spare.packet(0, s.basis.Channels()) }

// assign sets number i of z to number j of x.
func (s *Summer) assign(z *kernel.Run, i int, x *kernel.Run, j int) {
	zHead, zResidues := z.At(i)
	xHead, xResidues := x.At(j)
	if *zHead = *xHead; xHead.IsRegular() {
		s.basis.Copy(zResidues, xResidues)
	}
}

// A set of lanes is a bit mask.
const allLanes = 1<<kernel.PacketSize - 1

func firstLane(lanes uint8) int { return bits.TrailingZeros8(lanes) }

// slack is how far the kernel shifts the largest term of a sum up, out of the 49 bits that it can. Smaller
// terms may then end up to 36 bits lower, and the sum may lose up to 13 bits by cancellation.
const slack = 36

// New returns a summer for numbers of prec bits on a basis.
func New(basis *residue.Basis, prefixes residue.Prefixes, prec int32, scalars Scalars) *Summer {
	s := &Summer{
		PacketSum: kernel.NewPacketSum(basis.Columns()), basis: basis, prefixes: prefixes,
		prec: prec, capacity: int32(basis.Capacity()), scalars: scalars,
	}
	s.spare, s.aligner = s.newNumbers(1), s.newAligner()
	return s
}

// Begin readies s for sums of so many terms, whose second factors have mantissas of the given size.
func (s *Summer) Begin(terms int, size int32, mode big.RoundingMode) {
	drop := size
	if terms > 1 {
		drop = min(size+slack, s.capacity-s.prec-1)
	}
	if drop%kernel.Radix == 0 {
		drop++
	}
	s.mode, s.terms, s.drop, s.scalarsLoaded = mode, terms, int(drop), false
	s.setLead(s.basis.Level().PacketLead())
}

// Usable reports whether the kernel takes the sums at all. If not, each is computed singly.
func (s *Summer) Usable() bool { return s.usable }

// Lead returns how many leading bits of a sum the kernel now takes from its interval.
func (s *Summer) Lead() int { return s.lead }

// setLead chooses the sub-basis that converts a sum. It may be up to lead bits too short, since the interval
// supplies the leading bits. That is faster, but needs a narrower interval than a number is sure to have.
func (s *Summer) setLead(lead int) {
	prec := int(s.prec)
	subBasis := s.basis.SubBasisFor(prec + s.drop - lead)
	s.lead = max(prec+s.drop-subBasis.Capacity, 0)
	s.usable = prec >= kernel.MinPacketPrec && s.terms > 0 && s.terms <= kernel.MaxPacketTerms &&
		s.basis.CountFor(prec+s.drop)+1 < kernel.MaxDepth
	s.SetUp(&subBasis.Scaler, subBasis.Ratio(prec+s.drop), s.terms, prec, s.drop, uint16(rounding.Floor(s.mode)))
}

// minPadded is the fewest sums that are worth padding to a whole packet.
const minPadded = 3

// Sum computes the numbers of z from one index up to another, and may then have changed Pairs.
// The method for a packet depends on the packets before it in this call, and on nothing else.
func (s *Summer) Sum(z kernel.Run, from, to int) {
	s.forgetShared()
	for ; s.usable && from+kernel.PacketSize <= to; from += kernel.PacketSize {
		s.sumPacket(z, from)
	}
	if s.usable && to-from >= minPadded {
		s.sumPadded(z, from, to)
		return
	}
	for i := from; i < to; i++ {
		s.scalars.SumSingly(z, s.Pairs, i, s.mode)
	}
}

func (s *Summer) sumPacket(z kernel.Run, from int) {
	if s.aligner != nil && s.aligner.shared.sum != nil && s.sumWithShared(z, from) {
		return
	}
	failed := s.Plan(from)
	if failed != 0 && s.lead > 0 {
		s.setLead(0)
		failed = s.Plan(from)
	}
	switch {
	case failed == 0:
		s.Round(from, &z, from)
	case s.aligner == nil || s.fasterSingly(from, failed):
		s.roundSome(z, from, ^failed)
		s.sumSingly(z, from, failed)
	default:
		s.sumAligned(z, from)
	}
}

// sumSingly computes some lanes of a packet one by one.
func (s *Summer) sumSingly(z kernel.Run, from int, lanes uint8) {
	for ; lanes != 0; lanes &= lanes - 1 {
		s.scalars.SumSingly(z, s.Pairs, from+firstLane(lanes), s.mode)
	}
}

// sumPadded computes fewer sums than a packet has. Their operands are copied to a whole one, in which
// the last fills the remaining lanes. Pairs is left pointing to the copies.
func (s *Summer) sumPadded(z kernel.Run, from, to int) {
	channels := s.basis.Channels()
	if len(s.stage.heads) < (2*s.terms+1)*kernel.PacketSize {
		s.stage = s.newNumbers(2*s.terms + 1)
	}
	for k := range s.Pairs {
		for side, run := range [...]*kernel.Run{&s.Pairs[k].X, &s.Pairs[k].Y} {
			if side == 1 && run.ResStep == 0 {
				continue
			}
			staged := s.stage.packet(1+2*k+side, channels)
			for lane := range kernel.PacketSize {
				s.assign(&staged, lane, run, min(from+lane, to-1))
			}
			*run = staged
		}
	}
	results := s.stage.packet(0, channels)
	s.forgetShared()
	s.sumPacket(results, 0)
	for i := from; i < to; i++ {
		s.assign(&z, i, &results, i-from)
	}
}

// SumLastLanes computes the numbers of z from one index up to another, fewer than a packet, as the last
// lanes of the packet that ends there. It reads the operands of that whole packet, and copies none.
// It calls singly with each index that the kernel declines. s must be usable.
func (s *Summer) SumLastLanes(z kernel.Run, from, to int, singly func(i int)) {
	first := to - kernel.PacketSize
	wanted := uint8(allLanes) << (from - first)
	failed := s.Plan(first) & wanted
	for s.roundSome(z, first, wanted&^failed); failed != 0; failed &= failed - 1 {
		singly(first + firstLane(failed))
	}
}

// roundSome computes some lanes of the packet that was planned last. The kernel writes all eight, so it
// writes to the spare packet: z may hold the operands of the other sums.
func (s *Summer) roundSome(z kernel.Run, from int, lanes uint8) {
	if spare := s.sparePacket(); lanes != 0 {
		s.Round(from, &spare, 0)
		s.keepSpare(z, from, lanes)
	}
}

// keepSpare moves some lanes of the spare packet to z.
func (s *Summer) keepSpare(z kernel.Run, from int, lanes uint8) {
	for spare := s.sparePacket(); lanes != 0; lanes &= lanes - 1 {
		s.assign(&z, from+firstLane(lanes), &spare, firstLane(lanes))
	}
}

// reads reports whether z is one of the operands.
func (s *Summer) reads(z kernel.Run) bool {
	for k := range s.Pairs {
		if pair := &s.Pairs[k]; pair.X.Head == z.Head || pair.Y.Head == z.Head {
			return true
		}
	}
	return false
}

// fasterSingly reports whether the failed lanes take less time one by one than aligning the packet
// would. They do if at most one has a regular term, and its exact sum fits the basis.
func (s *Summer) fasterSingly(from int, failed uint8) bool {
	for regular := 0; failed != 0; failed &= failed - 1 {
		i, low, top := from+firstLane(failed), int64(math.MaxInt64), int64(math.MinInt64)
		for k := range s.Pairs {
			pair := &s.Pairs[k]
			if x, y := pair.X.HeadAt(i), pair.Y.HeadAt(i); x.Form&y.Form == kernel.Ordinary {
				low, top = min(low, x.Exp+y.Exp), max(top, x.Top()+y.Top())
			}
		}
		if low <= top {
			if regular++; regular > 1 || top-low >= int64(s.capacity) {
				return false
			}
		}
	}
	return true
}
