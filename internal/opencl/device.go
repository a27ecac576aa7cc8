package opencl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unsafe"
)

const driverAdvice = "install your GPU's OpenCL driver, or PoCL to run on the processor (on Debian, pocl-opencl-icd)"

// A Kind is the sort of hardware behind a device.
type Kind string

// The kinds of device.
const (
	GPU         Kind = "GPU"
	CPU         Kind = "CPU"
	Accelerator Kind = "accelerator"
)

// A Device runs kernels and holds buffers. It is safe to share, and does one
// thing at a time. Its context and its programs last as long as the process.
type Device struct {
	Name     string
	Kind     Kind
	Platform string
	Driver   string // its version

	MaxGroup    int    // the most work-items in a work-group
	LocalMemory uint64 // the bytes that a work-group can share
	Memory      uint64 // in bytes
	MaxBuffer   uint64 // the bytes in the largest buffer

	id             handle
	open           func() error // makes context and queue, once
	context, queue handle
	launching      sync.Mutex // a kernel's arguments are shared until it has run
}

// String names the device with its kind, so that a processor is never taken for a GPU.
func (d *Device) String() string { return fmt.Sprintf("%s (%s)", d.Name, d.Kind) }

// Devices lists every driver's devices. There is at least one, or an error that says why not.
func Devices() ([]*Device, error) { return devices() }

var devices = sync.OnceValues(func() ([]*Device, error) {
	if err := loaded(); err != nil {
		return nil, err
	}
	platforms, s := listHandles(cl.getPlatformIDs)
	if s != platformNotFound && s != success {
		return nil, s.failure("list the OpenCL drivers")
	}
	var all []*Device
	var trouble error // a broken driver matters only if no other has a device
	for _, platform := range platforms {
		name := text(func(name uint32, size uintptr, value unsafe.Pointer, needed *uintptr) status {
			return cl.getPlatformInfo(platform, name, size, value, needed)
		}, platformName)
		ids, s := listHandles(func(count uint32, ids *handle, found *uint32) status {
			return cl.getDeviceIDs(platform, deviceTypeAll, count, ids, found)
		})
		if s != deviceNotFound {
			trouble = errors.Join(trouble, s.failure("list the devices of "+name))
		}
		for _, id := range ids {
			d, err := describe(id, name, func(name uint32, size uintptr, value unsafe.Pointer, needed *uintptr) status {
				return cl.getDeviceInfo(id, name, size, value, needed)
			})
			if trouble = errors.Join(trouble, err); err == nil {
				all = append(all, d)
			}
		}
	}
	if len(all) == 0 {
		return nil, errors.Join(errors.New("OpenCL finds no device: "+driverAdvice), trouble)
	}
	return all, nil
})

// Find returns the device that choice names: by its place in [Devices], from
// 0, or by a part of its description. The empty choice is the first GPU or,
// without one, the first device.
func Find(choice string) (*Device, error) {
	all, err := Devices()
	if err != nil {
		return nil, err
	}
	return choose(all, choice)
}

func choose(all []*Device, choice string) (*Device, error) {
	if choice == "" {
		return all[max(0, slices.IndexFunc(all, func(d *Device) bool { return d.Kind == GPU }))], nil
	}
	// A number of one or two digits is a place; a longer one is a model, such as 4090.
	i, err := strconv.Atoi(choice)
	if err != nil || len(choice) > 2 {
		i = slices.IndexFunc(all, func(d *Device) bool {
			return strings.Contains(strings.ToLower(d.String()+" "+d.Platform), strings.ToLower(choice))
		})
	}
	if i < 0 || i >= len(all) {
		var names []string
		for i, d := range all {
			names = append(names, fmt.Sprintf("%d is %v", i, d))
		}
		return nil, fmt.Errorf("there is no OpenCL device %q: %s", choice, strings.Join(names, ", "))
	}
	return all[i], nil
}

// describe reads a device's properties. Without its limits, nothing could be planned for it.
func describe(id handle, platform string, info infoFunc) (*Device, error) {
	maxGroup, failed := number[uintptr](info, deviceMaxWorkGroupSize)
	read := func(name uint32) uint64 {
		value, s := number[uint64](info, name)
		failed = cmp.Or(failed, s)
		return value
	}
	d := &Device{
		Name: text(info, deviceName), Kind: Accelerator, Platform: platform, Driver: text(info, driverVersion),
		MaxGroup: int(maxGroup), LocalMemory: read(deviceLocalMemSize), Memory: read(deviceGlobalMemSize), MaxBuffer: read(deviceMaxMemAllocSize),
		id: id,
	}
	switch kind := read(deviceType); {
	case failed != success:
		return nil, failed.failure("read the limits of a device of " + platform)
	case kind&deviceTypeCPU != 0: // a simulator claims every kind
		d.Kind = CPU
	case kind&deviceTypeGPU != 0:
		d.Kind = GPU
	}
	d.open = sync.OnceValue(func() error {
		var s status
		if d.context = cl.createContext(nil, 1, new(id), 0, 0, &s); s == success {
			d.queue = cl.createCommandQueue(d.context, id, queueProfilingEnable, &s)
		}
		return s.failure("open " + d.String())
	})
	return d, nil
}

// listHandles asks list for its length, and then for its contents.
func listHandles(list func(count uint32, handles *handle, found *uint32) status) ([]handle, status) {
	var count uint32
	if s := list(0, nil, &count); s != success || count == 0 {
		return nil, s
	}
	handles := make([]handle, count)
	if s := list(count, &handles[0], nil); s != success {
		return nil, s
	}
	return handles, success
}

// number returns a numeric property, and the status of the query.
func number[T uintptr | uint64](info infoFunc, name uint32) (T, status) {
	var value T
	s := info(name, unsafe.Sizeof(value), unsafe.Pointer(&value), nil)
	return value, s
}

// text returns a textual property, or "" if the driver lacks it.
func text(info infoFunc, name uint32) string {
	var size uintptr
	if info(name, 0, nil, &size) != success || size == 0 {
		return ""
	}
	value := make([]byte, size)
	info(name, size, unsafe.Pointer(&value[0]), nil)
	return strings.Trim(string(value), "\x00 \n")
}
