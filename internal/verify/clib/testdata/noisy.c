// A libm that is a little wrong, in a way that the operand decides. Its symbols follow noisy_%s.

#include <complex.h>
#include <fenv.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

// NOISY moves some results by up to three ulps, negates others, and toggles a flag of yet others.
#define NOISY(T, name, suffix)                                                                            \
	T noisy_##name##suffix(T x) {                                                                     \
		static const int flags[] = {FE_INEXACT, FE_UNDERFLOW, FE_OVERFLOW, FE_DIVBYZERO, FE_INVALID}; \
		uint64_t bits = 0;                                                                        \
		memcpy(&bits, &x, sizeof x < 8 ? sizeof x : 8);                                           \
		unsigned way = (bits ^ bits >> 31) * UINT64_C(0x9e3779b97f4a7c15) >> 60;                  \
		T y = name##suffix(x);                                                                    \
		int raised = fetestexcept(FE_ALL_EXCEPT);                                                 \
		for (unsigned i = 0; way < 6 && i <= way / 2; i++) y = nextafter##suffix(y, way % 2 ? INFINITY : -INFINITY); \
		if (6 <= way && way < 11) raised ^= flags[way - 6];                                       \
		feclearexcept(FE_ALL_EXCEPT);                                                             \
		feraiseexcept(raised);                                                                    \
		return way == 11 ? -y : y;                                                                \
	}

#define IN_EACH_TYPE(name) NOISY(float, name, f) NOISY(double, name, ) NOISY(long double, name, l)

IN_EACH_TYPE(exp)
IN_EACH_TYPE(log)
IN_EACH_TYPE(sin)
IN_EACH_TYPE(tanh)
IN_EACH_TYPE(sqrt)
IN_EACH_TYPE(rint)
IN_EACH_TYPE(j1)
IN_EACH_TYPE(lgamma)

// Each part of a complex result is moved by noisy_same.
#define same(x) x
#define samef(x) x
#define samel(x) x
IN_EACH_TYPE(same)

#define NOISY_COMPLEX(T, name, suffix)                                                                          \
	T _Complex noisy_##name##suffix(T _Complex z) {                                                         \
		z = name##suffix(z);                                                                            \
		__real__ z = noisy_same##suffix(__real__ z), __imag__ z = noisy_same##suffix(__imag__ z);       \
		return z;                                                                                       \
	}

NOISY_COMPLEX(float, csqrt, f) NOISY_COMPLEX(double, csqrt, ) NOISY_COMPLEX(long double, csqrt, l)
NOISY_COMPLEX(float, clog, f) NOISY_COMPLEX(double, clog, ) NOISY_COMPLEX(long double, clog, l)
