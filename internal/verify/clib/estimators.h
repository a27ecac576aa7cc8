// The operations whose results can be estimated, by their names in the protocol.
//
// A row has the operation's traits, its estimate, and the MPFR call that sets z to the result,
// rounded toward zero. The estimate is an expression in the wider type W, where F(name)
// is the system's function for that type. Both take their operands from the array x.

enum {
	// The function has no zero and no pole at regular operands. So an estimate of zero
	// has underflowed, and an infinite one has overflowed.
	SATURATES = 1,
	// The estimate is the result itself, given the rounding mode.
	EXACT = 2,
	// It rounds to an integer, and may raise inexact if that changes the operand.
	INTEGRAL = 4,
};

#define UNARY(ROW, name, traits) ROW(name, traits, F(name)(x[0]), mpfr_##name(z, x[0], MPFR_RNDZ))
#define BINARY(ROW, name, traits) ROW(name, traits, F(name)(x[0], x[1]), mpfr_##name(z, x[0], x[1], MPFR_RNDZ))
#define EXACTLY(ROW, name, traits, estimate) ROW(name, EXACT | traits, estimate, NEVER)
#define NEVER (mpfr_set_nan(z), 0) // an exact estimate is not refined

#define ESTIMATORS(ROW)                                                                        \
	UNARY(ROW, sqrt, 0)                                                                    \
	UNARY(ROW, cbrt, 0)                                                                    \
	BINARY(ROW, hypot, SATURATES)                                                          \
	ROW(fma, 0, F(fma)(x[0], x[1], x[2]), mpfr_fma(z, x[0], x[1], x[2], MPFR_RNDZ))        \
	EXACTLY(ROW, rem, 0, F(remainder)(x[0], x[1]))                                         \
	EXACTLY(ROW, rint, INTEGRAL, F(nearbyint)(x[0]))                                       \
	UNARY(ROW, exp, SATURATES)                                                             \
	UNARY(ROW, exp2, SATURATES)                                                            \
	UNARY(ROW, expm1, SATURATES)                                                           \
	UNARY(ROW, log, 0)                                                                     \
	UNARY(ROW, log2, 0)                                                                    \
	UNARY(ROW, log10, 0)                                                                   \
	UNARY(ROW, log1p, 0)                                                                   \
	BINARY(ROW, pow, SATURATES)                                                            \
	UNARY(ROW, sin, 0)                                                                     \
	UNARY(ROW, cos, 0)                                                                     \
	UNARY(ROW, tan, 0)                                                                     \
	UNARY(ROW, asin, 0)                                                                    \
	UNARY(ROW, acos, 0)                                                                    \
	UNARY(ROW, atan, 0)                                                                    \
	BINARY(ROW, atan2, SATURATES)                                                          \
	UNARY(ROW, sinh, SATURATES)                                                            \
	UNARY(ROW, cosh, SATURATES)                                                            \
	UNARY(ROW, tanh, 0)                                                                    \
	UNARY(ROW, asinh, 0)                                                                   \
	UNARY(ROW, acosh, 0)                                                                   \
	UNARY(ROW, atanh, 0)
