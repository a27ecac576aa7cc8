// Package pattern finds the components of a solution that are zero because of where the zeros
// of the matrix and the right-hand side lie (Gilbert, "Predicting Structure in Sparse Matrix
// Computations", 1994). A set of unknowns is the bits of an integer.
package pattern

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/solve/balance"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// A Graph says which unknowns of a system depend directly on each row's right-hand side, and which
// on each other unknown.
//
// In a square system each row is solved for the unknown that is matched to it. In least squares
// a row enters the normal equation of every unknown that it holds.
type Graph struct {
	byRow, byUnknown []big.Int
	all              *big.Int // every unknown, if the matrix has no zero
}

// New returns the graph of a matrix of full column rank, whose entry (i, j) is zero unless held
// reports true. poll is called often, so that the work can be cancelled.
func New(rows, cols int, held func(i, j int) bool, poll func()) *Graph {
	exps, dense := memory.Make[int64](rows*cols), true
	for k := range exps {
		if !held(k/cols, k%cols) {
			exps[k], dense = balance.Zero, false
		}
	}
	if dense {
		one := big.NewInt(1)
		return &Graph{all: new(big.Int).Sub(new(big.Int).Lsh(one, uint(cols)), one)}
	}
	g := &Graph{byRow: make([]big.Int, rows), byUnknown: make([]big.Int, cols)}
	if rows == cols {
		matching, _ := balance.Match(exps, cols, balance.Scaling{Row: make([]int64, cols), Col: make([]int64, cols)}, poll)
		for j, i := range matching.RowOf {
			g.byRow[i].SetBit(&g.byRow[i], j, 1)
		}
	}
	for i := range g.byRow {
		poll()
		row, moved := exps[i*cols:][:cols], &g.byRow[i]
		for j := 0; j < cols && rows > cols; j++ {
			if row[j] != balance.Zero {
				moved.SetBit(moved, j, 1)
			}
		}
		for j, e := range row {
			if e != balance.Zero {
				g.byUnknown[j].Or(&g.byUnknown[j], moved)
			}
		}
	}
	return g
}

// Reach returns the unknowns that need not be zero if the right-hand side is zero outside the
// given rows, of which there is at least one. The result is not to be written to.
func (g *Graph) Reach(rows []int) *big.Int {
	if g.all != nil {
		return g.all
	}
	var reached, followed, waiting big.Int
	for _, i := range rows {
		reached.Or(&reached, &g.byRow[i])
	}
	for waiting.AndNot(&reached, &followed).Sign() != 0 {
		j := int(waiting.TrailingZeroBits())
		followed.SetBit(&followed, j, 1)
		reached.Or(&reached, &g.byUnknown[j])
	}
	return &reached
}
