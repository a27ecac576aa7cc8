/* Tests of complex matrices, and of the functions of elements, in rnsfp.h. */
#include "words.h"

typedef rnsfp_status unary(rnsfp_matrix *, rnsfp_matrix);
typedef rnsfp_status binary(rnsfp_matrix *, rnsfp_matrix, rnsfp_matrix);

static rnsfp_context ctx;

static rnsfp_matrix of(unary *f, rnsfp_matrix a) {
    rnsfp_matrix z;
    OK(f(&z, a));
    return z;
}

static rnsfp_matrix of2(binary *f, rnsfp_matrix a, rnsfp_matrix b) {
    rnsfp_matrix z;
    OK(f(&z, a, b));
    return z;
}

static rnsfp_matrix number(const char *text) { return parse(ctx, 1, 1, text); }

static int close_to(rnsfp_matrix a, rnsfp_matrix b) {
    double distance;
    OK(rnsfp_to_doubles(&distance, of(rnsfp_norm_1, of2(rnsfp_sub, a, b))));
    return distance < 1e-50;
}

static void test_parts_and_conversions(void) {
    rnsfp_matrix a = parse(ctx, 2, 2, "1+2i (3-4j) 5im 6"), z;
    const char *malformed[] = {"1", "1+2"};
    const double in[] = {1, -2, 0.5, 4};
    double out[8];
    size_t index[] = {1, 0};
    int yes;
    OK(rnsfp_is_complex(&yes, a));
    CHECK(yes && is(of(rnsfp_real, a), "1 3 0 6") && is(of(rnsfp_imag, a), "2 -4 5 0") && is(of(rnsfp_imag, number("7")), "0"));
    OK(rnsfp_is_complex(&yes, of(rnsfp_imag, a)));
    CHECK(!yes && is(of2(rnsfp_complex, of(rnsfp_imag, a), of(rnsfp_transpose, of(rnsfp_real, a))), "2+1i -4+0i 5+3i 0+6i"));
    CHECK(is(of(rnsfp_adjoint, a), "1-2i 0-5i 3+4i 6-0i") && is(of(rnsfp_conj, of(rnsfp_diagonal, a)), "1-2i 6-0i"));
    OK(rnsfp_slice(&z, a, 0, 1, 1, 2));
    CHECK(is(of(rnsfp_neg, z), "-3+4i"));
    OK(rnsfp_take(&z, a, 2, index, 1, index));
    CHECK(is(z, "6+0i 3-4i"));
    OK(rnsfp_convert(&z, context(2, RNSFP_DOWN), number("7-7i")));
    CHECK(is(z, "6-8i"));
    OK(rnsfp_from_complex_doubles(&z, ctx, 1, 2, in));
    OK(rnsfp_to_complex_doubles(out, z));
    CHECK(memcmp(in, out, sizeof in) == 0 && is(z, "1-2i 0.5+4i"));
    FAILS(rnsfp_from_complex_strings(&z, ctx, 1, 2, malformed), RNSFP_ERR_ARGUMENT, "element (0, 1)");
    FAILS(rnsfp_complex(&z, number("1"), parse(ctx, 1, 2, "1 2")), RNSFP_ERR_SHAPE, "one shape");
}

static void test_no_imaginary_part_is_dropped(void) {
    rnsfp_matrix a = number("1+2i"), none = {0}, z;
    const char *text = "1+2i";
    double x;
    uint8_t kind;
    int64_t exponent;
    uint64_t limbs[4];
    size_t rank;
    FAILS(rnsfp_to_doubles(&x, a), RNSFP_ERR_COMPLEX, "rnsfp_to_doubles needs real input");
    FAILS(rnsfp_to_limbs(&kind, &exponent, limbs, 4, a, RNSFP_ODD), RNSFP_ERR_COMPLEX, "real");
    FAILS(rnsfp_floor(&z, a), RNSFP_ERR_COMPLEX, "rnsfp_floor");
    FAILS(rnsfp_hypot(&z, number("1"), a), RNSFP_ERR_COMPLEX, "real");
    FAILS(rnsfp_complex(&z, a, a), RNSFP_ERR_COMPLEX, "real");
    FAILS(rnsfp_rank_tol(&rank, a, a, none, 0), RNSFP_ERR_COMPLEX, "atol");
    FAILS(rnsfp_from_strings(&z, ctx, 1, 1, &text), RNSFP_ERR_ARGUMENT, "element (0, 0)");
    FAILS(rnsfp_eigen_sym(&z, NULL, parse(ctx, 2, 2, "2i 0 0 3")), RNSFP_ERR_NOT_HERMITIAN, "Hermitian");
}

