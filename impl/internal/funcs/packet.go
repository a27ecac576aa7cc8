package funcs

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/ball"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// This file has exp, log, the sine and cosine, and the angle of a point, for a packet of eight numbers.
// They take the same steps as the scalar forms, from the same tables. But every lane takes every
// step, and a series has a fixed length. A lane that the steps do not bring within the series' range fails.

type packet = *ball.Packet

// A packetEvaluator approximates the functions on packets, for results of one precision and for one goroutine.
type packetEvaluator struct {
	*ball.Arithmetic
	pool   *packetPool
	scalar *evaluator // has the tables; nil until they are needed

	operands [maxOperands]packet
	results  [maxResults]packet
	rounded  [maxResults]ball.Rounded

	terms  []kernel.IntegerTerm
	powers [][]ball.Lanes
	// These constants are made on first use.
	ln2, log2e, log10e, third packet
}

// tables returns the scalar evaluator that has as many bits.
func (e *packetEvaluator) tables() *evaluator {
	if e.scalar == nil {
		e.scalar = acquire(e.pool.ctx, uint(e.Bits())+2)
	}
	return e.scalar
}

// laneSteps has the steps of each lane, by level.
type laneSteps [ball.Size][maxLevels]step

// lookUp returns the table's entry for each lane's step of a level, counted from 0. The entries have the given bounds.
func (e *packetEvaluator) lookUp(t *table, steps *laneSteps, level int, compute func(*evaluator, step) fixed, mag, err float64) packet {
	var entries [ball.Size]fixed
	for lane := range entries {
		entries[lane] = e.scalar.lookUp(t, steps[lane][level], compute)
	}
	return e.Gather(&entries, mag, err)
}

// powersOf is [evaluator.powersOf] for a packet.
func (e *packetEvaluator) powersOf(t packet, terms int) [][]ball.Lanes {
	e.powers = append(e.powers[:0], e.One().X, t.X)
	for i := 2; i*i <= terms && i <= maxWidth; i++ {
		e.powers = append(e.powers, e.Dot(kernel.PacketTimesPacket(e.powers[i/2], e.powers[i-i/2])).X)
	}
	return e.powers
}

// horner is [evaluator.horner] for a packet t of at most 2^-16, with at least two coefficients. The sum is
// then within 2^-15 of 1, and its derivative is below 1.001.
func (e *packetEvaluator) horner(c []coefficient, t packet, powers [][]ball.Lanes) (sum packet) {
	width := len(powers) - 1
	for end := len(c) - 1; end > 0; {
		start := (end - 1) / width * width
		if e.terms = append(e.terms[:0], kernel.PacketTimesNumber(powers[end-start], c[end].value)); sum != nil {
			e.terms[0] = kernel.PacketTimesPacket(powers[end-start], sum.X)
		}
		for i, coefficient := range c[start:end] {
			e.terms = append(e.terms, kernel.PacketTimesNumber(powers[i], coefficient.value))
		}
		sum, end = e.Dot(e.terms...), start
	}
	for lane, err := range &t.Err {
		sum.Bound(lane, 1.001, seriesErr+1.001*err)
	}
	return sum
}

// sum returns a series at t, for |t| ≤ bound ≤ 2^-16.
func (e *packetEvaluator) sum(s series, t packet, bound float64) packet {
	c := e.tables().coefficientsFor(s, zerosOf(bound))
	return e.horner(c, t, e.powersOf(t, len(c)))
}

// restBound bounds what is left of an argument after so many steps. It is a sixteenth more than half the
// last step, which allows for the error of the float64 that chose the steps.
func restBound(levels int) float64 { return 17.0 / 32 * ball.Pow2(-stepBits*int64(levels)) }

