//go:build cgo && linux && (amd64 || arm64)

package clib

// #cgo LDFLAGS: -lmpfr -lgmp -lm -ldl -lpthread
// #include "host.h"
import "C"

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
)

// memory is what a host shares with this process.
type memory C.memory

// A host is one child process with the library in it. Only kill may be called
// from a second goroutine.
type host struct {
	*memory
	mapping           []byte
	cmd               *exec.Cmd
	commands, replies *os.File
	output            *protocol.Output
	timeout           time.Duration
	addresses         map[string]C.uint64_t
	killed            sync.Once
}

// A faultError is a crash or a hang, after which a host is of no use.
type faultError struct{ answer arith.Answer }

func (e faultError) Error() string { return e.answer.Message }

// startHost returns a host that has loaded the library, and whose shared text names the file.
// preload lists the libraries that must be there from the start of the process.
func startHost(path string, preload []string, timeout time.Duration, output io.Writer) (*host, error) {
	h := &host{output: protocol.NewOutput(output), timeout: timeout, addresses: map[string]C.uint64_t{}}
	err := h.spawn(path, preload)
	if err == nil {
		err = h.await(max(timeout, protocol.DefaultTimeout)) // a short timeout is meant for calls
	}
	if err == nil && h.reply == 0 {
		err = errors.New(cString(h.textBytes()))
	}
	if err != nil {
		h.release()
		return nil, fmt.Errorf("cannot load %s: %s", path, err.Error()) // no request is at fault
	}
	return h, nil
}

func (h *host) spawn(path string, preload []string) error {
	fd, err := unix.MemfdCreate("rnsbench", unix.MFD_CLOEXEC)
	if err != nil {
		return err
	}
	shared := os.NewFile(uintptr(fd), "shared memory")
	defer shared.Close()
	if err := shared.Truncate(C.sizeof_memory); err != nil {
		return err
	}
	if h.mapping, err = unix.Mmap(fd, 0, C.sizeof_memory, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED); err != nil {
		return err
	}
	h.memory = (*memory)(unsafe.Pointer(&h.mapping[0]))
	var commands, replies *os.File
	if commands, h.commands, err = os.Pipe(); err != nil {
		return err
	}
	defer commands.Close()
	if h.replies, replies, err = os.Pipe(); err != nil {
		return err
	}
	defer replies.Close()

	// This name holds even if the executable has been replaced since it started.
	cmd := exec.Command("/proc/self/exe")
	cmd.Args[0], cmd.Env = os.Args[0], append(os.Environ(), C.HOST_VARIABLE+"="+path)
	if len(preload) > 0 {
		cmd.Env = append(cmd.Env, "LD_PRELOAD="+strings.Join(preload, ":")+":"+os.Getenv("LD_PRELOAD"))
	}
	cmd.ExtraFiles = []*os.File{shared, commands, replies}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = h.output, h.output, time.Second
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // so that an interrupt does not look like a crash
	if err = cmd.Start(); err == nil {
		h.cmd = cmd
	}
	return err
}

// perform has the host carry out a command. An error is a [faultError].
func (h *host) perform(command C.uint32_t) error {
	h.command = command
	_, _ = h.commands.Write([]byte{0}) // a failure shows as a missing reply
	return h.await(h.timeout)
}

// await waits for a reply, for as long as the library keeps returning.
func (h *host) await(timeout time.Duration) error {
	const looks = 8 // at the progress, in one timeout
	var seen uint64
	for stalled := 0; stalled < looks; stalled++ {
		_ = h.replies.SetReadDeadline(time.Now().Add(timeout / looks)) // a pipe always takes one
		switch _, err := h.replies.Read([]byte{0}); {
		case err == nil:
			return nil
		case !errors.Is(err, os.ErrDeadlineExceeded):
			h.kill()
			return faultError{protocol.Crashed(h.cmd.ProcessState, h.output)}
		}
		if now := atomic.LoadUint64((*uint64)(unsafe.Pointer(&h.progress))); now != seen {
			seen, stalled = now, -1
		}
	}
	h.kill()
	return faultError{protocol.Hung(timeout)}
}

// find returns a symbol's address, or 0. It overwrites the shared text.
func (h *host) find(symbol string) (C.uint64_t, error) {
	if address, known := h.addresses[symbol]; known {
		return address, nil
	}
	copy(h.textBytes(), symbol+"\x00")
	if err := h.perform(C.COMMAND_FIND); err != nil {
		return 0, fmt.Errorf("cannot look up %s: %s", symbol, err.Error())
	}
	h.addresses[symbol] = h.reply
	return h.reply, nil
}

// faulty returns which of n calls a fault is charged to.
func (h *host) faulty(n int) int { return min(int(h.at), n-1) }

func (h *host) textBytes() []byte { return (*[C.TEXT_BYTES]byte)(unsafe.Pointer(&h.text))[:] }

func cString(b []byte) string {
	text, _, _ := bytes.Cut(b, []byte{0})
	return string(text)
}

// kill ends the process and any that it started. Its memory can still be read.
func (h *host) kill() {
	h.killed.Do(func() {
		if h.cmd != nil {
			_ = syscall.Kill(-h.cmd.Process.Pid, syscall.SIGKILL) // fails if all have exited
			_ = h.cmd.Wait()                                      // the outcome is in ProcessState
		}
	})
}

// release ends the process, and frees what was shared with it.
func (h *host) release() {
	h.kill()
	h.commands.Close()
	h.replies.Close()
	_ = unix.Munmap(h.mapping) // fails if spawn stopped short of it
}
