/* Tests of rnsfp_mpfr.h, against MPFR's own arithmetic. */
#include "check.h"

#include <rnsfp_mpfr.h>

enum { LD = 9, EXACT = 20000 };

/* Room for a matrix in either order, with NaN wherever it is not set. */
typedef struct { mpfr_t x[LD * LD]; } table;

static gmp_randstate_t random_state;
static rnsfp_order order;

static mpfr_ptr at(table *t, int i, int j) { return t->x[order == RNSFP_ROW_MAJOR ? i * LD + j : i + j * LD]; }

static void fill(table *t, mpfr_prec_t prec, int rows, int cols) {
    for (int n = 0; n < LD * LD; n++) mpfr_init2(t->x[n], prec);
    for (int n = 0; n < rows * cols; n++) {
        mpfr_ptr x = at(t, n / cols, n % cols);
        mpfr_nrandom(x, random_state, MPFR_RNDN);
        mpfr_mul_2si(x, x, (long)gmp_urandomm_ui(random_state, 9) - 4, MPFR_RNDN);
    }
}

static int count_set(table *t) {
    int count = 0;
    for (int n = 0; n < LD * LD; n++) count += !mpfr_nan_p(t->x[n]);
    return count;
}

static int same(mpfr_srcptr x, mpfr_srcptr y) {
    return mpfr_nan_p(x) ? mpfr_nan_p(y) : mpfr_equal_p(x, y) && !mpfr_signbit(x) == !mpfr_signbit(y);
}

/* Element (i, j) of a b or of a b^T, exactly. It lasts until the next call. */
static mpfr_ptr product(table *a, table *b, int transposed, int i, int j, int inner) {
    static mpfr_t sum;
    static int ready;
    if (!ready++) mpfr_init2(sum, EXACT);
    mpfr_set_zero(sum, 1);
    for (int k = 0; k < inner; k++) CHECK(mpfr_fma(sum, at(a, i, k), transposed ? at(b, j, k) : at(b, k, j), sum, MPFR_RNDN) == 0);
    return sum;
}

/* Reports whether x and y differ by less than 2^-bits, and changes x. */
static int near(mpfr_ptr x, mpfr_srcptr y, long bits) {
    mpfr_sub(x, x, y, MPFR_RNDN);
    return mpfr_zero_p(x) || (mpfr_regular_p(x) && mpfr_get_exp(x) <= -bits);
}

static void test_product(mpfr_prec_t left, mpfr_prec_t right, mpfr_prec_t result, mpfr_rnd_t rnd) {
    table a, b, c;
    mpfr_t want;
    fill(&a, left, 5, 7);
    fill(&b, right, 7, 3);
    fill(&c, result, 0, 0);
    mpfr_init2(want, result);
    mpfr_set_zero(at(&a, 0, 0), -1);
    mpfr_set_inf(at(&a, 1, 2), -1);
    mpfr_set_nan(at(&a, 2, 2));
    mpfr_prec_round(at(&a, 3, 3), 1, MPFR_RNDN);
    OK(rnsfp_mpfr_mul(order, 5, 3, 7, c.x[0], LD, a.x[0], LD, b.x[0], LD, rnd));
    for (int n = 0; n < 15; n++) {
        mpfr_set(want, product(&a, &b, 0, n / 3, n % 3, 7), rnd);
        CHECK(same(at(&c, n / 3, n % 3), want));
    }
    CHECK(count_set(&c) == 12);
}

static void test_solve_in_place(void) {
    table a, x, b;
    fill(&a, 60, 6, 6);
    fill(&x, 60, 6, 2);
    fill(&b, 300, 0, 0);
    for (int n = 0; n < 12; n++) CHECK(mpfr_set(at(&b, n / 2, n % 2), product(&a, &x, 0, n / 2, n % 2, 6), MPFR_RNDN) == 0);
    OK(rnsfp_mpfr_solve(order, 6, 2, b.x[0], LD, a.x[0], LD, b.x[0], LD, MPFR_RNDU));
    for (int n = 0; n < LD * LD; n++) CHECK(same(b.x[n], x.x[n]));

    for (int j = 0; j < 6; j++) mpfr_set(at(&a, 1, j), at(&a, 0, j), MPFR_RNDN);
    FAILS(rnsfp_mpfr_solve(order, 6, 2, b.x[0], LD, a.x[0], LD, b.x[0], LD, MPFR_RNDN), RNSFP_ERR_SINGULAR, "singular");
    for (int n = 0; n < LD * LD; n++) CHECK(same(b.x[n], x.x[n]));
}

