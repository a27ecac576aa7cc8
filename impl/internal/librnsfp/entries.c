// Code generated from routines.txt. DO NOT EDIT.

//go:build cgo && (linux || darwin) && (amd64 || arm64)

#include "_cgo_export.h"

rnsfp_status rnsfp_context_new(rnsfp_context *ctx, long prec, rnsfp_rounding rounding, int threads) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_context_new(ctx, prec, rounding, threads));
}

rnsfp_status rnsfp_context_free(rnsfp_context ctx) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_context_free(ctx));
}

rnsfp_status rnsfp_zeros(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_zeros(z, ctx, rows, cols));
}

rnsfp_status rnsfp_identity(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_identity(z, ctx, rows, cols));
}

rnsfp_status rnsfp_convert(rnsfp_matrix *z, rnsfp_context ctx, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_convert(z, ctx, a));
}

rnsfp_status rnsfp_matrix_free(rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_matrix_free(a));
}

rnsfp_status rnsfp_shape(size_t *rows, size_t *cols, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_shape(rows, cols, a));
}

rnsfp_status rnsfp_precision(long *prec, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_precision(prec, a));
}

rnsfp_status rnsfp_is_complex(int *yes, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_is_complex(yes, a));
}

rnsfp_status rnsfp_complex(rnsfp_matrix *z, rnsfp_matrix re, rnsfp_matrix im) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_complex(z, re, im));
}

rnsfp_status rnsfp_real(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_real(z, a));
}

rnsfp_status rnsfp_imag(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_imag(z, a));
}

rnsfp_status rnsfp_transpose(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_transpose(z, a));
}

rnsfp_status rnsfp_slice(rnsfp_matrix *z, rnsfp_matrix a, size_t i0, size_t i1, size_t j0, size_t j1) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_slice(z, a, i0, i1, j0, j1));
}

rnsfp_status rnsfp_diagonal(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_diagonal(z, a));
}

rnsfp_status rnsfp_take(rnsfp_matrix *z, rnsfp_matrix a, size_t rows, const size_t *row_index, size_t cols,
                        const size_t *col_index) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_take(z, a, rows, (size_t *)row_index, cols, (size_t *)col_index));
}

rnsfp_status rnsfp_from_doubles(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const double *x) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_from_doubles(z, ctx, rows, cols, (double *)x));
}

rnsfp_status rnsfp_to_doubles(double *x, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_to_doubles((double *)x, a));
}

rnsfp_status rnsfp_from_complex_doubles(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const double *x) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_from_complex_doubles(z, ctx, rows, cols, (double *)x));
}

rnsfp_status rnsfp_to_complex_doubles(double *x, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_to_complex_doubles((double *)x, a));
}

rnsfp_status rnsfp_from_strings(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const char *const *x) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_from_strings(z, ctx, rows, cols, (char **)x));
}

rnsfp_status rnsfp_from_complex_strings(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols,
                                        const char *const *x) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_from_complex_strings(z, ctx, rows, cols, (char **)x));
}

rnsfp_status rnsfp_to_strings(char ***x, rnsfp_matrix a, char format, int digits) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_to_strings(x, a, format, digits));
}

rnsfp_status rnsfp_from_limbs(rnsfp_matrix *z, rnsfp_context ctx, size_t rows, size_t cols, const uint8_t *kinds,
                              const int64_t *exponents, const uint64_t *limbs, size_t width) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_from_limbs(z, ctx, rows, cols, (uint8_t *)kinds, (int64_t *)exponents, (uint64_t *)limbs, width));
}

rnsfp_status rnsfp_to_limbs(uint8_t *kinds, int64_t *exponents, uint64_t *limbs, size_t width, rnsfp_matrix a,
                            rnsfp_alignment alignment) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_to_limbs((uint8_t *)kinds, (int64_t *)exponents, (uint64_t *)limbs, width, a, alignment));
}

rnsfp_status rnsfp_add(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_add(z, a, b));
}

rnsfp_status rnsfp_sub(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_sub(z, a, b));
}

