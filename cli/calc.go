package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/internal/atomicfile"
	"github.com/rnsbench/rnsbench/internal/calc"
	"github.com/rnsbench/rnsbench/internal/calc/matfile"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/progress"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
	"github.com/rnsbench/rnsbench/internal/table"
)

type calcCommand struct {
	config    calc.Config
	precision *precisionFlags
	memory    *memoryFlag
	files     *calcFileFlags
	against   *[]string
	hex       bool
	out       string
	vectors   []string // the files for them
	triangle  *string
}

// bothTriangles is the value of --triangle that reads the whole matrix.
const bothTriangles = "both"

func newCalcCommand() *cobra.Command {
	var c calcCommand
	var list strings.Builder
	for _, calculation := range calc.Calculations {
		fmt.Fprintf(&list, "  %-14s %s\n", calcUsage(calculation), calculation.Summary)
	}
	cmd := &cobra.Command{
		Use:   "calc " + strings.Join(calcNames(), "|") + " FILE... --prec P",
		Short: "Sum, multiply, solve or decompose with the numbers in your files",
		Long: "Sum, multiply, solve or decompose with the numbers in your files.\n\n" + list.String() + `
A file is Matrix Market, CSV, TSV, plain columns, an Octave file or a list in
brackets, gzipped or not, and - is standard input. A vector may be a row or a
column, and a number may be complex, as in 1+2i. sum, dot and matmul round each
number once, from its digits straight to the precision. The others answer for
the numbers exactly as they are written.`,
		Example: `  rnsbench calc sum prices.csv --digits 30
  rnsbench calc solve a.mtx b.csv --prec 239 --out x.csv --against mpfr
  rnsbench calc svd a.csv --digits 50 --vectors u.csv,v.csv`,
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return calcNames(), cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
		RunE: c.run,
	}
	c.precision, c.memory, c.files = addPrecisionFlags(cmd), addMemoryFlag(cmd), addCalcFileFlags(cmd)
	c.against = addListFlag(cmd, "against", "also run these references, and report their time and distance from our answer: "+
		strings.Join(registry.References(), ", "), registry.References())
	flags := cmd.Flags()
	flags.BoolVar(&c.hex, "hex", false, "print exact hexadecimal floats; in Matrix Market, exact decimals")
	flags.StringVar(&c.out, "out", "", "write to `FILE`: Matrix Market if it ends in .mtx, TSV if .tsv, else CSV; add .gz to compress")
	flags.StringSliceVar(&c.vectors, "vectors", nil, "also write the vectors, in columns, as --out does: to `FILE` for eig, to two files U,V for svd")
	c.triangle = addChoiceFlag(cmd, "triangle", "the half of a symmetric or Hermitian matrix that eig reads",
		bothTriangles, string(matfile.Lower), string(matfile.Upper))
	return cmd
}

func calcNames() (names []string) {
	for _, calculation := range calc.Calculations {
		names = append(names, calculation.Name)
	}
	return names
}

// calcUsage returns a calculation's name and files, such as "dot X Y" or "eig A [B]".
func calcUsage(c *calc.Calculation) string {
	words := []string{c.Name}
	for i, file := range c.Files {
		if i >= len(c.Files)-c.Optional {
			file = "[" + file + "]"
		}
		words = append(words, file)
	}
	return strings.Join(words, " ")
}

// configure checks all that can be checked before a file is read.
func (c *calcCommand) configure(args []string) (references []peer.Library, err error) {
	names := calcNames()
	if len(args) == 0 {
		return nil, errors.New("name a calculation: " + strings.Join(names, ", "))
	}
	row, files := slices.Index(names, args[0]), args[1:]
	switch {
	case row < 0:
		return nil, fmt.Errorf("unknown calculation %q: want one of %s", args[0], strings.Join(names, ", "))
	case len(files) > len(calc.Calculations[row].Files) || len(files) < len(calc.Calculations[row].Files)-calc.Calculations[row].Optional:
		return nil, fmt.Errorf("want the files of \"calc %s\", got %d", calcUsage(calc.Calculations[row]), len(files))
	case slices.Equal(files, []string{"-", "-"}):
		return nil, errors.New("only one of the files can be -, the standard input")
	}
	if err := c.files.check(len(files)); err != nil {
		return nil, err
	}
	c.config.Calculation, c.config.Compare = calc.Calculations[row], len(*c.against) > 0
	c.config.SetMemoryLimit(c.memory.bytes())
	if c.config.Prec, err = c.precision.one(); err != nil {
		return nil, err
	}
	for _, name := range *c.against {
		library, err := registry.Library(name)
		if err != nil {
			return nil, fmt.Errorf("--against: %w", err)
		}
		references = append(references, library)
	}
	c.config.WithVectors, c.config.Triangle = len(c.vectors) > 0, matfile.Triangle(strings.TrimPrefix(*c.triangle, bothTriangles))
	if c.config.Triangle != "" && c.config.Name != "eig" {
		return nil, errors.New("--triangle is only for calc eig")
	}
	return references, c.checkOutputs()
}

