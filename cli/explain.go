package cli

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/explain"
)

func newExplainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain OP --moduli M [--method NAME] ARG...",
		Short: "Show one of the papers' algorithms step by step",
		Long: `explain runs an algorithm on your moduli and numbers, and shows each step. The
last line is "= ANSWER". P is the product of the moduli.

Operations, with their answers and their methods. Without --method, the first
that can use the moduli and the numbers answers.
` + explain.Help() + `
X and Y are integers from 0 to P-1, or their residues with commas between them.
A residue request of the line protocol, such as rdrop 2,1,1 1 N, may stand for
OP and ARG.
A and B are floats: 13, 13p-4 or 13*2^-4 (13e-4 or 13*10^-4 for log10) gives the
mantissa and exponent as they stand; 0.1 or 1/3 is truncated to fit.`,
		Example: `  rnsbench explain cmp --moduli 7,9,11,13 --places 2 270 560
  rnsbench explain shift --moduli 7,9,11,13 --step 3 3413 8
  rnsbench explain div --moduli 7,11,13 1000 14
  rnsbench explain fmul --moduli primes:103:8 --method log10 0.1 -1/3`,
		ValidArgs: explain.Operations(),
		// Left to cobra, a negative number would be read as a flag.
		DisableFlagParsing: true,
	}
	var request explain.Request
	moduli, precision := addModuliFlag(cmd), addPrecisionFlags(cmd)
	flags := cmd.Flags()
	flags.Lookup("prec").Usage = "use the library's own basis for this many bits, in place of --moduli"
	flags.StringVar(&request.Method, "method", "", "the algorithm, by its `NAME` in the list above")
	flags.UintVar(&request.Places, "places", 0, "round the terms of an integer's interval to `N` decimal places; the papers use 2")
	flags.UintVar(&request.Step, "step", 0, fmt.Sprintf("drop `T` bits in a pass (default %d, or %d with a table)", explain.DefaultThreshold, explain.DefaultTableStep))
	flags.Uint64Var(&request.Root, "root", 0, "the primitive root `G` for index (default the least)")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		args, err := parseAmongNegatives(cmd, args)
		if err != nil {
			return err
		}
		if help, _ := flags.GetBool("help"); help {
			return cmd.Help()
		}
		if len(args) == 0 {
			return fmt.Errorf("name an operation: %s", strings.Join(explain.Operations(), ", "))
		}
		if flags.Changed("step") && request.Step == 0 {
			return errors.New("--step 0 would drop no bits in a pass")
		}
		request.Op, request.Args = args[0], args[1:]
		if request.Basis, err = oneBasis(moduli, precision); err != nil {
			return err
		}
		return explain.Write(cmd.OutOrStdout(), request)
	}
	return cmd
}

var negativeNumber = regexp.MustCompile(`^-([0-9.]|inf$)`)

// parseAmongNegatives parses the flags in args and returns the rest, in which a
// negative number may stand anywhere.
func parseAmongNegatives(cmd *cobra.Command, args []string) ([]string, error) {
	const minus = "−" // U+2212, which starts no flag
	masked := make([]string, len(args))
	for i, arg := range args {
		if masked[i] = arg; negativeNumber.MatchString(arg) {
			masked[i] = minus + arg[1:]
		}
	}
	if err := cmd.Flags().Parse(masked); err != nil {
		return nil, cmd.FlagErrorFunc()(cmd, errors.New(strings.ReplaceAll(err.Error(), minus, "-")))
	}
	rest := cmd.Flags().Args()
	for i, arg := range rest {
		rest[i] = strings.ReplaceAll(arg, minus, "-")
	}
	return rest, nil
}

func oneBasis(moduli *moduliFlag, precision *precisionFlags) (*rns.Basis, error) {
	switch bases := moduli.bases(); {
	case len(bases) == 1 && !precision.given():
		return rns.NewBasis(bases[0]...)
	case len(bases) > 0 || precision.bits.given && precision.digits.given:
		return nil, errors.New("give one basis: one --moduli, --prec or --digits")
	case !precision.given():
		return nil, errors.New("give the moduli, as in --moduli 7,9,11,13")
	}
	prec, err := precision.one()
	if err != nil {
		return nil, err
	}
	return rns.BasisFor(prec)
}