// reduce returns the r for which t = k·period + steps + r, where k is whole and |r| ≤ restBound(levels).
// The period lies between 1/2 and 2, and exact holds it within 2u.
func (e *packetEvaluator) reduce(t packet, period float64, exact fixed, levels int, k *ball.Lanes, steps *laneSteps) packet {
	mid, radius := e.Estimate(t)
	var taken ball.Lanes
	var fits [ball.Size]bool
	for lane := range mid {
		scale := ball.Pow2(t.Exp[lane])
		rough := float64(mid[lane] * scale)
		doubt := radius[lane]*scale + math.Abs(rough)*0x1p-50
		if fits[lane] = doubt <= restBound(levels)/17; !fits[lane] {
			rough = 0
		}
		k[lane] = math.RoundToEven(rough / period)
		_, taken[lane] = takeSteps(steps[lane][:levels], rough-float64(k[lane]*period))
	}
	t = e.Rescale(t, &ball.Exponents{})
	r := e.Combine(kernel.Addend(t.X), kernel.NumberTimesWords(exact, k).Negated(),
		kernel.NumberTimesWords(e.PowerOfTwo(e.Bits()-stepBits*int64(levels)), &taken).Negated())
	for lane := range fits {
		if r.Bound(lane, restBound(levels), t.Err[lane]+2*math.Abs(k[lane])); !fits[lane] {
			r.Fail(lane)
		}
	}
	return r
}

// exp returns e^t.
func (e *packetEvaluator) exp(t packet) packet {
	var k ball.Lanes
	var steps laneSteps
	y := e.sum(expSeries, e.reduce(t, math.Ln2, e.tables().logOfTwo(), expLevels, &k, &steps), restBound(expLevels))
	for level, mag := range [expLevels]float64{1.42, 1.003, 1.001} {
		y = e.Mul(y, e.lookUp(&e.scalar.exps, &steps, level, (*evaluator).expOfStep, mag, seriesErr))
	}
	for lane := range k {
		y.Exp[lane] = int64(k[lane])
	}
	return y
}

// log returns log x. A lane fails unless it is surely positive.
func (e *packetEvaluator) log(x packet) packet {
	// x is m·2^k, with m within a factor √2 of 1. The factors of the steps have point bits after the
	// point. The integer of x may be up to 2^headroom too large for m, so that many more are dropped.
	const point, headroom = stepBits * (1 + 2 + 3 + 4), 9
	const bound = 17.0 / 16 / (2 << (stepBits * maxLevels))
	mid, radius := e.EstimateClosely(x)
	var k, first, last, lift, errs ball.Lanes
	var steps laneSteps
	for lane, rough := range mid {
		if !(radius[lane] < rough*bound/20 && rough > 0x1p-40) {
			rough, errs[lane] = 1, math.Inf(1)
		}
		_, top := math.Frexp(rough * (1 / math.Sqrt2))
		rough *= ball.Pow2(int64(-top))
		k[lane], lift[lane] = float64(x.Exp[lane]+int64(top)), ball.Pow2(int64(headroom-top))
		errs[lane] += 1.001*x.Err[lane]*ball.Pow2(int64(-top))/rough + 1
		factors := [2]float64{1, 1}
		for level := range maxLevels {
			s, value := nearestStep(level+1, 1/rough-1)
			factors[level/3] *= float64(int64(1)<<s.point() + int64(s.index))
			steps[lane][level], rough = s, float64(rough*(1+value))
		}
		first[lane], last[lane] = factors[0], factors[1]
	}
	product := x
	for _, factor := range []*ball.Lanes{&lift, &first, &last} {
		product = e.Combine(kernel.PacketTimesWords(product.X, factor))
	}
	e.ShiftDown(product, point+headroom)
	minusR := e.Combine(kernel.Addend(e.One().X), kernel.Addend(product.X).Negated())
	for lane, err := range errs {
		minusR.Bound(lane, bound, err)
	}
	rest := e.Mul(minusR, e.sum(logSeries, minusR, bound))

	terms := [2 + maxLevels]kernel.IntegerTerm{kernel.Addend(rest.X).Negated(), kernel.NumberTimesWords(e.scalar.logOfTwo(), &k)}
	for level := range maxLevels {
		terms[2+level] = kernel.Addend(e.lookUp(&e.scalar.logs, &steps, level, (*evaluator).logOfStep, 1, 2).X).Negated()
	}
	y := e.Combine(terms[:]...)
	for lane, err := range &rest.Err {
		y.Bound(lane, 0.7*math.Abs(k[lane])+0.35, err+2*math.Abs(k[lane])+2*maxLevels)
	}
	return e.Shrink(y)
}

