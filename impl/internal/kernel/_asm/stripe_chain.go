package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachLimb goes through the limbs after the first: in pairs, and then any that is left.
func eachLimb(limbs reg.Register, pair, single func(row int)) {
	done := newLabel("done")
	for row := 1; row < maxChainLimbs; row += 2 {
		CMPQ(limbs, U8(row+1))
		if row+1 == maxChainLimbs {
			JLT(done)
			single(row)
			break
		}
		more := newLabel("more")
		JGT(more)
		JLT(done)
		single(row)
		JMP(done)
		mark(more)
		pair(row)
	}
	mark(done)
}

// chainStripe is to AVX2 what montgomeryStripe is to IFMA, on two moduli of the whole
// stripe at a time. The sum joins the first limb, whose row of the table it shares.
func (s isa) chainStripe() {
	s.begin("chainStripe", "md, s uintptr")
	stripe := argument("s")
	sums, digits := get(field(stripe, "Stripe_sums")), get(field(stripe, "Stripe_digits"))
	table, limbs := get(field(get(field(stripe, "Stripe_tables")), "stripeTables_chain")), get(field(stripe, "Stripe_limbs"))
	limb := func(row, half int) Mem { return Mem{Base: digits, Disp: row*laneBytes + half*s.bytes} }
	sum := func(j, half int) Mem { return Mem{Base: sums, Disp: j*laneBytes + half*s.bytes} }
	entry := func(name string, row, j int) vector {
		return s.broadcast(field(table, "chainColumns_"+name).Offset(16*row + 8*j))
	}

	// Every chain starts from the carry, less the products of the limbs in pairs.
	var starts [2]chain
	for half := range starts {
		carry := field(get(field(stripe, "Stripe_state")), "stripeState_carry").Offset(half * s.bytes)
		starts[half] = chain{s, s.load(float(chainBase)), s.load(carry)}
	}
	eachLimb(limbs, func(row int) {
		for half, start := range starts {
			start.mulAdd(s.apply(VSUBPD, limb(row, half), s.zero()), limb(row+1, half))
		}
	}, func(int) {})
	highs := AllocLocal(laneBytes)
	for half, start := range starts {
		VMOVUPD(start.high, highs.Offset(half*s.bytes))
	}

	countDown(get(field(argument("md"), "Moduli_lanes")), U8(2), func() {
		var chains [2][2]chain
		for j := range chains {
			rest, t := entry("rest", 0, j), entry("limbs", 0, j)
			for half, start := range starts {
				chains[j][half] = chain{s, s.load(highs.Offset(half * s.bytes)), s.apply(VADDPD, start.low, rest)}
				chains[j][half].mulAdd(s.apply(VSUBPD, sum(j, half), s.load(limb(0, half))), t)
			}
		}
		eachLimb(limbs, func(row int) {
			for j := range chains {
				t0, t1 := entry("limbs", row, j), entry("limbs", row+1, j)
				for half, c := range chains[j] {
					c.mulAdd(s.pairSum(limb(row, half), t1), s.pairSum(limb(row+1, half), t0))
				}
			}
		}, func(row int) {
			for j := range chains {
				t := entry("limbs", row, j)
				for half, c := range chains[j] {
					c.mulAdd(t, s.load(limb(row, half)))
				}
			}
		})
		bias := s.load(float(rounder))
		for j := range chains {
			m, inv, base := entry("m", 0, j), entry("inv", 0, j), entry("base", 0, j)
			lockstep(2, func(half int) { VMOVUPD(chains[j][half].residue(m, inv, base, bias), sum(j, half)) })
		}
		LEAQ(field(table, "chainColumns__size"), table)
		SUBQ(I8(-2*laneBytes), sums)
	})
	end()
}
