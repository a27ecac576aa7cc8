/* rnsfp_mpfr.h: linear algebra on arrays of mpfr_t, one call for each job.
 *
 * A matrix is a pointer to its first element and a leading dimension, as in LAPACKE:
 * element (i, j) is a[i * lda + j] in row-major order, and a[i + j * lda] in column-major
 * order. For "mpfr_t a[N]", pass a[0]. Results must be initialised, and may overlap the
 * operands. After a failure they are unchanged.
 *
 * Operands are taken exactly, and every element may have its own precision. The product and
 * the solution are rounded once to the precision of each result, within MPFR's current exponent
 * range, and raise MPFR's flags as one of its own functions would. The other jobs work to nearest
 * at the largest precision among their arrays, and always raise the inexact flag.
 *
 * Exponents may lie anywhere in MPFR's range. If those in one array are so far apart that the work
 * needs more than the range of rnsfp.h, the status is RNSFP_ERR_RANGE or RNSFP_ERR_NOT_FINITE.
 *
 * All of this is in the header, so the library itself does not link MPFR.
 */
#ifndef RNSFP_MPFR_H
#define RNSFP_MPFR_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <mpfr.h>

#include "rnsfp.h"

#if GMP_NUMB_BITS != 64
#error "rnsfp_mpfr.h needs limbs of 64 bits"
#endif

/* The values are those of CBLAS. */
typedef enum rnsfp_order { RNSFP_ROW_MAJOR = 101, RNSFP_COL_MAJOR = 102 } rnsfp_order;
typedef enum rnsfp_triangle { RNSFP_UPPER = 121, RNSFP_LOWER = 122 } rnsfp_triangle;

/* c = a b, where a is m x k and b is k x n. Each element is the exact one rounded once. */
static inline rnsfp_status rnsfp_mpfr_mul(rnsfp_order order, size_t m, size_t n, size_t k, mpfr_ptr c, size_t ldc,
                                          mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb, mpfr_rnd_t rnd);

/* Solves a x = b, where a is n x n and b is n x nrhs, correctly rounded as by rnsfp_solve. */
static inline rnsfp_status rnsfp_mpfr_solve(rnsfp_order order, size_t n, size_t nrhs, mpfr_ptr x, size_t ldx,
                                            mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb, mpfr_rnd_t rnd);

/* The same, and sets *undecided to the number of entries that rnsfp_solve leaves undecided. An entry
 * is counted too if its value is right but it may or may not be exact. The pointer may be NULL. */
static inline rnsfp_status rnsfp_mpfr_solve_report(rnsfp_order order, size_t n, size_t nrhs, mpfr_ptr x, size_t ldx,
                                                   size_t *undecided, mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb,
                                                   mpfr_rnd_t rnd);

/* a = l l^T. Reads only the lower triangle of a, and writes all of l, with zeros above. */
static inline rnsfp_status rnsfp_mpfr_cholesky(rnsfp_order order, size_t n, mpfr_ptr l, size_t ldl,
                                               mpfr_srcptr a, size_t lda);

/* Solves t x = b, and reads only that triangle of t. */
static inline rnsfp_status rnsfp_mpfr_solve_triangular(rnsfp_order order, rnsfp_triangle triangle, size_t n, size_t nrhs,
                                                       mpfr_ptr x, size_t ldx, mpfr_srcptr t, size_t ldt,
                                                       mpfr_srcptr b, size_t ldb);

/* The n eigenvalues in ascending order, and an eigenvector for each in the columns of
 * vectors, which may be NULL. Reads only the lower triangle of a. */
static inline rnsfp_status rnsfp_mpfr_eigen_sym(rnsfp_order order, size_t n, mpfr_ptr values, mpfr_ptr vectors, size_t ldv,
                                                mpfr_srcptr a, size_t lda);

/* These convert once for many calls of rnsfp.h. The first makes a new matrix, rounded in the context's
 * mode. The second sets each element of z as mpfr_set would, with its range and its flags. */
static inline rnsfp_status rnsfp_from_mpfr(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_order order, size_t rows, size_t cols,
                                           mpfr_srcptr a, size_t lda);
