//go:build cgo && linux && (amd64 || arm64)

// Calls into the library: one at a time, to be checked, or in a loop, to be timed.

#include <stdio.h>
#include <time.h>

#include "calls.h"

void rnsbench_set_mode(int mode) {
	fesetenv(FE_DFL_ENV);
	fesetround(fenv_modes[mode]);
}

#define T float
#define COMPLEX _Complex float
#define PRINT_FORMAT "%.*e"
#define OF(name) name##_float
#include "calls_type.h"

#define T double
#define COMPLEX _Complex double
#define PRINT_FORMAT "%.*e"
#define OF(name) name##_double
#include "calls_type.h"

#define T long double
#define COMPLEX _Complex long double
#define PRINT_FORMAT "%.*Le"
#define OF(name) name##_x87
#include "calls_type.h"

#define T binary128
#define COMPLEX complex_binary128
#define PRINT_FORMAT "%.*Le"
#define OF(name) name##_binary128
#include "calls_type.h"

static const struct {
	size_t size;
	void (*apply)(const function *, columns *, uint32_t, uint32_t);
	void (*convert)(call *, char *);
} types[] = {
	{sizeof(float), apply_float, convert_float},
	{sizeof(double), apply_double, convert_double},
	{sizeof(long double), apply_x87, convert_x87},
	{sizeof(binary128), apply_binary128, convert_binary128},
};

// cell returns the place of input i in a column of f's type.
static inline char *cell(const function *f, number *column, size_t i) { return (char *)column + i * types[f->ctype].size; }

// point_at lists the addresses of a vector's sines from a byte offset on, and then of its cosines.
// Those of floats fill two vectors each, and those of doubles one.
static inline void point_at(const function *f, columns *c, size_t at, char **pointers) {
	for (int part = 0; part < 2; part++)
		for (int lane = 0; lane < f->lanes; lane++) *pointers++ = cell(f, c->results[part], lane) + at;
}

// DEFINE_VECTORS defines the calls of a function on registers of so many bytes. Floats and pointers
// travel as doubles do, and a function ignores the registers past its own operands.
// Both offsets and the step are in bytes.
#define DEFINE_VECTORS(bytes, attributes)                                                                         \
	attributes static void apply_##bytes(const function *f, columns *c, size_t at, size_t end, size_t step) { \
		typedef double V __attribute__((vector_size(bytes)));                                             \
		typedef struct {                                                                                  \
			V first, second;                                                                          \
		} pair;                                                                                           \
		for (V x, y, z, p[4] = {0}; at < end; at += step) {                                               \
			memcpy(&x, (char *)c->operands[0] + at, bytes);                                           \
			if (f->form == FORM_NUMBERS) {                                                            \
				memcpy(&y, (char *)c->operands[1] + at, bytes);                                   \
				memcpy(&z, (char *)c->operands[2] + at, bytes);                                   \
				x = ((V(*)(V, V, V))f->address)(x, y, z);                                         \
				memcpy((char *)c->results[0] + at, &x, bytes);                                    \
			} else if (f->form == FORM_SINCOS) {                                                      \
				char *pointers[sizeof p / sizeof(char *)] = {0};                                  \
				point_at(f, c, at, pointers);                                                     \
				memcpy(p, pointers, sizeof p);                                                    \
				((void (*)(V, V, V, V, V))f->address)(x, p[0], p[1], p[2], p[3]);                 \
			} else {                                                                                  \
				pair both = ((pair(*)(V))f->address)(x);                                          \
				memcpy((char *)c->results[0] + at, &both.first, bytes);                           \
				memcpy((char *)c->results[1] + at, &both.second, bytes);                          \
			}                                                                                         \
		}                                                                                                 \
	}

DEFINE_VECTORS(16, )
#ifdef __x86_64__
DEFINE_VECTORS(32, __attribute__((target("avx"))))
DEFINE_VECTORS(64, __attribute__((target("avx512f"))))
#endif

void rnsbench_apply(const function *f, columns *c, uint32_t first, uint32_t end) {
	if (f->lanes == 0) {
		types[f->ctype].apply(f, c, first, end);
		return;
	}
	size_t size = types[f->ctype].size, step = f->lanes * size;
	for (uint32_t i = end; (i - first) % f->lanes != 0; i++)
		for (int k = 0; k < f->operands; k++) memcpy(cell(f, c->operands[k], i), cell(f, c->operands[k], end - 1), size);
	switch (step) {
#ifdef __x86_64__
	case 64: apply_64(f, c, first * size, end * size, step); break;
	case 32: apply_32(f, c, first * size, end * size, step); break;
#endif
	default: apply_16(f, c, first * size, end * size, step);
	}
}

// load makes a call's operands input i of the columns.
static void load(const call *c, columns *into, uint32_t i) {
	const function *f = &c->function;
	for (int k = 0; k < f->operands; k++) memcpy(cell(f, into->operands[k], i), &c->args[k], types[f->ctype].size);
	if (f->form == FORM_INTEGER) memcpy((int64_t *)into->operands[1] + i, &c->args[1], sizeof(int64_t));
}

