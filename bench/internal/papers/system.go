package papers

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/primes"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// A system is a basis to measure on.
type system struct {
	*rns.Basis
	p     *big.Int
	label string // tells it from others of its size; may be empty

	// What the user has fixed, or else nil or 0.
	divisor, shift *uint64
	further        []uint64
	drop, count    int // of moduli to drop, and of numbers in a batch
	plaintext      uint64
}

func newSystem(moduli []uint64, label string) (system, error) {
	b, err := rns.NewBasis(moduli...)
	if err != nil {
		return system{}, err
	}
	return system{Basis: b, p: b.Product(), label: label}, nil
}

// systems returns the user's bases, or else the defaults. Each is labelled by
// its moduli, unless they are the 2018 paper's.
func systems(c timing.Config, quick, full [][]uint64) ([]system, error) {
	var all []system
	for i, moduli := range timing.Choose(c, c.Bases, quick, full) {
		label := ""
		if len(c.Bases) > 0 || moduli[0] != firstPaperPrime {
			label = "moduli=" + describeList(moduli)
		}
		if len(c.Bases) > 0 && slices.Max(moduli) >= largeModulus {
			label = "moduli=" + primes.Describe(moduli)
		}
		for slices.ContainsFunc(all, func(s system) bool { return s.label == label && s.Len() == len(moduli) }) {
			label += "'"
		}
		s, err := newSystem(moduli, label)
		if err != nil {
			return nil, err
		}
		if len(c.Divisors) > 0 {
			s.divisor = &c.Divisors[i]
		}
		if len(c.Shifts) > 0 {
			s.shift = &c.Shifts[i]
		}
		if len(c.Further) > 0 {
			s.further = c.Further[i]
		}
		if len(c.Drops) > 0 {
			s.drop = int(c.Drops[i])
		}
		if len(c.Plaintexts) > 0 {
			s.plaintext = c.Plaintexts[i]
		}
		if len(c.Sizes) == 1 {
			s.count = c.Sizes[0]
		}
		all = append(all, s)
	}
	return all, nil
}

// From largeModulus on, the sizes of a user's moduli say more than their digits.
const largeModulus = 1 << 24

// inEachSize repeats a suite's cases for each size of batch that the user asks for.
func inEachSize(list func(timing.Config) ([]timing.Case, error)) func(timing.Config) ([]timing.Case, error) {
	// bytesPerResidue covers a number's copies for every contender, and its text for a program.
	const bytesPerResidue = 400
	return func(c timing.Config) (all []timing.Case, err error) {
		if len(c.Sizes) == 0 {
			return list(c)
		}
		for _, size := range c.Sizes {
			one := c
			one.Sizes = []int{size}
			cases, err := list(one)
			if err != nil {
				return nil, err
			}
			for _, sized := range cases {
				if sized.Contenders != nil {
					sized.Row.Variant = strings.TrimSpace(fmt.Sprint(sized.Row.Variant, " numbers=", size))
					sized.Bytes = bytesPerResidue * float64(size) * float64(max(sized.Row.Size, 1))
				} else if size != c.Sizes[0] {
					continue // a row of figures is the same for every size
				}
				all = append(all, sized)
			}
		}
		return all, nil
	}
}

func describeList(moduli []uint64) string {
	if len(moduli) == 1 {
		return fmt.Sprint(moduli[0])
	}
	return fmt.Sprintf("%d..%d", moduli[0], moduli[len(moduli)-1])
}

// fixing returns s with a value that the user has fixed in its label.
func (s system) fixing(name, value string) system {
	s.label += " " + name + "=" + value
	return s
}

// firstPaperPrime starts the bases of the 2018 paper. It does not list them,
// but consecutive primes from here give all eight of its products.
const firstPaperPrime = 103

func paperBases(sizes ...int) (bases [][]uint64) {
	for _, n := range sizes {
		bases = append(bases, primes.From(firstPaperPrime, n))
	}
	return bases
}

// row returns the labels of a row on s.
func (s system) row(table, op string, variant ...string) result.Row {
	return result.Row{
		Table: table, Op: op, Size: s.Len(), SizeName: "moduli", Per: "operation", Basis: s.label, BasisBits: s.p.BitLen(),
		Variant: strings.TrimSpace(s.label + " " + strings.Join(variant, " ")),
	}
}

func valuesLabel(v timing.Values) string { return "values=" + string(v) }

// operandCount returns the user's size of batch. Without one it returns up to most, and fewer on
// a basis so long that one conversion, at n² steps, takes milliseconds.
func (s system) operandCount(most int) int {
	return cmp.Or(s.count, min(max(1<<22/(s.Len()*s.Len()), 2), most))
}

// residues converts values modulo P.
func (s system) residues(values []*big.Int) []rns.Int {
	numbers := zeros(len(values), s.Len())
	for i, v := range values {
		s.Reduce(numbers[i], v)
	}
	return numbers
}

// zeros returns count numbers of n residues, which lie side by side in memory.
func zeros(count, n int) []rns.Int {
	return slices.Collect(slices.Chunk(make(rns.Int, count*n), n))
}

var one = big.NewInt(1)

// below returns a nearly uniform value in [0, limit).
func below(rng *rand.Rand, limit *big.Int) *big.Int {
	words := make([]big.Word, len(limit.Bits())+2)
	for i := range words {
		words[i] = big.Word(rng.Uint64())
	}
	v := new(big.Int).SetBits(words)
	return v.Mod(v, limit)
}

// ofBits returns a value of exactly the given length, at least 1.
func ofBits(rng *rand.Rand, bits int) *big.Int {
	top := new(big.Int).Lsh(one, uint(max(bits, 1)-1))
	return top.Add(top, below(rng, top))
}

// boundaryReach is how far from its boundary a near-boundary value lies.
const boundaryReach = 16

// near returns a value within boundaryReach of centre, modulo P.
func (s system) near(rng *rand.Rand, centre *big.Int) *big.Int {
	v := big.NewInt(rng.Int64N(2*boundaryReach+1) - boundaryReach)
	return v.Mod(v.Add(v, centre), s.p)
}

// draw returns a value that is uniform in [0, P); or small, which is below √P
// like a mantissa that can be squared; or next to 0 or P.
func (s system) draw(rng *rand.Rand, values timing.Values) *big.Int {
	switch values {
	case timing.Small:
		return below(rng, new(big.Int).Sqrt(s.p))
	case timing.Boundary:
		return s.near(rng, s.p)
	default:
		return below(rng, s.p)
	}
}

// generate returns count results of next.
func generate[T any](count int, next func() T) []T {
	list := make([]T, count)
	for i := range list {
		list[i] = next()
	}
	return list
}

// operands returns count values, and their residues.
func (s system) operands(c timing.Config, row result.Row, values timing.Values, count int) ([]*big.Int, []rns.Int) {
	rng := c.Rand(fmt.Sprint(row.Op, row.Variant, row.Size))
	us := generate(count, func() *big.Int { return s.draw(rng, values) })
	return us, s.residues(us)
}

// isPapers reports whether s is the paper's basis of n moduli.
func (s system) isPapers(n int) bool {
	return slices.Equal(s.Moduli(), primes.From(firstPaperPrime, n))
}

// remainders returns u modulo each of the moduli, by math/big.
func remainders(u *big.Int, moduli []uint64) rns.Int {
	z := make(rns.Int, len(moduli))
	for i, m := range moduli {
		z[i] = new(big.Int).Mod(u, new(big.Int).SetUint64(m)).Uint64()
	}
	return z
}