static inline rnsfp_status rnsfp_to_mpfr(rnsfp_order order, mpfr_ptr z, size_t ldz, rnsfp_matrix a, mpfr_rnd_t rnd);

/* ---- The implementation. Names that end in _ are private. ---- */

/* The library's numbers have exponents, in MPFR's sense, from -RNSFP_TOP_ to RNSFP_TOP_. */
#define RNSFP_TOP_ (((int64_t)1 << 30) - 1)

/* The arrays of rnsfp_from_limbs, in one block that starts at limbs. */
typedef struct {
    uint64_t *limbs;
    int64_t *exponents;
    uint8_t *kinds;
    long prec;
} rnsfp_packed_;

/* A caller's array in the order of its storage: lines of some length, ld elements apart. */
typedef struct {
    mpfr_srcptr first;
    size_t lines, length, ld;
    rnsfp_order order;
    int triangle; /* the part that may be read, or 0 for all */

    mpfr_prec_t prec; /* the largest in the array */
    int64_t shift;    /* the array is its matrix times 2^shift, */
    int negated;      /* and times -1 if this is 1 */
    rnsfp_matrix matrix;
    rnsfp_packed_ packed; /* a result that waits to be stored */
} rnsfp_array_;

static inline rnsfp_array_ rnsfp_describe_(rnsfp_order order, size_t rows, size_t cols, mpfr_srcptr first, size_t ld, int triangle) {
    rnsfp_array_ a;
    memset(&a, 0, sizeof a);
    a.first = first;
    a.lines = order == RNSFP_ROW_MAJOR ? rows : cols;
    a.length = order == RNSFP_ROW_MAJOR ? cols : rows;
    a.ld = ld;
    a.order = order;
    a.triangle = triangle;
    a.prec = RNSFP_PREC_MIN;
    return a;
}

static inline mpfr_srcptr rnsfp_at_(const rnsfp_array_ *a, size_t line, size_t place) { return a->first + line * a->ld + place; }

/* The places in a line at which the part that may be read starts and ends. */
static inline size_t rnsfp_start_(const rnsfp_array_ *a, size_t line) {
    return a->triangle == (a->order == RNSFP_ROW_MAJOR ? RNSFP_UPPER : RNSFP_LOWER) ? line : 0;
}

static inline size_t rnsfp_end_(const rnsfp_array_ *a, size_t line) {
    return a->triangle == (a->order == RNSFP_ROW_MAJOR ? RNSFP_LOWER : RNSFP_UPPER) ? line + 1 : a->length;
}

/* Checks an array and finds its precision. If centre is set and its exponents are extreme,
 * it also gets an even shift that centres them in the library's range. */
static inline rnsfp_status rnsfp_survey_(rnsfp_array_ *a, int centre) {
    int64_t least = INT64_MAX, most = INT64_MIN;
    mpfr_prec_t prec = a->prec;
    if (a->order != RNSFP_ROW_MAJOR && a->order != RNSFP_COL_MAJOR)
        return rnsfp_fail(RNSFP_ERR_ARGUMENT, "the order is neither RNSFP_ROW_MAJOR nor RNSFP_COL_MAJOR");
    if (a->lines == 0 || a->length == 0) return RNSFP_OK;
    if (a->first == NULL) return rnsfp_fail(RNSFP_ERR_ARGUMENT, "an array is NULL");
    if (a->ld < a->length)
        return rnsfp_fail(RNSFP_ERR_SHAPE, a->order == RNSFP_ROW_MAJOR ? "a leading dimension is less than the number of columns"
                                                                       : "a leading dimension is less than the number of rows");
    if (a->ld > SIZE_MAX / sizeof(mpfr_t) / a->lines) return rnsfp_fail(RNSFP_ERR_SHAPE, "a dimension is negative or far too large");
    for (size_t i = 0; i < a->lines; i++)
        for (size_t j = rnsfp_start_(a, i), end = rnsfp_end_(a, i); j < end; j++) {
            mpfr_srcptr x = rnsfp_at_(a, i, j);
            if (mpfr_get_prec(x) > prec) prec = mpfr_get_prec(x);
            if (!centre || !mpfr_regular_p(x)) continue;
            if (mpfr_custom_get_exp(x) < least) least = mpfr_custom_get_exp(x);
            if (mpfr_custom_get_exp(x) > most) most = mpfr_custom_get_exp(x);
        }
    a->prec = prec;
    if (least < -RNSFP_TOP_ / 4 || most > RNSFP_TOP_ / 4) a->shift = (least + most) / 4 * 2;
    return RNSFP_OK;
}

