package kernel

import (
	"math"
	"unsafe"
)

// A matrix product runs on one group of moduli at a time, a lane to a modulus,
// so numbers are never transposed. It takes the steps of the sum in pairs.
//
// A panel holds, for each of an even number of steps, one packed group from each
// of a tile's rows (or columns), and in one more step the sums of their a₀a₁.
//
// A packed residue is at most 5m/8 in size, since its scale is a power of two
// below 2^50. So AVX2 multiplies sums below 2^50.33, to a product below 2^101, or for
// compact moduli sums within 50/64·2^50 of the bias, of which each residue has half.
// The other levels add m to each, and their sums stay below 2^52.

// MaxTileDepth bounds the steps of a panel: each pair adds less than 2^54 to the
// high half of a wide sum.
const MaxTileDepth = 512

// TileShape returns the rows and columns of the block that [Moduli.Tile] computes.
func (l Level) TileShape() (rows, columns int) {
	if l == AVX512 {
		return 6, 4
	}
	return 2, 2
}

// Pack writes the terms for [Moduli.Tile]; a nil Y stands for 1. Group g of term i
// goes to dst[g·stride + i·Group:].
func (md *Moduli) Pack(dst []uint64, stride int, terms []Term) {
	_ = dst[(md.lanes/Group-1)*stride+len(terms)*Group-1]
	switch md.level {
	case AVX512:
		packAVX512(md, &dst[0], stride, terms)
	case AVX2:
		packAVX2(md, &dst[0], stride, terms)
	default:
		packGeneric(md, dst, stride, terms)
	}
}

func packGeneric(md *Moduli, dst []uint64, stride int, terms []Term) {
	for k, t := range terms {
		for i, r := range md.Slice(t.X) {
			m, inv := md.m[i], md.inv[i]
			if t.Y != nil {
				r = mulMod(r, md.Slice(t.Y)[i], m, inv)
			}
			dst[i/Group*stride+k*Group+i%Group] = uint64(int64(scaleMod(r, t.Scale, m, inv) + m))
		}
	}
}

// Seal writes the last step of a packed panel of the given lines, for one group.
func (md *Moduli) Seal(panel []uint64, lines, group, depth int) {
	_ = panel[(depth+1)*lines*Group-1]
	switch md.level {
	case AVX512:
		sealAVX512(md, &panel[0], lines, group, depth)
	case AVX2:
		sealAVX2(md, &panel[0], lines, group, depth)
	default:
		step := lines * Group
		for i := range step {
			var sum Wide
			for k := i; k < depth*step; k += 2 * step {
				sum = sum.Plus(Times(panel[k], panel[k+step]))
			}
			panel[depth*step+i] = math.Float64bits(md.reduceSum(sum, 0, group*Group+i%Group))
		}
	}
}

// Tile adds the product of two sealed panels to one group of a block of numbers.
// The block's first number is at z, and its rows are width numbers apart. It
// prefetches from ahead bytes after b on, pace bytes for each pair of steps.
func (md *Moduli) Tile(z *float64, width, group int, a, b *uint64, depth, ahead, pace int) {
	switch md.level {
	case AVX512:
		tileAVX512(md, z, width, group, a, b, depth, ahead, pace)
	case AVX2:
		tileAVX2(md, z, width, group, a, b, depth, ahead, 4*pace) // it takes four pairs at a time
	default:
		tileGeneric(md, z, width, group, a, b, depth)
	}
}

func tileGeneric(md *Moduli, z *float64, width, group int, a, b *uint64, depth int) {
	const side, step = 2, 2 * Group
	block := md.numbers(z, (side-1)*width+side)
	as, bs := unsafe.Slice(a, (depth+1)*step), unsafe.Slice(b, (depth+1)*step)
	for entry := range side * side * Group {
		i, j, l := entry/step, entry/Group%side, entry%Group
		row, column := as[i*Group+l:], bs[j*Group+l:]
		var sum Wide
		for k := 0; k < depth*step; k += 2 * step {
			sum = sum.Plus(Times(row[k]+column[k+step], row[k+step]+column[k]))
		}
		r := &block[(i*width+j)*md.lanes+group*Group+l]
		*r = md.reduceSum(sum, *r-math.Float64frombits(row[depth*step])-math.Float64frombits(column[depth*step]), group*Group+l)
	}
}
