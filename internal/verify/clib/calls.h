// What the host's C files share: the floating-point environment, and calls into the library.

#include <fenv.h>
#include <string.h>

#include "host.h"

#ifdef __x86_64__
typedef __float128 binary128;
typedef _Complex float __attribute__((mode(TC))) complex_binary128;

// x86 has two environments, of SSE and of the x87. They are read directly, since
// fenv.h hides their controls, and takes longer to clear a flag than a call of expf.
#define MODE_CONTROLS (UINT64_C(0x0c00) << 32 | 0x6000)
#define FLUSH_CONTROLS 0x8040
enum { STATUS_BITS = 0x3f };

static inline uint64_t controls(void) {
	uint16_t x87;
	__asm__ volatile("fnstcw %0" : "=m"(x87));
	return (uint64_t)x87 << 32 | (__builtin_ia32_stmxcsr() & ~STATUS_BITS);
}

// take_exceptions returns the raised exceptions, and clears them unless all are among kept.
static inline int take_exceptions(int kept) {
	uint16_t x87;
	__asm__ volatile("fnstsw %0" : "=a"(x87));
	unsigned sse = __builtin_ia32_stmxcsr();
	if (x87 & FE_ALL_EXCEPT & ~kept) __asm__ volatile("fnclex");
	if (sse & FE_ALL_EXCEPT & ~kept) __builtin_ia32_ldmxcsr(sse & ~STATUS_BITS);
	return (x87 | sse) & FE_ALL_EXCEPT;
}
#else
typedef long double binary128;
typedef _Complex long double complex_binary128;

#define MODE_CONTROLS (3 << 22)
#define FLUSH_CONTROLS (1 << 24)

static inline uint64_t controls(void) {
	uint64_t fpcr;
	__asm__ volatile("mrs %0, fpcr" : "=r"(fpcr));
	return fpcr;
}

static inline int take_exceptions(int kept) {
	int set = fetestexcept(FE_ALL_EXCEPT);
	if (set & ~kept) feclearexcept(FE_ALL_EXCEPT);
	return set;
}
#endif

static const int fenv_modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};

// changed_since returns the CHANGED bits of the controls that differ from before.
static inline int changed_since(uint64_t before) {
	uint64_t changed = controls() ^ before;
	return (changed & MODE_CONTROLS ? CHANGED_MODE : 0) | (changed & FLUSH_CONTROLS ? CHANGED_FLUSH : 0) |
	       (changed & ~(uint64_t)(MODE_CONTROLS | FLUSH_CONTROLS) ? CHANGED_OTHER : 0);
}

// raised returns the RAISED bits of a set of fenv.h's exceptions.
static inline int raised(int set) {
	return (set & FE_INEXACT ? RAISED_INEXACT : 0) | (set & FE_UNDERFLOW ? RAISED_UNDERFLOW : 0) | (set & FE_OVERFLOW ? RAISED_OVERFLOW : 0) |
	       (set & FE_DIVBYZERO ? RAISED_DIVBYZERO : 0) | (set & FE_INVALID ? RAISED_INVALID : 0);
}

// The host is linked into other people's programs.
#pragma GCC visibility push(hidden)

// rnsbench_set_mode restores the default environment, but for the rounding mode.
void rnsbench_set_mode(int mode);

// rnsbench_apply calls f on the inputs from first up to end. A vector function takes them
// in whole vectors, and fills the last with copies of the last input.
void rnsbench_apply(const function *f, columns *c, uint32_t first, uint32_t end);

void rnsbench_call(volatile memory *m);
void rnsbench_time(volatile memory *m);
void rnsbench_sample(volatile memory *m);
void rnsbench_sift(volatile memory *m);

#pragma GCC visibility pop