/* A triangle with a heavy diagonal. The other triangle is not even initialised. */
static void fill_triangle(table *t, rnsfp_triangle triangle) {
    fill(t, 200, 6, 6);
    for (int i = 0; i < 6; i++) {
        mpfr_add_ui(at(t, i, i), at(t, i, i), 300, MPFR_RNDN);
        for (int j = 0; j < i; j++) memset(triangle == RNSFP_LOWER ? at(t, j, i) : at(t, i, j), 0x7f, sizeof(mpfr_t));
    }
}

static void test_cholesky(void) {
    table a, l;
    fill_triangle(&a, RNSFP_LOWER);
    fill(&l, 200, 0, 0);
    OK(rnsfp_mpfr_cholesky(order, 6, l.x[0], LD, a.x[0], LD));
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++) CHECK(j > i ? mpfr_zero_p(at(&l, i, j)) : near(product(&l, &l, 1, i, j, 6), at(&a, i, j), 185));
    mpfr_set_si(at(&a, 4, 4), -1, MPFR_RNDN);
    FAILS(rnsfp_mpfr_cholesky(order, 6, l.x[0], LD, a.x[0], LD), RNSFP_ERR_NOT_POSITIVE_DEFINITE, "4");
}

static void test_triangular(rnsfp_triangle triangle) {
    table t, b, x;
    fill_triangle(&t, triangle);
    fill(&b, 200, 6, 2);
    fill(&x, 200, 0, 0);
    OK(rnsfp_mpfr_solve_triangular(order, triangle, 6, 2, x.x[0], LD, t.x[0], LD, b.x[0], LD));
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < i; j++) mpfr_init_set_ui(triangle == RNSFP_LOWER ? at(&t, j, i) : at(&t, i, j), 0, MPFR_RNDN);
    for (int n = 0; n < 12; n++) CHECK(near(product(&t, &x, 0, n / 2, n % 2, 6), at(&b, n / 2, n % 2), 185));
}

static void test_eigen(void) {
    table a, values, alone, v;
    mpfr_t scaled;
    fill_triangle(&a, RNSFP_LOWER);
    fill(&values, 200, 0, 0);
    fill(&alone, 200, 0, 0);
    fill(&v, 200, 0, 0);
    mpfr_init2(scaled, EXACT);
    OK(rnsfp_mpfr_eigen_sym(order, 6, values.x[0], v.x[0], LD, a.x[0], LD));
    OK(rnsfp_mpfr_eigen_sym(order, 6, alone.x[0], NULL, 0, a.x[0], LD));
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < i; j++) *at(&a, j, i) = *at(&a, i, j);
    for (int n = 0; n < 36; n++) {
        mpfr_mul(scaled, at(&v, n / 6, n % 6), values.x[n % 6], MPFR_RNDN);
        CHECK(near(product(&a, &v, 0, n / 6, n % 6, 6), scaled, 185));
        mpfr_set_ui(scaled, n / 6 == n % 6, MPFR_RNDN);
        CHECK(near(product(&v, &v, 1, n / 6, n % 6, 6), scaled, 190));
    }
    for (int i = 0; i < 6; i++) CHECK(near(alone.x[i], values.x[i], 185) && (i == 0 || mpfr_less_p(values.x[i - 1], values.x[i])));
}

static void test_conversions_round(void) {
    table a, back;
    rnsfp_context ctx;
    rnsfp_matrix m;
    fill(&a, 20000, 2, 3);
    fill(&back, 500, 0, 0);
    mpfr_set_zero(at(&a, 1, 1), -1);
    OK(rnsfp_context_new(&ctx, 70, RNSFP_DOWN, 1));
    OK(rnsfp_from_mpfr(&m, ctx, order, 2, 3, a.x[0], LD));
    OK(rnsfp_to_mpfr(order, back.x[0], LD, m, MPFR_RNDN));
    FAILS(rnsfp_mpfr_mul(order, 1, 1, 1, back.x[0], LD, a.x[0], LD, a.x[0], LD, MPFR_RNDN), RNSFP_ERR_ARGUMENT, "precision 20000");
    for (int n = 0; n < LD * LD; n++) {
        mpfr_prec_round(a.x[n], 70, MPFR_RNDD);
        CHECK(same(a.x[n], back.x[n]));
    }
}

