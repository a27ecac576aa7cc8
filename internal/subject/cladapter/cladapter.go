// Package cladapter makes rnscl an [arith.Implementation], which answers the
// residue requests that have a kernel.
package cladapter

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/cache"
	"github.com/rnsbench/rnsbench/internal/opencl"
	"github.com/rnsbench/rnsbench/internal/primes"
	"github.com/rnsbench/rnsbench/internal/subject/rnscl"
)

// Name is the implementation's name.
const Name = "opencl"

// Fallback names the device's exact fallback in a report.
const Fallback = "sign by zooming in, on the device"

// An Implementation is the kernels of one form, on one device.
type Implementation struct {
	device    *opencl.Device
	form      rnscl.Form
	systems   *cache.Cache[systemKey, system]
	fallbacks atomic.Int64
}

// Forms names the forms of the kernels, the default first.
func Forms() (names []string) {
	for _, form := range rnscl.Forms() {
		names = append(names, string(form))
	}
	return names
}

// DefaultBases returns those to check where the user names none, since the
// device has no floats: the papers' examples, and the 2018 paper's longest.
func DefaultBases() []arith.Basis { return []arith.Basis{{7, 9, 11, 13}, primes.From(103, 64)} }

// New returns the implementation on a device, which is chosen as by
// [opencl.Find]. The empty form is the default.
func New(device, form string) (*Implementation, error) {
	if form = cmp.Or(form, Forms()[0]); !slices.Contains(Forms(), form) {
		return nil, fmt.Errorf("%s has no kernel %q: want one of %s", Name, form, Forms())
	}
	d, err := opencl.Find(device)
	if err != nil {
		return nil, err
	}
	return &Implementation{device: d, form: rnscl.Form(form), systems: cache.New[systemKey]((*system).bytes)}, nil
}

// Name implements [arith.Implementation].
func (*Implementation) Name() string { return Name }

// Variant names the form and the device.
func (impl *Implementation) Variant() string {
	return fmt.Sprintf("%s form on %v", impl.form, impl.device)
}

// Counters returns how often the exact fallback has run.
func (impl *Implementation) Counters() map[string]int {
	return map[string]int{Fallback: int(impl.fallbacks.Load())}
}

// A system is a basis on the device. Its tables are freed with it.
type system struct {
	*rnscl.Basis
	host    *rns.Basis
	refusal error // why these moduli cannot be used
	err     error // why the device failed

	mu      sync.Mutex
	counted uint32 // the fallbacks that the implementation knows of
}

// bytes bounds the tables on the device, whose largest has two words for each modulus and each word of P.
func (s *system) bytes() int {
	if s.host == nil {
		return 0
	}
	return 16 * s.host.Len() * (s.host.Len() + 4)
}

type systemKey struct {
	moduli string
	wide   bool
}

func (impl *Implementation) system(basis arith.Basis, wide bool) *system {
	return impl.systems.Get(systemKey{basis.String(), wide}, func() *system {
		s := new(system)
		if s.host, s.refusal = rns.NewBasis(basis...); s.refusal != nil {
			return s
		}
		if s.Basis, s.err = rnscl.NewBasis(impl.device, s.host, rnscl.Config{Form: impl.form, Wide: wide, CountFallbacks: true}); s.err == nil {
			runtime.AddCleanup(s, (*rnscl.Basis).Close, s.Basis)
		}
		return s
	})
}

// countFallbacks adds those that s has taken since it was last asked.
func (impl *Implementation) countFallbacks(s *system) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken, err := s.Fallbacks()
	if err == nil {
		impl.fallbacks.Add(int64(taken - s.counted))
		s.counted = taken
	}
	return err
}
