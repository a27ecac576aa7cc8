package rns

import (
	"fmt"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A Batch holds many numbers of one basis in packets of eight, so that each takes
// a lane of a vector register and all eight are scaled at once.
type Batch struct {
	basis   *Basis
	level   kernel.Level
	count   int
	packets []kernel.Lanes // packet t has one entry for each modulus, from t·n
}

// NewBatch returns count zeros. The moduli must be below 2⁵⁰. The kernel is as
// for [Basis.NewOnePassShifter], and runs when the batch is a destination.
func (b *Basis) NewBatch(count int, kernelName string) (*Batch, error) {
	if count < 0 {
		return nil, fmt.Errorf("a batch cannot hold %d numbers", count)
	}
	level, err := b.vectorLevel(kernelName)
	if err != nil {
		return nil, err
	}
	batch := &Batch{basis: b, level: level, count: count}
	batch.packets = make([]kernel.Lanes, batch.packetCount()*b.Len())
	return batch, nil
}

// Len returns how many numbers the batch holds.
func (t *Batch) Len() int { return t.count }

// Set sets number i to x.
func (t *Batch) Set(i int, x Int) {
	packet, lane := t.place(i)
	for j := range packet {
		packet[j][lane] = float64(x[j])
	}
}

// At sets z to number i.
func (t *Batch) At(z Int, i int) {
	packet, lane := t.place(i)
	for j := range packet {
		z[j] = canonical(packet[j][lane], t.basis.moduli[j].M)
	}
}

// place returns the packet and the lane of number i.
func (t *Batch) place(i int) (packet []kernel.Lanes, lane int) {
	if i < 0 || i >= t.count {
		panic(fmt.Sprintf("rns: index %d is outside a batch of %d", i, t.count))
	}
	return t.packet(i / kernel.PacketSize), i % kernel.PacketSize
}

func (t *Batch) packetCount() int { return (t.count + kernel.PacketSize - 1) / kernel.PacketSize }

func (t *Batch) packet(index int) []kernel.Lanes {
	n := t.basis.Len()
	return t.packets[index*n : (index+1)*n]
}

// ScaleBatch is [Evaluator.Scale] for every number of x, on up to the given
// number of goroutines. A factor below 2⁴⁰ runs across the lanes; a larger one
// takes the numbers singly. z must be as long as x. It allocates a little.
func (e *Evaluator) ScaleBatch(z, x *Batch, f *Factor, goroutines int) {
	e.requireBasis(f.basis)
	e.scalePackets(z, x, goroutines, []*Factor{f}, func(e *Evaluator, v Int) { e.Scale(v, v, f) })
}

// ShiftBatch is ScaleBatch for [Evaluator.Shift]. It runs across the lanes if s is a step
// or radix shifter whose passes divide by less than 2⁴⁰, and otherwise takes the numbers singly.
func (e *Evaluator) ShiftBatch(z, x *Batch, d uint, s *Shifter, goroutines int) {
	e.requireBasis(s.basis)
	var passes []*Factor
	if steps, ok := s.method.(stepMethod); ok && d < uint(e.basis.product.BitLen()) {
		for left := d; left > 0; left -= min(left, uint(len(steps))) {
			passes = append(passes, steps[min(left, uint(len(steps)))-1])
		}
	}
	e.scalePackets(z, x, goroutines, passes, func(e *Evaluator, v Int) { e.Shift(v, v, d, s) })
}

// scalePackets divides every number by each factor of passes in turn. The first factor
// is the largest. If it is too large for the vector kernels, or there is none,
// scalePackets calls singly on each number instead.
func (e *Evaluator) scalePackets(z, x *Batch, goroutines int, passes []*Factor, singly func(*Evaluator, Int)) {
	e.requireBasis(z.basis)
	e.requireBasis(x.basis)
	if z.count != x.count {
		panic(fmt.Sprintf("rns: batches of %d and %d numbers", z.count, x.count))
	}
	var divisors []*kernel.PacketDivisor
	if len(passes) > 0 && passes[0].value < kernel.MaxPacketDivisor {
		for _, f := range passes {
			divisors = append(divisors, f.packetDivisor())
		}
	}

	packets := x.packetCount()
	workers := make([]*packetWorker, max(min(goroutines, packets), 1))
	var group sync.WaitGroup
	for i := range workers {
		work := func() {
			workers[i] = newPacketWorker(e, z, x)
			for t := i * packets / len(workers); t < (i+1)*packets/len(workers); t++ {
				if divisors != nil {
					workers[i].divide(t, divisors)
				} else {
					workers[i].eachNumber(t, singly)
				}
			}
		}
		if i < len(workers)-1 {
			group.Go(work)
		} else {
			work()
		}
	}
	group.Wait()
	for _, w := range workers {
		e.fallbacks.Rank += w.evaluator.fallbacks.Rank
	}
}

// A packetWorker is one goroutine's part in scaling a batch.
type packetWorker struct {
	evaluator *Evaluator
	z, x      *Batch
	number    Int
	spare     []kernel.Lanes
}

func newPacketWorker(parent *Evaluator, z, x *Batch) *packetWorker {
	e := parent.basis.NewEvaluator()
	e.unit, e.width, e.coarse = parent.unit, parent.width, parent.coarse
	return &packetWorker{e, z, x, e.basis.NewInt(), make([]kernel.Lanes, e.basis.Len())}
}

// eachNumber applies op to the numbers of packet t, one by one.
func (w *packetWorker) eachNumber(t int, op func(*Evaluator, Int)) {
	for i := t * kernel.PacketSize; i < min((t+1)*kernel.PacketSize, w.x.count); i++ {
		w.x.At(w.number, i)
		op(w.evaluator, w.number)
		w.z.Set(i, w.number)
	}
}

func allLanes(v float64) kernel.Lanes { return kernel.Lanes{v, v, v, v, v, v, v, v} }

// divide divides packet t by each divisor in turn. The kernel needs a guess at X/P, good to
// within 1/2, to find the rank k, and returns the fraction X/P that it found. The first pass
// guesses 1/2, which can fail for an X next to 0 or P, and is then repeated with a better guess.
// After one division X < P/2, so the guess 1/4 is always good enough.
func (w *packetWorker) divide(t int, divisors []*kernel.PacketDivisor) {
	z, x, level := w.z.packet(t), w.x.packet(t), w.z.level
	first := z
	if w.z == w.x {
		first = w.spare
	}
	centres := allLanes(0.5)
	divisors[0].Divide(level, first, x, &centres)
	if w.recentre(t, &centres) {
		divisors[0].Divide(level, first, x, &centres)
	}
	if w.z == w.x {
		copy(z, first)
	}
	for _, divisor := range divisors[1:] {
		centres = allLanes(0.25)
		divisor.Divide(level, z, z, &centres)
	}
}

// recentre finds the fractions that are so near 0 or 1 that the kernel may have mistaken one end
// for the other. It sets each to the true end, by the exact fallback, and reports whether any was mistaken.
func (w *packetWorker) recentre(t int, fractions *kernel.Lanes) (wrapped bool) {
	margin := 2 * kernel.FractionError(len(w.number))
	for lane := range min(kernel.PacketSize, w.x.count-t*kernel.PacketSize) {
		fraction := fractions[lane]
		if margin < fraction && fraction < 1-margin {
			continue
		}
		w.x.At(w.number, t*kernel.PacketSize+lane)
		fractions[lane] = 0
		if w.evaluator.nextToP(w.number) {
			fractions[lane] = 1
		}
		wrapped = wrapped || (fraction > 0.5) != (fractions[lane] == 1)
	}
	return wrapped
}

// newPacketDivisor returns the factor's table for the vector kernels.
func (f *Factor) newPacketDivisor() *kernel.PacketDivisor {
	d := kernel.NewPacketDivisor(f.value, f.negated)
	for i, m := range f.basis.moduli {
		d.Append(m.M, f.basis.weights[i].value, f.cofactors[i], f.channels[i].inverse.Value)
	}
	return d
}

// vectorLevel returns the named kernel, or the fastest for "". It is an error if this
// processor lacks the kernel, or if a modulus of b is too large for it.
func (b *Basis) vectorLevel(name string) (kernel.Level, error) {
	for _, m := range b.moduli {
		if m.M >= 1<<kernel.Radix {
			return 0, fmt.Errorf("the vector kernels need moduli below 2^%d, and %d is not", kernel.Radix, m.M)
		}
	}
	return namedLevel(name)
}

// namedLevel returns the named kernel, or the fastest for "", if this processor has it.
func namedLevel(name string) (kernel.Level, error) {
	if name == "" {
		return kernel.Best(), nil
	}
	level, known := kernel.ParseLevel(name)
	if !known || !level.Supported() {
		return 0, fmt.Errorf("kernel %q cannot run here: the fastest that can is %v", name, kernel.Best())
	}
	return level, nil
}

// canonical moves a kernel's residue from the range (−m, m) into [0, m).
func canonical(r float64, m uint64) uint64 {
	v := int64(r)
	return uint64(v + int64(m)&(v>>63))
}
