package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

const always, never = "always", "never"

func overtakenChapter(works []work) chapter {
	c := chapter{
		ID:    "overtaken",
		Title: "Where each peer is overtaken",
		Intro: "Where, among the sizes or precisions measured, the implementation under test is faster than a peer beyond doubt. " +
			"A peer is left out at the sizes where it is too slow to time. " + partNote,
	}
	titles, groups := byTable(works)
	for _, title := range titles {
		var sweeps []sweep
		var peers, subjects []string
		for _, w := range groups[title] {
			along := w.sizeSweeps()
			if along == nil {
				along = w.precisionSweeps()
			}
			for _, s := range along {
				if len(s.peers()) > 0 {
					sweeps, peers, subjects = append(sweeps, s), appendNew(peers, s.peers()...), appendNew(subjects, s.subject())
				}
			}
		}
		if len(sweeps) == 0 {
			continue
		}
		t := table.New(slices.Concat([]string{"work", "measured"}, peers)...)
		for _, s := range sweeps {
			cells := []string{s.title, s.amount(fmt.Sprint(s.at(s.work[0]), " to ", s.at(s.work[len(s.work)-1])))}
			for _, peer := range peers {
				cells = append(cells, s.overtakes(peer)+s.partMarkOf(peer))
			}
			t.Add(cells...)
		}
		c.Sections = append(c.Sections, result.Section{Title: title, Caption: "Under test: " + joinAnd(subjects) + ".", Table: t})
	}
	return c
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// amount puts the axis's name to a value or a range of values.
func (s sweep) amount(text string) string { return result.Amount(s.axis, text) }

// partMarkOf marks a peer that was timed on a part of the work at some point of the sweep.
func (s sweep) partMarkOf(peer string) string {
	if slices.ContainsFunc(s.work, func(r result.Row) bool { c, _ := r.Contender(peer); return c.TimedInPart() }) {
		return partMark
	}
	return ""
}

// overtakes says where along the sweep the subject beats peer.
func (s sweep) overtakes(peer string) string {
	var measured, won []string
	for _, row := range s.work {
		if speedup, ok := row.Speedup(peer); ok {
			measured = append(measured, strconv.Itoa(s.at(row)))
			if outcomeOf(speedup) == win {
				won = append(won, measured[len(measured)-1])
			}
		}
	}
	switch n := len(won); {
	case len(measured) == 0:
		return ""
	case n == 0:
		return never
	case n == len(measured):
		return always
	case slices.Equal(won, measured[len(measured)-n:]):
		return "from " + s.amount(won[0])
	case slices.Equal(won, measured[:n]):
		return "up to " + s.amount(won[n-1])
	default:
		return "at " + s.amount(joinAnd(won))
	}
}
