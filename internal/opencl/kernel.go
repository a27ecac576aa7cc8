package opencl

import (
	"fmt"
	"runtime"
	"time"
	"unsafe"
)

// A Kernel is a compiled function of a program.
type Kernel struct {
	MaxGroup int // the most work-items in one of its work-groups

	device *Device
	name   string
	id     handle
}

// Build compiles source with the given options, and returns the named kernels.
// If the source does not compile, the error holds the compiler's log.
func (d *Device) Build(source, options string, names ...string) ([]*Kernel, error) {
	if err := d.open(); err != nil {
		return nil, err
	}
	action := "compile a program for " + d.String()
	var pins runtime.Pinner
	defer pins.Unpin()
	start := &[]byte(source + "\x00")[0]
	pins.Pin(start)
	var s status
	program := cl.createProgramWithSource(d.context, 1, &start, nil, &s)
	if s != success {
		return nil, s.failure(action)
	}
	defer cl.releaseProgram(program) // its kernels keep it alive
	if s = cl.buildProgram(program, 1, new(d.id), options, 0, 0); s != success {
		log := text(func(name uint32, size uintptr, value unsafe.Pointer, needed *uintptr) status {
			return cl.getProgramBuildInfo(program, d.id, name, size, value, needed)
		}, programBuildLog)
		return nil, fmt.Errorf("%w\n%s", s.failure(action), log)
	}
	kernels := make([]*Kernel, len(names))
	for i, name := range names {
		id := cl.createKernel(program, name, &s)
		if s != success {
			return nil, s.failure(fmt.Sprintf("find the kernel %s on %v", name, d))
		}
		info := func(name uint32, size uintptr, value unsafe.Pointer, needed *uintptr) status {
			return cl.getKernelWorkGroupInfo(id, d.id, name, size, value, needed)
		}
		maxGroup, s := number[uintptr](info, kernelWorkGroupSize)
		if s != success {
			return nil, s.failure(fmt.Sprintf("read the largest work-group of the kernel %s on %v", name, d))
		}
		kernels[i] = &Kernel{MaxGroup: int(maxGroup), device: d, name: name, id: id}
	}
	return kernels, nil
}

// An Argument is a [Buffer], a [Uint], a [Ulong] or [Local] memory.
type Argument interface {
	// value returns what clSetKernelArg takes.
	value() (size uintptr, address unsafe.Pointer)
}

type (
	// Uint is an argument of OpenCL's type uint.
	Uint uint32
	// Ulong is an argument of OpenCL's type ulong.
	Ulong uint64
	// Local is an argument that points to so many bytes of a work-group's own memory.
	Local uintptr
)

func (v Uint) value() (uintptr, unsafe.Pointer)  { return unsafe.Sizeof(v), unsafe.Pointer(&v) }
func (v Ulong) value() (uintptr, unsafe.Pointer) { return unsafe.Sizeof(v), unsafe.Pointer(&v) }
func (v Local) value() (uintptr, unsafe.Pointer) { return uintptr(v), nil }

// value gives a null pointer for a nil buffer.
func (b *Buffer) value() (uintptr, unsafe.Pointer) {
	var id handle
	if b != nil {
		id = b.id
	}
	return unsafe.Sizeof(id), unsafe.Pointer(&id)
}

// Run runs so many work-groups of the given size, and waits for them. It
// returns how long they took by the device's clock, which leaves out the
// launch, or 0 if the driver cannot tell.
func (k *Kernel) Run(groups, size int, arguments ...Argument) (time.Duration, error) {
	if groups == 0 {
		return 0, nil
	}
	d := k.device
	d.launching.Lock()
	defer d.launching.Unlock()
	for i, argument := range arguments {
		size, address := argument.value()
		if s := cl.setKernelArg(k.id, uint32(i), size, address); s != success {
			return 0, s.failure(fmt.Sprintf("set argument %d of the kernel %s on %v", i, k.name, d))
		}
	}
	var event handle
	s := cl.enqueueNDRangeKernel(d.queue, k.id, 1, nil, new(uintptr(groups*size)), new(uintptr(size)), 0, nil, &event)
	if s == success {
		defer cl.releaseEvent(event)
		s = cl.finish(d.queue)
	}
	if s != success {
		return 0, s.failure(fmt.Sprintf("run the kernel %s on %v", k.name, d))
	}
	clock := func(name uint32, size uintptr, value unsafe.Pointer, needed *uintptr) status {
		return cl.getEventProfilingInfo(event, name, size, value, needed)
	}
	return elapsed(clock), nil
}

// elapsed returns how long an event took by the device's clock. It is 0 if the driver
// cannot say when the event began or ended, or if its answers are out of order.
func elapsed(clock infoFunc) time.Duration {
	start, began := number[uint64](clock, profilingCommandStart)
	end, ended := number[uint64](clock, profilingCommandEnd)
	if began != success || ended != success || end < start {
		return 0
	}
	return time.Duration(end - start)
}
