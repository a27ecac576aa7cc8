//go:build cgo && linux && (amd64 || arm64)

// Estimates of results by the system's libm, in the next wider type. They are ten to a
// thousand times as fast as the oracle. The library's own wider type might be absent, or
// share its bugs.

#define _GNU_SOURCE
#define __STDC_WANT_IEC_60559_TYPES_EXT__
#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdint.h>

#include <mpfr.h>

#include "calls.h"
#include "estimators.h"
#include "sample.h"

// Calls are made a chunk at a time, since the estimates need another rounding mode.
enum { CHUNK = 512 };

#define DESCRIBE(name, traits, ...) {#name, traits},
static const struct {
	const char *name;
	int traits;
} estimators[] = {ESTIMATORS(DESCRIBE) PAIR_ESTIMATORS(DESCRIBE)};

#define DEFINE_REFINEMENT(name, traits, estimate, refinement) \
	static int refine_##name(mpfr_ptr z, mpfr_t *x) { return refinement; }
ESTIMATORS(DEFINE_REFINEMENT)

#define NAME_REFINEMENT(name, ...) refine_##name,
static int (*const refinements[])(mpfr_ptr, mpfr_t *) = {ESTIMATORS(NAME_REFINEMENT)};

enum { FIRST_PAIR = sizeof refinements / sizeof *refinements }; // the row of that

typedef enum { CLEARED, DOUBTFUL, SUSPECT } verdict;

static inline int bin_of(const sieve *s, float ulps) {
	int bin = 0;
	while (bin < ERROR_BINS - 1 && ulps > s->edges[bin]) bin++;
	return bin;
}

// The margin is 2^20 ulps of a double. The worst known errors of a system's libm are
// glibc's 2^17, in sin, cos and tan.
#define T float
#define CTYPE TYPE_FLOAT
#define W double
#define F(name) name
#define LIMIT(NAME) FLT_##NAME
#define WIDE_LIMIT(NAME) DBL_##NAME
#define MARGIN 0x1p-32
#define OF(name) name##_float
#include "estimate_type.h"

// The margin is 64 ulps of the x87's long double, which has only 11 bits to spare.
#define T double
#define CTYPE TYPE_DOUBLE
#define W long double
#define F(name) name##l
#define LIMIT(NAME) DBL_##NAME
#define WIDE_LIMIT(NAME) LDBL_##NAME
#define MARGIN 0x1p-57
#define OF(name) name##_double
#include "estimate_type.h"

#if defined __x86_64__ && __HAVE_FLOAT128
#define T long double
#define CTYPE TYPE_X87
#define W _Float128
#define F(name) name##f128
#define LIMIT(NAME) LDBL_##NAME
#define WIDE_LIMIT(NAME) FLT128_##NAME
#define MARGIN 0x1p-92
#define OF(name) name##_x87
#include "estimate_type.h"
#endif

static const struct {
	void (*sample)(volatile memory *, call *, box *, uint64_t *);
	void (*sift_chunk)(volatile memory *, sieve *, uint32_t, uint32_t, struct suspect *);
} types[TYPE_BINARY128 + 1] = {
	{sample_float, sift_chunk_float},
	{sample_double, sift_chunk_double},
#if defined __x86_64__ && __HAVE_FLOAT128
	{sample_x87, sift_chunk_x87},
#endif
};

int rnsbench_estimator(const char *name, int ctype) {
	for (size_t row = 0; types[ctype].sample && row < sizeof estimators / sizeof *estimators; row++)
		if (strcmp(estimators[row].name, name) == 0) return row;
	return -1;
}

void rnsbench_sample(volatile memory *m) {
	uint64_t state = m->seed;
	for (m->at = 0; m->at < m->count; m->at++) {
		call *c = (call *)&m->calls[m->at];
		types[c->function.ctype].sample(m, c, (box *)&m->boxes[m->at], &state);
	}
}

// rnsbench_sift also makes a suspect of the cleared input with the largest error, so that
// the oracle measures the figure that is reported.
void rnsbench_sift(volatile memory *m) {
	sieve *s = (sieve *)&m->sieve;
	struct suspect worst = {0, -1};
	s->suspects = 0, s->distrusted = 0;
	memset(s->cleared, 0, sizeof s->cleared);
	for (uint32_t first = 0; first < m->count; first += CHUNK)
		types[s->function.ctype].sift_chunk(m, s, first, m->count - first < CHUNK ? m->count - first : CHUNK, &worst);
	if (worst.ulps < 0) return;
	s->cleared[bin_of(s, worst.ulps)]--;
	s->suspect[s->suspects++] = worst;
}
