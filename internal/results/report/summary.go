package report

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

// What a summary shows: the whole jobs, and the eight operations that Isupov and
// Maltsev (2014) time.
var (
	summaryJobs       = []string{peer.MatMul.Title(), solveWork, peer.LU.Title(), peer.Cholesky.Title(), peer.EigenSym.Title()}
	summaryOperations = []string{"add", "sub", "mul", "div", "cmp", "x += y", "x -= y", "z += x*y"}
)

// WriteSummary prints the first view's speed-ups on one screen of a terminal.
func (r *Report) WriteSummary(w io.Writer) error {
	v := r.Views[0]
	a, noisy := v.Answer, 0
	t := table.New("")
	cells := func(name string) (label string, texts []string) {
		i := slices.IndexFunc(a.verdicts, func(v verdict) bool { return v.rows.name() == name })
		for _, prec := range a.headline().precisions() {
			text := ""
			if i >= 0 {
				if speedup, ok := a.verdicts[i].at(prec, a.baseline); ok {
					label, text = a.verdicts[i].Label, markNoise(roughRatio(speedup.Median), speedup, &noisy)
				}
			}
			texts = append(texts, text)
		}
		return label, texts
	}
	for _, name := range slices.Concat(summaryJobs, summaryOperations) {
		label, rounded := cells(name)
		deferredLabel, deferred := cells(name + " (deferred)")
		if label == "" && deferredLabel != "" {
			label = name
		}
		if label != "" {
			t.Add(slices.Concat([]string{label}, rounded, deferred)...)
		}
	}
	if len(t.Rows) == 0 {
		return errors.New("a summary needs " + library + " timed beside another library, in the suite ops or on whole jobs")
	}
	for _, form := range []string{"bits", "deferred"} {
		for _, prec := range a.headline().precisions() {
			t.AlignRight(len(t.Header))
			t.Header = append(t.Header, fmt.Sprint(prec, " ", form))
		}
	}
	t = t.Select(func(column int) bool {
		return slices.ContainsFunc(t.Rows, func(cells []string) bool { return cells[column] != "" })
	})
	fmt.Fprintf(w, "%s: %s, %s\n\n", a.heading(), table.Plain(v.processor()), v.name())
	if err := t.WriteText(w); err != nil {
		return err
	}
	fmt.Fprintf(w, "\nBelow 1×, %s is faster. Deferred: %s leaves the result unrounded.\n", table.Plain(a.baseline), library)
	noise := "Noise leaves no figure uncertain by more than 10%."
	if noisy > 0 {
		noise = fmt.Sprintf("Noise leaves the %d marked ~ uncertain by more than 10%%.", noisy)
	}
	_, err := fmt.Fprintln(w, noise)
	return err
}

// markNoise puts a tilde before the text of a noisy estimate, and counts it.
func markNoise(text string, e result.Estimate, count *int) string {
	if !e.Noisy() {
		return text
	}
	*count++
	return "~" + text
}
