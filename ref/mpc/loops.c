//go:build cgo

// MPC's loops, rounding to nearest. An mpc_t is its two parts in turn, as a job's arrays hold them.
// Every entry of a result is one sum of products, so both of MPC's ways to such a sum run the same algorithm.
#include <stdlib.h>
#include "library.h"
#include <mpc.h>

typedef const struct job *J;

// The scratch array has three temporaries, and then the factors of a system.
enum { TERM, PARTIAL, RECIPROCAL, TEMPORARIES };
#define SCRATCH(i) ((mpc_ptr)j->array[ARRAY_SCRATCH] + (i))

// The context is NULL, or room for the two arrays of pointers that mpc_dot takes.
static int open_job(struct job *j) {
	j->length[ARRAY_SCRATCH] = 2 * TEMPORARIES + (j->routine == COMPLEX_SOLVE ? j->length[ARRAY_X] : 0);
	for (int a = 0; a < ARRAYS; a++) {
		mpfr_ptr parts = j->array[a] = malloc((j->length[a] + 1) * sizeof *parts);
		for (size_t i = 0; i < j->length[a]; i++) mpfr_init2(parts + i, j->prec);
	}
	return DONE;
}

static int open_dot_job(struct job *j) {
	j->context = calloc(j->length[ARRAY_X] + 1, sizeof(mpc_ptr));
	return open_job(j);
}

static void close_job(struct job *j) {
	for (int a = 0; a < ARRAYS; a++) {
		for (size_t i = 0; i < j->length[a]; i++) mpfr_clear((mpfr_ptr)j->array[a] + i);
		free(j->array[a]);
	}
	free(j->context);
}

static void set_operand(struct job *j, int array, size_t i, mpfr_srcptr value) {
	mpfr_set((mpfr_ptr)j->array[array] + i, value, MPFR_RNDN);
}

static void get_result(struct job *j, size_t i, mpfr_ptr value) {
	mpfr_set_prec(value, j->prec);
	mpfr_set(value, (mpfr_ptr)j->array[ARRAY_Z] + i, MPFR_RNDN);
}

// dot sets z to the sum of n products of adjacent elements of x with elements of y that lie stride apart.
static void dot(J j, mpc_ptr z, mpc_ptr x, mpc_ptr y, size_t stride, size_t n) {
	mpc_ptr *pointers = j->context;
	if (pointers) {
		for (size_t k = 0; k < n; k++) pointers[k] = x + k, pointers[n + k] = y + k * stride;
		mpc_dot(z, pointers, pointers + n, n, MPC_RNDNN);
		return;
	}
	mpc_set_ui(z, 0, MPC_RNDNN);
	for (size_t k = 0; k < n; k++) {
		mpc_mul(SCRATCH(TERM), x + k, y + k * stride, MPC_RNDNN);
		mpc_add(z, z, SCRATCH(TERM), MPC_RNDNN);
	}
}

static void sub_dot(J j, mpc_ptr z, mpc_ptr x, mpc_ptr y, size_t stride, size_t n) {
	dot(j, SCRATCH(PARTIAL), x, y, stride, n);
	mpc_sub(z, z, SCRATCH(PARTIAL), MPC_RNDNN);
}

// larger_part measures a pivot, at less cost than its modulus.
static mpfr_srcptr larger_part(mpc_srcptr x) {
	return mpfr_cmpabs(mpc_realref(x), mpc_imagref(x)) >= 0 ? mpc_realref(x) : mpc_imagref(x);
}

// factor sets a to L and U of the job's X, in Crout's order, and j->signs to the row of X that each row came from.
static int factor(J j, mpc_ptr a) {
	size_t n = j->rows;
	int *rows = j->signs;
	for (size_t i = 0; i < n * n; i++) mpc_set(a + i, (mpc_ptr)j->array[ARRAY_X] + i, MPC_RNDNN);
	for (size_t i = 0; i < n; i++) rows[i] = i;
	for (size_t k = 0; k < n; k++) {
		size_t pivot = k;
		for (size_t i = k; i < n; i++) {
			sub_dot(j, a + i * n + k, a + i * n, a + k, n, k);
			if (mpfr_cmpabs(larger_part(a + i * n + k), larger_part(a + pivot * n + k)) > 0) pivot = i;
		}
		if (mpfr_zero_p(larger_part(a + pivot * n + k))) return SINGULAR;
		for (size_t c = 0; pivot != k && c < n; c++) mpc_swap(a + k * n + c, a + pivot * n + c);
		int row = rows[k];
		rows[k] = rows[pivot];
		rows[pivot] = row;
		mpc_ui_div(SCRATCH(RECIPROCAL), 1, a + k * n + k, MPC_RNDNN);
		for (size_t i = k + 1; i < n; i++) {
			mpc_mul(a + i * n + k, a + i * n + k, SCRATCH(RECIPROCAL), MPC_RNDNN);
			sub_dot(j, a + k * n + i, a + k * n, a + i, n, k);
		}
	}
	return DONE;
}

static int solve(J j, mpc_ptr z, mpc_ptr y) {
	size_t n = j->rows, cols = j->cols;
	mpc_ptr lu = SCRATCH(TEMPORARIES);
	if (factor(j, lu) != DONE) return SINGULAR;
	for (size_t c = 0; c < cols; c++) {
		for (size_t i = 0; i < n; i++) {
			mpc_set(z + i * cols + c, y + j->signs[i] * cols + c, MPC_RNDNN);
			sub_dot(j, z + i * cols + c, lu + i * n, z + c, cols, i);
		}
		for (size_t i = n; i-- > 0;) {
			sub_dot(j, z + i * cols + c, lu + i * n + i + 1, z + (i + 1) * cols + c, cols, n - i - 1);
			mpc_div(z + i * cols + c, z + i * cols + c, lu + i * n + i, MPC_RNDNN);
		}
	}
	return DONE;
}

static int run_once(J j) {
	size_t n = j->length[ARRAY_X] / 2;
	mpc_ptr x = j->array[ARRAY_X], y = j->array[ARRAY_Y], z = j->array[ARRAY_Z];
	switch (j->routine) {
	case COMPLEX_MUL:
		for (size_t i = 0; i < n; i++) mpc_mul(z + i, x + i, y + i, MPC_RNDNN);
		return DONE;
	case COMPLEX_QUO:
		for (size_t i = 0; i < n; i++) mpc_div(z + i, x + i, y + i, MPC_RNDNN);
		return DONE;
	case COMPLEX_DOT: dot(j, z, x, y, 1, n); return DONE;
	case COMPLEX_MAT_MUL:
		for (size_t c = 0; c < j->cols; c++)
			for (size_t i = 0; i < j->rows; i++) dot(j, z + i * j->cols + c, x + i * j->inner, y + c, j->cols, j->inner);
		return DONE;
	case COMPLEX_LU:
		if (factor(j, z) != DONE) return SINGULAR;
		for (size_t i = 0; i < j->rows; i++) mpfr_set_si((mpfr_ptr)(z + n) + i, j->signs[i], MPFR_RNDN);
		return DONE;
	case COMPLEX_SOLVE: return solve(j, z, y);
	default: return UNSUPPORTED;
	}
}

static int run_job(struct job *j, long passes) {
	int outcome = DONE;
	while (passes-- > 0 && outcome == DONE) outcome = run_once(j);
	return outcome;
}

const struct library rnsbench_mpc = {open_job, close_job, set_operand, get_result, run_job};
const struct library rnsbench_mpc_dot = {open_dot_job, close_job, set_operand, get_result, run_job};
