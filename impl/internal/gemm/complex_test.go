package gemm

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// exactPart returns one part of entry (i, j) of c ± a·b from exact integers, with IEEE 754's sign for a zero.
func exactPart(tr coretest.Trial, operands *[3][2][]*big.Float, conj [2]bool, sign int8, depth, cols, part, i, j int, mode big.RoundingMode) *big.Float {
	c, a, b := operands[0], operands[1], operands[2]
	var terms []*big.Float
	if c[part] != nil {
		terms = append(terms, c[part][i*cols+j])
	}
	for s := range 2 {
		t := s ^ part
		for k := 0; k < depth && a[s] != nil && b[t] != nil; k++ {
			term := tr.Wide().Mul(a[s][i*depth+k], b[t][k*cols+j])
			for _, negate := range []bool{sign != 0, s == 1 && t == 1, s == 1 && conj[0], t == 1 && conj[1]} {
				if negate {
					term.Neg(term)
				}
			}
			terms = append(terms, term)
		}
	}
	sum, negative := tr.Wide(), 0
	for _, term := range terms {
		if sum.Add(sum, term); term.Signbit() {
			negative++
		}
	}
	if sum.Sign() == 0 {
		if sum.SetInt64(0); negative > 0 && (negative == len(terms) || mode == big.ToNegativeInf) {
			sum.Neg(sum)
		}
	}
	return sum
}

// exactProduct returns the planes of c ± a·b, for finite operands well inside the range.
func exactProduct(tr coretest.Trial, c, a, b Planes, sign int8, mode big.RoundingMode) (z [2]*core.Matrix) {
	var operands [3][2][]*big.Float
	for n, o := range []Planes{c, a, b} {
		for k, plane := range []*core.Matrix{o.Re, o.Im} {
			if plane != nil {
				operands[n][k] = plane.BigFloats(nil)
			}
		}
	}
	rows, depth, cols := a.Re.Rows(), a.Re.Cols(), b.Re.Cols()
	for part := range z {
		values := make([]*big.Float, rows*cols)
		for e := range values {
			values[e] = exactPart(tr, &operands, [2]bool{a.Conj, b.Conj}, sign, depth, cols, part, e/cols, e%cols, mode)
		}
		z[part] = tr.NewMatrix(rows, cols).SetMode(mode).SetBigFloats(values)
	}
	return z
}

// complexBy is [product.by] for a complex product.
func complexBy(c *core.Context, p *product, mode big.RoundingMode, schedule scheduler) [2]*core.Matrix {
	p.im.z = *c.NewMatrix(p.a.Rows(), p.b.Rows()).SetMode(mode)
	return [2]*core.Matrix{p.by(c, mode, schedule), new(p.im.z)}
}

func requireSameParts(tr coretest.Trial, want, got [2]*core.Matrix) {
	tr.Helper()
	requireSame(tr, want[0], got[0])
	requireSame(tr, want[1], got[1])
}

// randomPlanes has parts of one size, or an imaginary part that is absent, zero, equal to the real one, or far smaller.
func randomPlanes(tr coretest.Trial, rows, cols, spread int) Planes {
	plane := func(level int) *core.Matrix {
		m, _ := tr.Matrix(rows, cols, spread)
		if tr.IntN(2) == 0 {
			m = coretest.FullMatrix(tr.Context, rows, cols, spread, tr.Uint64())
		}
		return m.Scale(tr.Float(big.NewFloat(math.Ldexp(1, level))), m)
	}
	o := Planes{Re: plane(0), Im: plane(0), Conj: tr.IntN(3) == 0}
	switch tr.IntN(10) {
	case 0:
		o.Im = nil
	case 1:
		o.Im = tr.NewMatrix(rows, cols)
	case 2:
		o.Im = o.Re
	case 3:
		o.Im = plane(-tr.IntN(400))
	}
	return o
}

// The three kinds of basis take both schemes, and wide lines a longer basis.
func TestComplexRoutesRoundEachPartOnce(t *testing.T) {
	coretest.Each(t, []uint{24, 113, 239}, func(tr coretest.Trial) {
		for range len(tr.Name()) { // so that each kernel and basis has its own cases
			tr.Uint64()
		}
		for round := range 3 * *scheduleRounds {
			m, n, depth, spread := 1+tr.IntN(10), 1+tr.IntN(18), 1+tr.IntN(9), []int{0, 8, 8, 30, 200}[tr.IntN(5)]
			if round == 0 {
				m, n, depth = 1, 2, kernel.MaxTileDepth+1
			}
			a, b, c, sign, mode := randomPlanes(tr, m, depth, spread), randomPlanes(tr, depth, n, spread), Planes{}, -int8(tr.IntN(2)), tr.Mode()
			switch round % 3 {
			case 1:
				c = randomPlanes(tr, m, n, tr.Spread())
			case 2: // both parts cancel
				residual := exactProduct(tr, c, a, b, ^sign, mode)
				c = Planes{Re: residual[0], Im: residual[1]}
			}
			want := exactProduct(tr, c, a, b, sign, mode)
			for _, schedule := range []scheduler{exactly(byDots), exactly(byRows), exactly(byBlocks), asOnePatch(byRows), asOnePatch(byBlocks)} {
				requireSameParts(tr, want, complexBy(tr.Context, newComplexProduct(c, a, b, sign), mode, schedule))
			}
		}
	})
}

