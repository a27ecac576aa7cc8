//go:build cgo && linux && (amd64 || arm64)

package clib

// #include "host.h"
import "C"

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"
	"unsafe"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// printRoom holds all of a print but its digits: the sign, the point, the exponent.
const printRoom = 32

type batch struct {
	*library
	requests []arith.Request
	answers  []arith.Answer
}

func (b *batch) Answers() []arith.Answer { return b.answers }

func (b *batch) Close() {}

func (b *batch) Run(repeats int) error {
	for range repeats {
		if err := b.answerAll(); err != nil {
			return err
		}
	}
	return nil
}

// answerAll gets an answer to every request, whatever the library does.
func (b *batch) answerAll() error {
	b.answers = make([]arith.Answer, 0, len(b.requests))
	for crashes, inARow := 0, 0; len(b.answers) < len(b.requests); {
		before := len(b.answers)
		err := b.withHost(func(h *host) error { return b.answerSome(h, C.COMMAND_CALL) })
		fault, isFault := errors.AsType[faultError](err)
		if !isFault {
			if err != nil {
				return err
			}
			continue
		}
		if inARow++; slices.ContainsFunc(b.answers[before:], func(a arith.Answer) bool { return a.Kind != arith.Unsupported }) {
			inARow = 1
		}
		b.answers = append(b.answers, fault.answer)
		if crashes++; protocol.GivesUp(crashes, inARow, protocol.IsHung(fault.answer)) {
			b.answers = append(b.answers, slices.Repeat([]arith.Answer{{Kind: arith.Abandoned}}, len(b.requests)-len(b.answers))...)
		}
	}
	return nil
}

// RunTimed returns the time of a loop in the host, which reads no flags.
func (b *batch) RunTimed(repeats int) (elapsed time.Duration, err error) {
	b.answers = make([]arith.Answer, 0, len(b.requests))
	for err == nil && len(b.answers) < len(b.requests) {
		err = b.withHost(func(h *host) error {
			h.repeats = C.uint64_t(repeats)
			err := b.answerSome(h, C.COMMAND_TIME)
			elapsed += time.Duration(h.reply)
			return err
		})
	}
	if errors.As(err, new(faultError)) {
		err = fmt.Errorf("%w: %s: %w", protocol.ErrFault, b.Name(), err)
	}
	return elapsed, err
}

// answerSome answers the next requests: as many as the shared memory holds or,
// after a fault, those before it.
func (b *batch) answerSome(h *host, command C.uint32_t) (err error) {
	requests := b.requests[len(b.answers):]
	requests = requests[:min(len(requests), C.MAX_CALLS)]
	calls, refusals := make([]C.call, len(requests)), make([]arith.Answer, len(requests))
	for i, r := range requests { // first, since a look-up uses the shared text
		if calls[i], refusals[i], err = b.callFor(h, r); err != nil {
			return err
		}
	}
	n, used := 0, 0
	for i, c := range calls {
		if c.function.address == 0 {
			continue
		}
		if used+int(c.text_bytes) > C.TEXT_BYTES {
			requests = requests[:i]
			break
		}
		calls[i].text = C.uint32_t(used)
		room := h.textBytes()[used:][:c.text_bytes]
		clear(room[copy(room, requests[i].Text):])
		h.calls[n] = calls[i]
		n, used = n+1, used+len(room)
	}
	if h.count, h.at, h.reply = C.uint32_t(n), 0, 0; n > 0 {
		if err = h.perform(command); err != nil {
			n = h.faulty(n)
		}
	}
	made := h.calls[:n]
	for i, r := range requests {
		switch {
		case calls[i].function.address == 0:
			b.answers = append(b.answers, refusals[i])
		case len(made) == 0:
			return err
		default:
			text := h.textBytes()[calls[i].text:][:calls[i].text_bytes]
			b.answers, made = append(b.answers, answerOf(r, &made[0], text, command == C.COMMAND_CALL)), made[1:]
		}
	}
	return err
}

