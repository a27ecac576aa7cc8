package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Every kernel is checked on every level against math/big, and against its
// generic twin. Shift and PacketSum need a real basis, and are tested in package residue.

const guard = -0.5 // no residue, so a stray write shows

type fixture struct {
	*testing.T
	*rand.Rand
	md, twin *Moduli
}

// eachFixture runs a test on every length around the vector edges, or on fewer in a short
// run. The kernels do not need coprime moduli, so half are edge values.
// Every other basis is compact.
func eachFixture(t *testing.T, test func(f fixture)) {
	t.Helper()
	eachLevel(t, func(t *testing.T, level Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for count := 1; count <= 60; count++ {
			moduli, limit := make([]uint64, count), []uint64{1 << Radix, CompactLimit}[(count+count/Group)%2]
			for i := range moduli {
				moduli[i] = []uint64{3, 5, limit - 1, 1<<49 + 1, random.Uint64N(limit) | 3, random.Uint64N(1<<20) | 3}[random.IntN(6)]
			}
			md, twin := NewModuli(moduli, level), NewModuli(moduli, Generic)
			if count <= 8 || count%17 == 0 || level.Supported() && !testing.Short() {
				test(fixture{t, random, &md, &twin})
			}
		}
	})
}

func (f fixture) number() []float64 {
	x := make([]float64, f.md.channels)
	for i, m := range f.md.m {
		r := float64(f.Uint64N(uint64(m)))
		x[i] = []float64{0, 1, m - 1, 1 - m, (m - 1) / 2, (1 - m) / 2, r, -r}[f.IntN(8)]
	}
	return x
}

func (f fixture) scale(limit int) float64 {
	return Pow2(int64([]int{0, limit, f.IntN(limit + 1)}[f.IntN(3)]), -f.Int64N(2))
}

func (f fixture) terms(n int) []Term {
	terms := make([]Term, n)
	for i := range terms {
		terms[i] = Term{&f.number()[0], &f.number()[0], f.scale(49)}
	}
	return terms
}

func product(factors ...float64) *big.Int {
	p := big.NewInt(1)
	for _, x := range factors {
		p.Mul(p, big.NewInt(int64(x)))
	}
	return p
}

func sum(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) }

func wideValue(hi, lo int64) *big.Int {
	return sum(new(big.Int).Lsh(big.NewInt(hi), Radix), big.NewInt(lo))
}

func (f fixture) termValue(t Term, channel int) *big.Int {
	if t.Y == nil {
		return product(f.md.Slice(t.X)[channel], t.Scale)
	}
	return product(f.md.Slice(t.X)[channel], f.md.Slice(t.Y)[channel], t.Scale)
}

func (f fixture) congruent(want *big.Int, got float64, channel int) {
	f.Helper()
	m := f.md.m[channel]
	rest := new(big.Int).Mod(sum(want, product(-got)), product(m))
	if rest.Sign() != 0 || got != math.Trunc(got) || math.Abs(got) >= m {
		f.Fatalf("channel %d of %d: %v is no residue of %v modulo %v", channel, f.md.channels, got, want, m)
	}
}

// check runs a kernel that writes count numbers, and its twin, between guards.
func (f fixture) check(count int, run func(md *Moduli, z *float64), want func(number, channel int) *big.Int) {
	f.Helper()
	var results [2][]float64
	for i, md := range []*Moduli{f.md, f.twin} {
		results[i] = slices.Repeat([]float64{guard}, count*md.channels+16)
		run(md, &results[i][8])
		require.Equal(f, slices.Repeat([]float64{guard}, 16), slices.Concat(results[i][:8], results[i][8+count*md.channels:]))
	}
	for i := range count * f.md.channels {
		exact, channel := want(i/f.md.channels, i%f.md.channels), i%f.md.channels
		f.congruent(exact, results[0][8+i], channel)
		f.congruent(exact, results[1][8+i], channel)
	}
}

