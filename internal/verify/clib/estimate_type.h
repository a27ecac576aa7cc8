// The estimates for one type, and all that uses them. estimate.c includes this once for
// each type, and defines:
//
//	T, CTYPE         the type, and its code in host.h
//	W, F(name)       the next wider type, and the name of a libm function for it
//	LIMIT(NAME)      T's constant in float.h
//	WIDE_LIMIT(NAME) W's
//	MARGIN           the relative error that an estimate is assumed to stay within
//	OF(name)         a name for T's copy of a function

// turn returns sin(πx + quarters·π/2). The reduction to |r| ≤ 1/4 is exact.
static W OF(turn)(W x, int quarters) {
	W halves = F(round)(2 * x), angle = PI * (x - halves / 2);
	int quadrant = (int)(halves - 4 * F(floor)(halves / 4)) + quarters;
	W size = quadrant & 1 ? F(cos)(angle) : F(sin)(angle);
	return quadrant & 2 ? -size : size;
}

// root returns the nth root of x. A step of Newton's method makes up for the rounding of 1/n.
static W OF(root)(W x, W n) {
	if (n == 0 || (x < 0 && (int64_t)n % 2 == 0)) return NAN;
	W size = F(fabs)(x), r = F(pow)(size, 1 / n), ratio = size / F(pow)(r, n);
	return F(copysign)(F(fabs)(ratio - 1) < 0x1p-20 ? r + r * (ratio - 1) / n : r, x);
}

// compound returns (1 + x)^n, with a factor for what the rounding of 1 + x loses.
static W OF(compound)(W x, W n) {
	if (x <= -1) return x < -1 ? NAN : F(pow)(0, n);
	W base = 1 + x, lost = x < 1 ? x - (base - 1) : 1 - (base - x);
	return F(pow)(base, n) * (1 + n * lost / base);
}

#define DEFINE_ESTIMATE(name, traits, estimate, refinement) \
	static W OF(estimate_##name)(const W *x) { return estimate; }
ESTIMATORS(DEFINE_ESTIMATE)

#define NAME_ESTIMATE(name, ...) OF(estimate_##name),
static W (*const OF(estimates)[])(const W *) = {ESTIMATORS(NAME_ESTIMATE)};

#define DEFINE_PAIR_ESTIMATE(name, traits, estimate) \
	static _Complex W OF(estimate_##name)(_Complex W z) { return estimate; }
PAIR_ESTIMATORS(DEFINE_PAIR_ESTIMATE)

static _Complex W (*const OF(pair_estimates)[])(_Complex W) = {PAIR_ESTIMATORS(NAME_ESTIMATE)};

#include "sample_type.h"
#include "sieve_type.h"

#undef T
#undef CTYPE
#undef W
#undef F
#undef LIMIT
#undef WIDE_LIMIT
#undef MARGIN
#undef OF
