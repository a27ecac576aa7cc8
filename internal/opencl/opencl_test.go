package opencl

import (
	"maps"
	"os"
	"os/exec"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/require"
)

func testDevice(t *testing.T) *Device {
	t.Helper()
	d, err := Find("")
	if err != nil {
		t.Skip(err)
	}
	return d
}

func TestChoosingADevice(t *testing.T) {
	all := []*Device{
		{Name: "pthread", Kind: CPU, Platform: "Portable Computing Language"},
		{Name: "GeForce 4090", Kind: GPU},
		{Name: "Radeon", Kind: GPU},
	}
	for choice, want := range map[string]int{"": 1, "0": 0, "2": 2, "cpu": 0, "portable": 0, "4090": 1, "RADEON": 2} {
		d, err := choose(all, choice)
		require.NoError(t, err, choice)
		require.Same(t, all[want], d, choice)
	}
	d, err := choose(all[:1], "")
	require.NoError(t, err)
	require.Same(t, all[0], d)
	for _, choice := range []string{"1", "-1", "gpu"} {
		_, err = choose(all[:1], choice)
		require.EqualError(t, err, `there is no OpenCL device "`+choice+`": 0 is pthread (CPU)`)
	}
}

// answering returns a driver's side of queries for numbers, which fails for any that it lacks.
func answering(values map[uint32]uint64) infoFunc {
	return func(name uint32, size uintptr, value unsafe.Pointer, _ *uintptr) status {
		v, ok := values[name]
		if !ok || size != unsafe.Sizeof(v) {
			return -7
		}
		*(*uint64)(value) = v
		return success
	}
}

func TestAFailedProfilingQueryGivesNoTime(t *testing.T) {
	require.Equal(t, 40*time.Nanosecond, elapsed(answering(map[uint32]uint64{profilingCommandStart: 500, profilingCommandEnd: 540})))
	for _, clock := range []map[uint32]uint64{
		{}, {profilingCommandStart: 500}, {profilingCommandEnd: 540}, {profilingCommandStart: 540, profilingCommandEnd: 500},
	} {
		require.Zero(t, elapsed(answering(clock)), clock)
	}
}

func TestADeviceWithUnknownLimitsIsAnError(t *testing.T) {
	limits := map[uint32]uint64{deviceMaxWorkGroupSize: 64, deviceLocalMemSize: 1, deviceGlobalMemSize: 2, deviceMaxMemAllocSize: 3, deviceType: deviceTypeGPU}
	d, err := describe(0, "Mock", answering(limits))
	require.NoError(t, err)
	require.Equal(t, GPU, d.Kind)
	for name := range limits {
		fewer := maps.Clone(limits)
		delete(fewer, name)
		_, err = describe(0, "Mock", answering(fewer))
		require.EqualError(t, err, "cannot read the limits of a device of Mock: OpenCL error -7")
	}
}

func TestAMissingLibraryIsAnError(t *testing.T) {
	require.ErrorContains(t, new(api).load("libNoSuchOpenCL.so.1"), "cannot load OpenCL")
}

// The loader reads its list of drivers once, so this runs in a process of its own.
func TestNoDriverIsAnError(t *testing.T) {
	if os.Getenv("TEST_WITHOUT_DRIVERS") != "" {
		_, err := Find("")
		require.ErrorContains(t, err, "OpenCL finds no device: install")
		return
	}
	if testDevice(t).Platform == "Apple" {
		t.Skip("the system's own driver cannot be hidden")
	}
	child := exec.Command(os.Args[0], "-test.run", "^"+t.Name()+"$")
	child.Env = append(os.Environ(), "TEST_WITHOUT_DRIVERS=1", "OCL_ICD_VENDORS="+t.TempDir(), "OCL_ICD_FILENAMES=")
	output, err := child.CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func TestACompilersComplaintIsQuoted(t *testing.T) {
	d := testDevice(t)
	_, err := d.Build("kernel void f(global int *z) { *z = undeclared_name; }", "", "f")
	require.ErrorContains(t, err, "cannot compile a program for "+d.String())
	require.ErrorContains(t, err, "undeclared_name")
}

func TestAFailedAllocationIsAnError(t *testing.T) {
	d := testDevice(t)
	_, err := d.NewBuffer(d.MaxBuffer + 1)
	require.ErrorContains(t, err, "its largest buffer is")
	require.EqualError(t, status(-4).failure("write 8 bytes"), "cannot write 8 bytes: the device is out of memory (OpenCL error -4)")
}

func TestAKernelRuns(t *testing.T) {
	d := testDevice(t)
	kernels, err := d.Build("kernel void f(global uchar *z, uint a) { z[get_global_id(0)] *= a + B; }", "-D B=1", "f")
	require.NoError(t, err)
	b, err := d.NewBufferOf([]byte{1, 2, 3, 4, 5})
	require.NoError(t, err)
	defer b.Close()
	_, err = kernels[0].Run(2, 2, b, Uint(9))
	require.NoError(t, err)
	host, err := d.NewPinned(5)
	require.NoError(t, err)
	defer host.Close()
	require.NoError(t, b.Read(host.Bytes))
	require.Equal(t, []byte{10, 20, 30, 40, 5}, host.Bytes)

	_, err = kernels[0].Run(1, d.MaxGroup+1, b, Uint(9))
	require.ErrorContains(t, err, "cannot run the kernel f")
}
