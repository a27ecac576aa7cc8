package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

const (
	// preferredBaseline rounds correctly, as library does, and is the usual choice.
	preferredBaseline = "mpfr"
	// secondBaseline is the fastest peer on matrices, and stands beside it.
	secondBaseline = "flint"
)

// baselineOf returns the preferred baseline or, without it, the first peer.
func baselineOf(works []work) string {
	first := ""
	for _, w := range works {
		for _, name := range w.peers() {
			if name == preferredBaseline {
				return name
			}
			first = cmp.Or(first, name)
		}
	}
	return first
}

// withFormsMerged returns the work with one contender in each row for all the
// forms of the baseline. It has the fastest one's times and the least error. Its
// error is unknown if a form was not timed, since that might be the accurate one.
func (w work) withFormsMerged(baseline string) work {
	merged := slices.Clone(w)
	for i, row := range w {
		var names []string
		for _, form := range peer.Forms(peer.StandIn(baseline, row.Op), row.Op) {
			names = append(names, form.Name)
		}
		best, ok := row.Contender(row.Fastest(names))
		if !ok {
			continue
		}
		best.Name = baseline
		for _, name := range names {
			if form, _ := row.Contender(name); form.ULPs == nil || best.ULPs != nil && *form.ULPs < *best.ULPs {
				best.ULPs = form.ULPs
			}
		}
		merged[i].Contenders = slices.DeleteFunc(slices.Clone(row.Contenders), func(c result.Contender) bool {
			return slices.Contains(names, c.Name) || c.Name == peer.RealControl
		})
		merged[i].Contenders = append(merged[i].Contenders, best)
	}
	return merged
}

// formNotes says which other forms of the baseline the speed-ups take in, and
// which they should but cannot.
func formNotes(works []work, baseline string) []string {
	var notes []string
	if other := peer.TraitsOf(baseline).Complex; other != "" && slices.ContainsFunc(works, func(w work) bool { return slices.Contains(w.peers(), other) }) {
		notes = append(notes, fmt.Sprintf("In complex work, %s stands for %s, which is built on it, in its fastest form.", baseline, other))
	}
	for _, form := range peer.All() {
		timed, untimed := 0, 0
		for _, row := range slices.Concat(works...) {
			applies := slices.ContainsFunc(peer.Forms(baseline, row.Op)[1:], func(t peer.Traits) bool { return t.Name == form.Name })
			switch {
			case !applies || row.Ratios(baseline) == nil:
			case row.Ratios(form.Name) == nil:
				untimed++
			default:
				timed++
			}
		}
		note := form.Name + " " + form.Method + "."
		if timed > 0 {
			note += fmt.Sprintf(" Where it applies, a speed-up is over the faster of it and %s.", baseline)
		}
		switch {
		case timed+untimed == 0:
			continue
		case timed == 0:
			note += " It can be faster but was not timed, so the speed-ups where it applies may be too high."
		case untimed > 0:
			note += fmt.Sprintf(" It was not timed in %d of those %d rows, whose speed-ups may be too high.", untimed, timed+untimed)
		}
		notes = append(notes, note)
	}
	return notes
}
