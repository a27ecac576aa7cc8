package kernel

import "math"

// A matrix product runs on one channel at a time, with a column in each lane, and takes the
// steps of the sum in pairs. A row's residue then goes to every lane by a plain load, and a
// channel has few enough residues to stay in the caches.
//
// A line is a row or a column. A panel holds one packed residue from each of its lines, for
// an even number of steps. One more step holds Winograd's correction: each line's sum of
// a₀a₁, over this layer of steps and the earlier ones, as a float64 residue.
//
//	| step 0: line 0, line 1, … | step 1 | … | step depth−1 | corrections |
//
// A packed residue is at most 5m/8 in size, since its scale is a power of two
// below 2^50. Winograd's identity multiplies sums of two packed residues:
//
//   - On AVX2 such a sum is below 2^50.33, so the product is below 2^101. For compact moduli each
//     residue also carries half the bias of Lemma B, and a sum lies within 50/64·2^50 of that bias.
//   - The other levels add m to each residue, to make it positive. Their sums stay below 2^52.

// PanelWords returns the size of a panel for one channel.
func PanelWords(lines, depth int) int { return (depth + 1) * lines }

// Pack writes terms as packed residues for an [Accumulator]; a nil Y stands for 1. Channel i
// of term k goes to dst[i·stride + k]. The terms are whole packets, and the scratch holds one.
func (md *Moduli) Pack(dst []uint64, stride int, terms []Term, scratch []float64) {
	_, _ = dst[(md.channels-1)*stride+len(terms)-1], scratch[PacketSize*md.channels-1]
	pack(md, dst, stride, terms, scratch)
}

func packGeneric(md *Moduli, dst []uint64, stride int, terms []Term) {
	for k, t := range terms {
		for i, r := range md.Slice(t.X) {
			m, inv := md.m[i], md.inv[i]
			if t.Y != nil {
				r = mulMod(r, md.Slice(t.Y)[i], m, inv)
			}
			dst[i*stride+k] = uint64(int64(scaleMod(r, t.Scale, m, inv) + m))
		}
	}
}

// Unpack fills z with whole packets of consecutive numbers, from the blocks that an
// [Accumulator] wrote: channel i of number k is at blocks[i·stride + k].
func (md *Moduli) Unpack(z, blocks []float64, stride int) {
	count := len(z) / md.channels
	_ = blocks[(md.channels-1)*stride+count-1]
	unpack(md, z, blocks, stride, count)
}

func unpackGeneric(md *Moduli, z, blocks []float64, stride, count int) {
	for i := range md.channels {
		for k, r := range blocks[i*stride:][:count] {
			z[k*md.channels+i] = r
		}
	}
}

// AddCorrection computes the corrections of a packed panel of the given lines, for one channel, and
// stores them after its last step. It adds those of the layer before, whose panel is nil if there is none.
func (md *Moduli) AddCorrection(panel, before []uint64, lines, channel, depth int) {
	correction := panel[depth*lines:][:lines]
	if before == nil {
		clear(correction)
	} else {
		copy(correction, before[depth*lines:])
	}
	addCorrection(md, panel, lines, channel, depth)
}

func addCorrectionGeneric(md *Moduli, panel []uint64, lines, channel, depth int) {
	correction := panel[depth*lines:][:lines]
	for i, earlier := range correction {
		var sum Int128
		for k := i; k < depth*lines; k += 2 * lines {
			sum = sum.Plus(Times(panel[k], panel[k+lines]))
		}
		correction[i] = math.Float64bits(md.reduceSum(sum, math.Float64frombits(earlier), channel))
	}
}
