package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/narrow"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func newEvalCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eval [flags] [OP PREC MODE ARG...]",
		Short: "Answer one request, or a stream of them on standard input",
		Long: `Answer the request given as arguments or, without one, each line of standard
input. After OP, no argument is a flag.

  OP    ` + opNames(false) + `
  PREC  the precision in bits, 2 to 16384
  MODE  N nearest, ties to even; NA nearest, ties away; Z toward zero;
        A away from zero; U up; D down
  ARG   a decimal, a hex float, inf, -inf or nan; a complex number is two

The answer is the value in hex, and whether it is exact, above or below the true
result. A complex answer is two values. Without --impl, the oracle answers for the
functions that rnsfp lacks. Residue requests (` + opNames(true) + `) follow --moduli or a line
"basis M1 M2 ...". A bad request is answered with "error MESSAGE"; the stream
goes on, and the exit status is 2.`,
		Example: `  rnsbench eval mul 53 N 0x1.8p+0 0.1
  rnsbench eval --impl mpfr sub 239 D -1 1e-100
  rnsbench eval --moduli 7,9,11 rshift 2,1,1 3`,
	}
	cmd.Flags().SetInterspersed(false)
	impl, moduli, limits := addImplFlags(cmd, a), addModuliFlag(cmd), addRangeFlags(cmd)
	cmd.Flag("ieee").Usage = strings.Replace(cmd.Flag("ieee").Usage, "precision and", "exponent", 1)
	withFlags := cmd.Flags().Bool("flags", false, "add the exception flags to each answer: x inexact, u underflow, o overflow, z division by zero, i invalid")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		_, into, err := limits.get()
		if err != nil {
			return err
		}
		// At the ends of the implementation's own range, its accuracy tells too little.
		if (*withFlags || limits.rules().Flush) && into.Emin == arith.MinExp || *withFlags && into.Emax == arith.MaxExp {
			return errors.New("--flags and --flush need a range: give --ieee, or --emin and --emax")
		}
		server := protocol.Server{Read: into.Read}
		if server.Basis, err = onlyBasis(moduli.bases()); err != nil {
			return err
		}
		if server.Impl, err = impl.open(); err != nil {
			return err
		}
		if impl.builtIn() && (!cmd.Flags().Changed("impl") || impl.name == "mpfr") {
			server.Impl = withOracle{server.Impl, impl.lacks}
		}
		server.Impl = narrow.Into(server.Impl, narrow.Target{Range: into, Rules: limits.rules(), Flags: *withFlags})
		if len(args) == 0 {
			return serveInput(cmd, server)
		}
		request := strings.Join(strings.Fields(strings.Join(args, " ")), " ")
		err = server.Serve(strings.NewReader(request+"\n"), cmd.OutOrStdout())
		if bad, ok := errors.AsType[*protocol.BadRequestsError](err); ok {
			return errors.New(bad.Message)
		}
		return err
	}
	return cmd
}

// withOracle is an implementation for which the oracle answers the operations that it lacks.
type withOracle struct {
	arith.Implementation
	lacks func(arith.Op) bool
}

func (w withOracle) Prepare(requests []arith.Request) (arith.Batch, error) {
	if slices.ContainsFunc(requests, func(r arith.Request) bool { return w.lacks(r.Op) }) {
		return exact.New().Prepare(requests)
	}
	return w.Implementation.Prepare(requests)
}

// opNames lists the residue operations, or the others.
func opNames(residue bool) string {
	return strings.Join(stringsOf(slices.DeleteFunc(arith.AllOps(), func(op arith.Op) bool { return op.IsResidue() != residue })), " ")
}

func onlyBasis(bases [][]uint64) (arith.Basis, error) {
	switch len(bases) {
	case 0:
		return nil, nil
	case 1:
		return bases[0], arith.Basis(bases[0]).Check()
	}
	return nil, fmt.Errorf("this command takes one --moduli, not %d", len(bases))
}

// serveInput serves standard input until it ends or the user interrupts,
// which a blocked read would not notice.
func serveInput(cmd *cobra.Command, server protocol.Server) error {
	done := make(chan error, 1)
	go func() { done <- server.Serve(cmd.InOrStdin(), cmd.OutOrStdout()) }()
	select {
	case err := <-done:
		return err
	case <-cmd.Context().Done():
		return cmd.Context().Err()
	}
}
