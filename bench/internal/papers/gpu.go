package papers

import (
	"fmt"
	"time"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/opencl"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/subject/rnscl"
)

// GPU repeats the 2018 paper's experiments on an OpenCL device.
var GPU = timing.Suite{
	Name:    "gpu",
	Summary: "the 2018 paper on an OpenCL device: latency of one number, and throughput of a million",
	Cases:   gpuCases,
}

func gpuCases(c timing.Config) ([]timing.Case, error) {
	device, err := opencl.Find(c.Device)
	if err != nil {
		return nil, timing.Unavailable("%v", err)
	}
	// Each length of basis compiles the kernels anew, which is slow on PoCL.
	full := paperBases(8, 64)
	if device.Kind == opencl.GPU {
		full = paperBases(8, 16, 24, 32, 40, 48, 56, 64)
	}
	all, err := systems(c, paperBases(8), full)
	if err != nil {
		return nil, err
	}
	var latencies, throughputs []timing.Case
	for _, s := range all {
		latencies = append(latencies, wordLatency(c, deviceSystem{s, device}))
	}
	all = fewerSystems(all)
	for _, long := range []bool{false, true} {
		for _, form := range rnscl.Forms() {
			for _, s := range all {
				latencies = append(latencies, shiftLatency(c, deviceSystem{s, device}, form, long))
			}
		}
	}
	for _, values := range timing.Choose(c, c.Values, []timing.Values{timing.Uniform}, []timing.Values{timing.Uniform, timing.Small}) {
		throughputs = append(throughputs, throughputCases(c, device, all, values)...)
	}
	return append(latencies, throughputs...), nil
}

// A deviceSystem is a basis to measure on a device.
type deviceSystem struct {
	system
	device *opencl.Device
}

// row returns the labels of a row, whose table names the device.
func (s deviceSystem) row(table, op string, variant ...string) result.Row {
	row := s.system.row(fmt.Sprintf("%s, on %v", table, s.device), op, variant...)
	row.Note = fmt.Sprintf("%s, driver %s", s.device.Platform, s.device.Driver)
	return row
}

// A launch runs a kernel on a span of its batches, and returns the time by the
// device's clock.
type launch func(rnscl.Span) (time.Duration, error)

// A staging is a contender's operands and results on the device.
type staging struct {
	*rnscl.Basis
	launch   launch
	inputs   []*rnscl.Batch
	download func() error // fetches the results
	check    func() error // judges them once fetched, and spoils those on the device
	frees    []func()
}

// A deviceWork is an operation with its operands and its right results, which
// are repeated to fill a batch.
type deviceWork struct {
	divisor uint64 // the largest word that it divides by
	stage   func(st *staging, count int) error
}

// contender returns one that stages count numbers, and times run on them.
func (s deviceSystem) contender(name string, form rnscl.Form, work deviceWork, count int, run func(*staging) (time.Duration, error)) timing.Contender {
	return timing.Contender{Name: name, Load: func() (timing.Loop, error) {
		basis, err := rnscl.NewBasis(s.device, s.Basis, rnscl.Config{Form: form, Wide: !rnscl.Narrow(s.Moduli(), work.divisor)})
		if err != nil {
			return timing.Loop{}, err
		}
		st := &staging{Basis: basis, frees: []func(){basis.Close}}
		if err := work.stage(st, count); err != nil {
			st.free()
			return timing.Loop{}, err
		}
		return timing.Loop{
			Units: float64(count),
			Run: func(passes int) (total time.Duration, err error) {
				for pass := 0; pass < passes && err == nil; pass++ {
					var elapsed time.Duration
					elapsed, err = run(st)
					total += elapsed
				}
				return total, err
			},
			Check: func() error {
				if err := st.download(); err != nil {
					return err
				}
				return st.check()
			},
			Close: st.free,
		}, nil
	}}
}

func (st *staging) free() {
	for _, free := range st.frees {
		free()
	}
}

// batch returns count numbers on the device, which repeat xs.
func (st *staging) batch(count int, xs []rns.Int) (*rnscl.Batch, error) {
	b, err := st.NewBatch(count)
	if err != nil {
		return nil, err
	}
	st.frees = append(st.frees, b.Close)
	if err := b.Fill(xs); err != nil {
		return nil, err
	}
	return b, b.Upload()
}

// onDevice times a launch on the whole batch by the host's clock.
func (st *staging) onDevice() (time.Duration, error) {
	start := time.Now()
	_, err := st.launch(st.inputs[0].All())
	return time.Since(start), err
}

// withTransfers is onDevice, from operands on the host to results on the host.
func (st *staging) withTransfers() (time.Duration, error) {
	start := time.Now()
	for _, x := range st.inputs {
		if err := x.Upload(); err != nil {
			return 0, err
		}
	}
	if _, err := st.onDevice(); err != nil {
		return 0, err
	}
	err := st.download()
	return time.Since(start), err
}

// singly launches each number on its own, and adds up the times by the device's clock.
func (st *staging) singly() (total time.Duration, err error) {
	for i := range st.inputs[0].All().To {
		elapsed, err := st.launch(rnscl.Span{From: i, To: i + 1})
		if err != nil {
			return 0, err
		}
		if elapsed <= 0 {
			return 0, timing.Unavailable("the driver does not report how long a kernel takes")
		}
		total += elapsed
	}
	return total, nil
}