static void test_arithmetic(void) {
    rnsfp_matrix a = number("1+2i"), b = parse(ctx, 1, 2, "3-4i 1i"), two = parse(context(10, RNSFP_TO_NEAREST), 1, 1, "2"), z;
    CHECK(is(of2(rnsfp_add, a, b), "4-2i 1+3i") && is(of2(rnsfp_sub, a, b), "-2+6i 1+1i"));
    CHECK(is(of2(rnsfp_sub, two, b), "-1+4i 2-1i") && is(of2(rnsfp_sub, b, two), "1-4i -2+1i") && is(of2(rnsfp_add, two, number("1-0i")), "3-0i"));
    CHECK(is(of2(rnsfp_mul_elements, a, b), "11+2i -2+1i") && is(of2(rnsfp_div_elements, a, b), "-0.2+0.4i 2-1i"));
    CHECK(is(of2(rnsfp_mul_elements, parse(ctx, 1, 2, "2 3"), number("inf+1i")), "+Inf+2i +Inf+3i"));
    CHECK(is(of2(rnsfp_mul_elements, two, b), "6-8i 0+2i") && is(of2(rnsfp_div_elements, b, two), "1.5-2i 0+0.5i"));
    CHECK(is(of2(rnsfp_div_elements, two, a), "0.4-0.8i") && is(of2(rnsfp_mul, two, b), "6-8i 0+2i"));
    CHECK(is(of2(rnsfp_mul, b, of(rnsfp_adjoint, b)), "26+0i"));
    OK(rnsfp_add_mul(&z, a, two, two));
    CHECK(is(z, "5+2i"));
    OK(rnsfp_sub_mul(&z, two, a, a));
    CHECK(is(z, "5-4i"));
    OK(rnsfp_fma(&z, a, b, two));
    CHECK(is(z, "13+2i 0+1i"));
    OK(rnsfp_fma(&z, two, parse(ctx, 1, 2, "1 2"), parse(ctx, 2, 1, "10 20")));
    CHECK(is(z, "12 14 22 24"));
    CHECK(is(of(rnsfp_norm_1, b), "5") && is(of(rnsfp_norm_inf, b), "6") && is(of(rnsfp_norm_frobenius, b), "5.09902"));
}

static void test_solvers_and_factors(void) {
    rnsfp_matrix a = parse(ctx, 2, 2, "1 3+1i 4i 4"), h = parse(ctx, 3, 3, "2 1-1i 0 1+1i 3 0 0 0 4"), none = {0}, x, y, s;
    rnsfp_matrix singular = parse(ctx, 2, 2, "1 1i 1i -1"), ones = parse(ctx, 2, 1, "1 1");
    size_t count, perm[2];
    OK(rnsfp_solve(&x, &count, a, parse(ctx, 2, 1, "8+1i 0")));
    CHECK(is(x, "1+2i 2-1i") && count == 0);
    OK(rnsfp_solve(&x, NULL, number("2"), number("1+3i")));
    CHECK(is(x, "0.5+1.5i") && is(of(rnsfp_det, a), "8-12i") && close_to(of(rnsfp_inverse, of(rnsfp_inverse, a)), a));
    FAILS(rnsfp_inverse(&x, singular), RNSFP_ERR_SINGULAR, "singular");
    OK(rnsfp_lu(perm, &x, &y, a));
    CHECK(perm[0] == 1 && close_to(x, parse(ctx, 2, 2, "1 0 -0.25i 1")) && close_to(y, parse(ctx, 2, 2, "4i 4 0 3+2i")));
    OK(rnsfp_plu(perm, &x, &y, singular));
    CHECK(close_to(of2(rnsfp_mul, x, y), singular));
    OK(rnsfp_qr(&x, &y, a));
    CHECK(close_to(of2(rnsfp_mul, x, y), a));
    CHECK(close_to(of2(rnsfp_solve_lower, a, ones), parse(ctx, 2, 1, "1 0.25-1i")));
    CHECK(close_to(of2(rnsfp_solve_upper, a, ones), parse(ctx, 2, 1, "0.25-0.25i 0.25")));
    x = of(rnsfp_cholesky, h);
    CHECK(close_to(of2(rnsfp_mul, x, of(rnsfp_adjoint, x)), h));
    OK(rnsfp_eigen_sym(&s, &x, h));
    CHECK(close_to(of2(rnsfp_mul, h, x), of2(rnsfp_mul_elements, x, of(rnsfp_transpose, s))) && is(s, "1 4 4"));
    OK(rnsfp_eigen_sym(&s, NULL, h));
    CHECK(is(s, "1 4 4") && is(of(rnsfp_cond, h), "4"));
    OK(rnsfp_svd(&x, &s, &y, a));
    CHECK(close_to(of2(rnsfp_mul, of2(rnsfp_mul_elements, x, of(rnsfp_transpose, s)), of(rnsfp_adjoint, y)), a));
    OK(rnsfp_svd(NULL, &s, NULL, singular));
    OK(rnsfp_rank(&count, singular));
    CHECK(is(s, "2 0") && count == 1);
    OK(rnsfp_solve_least_norm_tol(&x, &count, singular, ones, none, none, 200));
    CHECK(count == 1 && close_to(x, parse(ctx, 2, 1, "0.25-0.25i -0.25-0.25i")) && close_to(x, of2(rnsfp_solve_least_norm, singular, ones)));
}

