package galoisdiv

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/impl/rns"
)

// QuoExact sets z to X/Y. If Y does not divide X it returns [ErrInexact], and
// leaves z unchanged.
//
// The quotient cannot be computed modulo a prime that divides Y. But the quotient is then
// below P over that prime, so the other primes determine it, and base extension supplies
// the missing residue. If X is also a multiple of each such prime, the result Q satisfies
// Q·Y ≡ X modulo P, so it is the true quotient exactly when Q·Y < P.
func (d *Divider) QuoExact(z, x, y rns.Int) error {
	if y.IsZero() {
		return ErrDivisionByZero
	}
	w := d.load(x, y)
	defer d.workspaces.Put(w)
	w.partition(func(c int) bool { return w.y[c] == 0 })
	for _, c := range w.known {
		w.q[c] = d.fields[c].Quo(w.x[c], w.y[c])
	}
	d.extend(w, w.q)
	if d.trace != nil {
		d.traceChannels(w.x, "/", w.y, w.q)
		for _, c := range w.lost {
			d.trace.printf("undetermined", "modulo %d; base extension gives %d", d.fields[c].Prime(), w.q[c])
		}
		d.trace.printf("candidate Q", "%v = %v, exact if Q*Y < P", w.q, d.channels.Big(w.q))
	}
	if slices.ContainsFunc(w.lost, func(c int) bool { return w.x[c] != 0 }) || w.evaluator.MulOverflows(w.q, w.y) {
		return fmt.Errorf("%w: %v does not divide %v", ErrInexact, d.channels.Big(w.y), d.channels.Big(w.x))
	}
	d.join(z, w.q)
	return nil
}

// Scale sets z to ⌊X/k⌋, where k is a product of moduli or of their prime
// factors: any divisor of P.
func (d *Divider) Scale(z, x rns.Int, k *big.Int) error {
	if k.Sign() <= 0 || new(big.Int).Rem(d.channels.Product(), k).Sign() != 0 {
		return fmt.Errorf("%v is not a product of the moduli", k)
	}
	w := d.load(x, x)
	defer d.workspaces.Put(w)
	d.channels.Reduce(w.y, k)
	w.partition(func(c int) bool { return w.y[c] == 0 })
	d.scale(w, w.x, d.trace)
	d.join(z, w.x)
	return nil
}

// scale divides x by the product of the primes in w.lost, rounding down. Dividing by a prime
// loses that prime's own residue, which base extension then restores.
func (d *Divider) scale(w *workspace, x rns.Int, trace tracer) {
	for i, c := range w.lost {
		d.strip(x, c, w.lost[i+1:])
		d.strip(x, c, w.known)
		if trace != nil {
			var rest []string
			for _, j := range slices.Concat(w.lost[i+1:], w.known) {
				rest = append(rest, fmt.Sprintf("%d mod %d", x[j], d.fields[j].Prime()))
			}
			trace.printf(fmt.Sprintf("(x - %d)/%d", x[c], d.fields[c].Prime()), "%s", strings.Join(rest, ", "))
		}
	}
	d.extend(w, x)
	if trace != nil {
		trace.printf("base extension", "%v = %v", x, d.channels.Big(x))
	}
}

// strip computes ⌊X/p⌋ in the channels others, where p is the prime of channel c. It
// subtracts X mod p, which makes the division exact.
func (d *Divider) strip(x rns.Int, c int, others []int) {
	residue, prime := x[c], d.cross[c]
	for _, j := range others {
		f := d.fields[j]
		x[j] = f.Quo(f.modulus.Sub(x[j], f.modulus.Reduce(residue)), prime[j])
	}
}

// extend computes the residues of x in the channels w.lost from those in w.known, by way of its
// mixed-radix digits. x must be below the product of the known primes.
func (d *Divider) extend(w *workspace, x rns.Int) {
	if len(w.lost) == 0 {
		return
	}
	copy(w.digits, x)
	for i, c := range w.known {
		d.strip(w.digits, c, w.known[i+1:])
	}
	for _, j := range w.lost {
		x[j] = 0
	}
	for _, c := range slices.Backward(w.known) {
		digit, prime := w.digits[c], d.cross[c]
		for _, j := range w.lost {
			f := d.fields[j]
			x[j] = f.modulus.Reduce(f.Mul(x[j], prime[j]) + digit)
		}
	}
}
