package kernel

import "unsafe"

// A Head is what a floating-point number has beside its residues. An ordinary
// number is M·2^Exp, where Lo ≤ |M|/2^Size ≤ Hi and Hi is in [1/2, 1]. A zero has
// only a sign.
//
// A head has the size of a group of four residues, so the same vector instructions load and
// transpose both. Assembly reads its last word, called meta, as a whole:
//
//	byte 0        8        16       24     28     29  31    32
//	     |   Lo   |   Hi   |  Exp   | Size | Form | 0 | Neg |
//	                                └───────── meta ────────┘
type Head struct {
	Lo, Hi float64
	Exp    int64
	Size   int32
	Form   uint8
	_      [2]byte
	Neg    int8 // Plus or Minus
}

// HeadBytes is the size of a Head.
const HeadBytes = int(unsafe.Sizeof(Head{}))

// The forms of a number. A number is regular if it is finite and not zero. The values are chosen so
// that two forms are both Ordinary exactly if their AND is 1, or their sum is 2.
const (
	Zero     = 0
	Ordinary = 1 // regular, and inside the exponent range however it is rounded
	Extreme  = 4 // regular, and near or past an end of the range
	Infinite = 8
	NaN      = 12
)

// A sign is kept as a mask, so that XOR multiplies signs.
const (
	Plus  int8 = 0
	Minus int8 = -1
)

// IsRegular reports whether the number is finite and not zero.
func (h *Head) IsRegular() bool { return h.Form == Ordinary || h.Form == Extreme }

// Top returns an n for which a regular magnitude lies in (2^(n−2), 2^n].
func (h *Head) Top() int64 { return h.Exp + int64(h.Size) }

// SpecialProduct returns the form of a product whose factors are not both regular, and whether it is 0·∞.
func SpecialProduct(x, y uint8) (form uint8, invalid bool) {
	switch {
	case x == NaN || y == NaN:
		return NaN, false
	case x != Infinite && y != Infinite:
		return Zero, false
	case x == Zero || y == Zero:
		return NaN, true
	}
	return Infinite, false
}

// A Run is numbers that are evenly spaced in memory. Its steps are in bytes.
type Run struct {
	Head              *Head
	Res               *float64
	HeadStep, ResStep int
}

// At returns number i, which must exist.
func (r Run) At(i int) (*Head, *float64) {
	return (*Head)(unsafe.Add(unsafe.Pointer(r.Head), i*r.HeadStep)), (*float64)(unsafe.Add(unsafe.Pointer(r.Res), i*r.ResStep))
}

// HeadAt returns the head of number i, which must exist.
func (r *Run) HeadAt(i int) *Head { return (*Head)(unsafe.Add(unsafe.Pointer(r.Head), i*r.HeadStep)) }

// A Pair is two runs whose numbers are multiplied one by one.
type Pair struct{ X, Y Run }