// checkOutputs checks that the result and the vectors each have a file of their own to be written.
func (c *calcCommand) checkOutputs() error {
	switch want := c.config.Vectors; {
	case len(c.vectors) == 0:
	case want == nil:
		return errors.New("--vectors is only for calc eig and calc svd")
	case len(c.vectors) != len(want):
		return fmt.Errorf("--vectors: calc %s wants the files %s, got %d", c.config.Name, strings.Join(want, ","), len(c.vectors))
	case slices.Contains(c.vectors, "") || slices.Contains(c.vectors, "-"):
		return errors.New("--vectors needs the names of files; the standard output is for the values")
	}
	if c.out == "-" {
		c.out = ""
	}
	var paths []string
	for _, name := range c.outputs() {
		if name == "" {
			continue
		}
		path, err := filepath.Abs(name)
		if err != nil {
			return err
		}
		if slices.Contains(paths, path) && !atomicfile.IsStream(name) {
			return fmt.Errorf("%s is named twice in --out and --vectors", name)
		}
		if err := atomicfile.Check(name); err != nil {
			return err
		}
		paths = append(paths, path)
	}
	return nil
}

// outputs returns the file of the result, which is empty for the standard output, and those of the vectors.
func (c *calcCommand) outputs() []string { return append([]string{c.out}, c.vectors...) }

func (c *calcCommand) run(cmd *cobra.Command, args []string) error {
	references, err := c.configure(args)
	if err != nil {
		return err
	}
	inputs := make([]calc.Input, len(args)-1)
	for i, name := range args[1:] {
		inputs[i] = calc.Input{Name: "standard input", Reader: cmd.InOrStdin(), Options: c.files.options(i, len(inputs))}
		if name == "-" {
			continue
		}
		file, err := os.Open(name)
		if err != nil {
			return err
		}
		defer file.Close()
		inputs[i].Name, inputs[i].Reader = name, file
	}
	answer, err := c.calculate(cmd, inputs)
	if err != nil || len(references) == 0 {
		return err
	}
	ctx, stderr := cmd.Context(), cmd.ErrOrStderr()
	times, err := progress.Watch(ctx, stderr, func(meter progress.Meter) (*table.Table, error) {
		return c.compare(answer, references, meter), nil
	})
	if err != nil {
		return err
	}
	return times.WriteText(stderr)
}

// calculate reads the files, computes and writes the answer, all within the memory limit.
func (c *calcCommand) calculate(cmd *cobra.Command, inputs []calc.Input) (*calc.Answer, error) {
	ctx, stop := c.config.LimitMemory(cmd.Context())
	defer stop()
	stderr := cmd.ErrOrStderr()
	say := func(kind string, messages ...string) {
		for _, message := range messages {
			fmt.Fprintf(stderr, "rnsbench: %s: %s\n", kind, message)
		}
	}
	// Reading keeps the limit by itself, and can name the one that would do.
	problem, err := progress.Watch(cmd.Context(), stderr, func(meter progress.Meter) (*calc.Problem, error) {
		meter("reading", 0, 0)
		return calc.Read(c.config, inputs)
	})
	if problem != nil {
		say("note", problem.Notes...)
		say("warning", problem.Warnings...)
	}
	if err != nil {
		return nil, err
	}
	answer, err := watchLimited(ctx, stderr, func(meter progress.Meter) (*calc.Answer, error) { return problem.Run(ctx, meter) })
	if err != nil {
		return nil, err
	}
	if err := c.write(ctx, cmd, answer); err != nil {
		return nil, err
	}
	say("warning", answer.Warnings...)
	return answer, nil
}

// watchLimited is [progress.Watch] in a context of [calc.Config.LimitMemory].
func watchLimited[T any](ctx context.Context, w io.Writer, work func(progress.Meter) (T, error)) (T, error) {
	value, err := progress.Watch(ctx, w, work)
	if cause, ok := errors.AsType[calc.MemoryError](context.Cause(ctx)); ok && errors.Is(err, context.Canceled) {
		return value, cause
	}
	return value, err
}

// write formats the whole answer first, so that a failure leaves no part of it.
func (c *calcCommand) write(ctx context.Context, cmd *cobra.Command, answer *calc.Answer) error {
	names := c.outputs()
	texts, err := watchLimited(ctx, cmd.ErrOrStderr(), func(meter progress.Meter) (texts []string, err error) {
		for i, part := range append([]*calc.Answer{answer}, answer.Vectors()...) {
			var text strings.Builder
			if err := part.Write(&text, names[i], c.hex, meter); err != nil {
				return nil, err
			}
			texts = append(texts, text.String())
		}
		return texts, nil
	})
	if err != nil {
		return err
	}
	for i, text := range texts {
		write := func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}
		if names[i] == "" {
			err = write(cmd.OutOrStdout())
		} else {
			err = atomicfile.Write(names[i], write)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *calcCommand) compare(answer *calc.Answer, references []peer.Library, meter progress.Meter) *table.Table {
	times := table.New("library", "time on one core", "our speed-up", "distance from our answer").AlignRight(1, 2)
	answer, err := answer.OnRounded()
	if err != nil {
		times.Add("rnsfp", "n/a", "", err.Error())
		return times
	}
	ours := float64(answer.Time())
	times.Add("rnsfp", result.FormatTime(ours))
	for i, name := range *c.against {
		meter("running "+name, 0, 0)
		theirs, err := answer.Compare(references[i])
		if err != nil {
			times.Add(name, "n/a", "", err.Error())
			continue
		}
		times.Add(name, result.FormatTime(float64(theirs.Time)), result.FormatRatio(float64(theirs.Time)/ours), theirs.Distance)
	}
	return times
}
