package kernel

import "math"

const (
	// MaxPacketDivisor bounds a [PacketDivisor], so that 4097 residues modulo it, each
	// at most 7/8 of it, add up to less than 2^52.
	MaxPacketDivisor = 1 << 40
)

// Lanes holds one value for each number of a packet. A whole packet is a []Lanes, with an
// entry for each channel.
type Lanes [PacketSize]float64

// A PacketDivisor divides the numbers of a packet by one word K. It takes any moduli
// in [2, 2^50), even ones too, at most 4096 of them.
type PacketDivisor struct {
	table []divisorRow // for K, then for each modulus
}

// A divisorRow is the constants of one modulus, or of K, which assembly reads by offset:
//
//	byte 0   8     16       24         32           40
//	     | m | inv | weight | cofactor | reciprocal |
type divisorRow struct {
	m, inv     float64 // m and fl(1/m)
	weight     float64 // (P/m)⁻¹ mod m
	cofactor   float64 // P/m mod K; in the row of K, −P mod K
	reciprocal float64 // K⁻¹ mod m, of size at most m/2
}

// NewPacketDivisor starts the table of k, given −P mod k. Each modulus follows,
// in order, through Append.
func NewPacketDivisor(k, negatedProduct uint64) *PacketDivisor {
	return &PacketDivisor{[]divisorRow{{m: float64(k), inv: 1 / float64(k), cofactor: float64(negatedProduct)}}}
}

// Append adds the modulus m, with (P/m)⁻¹ mod m, P/m mod K and K⁻¹ mod m.
func (d *PacketDivisor) Append(m, weight, cofactor, reciprocal uint64) {
	row := divisorRow{float64(m), 1 / float64(m), float64(weight), float64(cofactor), float64(reciprocal)}
	if 2*reciprocal > m {
		row.reciprocal -= row.m
	}
	d.table = append(d.table, row)
}

// FractionError bounds the error of the fractions that Divide reports for n moduli:
// each of n additions rounds a sum below n, and each 1/m errs by 2^-53.
func FractionError(n int) float64 { return float64(n+2) * float64(n+2) * 0x1p-53 }

// Divide sets the packet z to ⌊X/K⌋. Residues give X only modulo P, so each lane has a centre, a
// guess at X/P, and X is taken to be the one with X/P within 1/2 of it. Divide replaces each
// centre by X/P, to within [FractionError]. z may be x.
//
// With c_i = x_i·weight_i, the rank k is the integer nearest to Σ c_i/m_i less
// the centre, and X mod K follows from X = Σ c_i·P/m_i − k·P. Lemma R covers
// every product, since |x_i − r|·|reciprocal_i| < (m_i + K)·m_i/2.
func (d *PacketDivisor) Divide(level Level, z, x []Lanes, centres *Lanes) {
	count := len(d.table) - 1
	divideByWord(level, z[:count], x[:count], d.table, centres)
}

func divideByWordGeneric(z, x []Lanes, table []divisorRow, centres *Lanes) {
	k, rows := &table[0], table[1:]
	for lane, centre := range centres {
		var sum, rest float64
		for i := range rows {
			row := &rows[i]
			c := mulMod(x[i][lane], row.weight, row.m, row.inv)
			sum = math.FMA(c, row.inv, sum)
			rest += mulMod(c, row.cofactor, k.m, k.inv)
		}
		rank := sum - centre + rounder - rounder
		centres[lane] = sum - rank
		rest = reduce(rest+mulMod(rank, k.cofactor, k.m, k.inv), 0, k.m, k.inv)
		if rest < 0 {
			rest += k.m
		}
		for i := range rows {
			row := &rows[i]
			z[i][lane] = mulMod(x[i][lane]-rest, row.reciprocal, row.m, row.inv)
		}
	}
}