static void test_general_eigenvalues(void) {
    rnsfp_matrix turn = parse(ctx, 2, 2, "0 -1 1 0"), skew = parse(ctx, 2, 2, "1i 1 0 2"), w, x;
    rnsfp_matrix a = parse(ctx, 3, 3, "2 1 0 1 3 1 0 1 4"), b = parse(context(20, RNSFP_TO_NEAREST), 3, 3, "1 0 0 0 1 0 0 0 0");
    rnsfp_matrix h = parse(ctx, 2, 2, "2 0 1+1i 3"), mass = parse(ctx, 2, 2, "4 0 0 4");
    OK(rnsfp_eigen(&w, NULL, turn));
    CHECK(is(w, "0-1i 0+1i"));
    OK(rnsfp_eigen(&w, &x, skew));
    CHECK(close_to(of2(rnsfp_mul, skew, x), of2(rnsfp_mul_elements, x, of(rnsfp_transpose, w))) && is(w, "0+1i 2+0i"));
    OK(rnsfp_generalized_eigen(&w, NULL, a, b));
    CHECK(is(w, "1.307+0i 3.443+0i +Inf+0i"));
    OK(rnsfp_generalized_eigen(&w, &x, skew, mass));
    CHECK(close_to(of2(rnsfp_mul, skew, x), of2(rnsfp_mul_elements, of2(rnsfp_mul, mass, x), of(rnsfp_transpose, w))));
    OK(rnsfp_generalized_eigen_sym(&w, &x, h, mass));
    CHECK(is(w, "0.25 1") && close_to(of2(rnsfp_mul, of(rnsfp_adjoint, x), of2(rnsfp_mul, mass, x)), parse(ctx, 2, 2, "1 0 0 1")));
    OK(rnsfp_generalized_eigen_sym(&w, NULL, mass, mass));
    CHECK(is(w, "1 1"));
    CHECK(is(of(rnsfp_roots, parse(ctx, 1, 5, "0 1 -9 26.25 -24.5")), "2+0i 3.5+0i 3.5+0i"));
    CHECK(is(of(rnsfp_roots, parse(ctx, 2, 1, "2 4i")), "0-2i"));
    FAILS(rnsfp_generalized_eigen(&w, NULL, b, b), RNSFP_ERR_SINGULAR, "singular");
    FAILS(rnsfp_generalized_eigen(&w, NULL, a, mass), RNSFP_ERR_SHAPE, "one order");
    FAILS(rnsfp_generalized_eigen_sym(&w, NULL, a, b), RNSFP_ERR_NOT_POSITIVE_DEFINITE, "definite");
    FAILS(rnsfp_roots(&w, a), RNSFP_ERR_SHAPE, "one row or one column");
}

static void test_functions_of_a_matrix(void) {
    rnsfp_matrix swap = parse(ctx, 2, 2, "0 1 1 0"), z;
    CHECK(is(of(rnsfp_expm, parse(ctx, 2, 2, "-3000 3000 0 0")), "1.30784e-1303 1 0 1"));
    CHECK(is(of(rnsfp_logm, parse(ctx, 2, 2, "2 5 -1 -2")), "3.14159 7.85398 -1.5708 -3.14159"));
    CHECK(is(of(rnsfp_sqrtm, parse(ctx, 2, 2, "33 24 48 57")), "5 2 4 7"));
    FAILS(rnsfp_sqrtm(&z, swap), RNSFP_ERR_NOT_REAL, "negative eigenvalue -1");
    swap = of2(rnsfp_complex, swap, of(rnsfp_imag, swap));
    CHECK(is(of(rnsfp_sqrtm, swap), "0.5+0.5i 0.5-0.5i 0.5-0.5i 0.5+0.5i") && close_to(of(rnsfp_expm, of(rnsfp_logm, swap)), swap));
    FAILS(rnsfp_logm(&z, parse(ctx, 2, 2, "2 -4 1 -2")), RNSFP_ERR_SINGULAR, "no logarithm");
    FAILS(rnsfp_expm(&z, parse(ctx, 1, 2, "1 2")), RNSFP_ERR_SHAPE, "square");
}