// result_at returns one part of result i of the columns. It is zero if f has no such part.
static number result_at(const function *f, columns *from, int part, uint32_t i) {
	number x = {0};
	if (part == 1 && (f->form == FORM_FREXP || f->form == FORM_REMQUO)) memcpy(&x, (int *)from->results[1] + i, sizeof(int));
	else if (part == 0 || f->form == FORM_COMPLEX || f->form == FORM_SINCOS || f->form == FORM_SINCOS_RETURNS)
		memcpy(&x, cell(f, from->results[part], i), types[f->ctype].size);
	return x;
}

// unload gives a call result i of the columns, or keeps the number that it has read from a text.
static void unload(call *c, columns *from, uint32_t i) {
	for (int part = 0; part < 2; part++) {
		struct extremes *e = &c->results[part];
		if (c->function.form < FORM_STRTO) e->lowest = result_at(&c->function, from, part, i);
		e->highest = e->lowest;
	}
}

// rank orders floats, or doubles, by their encodings, with -0 below +0 and NaN on top.
static int64_t rank(const function *f, number x) {
	int is_float = f->ctype == TYPE_FLOAT;
	uint64_t bits, sign = UINT64_C(1) << (is_float ? 31 : 63), infinity = is_float ? 0x7f800000 : UINT64_C(0x7ff) << 52;
	memcpy(&bits, &x, sizeof bits);
	int64_t size = bits & (sign - 1);
	return (uint64_t)size > infinity ? INT64_MAX : bits & sign ? ~size : size;
}

// keep_extremes sets the result in a lane against the lowest and highest that the call has had.
// The one furthest from the true result is always one of those two.
static void keep_extremes(call *c, columns *from, int lane) {
	const function *f = &c->function;
	for (int part = 0; part < 2; part++) {
		struct extremes *e = &c->results[part];
		number x = result_at(f, from, part, lane);
		if (rank(f, x) < rank(f, e->lowest)) e->lowest = x, e->lowest_lane = lane;
		if (rank(f, x) > rank(f, e->highest)) e->highest = x, e->highest_lane = lane;
	}
}

// call_alone makes one call. A vector function gets it in all lanes at once.
static void call_alone(call *c, columns *scratch, char *text) {
	const function *f = &c->function;
	int inputs = f->lanes ? f->lanes : 1;
	rnsbench_set_mode(f->mode);
	uint64_t before = controls();
	if (f->form < FORM_STRTO) {
		for (int i = 0; i < inputs; i++) load(c, scratch, i);
		rnsbench_apply(f, scratch, 0, inputs);
	} else {
		types[f->ctype].convert(c, text + c->text);
	}
	c->flags = effects(before, FE_ALL_EXCEPT);
	unload(c, scratch, 0);
	for (int lane = 1; lane < inputs; lane++) keep_extremes(c, scratch, lane);
}

// call_together gives a vector function call i in its first lane, and the calls after it in the
// others. Over a batch each call visits every lane, beside neighbours that take other paths.
static void call_together(call *calls, uint32_t count, uint32_t i, columns *scratch) {
	const function *f = &calls[i].function;
	for (int lane = 0; lane < f->lanes; lane++) {
		call *c = &calls[(i + lane) % count];
		load(c->function.address == f->address ? c : &calls[i], scratch, lane);
	}
	rnsbench_set_mode(f->mode);
	uint64_t before = controls();
	rnsbench_apply(f, scratch, 0, f->lanes);
	calls[i].flags |= effects(before, FE_ALL_EXCEPT) & CHANGED;
	for (int lane = 0; lane < f->lanes; lane++) {
		call *c = &calls[(i + lane) % count];
		if (c->function.address == f->address && c->function.mode == f->mode) keep_extremes(c, scratch, lane);
	}
}

// rnsbench_call makes every call alone first, so that a crash is charged to its own request.
void rnsbench_call(volatile memory *m) {
	call *calls = (call *)m->calls;
	for (m->at = 0; m->at < m->count; m->at++, m->progress++) call_alone(&calls[m->at], (columns *)&m->columns, (char *)m->text);
	for (m->at = 0; m->at < m->count; m->at++, m->progress++)
		if (calls[m->at].function.lanes > 1) call_together(calls, m->count, m->at, (columns *)&m->columns);
}

static uint64_t nanoseconds(void) {
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * UINT64_C(1000000000) + now.tv_nsec;
}

// time_run times n calls to one function in one mode.
static void time_run(volatile memory *m, call *calls, uint32_t n) {
	const function *f = &calls->function;
	columns *packed = (columns *)&m->columns;
	for (uint32_t i = 0; i < n; i++) load(&calls[i], packed, i);
	rnsbench_set_mode(f->mode);
	uint64_t start = nanoseconds();
	for (uint64_t left = m->repeats; left > 0; left--, m->progress++) {
		if (f->form < FORM_STRTO) rnsbench_apply(f, packed, 0, n);
		else for (call *c = calls; c < calls + n; c++) types[f->ctype].convert(c, (char *)m->text + c->text);
	}
	m->reply += nanoseconds() - start;
	for (uint32_t i = 0; i < n; i++) unload(&calls[i], packed, i);
}

void rnsbench_time(volatile memory *m) {
	call *calls = (call *)m->calls;
	m->reply = 0;
	for (uint32_t first = 0, end = 0; first < m->count; first = end) {
		const function *f = &calls[first].function;
		while (end < m->count && calls[end].function.address == f->address && calls[end].function.mode == f->mode) end++;
		time_run(m, calls + first, end - first);
	}
}
