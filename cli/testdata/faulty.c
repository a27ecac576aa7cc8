// A libm with one planted defect in each function. Its symbols follow bad_%s.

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
