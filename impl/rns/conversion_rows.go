package rns

import (
	"fmt"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/internal/memory"
)

const (
	// blockLength is how many numbers ConvertRows takes at a time. The coefficients of a dozen
	// moduli then stay in the first-level cache.
	blockLength = 256
	// blockStride separates their rows by one more cache line, so that they fall in different sets.
	blockStride = blockLength + 8
)

// zeroRow is subtracted where a kernel needs a row to subtract.
var zeroRow [blockLength]uint64

// A rowPlan is a conversion's constants, as the vector kernels take them. It has 40 bytes for
// each pair of a source modulus and a modulus of the result.
type rowPlan struct {
	sources []sourceRow
	results []resultRow
}

// A sourceRow turns the residues for one source modulus into coefficients.
type sourceRow struct {
	modulus kernel.WordModulus
	weight  weight // times T, in a rounding
	factor  kernel.WordFactor
}

// A resultRow computes one word of the results.
type resultRow struct {
	modulus kernel.WordModulus
	factors []kernel.WordFactor // of each coefficient, and last of the rank
	inverse kernel.WordFactor   // of the divisor, in a drop
}

// newRowPlan returns nil if a modulus of the result is too large for the kernels, or if it is a
// T that shares a factor with P.
func (c *Conversion) newRowPlan() *rowPlan {
	tables, multiplier := c.tables, uint64(1)
	if c.t != 0 {
		table, ok := c.basis.roundingTable(c.t)
		if !ok {
			return nil
		}
		tables, multiplier = []remainderTable{table}, c.t
	}
	plan, terms := new(rowPlan), c.source.Len()+1
	factors := memory.Make[kernel.WordFactor](len(tables) * terms)
	for j, table := range tables {
		if table.value > MaxModulus {
			return nil
		}
		row := resultRow{modulus: kernel.NewWordModulus(table.value, kernel.Generic), factors: factors[j*terms:][:terms]}
		for i, a := range table.cofactors {
			row.factors[i] = row.modulus.Factor(a)
		}
		if row.factors[terms-1] = row.modulus.Factor(table.negated); j < c.kept() {
			row.inverse = row.modulus.Factor(c.inverses[j].Value)
		}
		plan.results = append(plan.results, row)
	}
	for i := range c.source.moduli {
		m := &c.source.moduli[i]
		row := sourceRow{modulus: kernel.NewWordModulus(m.M, kernel.Generic), weight: newWeight(m.Mul(c.source.weights[i].value, m.Reduce(multiplier)), m.M)}
		row.factor = row.modulus.Factor(row.weight.value)
		plan.sources = append(plan.sources, row)
	}
	return plan
}

// roundingTable returns the table that gives a rounding from the coefficients rᵢ and the rank of
// T·X mod P, if T is a modulus coprime to P. In the terms of [Evaluator.round], T·cᵢ = qᵢ·pᵢ + rᵢ, so
// that qᵢ is −rᵢ/pᵢ modulo T.
func (b *Basis) roundingTable(t uint64) (table remainderTable, ok bool) {
	if t < 2 || t > MaxModulus {
		return table, false
	}
	modulus := modword.New(t)
	table = remainderTable{value: t, negated: 1}
	for _, m := range b.moduli {
		inverse, ok := modulus.Inverse(m.M)
		if !ok {
			return table, false
		}
		table.cofactors = append(table.cofactors, modulus.Sub(0, inverse))
	}
	return table, true
}

// SetKernel chooses the kernel of [Evaluator.ConvertRows]: "generic", "avx2" or "avx512", or ""
// for the fastest here, which is the default.
func (e *Evaluator) SetKernel(name string) error {
	level, err := namedLevel(name)
	if err == nil {
		e.level = level
	}
	return err
}

// ConvertRows is [Evaluator.Convert] for many numbers, which are stored as the coefficients of a
// polynomial usually are: x[i][j] is the residue of number j for modulus i. z has [Conversion.Len]
// rows. All rows have one length. A row of z may be the row of x with the same index.
//
// It runs on the vector kernels, with a number in each lane, for moduli of any size. Only if the
// result has a modulus above [MaxModulus], or is a rounding to a T that shares a factor with P, does
// it take the numbers singly. It allocates on its first call, and does not trace.
func (e *Evaluator) ConvertRows(z, x [][]uint64, c *Conversion) {
	e.requireBasis(c.basis)
	count := rowLength(x, c.basis.Len())
	if results := rowLength(z, c.Len()); results != count {
		panic(fmt.Sprintf("rns: rows of %d and of %d numbers", results, count))
	}
	trace := e.trace
	e.trace = nil
	defer func() { e.trace = trace }()
	if need := (c.source.Len()+2)*blockStride + c.basis.Len() + c.Len(); len(e.rowScratch) < need {
		e.rowScratch = kernel.Aligned[uint64](need)
	}
	plan := c.plan()
	for first := 0; first < count; first += blockLength {
		b := block{e, c, z, x, first, min(first+blockLength, count)}
		switch {
		case plan == nil:
			b.convertSingly()
		case c.kept() > 0 && c.source.Len() == 1:
			b.dropOne(plan)
		default:
			b.convert(plan)
		}
	}
}