func adjoint(a Planes) Planes { return Planes{Re: a.Re.T(), Im: a.Im.T(), Conj: !a.Conj} }

// Whatever the schedule chooses, in place and near the ends of the exponent range too, it gives what dot products do.
func TestComplexSchedulesGiveTheDotProducts(t *testing.T) {
	coretest.SkipIfShort(t)
	coretest.Each(t, []uint{100}, func(tr coretest.Trial) {
		for range len(tr.Name()) {
			tr.Uint64()
		}
		for range *scheduleRounds {
			size := func() int { return []int{1 + tr.IntN(12), 32 + tr.IntN(12), 32 + tr.IntN(12)}[tr.IntN(3)] }
			m, n, depth, level := size(), size(), size(), []int{0, 0, 0, 0, core.MaxTop / 2, core.MinTop / 2}[tr.IntN(6)]
			planes := func(rows, cols, level int) Planes {
				o := Planes{Re: awkward(tr, rows, cols, level), Im: awkward(tr, rows, cols, level)}
				if tr.IntN(3) > 0 { // both parts have one grading
					o.Im.MulElem(o.Re, coretest.FullMatrix(tr.Context, rows, cols, 2, tr.Uint64()))
				}
				return o
			}
			a, b, c := planes(m, depth, level), adjoint(planes(n, depth, level)), Planes{}
			if tr.IntN(3) == 0 {
				b, n = adjoint(a), m
			}
			z := PlanesOf(tr.NewCMatrix(m, n))
			switch tr.IntN(4) {
			case 0:
				MulPlanes(z, a, b)
				c = z
			case 1, 2:
				z = planes(m, n, 2*level+tr.IntN(4*int(tr.Prec()))-int(tr.Prec()))
				c = z
			}
			sign, mode := -int8(tr.IntN(2)), tr.Mode()
			want := complexBy(tr.Context, newComplexProduct(c, a, b, sign), mode, func(*product) []*plan { return withDots(nil, unscaled(m), unscaled(n), 0) })
			z.Re.SetMode(mode)
			z.Im.SetMode(mode)
			mulAddPlanes(z, c, a, b, sign)
			requireSameParts(tr, want, [2]*core.Matrix{z.Re, z.Im})
		}
	})
}

func TestHermitianProductsAreSeenAndAreTheGeneralOnes(t *testing.T) {
	coretest.Each(t, []uint{61}, func(tr coretest.Trial) {
		for _, n := range []int{5, 19} {
			re, _ := tr.Matrix(n, 3, 10)
			im, _ := tr.Matrix(n, 3, 10)
			a := Planes{Re: triangle(re), Im: triangle(im)} // so that some entries are zero
			copied, nearly := Planes{Re: re.T().Clone(), Im: im.T().Negated()}, Planes{Re: re.T(), Im: im.T().Negated()}
			nearly.Im.Set(2, n-1, tr.NewFloat().SetInt64(3))
			gram := PlanesOf(new(core.CMatrix))
			MulPlanes(gram, a, copied)
			for _, try := range []struct {
				c, b      Planes
				hermitian bool
			}{
				{Planes{}, adjoint(a), true}, {Planes{}, copied, true}, {gram, copied, true},
				{Planes{}, nearly, false}, {Planes{}, Planes{Re: re.T(), Im: im.T()}, false}, {Planes{Re: gram.Re, Im: gram.Re}, copied, false},
			} {
				mode := tr.Mode()
				z, p := tr.NewCMatrix(n, n).SetMode(mode), newComplexProduct(try.c, a, try.b, core.Minus)
				p.multiplyParts(z.Re(), z.Im())
				require.Equal(tr, try.hermitian && mode < big.ToNegativeInf, p.symmetric)
				requireSameParts(tr, exactProduct(tr, try.c, a, try.b, core.Minus, mode), [2]*core.Matrix{z.Re(), z.Im()})
			}
		}
	})
}