rnsfp_status rnsfp_mul_elements(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_mul_elements(z, a, b));
}

rnsfp_status rnsfp_div_elements(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_div_elements(z, a, b));
}

rnsfp_status rnsfp_neg(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_neg(z, a));
}

rnsfp_status rnsfp_conj(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_conj(z, a));
}

rnsfp_status rnsfp_fma(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b, rnsfp_matrix c) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_fma(z, a, b, c));
}

rnsfp_status rnsfp_adjoint(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_adjoint(z, a));
}

rnsfp_status rnsfp_mul(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_mul(z, a, b));
}

rnsfp_status rnsfp_add_mul(rnsfp_matrix *z, rnsfp_matrix c, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_add_mul(z, c, a, b));
}

rnsfp_status rnsfp_sub_mul(rnsfp_matrix *z, rnsfp_matrix c, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_sub_mul(z, c, a, b));
}

rnsfp_status rnsfp_norm_1(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_norm_1(z, a));
}

rnsfp_status rnsfp_norm_inf(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_norm_inf(z, a));
}

rnsfp_status rnsfp_norm_frobenius(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_norm_frobenius(z, a));
}

rnsfp_status rnsfp_abs(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_abs(z, a));
}

rnsfp_status rnsfp_arg(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_arg(z, a));
}

rnsfp_status rnsfp_sqrt(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_sqrt(z, a));
}

rnsfp_status rnsfp_exp(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_exp(z, a));
}

rnsfp_status rnsfp_log(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_log(z, a));
}

rnsfp_status rnsfp_sin(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_sin(z, a));
}

rnsfp_status rnsfp_cos(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_cos(z, a));
}

rnsfp_status rnsfp_sinh(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_sinh(z, a));
}

rnsfp_status rnsfp_cosh(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_cosh(z, a));
}

rnsfp_status rnsfp_cbrt(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_cbrt(z, a));
}

rnsfp_status rnsfp_exp2(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_exp2(z, a));
}

rnsfp_status rnsfp_expm1(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_expm1(z, a));
}

rnsfp_status rnsfp_log2(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_log2(z, a));
}

rnsfp_status rnsfp_log10(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_log10(z, a));
}

rnsfp_status rnsfp_log1p(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_log1p(z, a));
}

rnsfp_status rnsfp_tan(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_tan(z, a));
}

rnsfp_status rnsfp_asin(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_asin(z, a));
}

rnsfp_status rnsfp_acos(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_acos(z, a));
}

rnsfp_status rnsfp_atan(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_atan(z, a));
}

rnsfp_status rnsfp_tanh(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_tanh(z, a));
}

rnsfp_status rnsfp_asinh(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_asinh(z, a));
}

rnsfp_status rnsfp_acosh(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_acosh(z, a));
}

rnsfp_status rnsfp_atanh(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_atanh(z, a));
}

rnsfp_status rnsfp_floor(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_floor(z, a));
}

rnsfp_status rnsfp_ceil(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_ceil(z, a));
}

rnsfp_status rnsfp_trunc(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_trunc(z, a));
}

rnsfp_status rnsfp_rint(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_rint(z, a));
}

rnsfp_status rnsfp_pow(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_pow(z, a, b));
}

rnsfp_status rnsfp_atan2(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_atan2(z, a, b));
}

rnsfp_status rnsfp_hypot(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_hypot(z, a, b));
}

rnsfp_status rnsfp_remainder(rnsfp_matrix *z, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_remainder(z, a, b));
}

rnsfp_status rnsfp_solve(rnsfp_matrix *x, size_t *undecided, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_solve(x, undecided, a, b));
}

rnsfp_status rnsfp_inverse_report(rnsfp_matrix *z, size_t *undecided, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_inverse_report(z, undecided, a));
}

rnsfp_status rnsfp_det_report(rnsfp_matrix *z, size_t *undecided, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_det_report(z, undecided, a));
}

rnsfp_status rnsfp_inverse(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_inverse(z, a));
}

rnsfp_status rnsfp_det(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_det(z, a));
}

