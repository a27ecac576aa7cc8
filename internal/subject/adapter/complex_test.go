package adapter_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/subject/adapter"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func TestComplexOperationsPassTheirHardCasesOnEveryKernel(t *testing.T) {
	ops := slices.DeleteFunc(arith.AllOps(), func(op arith.Op) bool {
		return mathfn.FamilyOf(op) != mathfn.Complex || !adapter.Has(op) || mathfn.Lacks(op) != ""
	})
	for i, kernel := range rnsfp.Kernels() {
		report, err := campaign.Verify(t.Context(), adapter.RNSFP(kernel), campaign.Config{Settings: campaign.Settings{
			Seed: uint64(i), Ops: ops, Precs: []uint{24, 113}, Cases: 60, Range: exact.DefaultRange(),
			MaxUlps: map[arith.Op]float64{arith.CPow: 1.5}, IgnoreByOp: map[arith.Op]campaign.Ignored{arith.CPow: {Parts: true}},
		}})
		require.NoError(t, err)
		assert.Empty(t, report.Failures(), kernel)
		assert.Empty(t, report.Unchecked(), kernel)
	}
}
