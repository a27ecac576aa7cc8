package campaign

import (
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

const (
	reasonUnsupported = "unsupported"
	reasonAbandoned   = "abandoned after a hang or repeated crashes"

	// maxReasons bounds the distinct reasons that a group keeps, since a
	// program may give a new one each time.
	maxReasons = 8

	// maxFailedIDs bounds the failing cases that a group lists one by one.
	maxFailedIDs = 100_000

	// sourceListed is the source of cases that are known by a hash of their text.
	sourceListed = "listed"
)

// A tally is a group while it is being counted.
type tally struct {
	*Group
	baseline []*knownGroup // the baseline's groups that bear on it
	reported bool
	lacking  *arith.Answer // the refusal that every case would get, so that none is generated
}

func (r *run) newTally(key Key, source string) *tally {
	group := &Group{
		Key: key, Source: source,
		Skipped: map[string]int{}, Kinds: map[string]int{}, FailedKinds: map[string]int{}, Faults: map[string]int{},
	}
	for _, mode := range r.cfg.WithDefaults().Modes {
		if bound, ok := r.cfg.bound(key.Op, mode); ok && mathfn.Rounds(key.Op) && (group.Errors == nil || bound > group.Errors.Bound) {
			group.Errors = newHistogram(bound)
		}
	}
	return &tally{Group: group, baseline: r.cfg.Baseline.relevant(key)}
}

// count adds a verdict, and returns what the baseline makes of it.
func (t *tally) count(c Case, v verdict) standing {
	mode := c.Request.Mode
	switch {
	case v.excluded != "":
		t.Skipped[v.excluded]++
		return passed
	case v.got.Kind == arith.Abandoned:
		t.Skipped[reasonAbandoned]++
		return passed
	case v.got.Kind == arith.Unsupported:
		t.decline(v.got, 1, mode)
		return passed
	}
	t.Checked++
	t.Kinds[c.Kind]++
	t.noteFinding(v.finding)
	t.CheckedModes = addMode(t.CheckedModes, mode)
	if t.Errors != nil && v.measured {
		t.Errors.add(v.ulps)
	}
	t.Complex = t.Complex.raise(v.complex)
	if p := t.peakFor(mode, Ulps(v.ulps)); p != nil {
		*p = Peak{mode, Ulps(v.ulps), c.Request.String(), v.got.String()}
	}
	if v.fault == "" {
		return passed
	}
	t.Failed++
	t.FailedKinds[c.Kind]++
	t.Faults[signature(c, v)]++
	s := severity(c, v)
	if t.Source != "" && len(t.FailedIDs) < maxFailedIDs {
		t.FailedIDs, t.Severities = append(t.FailedIDs, c.id), append(t.Severities, s)
	}
	if ranksAcrossCases(v) {
		t.raiseWorst(s)
	}
	standing := t.standing(c, v, s)
	if standing == known {
		t.Known++
	}
	if c.Kind != string(hardcase.Exhaustive) || c.Request.Op.IsResidue() { // a sweep of floats has no repeats
		t.noteInput(Input{hash(c.Request.Append(nil, arith.Hex)), c.Kind, standing == known})
	}
	return standing
}

// decline counts n unsupported cases, which had these modes.
func (t *tally) decline(refusal arith.Answer, n int, modes ...arith.Mode) {
	t.Skipped[t.reason(refusal.Message)] += n
	t.Unsupported += n
	for _, mode := range modes {
		t.DeclinedModes = addMode(t.DeclinedModes, mode)
	}
}

func (g *Group) raiseWorst(s Severity) {
	if g.Worst == nil {
		g.Worst = map[Fault]float64{}
	}
	g.Worst[s.Fault] = max(g.Worst[s.Fault], s.Bits)
}

// signature classifies a failure: by its fault and, if it rounds, its mode.
func signature(c Case, v verdict) string {
	if !mathfn.Rounds(c.Request.Op) {
		return string(v.fault)
	}
	return string(v.fault) + " " + c.Request.Mode.String()
}

// reason returns the heading under which an unsupported case is counted.
func (t *tally) reason(message string) string {
	if message == "" {
		return reasonUnsupported
	}
	reason := message
	if !strings.HasPrefix(message, reasonUnsupported) {
		reason = reasonUnsupported + ": " + message
	}
	if _, seen := t.Skipped[reason]; !seen && len(t.Skipped) >= maxReasons {
		return reasonUnsupported
	}
	return reason
}

func addMode(modes []arith.Mode, mode arith.Mode) []arith.Mode {
	if i, found := slices.BinarySearch(modes, mode); !found {
		return slices.Insert(modes, i, mode)
	}
	return modes
}

// cover records that every case in span was tried, and its failures listed.
func (t *tally) cover(span Span) {
	if t.Source != "" && span[0] < span[1] && len(t.FailedIDs) < maxFailedIDs {
		t.Spans = appendSpan(t.Spans, span)
	}
}

func appendSpan(spans []Span, span Span) []Span {
	if n := len(spans); n > 0 && spans[n-1][1] == span[0] {
		spans[n-1][1] = span[1]
		return spans
	}
	return append(spans, span)
}