/* Checks (a0 a1) (b0 b1)^T, with its flags, against MPFR's own sum of two products. */
static void check_fmma(mpfr_t a[2], mpfr_t b[2], mpfr_prec_t prec, mpfr_rnd_t rnd) {
    mpfr_t got, want;
    mpfr_flags_t flags;
    mpfr_inits2(prec, got, want, (mpfr_ptr)NULL);
    mpfr_clear_flags();
    /* MPFR 4.2.0 does not check the range if just one product is zero. */
    int zero = mpfr_zero_p(a[1]) || mpfr_zero_p(b[1]), other = !zero;
    if ((mpfr_zero_p(a[zero]) || mpfr_zero_p(b[zero])) && !mpfr_inf_p(a[zero]) && !mpfr_inf_p(b[zero]) &&
        mpfr_regular_p(a[other]) && mpfr_regular_p(b[other]))
        mpfr_mul(want, a[other], b[other], rnd);
    else
        mpfr_fmma(want, a[0], b[0], a[1], b[1], rnd);
    flags = mpfr_flags_save();
    mpfr_clear_flags();
    OK(rnsfp_mpfr_mul(RNSFP_ROW_MAJOR, 1, 1, 2, got, 1, a[0], 2, b[0], 1, rnd));
    if (mpfr_flags_save() != flags || !same(got, want))
        mpfr_fprintf(stderr, "%Ra %Ra + %Ra %Ra: got %Ra, not %Ra; flags %u, not %u\n", a[0], b[0], a[1], b[1], got, want, mpfr_flags_save(), flags);
    CHECK(mpfr_flags_save() == flags && same(got, want));
    mpfr_clears(got, want, (mpfr_ptr)NULL);
}

/* Short mantissas give ties, exact sums and zeros; a narrow range gives overflow and underflow. */
static void test_rounding_range_and_flags(mpfr_rnd_t rnd) {
    const long scales[] = {0, 600000000, -600000000, 1L << 40, mpfr_get_emax_max() - 20, mpfr_get_emin_min() + 20};
    mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    mpfr_t a[2], b[2];
    mpfr_inits2(8, a[0], a[1], b[0], b[1], (mpfr_ptr)NULL);
    for (int n = 0; n < 1200; n++) {
        long scale = n % 2 == 0 ? 0 : scales[n / 2 % 6];
        mpfr_set_emin(n % 2 == 0 ? -6 : mpfr_get_emin_min());
        mpfr_set_emax(n % 2 == 0 ? 9 : mpfr_get_emax_max());
        for (int i = 0; i < 4; i++) {
            mpfr_ptr x = i < 2 ? a[i] : b[i - 2];
            mpfr_set_si_2exp(x, (long)gmp_urandomm_ui(random_state, 11) - 5, scale + (long)gmp_urandomm_ui(random_state, 11) - 6, MPFR_RNDN);
            mpfr_setsign(x, x, (int)gmp_urandomb_ui(random_state, 1), MPFR_RNDN);
        }
        if (n % 97 == 0) mpfr_set_inf(a[0], 1);
        check_fmma(a, b, 1 + n % 7, rnd);
    }
    /* 2^-102 + 2^-202 is just over half the least number. */
    mpfr_set_emin(-100);
    for (int i = 0; i < 2; i++) mpfr_set_si_2exp(a[i], 1, i == 0 ? -51 : -101, MPFR_RNDN);
    check_fmma(a, a, 53, rnd);
    mpfr_set_emin(emin);
    mpfr_set_emax(emax);
}

/* 1 + 2^-p + 2^-20000 is a tie at p bits once it has been rounded to any longer precision. */
static void test_one_rounding(mpfr_prec_t prec) {
    mpfr_t a[3], ones[3], z;
    mpfr_init2(z, prec);
    for (int i = 0; i < 3; i++) {
        mpfr_init2(a[i], 200);
        mpfr_set_si_2exp(a[i], 1, i == 0 ? 0 : i == 1 ? -prec : -20000, MPFR_RNDN);
        mpfr_init_set_ui(ones[i], 1, MPFR_RNDN);
    }
    OK(rnsfp_mpfr_mul(RNSFP_ROW_MAJOR, 1, 1, 3, z, 1, a[0], 3, ones[0], 1, MPFR_RNDN));
    mpfr_nextbelow(z);
    CHECK(mpfr_cmp_ui(z, 1) == 0);
}