func TestMul(t *testing.T) {
	eachFixture(t, func(f fixture) {
		x, y := f.number(), f.number()
		want := func(_, i int) *big.Int { return product(x[i], y[i]) }
		f.check(1, func(md *Moduli, z *float64) { md.Mul(z, &x[0], &y[0]) }, want)
		f.check(1, func(md *Moduli, z *float64) { copy(md.Slice(z), x); md.Mul(z, z, &y[0]) }, want)
	})
}

func TestAddScaled(t *testing.T) {
	eachFixture(t, func(f fixture) {
		x, y, scale, sign := f.number(), f.number(), f.scale(49), f.scale(0)
		want := func(_, i int) *big.Int { return sum(product(x[i], scale), product(y[i], sign)) }
		f.check(1, func(md *Moduli, z *float64) { md.AddScaled(z, &x[0], &y[0], scale, sign) }, want)
		f.check(1, func(md *Moduli, z *float64) { copy(md.Slice(z), y); md.AddScaled(z, &x[0], z, scale, sign) }, want)
	})
}

func TestSumTerms(t *testing.T) {
	eachFixture(t, func(f fixture) {
		count, width := 1+f.IntN(4), 1+f.IntN(4)
		terms := f.terms(count * width)
		f.check(count, func(md *Moduli, z *float64) { md.SumTerms(z, terms, width) }, func(n, channel int) *big.Int {
			total := new(big.Int)
			for _, term := range terms[n*width:][:width] {
				total.Add(total, f.termValue(term, channel))
			}
			return total
		})
	})
}

func TestSumProductsAndReduceSums(t *testing.T) {
	eachFixture(t, func(f fixture) {
		products := make([]Product, []int{1, 2, 3, 8, MaxDepth}[f.IntN(5)])
		base, x, sign := f.Int64N(1<<33)-1<<32, f.number(), f.scale(0)
		for i := range products {
			products[i] = products[0] // equal products drive the sums to their limit
			if i == 0 || len(products) < MaxDepth {
				products[i] = Product{&f.number()[0], &f.number()[0], base + f.Int64N(51)}
			}
		}
		f.check(1, func(md *Moduli, z *float64) {
			s := NewScratch(1, md.channels)
			s.Rows[0] = Row{X: &x[0], Z: z, Scale: sign}
			md.SumProducts(&s, products, base)
			md.ReduceSums(&s, 1)
		}, func(_, channel int) *big.Int {
			total := product(x[channel])
			for _, p := range products {
				total.Add(total, f.termValue(Term{p.X, p.Y, sign * Pow2(p.Exp-base, 0)}, channel))
			}
			return total
		})
	})
}

func TestScanAndDot(t *testing.T) {
	eachFixture(t, func(f fixture) {
		n := []int{1, 2, 9, scanChunk + 1}[f.IntN(4)]
		x, y, heads := f.number(), f.number(), make([]Head, 2*n)
		low, high, size := int64(math.MaxInt64), int64(math.MinInt64), int32(0)
		for i := range heads {
			heads[i] = Head{Exp: f.Int64N(26) - 1<<30, Size: f.Int32N(1 << 16), Form: Ordinary, Neg: -int8(f.IntN(2))}
			if i%2 == 1 {
				exp := heads[i-1].Exp + heads[i].Exp
				low, high, size = min(low, exp), max(high, exp), max(size, heads[i-1].Size+heads[i].Size)
			}
		}
		pair := &Pair{Run{&heads[0], &x[0], 64, 0}, Run{&heads[1], &y[0], 64, 0}}
		gotLow, gotHigh, gotSize, ok := f.md.level.ScanExponents(pair, n)
		require.True(f, ok)
		require.Equal(f, []int64{low, high, int64(size)}, []int64{gotLow, gotHigh, int64(gotSize)})

		from := max(n-5, 0)
		f.check(1, func(md *Moduli, z *float64) {
			s := NewScratch(1, md.channels)
			s.Rows[0] = Row{X: &make([]float64, md.channels)[0], Z: z, Scale: 1}
			md.Dot(&s, pair, from, n-from, low)
			md.ReduceSums(&s, 1)
		}, func(_, channel int) *big.Int {
			total := new(big.Int)
			for i := from; i < n; i++ {
				total.Add(total, product(x[channel], y[channel], Pow2(heads[2*i].Exp+heads[2*i+1].Exp-low, 0)))
			}
			return total
		})

		heads[len(heads)-1].Form = uint8(4 * f.IntN(4))
		_, _, _, ok = f.md.level.ScanExponents(pair, n)
		require.False(f, ok)
	})
}

