package cli

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/progress"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

const defaultFuzzFile = "rnsbench-failures.txt"

func newFuzzCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fuzz",
		Short: "Search for wrong results on all cores until time is up",
		Long: `Search for wrong results on all cores, with the generators of verify, ever new
seeds and, unless --prec is given, precisions from 2 to 16384 bits.

With residue operations in --ops and no --moduli, it draws the bases too: from 2
to 400 moduli, of equal and of mixed sizes. With no library named, that fuzzes
rnsbench's own interval-positional characteristic next to its boundaries, and
counts the exact fallbacks. rcmp then brings the tests for overflow with it.

Each new kind of failure is shrunk, printed and saved as soon as it is found;
'rnsbench verify --replay FILE' checks the saved cases again. An interrupt ends
the search at once, and the reports are still written.`,
		Example: `  rnsbench fuzz --for 10m --kernel avx2
  rnsbench fuzz --ops rcmp,rsign,rscale,rextc,rdrop,rround
  rnsbench fuzz --for 1h --exec ./adapter --save found.txt`,
		Args: cobra.NoArgs,
	}
	duration := timeValue(time.Minute)
	cmd.Flags().Var(&duration, "for", "how long to search")
	f := addCampaignFlags(cmd, a)
	cmd.Flag("jobs").Usage += " (default all cores)"
	cmd.Flag("seed").DefValue = "a new one"
	f.save, cmd.Flag("save").DefValue = defaultFuzzFile, defaultFuzzFile

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		rerun := a.args
		if !cmd.Flags().Changed("seed") {
			f.seed = uint64(rand.Uint32())
			rerun = append(slices.Clone(rerun), "--seed", fmt.Sprint(f.seed))
		}
		settings, err := f.settings()
		if err == nil {
			err = checkReportFiles(newReportFiles(f.json, f.junit), f.save, f.baseline)
		}
		if err != nil {
			return err
		}
		if f.subject.isOurs() && !f.subject.isProcess() {
			settings.Ops = withOverflowTests(settings.Ops)
		}
		report, err := f.run(campaign.Config{Settings: settings, Rerun: shellLine(rerun)},
			func(impl arith.Implementation, cfg campaign.Config) (*campaign.Report, error) {
				return search(cmd, impl, cfg, time.Duration(duration))
			})
		return conclude(cmd, report, err, newReportFiles(f.json, f.junit))
	}
	return cmd
}

func search(cmd *cobra.Command, impl arith.Implementation, cfg campaign.Config, duration time.Duration) (*campaign.Report, error) {
	start, bar := time.Now(), progress.New(cmd.ErrOrStderr(), "fuzz", duration.Milliseconds())
	defer bar.Finish()
	cfg.Progress = func(int) { bar.Set(min(time.Since(start), duration).Milliseconds()) }
	cfg.Found = func(failure campaign.Failure) {
		bar.Clear()
		fmt.Fprintln(cmd.ErrOrStderr(), "found:", failure)
	}
	return campaign.Fuzz(cmd.Context(), impl, cfg, duration)
}
