// Code generated from routines.txt. DO NOT EDIT.

//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

//export go_context_new
func go_context_new(ctx *C.rnsfp_context, prec C.long, rounding C.rnsfp_rounding, threads C.int) (status C.rnsfp_status) {
	defer finish(&status)
	required("ctx", ctx)
	call{duration: instant}.run(func(in context, given operands) { in.contextNew(ctx, prec, rounding, threads) })
	return C.RNSFP_OK
}

//export go_context_free
func go_context_free(ctx C.rnsfp_context) (status C.rnsfp_status) {
	defer finish(&status)
	call{duration: instant, ctx: &ctx}.run(func(in context, given operands) { in.contextFree() })
	return C.RNSFP_OK
}

//export go_zeros
func go_zeros(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.zeros(z, rows, cols) })
	return C.RNSFP_OK
}

//export go_identity
func go_identity(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.identity(z, rows, cols) })
	return C.RNSFP_OK
}

//export go_convert
func go_convert(z *C.rnsfp_matrix, ctx C.rnsfp_context, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, ctx: &ctx, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.convert(z, given[0]) })
	return C.RNSFP_OK
}

//export go_matrix_free
func go_matrix_free(a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{duration: instant, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.matrixFree(given[0]) })
	return C.RNSFP_OK
}

//export go_shape
func go_shape(rows *C.size_t, cols *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("rows", rows)
	required("cols", cols)
	call{duration: instant, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.shape(rows, cols, given[0]) })
	return C.RNSFP_OK
}

//export go_precision
func go_precision(prec *C.long, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("prec", prec)
	call{duration: instant, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.precision(prec, given[0]) })
	return C.RNSFP_OK
}

//export go_transpose
func go_transpose(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: instant, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.transpose(z, given[0]) })
	return C.RNSFP_OK
}

//export go_slice
func go_slice(z *C.rnsfp_matrix, a C.rnsfp_matrix, i0 C.size_t, i1 C.size_t, j0 C.size_t, j1 C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: instant, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.slice(z, given[0], i0, i1, j0, j1) })
	return C.RNSFP_OK
}

//export go_diagonal
func go_diagonal(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: instant, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.diagonal(z, given[0]) })
	return C.RNSFP_OK
}

//export go_take
func go_take(z *C.rnsfp_matrix, a C.rnsfp_matrix, rows C.size_t, row_index *C.size_t, cols C.size_t, col_index *C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.take(z, given[0], rows, row_index, cols, col_index) })
	return C.RNSFP_OK
}

//export go_from_doubles
func go_from_doubles(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, x *C.double) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromDoubles(z, rows, cols, x) })
	return C.RNSFP_OK
}

//export go_to_doubles
func go_to_doubles(x *C.double, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.toDoubles(x, given[0]) })
	return C.RNSFP_OK
}

//export go_from_strings
func go_from_strings(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, x **C.char) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromStrings(z, rows, cols, x) })
	return C.RNSFP_OK
}

//export go_to_strings
func go_to_strings(x ***C.char, a C.rnsfp_matrix, format C.char, digits C.int) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.toStrings(x, given[0], format, digits) })
	return C.RNSFP_OK
}

//export go_from_limbs
func go_from_limbs(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, kinds *C.uint8_t, exponents *C.int64_t, limbs *C.uint64_t, width C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromLimbs(z, rows, cols, kinds, exponents, limbs, width) })
	return C.RNSFP_OK
}

//export go_to_limbs
func go_to_limbs(kinds *C.uint8_t, exponents *C.int64_t, limbs *C.uint64_t, width C.size_t, a C.rnsfp_matrix, alignment C.rnsfp_alignment) (status C.rnsfp_status) {
	defer finish(&status)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.toLimbs(kinds, exponents, limbs, width, given[0], alignment) })
	return C.RNSFP_OK
}

//export go_add
func go_add(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.add(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_sub
func go_sub(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.sub(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_mul_elements
func go_mul_elements(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.mulElements(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_div_elements
func go_div_elements(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.divElements(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_neg
func go_neg(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.neg(z, given[0]) })
	return C.RNSFP_OK
}

//export go_abs
func go_abs(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.abs(z, given[0]) })
	return C.RNSFP_OK
}

//export go_mul
func go_mul(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.mul(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_add_mul
func go_add_mul(z *C.rnsfp_matrix, c C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{c, a, b}}.run(func(in context, given operands) { in.addMul(z, given[0], given[1], given[2]) })
	return C.RNSFP_OK
}

//export go_sub_mul
func go_sub_mul(z *C.rnsfp_matrix, c C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{c, a, b}}.run(func(in context, given operands) { in.subMul(z, given[0], given[1], given[2]) })
	return C.RNSFP_OK
}

//export go_norm_1
func go_norm_1(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.norm1(z, given[0]) })
	return C.RNSFP_OK
}

//export go_norm_inf
func go_norm_inf(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.normInf(z, given[0]) })
	return C.RNSFP_OK
}