// checkRows runs a kernel that takes the wide sums in a scratch's rows to their Z.
func (f fixture) checkRows(row func() Row, run func(md *Moduli, s *Scratch, rows int), want func(row Row, total *big.Int, channel int) *big.Int) {
	s := NewScratch(1+f.IntN(3), f.md.channels)
	for r := range s.Rows {
		s.Rows[r] = row()
		hi, lo := s.Sums(r, f.md.channels)
		for i, m := range f.md.m {
			hi[i], lo[i] = int64(m)*f.Int64N(2*MaxModuli), f.Int64N(1<<62)-1<<61
		}
	}
	f.check(len(s.Rows), func(md *Moduli, z *float64) {
		for r := range s.Rows {
			s.Rows[r].Z = &md.numbers(z, len(s.Rows))[r*md.channels]
		}
		run(md, &s, len(s.Rows))
	}, func(r, i int) *big.Int {
		hi, lo := s.Sums(r, f.md.channels)
		return want(s.Rows[r], wideValue(hi[i], lo[i]), i)
	})
}

func TestDivideExact(t *testing.T) {
	eachFixture(t, func(f fixture) {
		f.checkRows(func() Row {
			return Row{X: &f.number()[0], Factor: &f.number()[0], Scale: f.scale(50), Carry: float64(f.IntN(2))}
		}, (*Moduli).DivideExact, func(row Row, total *big.Int, i int) *big.Int {
			v := sum(total, product(-f.md.Slice(row.X)[i]))
			return sum(v.Mul(v, product(f.md.Slice(row.Factor)[i], row.Scale)), product(row.Carry))
		})
	})
}

func TestScaleSums(t *testing.T) {
	eachFixture(t, func(f fixture) {
		f.checkRows(func() Row {
			scale := math.Abs(f.scale(49))
			carry := []float64{scale, math.Floor(scale * f.Float64())}[f.IntN(2)]
			return Row{Scale: scale, Carry: carry, Whole: [2]int64{f.Int64N(1 << 13), f.Int64N(1 << Radix)}}
		}, (*Moduli).ScaleSums, func(row Row, total *big.Int, _ int) *big.Int {
			v := sum(total, wideValue(row.Whole[0], row.Whole[1]))
			return sum(v.Mul(v, product(row.Scale)), product(row.Carry))
		})
	})
}

func TestCRTDigits(t *testing.T) {
	eachFixture(t, func(f fixture) {
		count := f.md.channels - f.IntN(Group)
		var weights []uint64
		for i, r := range f.number()[:count] {
			weights = append(weights, f.md.Canonical(i, r))
		}
		table := f.md.NewCRTWeights(weights)
		s, twin := NewScratch(3, count+Group), NewScratch(3, count+Group)
		for r := range s.Rows {
			s.Rows[r].X = &f.number()[0]
		}
		twin.Rows = s.Rows
		f.twin.CRTDigits(&twin, 3, table, count)
		ranks := make([]uint64, 3)
		for r := range s.Rows {
			fraction := 0.0
			for i, digit := range twin.Digits(r, count) {
				c := float64(digit & digitMask)
				f.congruent(product(f.md.Slice(s.Rows[r].X)[i], float64(weights[i])), c-f.md.m[i], i)
				require.LessOrEqual(f, math.Abs(c/f.md.m[i]-1), 0.5+f.md.m[i]*0x1p-55)
				fraction += c / f.md.m[i]
			}
			ranks[r], s.Rows[r].Centre = uint64(fraction), fraction-math.Floor(fraction)+(f.Float64()-0.5)/4
		}
		f.twin.CRTDigits(&twin, 3, table, count)
		f.md.CRTDigits(&s, 3, table, count)
		for r, rank := range ranks {
			require.Equal(f, twin.Digits(r, count+1), s.Digits(r, count+1))
			require.Equal(f, rank, s.Digits(r, count+1)[count]&digitMask)
		}
	})
}

