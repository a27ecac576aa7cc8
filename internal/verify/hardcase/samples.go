package hardcase

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// Sample is the kind of the cases of [Samples].
const Sample Kind = "sample"

// Columns hold operands as arrays of a C type do: one for each operand of the operation.
// An integer is an int64.
type Columns [][]byte

// An Encoded stream can write its operands without building requests, which is a hundred
// times as fast.
type Encoded interface {
	Stream
	// Run returns the request of case first, without its operands, and the index from which
	// that changes.
	Run(first int) (blank arith.Request, end int)
	// Encode writes the operands of the cases from first up to end.
	Encode(first, end int, into Columns)
}

// SampleRun is how many samples in a row have one rounding mode.
const SampleRun = 4096

// Samples is an endless stream of cheap random operands in one of C's types. Hard cases find
// the errors of rounding, and these find what is wrong on a stretch of operands: a bad entry
// in a table, or a branch that tests the wrong bound.
//
// A sample is drawn as a position: the exponent field of its encoding, and the leading bits of
// its fraction. The position of a negative number is the complement of its magnitude's, so that
// positions ascend with the numbers.
type Samples struct {
	op     arith.Op
	format ieee.Format
	modes  []arith.Mode
	key    uint64

	fractionBits int    // in a position
	allowed      []span // for each operand, by the user
	domain       span   // of the first operand, where the function is real
}

// A span is the positions from low to high.
type span struct{ low, high int64 }

func (s span) holds(position int64) bool { return s.low <= position && position <= s.high }

// NewSamples returns the samples of op, whose operands keep to their domains; a nil one holds
// everything. It returns nil if a domain is too narrow to have samples.
func NewSamples(op arith.Op, format ieee.Format, modes []arith.Mode, seed uint64, domains []*Interval) *Samples {
	s := &Samples{op: op, format: format, modes: modes, key: mix(mix(^seed) ^ uint64(op)<<32 ^ uint64(format.Prec))}
	if s.fractionBits = int(format.Prec) - 1; format.Width > 64 {
		s.fractionBits = 48
	}
	low, high := op.Domain()
	s.domain = s.spanOf(&Interval{arith.FromFloat64(low), arith.FromFloat64(high)})
	for _, domain := range domains {
		allowed := s.spanOf(domain)
		if allowed.low > allowed.high {
			return nil
		}
		s.allowed = append(s.allowed, allowed)
	}
	return s
}

// spanOf returns the positions whose numbers are all finite and in the interval, which may be nil.
func (s *Samples) spanOf(in *Interval) span {
	finite := (2*s.format.Emax+1)<<s.fractionBits - 1
	if in == nil {
		return span{^finite, finite}
	}
	position := func(v arith.Value) int64 {
		n := ieee.Scale{Prec: s.format.Prec, Range: s.format.Range}.Ordinal(s.format.Round(v, s.format.Prec, arith.TowardZero).Value)
		return n.Rsh(n, s.format.Prec-1-uint(s.fractionBits)).Int64()
	}
	return span{max(position(in.Low), ^finite-1) + 1, min(position(in.High), finite+1) - 1}
}

// Run implements [Encoded].
func (s *Samples) Run(first int) (blank arith.Request, end int) {
	run := first / SampleRun
	return arith.Request{Op: s.op, Prec: s.format.Prec, Mode: s.modes[run%len(s.modes)]}, first + min(SampleRun-first%SampleRun, math.MaxInt-first)
}

// Each implements [Stream].
func (s *Samples) Each(first, end int, yield func(int, arith.Request, Kind)) {
	operands, _ := s.op.Arity()
	one := make(Columns, operands)
	for k := range one {
		one[k] = make([]byte, 16)
	}
	for i := first; i < end; i++ {
		r, _ := s.Run(i)
		s.Encode(i, i+1, one)
		for _, column := range one[:len(s.allowed)] {
			r.Args = append(r.Args, s.format.FromBytes(column))
		}
		if mathfn.TakesInteger(s.op) {
			r.N = big.NewInt(int64(binary.LittleEndian.Uint64(one[1])))
		}
		yield(i, r, Sample)
	}
}