static inline rnsfp_status rnsfp_allocate_(rnsfp_packed_ *p, size_t count, long prec) {
    size_t width = RNSFP_WIDTH(prec), each = 8 * width + 9;
    p->limbs = count < SIZE_MAX / each ? (uint64_t *)malloc(count * each + 1) : NULL;
    if (p->limbs == NULL) {
        rnsfp_fail(RNSFP_ERR_MEMORY, "there is not enough memory to convert an array");
        return RNSFP_ERR_MEMORY;
    }
    p->exponents = (int64_t *)(p->limbs + count * width);
    p->kinds = (uint8_t *)(p->exponents + count);
    p->prec = prec;
    return RNSFP_OK;
}

/* Makes the matrix of a surveyed array. */
static inline rnsfp_status rnsfp_import_(rnsfp_matrix *z, rnsfp_context ctx, const rnsfp_array_ *a) {
    size_t width = RNSFP_WIDTH(a->prec);
    rnsfp_packed_ p;
    rnsfp_matrix lines;
    rnsfp_status status = rnsfp_allocate_(&p, a->lines * a->length, a->prec);
    if (status != RNSFP_OK) return status;
    for (size_t i = 0, n = 0; i < a->lines && a->length > 0; i++) {
        size_t start = rnsfp_start_(a, i), end = rnsfp_end_(a, i);
        for (size_t j = 0; j < a->length; j++, n++) {
            mpfr_srcptr x = rnsfp_at_(a, i, j);
            uint64_t *limbs = p.limbs + n * width;
            size_t used = 0;
            int kind = RNSFP_FINITE;
            p.exponents[n] = 0;
            if (start <= j && j < end) {
                kind = mpfr_nan_p(x) ? RNSFP_NAN : ((mpfr_signbit(x) != 0) ^ a->negated) + (mpfr_inf_p(x) ? RNSFP_INFINITE : RNSFP_FINITE);
                if (mpfr_regular_p(x)) {
                    used = RNSFP_WIDTH(mpfr_get_prec(x));
                    memcpy(limbs, mpfr_custom_get_significand(x), 8 * used);
                    p.exponents[n] = (int64_t)mpfr_custom_get_exp(x) - a->shift - 64 * (int64_t)used;
                }
            }
            if (used < width) memset(limbs + used, 0, 8 * (width - used));
            p.kinds[n] = (uint8_t)kind;
        }
    }
    status = rnsfp_from_limbs(a->order == RNSFP_ROW_MAJOR ? z : &lines, ctx, a->lines, a->length, p.kinds, p.exponents, p.limbs, width);
    free(p.limbs);
    if (status == RNSFP_OK && a->order == RNSFP_COL_MAJOR) {
        status = rnsfp_transpose(z, lines);
        rnsfp_matrix_free(lines);
    }
    return status;
}

/* Exports a into z->packed, in z's order. The caller frees z->packed.limbs, even after a failure. */
static inline rnsfp_status rnsfp_export_(rnsfp_array_ *z, rnsfp_matrix a) {
    rnsfp_packed_ *p = &z->packed;
    rnsfp_matrix lines = a;
    long prec = 0;
    rnsfp_status status = rnsfp_precision(&prec, a);
    if (status == RNSFP_OK) status = rnsfp_allocate_(p, z->lines * z->length, prec);
    if (status == RNSFP_OK && z->order == RNSFP_COL_MAJOR) status = rnsfp_transpose(&lines, a);
    if (status == RNSFP_OK) status = rnsfp_to_limbs(p->kinds, p->exponents, p->limbs, RNSFP_WIDTH(prec), lines, RNSFP_TOP_BIT_SET);
    if (lines.id != a.id) rnsfp_matrix_free(lines);
    return status;
}

