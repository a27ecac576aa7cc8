package kernel

import "math"

// PacketSize is how many numbers a packet holds, on every level: each takes one vector lane.
const PacketSize = 8

// The limits of a [PacketSum].
const (
	// MaxPacketTerms bounds the terms of a sum. The two bounds of each add up to at most 2, so
	// their total is at most 32, which the slack in SetUp assumes.
	MaxPacketTerms = 16
	// From MinPacketPrec on, rounding changes a sum by at most one unit in the last place of
	// a float64, so the slack of its bounds covers that too.
	MinPacketPrec = 53
	// MaxWidth is how far apart the bounds of a head may lie.
	MaxWidth = 0x1p-25
	// maxPacketTop keeps a result well inside the exponent range.
	maxPacketTop = 1 << 29
)

// A PacketSum rounds a packet of sums of products, with a sum in each lane, so that the
// heads, the carries and the rounding decisions are vector work too.
//
// Plan finds the length of each sum from the bounds in its factors' heads. Round then shifts the
// terms so that the sum has exactly prec + drop bits. So every lane discards the same number of
// low bits, the drop, and one table serves all the lanes.
type PacketSum struct {
	// Pairs holds the factors of each term.
	Pairs []Pair

	scaler      *Scaler
	tables      *packetTables
	kept        []*packetTables // for the latest bases and drops
	prec, drop  float64
	slack       float64 // covers the float64 errors in the bounds
	meta        uint64  // the last word of a positive result's head
	rule        uint64  // a bit for each sign and tail: whether to round up
	limbs, part int     // the drop is 50·(limbs−1) + part

	// The rank is the integer nearest to Σ cᵢ/mᵢ − M/P, where M/P is about
	// ±(lo + hi)·halfRatio. Bounds within maxWidth make that err by 1/4 at most, and
	// float64s add less than 1/16.
	halfRatio, maxWidth float64
	// rankShift is added to the rank before it is stored as a digit. It has the offset with which
	// the level stores digits, and 1 for each modulus, since each CRT digit is made positive by adding m.
	rankShift float64

	// These serve sums of one term. If its scale is at most maxScale, a factor can be scaled without
	// being reduced: the product is then at most 5/4·2^50·m, which Lemma R still reduces to less than m.
	precBits, lengthBits int64 // prec, and prec + drop
	maxScale             float64
	smallScales          bool // no scale of the latest Plan exceeds maxScale

	terms  []packetTerm
	state  *packetState
	sums   []Lanes // by channel
	digits [][PacketSize]uint64
	hi, lo [][PacketSize]int64
}

// A packetTerm is what the plan knows of one term. The term is its mantissa times 2^exp, and
// twice the term lies in (mid ± radius)·2^top. Its residues are multiplied by scale. A zero has
// a scale of 0, and a top below any other.
type packetTerm struct{ exp, top, mid, radius, scale Lanes }

// packetState has the four words of each result's [Head], and its carry. Assembly transposes
// the first four fields into heads, so they stay first and in this order:
//
//	| lo ×8 | hi ×8 | exp ×8 | meta ×8 | carry ×8 |
type packetState struct {
	lo, hi Lanes
	exp    [PacketSize]int64
	meta   [PacketSize]uint64
	carry  Lanes
}

// NewPacketSum returns a PacketSum for any basis whose channels, and whose limbs, number fewer than columns.
func NewPacketSum(columns int) *PacketSum {
	return &PacketSum{
		state: new(packetState), sums: make([]Lanes, columns), digits: make([][PacketSize]uint64, columns+1),
		hi: make([][PacketSize]int64, columns), lo: make([][PacketSize]int64, columns),
	}
}

// PacketLead returns by how many bits a sum may exceed the capacity of its sub-basis. The sum's
// bounds supply those leading bits, as part of the rank, which saves moduli. The rank may then be
// negative, which IFMA cannot multiply, so that level returns 0.
func (l Level) PacketLead() int {
	return l.traits().packetLead
}

