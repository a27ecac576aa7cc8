package kernel

import "math"

// A matrix product runs on one group of moduli at a time, a lane to a modulus,
// so numbers are never transposed. It takes the steps of the sum in pairs.
//
// A panel holds, for each of an even number of steps, one packed group from each
// of a tile's rows (or columns), and in one more step its seal: the sums of their a₀a₁
// in this layer of steps and the earlier ones.
//
// A packed residue is at most 5m/8 in size, since its scale is a power of two
// below 2^50. So AVX2 multiplies sums below 2^50.33, to a product below 2^101, or for
// compact moduli sums within 50/64·2^50 of the bias, of which each residue has half.
// The other levels add m to each, and their sums stay below 2^52.

// PanelWords returns the size of one group of a panel.
func PanelWords(lines, depth int) int { return (depth + 1) * lines * Group }

// Pack writes the terms for a [Stack]; a nil Y stands for 1. Group g of term i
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

// Seal writes the last step of a packed panel of the given lines, for one group. The
// panel of the layer before is sealed, or else nil.
func (md *Moduli) Seal(panel, before []uint64, lines, group, depth int) {
	step := lines * Group
	seal := panel[depth*step:][:step]
	if before == nil {
		clear(seal)
	} else {
		copy(seal, before[depth*step:])
	}
	switch md.level {
	case AVX512:
		sealAVX512(md, &panel[0], lines, group, depth)
	case AVX2:
		sealAVX2(md, &panel[0], lines, group, depth)
	default:
		for i, earlier := range seal {
			var sum Wide
			for k := i; k < depth*step; k += 2 * step {
				sum = sum.Plus(Times(panel[k], panel[k+step]))
			}
			seal[i] = math.Float64bits(md.reduceSum(sum, math.Float64frombits(earlier), group*Group+i%Group))
		}
	}
}
