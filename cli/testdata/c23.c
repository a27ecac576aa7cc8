// C23's functions of doubles, correctly rounded by MPFR, with their flags. The symbols follow cr_%s.

#include <fenv.h>
#include <math.h>
#include <mpfr.h>

#define FUNCTION(name, parameters, second, call)                                                                  \
	double cr_##name parameters {                                                                             \
		int now = fegetround();                                                                           \
		mpfr_rnd_t mode = now == FE_UPWARD ? MPFR_RNDU : now == FE_DOWNWARD ? MPFR_RNDD : now == FE_TOWARDZERO ? MPFR_RNDZ : MPFR_RNDN; \
		MPFR_DECL_INIT(x, 53);                                                                            \
		MPFR_DECL_INIT(y, 53);                                                                            \
		MPFR_DECL_INIT(z, 53);                                                                            \
		fesetround(FE_TONEAREST);                                                                         \
		mpfr_set_d(x, a, mode), mpfr_set_d(y, second, mode);                                              \
		mpfr_clear_flags();                                                                               \
		double result = finish(z, call, mode, mpfr_unordered_p(x, y));                                    \
		fesetround(now);                                                                                  \
		return result;                                                                                    \
	}

// finish brings z into the range of doubles, and raises its flags.
static double finish(mpfr_ptr z, int ternary, mpfr_rnd_t mode, int had_nan) {
	mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
	int tiny = mpfr_zero_p(z) || (mpfr_regular_p(z) && mpfr_get_exp(z) < -1021), pole = mpfr_inf_p(z) && ternary == 0 && mpfr_divby0_p();
	mpfr_set_emin(-1073), mpfr_set_emax(1024);
	ternary = mpfr_subnormalize(z, mpfr_check_range(z, ternary, mode), mode);
	mpfr_set_emin(emin), mpfr_set_emax(emax);
	int flags = (ternary ? FE_INEXACT : 0) | (ternary && tiny ? FE_UNDERFLOW : 0) | (mpfr_overflow_p() ? FE_OVERFLOW : 0) |
	            (pole ? FE_DIVBYZERO : 0) | (mpfr_nan_p(z) && !had_nan ? FE_INVALID : 0);
	volatile double result = mpfr_get_d(z, mode);
	feclearexcept(FE_ALL_EXCEPT);
	feraiseexcept(flags);
	return result;
}

#define UNARY(name) FUNCTION(name, (double a), 0, mpfr_##name(z, x, mode))
#define BINARY(name) FUNCTION(name, (double a, double b), b, mpfr_##name(z, x, y, mode))

UNARY(exp10) UNARY(exp2m1) UNARY(exp10m1) UNARY(log2p1) UNARY(log10p1)
UNARY(sinpi) UNARY(cospi) UNARY(tanpi) UNARY(asinpi) UNARY(acospi) UNARY(atanpi)
BINARY(atan2pi) BINARY(powr)
FUNCTION(rsqrt, (double a), 0, a == 0 ? mpfr_ui_div(z, 1, x, mode) : mpfr_rec_sqrt(z, x, mode))
FUNCTION(pown, (double a, long long n), 0, mpfr_pow_si(z, x, n, mode))
FUNCTION(rootn, (double a, long long n), 0, mpfr_rootn_si(z, x, n, mode))

static int compound(mpfr_ptr z, mpfr_srcptr x, long n, mpfr_rnd_t mode) {
	MPFR_DECL_INIT(base, 1100);
	mpfr_add_ui(base, x, 1, MPFR_RNDN);
	return mpfr_sgn(base) < 0 ? (mpfr_set_nan(z), 0) : mpfr_pow_si(z, base, n, mode);
}
FUNCTION(compoundn, (double a, long long n), 0, compound(z, x, n, mode))
