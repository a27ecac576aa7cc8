/* rnsfp_mpc.h: linear algebra on arrays of mpc_t, one call for each job.
 *
 * The rules are those of rnsfp_mpfr.h, for each part of each element. A leading dimension counts
 * elements of the type mpc_t. For "mpc_t a[N]", pass a[0]. The two parts of a result may have
 * different precisions and rounding modes.
 *
 * All of this is in the header, so the library itself does not link MPC.
 */
#ifndef RNSFP_MPC_H
#define RNSFP_MPC_H

#include "rnsfp_mpfr.h"

#include <mpc.h>

/* An mpc_t is its two parts in turn. */
static inline rnsfp_array_ rnsfp_describe_mpc_(rnsfp_order order, size_t rows, size_t cols, mpc_srcptr first, size_t ld, int triangle) {
    rnsfp_array_ a = rnsfp_describe_(order, rows, cols, (mpfr_srcptr)first, ld, triangle);
    a.parts = 2;
    return a;
}

static inline rnsfp_array_ rnsfp_rounded_mpc_(rnsfp_array_ a, mpc_rnd_t rnd) {
    a.rnd[0] = MPC_RND_RE(rnd);
    a.rnd[1] = MPC_RND_IM(rnd);
    return a;
}

/* c = a b, where a is m x k and b is k x n. Each part is the exact sum of its real products, rounded once. */
static inline rnsfp_status rnsfp_mpc_mul(rnsfp_order order, size_t m, size_t n, size_t k, mpc_ptr c, size_t ldc,
                                         mpc_srcptr a, size_t lda, mpc_srcptr b, size_t ldb, mpc_rnd_t rnd) {
    return rnsfp_mul_(rnsfp_rounded_mpc_(rnsfp_describe_mpc_(order, m, n, c, ldc, 0), rnd),
                      rnsfp_describe_mpc_(order, m, k, a, lda, 0), rnsfp_describe_mpc_(order, k, n, b, ldb, 0));
}

/* Solves a x = b, where a is n x n and b is n x nrhs, correctly rounded. *undecided counts parts, as
 * rnsfp_mpfr_solve_report counts entries; the pointer may be NULL. */
static inline rnsfp_status rnsfp_mpc_solve(rnsfp_order order, size_t n, size_t nrhs, mpc_ptr x, size_t ldx, size_t *undecided,
                                           mpc_srcptr a, size_t lda, mpc_srcptr b, size_t ldb, mpc_rnd_t rnd) {
    return rnsfp_solve_(rnsfp_rounded_mpc_(rnsfp_describe_mpc_(order, n, nrhs, x, ldx, 0), rnd), undecided,
                        rnsfp_describe_mpc_(order, n, n, a, lda, 0), rnsfp_describe_mpc_(order, n, nrhs, b, ldb, 0));
}

/* a = l l^H. Reads only the lower triangle of a, whose diagonal must be real, and writes all of l. */
static inline rnsfp_status rnsfp_mpc_cholesky(rnsfp_order order, size_t n, mpc_ptr l, size_t ldl, mpc_srcptr a, size_t lda) {
    return rnsfp_cholesky_(rnsfp_describe_mpc_(order, n, n, l, ldl, 0), rnsfp_describe_mpc_(order, n, n, a, lda, RNSFP_LOWER));
}

/* Solves t x = b, and reads only that triangle of t. */
static inline rnsfp_status rnsfp_mpc_solve_triangular(rnsfp_order order, rnsfp_triangle triangle, size_t n, size_t nrhs,
                                                      mpc_ptr x, size_t ldx, mpc_srcptr t, size_t ldt, mpc_srcptr b, size_t ldb) {
    return rnsfp_solve_triangular_(rnsfp_describe_mpc_(order, n, nrhs, x, ldx, 0), rnsfp_describe_mpc_(order, n, n, t, ldt, (int)triangle),
                                   rnsfp_describe_mpc_(order, n, nrhs, b, ldb, 0));
}

/* The n real eigenvalues of a Hermitian matrix in ascending order, and an eigenvector for each in the
 * columns of vectors, which may be NULL. Reads only the lower triangle of a, whose diagonal must be real. */
static inline rnsfp_status rnsfp_mpc_eigen_herm(rnsfp_order order, size_t n, mpfr_ptr values, mpc_ptr vectors, size_t ldv,
                                                mpc_srcptr a, size_t lda) {
    return rnsfp_eigen_sym_(rnsfp_describe_(RNSFP_ROW_MAJOR, n, 1, values, 1, 0), rnsfp_describe_mpc_(order, n, n, vectors, ldv, 0),
                            rnsfp_describe_mpc_(order, n, n, a, lda, RNSFP_LOWER));
}

/* These convert once for many calls of rnsfp.h. The first makes a complex matrix. The second
 * takes a real one too, and sets each element of z as mpc_set would. */
static inline rnsfp_status rnsfp_from_mpc(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_order order, size_t rows, size_t cols,
                                          mpc_srcptr a, size_t lda) {
    return rnsfp_from_(z, ctx, rnsfp_describe_mpc_(order, rows, cols, a, lda, 0));
}

static inline rnsfp_status rnsfp_to_mpc(rnsfp_order order, mpc_ptr z, size_t ldz, rnsfp_matrix a, mpc_rnd_t rnd) {
    size_t rows = 0, cols = 0;
    rnsfp_status status = rnsfp_shape(&rows, &cols, a);
    return status == RNSFP_OK ? rnsfp_to_(rnsfp_rounded_mpc_(rnsfp_describe_mpc_(order, rows, cols, z, ldz, 0), rnd), a) : status;
}

#endif
