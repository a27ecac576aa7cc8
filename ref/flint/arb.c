//go:build cgo && flint

// Arb's balls under the shared loops, with its own matrix routines. A result is the midpoint.
#include <stdlib.h>
#include "library.h"
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/arb_mat.h>
#include <flint/gr.h>
#include <flint/gr_mat.h>
#include <flint/gr_vec.h>

typedef arb_struct number;
typedef const struct job *J;
#define CONTEXT ((gr_ctx_struct *)j->context)

static int begin(struct job *j) {
	if (j->routine == LORENZ) j->length[ARRAY_SCRATCH] = 3 * (j->inner + 1);
	j->context = malloc(sizeof(gr_ctx_struct));
	gr_ctx_init_real_arb(CONTEXT, j->prec);
	return DONE;
}

static void end(J j) {
	gr_ctx_clear(CONTEXT);
	free(j->context);
}

static void enter(J j) {}

static void to_mpfr(J j, mpfr_ptr z, number *x) {
	mpfr_set_prec(z, FLINT_MAX(j->prec, arb_bits(x)));
	arf_get_mpfr(z, arb_midref(x), MPFR_RNDN);
}

static inline number *new_array(J j, size_t n) { return _arb_vec_init(n + 1); }
static inline void free_array(J j, number *a, size_t n) { _arb_vec_clear(a, n + 1); }
static inline number *at(J j, number *a, size_t i) { return a + i; }
static inline void from_mpfr(J j, number *z, mpfr_srcptr x) { arf_set_mpfr(arb_midref(z), x); }
static inline void from_double(J j, number *z, double x) { arb_set_d(z, x); }
static inline double to_double(J j, number *x) { return arf_get_d(arb_midref(x), ARF_RND_NEAR); }
static inline void copy(J j, number *z, number *x) { arb_set_round(z, x, j->prec); }
static inline void swap_values(J j, number *x, number *y) { arb_swap(x, y); }
static inline void set_zero(J j, number *z) { arb_zero(z); }
static inline void op_add(J j, number *z, number *x, number *y) { arb_add(z, x, y, j->prec); }
static inline void op_sub(J j, number *z, number *x, number *y) { arb_sub(z, x, y, j->prec); }
static inline void op_mul(J j, number *z, number *x, number *y) { arb_mul(z, x, y, j->prec); }
static inline void op_quo(J j, number *z, number *x, number *y) { arb_div(z, x, y, j->prec); }
static inline void op_sqrt(J j, number *z, number *x) { arb_sqrt(z, x, j->prec); }
static inline int op_cmp(J j, number *x, number *y) { return arf_cmp(arb_midref(x), arb_midref(y)); }
static inline int op_cmp_abs(J j, number *x, number *y) { return arf_cmpabs(arb_midref(x), arb_midref(y)); }
static inline int op_is_zero(J j, number *x) { return arb_contains_zero(x); }

#include "view.h"
#include "lorenz.h"

// eigen_sym calls the QR algorithm for general complex matrices, the only one that Arb has,
// and keeps the real parts. It leaves out the proof, which would cost more and may fail on clusters.
static int eigen_sym(J j, arb_mat_t x) {
	slong n = j->rows;
	number *z = j->array[ARRAY_Z];
	acb_ptr values = _acb_vec_init(n);
	acb_mat_t a, vectors;
	acb_mat_init(a, n, n);
	acb_mat_init(vectors, n, n);
	acb_mat_set_arb_mat(a, x);
	int converged = acb_mat_approx_eig_qr(values, NULL, j->cols ? vectors : NULL, a, NULL, 0, j->prec);
	for (slong c = 0; c < n; c++) {
		slong rank = 0;
		for (slong k = 0; k < n; k++) {
			int order = op_cmp(j, acb_realref(values + k), acb_realref(values + c));
			rank += order < 0 || (order == 0 && k < c);
		}
		arb_set(z + rank, acb_realref(values + c));
		for (slong i = 0; j->cols && i < n; i++) arb_swap(z + n + i * n + rank, acb_realref(acb_mat_entry(vectors, i, c)));
	}
	acb_mat_clear(a);
	acb_mat_clear(vectors);
	_acb_vec_clear(values, n);
	return converged ? DONE : UNSUPPORTED;
}

// enclose finds a solution, an inverse or a determinant, in Arb's default way or with a preconditioner.
static int enclose(J j, arb_mat_t z, arb_mat_t x, arb_mat_t y, int preconditioned) {
	if (j->routine == DET) {
		(preconditioned ? arb_mat_det_precond : arb_mat_det)(z->entries, x, j->prec);
		return !arb_contains_zero(z->entries);
	}
	if (j->routine == INVERSE) arb_mat_one(y = z);
	return (preconditioned ? arb_mat_solve_precond : arb_mat_solve)(z, x, y, j->prec);
}

// proved_bits returns how far the widest radius of the first n results lies below the largest of them.
static slong proved_bits(J j, size_t n) {
	number *z = j->array[ARRAY_Z], *largest = z, *widest = z;
	for (size_t i = 0; i < n; i++) {
		if (op_cmp_abs(j, z + i, largest) > 0) largest = z + i;
		if (mag_cmp(arb_radref(z + i), arb_radref(widest)) > 0) widest = z + i;
	}
	arb_t ball;
	arb_init(ball);
	arb_set(ball, largest);
	mag_set(arb_radref(ball), arb_radref(widest));
	slong bits = arb_rel_accuracy_bits(ball);
	arb_clear(ball);
	return FLINT_MAX(0, FLINT_MIN(bits, j->prec));
}