// A rotation is the sine and cosine of an angle.
type rotation struct{ sin, cos packet }

// sinOfSum returns the sine of the sum of two angles. Errors in the two numbers of a rotation count
// with weights whose squares add up to 1, so together at most √2 times the larger.
func (e *packetEvaluator) sinOfSum(a, b rotation) packet {
	return boundTurn(e.Dot(kernel.PacketTimesPacket(a.sin.X, b.cos.X), kernel.PacketTimesPacket(a.cos.X, b.sin.X)), a, b)
}

// cosOfSum is sinOfSum for the cosine.
func (e *packetEvaluator) cosOfSum(a, b rotation) packet {
	return boundTurn(e.Dot(kernel.PacketTimesPacket(a.cos.X, b.cos.X), kernel.PacketTimesPacket(a.sin.X, b.sin.X).Negated()), a, b)
}

func boundTurn(z packet, a, b rotation) packet {
	for lane := range ball.Size {
		z.Bound(lane, 1.001, 1.42*(max(a.sin.Err[lane], a.cos.Err[lane])+max(b.sin.Err[lane], b.cos.Err[lane]))+1)
	}
	return z
}

// splitAngle returns two rotations whose angles add up to t: one from the table, and the rest.
func (e *packetEvaluator) splitAngle(t packet) (first, rest rotation) {
	var quarters ball.Lanes
	var steps laneSteps
	r := e.reduce(t, math.Pi/2, e.tables().rightAngle(), sineLevels, &quarters, &steps)
	rest = e.smallRotation(r)
	second := e.rotationOf(&steps, 1, &ball.Lanes{})
	return e.rotationOf(&steps, 0, &quarters), rotation{e.sinOfSum(second, rest), e.cosOfSum(second, rest)}
}

// longSeries is how many terms of the cosine's series cost more than a square root.
const longSeries = 12

// smallRotation returns the rotation by what the steps leave of an angle.
func (e *packetEvaluator) smallRotation(r packet) rotation {
	zeros, square := 2*zerosOf(restBound(sineLevels)), e.Mul(r, e.Neg(r))
	sines, cosines := e.scalar.coefficientsFor(sinSeries, zeros), e.scalar.coefficientsFor(cosSeries, zeros)
	if len(cosines) > longSeries {
		sin := e.Mul(r, e.horner(sines, square, e.powersOf(square, len(sines))))
		return rotation{sin, e.Rescale(e.rootOfOneMinusSquare(sin), &ball.Exponents{})}
	}
	powers := e.powersOf(square, len(sines)+len(cosines))
	return rotation{e.Mul(r, e.horner(sines, square, powers)), e.horner(cosines, square, powers)}
}

// rotationOf returns the rotation by each lane's step of a level, and by so many quarter turns more.
func (e *packetEvaluator) rotationOf(steps *laneSteps, level int, quarters *ball.Lanes) rotation {
	var sines, cosines [ball.Size]fixed
	var sinSigns, cosSigns ball.Lanes
	for lane := range sines {
		q := int64(quarters[lane])
		if sines[lane], cosines[lane] = e.scalar.sinCosOfStep(steps[lane][level]); q&1 == 1 {
			sines[lane], cosines[lane] = cosines[lane], sines[lane]
		}
		sinSigns[lane], cosSigns[lane] = float64(1-q&2), float64(1-(q+1)&2)
	}
	r := rotation{e.Gather(&sines, 1, seriesErr+2), e.Gather(&cosines, 1, seriesErr+2)}
	if *quarters == (ball.Lanes{}) {
		return r
	}
	return rotation{e.Signed(r.sin, &sinSigns), e.Signed(r.cos, &cosSigns)}
}

