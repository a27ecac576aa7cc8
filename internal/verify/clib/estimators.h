// The operations whose results can be estimated, by their names in the protocol.
//
// A row has the operation's traits, its estimate, and the MPFR call that sets z to the result,
// rounded toward zero. The estimate is an expression in the wider type W, where F(name)
// is the system's function for that type. Both take their operands from the array x.

enum {
	// The function has no zero and no pole at regular operands. So an estimate of zero
	// has underflowed, and an infinite one has overflowed.
	SATURATES = 1,
	// The estimate is the result itself.
	EXACT = 2,
	// It rounds to an integer, and may raise inexact if that changes the operand.
	INTEGRAL = 4,
	// The result depends on the rounding mode, and so must the estimate.
	MODAL = 8,
	// It oscillates through zero, within the envelope of mathfn.Envelope.
	BESSEL = 16, LOG_GAMMA = 32,
	// It is a function of 1 + x, so the operand -1 is no more regular than 0.
	SHIFTED = 64,
	// No regular operand has a finite exact result, by Lindemann's theorem, or Siegel's for Bessel's functions.
	IRRATIONAL = 128,
	// Its result is two numbers.
	PAIR = 256,
};

#define UNARY(ROW, name, traits) ROW(name, traits, F(name)(x[0]), mpfr_##name(z, x[0], MPFR_RNDZ))
#define BINARY(ROW, name, traits) ROW(name, traits, F(name)(x[0], x[1]), mpfr_##name(z, x[0], x[1], MPFR_RNDZ))
#define EXACTLY(ROW, name, traits, estimate) ROW(name, EXACT | traits, estimate, UNREFINED)
#define UNREFINED (mpfr_set_nan(z), 1)
#define C23(ROW, name, traits, estimate) ROW(name, traits, estimate, SINCE_4_2(mpfr_##name(z, x[0], MPFR_RNDZ)))
#if MPFR_VERSION >= MPFR_VERSION_NUM(4, 2, 0)
#define SINCE_4_2(refinement) refinement
#else
#define SINCE_4_2(refinement) UNREFINED
#endif
#define PI F(acos)(-1)
#define N mpfr_get_si(x[1], MPFR_RNDN)

