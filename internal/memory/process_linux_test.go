package memory

import (
	"fmt"
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// A wrong grant ends the process, so each limit is tried in a child.
func TestTheProcessSurvivesItsLimits(t *testing.T) {
	const variable = "RNSBENCH_TEST_RLIMIT"
	resources := map[string]int{"address space": unix.RLIMIT_AS, "data": unix.RLIMIT_DATA}
	if resource, ok := resources[os.Getenv(variable)]; ok {
		exhaust(t, resource)
		return
	}
	for name := range resources {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), variable+"="+name, "MALLOC_ARENA_MAX=1") // glibc would take 64 MiB for each new thread
		output, err := child.CombinedOutput()
		require.NoError(t, err, "%s: %s", name, output)
	}
}

func exhaust(t *testing.T, resource int) {
	const room, mebibyte = 256, 1 << 20
	var mapped, data, unused uint64
	statm, err := os.ReadFile("/proc/self/statm")
	require.NoError(t, err)
	_, err = fmt.Sscan(string(statm), &mapped, &unused, &unused, &unused, &unused, &data)
	require.NoError(t, err)
	limit := map[int]uint64{unix.RLIMIT_AS: mapped, unix.RLIMIT_DATA: data}[resource]*uint64(os.Getpagesize()) + mappingSlack + uint64(stacksToCome()) + arena + room*mebibyte
	require.NoError(t, unix.Setrlimit(resource, &unix.Rlimit{Cur: limit, Max: limit}))

	// An array takes the place of a freed one of its size.
	for range 3 {
		_, err = try(room * 3 / 4 * mebibyte)
		require.NoError(t, err)
	}
	// Growing ones outgrow the freed places, and then the address space.
	for size := room / 2; size < 4*room; size += room / 8 {
		_, err = try(size * mebibyte)
	}
	require.ErrorIs(t, err, ErrExhausted)

	// Small arrays fill the rest, beside garbage that nobody has asked for.
	var small [][]byte
	for err = nil; err == nil; {
		var array []byte
		array, err = try(mebibyte / 2)
		small, garbage = append(small, array), make([]byte, mebibyte)
	}
	require.ErrorIs(t, err, ErrExhausted)
	require.Greater(t, len(small)/2, room/3)
}

var garbage []byte // makes the allocation escape