// is_narrow reports whether the results lose under a quarter of the precision, and under 512 bits.
static int is_narrow(J j) { return proved_bits(j, j->length[ARRAY_Z]) + 1 >= j->prec - FLINT_MIN(j->prec / 4, 512); }

// exponential gives Arb a matrix of its own, since it may exchange that one's storage.
static int exponential(J j, arb_mat_t z, arb_mat_t x) {
	size_t entries = j->rows * j->rows;
	arb_mat_t own;
	arb_mat_init(own, j->rows, j->rows);
	arb_mat_exp(own, x, j->prec);
	arb_mat_swap_entrywise(z, own);
	arb_mat_clear(own);
	arb_set_si(at(j, j->array[ARRAY_Z], entries), proved_bits(j, entries));
	return DONE;
}

// eigen finds the pairs of a real or a complex matrix by the QR algorithm, and then encloses them.
// The results are the approximate pairs, so that a proof that fails shows only as 0 bits.
static int eigen(J j) {
	slong n = j->rows, parts = j->routine == COMPLEX_EIGEN ? 2 : 1, bits = j->prec;
	number *x = j->array[ARRAY_X], *z = j->array[ARRAY_Z];
	acb_ptr values = (acb_ptr)z, enclosures = _acb_vec_init(n);
	acb_mat_t a, vectors, enclosed;
	acb_mat_init(a, n, n);
	acb_mat_init(vectors, n, n);
	acb_mat_init(enclosed, n, n);
	for (slong k = 0; k < n * n; k++) _arb_vec_set((number *)acb_mat_entry(a, k / n, k % n), x + parts * k, parts);
	int converged = acb_mat_approx_eig_qr(values, NULL, vectors, a, NULL, 0, j->prec);
	if (!acb_mat_eig_simple(enclosures, NULL, enclosed, a, values, vectors, j->prec)) bits = 0;
	for (slong k = 0; k < n; k++) bits = FLINT_MAX(0, FLINT_MIN(bits, acb_rel_accuracy_bits(enclosures + k)));
	for (slong k = 0; k < n * n; k++) acb_swap(values + n + k, acb_mat_entry(vectors, k / n, k % n));
	arb_set_si(z + 2 * n * (n + 1), bits);
	acb_mat_clear(a);
	acb_mat_clear(vectors);
	acb_mat_clear(enclosed);
	_acb_vec_clear(enclosures, n);
	return converged ? DONE : UNSUPPORTED;
}

// matrix_routine relies on an arb_mat_t being a gr_mat_t of balls, as FLINT does.
//
// At a high precision Arb's default is to eliminate on balls, which can widen until they
// say nothing. If the first pass shows that, it and the later ones precondition, as a user would.
static int matrix_routine(J j) {
	gr_mat_t views[3];
	view_job(j, views[0], views[1], views[2]);
	arb_mat_struct *x = (void *)views[0], *y = (void *)views[1], *z = (void *)views[2];
	int outcome, *preconditioned = j->signs;
	if (j->routine == EIGEN_SYM) {
		outcome = eigen_sym(j, x);
	} else if (j->routine == MAT_EXP) {
		outcome = exponential(j, z, x);
	} else {
		if (!*preconditioned) *preconditioned = !enclose(j, z, x, y, 0) || !is_narrow(j);
		outcome = !*preconditioned || enclose(j, z, x, y, 1) ? DONE : SINGULAR;
	}
	free_views(views[0], views[1], views[2]);
	return outcome;
}

// Sums of products and LU take acb's faster forms, which compute only midpoints. A solution is proved, as ours is.
static void complex_context(J j, gr_ctx_t ctx) { gr_ctx_init_complex_acb(ctx, j->prec); }
static int complex_lu(J j, slong *rows, gr_mat_t z, gr_mat_t x, gr_ctx_t ctx) { return acb_mat_approx_lu(rows, (void *)z, (void *)x, j->prec); }
static int complex_solve(J j, gr_mat_t z, gr_mat_t x, gr_mat_t y, gr_ctx_t ctx) {
	int *preconditioned = j->signs; // as in matrix_routine
	if (!*preconditioned) *preconditioned = !acb_mat_solve((void *)z, (void *)x, (void *)y, j->prec) || !is_narrow(j);
	return !*preconditioned || acb_mat_solve_precond((void *)z, (void *)x, (void *)y, j->prec);
}

static int complex_product(J j, gr_mat_t z, gr_mat_t x, gr_mat_t y, gr_ctx_t ctx) {
	acb_mat_approx_mul((void *)z, (void *)x, (void *)y, j->prec);
	return GR_SUCCESS;
}

static int complex_dot(J j, number *z, number *x, number *y, slong n, gr_ctx_t ctx) {
	acb_approx_dot((acb_ptr)z, NULL, 0, (acb_ptr)x, 1, (acb_ptr)y, 1, n, j->prec);
	return GR_SUCCESS;
}

#include "complex.h"

static int own_routine(J j) {
	switch (j->routine) {
	case SOLVE: return j->rows == j->inner ? matrix_routine(j) : NOT_HANDLED;
	case INVERSE:
	case DET:
	case MAT_EXP:
	case EIGEN_SYM: return matrix_routine(j);
	case EIGEN:
	case COMPLEX_EIGEN: return eigen(j);
	case LORENZ: return lorenz(j);
	default: return NOT_HANDLED;
	}
}

#include "loops.h"

const struct library rnsbench_arb = LOOPS;