// sinCos returns the sine and cosine of t.
func (e *packetEvaluator) sinCos(t packet) (sin, cos packet) {
	first, rest := e.splitAngle(t)
	return e.sinOfSum(first, rest), e.cosOfSum(first, rest)
}

// angle returns the angle of the point (x, y). A lane fails if the point may lie on either side of the
// negative real axis, where the angle jumps.
func (e *packetEvaluator) angle(y, x packet) packet {
	exp := ball.CommonExponents(x, y)
	x, y = e.Rescale(x, &exp), e.Rescale(y, &exp)
	xMid, xRadius := e.Estimate(x)
	yMid, yRadius := e.Estimate(y)
	var re, im, eighths ball.Lanes
	var steps laneSteps
	var unsure [ball.Size]bool
	for lane := range ball.Size {
		point := complex(xMid[lane], yMid[lane])
		if unsure[lane] = xMid[lane] <= xRadius[lane] && math.Abs(yMid[lane]) <= yRadius[lane] || !x.Live(lane) || !y.Live(lane); unsure[lane] {
			point = 1
		}
		var turn complex128
		eighths[lane], turn = turnBack(point, math.Atan2(imag(point), real(point)), steps[lane][:angleLevels])
		re[lane], im[lane] = real(turn), imag(turn)
	}
	along := e.Combine(kernel.PacketTimesWords(x.X, &re), kernel.PacketTimesWords(y.X, &im).Negated())
	across := e.Combine(kernel.PacketTimesWords(x.X, &im), kernel.PacketTimesWords(y.X, &re))
	for _, z := range []packet{along, across} {
		// The parts of the turn are below 2^49, and so are scaled to less than 1.
		e.ShiftDown(z, turnBits)
		for lane := range ball.Size {
			if z.Bound(lane, x.Mag[lane]+y.Mag[lane]+0x1p-50, x.Err[lane]+y.Err[lane]+1); unsure[lane] || z.Mag[lane] > 2.001 {
				z.Fail(lane)
			}
		}
	}
	t, bound := e.Rescale(e.Quo(across, along), &ball.Exponents{}), restBound(angleLevels)
	mid, radius := e.Estimate(t)
	for lane := range mid {
		if math.Abs(mid[lane])+radius[lane] > bound {
			t.Fail(lane)
		}
	}
	rest := e.Mul(t, e.sum(atanSeries, e.Mul(t, e.Neg(t)), bound*bound))

	// The sum is twice the angle, since the table has no π/4.
	two := kernel.Spread(2)
	terms := [2 + angleLevels]kernel.IntegerTerm{kernel.PacketTimesWords(rest.X, &two), kernel.NumberTimesWords(e.scalar.rightAngle(), &eighths)}
	for level := range angleLevels {
		terms[2+level] = kernel.PacketTimesWords(e.lookUp(&e.scalar.arctangents, &steps, level, (*evaluator).atanOfStep, 1, 2).X, &two)
	}
	z := e.Combine(terms[:]...)
	for lane, err := range &rest.Err {
		z.Exp[lane] = -1
		z.Bound(lane, 1.58*math.Abs(eighths[lane])+0.8, 2*(err+2*angleLevels+math.Abs(eighths[lane])))
	}
	return z
}

// turnBits bounds the length of the parts of what turnBack returns.
const turnBits = 49

// turnBack returns a Gaussian integer whose product with the point, which has the given angle, lies nearly on the
// positive real axis. Its own angle is minus the sum of so many eighths of a turn and the arctangents of the steps, which it fills in.
func turnBack(point complex128, angle float64, steps []step) (eighths float64, turn complex128) {
	eighths = math.RoundToEven(angle * (4 / math.Pi))
	turn = [...]complex128{1, 1 - 1i, -1i, -1 - 1i, -1, -1 + 1i, 1i, 1 + 1i}[int(eighths)&7]
	for i := range steps {
		turned := point * turn
		steps[i], _ = nearestStep(i+1, imag(turned)/real(turned))
		turn *= complex(float64(int64(1)<<steps[i].point()), -float64(steps[i].index))
	}
	return eighths, turn
}