/* Refuses an exported result that may have left the library's range. Rounding to odd takes
 * an overflow to the largest number and an underflow to the least. */
static inline rnsfp_status rnsfp_check_range_(const rnsfp_array_ *z) {
    for (size_t n = 0; n < z->lines * z->length; n++) {
        int64_t top = z->packed.exponents[n] + 64 * (int64_t)RNSFP_WIDTH(z->packed.prec);
        if (top <= -RNSFP_TOP_ || top >= RNSFP_TOP_)
            return rnsfp_fail(RNSFP_ERR_RANGE, "the operands' exponents are so far apart that a result lies outside the library's range");
    }
    return RNSFP_OK;
}

/* Rounds the exported elements into the array. MPFR applies its range and raises its flags. */
static inline void rnsfp_store_(const rnsfp_array_ *z, mpfr_rnd_t rnd) {
    /* Any shift past the limit overflows or underflows in every range, and the limit itself cannot wrap around. */
    const int64_t limit = ((int64_t)1 << 62) + 4 * RNSFP_TOP_, shift = z->shift < -limit ? -limit : z->shift > limit ? limit : z->shift;
    const mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    const size_t width = RNSFP_WIDTH(z->packed.prec);
    for (size_t i = 0, n = 0; i < z->lines && z->length > 0; i++)
        for (size_t j = 0; j < z->length; j++, n++) {
            mpfr_ptr x = (mpfr_ptr)rnsfp_at_(z, i, j);
            uint64_t *limbs = z->packed.limbs + n * width;
            int kind = z->packed.kinds[n], sign = 1 - 2 * ((kind & RNSFP_NEGATIVE) ^ z->negated);
            mpfr_exp_t exponent = (mpfr_exp_t)(z->packed.exponents[n] + shift), top = exponent + 64 * (mpfr_exp_t)width;
            if (kind & RNSFP_NAN) {
                mpfr_set_nan(x);
            } else if (kind & RNSFP_INFINITE) {
                mpfr_set_inf(x, sign);
            } else if (limbs[width - 1] == 0) {
                mpfr_set_zero(x, sign);
            } else if (emin <= top && top <= emax) {
                mpfr_t view; /* the limbs are in MPFR's own form */
                mpfr_custom_init_set(view, MPFR_REGULAR_KIND, top, z->packed.prec, limbs);
                mpfr_set4(x, view, rnd, sign);
            } else {
                mpz_t integer;
                mpfr_set_z_2exp(x, mpz_roinit_n(integer, (mp_limb_t *)limbs, sign * (mp_size_t)width), exponent, rnd);
            }
        }
}

/* One call. A job that is rounded once computes to odd, with two more bits than any result has.
 * MPFR's rounding of that is the rounding of the exact value, in any mode, precision and range. */
typedef struct {
    rnsfp_array_ arrays[3]; /* the operands, and then the results */
    int operands, count;
    int rounded_once;
    mpfr_rnd_t rnd;
} rnsfp_job_;

/* Checks the job's arrays and imports its operands. */
static inline rnsfp_status rnsfp_begin_(rnsfp_job_ *job, int operands, int count, int rounded_once, mpfr_rnd_t rnd) {
    mpfr_prec_t prec = RNSFP_PREC_MIN;
    rnsfp_context ctx;
    rnsfp_status status = RNSFP_OK;
    job->operands = operands;
    job->count = count;
    job->rounded_once = rounded_once;
    job->rnd = rnd;
    if ((int)rnd < MPFR_RNDN || (int)rnd > MPFR_RNDF) return rnsfp_fail(RNSFP_ERR_ARGUMENT, "rnd is none of MPFR's rounding modes");
    for (int i = 0; i < count; i++) {
        rnsfp_array_ *a = &job->arrays[i];
        if ((status = rnsfp_survey_(a, i < operands)) != RNSFP_OK) return status;
        if (a->prec > RNSFP_PREC_MAX) return rnsfp_context_new(&ctx, a->prec, RNSFP_TO_NEAREST, 0); /* for its message */
        mpfr_prec_t need = a->prec + (rounded_once && i >= operands ? 2 : 0);
        if (need > prec) prec = need;
    }
    if ((status = rnsfp_context_new(&ctx, prec, rounded_once ? RNSFP_TO_ODD : RNSFP_TO_NEAREST, 0)) != RNSFP_OK) return status;
    for (int i = 0; i < operands && status == RNSFP_OK; i++) status = rnsfp_import_(&job->arrays[i].matrix, ctx, &job->arrays[i]);
    rnsfp_context_free(ctx);
    return status;
}

