/* rnsfp.h: matrices of real or complex binary floating-point numbers of 2 to 16384 bits.
 *
 * Handles. Contexts and matrices are handles, and neither ever changes: an
 * operation returns a new matrix, which the caller frees. So threads may share
 * them freely. A handle that is null ({0}), freed, or of the other type is an error.
 *
 * Errors. Each call returns a status. On a failure it writes no output, and
 * rnsfp_error_message() gives the cause. Outputs come first among the parameters, and
 * must not be NULL unless the comment says that they may.
 *
 * Precision. A result belongs to the context of the operand with the most bits, or of
 * the first of them in a tie. The other operands are extended exactly. Magnitudes lie
 * in [2^(-2^30), 2^(2^30-1)), and zeros, infinities and NaN follow IEEE 754.
 *
 * Complex numbers. A matrix is real or complex, and every call takes both kinds unless it says
 * that it is real; such a call refuses a complex operand with RNSFP_ERR_COMPLEX. A result is
 * complex if an operand is, except for norms, moduli, arguments, Hermitian eigenvalues and singular
 * values. General eigenvalues and roots are always complex. "Rounded once" holds for each part, as
 * in MPC. Below, ^H is the conjugate transpose.
 *
 * Arrays hold rows * cols elements, row by row, and are not kept after the call. For
 * an array stored by columns, use rnsfp_transpose, which copies nothing. Indices count from 0.
 *
 * The host program. Results do not depend on the caller's floating-point rounding mode,
 * flush bits or traps, and a call leaves those and the exception flags as they were. The
 * calling thread takes its signals at intervals during a long call, usually every
 * millisecond. A handler must return, and must not call the library.
 *
 * The library holds the Go runtime. It cannot be unloaded, does not load under musl,
 * and answers RNSFP_ERR_FORK in a child of fork() until that calls exec().
 *
 * Within a major version, names are only added and their values stay.
 */
#ifndef RNSFP_H
#define RNSFP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RNSFP_VERSION_MAJOR 1
#define RNSFP_VERSION_MINOR 1
#define RNSFP_VERSION_PATCH 0

#define RNSFP_PREC_MIN 2
#define RNSFP_PREC_MAX 16384

typedef struct rnsfp_context { uint64_t id; } rnsfp_context;
typedef struct rnsfp_matrix { uint64_t id; } rnsfp_matrix;

/* ---- Statuses and versions ---- */

typedef enum rnsfp_status {
    RNSFP_OK = 0,
    RNSFP_ERR_HANDLE = 1,                /* a null or freed handle, or one of the other type */
    RNSFP_ERR_ARGUMENT = 2,              /* a NULL pointer, a bad option, or text that is not a number */
    RNSFP_ERR_SHAPE = 3,                 /* dimensions that do not fit together */
    RNSFP_ERR_INDEX = 4,                 /* a row or column outside the matrix */
    RNSFP_ERR_RANGE = 5,                 /* a number to convert lies outside the exponent range */
    RNSFP_ERR_MEMORY = 6,                /* the work would not fit in the memory that the process may use */
    RNSFP_ERR_SINGULAR = 7,
    RNSFP_ERR_ILL_CONDITIONED = 8,       /* no proof within the limit on the working precision */
    RNSFP_ERR_NOT_FINITE = 9,            /* a solver or a decomposition met an infinity or NaN */
    RNSFP_ERR_NOT_POSITIVE_DEFINITE = 10,
    RNSFP_ERR_FORK = 11,                 /* a call in a child of fork() */
    RNSFP_ERR_INTERNAL = 12,             /* a bug in the library */
    RNSFP_ERR_CANCELLED = 13,            /* see rnsfp_set_cancel_check */
    RNSFP_ERR_COMPLEX = 14,              /* a complex operand of a call that is real */
    RNSFP_ERR_NOT_HERMITIAN = 15,        /* a diagonal that is not real, in an eigenproblem */
    RNSFP_ERR_NOT_REAL = 16              /* a real matrix whose logarithm or square root is complex */
} rnsfp_status;

