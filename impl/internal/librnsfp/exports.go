// Code generated from routines.txt. DO NOT EDIT.

//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

//export go_context_new
func go_context_new(ctx *C.rnsfp_context, prec C.long, rounding C.rnsfp_rounding, threads C.int) (status C.rnsfp_status) {
	defer finish(&status)
	required("ctx", ctx)
	call{name: "rnsfp_context_new", duration: instant}.run(func(in context, given operands) { in.contextNew(ctx, prec, rounding, threads) })
	return C.RNSFP_OK
}

//export go_context_free
func go_context_free(ctx C.rnsfp_context) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_context_free", duration: instant, ctx: &ctx}.run(func(in context, given operands) { in.contextFree() })
	return C.RNSFP_OK
}

//export go_zeros
func go_zeros(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_zeros", duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.zeros(z, rows, cols) })
	return C.RNSFP_OK
}

//export go_identity
func go_identity(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_identity", duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.identity(z, rows, cols) })
	return C.RNSFP_OK
}

//export go_convert
func go_convert(z *C.rnsfp_matrix, ctx C.rnsfp_context, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_convert", duration: short, complex: true, ctx: &ctx, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.convert(z, given[0]) })
	return C.RNSFP_OK
}

//export go_matrix_free
func go_matrix_free(a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_matrix_free", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.matrixFree(given[0]) })
	return C.RNSFP_OK
}

//export go_shape
func go_shape(rows *C.size_t, cols *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("rows", rows)
	required("cols", cols)
	call{name: "rnsfp_shape", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.shape(rows, cols, given[0]) })
	return C.RNSFP_OK
}

//export go_precision
func go_precision(prec *C.long, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("prec", prec)
	call{name: "rnsfp_precision", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.precision(prec, given[0]) })
	return C.RNSFP_OK
}

//export go_is_complex
func go_is_complex(yes *C.int, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("yes", yes)
	call{name: "rnsfp_is_complex", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.isComplex(yes, given[0]) })
	return C.RNSFP_OK
}

//export go_complex
func go_complex(z *C.rnsfp_matrix, re C.rnsfp_matrix, im C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_complex", duration: short, operands: []C.rnsfp_matrix{re, im}}.run(func(in context, given operands) { in.complex(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_real
func go_real(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_real", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.real(z, given[0]) })
	return C.RNSFP_OK
}

//export go_imag
func go_imag(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_imag", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.imag(z, given[0]) })
	return C.RNSFP_OK
}

//export go_transpose
func go_transpose(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_transpose", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.transpose(z, given[0]) })
	return C.RNSFP_OK
}

//export go_slice
func go_slice(z *C.rnsfp_matrix, a C.rnsfp_matrix, i0 C.size_t, i1 C.size_t, j0 C.size_t, j1 C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_slice", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.slice(z, given[0], i0, i1, j0, j1) })
	return C.RNSFP_OK
}

//export go_diagonal
func go_diagonal(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_diagonal", duration: instant, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.diagonal(z, given[0]) })
	return C.RNSFP_OK
}

//export go_take
func go_take(z *C.rnsfp_matrix, a C.rnsfp_matrix, rows C.size_t, row_index *C.size_t, cols C.size_t, col_index *C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_take", duration: short, complex: true, operands: []C.rnsfp_matrix{a}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.take(z, given[0], rows, row_index, cols, col_index) })
	return C.RNSFP_OK
}

//export go_from_doubles
func go_from_doubles(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, x *C.double) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_from_doubles", duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromDoubles(z, rows, cols, x) })
	return C.RNSFP_OK
}

//export go_to_doubles
func go_to_doubles(x *C.double, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_to_doubles", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.toDoubles(x, given[0]) })
	return C.RNSFP_OK
}

//export go_from_complex_doubles
func go_from_complex_doubles(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, x *C.double) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_from_complex_doubles", duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromComplexDoubles(z, rows, cols, x) })
	return C.RNSFP_OK
}

//export go_to_complex_doubles
func go_to_complex_doubles(x *C.double, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_to_complex_doubles", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.toComplexDoubles(x, given[0]) })
	return C.RNSFP_OK
}

//export go_from_strings
func go_from_strings(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, x **C.char) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_from_strings", duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromStrings(z, rows, cols, x) })
	return C.RNSFP_OK
}

//export go_from_complex_strings
func go_from_complex_strings(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, x **C.char) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_from_complex_strings", duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromComplexStrings(z, rows, cols, x) })
	return C.RNSFP_OK
}

//export go_to_strings
func go_to_strings(x ***C.char, a C.rnsfp_matrix, format C.char, digits C.int) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{name: "rnsfp_to_strings", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.toStrings(x, given[0], format, digits) })
	return C.RNSFP_OK
}

