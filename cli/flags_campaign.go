package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/subject/cladapter"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

const maxJobs = 4096

// libraryFlags say what is checked, and describe it. verify, fuzz and accuracy share them.
type libraryFlags struct {
	cmd       *cobra.Command
	subject   *subjectFlags
	ops       *[]string
	modes     *[]arith.Mode
	precision *precisionFlags
	limits    *rangeFlags
	filters   *filterFlags
	maxUlps   *[]ulpBound
	ignore    *[]ignoreItem
	seed      uint64
	jobs      int
}

func addLibraryFlags(cmd *cobra.Command, a *app, defaultPrecs ...uint) *libraryFlags {
	cmd.Flags().SortFlags = false
	f := &libraryFlags{cmd: cmd, subject: addSubjectFlags(cmd, a)}
	opNames := append(stringsOf(arith.AllOps()), allOps)
	f.ops = addParsedListFlag(cmd, "ops", "operations (default all, or the core ones for your own program): "+strings.Join(opNames, " "), parseOpName)
	f.precision = addPrecisionFlags(cmd, defaultPrecs...)
	f.modes = addParsedListFlag(cmd, "modes", "rounding modes (default all): N NA Z A U D", arith.ParseMode)
	f.limits, f.filters = addLibraryRangeFlags(cmd), addFilterFlags(cmd)
	f.maxUlps = addParsedListFlag(cmd, "max-ulp", "accept errors up to X ulps, as [OP=|MODE=|OP:MODE=]X,...", parseUlpBound)
	f.ignore = addParsedListFlag(cmd, "ignore", "do not check these, as [OP=]WHAT,...: "+strings.Join(ignorable, ", "), parseIgnoreItem)
	completeFlag(cmd, "ignore", ignorable)
	completeFlag(cmd, "ops", opNames)
	completeFlag(cmd, "modes", stringsOf(arith.Modes()))
	cmd.Flags().Uint64Var(&f.seed, "seed", 1, "the seed `S` of the cases")
	cmd.Flags().IntVar(&f.jobs, "jobs", 0, "work on `N` batches at once, with as many copies of a program")
	for _, name := range []string{"emin", "emax", "subnormals", "unbounded"} {
		cmd.MarkFlagsMutuallyExclusive("lib", name)
	}
	return f
}

// campaignFlags are the flags that verify and fuzz share.
type campaignFlags struct {
	*libraryFlags
	moduli    *moduliFlag
	fixed     *fixedFlags
	allowance *allowanceFlags

	save, baseline, json, junit string
}

func addCampaignFlags(cmd *cobra.Command, a *app, defaultPrecs ...uint) *campaignFlags {
	f := &campaignFlags{libraryFlags: addLibraryFlags(cmd, a, defaultPrecs...), moduli: addModuliFlag(cmd), fixed: addFixedFlags(cmd)}
	f.allowance = addAllowanceFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.save, "save", "", "add failing cases to `FILE`, for --replay")
	flags.StringVar(&f.baseline, "baseline", "", "fail only on what is new since the baseline in `FILE`")
	flags.StringVar(&f.json, "json", "", "write the report to `FILE` as JSON; - is standard output")
	flags.StringVar(&f.junit, "junit", "", "write the report to `FILE` as JUnit XML; - is standard output")
	cmd.MarkFlagsMutuallyExclusive("lib", "moduli")
	return f
}

func stringsOf[T fmt.Stringer](items []T) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return texts
}

// allOps is the item of --ops that asks for the operations outside the core too.
const allOps = "all"

func parseOpName(name string) (string, error) {
	if name == allOps {
		return name, nil
	}
	_, err := arith.ParseOp(name)
	return name, err
}

// namedOps returns the operations in --ops, or none for "all".
func (f *libraryFlags) namedOps() ([]arith.Op, error) {
	if slices.Equal(*f.ops, []string{allOps}) {
		return nil, nil
	}
	var ops []arith.Op
	for _, name := range *f.ops {
		op, err := arith.ParseOp(name)
		if err != nil { // parseOpName lets only one such name through
			return nil, fmt.Errorf("--ops %s cannot be given with other operations", name)
		}
		ops = append(ops, op)
	}
	return ops, nil
}