// A tableProduct is a kind of table, with the ranges that its digits and entries may take.
type tableProduct struct {
	newTable       func(row func(int) []uint64) Table
	depth, columns int
	digit, entry   func(index int) (least, greatest uint64)
}

func (f fixture) limbProduct(columns int) tableProduct {
	count := f.md.channels - f.IntN(Group)
	return tableProduct{
		func(row func(int) []uint64) Table { return f.md.NewLimbTable(count, columns, row) }, count + 1, columns,
		func(k int) (uint64, uint64) {
			if k == count {
				return 0, 2 * uint64(count)
			}
			reach := uint64(f.md.m[k] * (0.5 + f.md.m[k]*0x1p-55))
			return f.md.Modulus(k) - reach, f.md.Modulus(k) + reach
		},
		func(int) (uint64, uint64) { return 0, limbMask },
	}
}

func (f fixture) residueProduct(depth int) tableProduct {
	return tableProduct{
		func(row func(int) []uint64) Table { return f.md.NewResidueTable(depth+f.IntN(3), row) }, depth, f.md.channels,
		func(int) (uint64, uint64) { return 0, limbMask },
		func(j int) (uint64, uint64) { return 0, f.md.Modulus(j) - 1 },
	}
}

// checkMulTable draws half its values from the ends of their ranges, or all from one.
func (f fixture) checkMulTable(p tableProduct, rows int) {
	end := f.IntN(4)
	draw := func(least, greatest uint64) uint64 {
		values := []uint64{least, greatest, least + f.Uint64N(greatest-least+1), least + f.Uint64N(greatest-least+1)}
		if end < 2 {
			return values[end]
		}
		return values[f.IntN(4)]
	}
	s, want := NewScratch(rows, max(p.depth, p.columns)), make([]big.Int, rows*p.columns)
	for r := range rows {
		for k := range p.depth {
			s.Digits(r, p.depth)[k] = draw(p.digit(k)) | math.Float64bits(digitTag)*f.Uint64N(2)
		}
	}
	table := p.newTable(func(k int) (entries []uint64) {
		for j := range p.columns {
			entries = append(entries, draw(p.entry(j)))
			for r := 0; r < rows && k < p.depth; r++ {
				w := &want[r*p.columns+j]
				w.Add(w, product(float64(entries[j]), float64(s.Digits(r, p.depth)[k]&digitMask)))
			}
		}
		return entries
	})
	s.MulTable(rows, &table, p.depth, p.columns)
	for r := range rows {
		hi, lo := s.Sums(r, p.columns)
		for j := range hi {
			require.Equal(f, want[r*p.columns+j].String(), wideValue(hi[j], lo[j]).String())
		}
	}
}

func TestMulTable(t *testing.T) {
	eachFixture(t, func(f fixture) {
		for range 3 {
			f.checkMulTable(f.limbProduct(1+f.IntN(40)), 1+f.IntN(9))
			f.checkMulTable(f.residueProduct(1+f.IntN(40)), 1+f.IntN(9))
		}
		if f.md.channels <= Group || !testing.Short() {
			f.checkMulTable(f.residueProduct([]int{MaxDepth - 1, MaxDepth, MaxModuli + 1}[f.IntN(3)]), 1+f.IntN(2))
		}
	})
}