/* The cause of this thread's latest failure, in UTF-8. It lasts until the next one. */
const char *rnsfp_error_message(void);

/* Sets this thread's message and returns status, for layers such as rnsfp_mpfr.h. */
rnsfp_status rnsfp_fail(rnsfp_status status, const char *message);

/* The version of the library that is loaded, as "MAJOR.MINOR.PATCH". */
const char *rnsfp_version(void);

/* ---- Cancelling ---- */

typedef int (*rnsfp_cancel_check)(void *data);

/* Sets the calling thread's cancel check, or removes it if check is NULL. While one of this
 * thread's calls runs, the library calls check(data) on this thread, at most 20 times a
 * second. If it returns other than 0, the work stops, its memory is freed, and the call
 * returns RNSFP_ERR_CANCELLED; rnsfp_to_doubles and rnsfp_to_limbs may by then have written
 * part of their arrays. A check typically reads a flag that a signal handler or another
 * thread sets. It may call the library, and must return. */
void rnsfp_set_cancel_check(rnsfp_cancel_check check, void *data);

/* ---- Contexts ---- */

typedef enum rnsfp_rounding {
    RNSFP_TO_NEAREST = 0, /* ties to even */
    RNSFP_TO_NEAREST_AWAY = 1,
    RNSFP_TO_ZERO = 2,
    RNSFP_AWAY_FROM_ZERO = 3,
    RNSFP_DOWN = 4,
    RNSFP_UP = 5,
    /* Toward zero, but the last bit is set if anything is dropped. A result of p + 2 bits can then
     * be rounded to p bits or fewer, in any mode, as if it were exact. For that purpose this mode
     * allows RNSFP_PREC_MAX + 2 bits. */
    RNSFP_TO_ODD = 6
} rnsfp_rounding;

/* A context of prec bits. One call uses at most the given number of threads; 0 means
 * every processor, or $GOMAXPROCS. Results do not depend on the threads. The tables of
 * recent precisions are cached, so it is cheap to make the same context again. */
rnsfp_status rnsfp_context_new(rnsfp_context *ctx, long prec, rnsfp_rounding rounding, int threads);

/* The context's matrices stay valid. */
rnsfp_status rnsfp_context_free(rnsfp_context ctx);

/* ---- Matrices ---- */

/* Either dimension may be 0. A scalar is a 1 x 1 matrix, and a vector a column. */
rnsfp_status rnsfp_zeros(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols);
rnsfp_status rnsfp_identity(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols);

/* a, rounded to another context. */
rnsfp_status rnsfp_convert(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_matrix a);

/* Views of a stay valid. The memory is reused for later matrices. If much has been
 * freed, it goes back to the system within a second after the library falls idle. */
rnsfp_status rnsfp_matrix_free(rnsfp_matrix a);

rnsfp_status rnsfp_shape(size_t *rows, size_t *cols, rnsfp_matrix a);
rnsfp_status rnsfp_precision(long *prec, rnsfp_matrix a);

/* Sets *yes to 1 if a is complex, even with imaginary parts of zero, and else to 0. */
rnsfp_status rnsfp_is_complex(int *yes, rnsfp_matrix a);

/* re + i im, for real matrices of one shape; and the parts of a. They share their operands' storage
 * where they can. The imaginary parts of a real matrix are +0. */
