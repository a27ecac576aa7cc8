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

// environment returns the controls, and sets exceptions to those that are raised. Reading SSE's
// register is slow, so it is read once for both.
static inline uint64_t environment(int *exceptions) {
	uint16_t control, status;
	__asm__ volatile("fnstcw %0" : "=m"(control));
	__asm__ volatile("fnstsw %0" : "=a"(status));
	unsigned sse = __builtin_ia32_stmxcsr();
	*exceptions = (status | sse) & FE_ALL_EXCEPT;
	return (uint64_t)control << 32 | (sse & ~STATUS_BITS);
}

// clear_exceptions takes the controls that environment returned.
static inline void clear_exceptions(uint64_t controls) {
	uint16_t status;
	__asm__ volatile("fnstsw %0" : "=a"(status));
	if (status & STATUS_BITS) __asm__ volatile("fnclex");
	__builtin_ia32_ldmxcsr(controls);
}
#else
typedef long double binary128;
typedef _Complex long double complex_binary128;

#define MODE_CONTROLS (3 << 22)
#define FLUSH_CONTROLS (1 << 24)

static inline uint64_t environment(int *exceptions) {
	uint64_t fpcr;
	__asm__ volatile("mrs %0, fpcr" : "=r"(fpcr));
	*exceptions = fetestexcept(FE_ALL_EXCEPT);
	return fpcr;
}

static inline void clear_exceptions(uint64_t controls) { (void)controls, feclearexcept(FE_ALL_EXCEPT); }
#endif

static const int fenv_modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};

static inline uint64_t controls(void) { return environment(&(int){0}); }

// effects returns the RAISED bits of the exceptions, and the CHANGED bits of the controls that differ
// from before. It clears the exceptions, unless all are among those of fenv.h that are kept.
static inline int effects(uint64_t before, int kept) {
	int set;
	uint64_t now = environment(&set), changed = now ^ before;
	if (set & ~kept) clear_exceptions(now);
	return (set & FE_INEXACT ? RAISED_INEXACT : 0) | (set & FE_UNDERFLOW ? RAISED_UNDERFLOW : 0) | (set & FE_OVERFLOW ? RAISED_OVERFLOW : 0) |
	       (set & FE_DIVBYZERO ? RAISED_DIVBYZERO : 0) | (set & FE_INVALID ? RAISED_INVALID : 0) |
	       (changed & MODE_CONTROLS ? CHANGED_MODE : 0) | (changed & FLUSH_CONTROLS ? CHANGED_FLUSH : 0) |
	       (changed & ~(uint64_t)(MODE_CONTROLS | FLUSH_CONTROLS) ? CHANGED_OTHER : 0);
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