// SetUp readies s for sums of the given number of terms. The sub-basis of sc has fewer than
// [MaxDepth] − 1 moduli and holds prec + drop bits, less at most [Level.PacketLead],
// where 50 does not divide drop. The ratio is 2^(prec+drop) over its product. The rule
// has two bytes, each as for [Scaler.Shift]: the low one for positive sums, the high for negative.
func (s *PacketSum) SetUp(sc *Scaler, ratio float64, terms, prec, drop int, rule uint16) {
	if cap(s.terms) < terms {
		s.terms, s.Pairs = make([]packetTerm, terms), make([]Pair, terms)
	}
	s.terms, s.Pairs = s.terms[:terms], s.Pairs[:terms]
	s.scaler, s.prec, s.drop, s.rule = sc, float64(prec), float64(drop), uint64(rule)
	s.limbs, s.part = splitDrop(drop)
	s.meta = Ordinary<<32 | uint64(prec)
	// A term adds less than 2^-48 of rounding error to a total below 32. As much
	// again covers normalising the bounds and rounding the sum.
	s.slack = float64(terms) * 0x1p-47
	s.precBits, s.lengthBits, s.smallScales = int64(prec), int64(prec+drop), false
	s.maxScale = 5 << (Radix - 2) / sc.Basis.greatest
	s.halfRatio, s.maxWidth = ratio/2, min(MaxWidth, 0.5/ratio)
	if s.rankShift = float64(sc.Count) + sc.Limbs.origin; sc.Basis.level.traits().multiplier == ifmaMultiplier {
		s.rankShift = float64(sc.Count) + digitTag
	}
	s.loadTables(drop)
}

// Plan works out the heads of the sums from the given index on. It returns a mask
// of the lanes that Round cannot round. Those have an infinite, NaN or extreme factor, terms too
// far apart, or a result near the end of the exponent range; or their bounds are too wide to give
// the sum's length and leading bits, as after deep cancellation.
func (s *PacketSum) Plan(index int) (failed uint8) {
	return planPacket(s, index)
}

func planPacketGeneric(s *PacketSum, index int) (failed uint8) {
	for lane := range PacketSize {
		if !s.planLane(index, lane) {
			failed |= 1 << lane
		}
	}
	return failed
}

// planLane works out the head of one sum and the scales of its terms, and reports whether
// Round can compute it.
func (s *PacketSum) planLane(index, lane int) bool {
	const far = 1 << 40
	ok, lowest, highest, top := true, 2.0*far, -2.0*far, -2.0*far
	for k := range s.terms {
		x, _ := s.Pairs[k].X.At(index + lane)
		y, _ := s.Pairs[k].Y.At(index + lane)
		t, live := &s.terms[k], float64(x.Form&y.Form&Ordinary)
		ok = ok && x.Form|y.Form <= Ordinary
		exp, lo, hi := float64(x.Exp+y.Exp), float64(x.Lo*y.Lo), float64(x.Hi*y.Hi)
		t.exp[lane], t.top[lane], t.scale[lane] = exp, exp+float64(x.Size+y.Size)-(1-live)*far, live
		t.mid[lane], t.radius[lane] = float64(x.Neg^y.Neg|1)*(lo+hi), hi-lo
		lowest, highest, top = min(lowest, exp+(1-live)*far), max(highest, exp-(1-live)*far), max(top, t.top[lane])
	}
	mid, radius := 0.0, s.slack
	for k := range s.terms {
		t := &s.terms[k]
		f := math.Ldexp(1, int(max(t.top[lane]-top, -200)))
		mid, radius = math.FMA(t.mid[lane], f, mid), math.FMA(t.radius[lane], f, radius)
	}
	hi, length := math.Frexp(math.Abs(mid) + radius)
	lo := math.Ldexp(math.Abs(mid)-radius, -length)
	top += float64(length - 1)
	base := top - s.prec - s.drop
	for k := range s.terms {
		t := &s.terms[k]
		t.scale[lane] *= Pow2(int64(min(max(t.exp[lane]-base, 0), Radix-1)), 0)
	}
	st := s.state
	st.lo[lane], st.hi[lane], st.exp[lane] = lo, hi, int64(top-s.prec)
	st.meta[lane] = s.meta | -(math.Float64bits(mid)>>63)<<56
	return ok && lo >= 0.5 && hi-lo <= s.maxWidth && math.Abs(top) <= maxPacketTop && lowest >= base && highest-base < Radix
}
