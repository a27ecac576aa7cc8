package spectrum

import (
	"math/big"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// A pencil is the problem a·x = λ·b·x, in which a nil b is the identity. The two are of one kind.
type pencil struct{ a, b *block.Matrix }

func (p pencil) isReal() bool { return p.a.Parts() == 1 }

// exponents returns, row by row, the larger exponent of each entry in a and in b. Each of the two
// is first scaled so that its largest is 0.
func (p pencil) exponents() [][]int64 {
	n := p.a.Order()
	rows, own := make([][]int64, n), make([]int64, n)
	for i := range rows {
		rows[i] = slices.Repeat([]int64{bounds.Zero}, n)
	}
	for _, m := range []*block.Matrix{p.a, p.b} {
		if m == nil {
			continue
		}
		largest := bounds.Largest(m)
		for i, row := range rows {
			m.RowExponents(own, i)
			for j, e := range own {
				if e != bounds.Zero {
					row[j] = max(row[j], e-largest)
				}
			}
		}
	}
	return rows
}

// blocks returns the diagonal blocks of the pencil, once its rows and columns are permuted alike to
// the finest block triangular form. Their values are those of the whole.
func (p pencil) blocks() (blocks []pencil) {
	c, n := p.a.Context(), p.a.Order()
	reach := make([]big.Int, n) // by Warshall's algorithm
	for i, row := range p.exponents() {
		for j, e := range row {
			if e != bounds.Zero {
				reach[i].SetBit(&reach[i], j, 1)
			}
		}
	}
	for k := range n {
		c.Poll()
		for i := range n {
			if reach[i].Bit(k) == 1 {
				reach[i].Or(&reach[i], &reach[k])
			}
		}
	}
	groups := components(n, func(i, j int) bool { return reach[i].Bit(j)&reach[j].Bit(i) == 1 })
	if len(groups) == 1 {
		return []pencil{p}
	}
	for _, g := range groups {
		part := func(m *block.Matrix) *block.Matrix {
			if m == nil {
				return nil
			}
			return columnsOf(columnsOf(m, g).T(), g).T()
		}
		blocks = append(blocks, pencil{part(p.a), part(p.b)})
	}
	return blocks
}

// A balanced pencil is another one with its rows and columns scaled by powers of two, and with
// Frobenius norms of at most 1.
type balanced struct {
	pencil
	shift   int64   // the other's values are 2^shift times these
	columns []int64 // and component i of its vectors 2^columns[i] times that of these
	// inexact says that entries were dropped at the bottom of the exponent range. The polynomial is
	// then the other's, and only its census is of use.
	inexact    bool
	polynomial func() *modsolve.Polynomial
	census     func() (census modsolve.Census, regular bool)
}

func (p pencil) balanced() *balanced {
	var rows []int64
	s := &balanced{}
	if p.b == nil {
		rows, s.columns = similarity(p.exponents(), p.a.Context().Poll)
	} else {
		rows, s.columns = equilibration(p.exponents())
	}
	if s.a, s.shift, s.inexact = normalised(p.a, rows, s.columns); p.b != nil {
		b, shift, inexact := normalised(p.b, rows, s.columns)
		s.b, s.shift, s.inexact = b, s.shift-shift, s.inexact || inexact
	}
	if !s.inexact {
		p = s.pencil
	}
	s.polynomial = sync.OnceValue(func() *modsolve.Polynomial { return modsolve.Characteristic(p.a, p.b) })
	s.census = sync.OnceValues(func() (modsolve.Census, bool) { return s.polynomial().Census() })
	return s
}

// normalised returns m with entry (i, j) times 2^(rows[i] + columns[j] − shift), for a shift that
// leaves a Frobenius norm of at most 1. It reports whether entries left the exponent range.
func normalised(m *block.Matrix, rows, columns []int64) (scaled *block.Matrix, shift int64, flushed bool) {
	if shift = bounds.Frobenius(scaledView{m, rows, columns}); shift == bounds.Zero {
		return m, 0, false
	}
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i] -= shift
	}
	scaled, flushed = m.Scaled(rows, columns, core.MinTop/2)
	return scaled, shift, flushed
}

// withUnitColumns returns m with row i times 2^rows[i], and then each column, which is not zero,
// scaled so that its largest exponent is 0.
func withUnitColumns(m *block.Matrix, rows []int64) *block.Matrix {
	columns := bounds.ColumnMaxima(scaledView{m, rows, make([]int64, m.Cols())})
	for j := range columns {
		columns[j] = -columns[j]
	}
	m, _ = m.Scaled(rows, columns, core.MinTop/2)
	return m
}

// A scaledView shows the exponents of a matrix with entry (i, j) times 2^(rows[i] + columns[j]).
type scaledView struct {
	*block.Matrix
	rows, columns []int64
}

func (v scaledView) RowExponents(dst []int64, i int) {
	v.Matrix.RowExponents(dst, i)
	for j, e := range dst {
		if e != bounds.Zero {
			dst[j] = e + v.rows[i] + v.columns[j]
		}
	}
}

// equilibration returns scales that bring the largest exponent of each row, and then of each column, to 0.
func equilibration(exponents [][]int64) (rows, columns []int64) {
	n := len(exponents)
	rows, columns = make([]int64, n), make([]int64, n)
	for i, row := range exponents {
		if largest := slices.Max(row); largest != bounds.Zero {
			rows[i] = -largest
		}
	}
	for j := range columns {
		largest := int64(bounds.Zero)
		for i, row := range exponents {
			if row[j] != bounds.Zero {
				largest = max(largest, row[j]+rows[i])
			}
		}
		if largest != bounds.Zero {
			columns[j] = -largest
		}
	}
	return rows, columns
}

// similarity returns opposite scales for the rows and the columns, which bring the largest entry of
// each row near that of its column (Osborne, "On pre-conditioning of matrices", 1960). A change
// spreads slowly along a band, so the scales carry a fraction, and a sparse matrix gets more sweeps.
func similarity(exponents [][]int64, poll func()) (rows, columns []int64) {
	const fraction = 8 // bits
	type entry struct {
		index int32
		exp   int32 // below the largest, which the exponent range keeps within 2^31
	}
	n, entries := len(exponents), 1
	inRow, inColumn, scales := make([][]entry, n), make([][]entry, n), make([]int64, n)
	for i, row := range exponents {
		for j, e := range row {
			if e = max(e, -1<<31); row[j] != bounds.Zero {
				inRow[i], inColumn[j] = append(inRow[i], entry{int32(j), int32(e)}), append(inColumn[j], entry{int32(i), int32(e)})
				entries++
			}
		}
	}
	largest := func(line []entry, own int, sign int64) int64 {
		top := int64(bounds.Zero)
		for _, x := range line {
			top = max(top, int64(x.exp)<<fraction+sign*(scales[x.index]-scales[own]))
		}
		return top
	}
	for sweeps, moved := 64+2*n*(n*n/(entries+n)), true; moved && sweeps > 0; sweeps-- {
		poll()
		moved = false
		for i := range n {
			if change := (largest(inRow[i], i, 1) - largest(inColumn[i], i, -1)) / 2; change != 0 && inRow[i] != nil && inColumn[i] != nil {
				scales[i], moved = scales[i]+change, true
			}
		}
	}
	rows, columns = make([]int64, n), make([]int64, n)
	for i, s := range scales {
		columns[i] = s / (1 << fraction)
		rows[i] = -columns[i]
	}
	return rows, columns
}