// From MaxDepth on there are no pairs, so any digit below 2^51 will do. These fill the
// low halves, and then the high ones.
func TestMulTableFullestHalves(t *testing.T) {
	eachFixture(t, func(f fixture) {
		p, entry := f.residueProduct([]int{MaxDepth, MaxModuli + 1}[f.IntN(2)]), []uint64{2, limbMask}[f.IntN(2)]
		if p.columns > 12 {
			return
		}
		p.digit = func(int) (uint64, uint64) { return 1<<51 - 1, 1<<51 - 1 }
		p.entry = func(int) (uint64, uint64) { return entry, entry }
		f.checkMulTable(p, 1+f.IntN(3))
	})
}

func TestPackAndTile(t *testing.T) {
	const side = 2 * PanelRows
	eachFixture(t, func(f fixture) {
		if f.md.channels > 20 {
			return
		}
		layers, add := 1+f.IntN(3), f.IntN(2) == 0
		height, width := 1+f.IntN(side), PanelColumns(1+f.IntN(side))
		step := []int{2, 4, 10, MaxTileDepth / layers &^ 1}[f.IntN(4)]
		depth := layers * step
		distinct := min(depth, 5)
		a, b, start := f.terms(side*distinct), f.terms(side*distinct), f.number()
		// pack returns, by modulus, so many panels a layer, each of the given lines.
		pack := func(md *Moduli, terms []Term, count, lines int) [][]uint64 {
			size := PanelWords(lines, step)
			stride := layers * count * size
			panels := make([]uint64, stride*md.channels)
			for n := range layers * count {
				var ordered []Term
				for k := range step {
					ordered = append(ordered, terms[(n/count*step+k)%distinct*side+n%count*lines:][:lines]...)
				}
				md.Pack(panels[n*size:], stride, ordered, make([]float64, PacketSize*md.channels))
				for channel := range md.channels {
					var before []uint64
					if n >= count {
						before = panels[channel*stride+(n-count)*size:]
					}
					md.AddCorrection(panels[channel*stride+n*size:], before, lines, channel, step)
				}
			}
			return slices.Collect(slices.Chunk(panels, stride))
		}
		for i := range side {
			a[i].Y = nil
		}
		f.check(height*width, func(md *Moduli, z *float64) {
			rows, accumulator := pack(md, a, RoundUp(height, PanelRows)/PanelRows, PanelRows), md.NewAccumulator(height, width, layers, step)
			accumulator.SetUp(height, add)
			var blocks []float64
			for channel, columns := range pack(md, b, 1, width) {
				block := slices.Repeat(start[channel:channel+1], side*width)
				accumulator.Multiply(block, channel, rows[channel], columns)
				blocks = append(blocks, block...)
			}
			md.Unpack(md.numbers(z, height*width), blocks, side*width)
		}, func(n, channel int) *big.Int {
			total := product(start[channel])
			if !add {
				total.SetInt64(0)
			}
			for k := range distinct {
				v := product(float64((depth - k + distinct - 1) / distinct))
				v.Mul(v, f.termValue(a[k*side+n/width], channel))
				total.Add(total, v.Mul(v, f.termValue(b[k*side+n%width], channel)))
			}
			return total
		})
	})
}

// avo hands out registers that only AVX-512 has without saying so.
func TestAVX2KernelsNeedNoAVX512(t *testing.T) {
	var text []byte
	for _, file := range []string{"kernel_amd64.s", "product_amd64.s", "words_amd64.s"} {
		code, err := os.ReadFile(file)
		require.NoError(t, err)
		text = append(text, code...)
	}
	evex := regexp.MustCompile(`AVX512|\bZ\d+\b|\b[XY](1[6-9]|[23]\d)\b`)
	checked := 0
	for _, function := range strings.Split(string(text), "// func ")[1:] {
		if name, _, _ := strings.Cut(function, "("); strings.HasSuffix(name, "AVX2") {
			require.Empty(t, evex.FindString(function), name)
			checked++
		}
	}
	require.NotZero(t, checked)
}
