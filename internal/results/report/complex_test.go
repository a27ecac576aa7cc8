package report

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

func TestComplexWorkIsSetAgainstTheFasterFormOfMPC(t *testing.T) {
	row := madeUpRow("complex", peer.ComplexMatMul.String(), 239, 400, 1)
	row.Contenders = []result.Contender{steady(library, 10, 0.5), steady(peer.RealControl, 4, 0.5), steady("mpc", 900, 9), steady("mpc-dot", 700, 0.5)}
	a := newAnswer(worksOf([]result.Row{madeUpRow("matmul", "matmul", 239, 400, 2), row}), "").headline()
	require.Len(t, a.verdicts, 2)
	v := a.verdicts[1]
	assert.Equal(t, "complex matrix product, order 400", v.Label)
	assert.Equal(t, []string{"70×", "70×", "mpc"}, []string{v.rows.rangeOver(theBaseline), v.rows.rangeOver(anyPeer), v.rows.fastestLibraries()})
	assert.Empty(t, v.Caveat)
	assert.Contains(t, a.Notes, "In complex work, mpc stands in for mpfr.")
}