func TestAHermitianProductUnderflowsToZerosOfBothSigns(t *testing.T) {
	const n = 9
	tr := coretest.New(t, 113, core.Config{})
	tiny := func(seed uint64) *core.Matrix {
		return graded(tr.Context, n, n, seed, func(int, int) int { return core.MinTop/2 - 100 })
	}
	a, z := Planes{Re: tiny(1), Im: tiny(2)}, tr.NewCMatrix(n, n)
	MulPlanes(PlanesOf(z), a, adjoint(a))
	for i := 1; i < n; i++ {
		require.True(t, z.Im().Cell(i, 0).IsZero())
		require.Equal(t, ^z.Im().Cell(0, i).SignMask(), z.Im().Cell(i, 0).SignMask())
	}
}

func TestStandardBasesTakeTwoProducts(t *testing.T) {
	for want, moduli := range map[int][]uint64{2: nil, 3: residue.FullPrimes(12)} {
		tr := coretest.New(t, 239, core.Config{Moduli: moduli})
		m := coretest.FullMatrix(tr.Context, 4, 4, 2, 1)
		p := newComplexProduct(Planes{}, Planes{Re: m, Im: m}, Planes{Re: m, Im: m}, core.Plus)
		p.z = *m
		require.Len(t, p.newJob(exactly(byBlocks)(p)[0]).chooseScheme().products, want)
	}
}

// filled returns a matrix whose elements are all 2^p − 1.
func filled(tr coretest.Trial, rows, cols int) *core.Matrix {
	ones := new(big.Float).SetInt(new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), tr.Prec()), big.NewInt(1)))
	return tr.NewMatrix(rows, cols).SetBigFloats(slices.Repeat([]*big.Float{ones}, rows*cols))
}

// With mantissas of all ones, both terms of every step are as large as they can be, and are truncated by nearly a
// unit in one direction. So an imaginary part fills the plan's size, and its error reaches the bound of Lemma P.
func TestComplexPlansCountBothTermsOfAStep(t *testing.T) {
	const depth, width = 31, 60
	tr := coretest.New(t, 113, core.Config{})
	a, b := filled(tr, 2, depth), filled(tr, depth, 2)
	p := newComplexProduct(Planes{}, Planes{Re: a, Im: a}, Planes{Re: b, Im: b}, core.Plus)
	p.z = *tr.NewMatrix(2, 2)
	sum := func(unit int64) *big.Int { // of the imaginary part, with factors truncated to a unit
		x := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), tr.Prec()-uint(unit)), big.NewInt(1))
		return x.Lsh(x.Mul(x.Mul(x, x), big.NewInt(2*depth)), 2*uint(unit))
	}
	exact := exactly(byBlocks)(p)[0]
	require.Equal(t, exact.size, sum(0).BitLen())
	patch := p.wholePatch().planAt(width)
	unit := patch.rows[0].exp
	require.EqualValues(t, patch.errorBit+2*unit, new(big.Int).Sub(sum(0), sum(unit)).BitLen())
}

// A patch that keeps all the bits of the larger parts still loses those of a smaller one.
func TestPatchesSeeTheBitsOfTheSmallerPart(t *testing.T) {
	tr := coretest.New(t, 113, core.Config{})
	large := coretest.FullMatrix(tr.Context, 4, 4, 0, 1)
	small := graded(tr.Context, 4, 4, 2, func(int, int) int { return -90 })
	for _, a := range []Planes{{Re: large, Im: small}, {Re: small, Im: large}} {
		want := exactProduct(tr, Planes{}, a, a, core.Plus, big.ToNearestEven)
		requireSameParts(tr, want, complexBy(tr.Context, newComplexProduct(Planes{}, a, a, core.Plus), big.ToNearestEven,
			atWidth(byBlocks, func(*patch) int64 { return 160 })))
	}
}

// BenchmarkComplex gives each kind of complex product beside the real one.
func BenchmarkComplex(b *testing.B) {
	coretest.EachSpeedContext(b, func(b *testing.B, c *core.Context) {
		for _, n := range []int{8, 16, 32, 100, 400} {
			plane := func(seed uint64) *core.Matrix { return coretest.FullMatrix(c, n, n, 8, seed) }
			x, y, z := Planes{Re: plane(1), Im: plane(2)}, Planes{Re: plane(3), Im: plane(4)}, PlanesOf(c.NewCMatrix(n, n))
			coretest.TimePer(b, fmt.Sprintf("n=%d/real", n), 1, func() { Mul(z.Re, x.Re, y.Re) })
			coretest.TimePer(b, fmt.Sprintf("n=%d/complex", n), 1, func() { MulPlanes(z, x, y) })
			coretest.TimePer(b, fmt.Sprintf("n=%d/mixed", n), 1, func() { MulPlanes(z, Planes{Re: x.Re}, y) })
			coretest.TimePer(b, fmt.Sprintf("n=%d/hermitian", n), 1, func() { MulPlanes(z, adjoint(x), x) })
		}
	})
}
