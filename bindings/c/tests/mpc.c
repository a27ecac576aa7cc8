/* Tests of rnsfp_mpc.h, against MPFR's exact sums and MPC's own arithmetic. */
#include "check.h"

#include <rnsfp_mpc.h>

enum { LD = 26, EXACT = 3000 };

/* Room for a matrix in either order, with NaN wherever it is not set. */
typedef struct { mpc_t x[LD * LD]; } table;

static gmp_randstate_t random_state;
static rnsfp_order order;
static table a, b, c;

static mpc_ptr at(table *t, int i, int j) { return t->x[order == RNSFP_ROW_MAJOR ? i * LD + j : i + j * LD]; }
static mpfr_ptr part(mpc_ptr x, int imaginary) { return imaginary ? mpc_imagref(x) : mpc_realref(x); }

/* Below 4 bits, half of the parts are zeros of either sign, and sums often cancel. */
static void fill(table *t, mpfr_prec_t re, mpfr_prec_t im, int rows, int cols) {
    for (int n = 0; n < LD * LD; n++) mpc_init3(t->x[n], re, im);
    for (int n = 0; n < 2 * rows * cols; n++) {
        mpfr_ptr x = part(at(t, n / 2 / cols, n / 2 % cols), n % 2);
        mpfr_nrandom(x, random_state, MPFR_RNDN);
        if (re < 4) mpfr_mul_ui(x, x, gmp_urandomb_ui(random_state, 1), MPFR_RNDN);
    }
}

static int same(mpfr_srcptr x, mpfr_srcptr y) { return mpfr_equal_p(x, y) && !mpfr_signbit(x) == !mpfr_signbit(y); }

/* Sets z to element (i, j) of x y, with each part the sum of its real products, rounded once. */
static void product(mpc_ptr z, table *x, table *y, int i, int j, int inner, mpc_rnd_t rnd) {
    mpfr_t terms[2 * LD];
    mpfr_ptr pointers[2 * LD];
    for (int imaginary = 0; imaginary < 2; imaginary++) {
        for (int n = 0; n < 2 * inner; n++) {
            mpfr_init2(pointers[n] = terms[n], EXACT);
            mpfr_mul(terms[n], part(at(x, i, n / 2), n % 2), part(at(y, n / 2, j), n % 2 ^ imaginary), MPFR_RNDN);
            if (n % 2 == 1 && !imaginary) mpfr_neg(terms[n], terms[n], MPFR_RNDN);
        }
        mpfr_sum(part(z, imaginary), pointers, 2 * (unsigned long)inner, imaginary ? MPC_RND_IM(rnd) : MPC_RND_RE(rnd));
        for (int n = 0; n < 2 * inner; n++) mpfr_clear(terms[n]);
    }
}

static void test_product(mpfr_prec_t prec, mpfr_prec_t re, mpfr_prec_t im, int inner, mpc_rnd_t rnd) {
    mpc_t want;
    mpc_init3(want, re, im);
    fill(&a, prec, prec, 20, inner);
    fill(&b, prec, prec + 1, inner, 17);
    fill(&c, re, im, 0, 0);
    OK(rnsfp_mpc_mul(order, 20, 17, (size_t)inner, c.x[0], LD, a.x[0], LD, b.x[0], LD, rnd));
    for (int n = 0; n < 20 * 17; n++) {
        product(want, &a, &b, n / 17, n % 17, inner, rnd);
        CHECK(same(mpc_realref(at(&c, n / 17, n % 17)), mpc_realref(want)) && same(mpc_imagref(at(&c, n / 17, n % 17)), mpc_imagref(want)));
    }
    CHECK(mpfr_nan_p(mpc_realref(at(&c, 20, 0))) && mpfr_nan_p(mpc_realref(at(&c, 0, 17))));
}

/* A system of order 1 is a quotient. Its exponents here are outside the library's own range. */
static void test_solve_rounds_as_division(mpc_rnd_t rnd) {
    mpfr_exp_t emax = mpfr_get_emax();
    mpc_t got, want;
    size_t undecided = 9;
    mpc_init3(got, 20, 70);
    mpc_init3(want, 20, 70);
    fill(&a, 100, 100, 1, 20);
    fill(&b, 100, 100, 1, 20);
    mpfr_set_emax(mpfr_get_emax_max());
    for (int j = 0; j < 20; j++) {
        mpc_mul_2si(at(&b, 0, j), at(&b, 0, j), j * 1000000000L, MPC_RNDNN);
        mpc_div(want, at(&b, 0, j), at(&a, 0, j), rnd);
        mpfr_clear_flags();
        OK(rnsfp_mpc_solve(order, 1, 1, got, 1, &undecided, at(&a, 0, j), 1, at(&b, 0, j), 1, rnd));
        CHECK(mpfr_flags_save() == MPFR_FLAGS_INEXACT && mpc_cmp(got, want) == 0 && undecided == 0);
    }
    mpfr_set_emax(emax);
}

