//go:build cgo && flint

// FLINT's nfloat under the shared loops, with FLINT's own vector and matrix
// routines wherever it has them. It rounds the precision up to whole limbs.
#include <stdlib.h>
#include "library.h"
#include <flint/arf.h>
#include <flint/gr.h>
#include <flint/gr_mat.h>
#include <flint/gr_vec.h>
#include <flint/nfloat.h>

typedef ulong number; // the first limb of an element
typedef const struct job *J;
#define CONTEXT ((gr_ctx_struct *)j->context)

static int begin(struct job *j) {
	if (j->routine == LORENZ) j->length[ARRAY_SCRATCH] = 3 * (j->inner + 1);
	if (j->routine == HEAT) j->length[ARRAY_SCRATCH] = 2 * j->length[ARRAY_X];
	j->context = malloc(sizeof(gr_ctx_struct));
	if (nfloat_ctx_init(CONTEXT, j->prec, 0) == GR_SUCCESS) return DONE;
	free(j->context);
	return UNSUPPORTED;
}

static void end(J j) {
	gr_ctx_clear(CONTEXT);
	free(j->context);
}

static void enter(J j) {}

static number *new_array(J j, size_t n) {
	number *a = malloc((n + 1) * CONTEXT->sizeof_elem);
	_nfloat_vec_init(a, n, CONTEXT);
	return a;
}

static void from_mpfr(J j, number *z, mpfr_srcptr x) {
	arf_t t;
	arf_init(t);
	arf_set_mpfr(t, x);
	nfloat_set_arf(z, t, CONTEXT);
	arf_clear(t);
}

static void to_mpfr(J j, mpfr_ptr z, number *x) {
	arf_t t;
	arf_init(t);
	nfloat_get_arf(t, x, CONTEXT);
	mpfr_set_prec(z, NFLOAT_CTX_PREC(CONTEXT));
	arf_get_mpfr(z, t, MPFR_RNDN);
	arf_clear(t);
}

static inline double to_double(J j, number *x) {
	arf_t t;
	arf_init(t);
	nfloat_get_arf(t, x, CONTEXT);
	double d = arf_get_d(t, ARF_RND_NEAR);
	arf_clear(t);
	return d;
}

static inline int op_cmp(J j, number *x, number *y) {
	int sign;
	nfloat_cmp(&sign, x, y, CONTEXT);
	return sign;
}

static inline int op_cmp_abs(J j, number *x, number *y) {
	int sign;
	nfloat_cmpabs(&sign, x, y, CONTEXT);
	return sign;
}

static inline void free_array(J j, number *a, size_t n) { free(a); }
static inline number *at(J j, number *a, size_t i) { return GR_ENTRY(a, i, CONTEXT->sizeof_elem); }
static inline void from_double(J j, number *z, double x) { nfloat_set_d(z, x, CONTEXT); }
static inline void copy(J j, number *z, number *x) { nfloat_set(z, x, CONTEXT); }
static inline void swap_values(J j, number *x, number *y) { nfloat_swap(x, y, CONTEXT); }
static inline void set_zero(J j, number *z) { nfloat_zero(z, CONTEXT); }
static inline void op_add(J j, number *z, number *x, number *y) { nfloat_add(z, x, y, CONTEXT); }
static inline void op_sub(J j, number *z, number *x, number *y) { nfloat_sub(z, x, y, CONTEXT); }
static inline void op_mul(J j, number *z, number *x, number *y) { nfloat_mul(z, x, y, CONTEXT); }
static inline void op_quo(J j, number *z, number *x, number *y) { nfloat_div(z, x, y, CONTEXT); }
static inline void op_sqrt(J j, number *z, number *x) { nfloat_sqrt(z, x, CONTEXT); }
static inline int op_is_zero(J j, number *x) { return NFLOAT_IS_ZERO(x); }

