package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
)

// An ulpBound is one item of --max-ulp.
type ulpBound struct {
	op, mode string // empty for every one
	ulps     float64
}

func (b ulpBound) String() string {
	return strings.TrimPrefix(fmt.Sprint(strings.Trim(b.op+":"+b.mode, ":"), "=", b.ulps), "=")
}

func parseUlpBound(text string) (b ulpBound, err error) {
	if target, number, named := strings.Cut(text, "="); named {
		if err := b.parseTarget(target); err != nil {
			return b, err
		}
		text = number
	}
	if b.ulps, err = strconv.ParseFloat(text, 64); err != nil || b.ulps < 0 || math.IsNaN(b.ulps) || math.IsInf(b.ulps, 0) {
		return b, errors.New("want [OP=|MODE=|OP:MODE=]X, where X is a number of ulps, 0 or more")
	}
	return b, nil
}

// parseTarget reads OP, MODE or OP:MODE.
func (b *ulpBound) parseTarget(target string) error {
	if _, err := arith.ParseMode(target); err == nil {
		b.mode = target
		return nil
	}
	var hasMode bool
	b.op, b.mode, hasMode = strings.Cut(target, ":")
	op, err := arith.ParseOp(b.op)
	switch {
	case err != nil:
	case !mathfn.Rounds(op):
		err = fmt.Errorf("%v does not round", op)
	case hasMode:
		_, err = arith.ParseMode(b.mode)
	}
	return err
}

// ulpBounds gives each operation its bound, and those of the modes that have
// another. OP:MODE holds over OP, that over MODE, and that over a bare number.
// An item that names no operation holds only for those that are covered.
func ulpBounds(all []ulpBound, covered func(arith.Op) bool) (byOp map[arith.Op]float64, byMode map[arith.Op]map[arith.Mode]float64) {
	var items []ulpBound
	find := func(targets ...ulpBound) (found ulpBound, ok bool) {
		for _, target := range targets {
			for _, item := range items {
				if item.op == target.op && item.mode == target.mode {
					found, ok = item, true
				}
			}
		}
		return found, ok
	}
	byOp, byMode = map[arith.Op]float64{}, map[arith.Op]map[arith.Mode]float64{}
	for _, op := range arith.AllOps() {
		if !mathfn.Rounds(op) {
			continue
		}
		items = slices.DeleteFunc(slices.Clone(all), func(b ulpBound) bool { return b.op == "" && !covered(op) })
		if b, ok := find(ulpBound{}, ulpBound{op: op.String()}); ok {
			byOp[op] = b.ulps
		}
		for _, mode := range arith.Modes() {
			if b, _ := find(ulpBound{mode: mode.String()}, ulpBound{op: op.String()}, ulpBound{op: op.String(), mode: mode.String()}); b.mode != "" {
				if byMode[op] == nil {
					byMode[op] = map[arith.Mode]float64{}
				}
				byMode[op][mode] = b.ulps
			}
		}
	}
	return byOp, byMode
}
