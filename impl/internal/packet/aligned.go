package packet

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// This file handles sums whose terms lie too far apart for the kernel's own shifts. It adds the terms
// of each sum on the residues, to an integer of p + drop bits, and the kernel then only rounds that.
// The drop is the least that holds every term of the packet, up to p + guardBits. A term that reaches
// below that is not taken exactly. There are two cases:
//
//   - Terms that together lie below the last bit of every other term, and far below the result's last bit,
//     affect the rounding only by their sign. One sticky bit replaces them.
//   - Any other term has its scalar truncated (see multiples.go). Each of at most 16 such terms errs
//     by less than 2^(p+multipleStep−1). Their total is less than a unit of the last of the witnessBits
//     that follow the first dropped bit. So if those bits are neither all zeros nor all ones, no rounding
//     boundary lies between the computed sum and the exact one. Otherwise the sum is computed singly,
//     as it is if the term is a product of two elements.
const (
	guardBits   = 56
	witnessBits = 32
	// tinyGap is how far below the result's last bit a term must lie to become a sticky bit. A larger
	// term changes the witness bits, so they can decide the rounding.
	tinyGap = witnessBits - 4
	// maxLoss is how many bits shorter than p + drop an inexact sum may be, for its error still to lie below the witness bits.
	maxLoss = guardBits - 1 - witnessBits - (multipleStep - 1 + 4) - 1
	// Sums whose exact values are all shortGap bits shorter than p are computed singly, which keeps them short.
	shortGap = 8
)

// An aligner is the state of that method.
type aligner struct {
	maxDrop  int
	rounders []rounder   // by the number of limbs that they drop
	scalars  []multiples // for each term
	terms    []kernel.Term
	sums     []float64 // a packet of numbers
	products []float64 // a packet for each term
	discard  *float64  // receives a result that nobody reads
	minusOne *float64
	batch    residue.Batch
	shared   sharedMultiples

	lanes [kernel.PacketSize]lanePlan
	// These are sets of lanes.
	uncertain uint8 // the interval does not give the sum's length
	sticky    uint8 // some terms became a sticky bit
	cut       uint8 // some scalar was truncated
	singly    uint8 // the sum has to be computed on its own
}

// A lanePlan is what the heads of its terms tell of one sum.
type lanePlan struct {
	last    int64 // the exponent of the result's last bit; an upper bound on it, if the lane is uncertain
	tinyTop int64 // the terms whose tops are at most this become the sticky bit
	sign    int8  // of that bit
	taken   bool  // the bit is among the listed terms already
}

// A rounder is a packet kernel that is set up to discard a fixed number of low bits.
type rounder struct {
	*kernel.PacketSum                   // for sums that align has formed
	withShared        *kernel.PacketSum // for sums with shared multiples; made on first use
	subBasis          *residue.SubBasis
	drop              int
}

// newAligner returns nil if the basis is too short for the guard bits, or too long for the packet kernel.
func (s *Summer) newAligner() *aligner {
	drop, basis := int(s.prec)+guardBits, s.basis
	if drop%kernel.Radix == 0 {
		drop++
	}
	if size := int(s.prec) + drop; size > int(s.capacity) || basis.CountFor(size)+1 >= kernel.MaxDepth {
		return nil
	}
	words := kernel.PacketSize * basis.Channels()
	a := &aligner{
		maxDrop: drop, rounders: make([]rounder, drop/kernel.Radix+1),
		terms:   make([]kernel.Term, kernel.PacketSize*kernel.MaxPacketTerms),
		sums:    kernel.Aligned[float64](words),
		discard: basis.NewNumber(), minusOne: basis.NewNumber(), batch: residue.NewBatch(kernel.PacketSize, basis.Columns()),
	}
	basis.Neg(a.minusOne, basis.Power(0))
	return a
}