/* A system of order 1 is a quotient. */
static void test_solve_rounds_as_division(mpfr_rnd_t rnd) {
    mpfr_t a, b, got, want;
    mpfr_flags_t flags;
    mpfr_inits2(6, a, b, (mpfr_ptr)NULL);
    mpfr_inits2(3, got, want, (mpfr_ptr)NULL);
    for (long n = 0; n < 400; n++) {
        long scale = n % 5 == 0 ? 600000000 : n % 5 == 1 ? -600000000 : 0;
        mpfr_set_si_2exp(a, 1 + (long)gmp_urandomm_ui(random_state, 63), scale, MPFR_RNDN);
        mpfr_set_si_2exp(b, 2 * (long)gmp_urandomm_ui(random_state, 63) - 63, -scale, MPFR_RNDN);
        mpfr_clear_flags();
        mpfr_div(want, b, a, rnd);
        flags = mpfr_flags_save();
        mpfr_clear_flags();
        OK(rnsfp_mpfr_solve(order, 1, 1, got, 1, a, 1, b, 1, rnd));
        CHECK(mpfr_flags_save() == flags && same(got, want));
    }
}

/* Every route of the library's arithmetic must round to odd, so these are large enough for its packets and blocks. */
static void test_rounding_to_odd(mpfr_prec_t prec, long spread) {
    enum { N = 24 };
    static mpfr_t a[N * N], c[N * N], got[N * N];
    mpfr_t exact, want;
    rnsfp_context ctx;
    rnsfp_matrix x, y, z;
    mpfr_init2(exact, EXACT);
    mpfr_init2(want, prec);
    for (int n = 0; n < N * N; n++) {
        mpfr_inits2(prec, a[n], c[n], got[n], (mpfr_ptr)NULL);
        mpfr_nrandom(a[n], random_state, MPFR_RNDN);
        mpfr_nrandom(c[n], random_state, MPFR_RNDN);
        mpfr_mul_2si(c[n], c[n], spread, MPFR_RNDN);
    }
    OK(rnsfp_context_new(&ctx, prec, RNSFP_TO_ODD, 0));
    OK(rnsfp_from_mpfr(&x, ctx, RNSFP_ROW_MAJOR, N, N, a[0], N));
    OK(rnsfp_from_mpfr(&y, ctx, RNSFP_ROW_MAJOR, N, N, c[0], N));
    for (int op = 0; op < 5; op++) {
        OK(op == 0 ? rnsfp_add(&z, x, y) : op == 1 ? rnsfp_mul_elements(&z, x, y) : op == 2 ? rnsfp_div_elements(&z, x, y)
           : op == 3 ? rnsfp_mul(&z, x, x) : rnsfp_add_mul(&z, y, x, x));
        OK(rnsfp_to_mpfr(RNSFP_ROW_MAJOR, got[0], N, z, MPFR_RNDN));
        for (int n = 0; n < N * N; n++) {
            if (op < 3) (op == 0 ? mpfr_add : op == 1 ? mpfr_mul : mpfr_div)(exact, a[n], c[n], MPFR_RNDZ);
            else mpfr_mul_ui(exact, c[n], op == 4, MPFR_RNDZ);
            for (int k = 0; op >= 3 && k < N; k++) mpfr_fma(exact, a[n / N * N + k], a[k * N + n % N], exact, MPFR_RNDZ);
            if (mpfr_set(want, exact, MPFR_RNDZ) != 0 && mpfr_min_prec(want) < prec) mpfr_set(want, exact, MPFR_RNDA);
            CHECK(same(got[n], want));
        }
    }
}

