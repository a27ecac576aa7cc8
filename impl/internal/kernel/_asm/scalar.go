package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) mul() {
	s.begin("mul", "md, z, x, y uintptr")
	s.moduli().mulNumbers(argument("z"), argument("x"), argument("y"))
	end()
}

// eachOnce is each for a body that uses its moduli once. A short number's first
// vectors go without a loop, whose branches would be a fifth of its work.
func (md moduli) eachOnce(body func(l lanes)) {
	md.once = true
	if md.evex {
		md.each(body)
		return
	}
	const straight = 3
	done := newLabel("done")
	for i := range straight {
		body(md.lanesAt(md.isa, nil, i*groupBytes))
		CMPQ(md.bytes, U8((i+1)*groupBytes))
		JEQ(done)
	}
	offset := get(U32(straight * groupBytes))
	eachGroupFrom(offset, md.end, func() { body(md.lanesAt(md.isa, offset, 0)) })
	mark(done)
}

func (md moduli) mulNumbers(z, x, y reg.Register) {
	md.eachOnce(func(l lanes) {
		VMOVUPD(l.mulMod(l.load(l.of(x)), l.load(l.of(y))), l.of(z))
	})
}

func (s isa) addScaled() {
	s.begin("addScaled", "md, z, x, y uintptr, scale, sign float64")
	s.moduli().addNumbers(argument("z"), argument("x"), argument("y"), s.broadcast(address("scale")), s.broadcast(address("sign")))
	end()
}

// addNumbers takes a nil sign as 1.
func (md moduli) addNumbers(z, x, y reg.Register, scale, sign vector) {
	md.eachOnce(func(l lanes) {
		high, rest := l.apply(VMULPD, l.of(x), scale), l.load(l.of(y))
		if sign != nil {
			VMULPD(l.fit(sign), rest, rest)
		}
		VMOVUPD(l.reduce(high, rest), l.of(z))
	})
}
