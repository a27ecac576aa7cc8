package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

const (
	maxChainLimbs = 6
	chainBase     = 3 << 102 // every partial sum stays in its binade
)

// A chain is a short sum of products in float64s: see Lemma C.
type chain struct {
	isa
	high, low vector
	// one, unless it is nil, holds 1.0. One addition is then done as a fused multiply-add by it,
	// which moves work to the multipliers from the adders, which have two thirds of it.
	one vector
}

// mulAdd adds x·y: its multiple of 2^51 to the high part, and the rest to the low.
func (c chain) mulAdd(x vector, y Op) {
	lost := c.load(c.high)
	VFMADD231PD(y, x, c.high)
	VSUBPD(c.high, lost, lost)
	VFMADD231PD(y, x, lost)
	if c.one == nil {
		VADDPD(lost, c.low, c.low)
	} else {
		VFMADD231PD(c.one, lost, c.low)
	}
}

// residue reduces the sum less base, and uses up the chain. bias holds rounder.
func (c chain) residue(m, inv, base Op, bias vector) vector {
	emit(VSUBPD, c.fit(base), c.high, c.high)
	q := c.apply(VADDPD, c.low, c.high)
	emit(VFMADD132PD, inv, c.fit(bias), q)
	emit(VSUBPD, c.fit(bias), q, q)
	emit(VFNMADD231PD, m, q, c.high)
	return c.apply(VADDPD, c.low, c.high)
}