static void test_exponents_far_apart(void) {
    table a, z;
    const int system[] = {3, 1, -1, 0, 0, 3, 0, 1, 0, 0, 3, 1};
    size_t undecided = 0;
    fill(&a, 53, 0, 0);
    fill(&z, 53, 0, 0);
    for (int n = 0; n < 4; n++) mpfr_set_si_2exp(at(&a, n / 2, n % 2), n % 3 == 0, n == 0 ? 900000000 : -900000000, MPFR_RNDN);
    FAILS(rnsfp_mpfr_mul(order, 1, 1, 2, z.x[0], LD, a.x[0], LD, a.x[0], LD, (mpfr_rnd_t)7), RNSFP_ERR_ARGUMENT, "rnd");
    FAILS(rnsfp_mpfr_mul(order, 2, 2, 2, z.x[0], LD, a.x[0], LD, a.x[0], LD, MPFR_RNDN), RNSFP_ERR_RANGE, "far apart");
    CHECK(count_set(&z) == 0);

    mpfr_set_si_2exp(at(&a, 1, 1), 9, 900000000, MPFR_RNDN);
    OK(rnsfp_mpfr_cholesky(order, 2, z.x[0], LD, a.x[0], LD));
    CHECK(mpfr_cmp_si_2exp(at(&z, 1, 1), 3, 450000000) == 0);
    OK(rnsfp_mpfr_eigen_sym(order, 2, z.x[0], NULL, 0, a.x[0], LD));
    CHECK(mpfr_cmp_si_2exp(z.x[1], 9, 900000000) == 0);

    /* x[0] is 2^-99999999 / 3, which lies far below the depth. */
    for (int n = 0; n < 12; n++) mpfr_set_si(at(&a, n / 4, n % 4), system[n], MPFR_RNDN);
    mpfr_set_si_2exp(at(&a, 0, 3), 1, -99999999, MPFR_RNDN);
    OK(rnsfp_mpfr_solve_report(order, 3, 1, z.x[0], LD, &undecided, a.x[0], LD, at(&a, 0, 3), LD, MPFR_RNDN));
    CHECK(undecided == 1);
}

static void test_shapes(void) {
    table a, c;
    fill(&a, 53, 3, 3);
    fill(&c, 53, 0, 0);
    FAILS(rnsfp_mpfr_mul(order, 3, 3, 3, c.x[0], LD, a.x[0], 2, a.x[0], LD, MPFR_RNDN), RNSFP_ERR_SHAPE, "leading dimension");
    FAILS(rnsfp_mpfr_mul(order, 3, 3, 3, c.x[0], (size_t)-1, a.x[0], LD, a.x[0], LD, MPFR_RNDN), RNSFP_ERR_SHAPE, "negative");
    FAILS(rnsfp_mpfr_mul(order, 3, 3, 3, NULL, LD, a.x[0], LD, a.x[0], LD, MPFR_RNDN), RNSFP_ERR_ARGUMENT, "NULL");
    FAILS(rnsfp_mpfr_cholesky((rnsfp_order)0, 3, c.x[0], LD, a.x[0], LD), RNSFP_ERR_ARGUMENT, "order");
    OK(rnsfp_mpfr_mul(order, 0, 0, 3, NULL, 0, NULL, 0, NULL, 0, MPFR_RNDN));
    CHECK(count_set(&c) == 0);
    OK(rnsfp_mpfr_mul(order, 2, 2, 0, c.x[0], LD, NULL, 0, NULL, 0, MPFR_RNDN));
    CHECK(count_set(&c) == 4 && mpfr_zero_p(at(&c, 1, 1)));
}

int main(void) {
    const mpfr_rnd_t modes[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD, MPFR_RNDA};
    gmp_randinit_default(random_state);
    for (int pass = 0; pass < 2; pass++) {
        order = pass == 0 ? RNSFP_ROW_MAJOR : RNSFP_COL_MAJOR;
        for (int n = 0; n < 5; n++) {
            test_product(2, 2, 2, modes[n]);
            test_product(64, 64, 64, modes[n]);
            test_product(239, 239, 239, modes[n]);
            test_product(53, 1024, 1024, modes[n]);
            test_product(300, 129, 100, modes[n]);
        }
        test_solve_in_place();
        test_cholesky();
        test_triangular(RNSFP_LOWER);
        test_triangular(RNSFP_UPPER);
        test_eigen();
        test_conversions_round();
        test_exponents_far_apart();
        test_shapes();
    }
    for (int n = 0; n < 5; n++) {
        test_rounding_range_and_flags(modes[n]);
        test_solve_rounds_as_division(modes[n]);
    }
    test_rounding_to_odd(66, 0);
    test_rounding_to_odd(241, 100);
    test_rounding_to_odd(1026, -300);
    test_one_rounding(24);
    test_one_rounding(RNSFP_PREC_MAX);
    return 0;
}
