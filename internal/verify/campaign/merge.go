package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Merge joins the reports of shards of one run; names[i] labels reports[i] in
// errors. It refuses reports of different runs, and a shard given twice.
// Absent shards are no error here: see [Report.Missing].
func Merge(names []string, reports []*Report) (*Report, error) {
	if len(reports) == 0 {
		return nil, errors.New("there are no reports to merge")
	}
	owners := map[int]string{}
	for i, r := range reports {
		if what := reports[0].difference(r); what != "" {
			return nil, fmt.Errorf("%s and %s are not shards of one run: they differ in %s", names[0], names[i], what)
		}
		for _, index := range r.Shards {
			if owner, seen := owners[index]; seen {
				return nil, fmt.Errorf("%s and %s both hold shard %d/%d", owner, names[i], index, r.ShardCount)
			}
			owners[index] = names[i]
		}
	}
	first := reports[0]
	merged := &Report{
		Format: reportFormat, Version: reportVersion, Tool: first.Tool, Generator: first.Generator,
		Implementation: first.Implementation, Settings: first.Settings, OpsNamed: first.OpsNamed, OpsRequired: first.OpsRequired,
		ShardCount: first.ShardCount, Complete: true, merged: true,
	}
	var variants []string
	for _, r := range slices.SortedFunc(slices.Values(reports), func(a, b *Report) int { return cmp.Compare(a.Shards[0], b.Shards[0]) }) {
		merged.add(r)
		if r.Variant != "" && !slices.Contains(variants, r.Variant) {
			variants = append(variants, r.Variant)
		}
	}
	merged.Variant = strings.Join(variants, ", ")
	slices.Sort(merged.Shards)
	if merged.Version < severitiesVersion { // the severities of some shards are no use
		for _, g := range merged.Groups {
			g.Severities, g.Worst = nil, nil
		}
	}
	return merged, nil
}

// difference names the first thing in which two reports are not of one run.
func (r *Report) difference(other *Report) string {
	switch {
	case r.Implementation != other.Implementation:
		return "the implementation"
	case r.ShardCount != other.ShardCount:
		return "the number of shards"
	case r.Generator != other.Generator:
		return "the version of the generators"
	}
	a, b := reflect.ValueOf(r.Settings), reflect.ValueOf(other.Settings)
	for i := range a.NumField() {
		// Printing makes an absent list equal to an empty one.
		if fmt.Sprint(a.Field(i)) != fmt.Sprint(b.Field(i)) {
			name, _, _ := strings.Cut(a.Type().Field(i).Tag.Get("json"), ",")
			return fmt.Sprintf("the setting %s (%.60s and %.60s)", name, fmt.Sprint(a.Field(i)), fmt.Sprint(b.Field(i)))
		}
	}
	return ""
}

func (r *Report) add(part *Report) {
	r.Shards = append(r.Shards, part.Shards...)
	r.Version = min(r.Version, part.Version)
	r.Complete = r.Complete && part.Complete
	r.Seconds += part.Seconds
	r.Oracle = cmp.Or(r.Oracle, part.Oracle)
	r.Skipped, r.Counters = addCounts(r.Skipped, part.Skipped), addCounts(r.Counters, part.Counters)
	for _, regression := range part.Regressions {
		if !slices.Contains(r.Regressions, regression) {
			r.Regressions = append(r.Regressions, regression)
		}
	}
	for _, d := range part.Defects {
		if !r.hasDefect(d.Text) {
			r.Defects = append(r.Defects, d)
		}
	}
	for _, g := range part.Groups {
		i := slices.IndexFunc(r.Groups, func(have *Group) bool { return have.equal(g.Key) })
		if i < 0 {
			i, r.Groups = len(r.Groups), append(r.Groups, &Group{Key: g.Key, Source: g.Source})
		}
		r.Groups[i].add(g)
	}
}

func (g *Group) add(part *Group) {
	g.Checked += part.Checked
	g.Complex = g.Complex.raise(part.Complex)
	g.Cleared += part.Cleared
	g.Failed += part.Failed
	g.addDepartures(part.Departures)
	g.Known += part.Known
	g.Unsupported += part.Unsupported
	g.Skipped, g.Faults = addCounts(g.Skipped, part.Skipped), addCounts(g.Faults, part.Faults)
	g.Kinds, g.FailedKinds = addCounts(g.Kinds, part.Kinds), addCounts(g.FailedKinds, part.FailedKinds)
	g.Repeats = addCounts(g.Repeats, part.Repeats)
	for _, in := range part.Inputs {
		g.noteInput(in)
	}
	for _, peak := range part.Peaks {
		if p := g.peakFor(peak.Mode, peak.Ulps); p != nil {
			*p = peak
		}
	}
	if len(g.FailedIDs) < maxFailedIDs {
		g.FailedIDs, g.Severities = append(g.FailedIDs, part.FailedIDs...), append(g.Severities, part.Severities...)
		for _, span := range part.Spans {
			g.Spans = appendSpan(g.Spans, span)
		}
	}
	for fault, bits := range part.Worst {
		g.raiseWorst(Severity{fault, bits})
	}
	for _, mode := range part.CheckedModes {
		g.CheckedModes = addMode(g.CheckedModes, mode)
	}
	for _, mode := range part.DeclinedModes {
		g.DeclinedModes = addMode(g.DeclinedModes, mode)
	}
	for _, f := range part.Examples {
		if !g.hasExample(f.Fault) {
			g.Examples = append(g.Examples, f)
		}
	}
	if part.Errors != nil {
		g.Errors = cmp.Or(g.Errors, newHistogram(part.Errors.Bound))
		g.Errors.Max = max(g.Errors.Max, part.Errors.Max)
		for i, n := range part.Errors.Counts {
			g.Errors.Counts[i] += n
		}
	}
}

func (g *Group) hasExample(fault Fault) bool {
	return slices.ContainsFunc(g.Examples, func(f Failure) bool { return f.Fault == fault })
}

// Missing names the shards that the report lacks, or returns "".
func (r *Report) Missing() string {
	const maxNamed = 50
	present := make([]bool, r.ShardCount+1)
	for _, index := range r.Shards {
		present[index] = true
	}
	var names []string
	for index := 1; index <= r.ShardCount; index++ {
		if !present[index] {
			names = append(names, fmt.Sprintf("%d/%d", index, r.ShardCount))
		}
	}
	switch n := len(names); {
	case n == 0:
		return ""
	case n == 1:
		return "shard " + names[0] + " is missing"
	case n > maxNamed:
		return fmt.Sprintf("shards %s and %d more are missing", strings.Join(names[:maxNamed], ", "), n-maxNamed)
	}
	return "shards " + strings.Join(names, ", ") + " are missing"
}

// partial reports whether the run stopped early or the report merges only some
// of its shards. The report of one shard is whole in itself.
func (r *Report) partial() bool { return !r.Complete || r.merged && len(r.Shards) < r.ShardCount }
