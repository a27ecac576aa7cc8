package rns

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// NewOnePassShifter returns the method that package rnsfp rounds with. It finds
// all D low bits of Σ cᵢ·Pᵢ − k·P at once, as a product with a table of limbs,
// turns them back into residues with a second, subtracts them and divides
// exactly. The moduli must be odd and below 2⁵⁰, and at most 4092.
//
// kernelName is "generic", "avx2" or "avx512", or "" for the fastest here.
func (b *Basis) NewOnePassShifter(kernelName string) (*Shifter, error) {
	if err := b.requireCoprime(2); err != nil {
		return nil, err
	}
	level, err := b.vectorLevel(kernelName)
	if err != nil {
		return nil, err
	}
	if _, err := residue.Check(b.Moduli()); err != nil {
		return nil, err
	}
	return &Shifter{b, onePassMethod{residue.New(b.Moduli(), level)}}, nil
}

type onePassMethod struct{ tables *residue.Basis }

// onePassScratch is an evaluator's room for the kernels, made on first use.
type onePassScratch struct {
	batch    residue.Batch
	residues []float64
}

func (m onePassMethod) shift(e *Evaluator, z, x Int, d uint, small bool) {
	if e.onePass == nil {
		e.onePass = &onePassScratch{residue.NewBatch(1, m.tables.Columns()), kernel.Aligned[float64](m.tables.Channels())}
	}
	moduli := e.basis.moduli
	batch, residues := &e.onePass.batch, e.onePass.residues[:len(moduli)]
	for i := range residues {
		residues[i] = float64(int64(x[i]))
	}
	batch.Rows[0] = kernel.Row{X: &residues[0], Z: &residues[0], Centre: e.centre(x, small)}
	limbs := residue.LimbsThroughBit(int(d))
	batch.ToLimbs(m.tables.Full(), 1, limbs)
	batch.PrepareShift(m.tables, 0, int(d), limbs)
	if e.trace != nil {
		e.tracef("r = X mod 2^D", "%v", limbsValue(batch.Limbs(0, limbs)))
	}
	batch.Shift(m.tables, 1, limbs)
	for i, r := range residues {
		z[i] = canonical(r, moduli[i].M)
	}
	if e.trace != nil {
		e.traceQuotient("(x - r)/2^D mod p", z)
	}
}

// centre returns an estimate of X/P. The kernels take k as the integer nearest to
// Σ cᵢ/pᵢ less this estimate, so its error may be nearly 1/2.
func (e *Evaluator) centre(x Int, small bool) float64 {
	if small {
		return 0.25
	}
	switch v := e.Interval(x); {
	case !v.Wraps():
		return float64(v.Lo+v.Hi) / float64(2*v.Unit)
	case e.nextToP(x):
		return 1
	}
	return 0
}

func limbsValue(limbs []uint64) *big.Int {
	v := new(big.Int)
	for _, limb := range slices.Backward(limbs) {
		v.Lsh(v, kernel.Radix).Add(v, new(big.Int).SetUint64(limb))
	}
	return v
}
