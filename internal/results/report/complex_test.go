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
	speedup, _ := a.verdicts[0].at(239, "mpfr")
	assert.Equal(t, "complex matrix product, order 400", a.verdicts[0].Label)
	assert.InEpsilon(t, 70, speedup.Median, 0.01)
	assert.Empty(t, a.verdicts[0].Caveat)
	assert.Contains(t, a.Notes[0], "mpfr stands for mpc")
}