/* Checks that x y is want times the scale of each column, if there are scales. */
static void check_near(table *x, table *y, table *want, mpfr_t *scales) {
    mpc_t z, scaled;
    mpc_init2(z, EXACT);
    mpc_init2(scaled, EXACT);
    for (int n = 0; n < 36; n++) {
        product(z, x, y, n / 6, n % 6, 6, MPC_RNDNN);
        mpc_set(scaled, at(want, n / 6, n % 6), MPC_RNDNN);
        if (scales != NULL) mpc_mul_fr(scaled, scaled, scales[n % 6], MPC_RNDNN);
        mpc_sub(z, z, scaled, MPC_RNDNN);
        mpc_abs(mpc_realref(scaled), z, MPFR_RNDN);
        CHECK(mpfr_number_p(mpc_realref(scaled)) && mpfr_cmp_ui_2exp(mpc_realref(scaled), 1, -185) < 0);
    }
}

static void test_hermitian_jobs(void) {
    static table whole;
    mpfr_t values[6];
    fill(&whole, 200, 200, 6, 6);
    fill(&a, 200, 200, 0, 0); /* its upper triangle stays NaN */
    fill(&b, 200, 200, 0, 0);
    fill(&c, 200, 200, 0, 0);
    for (int i = 0; i < 6; i++) {
        mpfr_init2(values[i], 200);
        mpc_set_ui(at(&whole, i, i), 30 + (unsigned long)i, MPC_RNDNN);
        for (int j = 0; j <= i; j++) {
            mpc_conj(at(&whole, j, i), at(&whole, i, j), MPC_RNDNN);
            mpc_set(at(&a, i, j), at(&whole, i, j), MPC_RNDNN);
        }
    }
    OK(rnsfp_mpc_eigen_herm(order, 6, values[0], c.x[0], LD, a.x[0], LD));
    check_near(&whole, &c, &c, values);
    OK(rnsfp_mpc_solve(order, 6, 6, b.x[0], LD, NULL, whole.x[0], LD, c.x[0], LD, MPC_RNDNN));
    check_near(&whole, &b, &c, NULL);
    OK(rnsfp_mpc_cholesky(order, 6, b.x[0], LD, a.x[0], LD));
    OK(rnsfp_mpc_solve_triangular(order, RNSFP_LOWER, 6, 6, c.x[0], LD, b.x[0], LD, whole.x[0], LD));
    check_near(&b, &c, &whole, NULL);
    for (int n = 0; n < 36; n++) mpc_conj(at(&c, n / 6, n % 6), at(&b, n % 6, n / 6), MPC_RNDNN);
    check_near(&b, &c, &whole, NULL);
    mpfr_set_ui(mpc_imagref(at(&a, 2, 2)), 1, MPFR_RNDN);
    FAILS(rnsfp_mpc_eigen_herm(order, 6, values[0], NULL, 0, a.x[0], LD), RNSFP_ERR_NOT_HERMITIAN, "2");
}

static void test_conversions(void) {
    rnsfp_context ctx;
    rnsfp_matrix m, re;
    fill(&a, 100, 60, 2, 3);
    fill(&b, 100, 100, 0, 0);
    OK(rnsfp_context_new(&ctx, 100, RNSFP_TO_NEAREST, 1));
    OK(rnsfp_from_mpc(&m, ctx, order, 2, 3, a.x[0], LD));
    OK(rnsfp_to_mpc(order, b.x[0], LD, m, MPC_RNDNN));
    for (int n = 0; n < 6; n++) CHECK(mpc_cmp(at(&a, n / 3, n % 3), at(&b, n / 3, n % 3)) == 0 && mpfr_regular_p(mpc_imagref(at(&b, n / 3, n % 3))));
    FAILS(rnsfp_to_mpfr(order, mpc_realref(b.x[0]), LD, m, MPFR_RNDN), RNSFP_ERR_COMPLEX, "real");
    OK(rnsfp_real(&re, m));
    OK(rnsfp_to_mpc(order, b.x[0], LD, re, MPC_RNDNN));
    CHECK(same(mpc_realref(at(&b, 1, 2)), mpc_realref(at(&a, 1, 2))) && mpfr_zero_p(mpc_imagref(at(&b, 1, 2))));
}

int main(void) {
    const mpc_rnd_t modes[] = {MPC_RNDNN, MPC_RNDDU, MPC_RNDZD};
    gmp_randinit_default(random_state);
    for (int pass = 0; pass < 2; pass++) {
        order = pass == 0 ? RNSFP_ROW_MAJOR : RNSFP_COL_MAJOR;
        for (int n = 0; n < 3; n++) {
            test_product(1, 2, 3, 1 + pass, modes[n]);
            test_product(64, 64, 24, 3, modes[n]);
            test_product(239, 239, 239, 24, modes[n]);
            test_solve_rounds_as_division(modes[n]);
        }
        test_hermitian_jobs();
        test_conversions();
    }
    return 0;
}