// settings returns what the flags say, with the lists that were not given empty.
func (f *libraryFlags) settings() (s campaign.Settings, err error) {
	s = campaign.Settings{
		Seed: f.seed, Modes: *f.modes, Rules: f.limits.rules(), Parts: ieee.Parts(f.limits.parts),
	}
	s.MaxUlps, s.ModeUlps = ulpBounds(*f.maxUlps, func(arith.Op) bool { return true })
	applyIgnoreItems(*f.ignore, &s)
	f.filters.apply(&s)
	if s.Parts != 0 && f.subject.command == "" {
		return s, errors.New("--parts describes a program, and needs --exec")
	}
	if s.Ops, err = f.namedOps(); err != nil {
		return s, err
	}
	if f.precision.given() {
		s.Precs = f.precision.list()
	}
	var prec uint
	if prec, s.Range, err = f.limits.get(); err != nil {
		return s, err
	}
	if prec != 0 {
		if len(s.Precs) > 0 && !slices.Equal(s.Precs, []uint{prec}) {
			return s, fmt.Errorf("%s has %d bits, which --prec or --digits contradicts", f.limits.precisionFlag(), prec)
		}
		s.Precs = []uint{prec}
	}
	if f.cmd.Flags().Changed("jobs") && (f.jobs < 1 || f.jobs > maxJobs) {
		return s, fmt.Errorf("invalid --jobs %d: want 1 to %d", f.jobs, maxJobs)
	}
	if err := f.subject.lib.check(); err != nil || !f.subject.lib.given() {
		return s, err
	}
	return s, chooseType(&s, f.limits.ieee)
}

// settings adds what only a campaign has: bases, and the usual demands on a C library.
func (f *campaignFlags) settings() (s campaign.Settings, err error) {
	if s, err = f.libraryFlags.settings(); err != nil {
		return s, err
	}
	if f.subject.lib.given() {
		// A bare bound must not loosen what IEEE 754 rounds correctly, nor fail the harder functions.
		s.MaxUlps, s.ModeUlps = ulpBounds(*f.maxUlps, func(op arith.Op) bool { return mathfn.FamilyOf(op) == mathfn.Elementary })
		f.subject.lib.addDefaults(&s)
	}
	for _, moduli := range f.moduli.bases() {
		if err := arith.Basis(moduli).Check(); err != nil {
			return s, fmt.Errorf("--moduli: %w", err)
		}
		s.Bases = append(s.Bases, moduli)
	}
	if len(s.Bases) == 0 && f.subject.onDevice() {
		s.Bases = cladapter.DefaultBases()
	}
	if s.Fixed, err = f.fixed.forCases(len(s.Bases)); err != nil {
		return s, err
	}
	if s.Allowance, err = f.allowance.get(); err != nil {
		return s, err
	}
	if f.save == "-" {
		return s, errors.New("--save adds to a file, and cannot write to standard output")
	}
	return s, nil
}

// checkModuliGiven returns an error if residue cases are to be generated
// without a basis.
func checkModuliGiven(s campaign.Settings) error {
	if i := slices.IndexFunc(s.Ops, arith.Op.IsResidue); i >= 0 && len(s.Bases)+len(s.Files) == 0 {
		return fmt.Errorf("--ops %v needs --moduli", s.Ops[i])
	}
	return nil
}

// judgingArgs returns the flags, as given, that choose the subject and decide
// which answers pass.
func (f *campaignFlags) judgingArgs() []string {
	var args []string
	for _, name := range []string{"impl", "kernel", "device", "exec", "lib", "lanes", "args", "timeout", "ignore", "max-ulp"} {
		if flag := f.cmd.Flags().Lookup(name); flag.Changed {
			args = append(args, "--"+name, flag.Value.String())
		}
		for i := 0; name == "lib" && i < len(f.subject.lib.patterns); i++ {
			args = append(args, "--symbol", f.subject.lib.patterns[i])
		}
	}
	args = append(args, f.allowance.args()...)
	// The variable may be unset where the command is pasted.
	if kernel := os.Getenv("RNSFP_KERNEL"); kernel != "" && f.subject.isOurs() && f.subject.kernel == "" && !f.subject.isProcess() {
		args = append(args, "--kernel", kernel)
	}
	return args
}