// Encode implements [Encoded].
func (s *Samples) Encode(first, end int, into Columns) {
	size, takesInteger := s.format.Size(), mathfn.TakesInteger(s.op)
	for i := first; i < end; i++ {
		random := splitMix(mix(s.key + uint64(i)))
		// Several operands would seldom all be of modest size by chance.
		modest, previous := len(s.allowed) > 1 && random.next()%2 == 0, int64(0)
		for k, allowed := range s.allowed {
			position, filler := s.operand(&random, k, previous, modest)
			if !allowed.holds(position) {
				position = allowed.low + int64(random.next()%(uint64(allowed.high-allowed.low)+1))
			}
			s.put(into[k][(i-first)*size:], position, filler)
			previous = position
		}
		if takesInteger { // of either sign, and of up to 3, 6, 9 or 12 bits
			choice := random.next()
			binary.LittleEndian.PutUint64(into[1][8*(i-first):], uint64(int64(choice)>>(60-choice%4*3)))
		}
	}
}

// operand draws operand k, with the bits that its position lacks. One first operand in eight is
// drawn without regard to the function's domain, since a library must give NaN outside it.
func (s *Samples) operand(random *splitMix, k int, previous int64, modest bool) (position int64, filler uint64) {
	choice := random.next()
	if k > 0 && !modest && choice%4 == 0 { // operands of like size
		size := max(previous, ^previous) + int64(random.next()>>(61-s.fractionBits)) - 4<<s.fractionBits
		return max(size, 0) ^ -int64(choice>>63), random.next()
	}
	for range 8 {
		position, filler = s.number(random, modest)
		if s.allowed[k].holds(position) && (k > 0 || choice%8 == 0 || s.domain.holds(position)) {
			break
		}
	}
	return position, filler
}

// number draws a number of either sign. Unless it is to be modest, a quarter are uniform over all encodings, a quarter lie
// where a term of a series still counts, and the rest where functions change their methods.
func (s *Samples) number(random *splitMix, modest bool) (position int64, filler uint64) {
	choice, bias := random.next(), s.format.Emax
	fraction := int64(random.next() >> (64 - s.fractionBits))
	between := func(low, high int64) int64 { return low + int64(choice>>32*uint64(high-low+1)>>32) }
	shift := int(choice>>8&0xffff) * s.fractionBits >> 16
	filler = random.next()
	switch reach := int64(s.format.Prec) + 11; {
	case modest:
		position = between(bias-4, bias+4)<<s.fractionBits | fraction
	case choice%16 < 4:
		if position = between(0, 2*bias)<<s.fractionBits | fraction; position == fraction {
			position >>= shift // a subnormal of any length
		}
	case choice%16 < 8:
		position = between(bias-reach, bias+reach)<<s.fractionBits | fraction
	case choice%16 < 14:
		position = between(bias-6, bias+10)<<s.fractionBits | fraction
	case choice%16 == 14: // next to 1
		position = bias<<s.fractionBits + (fraction>>shift ^ -int64(choice>>4&1))
	default: // a whole number, or a simple fraction
		drop := s.fractionBits - 1 - shift%12
		position, filler = between(bias-2, bias+12)<<s.fractionBits|fraction>>drop<<drop, 0
	}
	return position ^ -int64(choice>>5&1), filler
}

// put writes the encoding at a position, whose further bits come from filler.
func (s *Samples) put(b []byte, position int64, filler uint64) {
	sign, size := uint64(position)>>63, uint64(max(position, ^position))
	switch s.format.Width {
	case 32:
		binary.LittleEndian.PutUint32(b, uint32(sign<<31|size))
	case 64:
		binary.LittleEndian.PutUint64(b, sign<<63|size)
	case 80:
		binary.LittleEndian.PutUint64(b, min(size>>48, 1)<<63|size<<16>>1|filler>>49)
		binary.LittleEndian.PutUint64(b[8:], sign<<15|size>>48)
	default:
		binary.LittleEndian.PutUint64(b, filler)
		binary.LittleEndian.PutUint64(b[8:], sign<<63|size)
	}
}

// A splitMix is the state of SplitMix64, which is cheap to seed for every sample.
type splitMix uint64

func (s *splitMix) next() uint64 {
	*s += 0x9e3779b97f4a7c15
	return mix(uint64(*s))
}
