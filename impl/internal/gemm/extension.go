package gemm

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A longer basis that begins with the context's needs only the residues that an element lacks.

// continues reports whether a longer basis begins with all the channels of the context's.
func continues(longer *residue.Basis, c *core.Context) bool {
	own := c.Basis().List()
	return len(own)%kernel.Group == 0 && len(own) < len(longer.List()) && slices.Equal(own, longer.List()[:len(own)])
}

// extend replaces the elements in some terms with extended ones, which last until terms are next scaled
// or extended.
func (k *worker) extend(terms []kernel.Term) {
	rows := 0
	for i := range terms {
		if term := &terms[i]; term.Scale != 0 {
			row := &k.batch.Rows[rows]
			row.X, row.Z = term.X, k.number(i)
			term.X = row.Z
			rows++
		}
		if rows == k.batchRows || rows > 0 && i == len(terms)-1 {
			k.batch.Extend(k.extension, rows)
			rows = 0
		}
	}
}
