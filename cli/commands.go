package cli

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rnsbench/rnsbench/internal/machine"
)

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "rnsbench",
		Short: "Check and time multiple-precision arithmetic",
		Long: `rnsbench checks multiple-precision arithmetic against exact results, and times
residue-number-system arithmetic beside MPFR, GMP, math/big and your own code.

Results go to standard output; progress and errors go to standard error.
Exit status: 0 success, 1 a wrong result or a regression, 2 bad usage or input.`,
		Version:       machine.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nRun '%s --help' for usage", inPlainWords(err), cmd.CommandPath())
	})
	root.AddCommand(
		newVerifyCommand(a),
		newEvalCommand(a),
		newFuzzCommand(a),
		newAccuracyCommand(a),
		newBenchCommand(a),
		newCalcCommand(),
		newExplainCommand(),
		newReportCommand(),
		newCompareCommand(),
		newInfoCommand(a),
	)
	return root
}

// inPlainWords rewords the error for a bad number in one of pflag's own numeric flags, which names
// a function of strconv and does not say what is wanted. It returns any other error as it is.
func inPlainWords(err error) error {
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return err
	}
	number, ok := errors.AsType[*strconv.NumError](invalid)
	if !ok {
		return err
	}
	cause := "want a whole number"
	switch {
	case errors.Is(number, strconv.ErrRange):
		cause = "the number is out of range"
	case number.Func == "ParseUint":
		cause = "want a whole number with no sign"
	case number.Func == "ParseFloat":
		cause = "want a number"
	case number.Func == "ParseBool":
		cause = "want true or false"
	}
	return fmt.Errorf("invalid argument %q for %q flag: %s", invalid.GetValue(), "--"+invalid.GetFlag().Name, cause)
}
