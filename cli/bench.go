package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench"
	"github.com/rnsbench/rnsbench/internal/atomicfile"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
	"github.com/rnsbench/rnsbench/internal/verify/clib"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
)

type benchFlags struct {
	suites, impls, kernels, values *[]string
	sizes                          *[]int
	precisions                     *precisionFlags
	moduli                         *moduliFlag
	fixed                          *fixedFlags
	allowance                      *allowanceFlags
	ops                            *[]string
	memory                         *memoryFlag
	format, outFormat              result.Format
	saveOnce                       bool // --out is a stream, which would keep every save
	execs                          []string
	lib                            *libFlags
	rows, out, check, from, ieee   string
	timeout                        timeValue
	options                        bench.Options // those that a flag sets directly
}

func newBenchCommand(a *app) *cobra.Command {
	var suites strings.Builder
	for _, name := range bench.Suites() {
		fmt.Fprintf(&suites, "\n  %-10s %s", name, bench.Describe(name))
	}
	f := &benchFlags{timeout: timeValue(protocol.DefaultTimeout)}
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Time implementations side by side",
		Long: `Time implementations side by side, on the same operands, checking every result.

The default suite is ops; with --lib, functions; and with --moduli or --values,
the last five of these:` + suites.String(),
		Example: `  rnsbench bench --quick
  rnsbench bench --suite dot,matmul --prec 512 --size 100 --out run.json
  rnsbench bench --moduli primes:103:16 --values boundary
  rnsbench bench --exec 'mine=python3 adapter.py' --impl rnsfp,mpfr
  rnsbench bench --lib libm.so.6 --ieee binary32
  rnsbench bench --check bench/targets.csv --rows 'ops: mul' --kernel avx2`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd, a) },
	}
	f.suites = addListFlag(cmd, "suite", "suites to run, or all", append(bench.Suites(), bench.All))
	f.impls = addListFlag(cmd, "impl", "implementations to time (default: rnsfp and every reference in this build)", nil)
	completeFlag(cmd, "impl", registry.Names(a.extra...))
	f.kernels = addListFlag(cmd, "kernel", "kernels of rnsfp, or all for every vector kernel", []string{"generic", "avx2", "avx512", bench.All})
	f.values = addListFlag(cmd, "values", "residue integers to time: uniform, small or boundary", []string{"uniform", "small", "boundary"})
	f.sizes = addCountsFlag(cmd, "size", "lengths of vectors, orders of matrices, and how many residue integers make a batch", 1, bench.MaxSize)
	f.precisions, f.moduli, f.memory = addPrecisionFlags(cmd), addModuliFlag(cmd), addMemoryFlag(cmd)
	f.fixed, f.allowance = addFixedFlags(cmd), addAllowanceFlags(cmd)
	f.ops = addParsedListFlag(cmd, "ops", "operations outside the core that your own library may be sent, or all", parseOpName)
	addDeviceFlag(cmd, &f.options.Device, "the suite gpu")
	flags := cmd.Flags()
	flags.StringVar(&f.rows, "rows", "", "keep the rows whose name, such as 'ops: mul (deferred), 239 bits', matches this `REGEXP`")
	flags.StringArrayVar(&f.execs, "exec", nil, "also time a program that speaks the line protocol, given as `NAME=CMD`")
	f.lib = addLibFlags(cmd, "also time")
	flags.StringVar(&f.ieee, "ieee", "", "the `FORMAT` of that library's type, which sets the precision: "+strings.Join(clib.FormatNames(), ", "))
	flags.Var(&f.timeout, "timeout", "how long to wait for an answer from such a program or library")
	flags.Float64Var(&f.options.MaxULP, "max-ulp", 0, fmt.Sprintf("the error allowed to it, in ulps (default: it must round correctly, or with --lib %d)", clib.DefaultUlps))
	flags.StringVar(&f.options.Subject, "subject", "", "show the speed-ups of the contender `NAME`, such as your own program (default: each row's first)")
	flags.BoolVar(&f.options.Quick, "quick", false, "fewer and smaller rows, and shorter samples")
	flags.Uint64Var(&f.options.Seed, "seed", 1, "seed of the operands")
	flags.StringVar(&f.check, "check", "", "measure the rows of this `FILE` of targets, and exit with 1 on a miss")
	flags.StringVar(&f.from, "from", "", "with --check, judge the saved run in this `FILE`, and time nothing")
	flags.StringVar(&f.out, "out", "", "also save the run to `FILE` after every row: as a result file, or in --format if FILE is not .json; - prints it")
	flags.Var(&f.format, "format", "output: "+strings.Join(result.FormatNames(), ", "))
	cmd.MarkFlagsMutuallyExclusive("subject", "check")
	cmd.MarkFlagsMutuallyExclusive("from", "out")
	cmd.MarkFlagsMutuallyExclusive("lib", "moduli")
	completeFlag(cmd, "format", result.FormatNames())
	completeFlag(cmd, "ieee", clib.FormatNames())
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, a *app) error {
	o, err := f.collect(cmd, a)
	if err != nil {
		return err
	}
	for _, spec := range f.execs {
		name, command, _ := strings.Cut(spec, "=")
		if !benchNamePattern.MatchString(name) || strings.TrimSpace(command) == "" {
			return fmt.Errorf("--exec %q: want NAME=CMD, with a name of letters, digits and ._+-", spec)
		}
		client := protocol.NewClient(name, command, protocol.Options{Timeout: time.Duration(f.timeout), Stderr: cmd.ErrOrStderr()})
		defer client.Close()
		defer context.AfterFunc(cmd.Context(), client.Close)()
		o.Outside = append(o.Outside, client)
	}
	stop, err := f.addLibrary(cmd, &o)
	if err != nil {
		return err
	}
	defer stop()
	results, err := f.measure(cmd.Context(), o)
	if errors.Is(err, bench.ErrWrongResult) || errors.Is(err, protocol.ErrFault) {
		err = foundf("%w", err)
	} else if missed := results.Missed(); err == nil && missed > 0 {
		err = foundf("missed %d of the targets in %s", missed, f.check)
	}
	if results.Len() == 0 {
		return err
	}
	if f.saveOnce {
		err = errors.Join(err, f.save(results))
	}
	return errors.Join(err, f.print(cmd, results))
}

