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
 * mode. The second sets each element of z as mpfr_set would, with its range and its flags; a must be real. */
static inline rnsfp_status rnsfp_from_mpfr(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_order order, size_t rows, size_t cols,
                                           mpfr_srcptr a, size_t lda);
static inline rnsfp_status rnsfp_to_mpfr(rnsfp_order order, mpfr_ptr z, size_t ldz, rnsfp_matrix a, mpfr_rnd_t rnd);

/* ---- The implementation. Names that end in _ are private, and serve rnsfp_mpc.h too. ---- */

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
    int triangle;      /* the triangle that may be read, or 0 for all */
    int parts;         /* of an element: 1, or 2 if it is complex */
    mpfr_rnd_t rnd[2]; /* for each part of a result */

    mpfr_prec_t prec; /* the largest in the array */
    int64_t shift;    /* the array is its matrix times 2^shift */
    rnsfp_matrix matrix;
    rnsfp_packed_ packed[2]; /* the parts of a result that waits to be stored */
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
    a.parts = 1;
    a.rnd[0] = a.rnd[1] = MPFR_RNDN;
    a.prec = RNSFP_PREC_MIN;
    return a;
}

static inline rnsfp_array_ rnsfp_rounded_(rnsfp_array_ a, mpfr_rnd_t rnd) {
    a.rnd[0] = rnd;
    return a;
}

static inline mpfr_srcptr rnsfp_at_(const rnsfp_array_ *a, size_t line, size_t place, int part) {
    return a->first + (line * a->ld + place) * (size_t)a->parts + part;
}

