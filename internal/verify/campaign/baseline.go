package campaign

import (
	"cmp"
	"slices"
)

// A baseline is the report of an earlier run.
//
// Where it tried the very case that now fails, the failure is known if it failed
// there too, and no less badly. Otherwise it is known if the baseline has failed
// in that way (the same operation, precision, mode and fault), and its worst
// failure with that fault was not far smaller. With the same seed a single new
// or grown failure thus shows, and another seed does not turn old bugs into new ones.
//
// A rare bug shows a baseline only a few of its modes, faults and sizes. So it
// excuses more; see [knownGroup.excuses]. What then becomes common is a regression.

// A standing is what a baseline makes of a case.
type standing uint8

const (
	passed standing = iota // or was skipped
	known
	novel
	grown
)

// otherCaseBits is by how much a failure may pass the worst of other cases: a
// factor of 16, since a sample seldom holds the worst that there is.
const otherCaseBits = 4

// A knownGroup is a group of a baseline, with its failures indexed.
type knownGroup struct {
	*Group
	index         map[uint64]int // into FailedIDs
	hasSeverities bool           // version 1 has none
}

// relevant returns the groups of the baseline b, which may be nil, that bear
// on key. The groups of a search have no precision, and stand for all.
func (b *Report) relevant(key Key) []*knownGroup {
	if b == nil {
		return nil
	}
	var groups []*knownGroup
	for _, g := range b.Groups {
		if g.Op == key.Op && slices.Equal(g.Basis, key.Basis) && (g.Prec == key.Prec || g.Prec == 0 || key.Prec == 0) {
			index := make(map[uint64]int, len(g.FailedIDs))
			for i, id := range g.FailedIDs {
				index[id] = i
			}
			groups = append(groups, &knownGroup{g, index, b.Version >= severitiesVersion})
		}
	}
	return groups
}

// standing sets a failure of severity s against the baseline.
func (t *tally) standing(c Case, v verdict, s Severity) standing {
	alike, within := false, false
	for _, old := range t.baseline {
		i, failed := old.index[c.id]
		slack := float64(otherCaseBits)
		if t.Prec == 0 { // in a search, one bug may cost each bit of a higher precision too
			slack += max(0, float64(c.Request.Prec)-float64(cmp.Or(old.Prec, 64)))
		}
		switch failed = failed && old.sameStream(t.Group); {
		case failed && old.hasSeverities && s.exceeds(old.Severities[i]):
			return grown
		case failed && old.hasSeverities:
			return known
		case failed:
			slack = lastDigit
		case old.tried(t.Group, c.id):
			return novel
		}
		if !failed && old.excuses(c, s, slack) {
			alike, within = true, true
		}
		alike = alike || old.Faults[signature(c, v)] > 0
		within = within || s.Bits <= old.worst(s.Fault)+slack
	}
	switch {
	case !alike:
		return novel
	case !within && ranksAcrossCases(v):
		return grown
	}
	return known
}

// rareShare bounds the share of its cases that a group with a rare bug fails.
const rareShare = 0.01

// excuses reports whether a rare bug of the group could explain a failure of severity s.
// One bug misrounds here and loses a flag there, in any mode, and its errors have a long tail.
// But only a bug that was gross explains a gross failure: a crash, a wrong special value, or
// the loss of half the digits.
func (g *knownGroup) excuses(c Case, s Severity, slack float64) bool {
	if !g.hasSeverities || float64(sum(g.Faults)) > rareShare*float64(g.Checked) || c.Request.Op.IsResidue() {
		return false
	}
	worst, has := g.Worst[s.Fault]
	switch s.Fault {
	case FaultRounding, FaultZeroSign, FaultAcc, FaultFlags:
		return len(g.Worst) > 0
	case FaultValue:
		return has && s.Bits <= max(worst+slack, float64(c.Request.Prec)/2)
	default:
		return has && s.Bits <= worst+slack
	}
}

// worst returns the Bits of the group's worst failure with the fault. Version 1
// knows only the largest error of all, and only under a bound in ulps.
func (g *knownGroup) worst(fault Fault) float64 {
	switch {
	case g.hasSeverities:
		return g.Worst[fault]
	case g.Errors != nil && fault != FaultError:
		return errorBits(float64(g.Errors.Max))
	}
	return boundless
}

// tried reports whether g would list the case id of now, had that failed.
func (g *Group) tried(now *Group, id uint64) bool {
	switch {
	case !g.sameStream(now):
		return false
	case g.Source == sourceListed:
		return len(g.FailedIDs) < maxFailedIDs
	}
	return slices.ContainsFunc(g.Spans, func(s Span) bool { return uint64(s[0]) <= id && id < uint64(s[1]) })
}

// sameStream reports whether an ID names the same case in both groups.
func (g *Group) sameStream(other *Group) bool {
	return g.Source != "" && g.Source == other.Source && g.equal(other.Key)
}