/* Stores the job's results if all went well, and frees its memory. */
static inline rnsfp_status rnsfp_finish_(rnsfp_job_ *job, rnsfp_status status) {
    for (int i = job->operands; i < job->count; i++) {
        if (status == RNSFP_OK) status = rnsfp_export_(&job->arrays[i], job->arrays[i].matrix);
        if (status == RNSFP_OK && job->rounded_once) status = rnsfp_check_range_(&job->arrays[i]);
    }
    for (int i = 0; i < job->count; i++) {
        rnsfp_array_ *a = &job->arrays[i];
        if (status == RNSFP_OK && i >= job->operands) rnsfp_store_(a, job->rnd);
        if (a->matrix.id != 0) rnsfp_matrix_free(a->matrix);
        free(a->packed.limbs);
    }
    if (status == RNSFP_OK && !job->rounded_once) mpfr_set_inexflag();
    return status;
}

static inline rnsfp_status rnsfp_mpfr_mul(rnsfp_order order, size_t m, size_t n, size_t k, mpfr_ptr c, size_t ldc,
                                          mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb, mpfr_rnd_t rnd) {
    rnsfp_job_ job;
    rnsfp_array_ *left = &job.arrays[0], *right = &job.arrays[1], *product = &job.arrays[2];
    *left = rnsfp_describe_(order, m, k, a, lda, 0);
    *right = rnsfp_describe_(order, k, n, b, ldb, 0);
    *product = rnsfp_describe_(order, m, n, c, ldc, 0);
    /* A sum that cancels is -0 when rounding down, and +0 in the other modes. -((-a) b) has that sign. */
    left->negated = product->negated = rnd == MPFR_RNDD && k > 0;
    rnsfp_status status = rnsfp_begin_(&job, 2, 3, 1, rnd);
    if (status == RNSFP_OK) status = rnsfp_mul(&product->matrix, left->matrix, right->matrix);
    product->shift = left->shift + right->shift;
    return rnsfp_finish_(&job, status);
}

static inline rnsfp_status rnsfp_mpfr_solve_report(rnsfp_order order, size_t n, size_t nrhs, mpfr_ptr x, size_t ldx,
                                                   size_t *undecided, mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb,
                                                   mpfr_rnd_t rnd) {
    rnsfp_job_ job;
    rnsfp_array_ *left = &job.arrays[0], *right = &job.arrays[1], *solution = &job.arrays[2];
    size_t count = 0;
    *left = rnsfp_describe_(order, n, n, a, lda, 0);
    *right = rnsfp_describe_(order, n, nrhs, b, ldb, 0);
    *solution = rnsfp_describe_(order, n, nrhs, x, ldx, 0);
    rnsfp_status status = rnsfp_begin_(&job, 2, 3, 1, rnd);
    if (status == RNSFP_OK) status = rnsfp_solve(&solution->matrix, &count, left->matrix, right->matrix);
    solution->shift = right->shift - left->shift;
    if ((status = rnsfp_finish_(&job, status)) != RNSFP_OK) return status;
    if (count > 0) mpfr_set_inexflag(); /* an undecided entry is never said to be exact */
    if (undecided != NULL) *undecided = count;
    return RNSFP_OK;
}

static inline rnsfp_status rnsfp_mpfr_solve(rnsfp_order order, size_t n, size_t nrhs, mpfr_ptr x, size_t ldx,
                                            mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb, mpfr_rnd_t rnd) {
    return rnsfp_mpfr_solve_report(order, n, nrhs, x, ldx, NULL, a, lda, b, ldb, rnd);
}