typedef int (*unary_function)(nfloat_ptr, nfloat_srcptr, gr_ctx_t);
typedef int (*binary_function)(nfloat_ptr, nfloat_srcptr, nfloat_srcptr, gr_ctx_t);
#define COLUMN(mpfr, flint, ntl) flint
#include "functions.h"
static inline void op_unary(J j, unary_function f, number *z, number *x) { f(z, x, CONTEXT); }
static inline void op_binary(J j, binary_function f, number *z, number *x, number *y) { f(z, x, y, CONTEXT); }

#include "view.h"
#include "dense.h"
#include "lorenz.h"

static void complex_context(J j, gr_ctx_t ctx) { nfloat_complex_ctx_init(ctx, j->prec, 0); }
static int complex_product(J j, gr_mat_t z, gr_mat_t x, gr_mat_t y, gr_ctx_t ctx) { return nfloat_complex_mat_mul(z, x, y, ctx); }
static int complex_solve(J j, gr_mat_t z, gr_mat_t x, gr_mat_t y, gr_ctx_t ctx) { return gr_mat_nonsingular_solve_lu(z, x, y, ctx) == GR_SUCCESS; }
static int complex_dot(J j, number *z, number *x, number *y, slong n, gr_ctx_t ctx) { return _nfloat_complex_vec_dot(z, NULL, 0, x, y, n, ctx); }

static int complex_lu(J j, slong *rows, gr_mat_t z, gr_mat_t x, gr_ctx_t ctx) {
	slong rank;
	return gr_mat_lu(&rank, rows, z, x, 1, ctx) == GR_SUCCESS && rank == x->r;
}

#include "complex.h"

// vector_heat takes the steps of heat in loops.h, with each operation on a whole vector.
static int vector_heat(J j) {
	slong n = j->length[ARRAY_X];
	number *u = j->array[ARRAY_Z], *first = j->array[ARRAY_SCRATCH], *second = at(j, first, n); // differences
	int status = _nfloat_vec_set(u, j->array[ARRAY_X], n, CONTEXT);
	for (size_t step = 0; step < j->steps; step++) {
		status |= _nfloat_vec_sub(first, at(j, u, 1), u, n - 1, CONTEXT);
		status |= _nfloat_vec_sub(second, at(j, first, 1), first, n - 2, CONTEXT);
		status |= _nfloat_vec_addmul_scalar(at(j, u, 1), second, n - 2, j->array[ARRAY_Y], CONTEXT);
	}
	return status;
}

static int own_routine(J j) {
	slong n = j->length[ARRAY_X];
	number *x = j->array[ARRAY_X], *y = j->array[ARRAY_Y], *u = j->array[ARRAY_U], *z = j->array[ARRAY_Z];
	int status;
	switch (j->routine) {
	case ADD: status = _nfloat_vec_add(z, x, y, n, CONTEXT); break;
	case SUB: status = _nfloat_vec_sub(z, x, y, n, CONTEXT); break;
	case MUL: status = _nfloat_vec_mul(z, x, y, n, CONTEXT); break;
	case COPY: status = _nfloat_vec_set(z, x, n, CONTEXT); break;
	case FMA:
		status = _nfloat_vec_mul(z, x, y, n, CONTEXT);
		status |= _nfloat_vec_add(z, z, u, n, CONTEXT);
		break;
	case AXPY:
		status = _nfloat_vec_set(z, u, n, CONTEXT);
		status |= _nfloat_vec_addmul_scalar(z, x, n, y, CONTEXT);
		break;
	case HEAT: status = vector_heat(j); break;
	case MUL_ADD_INTO:
	case DOT: status = _nfloat_vec_dot(z, NULL, 0, x, y, n, CONTEXT); break;
	case LORENZ: return lorenz(j);
	case SOLVE: return j->rows == j->inner ? matrix_routine(j) : NOT_HANDLED;
	default: return j->routine >= MAT_MUL ? matrix_routine(j) : NOT_HANDLED;
	}
	return status == GR_SUCCESS ? DONE : UNSUPPORTED;
}

#include "loops.h"

const struct library rnsbench_flint = LOOPS;
