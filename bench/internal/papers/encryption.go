package papers

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/primes"
	"github.com/rnsbench/rnsbench/ref/exact"
)

const (
	encryptionTable = "as in homomorphic encryption, in batches"
	// polynomialDegree is how many numbers a batch has by default.
	polynomialDegree = 4096
	// usualPlaintext is the modulus that a rounding has by default.
	usualPlaintext = 65537
)

// An encryptionWork is one of the conversions that homomorphic encryption makes.
type encryptionWork struct {
	op      string
	request arith.Request // but for its basis and X
	prepare func() (*rns.Conversion, error)
	// Its boundaries lie at the multiples of step, and half a step further if it rounds to nearest.
	step    *big.Rat
	nearest bool
}

// nttBasis returns eight primes of the given size that suit polynomials of the default degree.
func nttBasis(bits uint) []uint64 {
	return primes.First(primes.Descending(1<<bits-1, 2*polynomialDegree), 8)
}

func encryptionCases(c timing.Config) ([]timing.Case, error) {
	all, err := systems(c, [][]uint64{nttBasis(49)}, [][]uint64{nttBasis(49), nttBasis(60)})
	var cases []timing.Case
	for _, values := range timing.Choose(c, c.Values, []timing.Values{timing.Uniform}, []timing.Values{timing.Uniform}) {
		for _, s := range all {
			if len(c.Bases) == 0 {
				s.label = "moduli=" + primes.Describe(s.Moduli())
			}
			for _, work := range s.encryptionWorks() {
				row := s.row(encryptionTable, work.op, valuesLabel(values))
				cases = append(cases, timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
					rng, count := c.Rand(row.String()), polynomialDegree
					if c.Quick {
						count /= 8
					}
					return s.converters(c, work, s.residues(generate(s.operandCount(count), func() *big.Int { return work.draw(s, rng, values) }))), nil
				}})
			}
		}
	}
	return cases, err
}

// encryptionWorks lists the conversions. Unless the user says otherwise, an extension doubles the
// basis, and a drop takes one modulus or half of them.
func (s system) encryptionWorks() (works []encryptionWork) {
	further := s.further
	if further == nil {
		further = primes.Like(s.Moduli(), s.Len())
	}
	extension := func(name string, op arith.Op) encryptionWork {
		return encryptionWork{
			op: name, request: arith.Request{Op: op, Further: further}, step: new(big.Rat).SetInt(s.p), nearest: op == arith.RExtC,
			prepare: func() (*rns.Conversion, error) {
				ext, err := s.NewExtension(further...)
				if err != nil {
					return nil, err
				}
				return ext.Conversion(op == arith.RExtC), nil
			},
		}
	}
	works = append(works, extension("extension", arith.RExt), extension("centred extension", arith.RExtC))
	for _, k := range slices.Compact([]int{cmp.Or(s.drop, 1), cmp.Or(s.drop, s.Len()/2)}) {
		if s.Len() == 1 {
			break
		}
		divisor := big.NewInt(1)
		for _, m := range s.Moduli()[s.Len()-k:] {
			divisor.Mul(divisor, new(big.Int).SetUint64(m))
		}
		works = append(works, encryptionWork{
			op: fmt.Sprint("drop ", k), request: arith.Request{Op: arith.RDrop, K: uint64(k), Mode: arith.NearestEven},
			prepare: func() (*rns.Conversion, error) { return s.NewDrop(k, true) }, step: new(big.Rat).SetInt(divisor), nearest: true,
		})
	}
	t := cmp.Or(s.plaintext, usualPlaintext)
	return append(works, encryptionWork{
		op: fmt.Sprint("round modulo ", t), request: arith.Request{Op: arith.RRound, K: t},
		prepare: func() (*rns.Conversion, error) { return s.NewRounding(t) }, step: new(big.Rat).SetFrac(s.p, new(big.Int).SetUint64(t)), nearest: true,
	})
}

// draw is [system.draw], but a value at a boundary lies at one of the work's own.
func (w encryptionWork) draw(s system, rng *rand.Rand, values timing.Values) *big.Int {
	if values != timing.Boundary {
		return s.draw(rng, values)
	}
	halves := new(big.Int).Lsh(below(rng, s.p), 1)
	halves.SetBit(halves, 0, uint(yes(w.nearest))).Mul(halves, w.step.Num())
	return s.near(rng, halves.Quo(halves, w.step.Denom()).Rsh(halves, 1))
}

// converters lists who converts xs: the vector kernels, the same method on one number at a time, and the others.
func (s system) converters(c timing.Config, work encryptionWork, xs []rns.Int) (contenders []timing.Contender) {
	moduli := s.Moduli()
	request := func(i int) arith.Request {
		r := work.request
		r.Basis, r.X = moduli, xs[i]
		return r
	}
	answers, want := make([]arith.Answer, len(xs)), make([]rns.Int, len(xs))
	for i := range xs {
		if answers[i] = exact.Answer(request(i)); answers[i].Kind == arith.Whole {
			want[i] = rns.Int{answers[i].N.Uint64()}
		} else {
			want[i] = answers[i].Residues
		}
	}
	for _, kernel := range c.Kernels {
		contenders = append(contenders, timing.Contender{Name: "lanes", Kernel: kernel, Load: func() (timing.Loop, error) {
			conversion, err := work.prepare()
			e := s.NewEvaluator()
			if err = cmp.Or(err, e.SetKernel(kernel)); err != nil {
				return timing.Loop{}, timing.Unavailable("%v", err)
			}
			return countingFallbacks(rowsLoop(e, conversion, xs, want), e), nil
		}})
	}
	contenders = append(contenders, prepared("singly", work.prepare, func(conversion *rns.Conversion) timing.Loop {
		e := s.NewEvaluator()
		return integerLoop(want, func(got []rns.Int) {
			for i, x := range xs {
				e.Convert(got[i], x, conversion)
			}
		})
	}))
	return append(contenders, s.answerers(c, answers, request)...)
}

// rowsLoop times a conversion of numbers that lie in rows already, as the coefficients of a polynomial do.
func rowsLoop(e *rns.Evaluator, conversion *rns.Conversion, xs, want []rns.Int) timing.Loop {
	x, wanted := inRows(xs), inRows(want)
	z := inRows(zeros(len(want), conversion.Len()))
	return timing.Loop{Units: float64(len(xs)), Run: timing.Clock(func() { e.ConvertRows(z, x, conversion) }), Check: func() error {
		for i, row := range z {
			for j, r := range row {
				if r != wanted[i][j] {
					return fmt.Errorf("word %d of result %d is %d, not %d", i, j, r, wanted[i][j])
				}
			}
			clear(row)
		}
		return nil
	}}
}

// inRows returns a row for each residue of the numbers.
func inRows(numbers []rns.Int) [][]uint64 {
	rows := make([][]uint64, len(numbers[0]))
	for i := range rows {
		rows[i] = make([]uint64, len(numbers))
		for j, x := range numbers {
			rows[i][j] = x[i]
		}
	}
	return rows
}