rnsfp_status rnsfp_complex(rnsfp_matrix *z, rnsfp_matrix re, rnsfp_matrix im);
rnsfp_status rnsfp_real(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_imag(rnsfp_matrix *z, rnsfp_matrix a);

/* Views, which share a's storage and are freed like any matrix. A slice has the rows
 * [i0, i1) and the columns [j0, j1), and the diagonal is a column. */
rnsfp_status rnsfp_transpose(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_slice(rnsfp_matrix *z, rnsfp_matrix a, size_t i0, size_t i1, size_t j0, size_t j1);
rnsfp_status rnsfp_diagonal(rnsfp_matrix *z, rnsfp_matrix a);

/* The rows x cols matrix whose element (i, j) is a's (row_index[i], col_index[j]). */
rnsfp_status rnsfp_take(rnsfp_matrix *z, rnsfp_matrix a, size_t rows, const size_t *row_index, size_t cols,
                        const size_t *col_index);

/* ---- In and out. Each number that comes in is rounded once, in the context's mode. ---- */

rnsfp_status rnsfp_from_doubles(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const double *x);

/* Gives the double nearest to each element. It is real. */
rnsfp_status rnsfp_to_doubles(double *x, rnsfp_matrix a);

/* The same for complex matrices. x has two doubles for each element, as an array of C's
 * double complex or C++'s std::complex<double> has. */
rnsfp_status rnsfp_from_complex_doubles(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const double *x);
rnsfp_status rnsfp_to_complex_doubles(double *x, rnsfp_matrix a);

/* Reads decimal and C's hexadecimal floats, "inf" and "nan". The second call makes a complex
 * matrix, from text such as "1", "2i", "1+2i", "(1+2j)" and "1+2im". */
rnsfp_status rnsfp_from_strings(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const char *const *x);
rnsfp_status rnsfp_from_complex_strings(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols,
                                        const char *const *x);

/* Sets *x to a new array of strings, which one call of rnsfp_strings_free releases.
 * format is 'e', 'f' or 'g' as in printf, or 'x' for its 'a'. digits is printf's
 * precision, at most 1000000, and the text is correctly rounded to nearest; a negative
 * value gives the shortest text that reads back. 'f' refuses exponents past +-2^22.
 * A complex number has the form "1+2i". */
rnsfp_status rnsfp_to_strings(char ***x, rnsfp_matrix a, char format, int digits);
void rnsfp_strings_free(char **x);

/* The kind of a number is RNSFP_FINITE, RNSFP_INFINITE or RNSFP_NAN, plus RNSFP_NEGATIVE for its sign. */
enum { RNSFP_FINITE = 0, RNSFP_NEGATIVE = 1, RNSFP_INFINITE = 2, RNSFP_NAN = 4 };

/* The fastest way in and out, for real matrices and so for the parts of complex ones.
 * If kinds[n] is finite, element n is +-M * 2^exponents[n],
 * where the integer M has the limbs from limbs[n * width] to limbs[n * width + width - 1],
 * least significant first. M = 0 is a zero. The width may be any number from 1 up. */
rnsfp_status rnsfp_from_limbs(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const uint8_t *kinds,
                              const int64_t *exponents, const uint64_t *limbs, size_t width);

typedef enum rnsfp_alignment {
    RNSFP_TOP_BIT_SET = 0, /* M fills its limbs, as in MPFR */
    RNSFP_ODD = 1          /* M has no trailing zeros, as in mpmath */
} rnsfp_alignment;

#define RNSFP_WIDTH(prec) (((size_t)(prec) + 63) / 64)

/* Exact. width must be RNSFP_WIDTH of a's precision. A zero, an infinity and NaN have
 * M = 0 and the exponent 0. */
rnsfp_status rnsfp_to_limbs(uint8_t *kinds, int64_t *exponents, uint64_t *limbs, size_t width, rnsfp_matrix a,
                            rnsfp_alignment alignment);

/* ---- Arithmetic. Every element is the exact value rounded once, in the context's mode. ---- */

/* Element by element. An operand with one row or one column is repeated to fit the other. */
rnsfp_status rnsfp_add(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_sub(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_mul_elements(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_div_elements(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_neg(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_conj(rnsfp_matrix *z, rnsfp_matrix a);

/* a b + c, element by element and repeated likewise. */
rnsfp_status rnsfp_fma(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b, rnsfp_matrix c);

/* a^H. A product of it with a costs less than another. */
rnsfp_status rnsfp_adjoint(rnsfp_matrix *z, rnsfp_matrix a);

/* The matrix products a b, c + a b and c - a b. */
rnsfp_status rnsfp_mul(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_add_mul(rnsfp_matrix *z, rnsfp_matrix c, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_sub_mul(rnsfp_matrix *z, rnsfp_matrix c, rnsfp_matrix a, rnsfp_matrix b);

/* The largest sum of magnitudes in a column or in a row; the root of the sum of squares. */
rnsfp_status rnsfp_norm_1(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_norm_inf(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_norm_frobenius(rnsfp_matrix *z, rnsfp_matrix a);

/* ---- Functions of each element, correctly rounded in the context's mode ---- */

/* Special values and branch cuts are those of C. A real operand gives a real result, so the
 * square root of -1 is NaN unless that -1 is complex. abs is the modulus, and arg lies in [-pi, pi]. */
rnsfp_status rnsfp_abs(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_arg(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_sqrt(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_exp(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_log(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_sin(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_cos(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_sinh(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_cosh(rnsfp_matrix *z, rnsfp_matrix a);

/* These are real. rint rounds to the nearest integer, and ties to the even one. */
rnsfp_status rnsfp_cbrt(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_exp2(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_expm1(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_log2(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_log10(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_log1p(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_tan(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_asin(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_acos(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_atan(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_tanh(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_asinh(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_acosh(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_atanh(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_floor(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_ceil(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_trunc(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_rint(rnsfp_matrix *z, rnsfp_matrix a);

/* a to the power b, repeated as in rnsfp_add. A complex power is within an ulp of its modulus. */
rnsfp_status rnsfp_pow(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);

/* These are real, and take their arguments in C's order. */
rnsfp_status rnsfp_atan2(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_hypot(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);
rnsfp_status rnsfp_remainder(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b);

/* ---- Solving, correctly rounded in the context's mode ---- */

/* The solution of a x = b, or the least-squares one if a has more rows than columns.
 * At precision p, an entry more than 4p + 8192 bits below its column's largest may be left
 * undecided, and is then within 2^(2-p) of that largest. *undecided counts those
 * entries; the pointer may be NULL. */
rnsfp_status rnsfp_solve(rnsfp_matrix *x, size_t *undecided, rnsfp_matrix a, rnsfp_matrix b);

/* The inverse, with the same promise and the same count. */
rnsfp_status rnsfp_inverse_report(rnsfp_matrix *z, size_t *undecided, rnsfp_matrix a);

/* The determinant. *undecided is 1 if it lies so near a number of p + 1 bits, within a relative
 * 2^-(5p+8256), that it was taken for that number, and else 0. A determinant outside the
 * exponent range gives RNSFP_ERR_RANGE. */
rnsfp_status rnsfp_det_report(rnsfp_matrix *z, size_t *undecided, rnsfp_matrix a);

/* The same without the count. Here a determinant overflows and underflows as other results do. */
rnsfp_status rnsfp_inverse(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_det(rnsfp_matrix *z, rnsfp_matrix a);

/* ---- Backward stable, as in LAPACK, and rounded to nearest. a is m x n, and k = min(m, n). ---- */

/* Partial pivoting: row i of l u is row perm[i] of a. perm has room for m indices.
 * If a pivot is exactly zero, rnsfp_plu leaves it on the diagonal of u, as LAPACK does, and so
 * factors a matrix of any shape and rank. rnsfp_lu gives RNSFP_ERR_SINGULAR instead. */
rnsfp_status rnsfp_plu(size_t *perm, rnsfp_matrix *l, rnsfp_matrix *u, rnsfp_matrix a);
rnsfp_status rnsfp_lu(size_t *perm, rnsfp_matrix *l, rnsfp_matrix *u, rnsfp_matrix a);

/* a = l l^H. Reads only the lower triangle. A complex diagonal must have imaginary parts of zero. */
rnsfp_status rnsfp_cholesky(rnsfp_matrix *l, rnsfp_matrix a);

/* a = q r, where q is m x k with orthonormal columns. */
rnsfp_status rnsfp_qr(rnsfp_matrix *q, rnsfp_matrix *r, rnsfp_matrix a);

/* The solution of t x = b. Each reads only its triangle of t. */
rnsfp_status rnsfp_solve_lower(rnsfp_matrix *x, rnsfp_matrix t, rnsfp_matrix b);
rnsfp_status rnsfp_solve_upper(rnsfp_matrix *x, rnsfp_matrix t, rnsfp_matrix b);

/* ---- Eigenvalues and singular values, each with a proved relative error below 2^(2-p),
 *      down to 4p + 8192 bits below the largest ---- */

/* The ascending values of a symmetric or Hermitian matrix, and a vector for each in the columns of
 * *vectors, which may be NULL. Reads only the lower triangle. */
rnsfp_status rnsfp_eigen_sym(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a);

/* The same for a x = lambda b x, where b is positive definite. The vectors are b-orthonormal. */
rnsfp_status rnsfp_generalized_eigen_sym(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a, rnsfp_matrix b);

/* The values of any square matrix, in a column, each as often as it occurs. They ascend by their real
 * and then their imaginary parts. *vectors, which may be NULL, gets a column of length 1 for each. */
rnsfp_status rnsfp_eigen(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a);

/* The same for a x = lambda b x. A singular b gives infinite values, which come last. If
 * det(a - lambda b) is 0 for every lambda, the status is RNSFP_ERR_SINGULAR. */
rnsfp_status rnsfp_generalized_eigen(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a, rnsfp_matrix b);

/* The roots of a polynomial, in the order of eigenvalues. The coefficients are one row or one column,
 * from the highest down, and leading zeros are dropped. If all are zero, the status is RNSFP_ERR_SINGULAR. */
rnsfp_status rnsfp_roots(rnsfp_matrix *z, rnsfp_matrix coefficients);

/* a = u diag(s) v^H, where s descends, u is m x k and v is n x k. u and v may be NULL. */
rnsfp_status rnsfp_svd(rnsfp_matrix *u, rnsfp_matrix *s, rnsfp_matrix *v, rnsfp_matrix a);

/* The exact rank of the stored matrix, with no tolerance. */
rnsfp_status rnsfp_rank(size_t *rank, rnsfp_matrix a);

/* The condition number in the 2-norm. */
rnsfp_status rnsfp_cond(rnsfp_matrix *z, rnsfp_matrix a);

/* The pseudoinverse of a, of any shape and rank, times b. */
rnsfp_status rnsfp_solve_least_norm(rnsfp_matrix *x, rnsfp_matrix a, rnsfp_matrix b);

/* The rank and the least-norm solution of a matrix whose small singular values count as zero.
 * atol and rtol are 1 x 1 matrices, or null handles. If either is given, a singular value is zero
 * if it is at most atol, or at most rtol times the largest. Otherwise it is zero if rounding the
 * entries to entry_prec bits could account for it, and 0 bits give the exact rank. For data that
 * was rounded as it came in, pass a's precision. Entries that are plainly exact, such as small
 * integers, are not taken for rounded, and scaling a row or a column changes nothing.
 * In the second call, rank may be NULL. */
rnsfp_status rnsfp_rank_tol(size_t *rank, rnsfp_matrix a, rnsfp_matrix atol, rnsfp_matrix rtol, long entry_prec);
rnsfp_status rnsfp_solve_least_norm_tol(rnsfp_matrix *x, size_t *rank, rnsfp_matrix a, rnsfp_matrix b,
                                        rnsfp_matrix atol, rnsfp_matrix rtol, long entry_prec);

/* ---- Functions of a square matrix, each with an error below 2^(2-p) times the result's norm ---- */

/* The exponential, whose error is proved. Each entry has that relative error too if a is
 * triangular, or the generator of a Markov chain. */
rnsfp_status rnsfp_expm(rnsfp_matrix *z, rnsfp_matrix a);

/* The principal logarithm and square root, whose errors are checked but not proved. If there is none,
 * the status is RNSFP_ERR_SINGULAR. A real matrix with a negative eigenvalue gives RNSFP_ERR_NOT_REAL:
 * make it complex with rnsfp_complex, and that value counts as lying above the cut. */
rnsfp_status rnsfp_logm(rnsfp_matrix *z, rnsfp_matrix a);
rnsfp_status rnsfp_sqrtm(rnsfp_matrix *z, rnsfp_matrix a);

#ifdef __cplusplus
}
#endif

#endif

/* Code generated from impl/internal/librnsfp/routines.txt. DO NOT EDIT. */
