package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const library = "rnsfp"

// An answer says where the library beats the fastest peer and where it does not.
type answer struct {
	Lead    string
	Groups  []verdictGroup
	Caveats []string // that the lines of advice refer to
	Notes   []string // on the peers

	view     string
	works    []work
	verdicts []verdict // the best first
}

// A verdictGroup is the works for which the advice is the same.
type verdictGroup struct {
	Outcome outcome
	Title   string
	Lines   []advice
}

func newAnswer(works []work, view string) answer {
	works = slices.DeleteFunc(slices.Clone(works), func(w work) bool { return w.subject() != library })
	a := answer{view: view, works: works, verdicts: verdictsOn(works), Notes: peerNotes(slices.Concat(works...))}
	for _, group := range []verdictGroup{
		{Outcome: win, Title: "Use " + library + " for"},
		{Outcome: tie, Title: "It depends, or is level"},
		{Outcome: loss, Title: "Another library is faster at"},
		{Outcome: conversion, Title: "What converting in and out costs"},
	} {
		if group.Lines = a.advise(a.with(group.Outcome)); len(group.Lines) > 0 {
			a.Groups = append(a.Groups, group)
		}
	}
	a.Lead = a.lead()
	return a
}

// verdictsOn judges each work that times a peer, the best first.
func verdictsOn(works []work) []verdict {
	var verdicts []verdict
	for _, w := range works {
		if v, ok := newVerdict(w); ok {
			verdicts = append(verdicts, v)
		}
	}
	slices.SortStableFunc(verdicts, func(x, y verdict) int { return cmp.Compare(y.meanLog(), x.meanLog()) })
	return verdicts
}

func (a answer) with(o outcome) []verdict {
	return slices.DeleteFunc(slices.Clone(a.verdicts), func(v verdict) bool { return v.outcome != o })
}

func (a answer) lead() string {
	if len(a.verdicts) == 0 {
		return "These runs cannot say: none of their rows times " + library + " beside another library. " +
			"The suites ops, dot, matmul, solve and heat do."
	}
	lead := "These runs show no work in which " + library + " clearly beats the fastest peer."
	if wins := a.with(win); len(wins) > 0 {
		lead = "Use it for " + examples(wins) + "."
	}
	if c, where := a.extreme(win); where != "" {
		lead += fmt.Sprintf(" At best %s is %s as fast as the fastest peer (%s; %s).", library, c.rough(), c.library(), where)
	}
	if losses := a.kinds(loss); losses > 0 {
		lead += fmt.Sprintf(" Another library is faster at %d of %d kinds of work.", losses, a.kinds(win, tie, loss))
	}
	if c, where := a.extreme(loss); where != "" {
		aside := ""
		if len(a.with(conversion)) > 0 {
			aside = ", conversions aside,"
		}
		lead += fmt.Sprintf(" At worst%s %s is %s as slow (%s; %s).", aside, library, roughRatio(1/c.Median), c.library(), where)
	}
	var small []string
	for _, v := range a.verdicts {
		if sizes := v.otherSizesThatLose(); sizes != "" && slices.Contains(commonJobs, v.rows.name()) {
			small = append(small, v.rows.name()+" at "+sizes)
		}
	}
	if small != nil {
		lead += " Small jobs lose, at one precision or more: " + strings.Join(small, "; ") + "."
	}
	return lead
}

// kinds counts the lines of advice with the given outcomes.
func (a answer) kinds(outcomes ...outcome) (n int) {
	for _, group := range a.Groups {
		if slices.Contains(outcomes, group.Outcome) {
			n += len(group.Lines)
		}
	}
	return n
}

// examples names the first few ordinary cases among verdicts.
func examples(verdicts []verdict) string {
	const most = 3
	var names []string
	for _, v := range verdicts {
		if len(names) < most && v.rows[0].Variant == "" {
			names = append(names, v.rows.name())
		}
	}
	switch {
	case len(names) == len(verdicts):
		return joinAnd(names)
	case len(names) == 0:
		return "the work listed first below"
	default:
		return joinAnd(append(names, "the like"))
	}
}

// extreme returns the largest win or loss in arithmetic, at any size, and where it is.
// A win over a peer that was timed on a part of the work does not count.
func (a answer) extreme(o outcome) (record comparison, where string) {
	largest := 0.0
	for _, v := range a.verdicts {
		for i, c := range v.all.against(anyPeer) {
			factor := max(c.Median, 1/c.Median)
			if v.outcome != conversion && outcomeOf(c.Estimate) == o && factor > largest && (o == loss || !c.peer.TimedInPart()) {
				largest, record, where = factor, c, fmt.Sprintf("%s, %d bits", v.all[i:i+1].label(), v.all[i].Prec)
			}
		}
	}
	return record, where
}