static inline rnsfp_status rnsfp_mpfr_cholesky(rnsfp_order order, size_t n, mpfr_ptr l, size_t ldl,
                                               mpfr_srcptr a, size_t lda) {
    rnsfp_job_ job;
    rnsfp_array_ *whole = &job.arrays[0], *factor = &job.arrays[1];
    *whole = rnsfp_describe_(order, n, n, a, lda, RNSFP_LOWER);
    *factor = rnsfp_describe_(order, n, n, l, ldl, 0);
    rnsfp_status status = rnsfp_begin_(&job, 1, 2, 0, MPFR_RNDN);
    if (status == RNSFP_OK) status = rnsfp_cholesky(&factor->matrix, whole->matrix);
    factor->shift = whole->shift / 2;
    return rnsfp_finish_(&job, status);
}

static inline rnsfp_status rnsfp_mpfr_solve_triangular(rnsfp_order order, rnsfp_triangle triangle, size_t n, size_t nrhs,
                                                       mpfr_ptr x, size_t ldx, mpfr_srcptr t, size_t ldt,
                                                       mpfr_srcptr b, size_t ldb) {
    rnsfp_job_ job;
    rnsfp_array_ *left = &job.arrays[0], *right = &job.arrays[1], *solution = &job.arrays[2];
    if (triangle != RNSFP_LOWER && triangle != RNSFP_UPPER)
        return rnsfp_fail(RNSFP_ERR_ARGUMENT, "the triangle is neither RNSFP_LOWER nor RNSFP_UPPER");
    *left = rnsfp_describe_(order, n, n, t, ldt, (int)triangle);
    *right = rnsfp_describe_(order, n, nrhs, b, ldb, 0);
    *solution = rnsfp_describe_(order, n, nrhs, x, ldx, 0);
    rnsfp_status status = rnsfp_begin_(&job, 2, 3, 0, MPFR_RNDN);
    if (status == RNSFP_OK)
        status = (triangle == RNSFP_LOWER ? rnsfp_solve_lower : rnsfp_solve_upper)(&solution->matrix, left->matrix, right->matrix);
    solution->shift = right->shift - left->shift;
    return rnsfp_finish_(&job, status);
}

static inline rnsfp_status rnsfp_mpfr_eigen_sym(rnsfp_order order, size_t n, mpfr_ptr values, mpfr_ptr vectors, size_t ldv,
                                                mpfr_srcptr a, size_t lda) {
    rnsfp_job_ job;
    rnsfp_array_ *whole = &job.arrays[0], *w = &job.arrays[1], *v = &job.arrays[2];
    *whole = rnsfp_describe_(order, n, n, a, lda, RNSFP_LOWER);
    *w = rnsfp_describe_(RNSFP_ROW_MAJOR, n, 1, values, 1, 0);
    *v = rnsfp_describe_(order, n, n, vectors, ldv, 0);
    rnsfp_status status = rnsfp_begin_(&job, 1, vectors == NULL ? 2 : 3, 0, MPFR_RNDN);
    if (status == RNSFP_OK) status = rnsfp_eigen_sym(&w->matrix, vectors == NULL ? NULL : &v->matrix, whole->matrix);
    w->shift = whole->shift;
    return rnsfp_finish_(&job, status);
}

static inline rnsfp_status rnsfp_from_mpfr(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_order order, size_t rows, size_t cols,
                                           mpfr_srcptr a, size_t lda) {
    rnsfp_array_ array = rnsfp_describe_(order, rows, cols, a, lda, 0);
    rnsfp_status status = rnsfp_survey_(&array, 0);
    return status == RNSFP_OK ? rnsfp_import_(z, ctx, &array) : status;
}

static inline rnsfp_status rnsfp_to_mpfr(rnsfp_order order, mpfr_ptr z, size_t ldz, rnsfp_matrix a, mpfr_rnd_t rnd) {
    size_t rows = 0, cols = 0;
    rnsfp_status status = rnsfp_shape(&rows, &cols, a);
    rnsfp_array_ array = rnsfp_describe_(order, rows, cols, z, ldz, 0);
    if (status == RNSFP_OK) status = rnsfp_survey_(&array, 0);
    if (status == RNSFP_OK) status = rnsfp_export_(&array, a);
    if (status == RNSFP_OK) rnsfp_store_(&array, rnd);
    free(array.packed.limbs);
    return status;
}

#endif