// callFor returns the call that serves r, or else one with no function and the refusal.
func (l *library) callFor(h *host, r arith.Request) (c C.call, refusal arith.Answer, err error) {
	f, refusal, err := l.functionFor(h, r)
	switch {
	case f.address == 0:
		return c, refusal, err
	case r.Op == arith.Text && r.K == 0:
		return c, unsupported("C has no shortest print"), nil
	case len(r.Text) >= C.TEXT_BYTES || r.CheckLimits() != nil:
		return c, unsupported("the request is past a limit"), nil //nolint:nilerr // To decline is an answer.
	case r.Op == arith.Ldexp && r.N.BitLen() > 31:
		return c, unsupported("the exponent does not fit an int"), nil
	case mathfn.TakesInteger(r.Op):
		binary.LittleEndian.PutUint64(bytesOf(&c.args[1])[:], uint64(r.N.Int64()))
	case r.Op == arith.Set:
		c.text_bytes = C.uint32_t(len(r.Text) + 1)
	case r.Op == arith.Text:
		c.digits, c.text_bytes = C.uint32_t(r.K-1), C.uint32_t(r.K+printRoom)
	}
	t := typeOf(r.Prec)
	for i, arg := range r.Args {
		if !t.Holds(arg, t.Prec) {
			return c, unsupported("an operand is outside %s", t.Name), nil
		}
		*bytesOf(&c.args[i]) = t.encode(arg)
	}
	c.function = f
	return c, refusal, nil
}

// damage says which controls of the floating-point environment were left changed, or returns "".
func damage(flags C.uint16_t) string {
	switch {
	case flags&C.CHANGED_FLUSH != 0:
		return "flush-to-zero on, as -ffast-math does"
	case flags&C.CHANGED_MODE != 0:
		return "the rounding mode changed"
	case flags&C.CHANGED_OTHER != 0:
		return "traps enabled, or the x87's precision changed"
	}
	return ""
}

// answerOf returns the answer that a finished call gave to r.
func answerOf(r arith.Request, c *C.call, text []byte, withFlags bool) arith.Answer {
	switch {
	case damage(c.flags) != "":
		return arith.Errorf("the function left %s", damage(c.flags))
	case r.Op == arith.Text:
		return arith.DigitsAnswer(cString(text))
	case c.unread != 0 && !isC(r.Text):
		return unsupported("C does not read this spelling")
	case c.unread != 0:
		return arith.Errorf("the function left %d bytes of the literal unread", c.unread)
	}
	a := arith.Answer{Kind: r.Op.Result()}
	a.Value, a.Message = worstOf(r, c, 0)
	switch {
	case mathfn.GivesInteger(r.Op):
		a.Second = arith.NewValue(big.NewInt(int64(int32(binary.LittleEndian.Uint32(bytesOf(&c.results[1].lowest)[:])))), 0)
	case a.Kind == arith.Pair:
		second, lane := worstOf(r, c, 1)
		a.Second, a.Message = second, cmp.Or(a.Message, lane)
	}
	if withFlags && c.function.lanes == 0 { // lanes share one set of flags
		a.Flags = arith.FlagsStated | arith.Flags(c.flags)
	}
	return a
}

// worstOf returns one part of a call's result. If its lanes disagree the worst stands for all, and is named.
func worstOf(r arith.Request, c *C.call, part int) (v arith.Value, lane string) {
	t, e := typeOf(r.Prec), &c.results[part]
	low := t.FromBytes(bytesOf(&e.lowest)[:])
	if e.lowest == e.highest {
		return low, ""
	}
	if r.Op.Result() == arith.Pair { // a request for the part's true value
		r = arith.Request{Op: arith.Sum, Prec: r.Prec, Mode: r.Mode, Args: []arith.Value{exact.ApproxPair(r, 2*r.Prec)[part]}}
	}
	high, right := t.FromBytes(bytesOf(&e.highest)[:]), t.Answer(r).Value
	if low.Same(right) || !high.Same(right) && t.Ulps(r, high) > t.Ulps(r, low) {
		return high, inLane(int(e.highest_lane), c.function)
	}
	return low, inLane(int(e.lowest_lane), c.function)
}

// inLane is the message of an answer that came from one lane of a vector, counted from 0.
func inLane(lane int, f C.function) string { return fmt.Sprintf("in lane %d of %d", lane+1, f.lanes) }

// isC reports whether C has the spelling of a literal. It lacks only the protocol's
// decimal integer with a power of two, such as 3p-1.
func isC(literal string) bool {
	return !strings.ContainsAny(literal, "pP") || strings.ContainsAny(literal, "xX")
}

func bytesOf(x *C.number) *encoding { return (*encoding)(unsafe.Pointer(x)) }

func unsupported(format string, args ...any) arith.Answer {
	return arith.Answer{Kind: arith.Unsupported, Message: fmt.Sprintf(format, args...)}
}