static void test_functions(void) {
    static const struct {
        unary *f;
        const char *x, *want;
    } cases[] = {
        {rnsfp_sqrt, "2", "1.41421"}, {rnsfp_sqrt, "-4", "NaN"}, {rnsfp_sqrt, "-4-0i", "0-2i"}, {rnsfp_cbrt, "-27", "-3"},
        {rnsfp_exp, "1", "2.71828"}, {rnsfp_exp, "1i", "0.540302+0.841471i"}, {rnsfp_exp2, "3", "8"}, {rnsfp_expm1, "1", "1.71828"},
        {rnsfp_log, "2", "0.693147"}, {rnsfp_log, "-1+0i", "0+3.14159i"}, {rnsfp_log2, "8", "3"}, {rnsfp_log10, "100", "2"},
        {rnsfp_log1p, "1", "0.693147"}, {rnsfp_sin, "1", "0.841471"}, {rnsfp_sin, "1i", "0+1.1752i"}, {rnsfp_cos, "1", "0.540302"},
        {rnsfp_cos, "1i", "1.54308-0i"}, {rnsfp_tan, "1", "1.55741"}, {rnsfp_asin, "0.5", "0.523599"}, {rnsfp_acos, "0.5", "1.0472"},
        {rnsfp_atan, "1", "0.785398"}, {rnsfp_sinh, "1", "1.1752"}, {rnsfp_sinh, "1i", "0+0.841471i"}, {rnsfp_cosh, "1", "1.54308"},
        {rnsfp_cosh, "1i", "0.540302+0i"}, {rnsfp_tanh, "1", "0.761594"}, {rnsfp_asinh, "1", "0.881374"}, {rnsfp_acosh, "2", "1.31696"},
        {rnsfp_atanh, "0.5", "0.549306"}, {rnsfp_floor, "-2.5", "-3"}, {rnsfp_ceil, "2.5", "3"}, {rnsfp_trunc, "-2.75", "-2"},
        {rnsfp_rint, "2.5", "2"}, {rnsfp_rint, "3.5", "4"}, {rnsfp_abs, "-2", "2"}, {rnsfp_abs, "3-4i", "5"},
        {rnsfp_arg, "-2", "3.14159"}, {rnsfp_arg, "1-1i", "-0.785398"},
    };
    const char *rounded[] = {"3", "3", "2", "3", "2", "3", "3"};
    for (size_t n = 0; n < sizeof cases / sizeof *cases; n++) CHECK(is(of(cases[n].f, number(cases[n].x)), cases[n].want));
    CHECK(is(of2(rnsfp_pow, number("2"), parse(ctx, 1, 2, "3 -1")), "8 0.5") && close_to(of2(rnsfp_pow, number("1+1i"), number("2")), number("2i")));
    CHECK(is(of2(rnsfp_atan2, number("1"), number("0")), "1.5708") && is(of2(rnsfp_hypot, number("3"), number("4")), "5"));
    CHECK(is(of2(rnsfp_remainder, number("7"), number("4")), "-1"));
    for (int mode = RNSFP_TO_NEAREST; mode <= RNSFP_TO_ODD; mode++) {
        rnsfp_context narrow = context(2, (rnsfp_rounding)mode);
        CHECK(is(of(rnsfp_exp, parse(narrow, 1, 1, "1")), rounded[mode]));
        CHECK(is(of(rnsfp_real, of(rnsfp_exp, parse(narrow, 1, 1, "1+0i"))), rounded[mode]));
    }
}

int main(void) {
    ctx = context(200, RNSFP_TO_NEAREST);
    test_parts_and_conversions();
    test_no_imaginary_part_is_dropped();
    test_arithmetic();
    test_solvers_and_factors();
    test_general_eigenvalues();
    test_functions_of_a_matrix();
    test_functions();
    return 0;
}
