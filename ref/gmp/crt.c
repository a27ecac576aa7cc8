//go:build cgo

#include <stdlib.h>
#include <gmp.h>
#include "crt.h"

struct crt {
	size_t n;
	uint64_t *moduli;
	mpz_t *units; // units[i] is 1 modulo moduli[i], and 0 modulo the others
	mpz_t product, half, sum, x, y; // half is the product over 2, rounded down
	size_t dropped;                 // how many moduli the latest drop had
	mpz_t divisor, half_divisor;    // their product, and its half
};

struct crt *crt_new(const uint64_t *moduli, size_t n) {
	struct crt *c = malloc(sizeof *c);
	c->n = n;
	c->moduli = malloc(n * sizeof *c->moduli);
	c->units = malloc(n * sizeof *c->units);
	c->dropped = 0;
	mpz_inits(c->product, c->half, c->sum, c->x, c->y, c->divisor, c->half_divisor, NULL);
	mpz_set_ui(c->product, 1);
	for (size_t i = 0; i < n; i++) {
		c->moduli[i] = moduli[i];
		mpz_mul_ui(c->product, c->product, moduli[i]);
	}
	for (size_t i = 0; i < n; i++) {
		mpz_init(c->units[i]);
		mpz_divexact_ui(c->x, c->product, moduli[i]);
		mpz_set_ui(c->y, moduli[i]);
		mpz_invert(c->y, c->x, c->y);
		mpz_mul(c->units[i], c->x, c->y);
	}
	mpz_tdiv_q_2exp(c->half, c->product, 1);
	return c;
}

void crt_free(struct crt *c) {
	for (size_t i = 0; i < c->n; i++) mpz_clear(c->units[i]);
	mpz_clears(c->product, c->half, c->sum, c->x, c->y, c->divisor, c->half_divisor, NULL);
	free(c->units);
	free(c->moduli);
	free(c);
}

static void to_binary(struct crt *c, mpz_ptr value, const uint64_t *residues) {
	mpz_mul_ui(c->sum, c->units[0], residues[0]);
	for (size_t i = 1; i < c->n; i++) mpz_addmul_ui(c->sum, c->units[i], residues[i]);
	mpz_tdiv_r(value, c->sum, c->product);
}

// drop divides c->x by the last k moduli. Their product is kept for the next request.
static void drop(struct crt *c, size_t k, int nearest, uint64_t *z) {
	if (c->dropped != k) {
		mpz_set_ui(c->divisor, 1);
		for (size_t i = c->n - k; i < c->n; i++) mpz_mul_ui(c->divisor, c->divisor, c->moduli[i]);
		mpz_tdiv_q_2exp(c->half_divisor, c->divisor, 1);
		c->dropped = k;
	}
	if (nearest) mpz_add(c->x, c->x, c->half_divisor);
	mpz_tdiv_q(c->y, c->x, c->divisor);
	for (size_t i = 0; i < c->n - k; i++) z[i] = mpz_tdiv_ui(c->y, c->moduli[i]);
}

static void perform(struct crt *c, struct crt_request *r, const uint64_t *x, const uint64_t *y, uint64_t *z, uint64_t *others) {
	if (r->op == CRT_FROM_BINARY) {
		for (size_t i = 0; i < c->n; i++) z[i] = mpn_mod_1((mp_srcptr)others, r->count, c->moduli[i]);
		return;
	}
	to_binary(c, c->x, x);
	switch (r->op) {
	case CRT_CMP:
		to_binary(c, c->y, y);
		r->order = mpz_cmp(c->x, c->y);
		return;
	case CRT_SIGN:
		mpz_mul_2exp(c->x, c->x, 1);
		r->order = mpz_cmp(c->x, c->product) < 0 ? mpz_sgn(c->x) : -1;
		return;
	case CRT_ADD_OVERFLOW:
	case CRT_MUL_OVERFLOW:
		to_binary(c, c->y, y);
		(r->op == CRT_ADD_OVERFLOW ? mpz_add : mpz_mul)(c->sum, c->x, c->y);
		r->order = mpz_cmp(c->sum, c->product) >= 0;
		return;
	case CRT_EXTEND:
		for (size_t j = 0; j < r->count; j++) others[r->count + j] = mpz_tdiv_ui(c->x, others[j]);
		return;
	case CRT_EXTEND_CENTRED:
		mpz_sub(c->y, c->x, c->product);
		if (mpz_cmpabs(c->y, c->x) <= 0) mpz_swap(c->x, c->y);
		for (size_t j = 0; j < r->count; j++) others[r->count + j] = mpz_fdiv_ui(c->x, others[j]);
		return;
	case CRT_DROP_DOWN:
	case CRT_DROP_NEAREST:
		drop(c, r->k, r->op == CRT_DROP_NEAREST, z);
		return;
	case CRT_ROUND:
		mpz_mul_ui(c->sum, c->x, r->k);
		mpz_add(c->sum, c->sum, c->half);
		mpz_tdiv_q(c->x, c->sum, c->product);
		others[0] = mpz_tdiv_ui(c->x, r->k);
		return;
	case CRT_TO_BINARY:
		for (size_t j = 0; j < r->count; j++) others[j] = mpz_getlimbn(c->x, j);
		return;
	case CRT_SCALE: mpz_tdiv_q_ui(c->x, c->x, r->k); break;
	case CRT_SHIFT: mpz_tdiv_q_2exp(c->x, c->x, r->k); break;
	case CRT_DIV:
		to_binary(c, c->y, y);
		mpz_tdiv_q(c->x, c->x, c->y);
		break;
	}
	for (size_t i = 0; i < c->n; i++) z[i] = mpz_tdiv_ui(c->x, c->moduli[i]);
}

void crt_run(struct crt *c, struct crt_request *requests, size_t count,
	const uint64_t *x, const uint64_t *y, uint64_t *z, uint64_t *others, long repeats) {
	while (repeats-- > 0)
		for (size_t i = 0; i < count; i++)
			perform(c, requests + i, x + i * c->n, y + i * c->n, z + i * c->n, others + requests[i].first);
}
