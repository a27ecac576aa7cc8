package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

// The gain in solveWork is not the arithmetic's alone, which the table must say.
var (
	solveWork = peer.Solve.Title()
	solveNote = "Most of the gain in a well-conditioned solve comes from its method, refinement steered by float64, " +
		"which other libraries could adopt too."
)

// A README has room for about a dozen rows. They are named here, whatever their
// outcome, and include the kinds of work that residue arithmetic is worst at.
var (
	headlineWork = []string{
		peer.MatMul.Title(), peer.ComplexMatMul.Title(), solveWork, solveWork + ", ill-conditioned", peer.Inverse.Title(), peer.LU.Title(), peer.EigenSym.Title(), peer.Dot.Title(),
		"mul (deferred)", "add", "mul", "div", "sqrt", "exp",
	}
	headlinePrecisions = []uint{239, 1024, 4096}
	// headlineSizes gives a row to each of these sizes. A dot product is near its
	// peak while its operands fit the cache, and far below it after.
	headlineSizes = map[string][]int{peer.Dot.Title(): {1000, 100_000}}
)

// headline returns the answer cut down to the headline work and precisions, or
// all of it if it has none of them.
func (a answer) headline() answer {
	var works []work
	for _, w := range a.works {
		w = w.where(func(r result.Row) bool { return slices.Contains(headlinePrecisions, r.Prec) })
		if len(w) > 0 && slices.Contains(headlineWork, w.name()) {
			works = append(works, w.atSizes(headlineSizes[w.name()])...)
		}
	}
	short := answer{Notes: a.Notes, baseline: a.baseline, second: a.second, view: a.view, verdicts: verdictsOn(works, a.baseline)}
	if len(short.verdicts) == 0 {
		return a
	}
	return short
}

// writeHeadlineTable prints the headline speed-ups of the first view, which
// must have an answer, in Markdown.
func (r *Report) writeHeadlineTable(w io.Writer) error {
	v := r.Views[0]
	short := v.Answer.headline()
	t := short.speedups(func(e result.Estimate) string { return roughRatio(e.Median) }).Table
	t.Header[0] = "Speed-up of " + library + " over"
	if err := t.WriteMarkdown(w); err != nil {
		return err
	}
	notes := append([]string{"Below 1×, " + library + " loses."}, short.Notes...)
	if slices.ContainsFunc(short.verdicts, func(v verdict) bool { return v.rows.name() == solveWork }) {
		notes = append(notes, solveNote)
	}
	notes = append(notes, v.name()+", on one core: "+v.Machine+".")
	_, err := fmt.Fprintf(w, "\n%s\n", table.EscapeMarkdown(strings.Join(notes, " ")))
	return err
}
