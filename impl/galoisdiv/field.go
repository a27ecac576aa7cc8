package galoisdiv

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// A Field is GF(p) with its index tables. Its methods take elements below p.
type Field struct {
	modulus modword.Modulus
	root    uint64
	order   uint32   // p − 1
	index   []uint32 // by element; 0 has none
	element []uint32 // by index: the anti-index

	// The tables of QuoSplit. An address is an index split into bit fields; see layout.
	layout          layout
	packed, negated []uint32 // by element: the address of its index, and of minus its index
	atAddress       []uint32 // by address: the element
}

// NewField builds the tables of the prime p for the primitive root g, or for
// the least primitive root if g is 0.
func NewField(p, g uint64) (*Field, error) {
	if err := checkPrime(p); err != nil {
		return nil, err
	}
	if g == 0 {
		g = leastRoot(p)
	} else if !rootTest(p)(g) {
		return nil, fmt.Errorf("%d is not a primitive root of %d", g, p)
	}
	return newField(p, g), nil
}

func newField(p, g uint64) *Field {
	layout := newLayout(p)
	f := &Field{
		modulus: modword.New(p), root: g, order: uint32(p - 1), layout: layout,
		index: make([]uint32, p), element: make([]uint32, p-1),
		packed: make([]uint32, p), negated: make([]uint32, p), atAddress: make([]uint32, layout.addresses()),
	}
	one := layout.address(1)
	power, address := uint64(1), uint32(0)
	for i := range f.order {
		f.index[power], f.element[i] = i, uint32(power)
		f.packed[power], f.atAddress[address] = address, uint32(power)
		power, address = f.modulus.Mul(power, g), layout.add(address, one)
	}
	for i, x := range f.element {
		f.negated[x] = f.packed[f.antiIndex(f.order-uint32(i))]
	}
	return f
}

// Prime returns p.
func (f *Field) Prime() uint64 { return f.modulus.M }

// Root returns the primitive root that the indices refer to.
func (f *Field) Root() uint64 { return f.root }

// TableBytes returns the size of all the field's tables.
func (f *Field) TableBytes() uint64 { return f.layout.tableBytes(f.Prime()) }

// Index returns the i in [0, p−2] with gⁱ ≡ x, or false for 0, which has none.
func (f *Field) Index(x uint64) (i uint64, ok bool) { return uint64(f.index[x]), x != 0 }

// AntiIndex returns gⁱ mod p, for any i.
func (f *Field) AntiIndex(i uint64) uint64 { return uint64(f.element[i%uint64(f.order)]) }

// antiIndex is AntiIndex for i below 2(p−1).
func (f *Field) antiIndex(i uint32) uint64 { return uint64(f.element[min(i, i-f.order)]) }

// Mul returns x·y mod p.
func (f *Field) Mul(x, y uint64) uint64 {
	if x == 0 || y == 0 {
		return 0
	}
	return f.antiIndex(f.index[x] + f.index[y])
}

// Quo returns x·y⁻¹ mod p. It panics with [ErrDivisionByZero] if y is 0.
func (f *Field) Quo(x, y uint64) uint64 {
	if y == 0 {
		panic(ErrDivisionByZero)
	}
	if x == 0 {
		return 0
	}
	return f.antiIndex(f.index[x] + f.order - f.index[y])
}

// Pow returns x^e mod p, with 0⁰ = 1.
func (f *Field) Pow(x, e uint64) uint64 {
	if x == 0 && e > 0 {
		return 0
	}
	return f.AntiIndex(e % uint64(f.order) * uint64(f.index[x]))
}
