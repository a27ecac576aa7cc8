package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/subject/adapter"
	"github.com/rnsbench/rnsbench/internal/subject/cladapter"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	_ "github.com/rnsbench/rnsbench/internal/verify/mporacle" // for the functions that the oracle on integers lacks
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
)

// implFlags is --impl and --kernel.
type implFlags struct {
	app                  *app
	name, kernel, device string
}

// addImplFlags adds the flags. A program that brings implementations of its own
// checks the first of them by default.
func addImplFlags(cmd *cobra.Command, a *app) *implFlags {
	f, fallback := &implFlags{app: a}, adapter.Name
	if len(a.extra) > 0 {
		fallback = a.extra[0].Name()
	}
	names := registry.Names(a.extra...)
	cmd.Flags().StringVar(&f.name, "impl", fallback, "the implementation `NAME`: "+strings.Join(names, ", "))
	cmd.Flags().StringVar(&f.kernel, "kernel", "", "the kernel `NAME` of rnsfp: "+strings.Join(rnsfp.Kernels(), ", ")+" (default the last); or of "+cladapter.Name+": "+strings.Join(cladapter.Forms(), ", "))
	addDeviceFlag(cmd, &f.device, "--impl "+cladapter.Name)
	completeFlag(cmd, "impl", names)
	completeFlag(cmd, "kernel", append(rnsfp.Kernels(), cladapter.Forms()...))
	return f
}

// builtIn reports whether the implementation is one of this project's, all of
// which work in the protocol's exponent range.
func (f *implFlags) builtIn() bool {
	return !slices.ContainsFunc(f.app.extra, func(impl arith.Implementation) bool { return impl.Name() == f.name })
}

func (f *implFlags) isOurs() bool { return f.builtIn() && f.name == adapter.Name }

func (f *implFlags) onDevice() bool { return f.builtIn() && f.name == cladapter.Name }

// lacks reports whether op is a function of math libraries that the built-in implementation does not have.
func (f *implFlags) lacks(op arith.Op) bool {
	return mathfn.IsLibraryOnly(op) && (!f.isOurs() || !adapter.Has(op))
}

// open returns the implementation; the options are for rnsfp.
func (f *implFlags) open(options ...rnsfp.Option) (arith.Implementation, error) {
	if f.onDevice() {
		return cladapter.New(f.device, f.kernel)
	}
	if f.device != "" {
		return nil, fmt.Errorf("--device is for %s, not %s", cladapter.Name, f.name)
	}
	if !f.isOurs() {
		if f.kernel != "" {
			return nil, fmt.Errorf("--kernel is for %s and %s, not %s", adapter.Name, cladapter.Name, f.name)
		}
		return registry.Lookup(f.name, f.app.extra...)
	}
	if _, err := rnsfp.NewContext(rnsfp.MinPrec, rnsfp.WithKernel(f.kernel)); err != nil {
		return nil, err
	}
	return adapter.New(append(options, rnsfp.WithKernel(f.kernel))...), nil
}

// builtInTimeout is long because the hardest powers at 16384 bits take several
// seconds on the generic kernel.
const builtInTimeout = 2 * time.Minute

// subjectFlags choose what is checked: an implementation, a program or a C library.
type subjectFlags struct {
	*implFlags
	cmd      *cobra.Command
	command  string
	lib      *libFlags
	notation *string
	timeout  timeValue

	floatsOnModuli bool // open has put rnsfp on the basis of --moduli
}

func addSubjectFlags(cmd *cobra.Command, a *app) *subjectFlags {
	f := &subjectFlags{implFlags: addImplFlags(cmd, a), cmd: cmd, timeout: timeValue(campaign.DefaultTimeout)}
	cmd.Flags().StringVar(&f.command, "exec", "", "check the program that shell command `CMD` starts, over the line protocol")
	f.lib = addLibFlags(cmd, "check")
	cmd.Flags().Var(&f.timeout, "timeout", "how long to wait for one answer; a built-in implementation gets 2m unless this is given")
	f.notation = addChoiceFlag(cmd, "args", "send operands as hex floats, or as a decimal integer and a power of two, such as 3p-1", "hex", "int")
	for _, name := range []string{"impl", "kernel", "device"} {
		cmd.MarkFlagsMutuallyExclusive("exec", name)
		cmd.MarkFlagsMutuallyExclusive("lib", name)
	}
	cmd.MarkFlagsMutuallyExclusive("lib", "exec")
	cmd.MarkFlagsMutuallyExclusive("lib", "args")
	return f
}

// isProcess reports whether the subject runs in a process of its own.
func (f *subjectFlags) isProcess() bool { return f.command != "" || f.lib.given() }

// open returns the subject, tells cfg how to treat it, and says how to end it.
func (f *subjectFlags) open(cfg *campaign.Config) (impl arith.Implementation, stop func(), err error) {
	if f.lib.given() {
		cfg.AnyOp, cfg.Repertoire = true, f.lib.symbols.Ops()
		return f.lib.open(f.lib.path, time.Duration(f.timeout))
	}
	if !f.cmd.Flags().Changed("exec") {
		cfg.Wide, cfg.Timeout = f.builtIn(), time.Duration(f.timeout)
		if f.builtIn() && !f.cmd.Flags().Changed("timeout") {
			cfg.Timeout = builtInTimeout
		}
		if f.builtIn() {
			cfg.Repertoire = slices.DeleteFunc(arith.AllOps(), f.lacks)
		}
		if _, bounded := cfg.MaxUlps[arith.CPow]; f.isOurs() && !bounded && (len(cfg.Ops) == 0 || slices.Contains(cfg.Ops, arith.CPow)) {
			cfg.MaxUlps[arith.CPow] = 1.5 // Complex.Pow promises each part to an ulp of the modulus
			ignore(&cfg.Settings, arith.CPow, "parts")
		}
		options := f.ownModuli(*cfg)
		f.floatsOnModuli = len(options) > 0
		impl, err = f.implFlags.open(options...)
		return impl, func() {}, err
	}
	if strings.TrimSpace(f.command) == "" {
		return nil, nil, errors.New("--exec needs a command")
	}
	options := protocol.Options{Timeout: time.Duration(f.timeout), Stderr: f.cmd.ErrOrStderr()}
	if *f.notation == "int" {
		options.Notation = arith.Decimal
	}
	client := protocol.NewClient(f.command, f.command, options)
	release := context.AfterFunc(f.cmd.Context(), client.Close)
	return client, func() { release(); client.Close() }, nil
}

// ownModuli returns the option that puts rnsfp on the user's basis, if floats are
// checked beside one basis and it suits every precision.
func (f *subjectFlags) ownModuli(s campaign.Config) []rnsfp.Option {
	isFloat := func(op arith.Op) bool { return !op.IsResidue() }
	if !f.isOurs() || len(s.Bases) == 0 || !slices.ContainsFunc(s.WithDefaults().Ops, isFloat) {
		return nil
	}
	option, err := rnsfp.WithModuli(s.Bases[0]...), errors.New("to choose it, give --prec and one --moduli")
	if len(s.Bases) == 1 && len(s.Precs) > 0 {
		_, err = rnsfp.NewContext(slices.Max(s.Precs), option)
	}
	if err != nil {
		fmt.Fprintf(f.cmd.ErrOrStderr(), "note: floats keep their own basis (%v)\n", err)
		return nil
	}
	return []rnsfp.Option{option}
}
