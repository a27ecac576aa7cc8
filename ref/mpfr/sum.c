//go:build cgo

// MPFR's correctly rounded way to a sum of products: mpfr_mul into numbers wide
// enough to be exact, and then mpfr_sum. The arrays are those of loops.c.
#include <stdlib.h>
#include "dense.h"

extern const struct library rnsbench_mpfr;

static int has_products(const struct job *j) { return j->routine != SUM && j->routine != ADD_INTO && j->routine != SUB_INTO; }

// longest_sum counts the terms of the job's longest sum. Those of dense.h start from an addend.
static size_t longest_sum(const struct job *j) {
	if (j->routine == AXPY) return 0; // mpfr_fma needs no array of terms
	if (j->routine == MAT_MUL) return j->inner;
	return j->routine < SOLVE ? j->length[ARRAY_X] : j->rows + j->inner + 1;
}

// open_sum makes the context the array of terms that mpfr_sum takes. Products
// and their limbs follow it in the same block, which loops.c frees. A product
// has whole limbs, which spares mpfr_mul its rounding.
static int open_sum(struct job *j) {
	int outcome = rnsbench_mpfr.open(j);
	if (outcome != DONE) return outcome;
	size_t n = longest_sum(j);
	size_t limbs = 2 * mpfr_custom_get_size(j->prec) / sizeof(mp_limb_t);
	size_t each = sizeof(mpfr_ptr) + (has_products(j) ? sizeof(mpfr_t) + limbs * sizeof(mp_limb_t) : 0);
	mpfr_ptr *terms = j->context = realloc(j->context, (n + 1) * each);
	if (!has_products(j)) {
		for (size_t i = 0; i < n; i++) terms[i] = (mpfr_ptr)j->array[ARRAY_X] + i;
		return DONE;
	}
	mpfr_ptr products = (mpfr_ptr)(terms + n);
	mp_limb_t *significands = (mp_limb_t *)(products + n);
	for (size_t i = 0; i < n; i++) {
		terms[i] = products + i;
		mpfr_custom_init_set(terms[i], MPFR_ZERO_KIND, 0, limbs * GMP_NUMB_BITS, significands + i * limbs);
	}
	return DONE;
}

static void close_sum(struct job *j) { rnsbench_mpfr.close(j); }
static void get_sum(struct job *j, size_t i, mpfr_ptr value) { rnsbench_mpfr.get(j, i, value); }

// set_sum stores a product's second factor by columns, the order in which it is read.
static void set_sum(struct job *j, int array, size_t i, mpfr_srcptr value) {
	if (j->routine == MAT_MUL && array == ARRAY_Y) i = i % j->cols * j->inner + i / j->cols;
	rnsbench_mpfr.set(j, array, i, value);
}

static void dot(mpfr_ptr z, mpfr_srcptr x, mpfr_srcptr y, mpfr_ptr *products, size_t n) {
	for (size_t i = 0; i < n; i++) mpfr_mul(products[i], x + i, y + i, MPFR_RNDZ);
	mpfr_sum(z, products, n, MPFR_RNDN);
}

static int run_sum(struct job *j, long passes) {
	size_t n = j->length[ARRAY_X];
	mpfr_ptr x = j->array[ARRAY_X], y = j->array[ARRAY_Y], z = j->array[ARRAY_Z], *terms = j->context;
	if (j->routine == SOLVE && j->rows > j->inner) return rnsbench_mpfr.run(j, passes);
	int outcome = DONE;
	while (passes-- > 0 && outcome == DONE) switch (j->routine) {
		case SUM:
		case ADD_INTO: mpfr_sum(z, terms, n, MPFR_RNDN); break;
		case SUB_INTO:
			mpfr_sum(z, terms, n, MPFR_RNDN);
			if (!mpfr_zero_p(z)) mpfr_neg(z, z, MPFR_RNDN);
			break;
		case AXPY:
			for (size_t i = 0; i < n; i++) mpfr_fma(z + i, x + i, y, (mpfr_ptr)j->array[ARRAY_U] + i, MPFR_RNDN);
			break;
		case DOT:
		case MUL_ADD_INTO: dot(z, x, y, terms, n); break;
		case MAT_MUL:
			for (size_t i = 0; i < j->rows; i++)
				for (size_t c = 0; c < j->cols; c++) dot(z + i * j->cols + c, x + i * j->inner, y + c * j->inner, terms, j->inner);
			break;
		default: outcome = dense_routine(j, terms);
	}
	return outcome == NOT_HANDLED ? UNSUPPORTED : outcome;
}

const struct library rnsbench_mpfr_sum = {open_sum, close_sum, set_sum, get_sum, run_sum};
