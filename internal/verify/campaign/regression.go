package campaign

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

// regressions describes how whole groups of the report are worse than in the
// baseline b, which may be nil, in ways that no single failure shows.
func (b *Report) regressions(report *Report) []string {
	var found []string
	for _, now := range report.Groups {
		for _, old := range b.relevant(now.Key) {
			if change := cmp.Or(old.lost(now), old.spread(now)); change != "" {
				found = append(found, now.title()+" "+change)
				break
			}
		}
	}
	return found
}

// lost says which cases had an answer in g and have none now, or returns "".
func (g *Group) lost(now *Group) string {
	const unsupported = "has newly become unsupported in "
	var modes []string
	for _, mode := range now.DeclinedModes {
		if slices.Contains(g.CheckedModes, mode) && !slices.Contains(now.CheckedModes, mode) && !slices.Contains(g.DeclinedModes, mode) {
			modes = append(modes, mode.String())
		}
	}
	switch abandoned := now.Skipped[reasonAbandoned]; {
	case g.Checked > 0 && now.Checked == 0 && now.Unsupported > 0 && (len(modes) > 0 || slices.Equal(g.DeclinedModes, now.DeclinedModes)):
		return unsupported + "every case"
	case len(modes) > 0:
		return unsupported + "mode " + strings.Join(modes, ", ")
	case g.sameCases(now) && now.Unsupported > g.Unsupported:
		return fmt.Sprintf("%s%d more cases", unsupported, now.Unsupported-g.Unsupported)
	case abandoned > 0 && g.Skipped[reasonAbandoned] == 0 && g.Checked > 0:
		return fmt.Sprintf("has newly had %d cases %s", abandoned, reasonAbandoned)
	}
	return ""
}

func (g *Group) sameCases(now *Group) bool {
	return g.sameStream(now) && len(g.Spans) > 0 && slices.Equal(g.Spans, now.Spans)
}

// spread says how failures that are each known have together become more than
// the baseline had, or returns "".
func (g *knownGroup) spread(now *Group) string {
	generated := func(g *Group) bool { return g.Source != "" && g.Source != sourceListed }
	switch {
	case now.Known == 0 || now.Failed > now.Known:
		return ""
	case g.sameCases(now) && g.hasSeverities:
		return "" // each failure has been held to its own past
	case g.sameCases(now):
		return cmp.Or(g.moreFaults(now), g.moreErrors(now, func(before, after int) bool { return after > before }))
	case g.newFault(now) != "":
		return g.newFault(now)
	case !generated(g.Group) || !generated(now) || !g.equal(now.Key) || !slices.Equal(g.CheckedModes, now.CheckedModes):
		return ""
	}
	// Special values and sweeps come in a fixed order, so their rates depend on the span.
	for _, kind := range slices.Sorted(maps.Keys(now.FailedKinds)) {
		random := kind != string(hardcase.Special) && kind != string(hardcase.Exhaustive)
		if random && rateHasDoubled(g.FailedKinds[kind], g.Kinds[kind], now.FailedKinds[kind], now.Kinds[kind]) {
			return fmt.Sprintf("fails in %d of %d %s cases, and in the baseline in %d of %d",
				now.FailedKinds[kind], now.Kinds[kind], kind, g.FailedKinds[kind], g.Kinds[kind])
		}
	}
	return g.moreErrors(now, func(before, after int) bool {
		return rateHasDoubled(before, g.Checked, after-now.FailedKinds[string(hardcase.Special)], now.Checked)
	})
}

// newFault names a fault and mode that g lacks, and that now has too often for g to have missed it.
func (g *Group) newFault(now *Group) string {
	for _, signature := range slices.Sorted(maps.Keys(now.Faults)) {
		if n := now.Faults[signature]; g.Faults[signature] == 0 && rateHasDoubled(0, g.Checked, n, now.Checked) {
			return fmt.Sprintf("has %d failures of the sort %q, and the baseline none", n, signature)
		}
	}
	return ""
}

// moreFaults names a fault worse than a misrounding that now has more cases.
func (g *Group) moreFaults(now *Group) string {
	for _, signature := range slices.Sorted(maps.Keys(now.Faults)) {
		if n := now.Faults[signature]; n > g.Faults[signature] && !strings.HasPrefix(signature, string(FaultRounding)) {
			return fmt.Sprintf("has %d failures of the sort %q, and the baseline %d", n, signature, g.Faults[signature])
		}
	}
	return ""
}

// moreErrors names a size of error, past the bound, whose count has grown.
func (g *Group) moreErrors(now *Group, grown func(before, after int) bool) string {
	if g.Errors == nil || now.Errors == nil {
		return ""
	}
	before, after := 0, 0
	for i := len(ulpEdges) - 1; i > 0 && ulpEdges[i-1] >= max(now.Errors.Bound, 1); i-- {
		before, after = before+g.Errors.Counts[i], after+now.Errors.Counts[i]
		if grown(before, after) {
			return fmt.Sprintf("errs by over %v ulp in %d of %d cases, and in the baseline in %d of %d",
				ulpEdges[i-1], after, now.Checked, before, g.Checked)
		}
	}
	return ""
}

// rateHasDoubled reports whether after in m trials is over twice the rate of
// before in n, beyond chance. The root of a Poisson count has a standard
// deviation of about 1/2, and each count is moved four of those toward the other.
func rateHasDoubled(before, n, after, m int) bool {
	most, least := math.Sqrt(float64(before+1))+2, math.Sqrt(float64(max(after, 0)))-2
	return least > 0 && least*least*float64(n) > 2*most*most*float64(m)
}
