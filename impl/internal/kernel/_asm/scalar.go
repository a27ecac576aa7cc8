package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) mul() {
	s.begin("mul", "md, z, x, y uintptr")
	s.moduli().mulNumbers(argument("z"), argument("x"), argument("y"))
}

// endWithEach runs body over a number and ends the kernel. The body uses its moduli once and
// leaves the flags alone. The first vectors are unrolled, since a loop's branches would be a fifth
// of a short number's work.
func (md moduli) endWithEach(body func(l moduliVector)) {
	md.once = true
	if md.evex {
		md.each(body)
		end()
		return
	}
	const straight = 3
	offset, loop := GP64(), newLabel("looped")
	XORL(offset.As32(), offset.As32())
	CMPQ(md.bytes, U8(straight*groupBytes))
	JLT(loop)
	for i := range straight {
		body(md.vectorAt(md.isa, nil, i*groupBytes))
	}
	more := newLabel("more")
	JGT(more)
	end()
	mark(more)
	MOVQ(U32(straight*groupBytes), offset)
	mark(loop)
	eachGroupFrom(offset, md.end, func() { body(md.vectorAt(md.isa, offset, 0)) })
	end()
}

// mulNumbers sets z = x·y and ends the kernel.
func (md moduli) mulNumbers(z, x, y reg.Register) {
	md.endWithEach(func(l moduliVector) {
		VMOVUPD(l.mulMod(l.load(l.of(x)), l.load(l.of(y))), l.of(z))
	})
}

func (s isa) addScaled() {
	s.begin("addScaled", "md, z, x, y uintptr, scale, sign float64")
	s.moduli().addNumbers(argument("z"), argument("x"), argument("y"), s.broadcast(address("scale")), s.broadcast(address("sign")))
}

// addNumbers sets z = x·scale + y·sign and ends the kernel. A nil sign is 1.
func (md moduli) addNumbers(z, x, y reg.Register, scale, sign vector) {
	md.endWithEach(func(l moduliVector) {
		high, rest := l.apply(VMULPD, l.of(x), scale), l.load(l.of(y))
		if sign != nil {
			VMULPD(l.fit(sign), rest, rest)
		}
		VMOVUPD(l.reduce(high, rest), l.of(z))
	})
}
