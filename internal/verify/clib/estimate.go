//go:build cgo && linux && (amd64 || arm64)

package clib

// #include <stdlib.h>
// #include "host.h"
import "C"

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/accuracy"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

// estimatorOf returns the row of estimators.h for op in the type of prec bits, if there is one.
func estimatorOf(op arith.Op, prec uint) (row C.uint32_t, ok bool) {
	t := typeOf(prec)
	if t == nil {
		return 0, false
	}
	name := C.CString(op.String())
	defer C.free(unsafe.Pointer(name))
	found := C.rnsbench_estimator(name, C.int(t.code))
	return C.uint32_t(found), found >= 0
}

// Sample implements [accuracy.Sampler], by a loop in the host.
func (l *library) Sample(r arith.Request, boxes []accuracy.Box, n int, seed uint64) (worst []accuracy.Sample, err error) {
	row, supported := estimatorOf(r.Op, r.Prec)
	smooth := mathfn.FamilyOf(r.Op) != mathfn.Specified || r.Op == arith.Sqrt // enough to interpolate
	if !supported || !smooth || r.Op.Result() != arith.Number || mathfn.TakesInteger(r.Op) {
		return nil, errors.ErrUnsupported
	}
	boxes = boxes[:min(len(boxes), C.MAX_CALLS)]
	err = l.withHost(func(h *host) error {
		f, _, err := l.functionFor(h, r)
		if supported = f.address != 0; err != nil || !supported {
			return err
		}
		for i, box := range boxes {
			h.calls[i], h.boxes[i] = C.call{function: f}, C.box{}
			for k, span := range box {
				h.boxes[i].low[k], h.boxes[i].high[k], h.boxes[i].negative[k] = C.uint64_t(span.Low), C.uint64_t(span.High), flag(span.Negative)
			}
		}
		h.count, h.at, h.estimator, h.repeats, h.seed = C.uint32_t(len(boxes)), 0, row, C.uint64_t(n), C.uint64_t(seed)
		if err = h.perform(C.COMMAND_SAMPLE); err != nil {
			boxes = boxes[:h.faulty(len(boxes))+1]
		}
		worst = make([]accuracy.Sample, len(boxes))
		for i := range worst {
			worst[i].Ulps = float64(h.boxes[i].ulps)
			for k := range int(f.operands) {
				worst[i].Args = append(worst[i].Args, typeOf(r.Prec).FromBytes(bytesOf(&h.calls[i].args[k])[:]))
			}
		}
		return err
	})
	if fault, ok := errors.AsType[faultError](err); ok {
		worst[len(worst)-1].Fault, err = &fault.answer, nil
	} else if err == nil && !supported {
		err = errors.ErrUnsupported
	}
	return worst, err
}

// Sifts implements [campaign.Sieve].
func (l *library) Sifts(b campaign.Block) bool {
	_, ok := estimatorOf(b.Blank.Op, b.Blank.Prec)
	return ok && slices.Contains(Modes(), b.Blank.Mode) && (b.Bound >= 0 || b.Blank.Op.Result() != arith.Pair)
}

// A block must fit the columns.
const _ = uint(C.MAX_INPUTS - campaign.MaxBlock)

// Sift implements [campaign.Sieve], by a loop in the host.
func (l *library) Sift(b campaign.Block) (sifted campaign.Sifted, err error) {
	row, _ := estimatorOf(b.Blank.Op, b.Blank.Prec)
	err = l.withHost(func(h *host) (err error) {
		s := &h.sieve
		if s.function, _, err = l.functionFor(h, b.Blank); err != nil || s.function.address == 0 {
			return errors.Join(err, errors.ErrUnsupported)
		}
		if s.bound, s.ignored = C.double(b.Bound), C.uint16_t(b.Ignored.Flags); s.function.lanes > 0 {
			s.ignored = C.uint16_t(^arith.FlagsStated)
		}
		s.normwise, s.enveloped = flag(b.Ignored.Parts && mathfn.GivesComplex(b.Blank.Op)), flag(b.Ignored.Conditioning && b.Bound >= 0)
		for i, edge := range campaign.UlpEdges() {
			s.edges[i] = C.double(edge)
		}
		var into hardcase.Columns
		for k := range h.columns.operands {
			into = append(into, columnBytes(&h.columns.operands[k]))
		}
		b.Encode(into)
		h.count, h.at, h.estimator = C.uint32_t(b.Len), 0, row
		if err = h.perform(C.COMMAND_SIFT); err != nil {
			sifted.Suspects = []campaign.Suspect{{Index: h.faulty(b.Len)}}
			return err
		}
		for i := range sifted.Cleared {
			sifted.Cleared[i] = int(s.cleared[i])
		}
		sifted.Suspects = make([]campaign.Suspect, s.suspects)
		for i := range sifted.Suspects {
			index := int(s.suspect[i].index)
			sifted.Suspects[i] = campaign.Suspect{Index: index, Ulps: float64(s.suspect[i].ulps), Got: h.siftedAnswer(b.Blank, index)}
		}
		return nil
	})
	if fault, ok := errors.AsType[faultError](err); ok {
		sifted.Suspects[0].Got, sifted.Stopped, err = fault.answer, true, nil
	}
	return sifted, err
}

// siftedAnswer returns the answer that the sieve got for input i.
func (h *host) siftedAnswer(blank arith.Request, i int) arith.Answer {
	c, size := C.call{function: h.sieve.function, flags: h.sieve.flags[i]}, typeOf(blank.Prec).Size()
	for part := range c.results {
		e := &c.results[part]
		copy(bytesOf(&e.lowest)[:size], columnBytes(&h.columns.results[part])[i*size:])
		e.highest = e.lowest
	}
	a := answerOf(blank, &c, nil, true)
	if lanes := int(c.function.lanes); lanes > 0 && a.Kind != arith.Error {
		a.Message = inLane(i%lanes, c.function)
	}
	return a
}

func flag(set bool) C.uint8_t {
	if set {
		return 1
	}
	return 0
}

func columnBytes(column *[C.MAX_INPUTS]C.number) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(column)), unsafe.Sizeof(*column))
}