//export go_from_limbs
func go_from_limbs(z *C.rnsfp_matrix, ctx C.rnsfp_context, rows C.size_t, cols C.size_t, kinds *C.uint8_t, exponents *C.int64_t, limbs *C.uint64_t, width C.size_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_from_limbs", duration: short, ctx: &ctx, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.fromLimbs(z, rows, cols, kinds, exponents, limbs, width) })
	return C.RNSFP_OK
}

//export go_to_limbs
func go_to_limbs(kinds *C.uint8_t, exponents *C.int64_t, limbs *C.uint64_t, width C.size_t, a C.rnsfp_matrix, alignment C.rnsfp_alignment) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_to_limbs", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.toLimbs(kinds, exponents, limbs, width, given[0], alignment) })
	return C.RNSFP_OK
}

//export go_add
func go_add(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_add", duration: short, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.add(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_sub
func go_sub(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_sub", duration: short, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.sub(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_mul_elements
func go_mul_elements(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_mul_elements", duration: short, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.mulElements(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_div_elements
func go_div_elements(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_div_elements", duration: short, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.divElements(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_neg
func go_neg(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_neg", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.neg(z, given[0]) })
	return C.RNSFP_OK
}

//export go_conj
func go_conj(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_conj", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.conj(z, given[0]) })
	return C.RNSFP_OK
}

//export go_fma
func go_fma(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix, c C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_fma", duration: short, complex: true, operands: []C.rnsfp_matrix{a, b, c}}.run(func(in context, given operands) { in.fma(z, given[0], given[1], given[2]) })
	return C.RNSFP_OK
}

//export go_adjoint
func go_adjoint(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_adjoint", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.adjoint(z, given[0]) })
	return C.RNSFP_OK
}

//export go_mul
func go_mul(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_mul", duration: long, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.mul(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_add_mul
func go_add_mul(z *C.rnsfp_matrix, c C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_add_mul", duration: long, complex: true, operands: []C.rnsfp_matrix{c, a, b}}.run(func(in context, given operands) { in.addMul(z, given[0], given[1], given[2]) })
	return C.RNSFP_OK
}

//export go_sub_mul
func go_sub_mul(z *C.rnsfp_matrix, c C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_sub_mul", duration: long, complex: true, operands: []C.rnsfp_matrix{c, a, b}}.run(func(in context, given operands) { in.subMul(z, given[0], given[1], given[2]) })
	return C.RNSFP_OK
}

//export go_norm_1
func go_norm_1(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_norm_1", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.norm1(z, given[0]) })
	return C.RNSFP_OK
}

//export go_norm_inf
func go_norm_inf(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_norm_inf", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.normInf(z, given[0]) })
	return C.RNSFP_OK
}

//export go_norm_frobenius
func go_norm_frobenius(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_norm_frobenius", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.normFrobenius(z, given[0]) })
	return C.RNSFP_OK
}

//export go_abs
func go_abs(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_abs", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.abs(z, given[0]) })
	return C.RNSFP_OK
}

//export go_arg
func go_arg(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_arg", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.arg(z, given[0]) })
	return C.RNSFP_OK
}

//export go_sqrt
func go_sqrt(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_sqrt", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.sqrt(z, given[0]) })
	return C.RNSFP_OK
}

//export go_exp
func go_exp(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_exp", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.exp(z, given[0]) })
	return C.RNSFP_OK
}

//export go_log
func go_log(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_log", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.log(z, given[0]) })
	return C.RNSFP_OK
}

//export go_sin
func go_sin(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_sin", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.sin(z, given[0]) })
	return C.RNSFP_OK
}

//export go_cos
func go_cos(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_cos", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.cos(z, given[0]) })
	return C.RNSFP_OK
}

//export go_sinh
func go_sinh(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_sinh", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.sinh(z, given[0]) })
	return C.RNSFP_OK
}

//export go_cosh
func go_cosh(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_cosh", duration: short, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.cosh(z, given[0]) })
	return C.RNSFP_OK
}

//export go_cbrt
func go_cbrt(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_cbrt", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.cbrt(z, given[0]) })
	return C.RNSFP_OK
}

//export go_exp2
func go_exp2(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_exp2", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.exp2(z, given[0]) })
	return C.RNSFP_OK
}

//export go_expm1
func go_expm1(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_expm1", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.expm1(z, given[0]) })
	return C.RNSFP_OK
}

//export go_log2
func go_log2(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_log2", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.log2(z, given[0]) })
	return C.RNSFP_OK
}

//export go_log10
func go_log10(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_log10", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.log10(z, given[0]) })
	return C.RNSFP_OK
}

//export go_log1p
func go_log1p(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_log1p", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.log1p(z, given[0]) })
	return C.RNSFP_OK
}

//export go_tan
func go_tan(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_tan", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.tan(z, given[0]) })
	return C.RNSFP_OK
}

//export go_asin
func go_asin(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_asin", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.asin(z, given[0]) })
	return C.RNSFP_OK
}

//export go_acos
func go_acos(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_acos", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.acos(z, given[0]) })
	return C.RNSFP_OK
}

//export go_atan
func go_atan(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_atan", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.atan(z, given[0]) })
	return C.RNSFP_OK
}

//export go_tanh
func go_tanh(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_tanh", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.tanh(z, given[0]) })
	return C.RNSFP_OK
}

//export go_asinh
func go_asinh(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_asinh", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.asinh(z, given[0]) })
	return C.RNSFP_OK
}

//export go_acosh
func go_acosh(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_acosh", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.acosh(z, given[0]) })
	return C.RNSFP_OK
}

//export go_atanh
func go_atanh(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_atanh", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.atanh(z, given[0]) })
	return C.RNSFP_OK
}

//export go_floor
func go_floor(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_floor", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.floor(z, given[0]) })
	return C.RNSFP_OK
}

//export go_ceil
func go_ceil(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_ceil", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.ceil(z, given[0]) })
	return C.RNSFP_OK
}

//export go_trunc
func go_trunc(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_trunc", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.trunc(z, given[0]) })
	return C.RNSFP_OK
}

//export go_rint
func go_rint(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_rint", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.rint(z, given[0]) })
	return C.RNSFP_OK
}

//export go_pow
func go_pow(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_pow", duration: short, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.pow(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_atan2
func go_atan2(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_atan2", duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.atan2(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_hypot
func go_hypot(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_hypot", duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.hypot(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_remainder
func go_remainder(z *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_remainder", duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.remainder(z, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_solve
func go_solve(x *C.rnsfp_matrix, undecided *C.size_t, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{name: "rnsfp_solve", duration: long, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.solve(x, undecided, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_inverse_report
func go_inverse_report(z *C.rnsfp_matrix, undecided *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_inverse_report", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.inverseReport(z, undecided, given[0]) })
	return C.RNSFP_OK
}

//export go_det_report
func go_det_report(z *C.rnsfp_matrix, undecided *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_det_report", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.detReport(z, undecided, given[0]) })
	return C.RNSFP_OK
}

//export go_inverse
func go_inverse(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_inverse", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.inverse(z, given[0]) })
	return C.RNSFP_OK
}

//export go_det
func go_det(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_det", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.det(z, given[0]) })
	return C.RNSFP_OK
}

//export go_plu
func go_plu(perm *C.size_t, l *C.rnsfp_matrix, u *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("l", l)
	required("u", u)
	call{name: "rnsfp_plu", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.plu(perm, l, u, given[0]) })
	return C.RNSFP_OK
}

//export go_lu
func go_lu(perm *C.size_t, l *C.rnsfp_matrix, u *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("l", l)
	required("u", u)
	call{name: "rnsfp_lu", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.lu(perm, l, u, given[0]) })
	return C.RNSFP_OK
}

//export go_cholesky
func go_cholesky(l *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("l", l)
	call{name: "rnsfp_cholesky", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.cholesky(l, given[0]) })
	return C.RNSFP_OK
}

//export go_qr
func go_qr(q *C.rnsfp_matrix, r *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("q", q)
	required("r", r)
	call{name: "rnsfp_qr", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.qr(q, r, given[0]) })
	return C.RNSFP_OK
}

//export go_solve_lower
func go_solve_lower(x *C.rnsfp_matrix, t C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{name: "rnsfp_solve_lower", duration: long, complex: true, operands: []C.rnsfp_matrix{t, b}}.run(func(in context, given operands) { in.solveLower(x, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_solve_upper
func go_solve_upper(x *C.rnsfp_matrix, t C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{name: "rnsfp_solve_upper", duration: long, complex: true, operands: []C.rnsfp_matrix{t, b}}.run(func(in context, given operands) { in.solveUpper(x, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_eigen_sym
func go_eigen_sym(values *C.rnsfp_matrix, vectors *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("values", values)
	call{name: "rnsfp_eigen_sym", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.eigenSym(values, vectors, given[0]) })
	return C.RNSFP_OK
}

//export go_generalized_eigen_sym
func go_generalized_eigen_sym(values *C.rnsfp_matrix, vectors *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("values", values)
	call{name: "rnsfp_generalized_eigen_sym", duration: long, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.generalizedEigenSym(values, vectors, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_eigen
func go_eigen(values *C.rnsfp_matrix, vectors *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("values", values)
	call{name: "rnsfp_eigen", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.eigen(values, vectors, given[0]) })
	return C.RNSFP_OK
}

//export go_generalized_eigen
func go_generalized_eigen(values *C.rnsfp_matrix, vectors *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("values", values)
	call{name: "rnsfp_generalized_eigen", duration: long, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.generalizedEigen(values, vectors, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_roots
func go_roots(z *C.rnsfp_matrix, coefficients C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_roots", duration: long, complex: true, operands: []C.rnsfp_matrix{coefficients}}.run(func(in context, given operands) { in.roots(z, given[0]) })
	return C.RNSFP_OK
}

//export go_svd
func go_svd(u *C.rnsfp_matrix, s *C.rnsfp_matrix, v *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("s", s)
	call{name: "rnsfp_svd", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.svd(u, s, v, given[0]) })
	return C.RNSFP_OK
}

//export go_rank
func go_rank(rank *C.size_t, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("rank", rank)
	call{name: "rnsfp_rank", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.rank(rank, given[0]) })
	return C.RNSFP_OK
}

//export go_cond
func go_cond(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_cond", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.cond(z, given[0]) })
	return C.RNSFP_OK
}

//export go_solve_least_norm
func go_solve_least_norm(x *C.rnsfp_matrix, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{name: "rnsfp_solve_least_norm", duration: long, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.solveLeastNorm(x, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_rank_tol
func go_rank_tol(rank *C.size_t, a C.rnsfp_matrix, atol C.rnsfp_matrix, rtol C.rnsfp_matrix, entry_prec C.long) (status C.rnsfp_status) {
	defer finish(&status)
	required("rank", rank)
	call{name: "rnsfp_rank_tol", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.rankTol(rank, given[0], atol, rtol, entry_prec) })
	return C.RNSFP_OK
}

//export go_solve_least_norm_tol
func go_solve_least_norm_tol(x *C.rnsfp_matrix, rank *C.size_t, a C.rnsfp_matrix, b C.rnsfp_matrix, atol C.rnsfp_matrix, rtol C.rnsfp_matrix, entry_prec C.long) (status C.rnsfp_status) {
	defer finish(&status)
	required("x", x)
	call{name: "rnsfp_solve_least_norm_tol", duration: long, complex: true, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) {
		in.solveLeastNormTol(x, rank, given[0], given[1], atol, rtol, entry_prec)
	})
	return C.RNSFP_OK
}

//export go_expm
func go_expm(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_expm", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.expm(z, given[0]) })
	return C.RNSFP_OK
}

//export go_logm
func go_logm(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_logm", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.logm(z, given[0]) })
	return C.RNSFP_OK
}

//export go_sqrtm
func go_sqrtm(z *C.rnsfp_matrix, a C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_sqrtm", duration: long, complex: true, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.sqrtm(z, given[0]) })
	return C.RNSFP_OK
}

//export go_strided
func go_strided(z *C.rnsfp_matrix, a C.rnsfp_matrix, origin C.long, rows C.size_t, cols C.size_t, row_step C.long, col_step C.long) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_strided", duration: short, operands: []C.rnsfp_matrix{a}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.strided(z, given[0], origin, rows, cols, row_step, col_step) })
	return C.RNSFP_OK
}

//export go_gather
func go_gather(z *C.rnsfp_matrix, a C.rnsfp_matrix, rows C.size_t, cols C.size_t, places *C.int64_t) (status C.rnsfp_status) {
	defer finish(&status)
	required("z", z)
	call{name: "rnsfp_gather", duration: short, operands: []C.rnsfp_matrix{a}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.gather(z, given[0], rows, cols, places) })
	return C.RNSFP_OK
}

//export go_scatter
func go_scatter(a C.rnsfp_matrix, places *C.int64_t, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_scatter", duration: short, operands: []C.rnsfp_matrix{a, b}}.run(func(in context, given operands) { in.scatter(given[0], places, given[1]) })
	return C.RNSFP_OK
}

//export go_compare
func go_compare(order *C.uint8_t, rows C.size_t, cols C.size_t, a C.rnsfp_matrix, b C.rnsfp_matrix) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_compare", duration: short, operands: []C.rnsfp_matrix{a, b}, elements: float64(rows) * float64(cols)}.run(func(in context, given operands) { in.compare(order, rows, cols, given[0], given[1]) })
	return C.RNSFP_OK
}

//export go_extremes
func go_extremes(found *C.int64_t, a C.rnsfp_matrix, largest C.int) (status C.rnsfp_status) {
	defer finish(&status)
	call{name: "rnsfp_extremes", duration: short, operands: []C.rnsfp_matrix{a}}.run(func(in context, given operands) { in.extremes(found, given[0], largest) })
	return C.RNSFP_OK
}