rnsfp_status rnsfp_plu(size_t *perm, rnsfp_matrix *l, rnsfp_matrix *u, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_plu((size_t *)perm, l, u, a));
}

rnsfp_status rnsfp_lu(size_t *perm, rnsfp_matrix *l, rnsfp_matrix *u, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_lu((size_t *)perm, l, u, a));
}

rnsfp_status rnsfp_cholesky(rnsfp_matrix *l, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_cholesky(l, a));
}

rnsfp_status rnsfp_qr(rnsfp_matrix *q, rnsfp_matrix *r, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_qr(q, r, a));
}

rnsfp_status rnsfp_solve_lower(rnsfp_matrix *x, rnsfp_matrix t, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_solve_lower(x, t, b));
}

rnsfp_status rnsfp_solve_upper(rnsfp_matrix *x, rnsfp_matrix t, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_solve_upper(x, t, b));
}

rnsfp_status rnsfp_eigen_sym(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_eigen_sym(values, vectors, a));
}

rnsfp_status rnsfp_generalized_eigen_sym(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_generalized_eigen_sym(values, vectors, a, b));
}

rnsfp_status rnsfp_eigen(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_eigen(values, vectors, a));
}

rnsfp_status rnsfp_generalized_eigen(rnsfp_matrix *values, rnsfp_matrix *vectors, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_generalized_eigen(values, vectors, a, b));
}

rnsfp_status rnsfp_roots(rnsfp_matrix *z, rnsfp_matrix coefficients) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_roots(z, coefficients));
}

rnsfp_status rnsfp_svd(rnsfp_matrix *u, rnsfp_matrix *s, rnsfp_matrix *v, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_svd(u, s, v, a));
}

rnsfp_status rnsfp_rank(size_t *rank, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_rank(rank, a));
}

rnsfp_status rnsfp_cond(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_cond(z, a));
}

rnsfp_status rnsfp_solve_least_norm(rnsfp_matrix *x, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_solve_least_norm(x, a, b));
}

rnsfp_status rnsfp_rank_tol(size_t *rank, rnsfp_matrix a, rnsfp_matrix atol, rnsfp_matrix rtol, long entry_prec) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_rank_tol(rank, a, atol, rtol, entry_prec));
}

rnsfp_status rnsfp_solve_least_norm_tol(rnsfp_matrix *x, size_t *rank, rnsfp_matrix a, rnsfp_matrix b,
                                        rnsfp_matrix atol, rnsfp_matrix rtol, long entry_prec) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_solve_least_norm_tol(x, rank, a, b, atol, rtol, entry_prec));
}

rnsfp_status rnsfp_expm(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_expm(z, a));
}

rnsfp_status rnsfp_logm(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_logm(z, a));
}

rnsfp_status rnsfp_sqrtm(rnsfp_matrix *z, rnsfp_matrix a) {
    struct host host;
    if (!host_enter(&host, true)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_sqrtm(z, a));
}

rnsfp_status rnsfp_strided(rnsfp_matrix *z, rnsfp_matrix a, long origin, size_t rows, size_t cols, long row_step,
                           long col_step) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_strided(z, a, origin, rows, cols, row_step, col_step));
}

rnsfp_status rnsfp_gather(rnsfp_matrix *z, rnsfp_matrix a, size_t rows, size_t cols, const int64_t *places) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_gather(z, a, rows, cols, (int64_t *)places));
}

rnsfp_status rnsfp_scatter(rnsfp_matrix a, const int64_t *places, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_scatter(a, (int64_t *)places, b));
}

rnsfp_status rnsfp_compare(uint8_t *order, size_t rows, size_t cols, rnsfp_matrix a, rnsfp_matrix b) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_compare((uint8_t *)order, rows, cols, a, b));
}

rnsfp_status rnsfp_extremes(int64_t *found, rnsfp_matrix a, int largest) {
    struct host host;
    if (!host_enter(&host, false)) return RNSFP_ERR_FORK;
    return host_leave(&host, go_extremes((int64_t *)found, a, largest));
}
