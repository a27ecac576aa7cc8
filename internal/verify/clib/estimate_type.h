// The estimates for one type, and all that uses them. estimate.c includes this once for
// each type, and defines:
//
//	T, CTYPE         the type, and its code in host.h
//	W, F(name)       the next wider type, and the name of a libm function for it
//	LIMIT(NAME)      T's constant in float.h
//	WIDE_LIMIT(NAME) W's
//	MARGIN           the relative error that an estimate is assumed to stay within
//	OF(name)         a name for T's copy of a function

#define DEFINE_ESTIMATE(name, traits, estimate, refinement) \
	static W OF(estimate_##name)(const W *x) { return estimate; }
ESTIMATORS(DEFINE_ESTIMATE)

#define NAME_ESTIMATE(name, ...) OF(estimate_##name),
static W (*const OF(estimates)[])(const W *) = {ESTIMATORS(NAME_ESTIMATE)};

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
