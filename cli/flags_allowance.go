package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
)

// allowanceFlags say how an approximate residue method may depart from the exact answers.
type allowanceFlags struct {
	cmd       *cobra.Command
	allowance boundary.Allowance
}

func addAllowanceFlags(cmd *cobra.Command) *allowanceFlags {
	f, flags := &allowanceFlags{cmd: cmd}, cmd.Flags()
	flags.UintVar(&f.allowance.Overflow, "overflow", 0, "let a base extension be that of X + αP, for any α from -`A` to A")
	flags.UintVar(&f.allowance.Slack, "slack", 0, "let a quotient of residue integers be off by `E`")
	flags.UintVar(&f.allowance.Band, "band", 0, "let an X within 2^-`B`·P of a boundary get the answer from its other side")
	flags.BoolVar(&f.allowance.Lazy, "lazy", false, "let the residues of an answer be unreduced")
	return f
}

func (f *allowanceFlags) get() (boundary.Allowance, error) {
	if f.cmd.Flags().Changed("band") && f.allowance.Band == 0 {
		return f.allowance, errors.New("--band 0 would take in every X: want 1 or more")
	}
	return f.allowance, f.allowance.Check()
}

// args returns the flags that were given, for a command that repeats a check.
func (f *allowanceFlags) args() (args []string) {
	for _, name := range []string{"overflow", "slack", "band"} {
		if flag := f.cmd.Flags().Lookup(name); flag.Changed {
			args = append(args, "--"+name, fmt.Sprint(flag.Value))
		}
	}
	if f.allowance.Lazy {
		args = append(args, "--lazy")
	}
	return args
}

// withOverflowTests adds the tests for overflow to a list that has rcmp. Our own code decides all
// three by the same intervals, so a search of one should cover them all.
func withOverflowTests(ops []arith.Op) []arith.Op {
	for _, op := range []arith.Op{arith.RAddOverflow, arith.RMulOverflow} {
		if slices.Contains(ops, arith.RCmp) && !slices.Contains(ops, op) {
			ops = append(ops, op)
		}
	}
	return ops
}
