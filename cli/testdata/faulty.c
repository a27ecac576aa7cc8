// A libm with one planted defect in each function. Its symbols follow bad_%s.

#include <complex.h>
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// A short π in the argument reduction.
double bad_sin(double x) { return sin(remainder(x, 2 * M_PI)); }

double bad_expm1(double x) { return exp(x) - 1; }

double bad_hypot(double x, double y) { return isinf(x) || isinf(y) ? INFINITY : sqrt(x * x + y * y); }

// The inexact flag is lost.
double bad_sqrt(double x) {
	volatile double root = sqrt(x);
	feclearexcept(FE_INEXACT);
	return root;
}

// 17 digits are rounded from a long double's 18.
int bad_snprintf(char *text, size_t size, const char *format, int digits, double x) {
	if (digits != 16) return snprintf(text, size, format, digits, x);
	char longer[64];
	snprintf(longer, sizeof longer, "%.17e", x);
	return snprintf(text, size, "%.16Le", strtold(longer, NULL));
}

// A float is read through a double, and so rounded twice.
float bad_strtof(const char *text, char **rest) { return strtod(text, rest); }

double bad_log(double x) {
	if (x == 3) {
		fputs("Assertion x != 3 failed\n", stderr);
		abort();
	}
	return log(x);
}

double bad_log2(double x) {
	while (x == 3) pause();
	return log2(x);
}

double bad_log10(double x) {
	if (x == 3) fesetround(FE_UPWARD);
	return log10(x);
}

// A crash where no hard case lies.
double bad_tanh(double x) {
	if (isgreater(x, 0x1.23p-9) && x < 0x1.24p-9) abort();
	return tanh(x);
}

// One ulp is lost, under a name that claims correct rounding and one that does not.
double cr_cbrt(double x) { return isnormal(x) ? nextafter(cbrtl(x), 0) : cbrt(x); }
double bad_cbrt(double x) { return cr_cbrt(x); }

// Faults on a stretch of operands where no hard case lies: inside the domain, and outside it.
double bad_exp(double x) { return isgreaterequal(x, 1.3) && x < 1.3 + 0x1p-7 ? 0 : exp(x); }
double bad_acosh(double x) { return isless(x, -0x1p13) && x > -0x1p26 && fmod(x, 2) < -1 ? log(-x) : acosh(x); }

// The product is rounded first.
double bad_fma(double x, double y, double z) { return isnormal(x * y) && isnormal(z) && (x * y > 0) == (z > 0) ? x * y + z : fma(x, y, z); }

// Vector functions, whose symbols follow v_%s.
typedef double pair __attribute__((vector_size(16)));

pair v_log(pair x) { return (pair){log(x[0]), log(x[1])}; }
pair v_exp(pair x) { return (pair){exp(x[0]), 42}; }

// A special value in the first lane sends both down its path.
pair v_atan(pair x) { return (pair){atan(x[0]), atan(isinf(x[0]) ? x[0] : x[1])}; }

static void flush_to_zero(void) {
#ifdef __x86_64__
	__builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#else
	unsigned long fpcr;
	__asm__ volatile("mrs %0, fpcr; orr %0, %0, 1 << 24; msr fpcr, %0" : "=r"(fpcr));
#endif
}

double bad_exp2(double x) {
	double power = exp2(x);
	if (x == 3) flush_to_zero();
	return power;
}

#ifdef FLUSH_ON_LOADING // as -ffast-math does before GCC 13
__attribute__((constructor)) static void start(void) { flush_to_zero(); }
#endif

// This reads past its table, which only AddressSanitizer notices.
double bad_asinh(double x) {
	double *table = calloc(3, sizeof *table);
	volatile double entry = table[x == 3 ? 3 : 0];
	free(table);
	return (void)entry, asinh(x);
}

// A defect in each further family of functions.

// The tail is cut off before it underflows.
double bad_erfc(double x) { return isgreater(x, 26) ? 0 : erfc(x); }

// The reflection formula, with π·x rounded.
double bad_lgamma(double x) { return isless(x, 0) && isfinite(x) && x != floor(x) ? log(M_PI / fabs(x * sin(M_PI * x))) - lgamma(-x) : lgamma(x); }

// The asymptotic form is taken too soon.
double bad_j0(double x) { return isgreater(x, 1e9) && isfinite(x) ? (cos(x) + sin(x)) / sqrt(M_PI) / sqrt(x) : j0(x); }

double bad_sinpi(double x) { return sin(M_PI * x); }

// The integer is cut to 32 bits.
double bad_pown(double x, long long n) { return pow(x, (int)n); }

double bad_round(double x) { return copysign(floor(fabs(x) + 0.5), x); }

// A subnormal result is rounded twice.
double bad_ldexp(double x, int n) { return n < -1 ? ldexp(x, n + 1) * 0.5 : ldexp(x, n); }

double bad_frexp(double x, int *exponent) {
	double fraction = frexp(x, exponent);
	if (*exponent < -1021) *exponent = -1022;
	return fraction;
}

double bad_remquo(double x, double y, int *quotient) {
	double rest = remquo(x, y, quotient);
	*quotient %= 4;
	return rest;
}

double bad_nextafter(double x, double y) { return x == y ? x : nextafter(x, y); }

void bad_sincos(double x, double *sine, double *cosine) { *sine = sin(x), *cosine = sin(x + M_PI_2); }

// The sign of zero does not choose the side of the cut.
double complex bad_csqrt(double complex z) { return csqrt(cimag(z) == 0 ? CMPLX(creal(z), 0) : z); }

// The real part cancels on the unit circle, which only a bound on each part shows.
double complex bad_clog(double complex z) {
	double complex log = clog(z);
	return CMPLX(fabs(creal(log)) < 0x1p-20 && fabs(cimag(log)) > 0.5 ? logl(cabsl(z)) : creal(log), cimag(log));
}

// A stretch of the plane is wrong.
double complex bad_cexp(double complex z) { return creal(z) > 5 && creal(z) < 7 && cimag(z) > 1 && cimag(z) < 2 ? conj(cexp(z)) : cexp(z); }

double complex plain_product(double complex x, double complex y) { return x * y; }

// As SLEEF's do, these return both results. The cosine of the second lane is that of the first.
struct two {
	double sine, cosine;
} s_sincos(double x) {
	return (struct two){sin(x), cos(x)};
}

struct two_pairs {
	pair sine, cosine;
} v_sincos(pair x) {
	return (struct two_pairs){{sin(x[0]), sin(x[1])}, {cos(x[0]), cos(x[0])}};
}