/* The places in a line at which the elements that may be read start and end. */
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
    if (a->ld > SIZE_MAX / 2 / sizeof(mpfr_t) / a->lines) return rnsfp_fail(RNSFP_ERR_SHAPE, "a dimension is negative or far too large");
    for (size_t i = 0; i < a->lines; i++)
        for (mpfr_srcptr x = rnsfp_at_(a, i, rnsfp_start_(a, i), 0), end = rnsfp_at_(a, i, rnsfp_end_(a, i), 0); x < end; x++) {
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

/* Makes the real matrix of one part of a surveyed array. */
static inline rnsfp_status rnsfp_import_part_(rnsfp_matrix *z, rnsfp_context ctx, const rnsfp_array_ *a, int part) {
    size_t width = RNSFP_WIDTH(a->prec);
    rnsfp_packed_ p;
    rnsfp_matrix lines;
    rnsfp_status status = rnsfp_allocate_(&p, a->lines * a->length, a->prec);
    if (status != RNSFP_OK) return status;
    for (size_t i = 0, n = 0; i < a->lines && a->length > 0; i++) {
        size_t start = rnsfp_start_(a, i), end = rnsfp_end_(a, i);
        for (size_t j = 0; j < a->length; j++, n++) {
            mpfr_srcptr x = rnsfp_at_(a, i, j, part);
            uint64_t *limbs = p.limbs + n * width;
            size_t used = 0;
            int kind = RNSFP_FINITE;
            p.exponents[n] = 0;
            if (start <= j && j < end) {
                kind = mpfr_nan_p(x) ? RNSFP_NAN : (mpfr_signbit(x) != 0) + (mpfr_inf_p(x) ? RNSFP_INFINITE : RNSFP_FINITE);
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

static inline rnsfp_status rnsfp_import_(rnsfp_matrix *z, rnsfp_context ctx, const rnsfp_array_ *a) {
    rnsfp_matrix re, im;
    rnsfp_status status = rnsfp_import_part_(a->parts == 1 ? z : &re, ctx, a, 0);
    if (status != RNSFP_OK || a->parts == 1) return status;
    if ((status = rnsfp_import_part_(&im, ctx, a, 1)) == RNSFP_OK) {
        status = rnsfp_complex(z, re, im);
        rnsfp_matrix_free(im);
    }
    rnsfp_matrix_free(re);
    return status;
}

/* Exports a real matrix in z's order. */
static inline rnsfp_status rnsfp_export_part_(rnsfp_packed_ *p, const rnsfp_array_ *z, rnsfp_matrix a) {
    rnsfp_matrix lines = a;
    long prec = 0;
    rnsfp_status status = rnsfp_precision(&prec, a);
    if (status == RNSFP_OK) status = rnsfp_allocate_(p, z->lines * z->length, prec);
    if (status == RNSFP_OK && z->order == RNSFP_COL_MAJOR) status = rnsfp_transpose(&lines, a);
    if (status == RNSFP_OK) status = rnsfp_to_limbs(p->kinds, p->exponents, p->limbs, RNSFP_WIDTH(prec), lines, RNSFP_TOP_BIT_SET);
    if (lines.id != a.id) rnsfp_matrix_free(lines);
    return status;
}

/* Exports a into z->packed, which rnsfp_release_ frees, even after a failure. */
static inline rnsfp_status rnsfp_export_(rnsfp_array_ *z, rnsfp_matrix a) {
    rnsfp_status status = RNSFP_OK;
    if (z->parts == 1) return rnsfp_export_part_(&z->packed[0], z, a);
    for (int part = 0; part < 2 && status == RNSFP_OK; part++) {
        rnsfp_matrix plane;
        if ((status = (part == 0 ? rnsfp_real : rnsfp_imag)(&plane, a)) != RNSFP_OK) break;
        status = rnsfp_export_part_(&z->packed[part], z, plane);
        rnsfp_matrix_free(plane);
    }
    return status;
}

static inline void rnsfp_release_(rnsfp_array_ *a) {
    if (a->matrix.id != 0) rnsfp_matrix_free(a->matrix);
    free(a->packed[0].limbs);
    free(a->packed[1].limbs);
}

/* Refuses an exported result that may have left the library's range. Rounding to odd takes
 * an overflow to the largest number and an underflow to the least. */
static inline rnsfp_status rnsfp_check_range_(const rnsfp_array_ *z) {
    for (const rnsfp_packed_ *p = z->packed; p < z->packed + z->parts; p++)
        for (size_t n = 0; n < z->lines * z->length; n++) {
            int64_t top = p->exponents[n] + 64 * (int64_t)RNSFP_WIDTH(p->prec);
            if (top <= -RNSFP_TOP_ || top >= RNSFP_TOP_)
                return rnsfp_fail(RNSFP_ERR_RANGE, "the operands' exponents are so far apart that a result lies outside the library's range");
        }
    return RNSFP_OK;
}

/* Rounds one part of the exported elements into the array. MPFR applies its range and raises its flags. */
static inline void rnsfp_store_(const rnsfp_array_ *z, int part) {
    /* Any shift past the limit overflows or underflows in every range, and the limit itself cannot wrap around. */
    const int64_t limit = ((int64_t)1 << 62) + 4 * RNSFP_TOP_, shift = z->shift < -limit ? -limit : z->shift > limit ? limit : z->shift;
    const mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    const rnsfp_packed_ *p = &z->packed[part];
    const size_t width = RNSFP_WIDTH(p->prec);
    for (size_t i = 0, n = 0; i < z->lines && z->length > 0; i++)
        for (size_t j = 0; j < z->length; j++, n++) {
            mpfr_ptr x = (mpfr_ptr)rnsfp_at_(z, i, j, part);
            uint64_t *limbs = p->limbs + n * width;
            int kind = p->kinds[n], sign = 1 - 2 * (kind & RNSFP_NEGATIVE);
            mpfr_exp_t exponent = (mpfr_exp_t)(p->exponents[n] + shift), top = exponent + 64 * (mpfr_exp_t)width;
            if (kind & RNSFP_NAN) {
                mpfr_set_nan(x);
            } else if (kind & RNSFP_INFINITE) {
                mpfr_set_inf(x, sign);
            } else if (limbs[width - 1] == 0) {
                mpfr_set_zero(x, sign);
            } else if (emin <= top && top <= emax) {
                mpfr_t view; /* the limbs are in MPFR's own form */
                mpfr_custom_init_set(view, MPFR_REGULAR_KIND, top, p->prec, limbs);
                mpfr_set4(x, view, z->rnd[part], sign);
            } else {
                mpz_t integer;
                mpfr_set_z_2exp(x, mpz_roinit_n(integer, (mp_limb_t *)limbs, sign * (mp_size_t)width), exponent, z->rnd[part]);
            }
        }
}

/* One call. A job that is rounded once computes to odd, with two more bits than any result has.
 * MPFR's rounding of that is the rounding of the exact value, in any mode, precision and range. */
typedef struct {
    rnsfp_array_ *arrays[3]; /* the operands, and then the results */
    int operands, count;
    int rounded_once;
} rnsfp_job_;

/* Checks the job's arrays and imports its operands. */
static inline rnsfp_status rnsfp_begin_(const rnsfp_job_ *job) {
    mpfr_prec_t prec = RNSFP_PREC_MIN;
    rnsfp_context ctx;
    rnsfp_status status = RNSFP_OK;
    for (int i = 0; i < job->count; i++) {
        rnsfp_array_ *a = job->arrays[i];
        if ((unsigned)a->rnd[0] > MPFR_RNDF || (unsigned)a->rnd[1] > MPFR_RNDF)
            return rnsfp_fail(RNSFP_ERR_ARGUMENT, "rnd is none of the rounding modes");
        if ((status = rnsfp_survey_(a, i < job->operands)) != RNSFP_OK) return status;
        if (a->prec > RNSFP_PREC_MAX) return rnsfp_context_new(&ctx, a->prec, RNSFP_TO_NEAREST, 0); /* for its message */
        mpfr_prec_t need = a->prec + (job->rounded_once && i >= job->operands ? 2 : 0);
        if (need > prec) prec = need;
    }
    if ((status = rnsfp_context_new(&ctx, prec, job->rounded_once ? RNSFP_TO_ODD : RNSFP_TO_NEAREST, 0)) != RNSFP_OK) return status;
    for (int i = 0; i < job->operands && status == RNSFP_OK; i++) status = rnsfp_import_(&job->arrays[i]->matrix, ctx, job->arrays[i]);
    rnsfp_context_free(ctx);
    return status;
}

/* Exports the job's results, if all has gone well. */
static inline rnsfp_status rnsfp_collect_(const rnsfp_job_ *job, rnsfp_status status) {
    for (int i = job->operands; i < job->count; i++) {
        if (status == RNSFP_OK) status = rnsfp_export_(job->arrays[i], job->arrays[i]->matrix);
        if (status == RNSFP_OK && job->rounded_once) status = rnsfp_check_range_(job->arrays[i]);
    }
    return status;
}

/* Stores the exported results if all has gone well, and frees the job's memory. */
static inline rnsfp_status rnsfp_finish_(const rnsfp_job_ *job, rnsfp_status status) {
    for (int i = 0; i < job->count; i++) {
        for (int part = 0; status == RNSFP_OK && i >= job->operands && part < job->arrays[i]->parts; part++) rnsfp_store_(job->arrays[i], part);
        rnsfp_release_(job->arrays[i]);
    }
    if (status == RNSFP_OK && !job->rounded_once) mpfr_set_inexflag();
    return status;
}

/* Reports whether every real product in one part of an element of a b is +0. A line of the
 * product is a combination of the lines of one factor, with weights from a line of the other. */
static inline int rnsfp_all_plus_zero_(const rnsfp_array_ *a, const rnsfp_array_ *b, size_t line, size_t place, int part) {
    const rnsfp_array_ *weights = a->order == RNSFP_ROW_MAJOR ? a : b, *lines = a->order == RNSFP_ROW_MAJOR ? b : a;
    for (size_t k = 0; k < weights->length; k++)
        for (int first = 0; first < a->parts; first++) {
            mpfr_srcptr x = rnsfp_at_(weights, line, k, first), y = rnsfp_at_(lines, k, place, first ^ part);
            int subtracted = first == 1 && part == 0;
            if ((!mpfr_zero_p(x) && !mpfr_zero_p(y)) || (!mpfr_signbit(x) != !mpfr_signbit(y)) != subtracted) return 0;
        }
    return 1;
}

/* When rounding down, a sum of zero is -0 unless all its terms are +0. Rounding to odd gave it the sign of the other modes. */
static inline void rnsfp_sign_zeros_(rnsfp_array_ *c, const rnsfp_array_ *a, const rnsfp_array_ *b, int part) {
    rnsfp_packed_ *p = &c->packed[part];
    for (size_t n = 0, width = RNSFP_WIDTH(p->prec); n < c->lines * c->length; n++)
        if (p->kinds[n] == RNSFP_FINITE && p->limbs[n * width + width - 1] == 0 && !rnsfp_all_plus_zero_(a, b, n / c->length, n % c->length, part))
            p->kinds[n] = RNSFP_NEGATIVE;
}

static inline rnsfp_status rnsfp_mul_(rnsfp_array_ c, rnsfp_array_ a, rnsfp_array_ b) {
    const rnsfp_job_ job = {{&a, &b, &c}, 2, 3, 1};
    rnsfp_status status = rnsfp_begin_(&job);
    if (status == RNSFP_OK) status = rnsfp_mul(&c.matrix, a.matrix, b.matrix);
    c.shift = a.shift + b.shift;
    status = rnsfp_collect_(&job, status);
    for (int part = 0; status == RNSFP_OK && part < c.parts; part++)
        if (c.rnd[part] == MPFR_RNDD) rnsfp_sign_zeros_(&c, &a, &b, part);
    return rnsfp_finish_(&job, status);
}

static inline rnsfp_status rnsfp_solve_(rnsfp_array_ x, size_t *undecided, rnsfp_array_ a, rnsfp_array_ b) {
    const rnsfp_job_ job = {{&a, &b, &x}, 2, 3, 1};
    size_t count = 0;
    rnsfp_status status = rnsfp_begin_(&job);
    if (status == RNSFP_OK) status = rnsfp_solve(&x.matrix, &count, a.matrix, b.matrix);
    x.shift = b.shift - a.shift;
    if ((status = rnsfp_finish_(&job, rnsfp_collect_(&job, status))) != RNSFP_OK) return status;
    if (count > 0) mpfr_set_inexflag(); /* an undecided entry is never said to be exact */
    if (undecided != NULL) *undecided = count;
    return RNSFP_OK;
}

static inline rnsfp_status rnsfp_cholesky_(rnsfp_array_ l, rnsfp_array_ a) {
    const rnsfp_job_ job = {{&a, &l, NULL}, 1, 2, 0};
    rnsfp_status status = rnsfp_begin_(&job);
    if (status == RNSFP_OK) status = rnsfp_cholesky(&l.matrix, a.matrix);
    l.shift = a.shift / 2;
    return rnsfp_finish_(&job, rnsfp_collect_(&job, status));
}

static inline rnsfp_status rnsfp_solve_triangular_(rnsfp_array_ x, rnsfp_array_ t, rnsfp_array_ b) {
    const rnsfp_job_ job = {{&t, &b, &x}, 2, 3, 0};
    if (t.triangle != RNSFP_LOWER && t.triangle != RNSFP_UPPER)
        return rnsfp_fail(RNSFP_ERR_ARGUMENT, "the triangle is neither RNSFP_LOWER nor RNSFP_UPPER");
    rnsfp_status status = rnsfp_begin_(&job);
    if (status == RNSFP_OK) status = (t.triangle == RNSFP_LOWER ? rnsfp_solve_lower : rnsfp_solve_upper)(&x.matrix, t.matrix, b.matrix);
    x.shift = b.shift - t.shift;
    return rnsfp_finish_(&job, rnsfp_collect_(&job, status));
}

static inline rnsfp_status rnsfp_eigen_sym_(rnsfp_array_ values, rnsfp_array_ vectors, rnsfp_array_ a) {
    const rnsfp_job_ job = {{&a, &values, &vectors}, 1, vectors.first == NULL ? 2 : 3, 0};
    rnsfp_status status = rnsfp_begin_(&job);
    if (status == RNSFP_OK) status = rnsfp_eigen_sym(&values.matrix, vectors.first == NULL ? NULL : &vectors.matrix, a.matrix);
    values.shift = a.shift;
    return rnsfp_finish_(&job, rnsfp_collect_(&job, status));
}

static inline rnsfp_status rnsfp_from_(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_array_ a) {
    rnsfp_status status = rnsfp_survey_(&a, 0);
    return status == RNSFP_OK ? rnsfp_import_(z, ctx, &a) : status;
}

static inline rnsfp_status rnsfp_to_(rnsfp_array_ z, rnsfp_matrix a) {
    rnsfp_status status = rnsfp_survey_(&z, 0);
    if (status == RNSFP_OK) status = rnsfp_export_(&z, a);
    for (int part = 0; status == RNSFP_OK && part < z.parts; part++) rnsfp_store_(&z, part);
    rnsfp_release_(&z);
    return status;
}

static inline rnsfp_status rnsfp_mpfr_mul(rnsfp_order order, size_t m, size_t n, size_t k, mpfr_ptr c, size_t ldc,
                                          mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb, mpfr_rnd_t rnd) {
    return rnsfp_mul_(rnsfp_rounded_(rnsfp_describe_(order, m, n, c, ldc, 0), rnd),
                      rnsfp_describe_(order, m, k, a, lda, 0), rnsfp_describe_(order, k, n, b, ldb, 0));
}

static inline rnsfp_status rnsfp_mpfr_solve_report(rnsfp_order order, size_t n, size_t nrhs, mpfr_ptr x, size_t ldx,
                                                   size_t *undecided, mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb,
                                                   mpfr_rnd_t rnd) {
    return rnsfp_solve_(rnsfp_rounded_(rnsfp_describe_(order, n, nrhs, x, ldx, 0), rnd), undecided,
                        rnsfp_describe_(order, n, n, a, lda, 0), rnsfp_describe_(order, n, nrhs, b, ldb, 0));
}

static inline rnsfp_status rnsfp_mpfr_solve(rnsfp_order order, size_t n, size_t nrhs, mpfr_ptr x, size_t ldx,
                                            mpfr_srcptr a, size_t lda, mpfr_srcptr b, size_t ldb, mpfr_rnd_t rnd) {
    return rnsfp_mpfr_solve_report(order, n, nrhs, x, ldx, NULL, a, lda, b, ldb, rnd);
}

static inline rnsfp_status rnsfp_mpfr_cholesky(rnsfp_order order, size_t n, mpfr_ptr l, size_t ldl,
                                               mpfr_srcptr a, size_t lda) {
    return rnsfp_cholesky_(rnsfp_describe_(order, n, n, l, ldl, 0), rnsfp_describe_(order, n, n, a, lda, RNSFP_LOWER));
}

static inline rnsfp_status rnsfp_mpfr_solve_triangular(rnsfp_order order, rnsfp_triangle triangle, size_t n, size_t nrhs,
                                                       mpfr_ptr x, size_t ldx, mpfr_srcptr t, size_t ldt,
                                                       mpfr_srcptr b, size_t ldb) {
    return rnsfp_solve_triangular_(rnsfp_describe_(order, n, nrhs, x, ldx, 0), rnsfp_describe_(order, n, n, t, ldt, (int)triangle),
                                   rnsfp_describe_(order, n, nrhs, b, ldb, 0));
}

static inline rnsfp_status rnsfp_mpfr_eigen_sym(rnsfp_order order, size_t n, mpfr_ptr values, mpfr_ptr vectors, size_t ldv,
                                                mpfr_srcptr a, size_t lda) {
    return rnsfp_eigen_sym_(rnsfp_describe_(RNSFP_ROW_MAJOR, n, 1, values, 1, 0), rnsfp_describe_(order, n, n, vectors, ldv, 0),
                            rnsfp_describe_(order, n, n, a, lda, RNSFP_LOWER));
}

static inline rnsfp_status rnsfp_from_mpfr(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_order order, size_t rows, size_t cols,
                                           mpfr_srcptr a, size_t lda) {
    return rnsfp_from_(z, ctx, rnsfp_describe_(order, rows, cols, a, lda, 0));
}

static inline rnsfp_status rnsfp_to_mpfr(rnsfp_order order, mpfr_ptr z, size_t ldz, rnsfp_matrix a, mpfr_rnd_t rnd) {
    size_t rows = 0, cols = 0;
    rnsfp_status status = rnsfp_shape(&rows, &cols, a);
    return status == RNSFP_OK ? rnsfp_to_(rnsfp_rounded_(rnsfp_describe_(order, rows, cols, z, ldz, 0), rnd), a) : status;
}

#endif
