package residue

import "github.com/rnsbench/rnsbench/impl/internal/modword"

// Gaussian holds the constants of the quadratic residue number system, which multiplies Gaussian integers
// with two real products. Let j² ≡ −1 modulo every modulus. Then x + yi ↦ x + jy and x + yi ↦ x − jy both
// preserve sums and products. From the two images u and v of a number, x = (u + v)/2 and y = (v − u)·j/2.
type Gaussian struct {
	Root     *float64 // j, or nil if some modulus has none
	Half     *float64 // 1/2
	HalfRoot *float64 // j/2
}

// Gaussian returns the constants of b.
func (b *Basis) Gaussian() *Gaussian {
	if g := b.gaussian.Load(); g != nil {
		return g
	}
	g := &Gaussian{b.NewNumber(), b.NewNumber(), b.NewNumber()}
	for i := range b.Channels() {
		root, ok := rootOfMinusOne(b.Modulus(i))
		if !ok {
			g = new(Gaussian)
			break
		}
		b.Slice(g.Root)[i], b.Slice(g.Half)[i] = float64(root), float64(b.Modulus(i)/2+1)
	}
	if g.Root != nil {
		b.Mul(g.HalfRoot, g.Half, g.Root)
	}
	b.gaussian.Store(g)
	return g
}

// rootOfMinusOne looks for a j with j² ≡ −1 (mod m). For a prime m ≡ 1 (mod 4) it finds one, since under the
// generalised Riemann hypothesis some base below 2·ln²m is not a square (Bach, "Explicit Bounds for Primality
// Testing and Related Problems", 1990). For a composite m it may miss a root, which costs only time.
func rootOfMinusOne(m uint64) (root uint64, ok bool) {
	const maxBase = 2500
	return new(modword.New(m)).RootOfMinusOne(maxBase)
}
