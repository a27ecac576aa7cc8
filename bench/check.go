package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
)

// Check measures the rows that a table of targets names, and judges them. The
// options' suites, rows, precisions, sizes and kernels choose among the targets.
// name is the table's, for messages. As with [Run], the results are never nil.
//
// A missed target is no error; see [Results.Missed]. Nor is one that this
// processor or build cannot measure, unless they all are.
func Check(ctx context.Context, o Options, name string, table io.Reader) (*Results, error) {
	c, err := o.config()
	if err != nil {
		return new(Results), err
	}
	targets, err := readTargets(name, table)
	if err != nil {
		return new(Results), err
	}
	verdicts, stages, err := o.planCheck(c, targets)
	if err != nil {
		return new(Results), err
	}
	r, err := o.measure(ctx, c, stages)
	return r, cmp.Or(err, r.judge(name, verdicts))
}

// CheckSaved is [Check] on the result file at path. It times nothing, and skips
// a target whose row, kernel or peer the file lacks.
func CheckSaved(o Options, name string, table io.Reader, path string) (*Results, error) {
	targets, err := readTargets(name, table)
	if err != nil {
		return new(Results), err
	}
	run, err := result.Load(path)
	if err != nil {
		return new(Results), err
	}
	kernels := o.Kernels
	if len(kernels) == 0 || slices.Contains(kernels, All) {
		kernels = strings.Split(run.Machine.Kernel, ",")
	}
	var verdicts []verdict
	for _, t := range targets {
		t.kernel = cmp.Or(t.kernel, kernels[0])
		v := verdict{target: t, row: result.Row{Suite: t.suite, Op: t.work, Variant: t.variant, Size: t.size, Prec: t.prec}}
		if row, ok := t.rowIn(run.Rows); !ok {
			v.skipped = "the run lacks the row"
		} else if v.row = row; !t.measuredIn(row) {
			v.skipped = "the row lacks " + t.measure
		}
		if v.row.Kernel = ""; slices.Contains(kernels, t.kernel) && o.wantsTarget(kernels, t, v.row) {
			verdicts = append(verdicts, v)
		}
	}
	if len(verdicts) == 0 {
		return new(Results), errNoTargetChosen
	}
	r := &Results{run: *run}
	return r, r.judge(name, verdicts)
}

var errNoTargetChosen = errors.New("no target matches the chosen suites, rows, precisions, sizes and kernels")

// judge adds the verdicts, and completes those that are not skipped from the run's rows.
func (r *Results) judge(table string, verdicts []verdict) error {
	judged := false
	for _, v := range verdicts {
		if v.skipped == "" {
			if err := v.judge(r.run.Rows); err != nil {
				return err
			}
		}
		judged = judged || v.skipped == ""
		r.verdicts = append(r.verdicts, v)
	}
	if !judged {
		return fmt.Errorf("no target in %s could be measured: %s", table, r.verdicts[0].skipped)
	}
	return nil
}

// planCheck makes one case for all the targets of a row.
func (o Options) planCheck(c timing.Config, targets []target) ([]verdict, []stage, error) {
	c.WithoutRNSFP = false // the chosen implementations are only the peers
	var verdicts []verdict
	var names []rowName
	needs := map[rowName]*timing.Config{}
	for _, t := range targets {
		one, err := t.find(c)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", t.place, err)
		}
		t.kernel = cmp.Or(t.kernel, c.Kernels[0])
		if !o.wantsTarget(c.Kernels, t, one.Row) {
			continue
		}
		v := verdict{target: t, row: one.Row, skipped: t.obstacle(c)}
		if verdicts = append(verdicts, v); v.skipped != "" {
			continue
		}
		need := needs[t.rowName]
		if need == nil {
			need = &timing.Config{Seed: c.Seed, Bases: c.Bases, Values: c.Values, MaxULP: c.MaxULP, Quick: c.Quick}
			needs[t.rowName], names = need, append(names, t.rowName)
		}
		t.addNeeds(c, need)
	}
	if len(verdicts) == 0 {
		return nil, nil, errNoTargetChosen
	}
	var all stage
	for _, name := range names {
		one, err := name.find(*needs[name])
		if err != nil {
			return nil, nil, err
		}
		all.cases = append(all.cases, one)
	}
	return verdicts, []stage{all}, nil
}

func (o Options) wantsTarget(kernels []string, t target, row result.Row) bool {
	return o.wants(row) &&
		(len(o.Suites) == 0 || slices.Contains(o.chosenSuites(), t.suite)) &&
		(len(o.Precisions) == 0 || slices.Contains(o.Precisions, t.prec)) &&
		(len(o.Sizes) == 0 || slices.Contains(o.Sizes, t.size)) &&
		(len(o.Kernels) == 0 || slices.Contains(kernels, t.kernel))
}

// find returns the case that the name picks.
func (n rowName) find(c timing.Config) (timing.Case, error) {
	suite, err := findSuite(n.suite)
	if err != nil {
		return timing.Case{}, err
	}
	c.Precisions, c.Sizes = []uint{n.prec}, nil
	if n.size > 0 && !suite.Batched {
		c.Sizes = []int{n.size}
	}
	cases, err := suiteCases(suite, c)
	if err != nil {
		return timing.Case{}, err
	}
	for _, one := range cases {
		if n.matches(one.Row) {
			return one, nil
		}
	}
	if c.Quick {
		c.Quick = false // a quick run lacks some rows
		return n.find(c)
	}
	return timing.Case{}, fmt.Errorf("suite %s has no row of operation %q, case %q and size %d at %d bits", n.suite, n.work, n.variant, n.size, n.prec)
}

func (n rowName) matches(row result.Row) bool {
	return n == rowName{row.Suite, row.Work(), row.Variant, row.Size, row.Prec}
}

// obstacle returns why the target cannot be measured here, or "".
func (t target) obstacle(c timing.Config) string {
	if !slices.Contains(rnsfp.Kernels(), t.kernel) {
		return "this processor lacks the kernel"
	}
	for _, contender := range t.contenders {
		name := peer.Behind(contender)
		if _, ok := c.Reference(name); ok || !slices.Contains(registry.References(), name) {
			continue
		}
		if _, err := registry.Lookup(name); err != nil {
			return err.Error()
		}
		return name + " is not among the chosen implementations"
	}
	return ""
}

// addNeeds adds the target's kernel and peers to need, taking the peers from c.
func (t target) addNeeds(c timing.Config, need *timing.Config) {
	if !slices.Contains(need.Kernels, t.kernel) {
		need.Kernels = append(need.Kernels, t.kernel)
	}
	for _, contender := range t.contenders {
		named := func(impl arith.Implementation) bool { return impl.Name() == peer.Behind(contender) }
		if i := slices.IndexFunc(c.References, named); i >= 0 && !slices.ContainsFunc(need.References, named) {
			need.References = append(need.References, c.References[i])
		}
		if i := slices.IndexFunc(c.Outside, named); i >= 0 && !slices.ContainsFunc(need.Outside, named) {
			need.Outside = append(need.Outside, c.Outside[i])
		}
	}
}
