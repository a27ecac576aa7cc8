package galoisdiv

import (
	"math/big"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// Newton divides by way of a reciprocal. The iteration Z ← ⌊Z·(2P − Y·Z)/P⌋ rises to nearly
// P/Y, and doubles its correct bits each time. ⌊X·Z/P⌋ is then below the quotient by at most 4,
// which a few subtractions correct.
// The number of iterations does not depend on the dividend. The
// products reach P², so it works in a basis extended by further primes.
type Newton struct {
	narrow, wide *rns.Basis
	productBits  int
	twiceProduct rns.Int     // 2P
	low, high    placeValues // for the digits of the narrow basis, and for those above
	workspaces   *sync.Pool
	trace        tracer
}

// NewNewton prepares Newton's iteration on b.
func NewNewton(b *rns.Basis) (*Newton, error) {
	if err := checkChannels(b); err != nil {
		return nil, err
	}
	p, moduli := b.Product(), b.Moduli()
	extension := big.NewInt(1)
	for m := uint64(rns.MaxModulus); extension.Cmp(p) <= 0; m -= 2 {
		if isPrime(m) && !slices.Contains(moduli, m) {
			moduli = append(moduli, m)
			extension.Mul(extension, new(big.Int).SetUint64(m))
		}
	}
	wide, err := rns.NewBasis(moduli...)
	if err != nil {
		return nil, err
	}
	prepared := modword.NewAll(moduli)
	n := &Newton{
		narrow: b, wide: wide, productBits: p.BitLen(), twiceProduct: wide.NewInt(),
		low:        newPlaceValues(prepared, moduli[:b.Len()]),
		high:       newPlaceValues(prepared, moduli[b.Len():]),
		workspaces: newWorkspacePool(wide),
	}
	wide.Reduce(n.twiceProduct, p.Lsh(p, 1))
	return n, nil
}

// WithTrace is as [Divider.WithTrace].
func (n *Newton) WithTrace(trace func(step, value string)) *Newton {
	traced := *n
	traced.trace = trace
	return &traced
}

// QuoRem sets q to ⌊X/Y⌋ and r to X mod Y. Only the first guess at the
// reciprocal reads Y in binary.
func (n *Newton) QuoRem(q, r, x, y rns.Int) (Effort, error) {
	if y.IsZero() {
		return Effort{}, ErrDivisionByZero
	}
	w := takeWorkspace(n.workspaces)
	defer n.workspaces.Put(w)
	n.widen(w, w.x, x)
	n.widen(w, w.y, y)

	// Start with P/4 < Y·Z < P. That is why the final quotient is too small by at most 4.
	z := w.q
	n.wide.Reduce(z, new(big.Int).SetBit(new(big.Int), max(n.productBits-n.narrow.Big(y).BitLen()-1, 0), 1))
	var effort Effort
	for {
		if n.trace != nil {
			n.trace.printf("Z, near P/Y", "%v", n.wide.Big(z))
		}
		effort.Iterations++
		n.wide.Mul(w.t, w.y, z)
		n.wide.Sub(w.t, n.twiceProduct, w.t)
		n.mulOverProduct(w, w.t, z)
		if slices.Equal(w.t, z) {
			break
		}
		copy(z, w.t)
	}

	n.mulOverProduct(w, w.t, w.x)
	clear(w.q)
	w.take(w.t)
	if n.trace != nil {
		w.traceProgress(n.trace, "Q = X*Z/P")
	}
	effort.Corrections = w.correct(1, n.trace)
	copy(q, w.q)
	copy(r, w.x)
	return effort, nil
}

// widen sets z to x in the wide basis.
func (n *Newton) widen(w *workspace, z, x rns.Int) {
	digits := w.digits[:len(x)]
	n.narrow.MixedRadix(digits, x)
	n.low.evaluate(z, digits)
}

// mulOverProduct sets z to ⌊z·x/P⌋.
func (n *Newton) mulOverProduct(w *workspace, z, x rns.Int) {
	n.wide.Mul(z, z, x)
	n.wide.MixedRadix(w.digits, z)
	n.high.evaluate(z, w.digits[n.narrow.Len():])
}