//export go_norm_frobenius
func go_norm_frobenius(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.normFrobenius(z, given[0]) })
	return C.RNSFP_OK
}

//export go_solve
func go_solve(x *C.rnsfp_matrix, undecided *C.size_t, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{duration: long, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.solve(x, undecided, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_inverse_report
func go_inverse_report(z *C.rnsfp_matrix, undecided *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.inverseReport(z, undecided, given[0]) })
	return C.RNSFP_OK
}

//export go_det_report
func go_det_report(z *C.rnsfp_matrix, undecided *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.detReport(z, undecided, given[0]) })
	return C.RNSFP_OK
}

//export go_inverse
func go_inverse(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.inverse(z, given[0]) })
	return C.RNSFP_OK
}

//export go_det
func go_det(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.det(z, given[0]) })
	return C.RNSFP_OK
}

//export go_plu
func go_plu(perm *C.size_t, l *C.rnsfp_matrix, u *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("l", l)
	required("u", u)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.plu(perm, l, u, given[0]) })
	return C.RNSFP_OK
}

//export go_lu
func go_lu(perm *C.size_t, l *C.rnsfp_matrix, u *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("l", l)
	required("u", u)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.lu(perm, l, u, given[0]) })
	return C.RNSFP_OK
}

//export go_cholesky
func go_cholesky(l *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("l", l)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.cholesky(l, given[0]) })
	return C.RNSFP_OK
}

//export go_qr
func go_qr(q *C.rnsfp_matrix, r *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("q", q)
	required("r", r)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.qr(q, r, given[0]) })
	return C.RNSFP_OK
}

//export go_solve_lower
func go_solve_lower(x *C.rnsfp_matrix, t C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{duration: long, operands: []C.rnsfp_matrix{t, b}}.run(func(in context, given operands) { in.solveLower(x, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_solve_upper
func go_solve_upper(x *C.rnsfp_matrix, t C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{duration: long, operands: []C.rnsfp_matrix{t, b}}.run(func(in context, given operands) { in.solveUpper(x, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_eigen_sym
func go_eigen_sym(values *C.rnsfp_matrix, vectors *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("values", values)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.eigenSym(values, vectors, given[0]) })
	return C.RNSFP_OK
}

//export go_svd
func go_svd(u *C.rnsfp_matrix, s *C.rnsfp_matrix, v *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("s", s)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.svd(u, s, v, given[0]) })
	return C.RNSFP_OK
}

//export go_rank
func go_rank(rank *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("rank", rank)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.rank(rank, given[0]) })
	return C.RNSFP_OK
}

//export go_cond
func go_cond(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.cond(z, given[0]) })
	return C.RNSFP_OK
}

//export go_solve_least_norm
func go_solve_least_norm(x *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{duration: long, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.solveLeastNorm(x, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_rank_tol
func go_rank_tol(rank *C.size_t, a C.rnsfp_matrix, atol C.rnsfp_matrix, rtol C.rnsfp_matrix, entry_prec C.long) (status C.rnsfp_status) {
	defer finish(&status)
	required("rank", rank)
	call{duration: long, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.rankTol(rank, given[0], atol, rtol, entry_prec) })
	return C.RNSFP_OK
}

//export go_solve_least_norm_tol
func go_solve_least_norm_tol(x *C.rnsfp_matrix, rank *C.size_t, a C.rnsfp_matrix, b C.rnsfp_matrix, atol C.rnsfp_matrix, rtol C.rnsfp_matrix, entry_prec C.long) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{duration: long, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) {
		in.solveLeastNormTol(x, rank, given[0], given[1], atol, rtol, entry_prec)
	})
	return C.RNSFP_OK
}

//export go_strided
func go_strided(z *C.rnsfp_matrix, a C.rnsfp_matrix, origin C.long, rows C.size_t, cols C.size_t, row_step C.long, col_step C.long) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.strided(z, given[0], origin, rows, cols, row_step, col_step) })
	return C.RNSFP_OK
}

//export go_gather
func go_gather(z *C.rnsfp_matrix, a C.rnsfp_matrix, rows C.size_t, cols C.size_t, places *C.int64_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{duration: short, operands: []C.rnsfp_matrix{a}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.gather(z, given[0], rows, cols, places) })
	return C.RNSFP_OK
}

//export go_scatter
func go_scatter(a C.rnsfp_matrix, places *C.int64_t, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.scatter(given[0], places, given[1]) })
	return C.RNSFP_OK
}

//export go_compare
func go_compare(order *C.uint8_t, rows C.size_t, cols C.size_t, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{duration: short, operands: []C.rnsfp_matrix{a, b}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.compare(order, rows, cols, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_extremes
func go_extremes(found *C.int64_t, a C.rnsfp_matrix, largest C.int) (status C.rnsfp_status) {
	defer finish(&status)
	call{duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.extremes(found, given[0], largest) })
	return C.RNSFP_OK
}