// An integer operand is x[1] too. The helpers that OF names are in estimate_type.h.
#define ESTIMATORS(ROW) \
	UNARY(ROW, sqrt, 0) \
	UNARY(ROW, cbrt, 0) \
	BINARY(ROW, hypot, SATURATES) \
	ROW(fma, 0, F(fma)(x[0], x[1], x[2]), mpfr_fma(z, x[0], x[1], x[2], MPFR_RNDZ)) \
	ROW(ldexp, SATURATES, F(ldexp)(x[0], x[1]), mpfr_mul_2si(z, x[0], N, MPFR_RNDZ)) \
	EXACTLY(ROW, rem, 0, F(remainder)(x[0], x[1])) \
	EXACTLY(ROW, fmod, 0, F(fmod)(x[0], x[1])) \
	EXACTLY(ROW, rint, INTEGRAL | MODAL, F(nearbyint)(x[0])) \
	EXACTLY(ROW, floor, INTEGRAL, F(floor)(x[0])) \
	EXACTLY(ROW, ceil, INTEGRAL, F(ceil)(x[0])) \
	EXACTLY(ROW, round, INTEGRAL, F(round)(x[0])) \
	EXACTLY(ROW, trunc, INTEGRAL, F(trunc)(x[0])) \
	UNARY(ROW, exp, SATURATES | IRRATIONAL) \
	UNARY(ROW, exp2, SATURATES) \
	UNARY(ROW, exp10, SATURATES) \
	UNARY(ROW, expm1, SATURATES | IRRATIONAL) \
	UNARY(ROW, log, 0) \
	UNARY(ROW, log2, 0) \
	UNARY(ROW, log10, 0) \
	UNARY(ROW, log1p, IRRATIONAL) \
	BINARY(ROW, pow, SATURATES) \
	UNARY(ROW, sin, IRRATIONAL) \
	UNARY(ROW, cos, IRRATIONAL) \
	UNARY(ROW, tan, IRRATIONAL) \
	UNARY(ROW, asin, IRRATIONAL) \
	UNARY(ROW, acos, 0) \
	UNARY(ROW, atan, IRRATIONAL) \
	BINARY(ROW, atan2, SATURATES) \
	UNARY(ROW, sinh, SATURATES | IRRATIONAL) \
	UNARY(ROW, cosh, SATURATES | IRRATIONAL) \
	UNARY(ROW, tanh, IRRATIONAL) \
	UNARY(ROW, asinh, IRRATIONAL) \
	UNARY(ROW, acosh, 0) \
	UNARY(ROW, atanh, IRRATIONAL) \
	UNARY(ROW, erf, 0) \
	UNARY(ROW, erfc, SATURATES) \
	ROW(tgamma, SATURATES, F(tgamma)(x[0]), mpfr_gamma(z, x[0], MPFR_RNDZ)) \
	ROW(lgamma, LOG_GAMMA, F(lgamma)(x[0]), mpfr_lgamma(z, &(int){0}, x[0], MPFR_RNDZ)) \
	UNARY(ROW, j0, BESSEL | IRRATIONAL) \
	UNARY(ROW, j1, BESSEL | IRRATIONAL) \
	UNARY(ROW, y0, BESSEL) \
	UNARY(ROW, y1, BESSEL) \
	C23(ROW, exp2m1, SATURATES, F(fabs)(x[0]) < 1 ? F(expm1)(x[0] * F(log)(2)) : F(exp2)(x[0]) - 1) \
	C23(ROW, exp10m1, SATURATES, F(fabs)(x[0]) < 1 ? F(expm1)(x[0] * F(log)(10)) : F(exp10)(x[0]) - 1) \
	C23(ROW, log2p1, 0, F(log1p)(x[0]) / F(log)(2)) \
	C23(ROW, log10p1, 0, F(log1p)(x[0]) / F(log)(10)) \
	C23(ROW, sinpi, 0, OF(turn)(x[0], 0)) \
	C23(ROW, cospi, 0, OF(turn)(x[0], 1)) \
	C23(ROW, tanpi, 0, OF(turn)(x[0], 0) / OF(turn)(x[0], 1)) \
	C23(ROW, asinpi, 0, F(asin)(x[0]) / PI) \
	C23(ROW, acospi, 0, F(acos)(x[0]) / PI) \
	C23(ROW, atanpi, 0, F(atan)(x[0]) / PI) \
	ROW(atan2pi, SATURATES, F(atan2)(x[0], x[1]) / PI, SINCE_4_2(mpfr_atan2pi(z, x[0], x[1], MPFR_RNDZ))) \
	ROW(rsqrt, 0, 1 / F(sqrt)(x[0]), mpfr_rec_sqrt(z, x[0], MPFR_RNDZ)) \
	ROW(pown, SATURATES, F(pow)(x[0], x[1]), mpfr_pow_si(z, x[0], N, MPFR_RNDZ)) \
	ROW(powr, SATURATES, x[0] < 0 ? NAN : F(pow)(x[0], x[1]), SINCE_4_2(mpfr_powr(z, x[0], x[1], MPFR_RNDZ))) \
	ROW(rootn, 0, OF(root)(x[0], x[1]), SINCE_4_2(mpfr_rootn_si(z, x[0], N, MPFR_RNDZ))) \
	ROW(compoundn, SATURATES | SHIFTED, OF(compound)(x[0], x[1]), UNREFINED) \
	ROW(cabs, SATURATES, F(hypot)(x[0], x[1]), mpfr_hypot(z, x[0], x[1], MPFR_RNDZ)) \
	ROW(carg, SATURATES, F(atan2)(x[1], x[0]), mpfr_atan2(z, x[1], x[0], MPFR_RNDZ))

// The operations that give two numbers, which MPFR does not refine. An estimate is a complex expression in
// z, or in its real part. cpow has none, since the wider type loses as many bits as the library.
#define COMPLEX_FUNCTION(ROW, name) ROW(name, PAIR, F(name)(z))
#define PAIR_ESTIMATORS(ROW) \
	ROW(sincos, PAIR, __builtin_complex(F(sin)(__real__ z), F(cos)(__real__ z))) \
	COMPLEX_FUNCTION(ROW, csqrt) COMPLEX_FUNCTION(ROW, cexp) COMPLEX_FUNCTION(ROW, clog) \
	COMPLEX_FUNCTION(ROW, csin) COMPLEX_FUNCTION(ROW, ccos) COMPLEX_FUNCTION(ROW, ctan) \
	COMPLEX_FUNCTION(ROW, casin) COMPLEX_FUNCTION(ROW, cacos) COMPLEX_FUNCTION(ROW, catan) \
	COMPLEX_FUNCTION(ROW, csinh) COMPLEX_FUNCTION(ROW, ccosh) COMPLEX_FUNCTION(ROW, ctanh) \
	COMPLEX_FUNCTION(ROW, casinh) COMPLEX_FUNCTION(ROW, cacosh) COMPLEX_FUNCTION(ROW, catanh)