// sumAligned computes the packet that was planned last. That plan had no lead.
func (s *Summer) sumAligned(z kernel.Run, from int) {
	a := s.aligner
	need := s.planLanes(from)
	if need <= -shortGap {
		s.sumSingly(z, from, allLanes)
		return
	}
	if a.shared.wait--; a.shared.wait < 0 {
		if s.chooseShared(from, need) {
			if s.sumWithShared(z, from) {
				return
			}
			s.Plan(from)
		}
		a.shared.wait = retryWait
	}
	r := s.rounderFor(need)
	s.align(from, int64(r.drop))
	s.basis.SumTerms(&a.sums[0], a.terms[:kernel.PacketSize*s.terms], s.terms)
	if ^(a.uncertain | a.singly) != 0 {
		s.roundInLanes(z, from, r)
	}
	if a.uncertain&^a.singly != 0 {
		s.roundInBinary(z, from, r)
	}
	s.sumSingly(z, from, a.singly)
}

// planLanes fills in the plan of each lane, and returns the drop that would hold all their terms.
func (s *Summer) planLanes(from int) (need int64) {
	a, prec := s.aligner, int64(s.prec)
	s.loadScalars()
	need, a.uncertain, a.sticky, a.cut, a.singly = math.MinInt64, 0, 0, 0, 0
	for lane := range kernel.PacketSize {
		top, certain := s.Planned(lane)
		plan, bit := lanePlan{last: top - prec, tinyTop: math.MinInt64}, uint8(1)<<lane
		low, tiny, forms := int64(math.MaxInt64), 0, uint8(0)
		for k := range s.Pairs {
			pair := &s.Pairs[k]
			x, y := pair.X.HeadAt(from+lane), pair.Y.HeadAt(from+lane)
			forms |= x.Form | y.Form
			switch termTop := x.Top() + y.Top(); {
			case x.Form&y.Form == kernel.Zero:
			case termTop < plan.last-tinyGap:
				tiny, plan.tinyTop, plan.sign = tiny+1, max(plan.tinyTop, termTop), x.Neg^y.Neg
			default:
				low = min(low, x.Exp+y.Exp+a.scalars[k].zeros)
			}
		}
		if forms > kernel.Ordinary || low == math.MaxInt64 {
			a.singly |= bit
			continue
		}
		if !certain {
			a.uncertain |= bit
		}
		drop := plan.last - low
		if tiny > 0 {
			// The other terms are multiples of 2^low. At most 16 tiny terms must add up to less than that,
			// and the drop must have room for a bit below it.
			sticks := plan.tinyTop+4 < low && drop < int64(a.maxDrop)
			if sticks && tiny > 1 {
				sign := s.SignUpTo(lane, plan.tinyTop)
				sticks, plan.sign = sign != 0, int8(sign>>1)
			}
			if sticks {
				drop, a.sticky = max(drop+1, tinyGap), a.sticky|bit
			} else {
				drop, plan.tinyTop = int64(a.maxDrop), math.MinInt64
			}
		}
		a.lanes[lane], need = plan, max(need, drop)
	}
	return need
}

// rounderFor returns the rounder of the least drop that meets a need, or else that of the greatest drop.
func (s *Summer) rounderFor(need int64) *rounder {
	a := s.aligner
	limbs := int(min(max(need, 0), int64(a.maxDrop))) / kernel.Radix
	r := &a.rounders[limbs]
	if r.PacketSum == nil {
		drop := min((limbs+1)*kernel.Radix-1, a.maxDrop)
		*r = rounder{PacketSum: s.WithSameScratch(), subBasis: s.basis.SubBasisFor(int(s.prec) + drop), drop: drop}
	}
	return r
}

// setUp readies one of a rounder's kernels for sums of so many terms.
func (s *Summer) setUp(sum *kernel.PacketSum, r *rounder, terms int) {
	prec := int(s.prec)
	sum.SetUp(&r.subBasis.Scaler, r.subBasis.Ratio(prec+r.drop), terms, prec, r.drop, uint16(rounding.Floor(s.mode)))
}

