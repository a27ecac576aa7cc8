package cli

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/progress"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

type verifyCommand struct {
	*campaignFlags
	app           *app
	sources       *sourceFlags
	shard         *shardFlag
	cases         int
	exhaustive    bool
	writeBaseline string
}

func newVerifyCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify [--vectors FILE... | --replay FILE...]",
		Short: "Check an implementation against exact arithmetic",
		Long: `Check an implementation against exact arithmetic, on cases built to find
rounding bugs: ties, near-ties, cancellation, exponent gaps, special values and
the ends of the range. One version, seed and set of flags always gives the same
cases. With --moduli it checks residue operations next to their boundaries,
exhaustively if the basis is small.

A failure is shrunk, and printed with a command that reproduces it.

Exit status: 1 if an answer is wrong, or the program under test crashes, hangs
or answers nonsense; 2 if it cannot start, nothing was checked, or an operation
named in --ops was not.`,
		Example: `  rnsbench verify
  rnsbench verify --impl mathbig --ops sqrt,set --prec 256
  rnsbench verify --lib libm.so.6 --ieee binary64
  rnsbench verify --exec 'python3 adapter.py' --ieee binary64 --modes N --max-ulp exp=1,log=1
  rnsbench verify --exec ./scale --moduli 7,9,11,13
  rnsbench verify --vectors fpgen/*.fptest`,
	}
	v := &verifyCommand{app: a, campaignFlags: addCampaignFlags(cmd, a, campaign.DefaultPrecs()...)}
	cmd.Flag("jobs").Usage += " (default all cores, or 1 with --exec)"
	cmd.Flags().StringVar(&v.writeBaseline, "write-baseline", "", "accept this run's failures, and record them in `FILE`")
	cmd.Flags().IntVar(&v.cases, "cases", 0, fmt.Sprintf("`N` cases for each operation and precision (default %d; %d for sum and dot; %d for functions such as exp; with --lib 8 times that, and samples in proportion)",
		arith.Add.DefaultCases(), arith.Sum.DefaultCases(), arith.Exp.DefaultCases()))
	cmd.Flags().BoolVar(&v.exhaustive, "exhaustive", false, "check every input, or tuple of inputs, of a small format or --domain: up to 2^32 in each mode")
	v.shard = addShardFlag(cmd)
	v.sources = addSourceFlags(cmd)
	for _, name := range []string{"cases", "moduli", "parts", "kinds", "skip-kinds", "vectors", "replay", "case"} {
		cmd.MarkFlagsMutuallyExclusive("exhaustive", name)
	}
	for _, name := range []string{"kinds", "skip-kinds"} {
		cmd.MarkFlagsMutuallyExclusive(name, "vectors", "replay", "case")
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error { return v.execute(args) }
	return cmd
}

func (v *verifyCommand) execute(args []string) error {
	cfg, err := v.config(args)
	if err != nil {
		return err
	}
	files, inputs := newReportFiles(v.json, v.junit), append(slices.Clone(cfg.Files), v.save)
	baseline := reportFile{"write-baseline", v.writeBaseline, (*campaign.Report).WriteBaseline}
	if err := cmp.Or(checkReportFiles(append(files, baseline), inputs...), checkReportFiles(files, v.baseline)); err != nil {
		return err
	}
	report, err := v.run(cfg, v.check)
	if err == nil && v.writeBaseline != "" && report.Answered() {
		if files = append(files, baseline); v.baseline == "" {
			report.Accept()
		}
	}
	if report != nil && report.Totals().Checked > 0 && report.Seconds > 0 {
		defer fmt.Fprintf(v.cmd.ErrOrStderr(), "%.1f s, %.0f cases a second\n", report.Seconds, float64(report.Totals().Checked)/report.Seconds)
	}
	return conclude(v.cmd, report, err, files)
}

func (v *verifyCommand) config(args []string) (cfg campaign.Config, err error) {
	if cfg.Settings, err = v.settings(); err != nil {
		return cfg, err
	}
	cfg.Exhaustive = v.exhaustive
	if cfg.Cases = v.cases; v.cmd.Flags().Changed("cases") && (v.cases < 1 || v.cases > campaign.MaxCases) {
		return cfg, fmt.Errorf("invalid --cases %d: want 1 to %d", v.cases, campaign.MaxCases)
	}
	if cfg.Files, err = v.sources.files(args); err != nil {
		return cfg, err
	}
	if err := checkModuliGiven(cfg.Settings); err != nil {
		return cfg, err
	}
	cfg.AnyOp = len(v.sources.lines) > 0 // to type a case is to ask for its operation
	if v.subject.command != "" {
		cfg.Jobs = 1 // a program may not expect copies of itself
	}
	// A case given by hand is wanted in every task of a job array.
	if len(v.sources.lines) == 0 {
		cfg.Shard, err = v.shard.get()
	}
	rerun := v.app.args
	if cfg.Shard.Count > 1 && v.shard.String() == "" {
		rerun = append(slices.Clone(rerun), "--shard", fmt.Sprintf("%d/%d", cfg.Shard.Index, cfg.Shard.Count))
	}
	cfg.Rerun = shellLine(rerun)
	return cfg, err
}

func (v *verifyCommand) check(impl arith.Implementation, cfg campaign.Config) (*campaign.Report, error) {
	var total int64
	if len(cfg.Files) == 0 {
		total = cfg.Total()
	}
	bar := progress.New(v.cmd.ErrOrStderr(), "verify", total)
	defer bar.Finish()
	cfg.Progress = func(cases int) { bar.Add(int64(cases)) }
	if bar == nil && cfg.Exhaustive {
		log := progress.NewLog(v.cmd.ErrOrStderr(), "verify", total, 5*time.Second)
		cfg.Progress = func(cases int) { log.Add(int64(cases)) }
	}
	if len(cfg.Files) == 0 {
		return campaign.Verify(v.cmd.Context(), impl, cfg)
	}
	return campaign.VerifyCases(v.cmd.Context(), impl, cfg, v.sources.cases(cfg.Settings, v.limits.ieee))
}