// rowLength returns the length of the rows, and panics unless there are so many of one length.
func rowLength(rows [][]uint64, want int) int {
	if len(rows) != want {
		panic(fmt.Sprintf("rns: %d rows were given for %d moduli", len(rows), want))
	}
	for _, row := range rows {
		if len(row) != len(rows[0]) {
			panic(fmt.Sprintf("rns: rows of %d and of %d numbers", len(rows[0]), len(row)))
		}
	}
	return len(rows[0])
}

// A block is the numbers from first up to end, in one call of ConvertRows. Its scratch space has a
// row of coefficients for each source modulus, a row of ranks, a row of remainders, and then one
// number and one result.
type block struct {
	e          *Evaluator
	c          *Conversion
	z, x       [][]uint64
	first, end int
}

func (b *block) scratchRow(i int) []uint64 { return b.e.rowScratch[i*blockStride:][:b.end-b.first] }

// number copies number j out of the rows, and returns it with room for its result.
func (b *block) number(j int) (x Int, z []uint64) {
	space := b.e.rowScratch[(b.c.source.Len()+2)*blockStride:]
	for i, row := range b.x {
		space[i] = row[j]
	}
	return space[:len(b.x)], space[len(b.x):][:len(b.z)]
}

func (b *block) convertSingly() {
	for j := b.first; j < b.end; j++ {
		x, z := b.number(j)
		b.e.Convert(z, x, b.c)
		for i, r := range z {
			b.z[i][j] = r
		}
	}
}

// dropOne divides by the last modulus alone. The remainder is then that residue itself, and needs no interval.
func (b *block) dropOne(plan *rowPlan) {
	remainders := b.x[b.c.kept()][b.first:b.end]
	if m := b.c.source.moduli[0].M; b.c.centred {
		centred := b.scratchRow(0)[:len(remainders)]
		for j, r := range remainders {
			centred[j] = r - m&uint64(int64(m-1-2*r)>>63)
		}
		remainders = centred
	}
	for j := range plan.results {
		b.divide(j, &plan.results[j], remainders)
	}
}

// divide sets row j of a drop's results to (x − remainders)/Q.
func (b *block) divide(j int, row *resultRow, remainders []uint64) {
	modulus := row.modulus.WithLevel(b.e.level)
	modulus.MulWords(b.z[j][b.first:b.end], b.x[j][b.first:b.end], remainders, &row.inverse)
}

func (b *block) convert(plan *rowPlan) {
	n, kept := len(plan.sources), b.c.kept()
	sums := b.scratchRow(n)
	clear(sums)
	for i := range plan.sources {
		source, x := &plan.sources[i], b.x[kept+i][b.first:b.end]
		modulus := source.modulus.WithLevel(b.e.level)
		modulus.MulWords(b.scratchRow(i), x, zeroRow[:], &source.factor)
		source.weight.addFractions(sums, x, 64-b.c.source.unitBits)
	}
	b.findRanks(sums)
	for j := range plan.results {
		row := &plan.results[j]
		modulus := row.modulus.WithLevel(b.e.level)
		if kept == 0 {
			modulus.SumWords(b.z[j][b.first:b.end], b.e.rowScratch, blockStride, row.factors)
		} else {
			modulus.SumWords(b.scratchRow(n+1), b.e.rowScratch, blockStride, row.factors)
			b.divide(j, row, b.scratchRow(n+1))
		}
	}
}

// addFractions adds one modulus's term of the lower bound in [Evaluator.sums] to each sum.
//
//go:noinline
func (w weight) addFractions(sums, x []uint64, drop uint) {
	x = x[:len(sums)]
	for j := range sums {
		t, _ := bits.Mul64(x[j], w.lo)
		sums[j] += (t + x[j]*w.hi) >> (drop & 63)
	}
}

// findRanks replaces each lower bound on Σ cᵢ/pᵢ by the rank. The upper bound is 2n units more,
// as in [Evaluator.sums]. A number whose bounds give different ranks is taken singly.
func (b *block) findRanks(sums []uint64) {
	unitBits, width, half := b.c.source.unitBits&63, 2*uint64(b.c.source.Len()), uint64(0)
	if b.c.centred {
		half = 1 << unitBits >> 1
	}
	for j, sum := range sums {
		k := (sum + half) >> unitBits
		if (sum+half+width)>>unitBits != k {
			k = b.exactRank(b.first + j)
		}
		sums[j] = k
	}
}

// exactRank returns the rank of number j, by the exact fallback if need be.
func (b *block) exactRank(j int) uint64 {
	x, _ := b.number(j)
	if b.c.t != 0 {
		for i := range x {
			m := &b.c.basis.moduli[i]
			x[i] = m.Mul(x[i], m.Reduce(b.c.t))
		}
	}
	k, _ := b.e.sourceRank(x[b.c.kept():], b.c)
	return k
}