// addLibrary adds the library of --lib to the options, with the defaults that suit it.
func (f *benchFlags) addLibrary(cmd *cobra.Command, o *bench.Options) (stop func(), err error) {
	if err := f.lib.check(); err != nil {
		return nil, err
	}
	if !f.lib.given() {
		if cmd.Flags().Changed("ieee") {
			return nil, errors.New("--ieee chooses a type of a C library, and needs --lib")
		}
		return func() {}, nil
	}
	format, err := cFormat(f.ieee, o.Precisions)
	if err != nil {
		return nil, err
	}
	library, stop, err := f.lib.open(filepath.Base(f.lib.path), time.Duration(f.timeout))
	if err != nil {
		return nil, err
	}
	o.Precisions, o.Outside = []uint{format.Prec}, append(o.Outside, library)
	if len(o.Suites) == 0 {
		o.Suites = []string{"functions"}
	}
	if len(*f.ops) == 0 && len(o.Outside) == 1 { // a program beside it may know only the core
		o.Ops = clib.Ops()
	}
	if !cmd.Flags().Changed("max-ulp") {
		o.MaxULP = f.lib.defaultUlps()
	}
	return stop, nil
}

var benchNamePattern = regexp.MustCompile(`^[\pL\pN][\pL\pN._+-]*$`)

// collect turns the flags, all but --exec and --lib, into options.
func (f *benchFlags) collect(cmd *cobra.Command, a *app) (bench.Options, error) {
	o := f.options
	o.Suites, o.Implementations, o.Kernels, o.Values, o.Sizes = *f.suites, *f.impls, *f.kernels, *f.values, *f.sizes
	o.Precisions, o.Bases, o.MaxMemory = f.precisions.list(), f.moduli.bases(), f.memory.bytes()
	o.Command, o.Log = strings.Join(append([]string{"rnsbench"}, a.args...), " "), cmd.ErrOrStderr()
	for _, impl := range a.extra {
		if len(o.Implementations) == 0 || slices.Contains(o.Implementations, impl.Name()) {
			o.Outside = append(o.Outside, impl)
		}
	}
	o.Ops = slices.DeleteFunc(arith.AllOps(), func(op arith.Op) bool {
		return !slices.Contains(*f.ops, op.String()) && !slices.Contains(*f.ops, allOps)
	})
	fixed, err := f.fixed.forBases(len(o.Bases))
	if err != nil {
		return o, err
	}
	o.Divisors, o.Shifts, o.Further, o.Drops, o.Plaintexts = fixed.divisors, fixed.shifts, fixed.further, fixed.drops, fixed.plaintexts
	allowance, err := f.allowance.get()
	if err != nil {
		return o, err
	}
	o.Overflow, o.Slack, o.Band, o.Lazy = allowance.Overflow, allowance.Slack, allowance.Band, allowance.Lazy
	if f.rows != "" {
		if o.Rows, err = regexp.Compile(f.rows); err != nil {
			return o, fmt.Errorf("--rows: %w", err)
		}
	}
	if f.out == "/dev/stdout" {
		f.out = "-"
	}
	if f.out == "-" && !cmd.Flags().Changed("format") {
		f.format = result.JSON
	}
	if f.out == "" || f.out == "-" {
		return o, nil
	}
	f.outFormat = result.JSON
	if cmd.Flags().Changed("format") && !strings.EqualFold(filepath.Ext(f.out), ".json") {
		f.outFormat = f.format
	}
	if f.saveOnce = atomicfile.IsStream(f.out); !f.saveOnce {
		o.Save = f.save
	}
	return o, atomicfile.Check(f.out)
}

// save writes the results to the file of --out.
func (f *benchFlags) save(r *bench.Results) error {
	return atomicfile.Write(f.out, func(w io.Writer) error { return r.Write(w, f.outFormat.String()) })
}

func (f *benchFlags) measure(ctx context.Context, o bench.Options) (*bench.Results, error) {
	if f.check == "" && f.from != "" {
		return new(bench.Results), errors.New("--from needs --check; 'rnsbench report FILE' prints a saved run")
	}
	if f.check == "" {
		return bench.Run(ctx, o)
	}
	file, err := os.Open(f.check)
	if err != nil {
		return new(bench.Results), err
	}
	defer file.Close()
	if f.from != "" {
		return bench.CheckSaved(o, f.check, file, f.from)
	}
	return bench.Check(ctx, o, f.check, file)
}

// print shows the rows. For --check it shows the verdicts in their place, or on
// standard error beside a format that is meant for programs.
func (f *benchFlags) print(cmd *cobra.Command, results *bench.Results) error {
	if f.check != "" && (f.format == result.Text || f.format == result.Markdown) {
		return results.WriteVerdicts(cmd.OutOrStdout(), f.format == result.Markdown)
	}
	return errors.Join(results.Write(cmd.OutOrStdout(), f.format.String()), results.WriteVerdicts(cmd.ErrOrStderr(), false))
}
