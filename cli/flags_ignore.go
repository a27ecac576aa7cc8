package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

var (
	ignorable      = []string{"zero-sign", "acc", "flags", "inexact", "underflow", "parts", "conditioning"}
	ignorableFlags = map[string]arith.Flags{"flags": ^arith.FlagsStated, "inexact": arith.FlagInexact, "underflow": arith.FlagUnderflow}
)

// An ignoreItem is one item of --ignore.
type ignoreItem struct {
	op   string // empty for every one
	what string
}

func (i ignoreItem) String() string { return strings.TrimPrefix(i.op+"="+i.what, "=") }

func parseIgnoreItem(text string) (ignoreItem, error) {
	item := ignoreItem{what: text}
	if op, what, named := strings.Cut(text, "="); named {
		if _, err := arith.ParseOp(op); err != nil {
			return item, err
		}
		item = ignoreItem{op, what}
	}
	if !slices.Contains(ignorable, item.what) {
		return item, fmt.Errorf("%q is not one of %s", item.what, strings.Join(ignorable, ", "))
	}
	return item, nil
}

// applyIgnoreItems records the items in s.
func applyIgnoreItems(items []ignoreItem, s *campaign.Settings) {
	for _, item := range items {
		if item.op == "" && item.what != "parts" && item.what != "conditioning" {
			s.IgnoreFlags |= ignorableFlags[item.what]
			s.IgnoreZeroSign, s.IgnoreAcc = s.IgnoreZeroSign || item.what == "zero-sign", s.IgnoreAcc || item.what == "acc"
			continue
		}
		for _, op := range arith.AllOps() {
			if item.op == "" || item.op == op.String() {
				ignore(s, op, item.what)
			}
		}
	}
}

// ignore leaves the things that are named unchecked in op, as far as they apply to it.
func ignore(s *campaign.Settings, op arith.Op, names ...string) {
	i := s.IgnoreByOp[op]
	for _, what := range names {
		i.Flags |= ignorableFlags[what]
		i.ZeroSign, i.Acc = i.ZeroSign || what == "zero-sign", i.Acc || what == "acc"
		i.Parts = i.Parts || what == "parts" && mathfn.GivesComplex(op)
		i.Conditioning = i.Conditioning || what == "conditioning" && (mathfn.IsBessel(op) || op == arith.Lgamma || op == arith.CPow)
	}
	if i == (campaign.Ignored{}) {
		return
	}
	if s.IgnoreByOp == nil {
		s.IgnoreByOp = map[arith.Op]campaign.Ignored{}
	}
	s.IgnoreByOp[op] = i
}
