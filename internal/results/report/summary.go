package report

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/table"
)

// What a summary shows: the commonest whole jobs, and the eight operations that
// Isupov and Maltsev (2014) time.
var (
	commonJobs        = []string{peer.MatMul.Title(), solveWork, peer.Cholesky.Title(), peer.EigenSym.Title(), peer.LU.Title()}
	summaryOperations = []string{"add", "sub", "mul", "div", "cmp", "x += y", "x -= y", "z += x*y"}
)

const deferredSuffix = " (deferred)"

// WriteSummary prints the headline view's speed-ups on one screen of a terminal.
func (r *Report) WriteSummary(w io.Writer) error {
	in := r.headlineView()
	var picks []pick
	for _, name := range commonJobs {
		picks = append(picks, pick{name: name})
	}
	picks = append(picks, smallLU)
	for _, name := range summaryOperations {
		if len(picked(in.Answer.works, []pick{{name: name}})) == 0 {
			name += deferredSuffix
		}
		picks = append(picks, pick{name: name})
	}
	shown := answer{verdicts: picked(in.Answer.works, picks)}
	if len(shown.verdicts) == 0 {
		return errors.New("a summary needs " + library + " timed beside another library, in the suite ops or on whole jobs")
	}

	t := table.New("")
	for _, prec := range shown.precisions() {
		t.AlignRight(len(t.Header))
		t.Header = append(t.Header, fmt.Sprint(prec, " bits"))
	}
	t.AlignRight(len(t.Header)+1, len(t.Header)+2)
	t.Header = append(t.Header, "peer", "over "+baseline, "deferred")
	for _, v := range shown.verdicts {
		// The operation's own name is shorter than its title, which keeps the table within 80 columns.
		cells, deferred := []string{strings.Replace(v.Label, v.rows.name(), v.rows[0].Work(), 1)}, ""
		for _, prec := range shown.precisions() {
			text := ""
			if c, ok := v.over(anyPeer, prec); ok {
				text = map[bool]string{true: "~"}[c.Noisy()] + c.rough()
			}
			cells = append(cells, text)
		}
		for _, unrounded := range picked(in.Answer.works, []pick{{name: v.rows.name() + deferredSuffix}}) {
			deferred = unrounded.rows.rangeOver(anyPeer)
		}
		t.Add(append(cells, v.rows.fastestLibraries(), v.rows.rangeOver(theBaseline), deferred)...)
	}
	fmt.Fprintf(w, "%s\n%s, %s\n\n", answerHeading, table.Plain(in.processor()), in.name())
	if err := withoutEmptyColumns(t).WriteText(w); err != nil {
		return err
	}
	notes := []string{"Below 1×, the peer is faster. ~ Noise leaves it uncertain by more than 10%.", "Deferred: over the fastest peer, with " + library + "'s result left unrounded."}
	if hasPartMark(t) {
		notes = append(notes, partMark+" The peer was timed on a part of the work, and compared by each multiply-add.")
	}
	if slices.Contains(in.Answer.Notes, missingPeerNote) {
		notes = append(notes, "FLINT, often the fastest peer by far, was not timed: \"make peers\" builds it in.")
	}
	_, err := fmt.Fprintf(w, "\n%s\n", strings.Join(notes, "\n"))
	return err
}
