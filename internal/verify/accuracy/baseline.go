package accuracy

import (
	"fmt"
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

// rowFor returns the row of the report, which may be nil, that measures what row does.
func (r *Report) rowFor(row Row) *Row {
	if r == nil {
		return nil
	}
	if i := slices.IndexFunc(r.Rows, row.isLike); i >= 0 {
		return &r.Rows[i]
	}
	return nil
}

// allowance returns the largest error that is no regression from this row of a baseline.
//
// Two searches of one library find nearly the same error where that is a few ulps, so a quarter more
// is allowed. A larger one comes from a few rare inputs, of which the baseline need not have the worst.
// It may grow until half the bits are lost, and where they already were, to anything finite.
func (row Row) allowance() campaign.Ulps {
	switch half := campaign.Ulps(math.Exp2(float64(row.Prec) / 2)); {
	case row.Ulps <= 16:
		return 1.25 * row.Ulps
	case row.Ulps <= half:
		return max(16*row.Ulps, half)
	}
	return max(row.Ulps, math.MaxFloat64)
}

// holdTo sets the row against the baseline's, which may be nil. A failure that was there already no longer counts.
func (row *Row) holdTo(old *Row) {
	switch {
	case old == nil || old.Request == "":
	case row.Request == "":
		row.Failure = "measured in the baseline, and now " + row.refusal()
	case row.Ulps > old.allowance():
		row.Failure = fmt.Sprintf("%s ulps, and %s in the baseline", roundedUp(row.Ulps), roundedUp(old.Ulps))
	case row.Failure != "" && row.isValid() == old.isValid() && old.Failure+old.Known != "":
		row.Failure, row.Known = "", row.Failure
	}
}
