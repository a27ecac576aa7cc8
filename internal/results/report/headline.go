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

// A pick names a work for a short table. With a size, it is that size alone.
type pick struct {
	name string
	size int
}

// smallLU stands for the work on small matrices, where the cost of a call counts most.
var smallLU = pick{peer.LU.Title(), 10}

// A README has room for a dozen rows. They are named here, whatever their
// outcome, and include the kinds of work that residue arithmetic is worst at.
var (
	headlineWork = []pick{
		{name: peer.MatMul.Title()}, {name: peer.ComplexMatMul.Title()}, {name: peer.LU.Title()}, smallLU,
		{name: solveWork}, {name: solveWork + ", ill-conditioned"}, {name: peer.EigenSym.Title()}, {name: peer.TitleOf("eigen")},
		{name: peer.Dot.Title()}, {name: vectorPrefix + "exp"}, {name: "add"}, {name: "div"},
	}
	headlinePrecisions = []uint{113, 239, 1024, 4096}
)

// picked returns the verdicts on those of the picks that were measured, in their order.
// A size is left out if the verdict on the whole work shows no other.
func picked(works []work, picks []pick) (verdicts []verdict) {
	for _, p := range picks {
		for _, w := range works {
			if w.name() != p.name {
				continue
			}
			v, ok := newVerdict(w.where(func(r result.Row) bool { return p.size == 0 || r.Size == p.size }))
			if ok && !slices.ContainsFunc(verdicts, func(other verdict) bool { return other.Label == v.Label }) {
				verdicts = append(verdicts, v)
			}
		}
	}
	return verdicts
}

// headline returns the answer cut down to the headline work and precisions, or
// all of it if it has none of them.
func (a answer) headline() answer {
	var works []work
	for _, w := range a.works {
		if w = w.where(func(r result.Row) bool { return slices.Contains(headlinePrecisions, r.Prec) }); len(w) > 0 {
			works = append(works, w)
		}
	}
	short := answer{Notes: a.Notes, view: a.view, verdicts: picked(works, headlineWork)}
	if len(short.verdicts) == 0 {
		return a
	}
	return short
}

// writeHeadlineTable prints the speed-ups of the headline view, which must have an answer, in Markdown.
func (r *Report) writeHeadlineTable(w io.Writer) error {
	in := r.headlineView()
	short := in.Answer.headline()
	t := table.New("Speed-up over the fastest peer")
	for _, prec := range short.precisions() {
		t.AlignRight(len(t.Header))
		t.Header = append(t.Header, fmt.Sprint(prec, " bits"))
	}
	t.AlignRight(len(t.Header) + 1)
	t.Header = append(t.Header, "That peer", "Over "+baseline, "Wins from", library+" adds")
	notes := []string{"Below 1×, " + library + " loses."}
	for _, v := range short.verdicts {
		cells := []string{v.Label}
		for _, prec := range short.precisions() {
			text := ""
			if c, ok := v.over(anyPeer, prec); ok {
				text = c.rough()
			}
			cells = append(cells, text)
		}
		t.Add(append(cells, v.rows.fastestLibraries(), v.rows.rangeOver(theBaseline), v.winsFromBriefly(), v.rows.promise())...)
		if v.winsFromBriefly() != "" {
			notes = appendNew(notes, "It wins from the least size shown, of those measured, for each precision in turn; a dash is none.")
		}
	}
	if err := withoutEmptyColumns(t).WriteMarkdown(w); err != nil {
		return err
	}
	if hasPartMark(t) {
		notes = append(notes, partNote)
	}
	notes = append(notes, short.Notes...)
	if slices.ContainsFunc(short.verdicts, func(v verdict) bool { return v.rows.name() == solveWork }) {
		notes = append(notes, solveNote)
	}
	notes = append(notes, in.name()+", on one core: "+in.Machine+".")
	_, err := fmt.Fprintf(w, "\n%s\n", table.EscapeMarkdown(strings.Join(notes, " ")))
	return err
}

func hasPartMark(t *table.Table) bool {
	return slices.ContainsFunc(slices.Concat(t.Rows...), func(cell string) bool { return strings.HasSuffix(cell, partMark) })
}
