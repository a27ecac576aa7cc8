package galoisdiv

import (
	"fmt"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// A Divider does index arithmetic on the numbers of one basis. Indices exist only modulo
// a prime, so it splits each composite modulus into its prime factors, which are called
// channels, and rejoins the results by the Chinese remainder theorem.
type Divider struct {
	channels *rns.Basis // the primes
	fields   []*Field   // by channel
	groups   []group    // by modulus
	cross    [][]uint64 // cross[i][j] is prime i modulo prime j
	trace    tracer

	products   func() []product
	workspaces *sync.Pool
}

// A group is the run of channels that makes up one modulus.
type group struct {
	modulus     modword.Modulus
	first       int
	idempotents []uint64 // each is 1 in its own channel and 0 in the others
}

// NewDivider builds the tables for b. No modulus may be divisible by a square,
// since the integers modulo a prime power are not a field.
func NewDivider(b *rns.Basis) (*Divider, error) {
	d := new(Divider)
	var primes []uint64
	var bytes uint64
	for _, m := range b.Moduli() {
		g := group{modulus: modword.New(m), first: len(primes)}
		for _, f := range factorize(m) {
			if f.power != f.prime {
				return nil, fmt.Errorf("index arithmetic cannot use modulus %d: it is divisible by the square of %d", m, f.prime)
			}
			if f.prime > maxPrime {
				return nil, errTooLarge(m)
			}
			if bytes += newLayout(f.prime).tableBytes(f.prime); bytes > MaxTableBytes {
				return nil, errTooLarge(m)
			}
			channel, cofactor := modword.New(f.prime), m/f.prime
			inverse, _ := channel.Inverse(cofactor)
			g.idempotents, primes = append(g.idempotents, cofactor*inverse), append(primes, f.prime)
		}
		if len(primes) > MaxChannels {
			return nil, fmt.Errorf("with modulus %d the basis has more than %d prime factors, the limit", m, MaxChannels)
		}
		d.groups = append(d.groups, g)
	}

	var err error
	if d.channels, err = rns.NewBasis(primes...); err != nil {
		return nil, err
	}
	for _, p := range primes {
		row := d.channels.NewInt()
		d.channels.SetUint64(row, p)
		d.fields, d.cross = append(d.fields, newField(p, leastRoot(p))), append(d.cross, row)
	}
	d.products = sync.OnceValue(func() []product { return sortedProducts(primes) })
	d.workspaces = newWorkspacePool(d.channels)
	return d, nil
}

// Fields returns the field of each channel, in the order of the moduli.
func (d *Divider) Fields() []*Field { return append([]*Field(nil), d.fields...) }

// TableBytes returns the size of the index tables of all channels.
func (d *Divider) TableBytes() (bytes uint64) {
	for _, f := range d.fields {
		bytes += f.TableBytes()
	}
	return bytes
}

// WithTrace returns a divider that shares d's tables and reports intermediate
// values to trace. The text is for reading and may change.
func (d *Divider) WithTrace(trace func(step, value string)) *Divider {
	traced := *d
	traced.trace = trace
	return &traced
}

// split sets z to the residues of x in every channel.
func (d *Divider) split(z, x rns.Int) {
	if len(z) == len(x) {
		copy(z, x)
		return
	}
	for i, g := range d.groups {
		for c := g.first; c < g.first+len(g.idempotents); c++ {
			z[c] = d.fields[c].modulus.Reduce(x[i])
		}
	}
}

// join undoes split: it sets z to the residues, for the moduli of the basis, of a number given by channel.
func (d *Divider) join(z, x rns.Int) {
	if len(z) == len(x) {
		copy(z, x)
		return
	}
	for i := range d.groups {
		g := &d.groups[i]
		z[i] = g.modulus.Dot(g.idempotents, x[g.first:])
	}
}

// load returns a workspace that holds the channels of x and y. The caller puts
// it back in d.workspaces.
func (d *Divider) load(x, y rns.Int) *workspace {
	w := takeWorkspace(d.workspaces)
	d.split(w.x, x)
	d.split(w.y, y)
	return w
}

// Mul sets z to x·y mod P.
func (d *Divider) Mul(z, x, y rns.Int) {
	w := d.load(x, y)
	defer d.workspaces.Put(w)
	for c, f := range d.fields {
		w.q[c] = f.Mul(w.x[c], w.y[c])
	}
	d.traceChannels(w.x, "*", w.y, w.q)
	d.join(z, w.q)
}

// Pow sets z to x^e mod P.
func (d *Divider) Pow(z, x rns.Int, e uint64) {
	w := d.load(x, x)
	defer d.workspaces.Put(w)
	for c, f := range d.fields {
		w.q[c] = f.Pow(w.x[c], e)
		if d.trace != nil {
			d.trace.printf(fieldName(f), "%s ^ %d = %s", withIndex(f, w.x[c]), e, withIndex(f, w.q[c]))
		}
	}
	d.join(z, w.q)
}

// QuoMod sets z to x·y⁻¹ mod P, which is X/Y only if Y divides X. It fails,
// leaving z unchanged, unless Y is coprime to P.
func (d *Divider) QuoMod(z, x, y rns.Int) error {
	w := d.load(x, y)
	defer d.workspaces.Put(w)
	for c, f := range d.fields {
		if w.y[c] == 0 {
			return fmt.Errorf("%w modulo %d: %v has no inverse", ErrDivisionByZero, f.Prime(), d.channels.Big(w.y))
		}
		w.q[c] = f.Quo(w.x[c], w.y[c])
	}
	d.traceChannels(w.x, "/", w.y, w.q)
	d.join(z, w.q)
	return nil
}