// align lists the terms of each sum as integers, in units of 2^(last−drop).
func (s *Summer) align(from int, drop int64) {
	a, basis := s.aligner, s.basis
	nothing, one := kernel.Term{X: basis.Zero(), Y: basis.Zero(), Scale: 1}, basis.Power(0)
	for k := range s.Pairs {
		xs, ys, scalar := s.Pairs[k].X, s.Pairs[k].Y, &a.scalars[k]
		if ys.ResStep != 0 && len(a.products) < s.terms*len(a.sums) {
			a.products = kernel.Aligned[float64](s.terms * len(a.sums))
		}
		for lane := range kernel.PacketSize {
			x, xResidues := xs.At(from + lane)
			y, yResidues := ys.At(from + lane)
			plan, term := &a.lanes[lane], &a.terms[lane*s.terms+k]
			shift := x.Exp + y.Exp + scalar.zeros + drop - plan.last
			switch {
			case x.Form&y.Form == kernel.Zero || a.singly>>lane&1 != 0:
				*term = nothing
			case x.Top()+y.Top() <= plan.tinyTop:
				*term = kernel.Term{X: one, Y: one, Scale: kernel.Pow2(0, int64(plan.sign))}
				if plan.taken {
					*term = nothing
				}
				plan.taken = true
			case ys.ResStep != 0 && shift < 0: // only a scalar can be truncated
				*term, a.singly = nothing, a.singly|1<<lane
			case ys.ResStep != 0:
				product := &a.products[(k*kernel.PacketSize+lane)*basis.Channels()]
				basis.Mul(product, xResidues, yResidues)
				*term = basis.Shifted(product, shift, 0)
			default:
				term.X, term.Y, term.Scale = xResidues, scalar.multiple(s, shift), kernel.Pow2(shift&(multipleStep-1), 0)
				a.cut |= uint8(shift>>63) & (1 << lane)
			}
		}
	}
}

// roundInLanes rounds the aligned sums whose lengths are known.
func (s *Summer) roundInLanes(z kernel.Run, from int, r *rounder) {
	a := s.aligner
	s.setUp(r.PacketSum, r, 1)
	// The kernel may write straight to z unless that destroys the operands of a lane that is computed later.
	direct, spare := a.cut|a.singly|a.uncertain == 0 || !s.reads(z), s.sparePacket()
	if direct {
		r.RoundSums(&a.sums[0], &z, from)
	} else {
		r.RoundSums(&a.sums[0], &spare, 0)
	}
	for lanes := a.cut &^ a.uncertain; lanes != 0; lanes &= lanes - 1 {
		if lane := firstLane(lanes); !bounds.Witnessed(r.Dropped(lane)<<1, witnessBits) {
			a.singly |= 1 << lane
		}
	}
	if !direct {
		s.keepSpare(z, from, ^(a.singly | a.uncertain))
	}
}

// roundInBinary converts the aligned sums whose lengths are not known, and rounds them from their limbs.
func (s *Summer) roundInBinary(z kernel.Run, from int, r *rounder) {
	a, prec := s.aligner, int(s.prec)
	batch, rows, limbs := &a.batch, 0, residue.LimbsFor(prec+r.drop+1)
	uncertain := a.uncertain &^ a.singly
	for lanes := uncertain; lanes != 0; lanes &= lanes - 1 {
		batch.Rows[rows].X = &a.sums[firstLane(lanes)*s.basis.Channels()]
		rows++
	}
	batch.ToLimbs(r.subBasis, rows, limbs)
	size := int32(1)
	for n, lanes := 0, uncertain; lanes != 0; n, lanes = n+1, lanes&(lanes-1) {
		lane, row := firstLane(lanes), &batch.Rows[n]
		l, neg := batch.Magnitude(n, limbs)
		head, residues := z.At(from + lane)
		length, bit := l.BitLen(), uint8(1)<<lane
		row.Z, row.Scale = a.discard, kernel.Pow2(0, neg)
		switch {
		case (a.cut|a.sticky)&bit != 0 && length < prec+r.drop-maxLoss,
			a.cut&bit != 0 && !bounds.Witnessed(l.Bits(length-prec-1-64), witnessBits):
			a.singly |= bit
		case length == 0:
			*head = kernel.Head{Form: kernel.Zero, Neg: rounding.CancelledSign(s.mode)}
		default:
			s.scalars.RoundLimbs(head, l, int8(neg), a.lanes[lane].last-int64(r.drop), s.mode)
			row.Z, size = residues, max(size, head.Size)
		}
	}
	batch.FromLimbs(s.basis, rows, residue.LimbsThroughBit(int(size)-1))
}
