package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

const (
	// baseline rounds correctly, as library does, and is the usual choice. Its
	// ratio stands beside that of the fastest peer, which decides a verdict.
	baseline = "mpfr"
	// usuallyFastest is the peer without which a verdict may be too kind.
	usuallyFastest = "flint"

	partMark = "†"
	partNote = partMark + " The peer is slow, so it was timed at a smaller order, or on a band of a product's rows, and compared by its time for each multiply-add."
)

// An opponent lists the contenders of a row that the subject is set against. The fastest of them counts.
type opponent func(result.Row) []string

// anyPeer is every library in the row.
func anyPeer(row result.Row) []string {
	return slices.DeleteFunc(result.ContenderNames([]result.Row{row}), peer.IsControl)
}

// theBaseline is every form of the baseline or, in complex work, of the library that stands in for it.
func theBaseline(row result.Row) (names []string) {
	for _, form := range peer.Forms(peer.StandIn(baseline, row.Op), row.Op) {
		names = append(names, form.Name)
	}
	return names
}

// A comparison is the subject's speed-up over one contender.
type comparison struct {
	result.Estimate

	peer result.Contender
}

// in returns the comparison with the fastest of the opponent's contenders, if any was timed.
func (o opponent) in(row result.Row) (comparison, bool) {
	fastest, _ := row.Contender(row.Fastest(o(row)))
	speedup, ok := row.Speedup(fastest.Name)
	return comparison{speedup, fastest}, ok
}

// mark returns the mark of a peer that was timed on a part of the work, or "".
func (c comparison) mark() string {
	if c.peer.TimedInPart() {
		return partMark
	}
	return ""
}

func (c comparison) rough() string   { return roughRatio(c.Median) + c.mark() }
func (c comparison) precise() string { return c.FormatSpeedup() + c.mark() }

// library names the peer's library, whichever of its forms the peer is.
func (c comparison) library() string { return peer.TraitsOf(c.peer.Name).Library() }

// against returns the comparisons of the rows that time the opponent.
func (w work) against(o opponent) (all []comparison) {
	for _, row := range w {
		if c, ok := o.in(row); ok {
			all = append(all, c)
		}
	}
	return all
}

// rangeOver gives the range of the speed-ups over an opponent, or "" if there are none.
func (w work) rangeOver(o opponent) string {
	var medians []float64
	mark := ""
	for _, c := range w.against(o) {
		medians, mark = append(medians, c.Median), max(mark, c.mark())
	}
	if medians == nil {
		return ""
	}
	least, greatest := slices.Min(medians), slices.Max(medians)
	if roughRatio(least) == roughRatio(greatest) {
		return roughRatio(least) + mark
	}
	return result.Digits(least, 2) + "–" + roughRatio(greatest) + mark
}

// fastestLibraries names the libraries that are the fastest peer in some row.
func (w work) fastestLibraries() string {
	var names []string
	for _, c := range w.against(anyPeer) {
		names = appendNew(names, c.library())
	}
	return strings.Join(names, ", ")
}

// peerNotes says what the libraries' names stand for, and which peers the speed-ups should take in but cannot.
func peerNotes(rows work) []string {
	timed := rows.peers()
	var notes, forms []string
	for _, form := range peer.All() {
		if form.FormOf == "" {
			continue
		}
		if slices.Contains(timed, form.Name) {
			forms = append(forms, form.FormOf+" is the faster of itself and "+form.Name)
		}
		untimed := rows.where(func(row result.Row) bool {
			return slices.Contains(theBaseline(row), form.Name) && row.Ratios(form.FormOf) != nil && row.Ratios(form.Name) == nil
		})
		if len(untimed) > 0 {
			notes = append(notes, fmt.Sprintf("%s %s. It was not timed in %d of the rows, whose speed-ups may be too high.", form.Name, form.Method, len(untimed)))
		}
	}
	if complexBaseline := peer.TraitsOf(baseline).Complex; slices.Contains(timed, complexBaseline) {
		notes = append(notes, fmt.Sprintf("In complex work, %s stands in for %s.", complexBaseline, baseline))
	}
	if forms != nil {
		notes = slices.Insert(notes, 0, "Each library counts in its best form: "+strings.Join(forms, "; ")+".")
	}
	if !slices.Contains(timed, usuallyFastest) {
		notes = append(notes, missingPeerNote)
	}
	return notes
}

const missingPeerNote = "FLINT was not timed. It is often the fastest peer by far, so these speed-ups may be too high."
