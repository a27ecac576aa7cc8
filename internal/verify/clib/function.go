//go:build cgo && linux && (amd64 || arm64)

package clib

// #include "host.h"
import "C"

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
)

// A symbol is the function of an operation in one type.
type symbol struct {
	name     string
	function C.function // without its address and mode
	obstacle string     // why it cannot be called, if it cannot
}

type symbolKey struct {
	op arith.Op
	t  *ctype
}

// symbolFor returns op's symbol, which the library need not have.
func (l *library) symbolFor(op arith.Op, t *ctype) *symbol {
	if s, ok := l.symbols.Load(symbolKey{op, t}); ok {
		return s.(*symbol)
	}
	pattern, lanes, operands := l.options.For(op), l.options.lanes(op), mathfn.Numbers(op)
	name, bare, form := bareName(op)+t.suffix, bareName(op), formOf(op)
	parameters, _ := op.Arity()
	switch {
	case op == arith.Set: // these have no suffix to drop
		name, bare, operands = t.strto, t.strto, 0
	case op == arith.Text && t.isWidest():
		name, bare, form = "strfromf128", "strfromf128", C.FORM_STRFROM
	case op == arith.Text:
		name = bare
	case op == arith.Sincos && lanes > 0 && pattern.lanes() == 0:
		form = C.FORM_SINCOS_RETURNS
	case op == arith.Sincos:
		parameters = 3
	}
	s := &symbol{
		name:     pattern.apply(name, bare, parameters),
		function: C.function{ctype: C.uint8_t(t.code), form: form, operands: C.uint8_t(operands), lanes: C.uint8_t(lanes)},
	}
	if lanes > 0 {
		s.obstacle = s.vectorObstacle(op, t)
	}
	l.symbols.Store(symbolKey{op, t}, s)
	return s
}

// formOf returns the signature that C gives op's function.
func formOf(op arith.Op) C.uint8_t {
	switch {
	case mathfn.TakesInteger(op):
		return C.FORM_INTEGER
	case mathfn.GivesComplex(op):
		return C.FORM_COMPLEX
	case mathfn.FamilyOf(op) == mathfn.Complex:
		return C.FORM_OF_COMPLEX
	}
	return map[arith.Op]C.uint8_t{
		arith.Sincos: C.FORM_SINCOS, arith.Frexp: C.FORM_FREXP, arith.Remquo: C.FORM_REMQUO, arith.Set: C.FORM_STRTO, arith.Text: C.FORM_SNPRINTF,
	}[op]
}

// vectorObstacle says why the symbol cannot be called on vectors, or returns "".
func (s *symbol) vectorObstacle(op arith.Op, t *ctype) string {
	lanes := int(s.function.lanes)
	switch bits := lanes * t.Width; {
	case s.function.form != C.FORM_NUMBERS && op != arith.Sincos:
		return "only real functions of real numbers are called on vectors"
	case op == arith.Sincos && strings.HasPrefix(s.name, "_ZGVc"):
		return "sincos for AVX takes its pointers in narrower vectors, and is not called"
	case t.Width > 64:
		return "C has no vectors of " + t.Name
	case !slices.Contains([]int{64, 128, 256, 512}, bits):
		return fmt.Sprintf("%d lanes of %s fill no vector register", lanes, t.Name)
	case bits == 256 && !cpu.X86.HasAVX, bits == 512 && !cpu.X86.HasAVX512F:
		return fmt.Sprintf("this processor has no vectors of %d bits", bits)
	}
	return ""
}

// functionFor returns the function that serves r, or else one with no address and the refusal.
func (l *library) functionFor(h *host, r arith.Request) (f C.function, refusal arith.Answer, err error) {
	t, mode := typeOf(r.Prec), slices.Index(Modes(), r.Mode)
	switch {
	case !l.options.names(r.Op):
		return f, unsupported("C has no function for %v", r.Op), nil
	case t == nil:
		return f, unsupported("C has no type of %d bits here", r.Prec), nil
	case mode < 0:
		return f, unsupported("C has no mode %v", r.Mode), nil
	}
	s := l.symbolFor(r.Op, t)
	if s.obstacle != "" {
		return f, unsupported("%s", s.obstacle), nil
	}
	f = s.function
	f.mode = C.uint8_t(mode)
	if f.address, err = h.find(s.name); f.address == 0 {
		refusal = unsupported("the library has no symbol %s", s.name)
	}
	return f, refusal, err
}

// Lacks implements [campaign.Inspected].
func (l *library) Lacks(op arith.Op, prec uint) (refusal arith.Answer) {
	// A host that fails here fails on the first request too, which reports it.
	_ = l.withHost(func(h *host) (err error) {
		if _, refusal, err = l.functionFor(h, arith.Request{Op: op, Prec: prec}); err != nil {
			refusal = arith.Answer{}
		}
		return err
	})
	return refusal
}
