/* Tests of rnsfp.h. The Python package's tests reach the rest of it. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "words.h"

static void test_version(void) {
    char want[40];
    sprintf(want, "%d.%d.%d", RNSFP_VERSION_MAJOR, RNSFP_VERSION_MINOR, RNSFP_VERSION_PATCH);
    CHECK(strcmp(rnsfp_version(), want) == 0);
}

static void test_bad_handles(void) {
    rnsfp_context ctx = context(100, RNSFP_TO_NEAREST), wrong_context;
    rnsfp_matrix a = parse(ctx, 1, 2, "1 2"), z = {77}, null = {0}, wrong = {ctx.id}, view;
    wrong_context.id = a.id;
    FAILS(rnsfp_mul(&z, a, null), RNSFP_ERR_HANDLE, "null");
    FAILS(rnsfp_mul(&z, wrong, a), RNSFP_ERR_HANDLE, "not a matrix");
    FAILS(rnsfp_zeros(&z, wrong_context, 1, 1), RNSFP_ERR_HANDLE, "not a context");
    OK(rnsfp_transpose(&view, a));
    OK(rnsfp_matrix_free(a));
    OK(rnsfp_context_free(ctx));
    FAILS(rnsfp_neg(&z, a), RNSFP_ERR_HANDLE, "freed");
    FAILS(rnsfp_matrix_free(a), RNSFP_ERR_HANDLE, "freed");
    FAILS(rnsfp_context_free(ctx), RNSFP_ERR_HANDLE, "freed");
    CHECK(z.id == 77);
    CHECK(is(view, "1 2"));
}

static void test_bad_arguments(void) {
    rnsfp_context ctx = context(100, RNSFP_TO_NEAREST), other;
    rnsfp_matrix a = parse(ctx, 2, 3, "1 2 3 4 5 6"), z;
    const char *texts[] = {"1", "1,5", "1e999999999999", NULL};
    size_t inside = 0, outside = 3;
    uint8_t kind = 6;
    int64_t exponent = 0;
    uint64_t limb = 1;
    char **strings;
    FAILS(rnsfp_context_new(&other, RNSFP_PREC_MIN - 1, RNSFP_UP, 0), RNSFP_ERR_ARGUMENT, "precision 1 ");
    FAILS(rnsfp_context_new(&other, RNSFP_PREC_MAX + 1, RNSFP_UP, 0), RNSFP_ERR_ARGUMENT, "precision");
    FAILS(rnsfp_context_new(&other, 53, (rnsfp_rounding)7, 0), RNSFP_ERR_ARGUMENT, "rounding");
    FAILS(rnsfp_context_new(&other, 53, RNSFP_UP, -1), RNSFP_ERR_ARGUMENT, "threads");
    FAILS(rnsfp_neg(NULL, a), RNSFP_ERR_ARGUMENT, "NULL");
    FAILS(rnsfp_to_doubles(NULL, a), RNSFP_ERR_ARGUMENT, "NULL");
    FAILS(rnsfp_lu(NULL, &z, &z, a), RNSFP_ERR_ARGUMENT, "perm");
    FAILS(rnsfp_zeros(&z, ctx, (size_t)-1, 1), RNSFP_ERR_SHAPE, "-1");
    FAILS(rnsfp_zeros(&z, ctx, 1000000000, 1000000000), RNSFP_ERR_MEMORY, "not enough memory");
    FAILS(rnsfp_mul(&z, a, a), RNSFP_ERR_SHAPE, "2×3 and 2×3");
    FAILS(rnsfp_solve(&z, NULL, a, a), RNSFP_ERR_SHAPE, "no more columns");
    FAILS(rnsfp_cholesky(&z, a), RNSFP_ERR_SHAPE, "square");
    FAILS(rnsfp_slice(&z, a, 0, 3, 0, 1), RNSFP_ERR_INDEX, "");
    FAILS(rnsfp_slice(&z, a, (size_t)-1, 1, 0, 1), RNSFP_ERR_INDEX, "");
    FAILS(rnsfp_take(&z, a, 1, &inside, 1, &outside), RNSFP_ERR_INDEX, "");
    FAILS(rnsfp_from_strings(&z, ctx, 1, 2, texts), RNSFP_ERR_ARGUMENT, "element (0, 1)");
    FAILS(rnsfp_from_strings(&z, ctx, 1, 1, texts + 2), RNSFP_ERR_RANGE, "1e999999999999");
    FAILS(rnsfp_from_strings(&z, ctx, 1, 1, texts + 3), RNSFP_ERR_ARGUMENT, "element (0, 0)");
    FAILS(rnsfp_to_strings(&strings, a, 's', 1), RNSFP_ERR_ARGUMENT, "format");
    FAILS(rnsfp_to_strings(&strings, a, 'e', 1000001), RNSFP_ERR_ARGUMENT, "limit");
    FAILS(rnsfp_from_limbs(&z, ctx, 1, 1, &kind, &exponent, &limb, 1), RNSFP_ERR_ARGUMENT, "kind");
    FAILS(rnsfp_from_limbs(&z, ctx, 1, 1, &kind, &exponent, &limb, 0), RNSFP_ERR_ARGUMENT, "width");
    FAILS(rnsfp_to_limbs(&kind, &exponent, &limb, 1, a, RNSFP_ODD), RNSFP_ERR_ARGUMENT, "width of 2");
}

static void test_limbs(void) {
    uint8_t kinds[] = {RNSFP_NEGATIVE, RNSFP_NEGATIVE, RNSFP_INFINITE + RNSFP_NEGATIVE, RNSFP_NAN};
    int64_t exponents[] = {-66, 9, 9, 9};
    uint64_t in[] = {0, 12, 0, 0, 0, 0, 9, 9, 9, 9, 9, 9}, out[8];
    rnsfp_matrix a;
    OK(rnsfp_from_limbs(&a, context(100, RNSFP_TO_NEAREST), 2, 2, kinds, exponents, in, 3));
    OK(rnsfp_to_limbs(kinds, exponents, out, RNSFP_WIDTH(100), a, RNSFP_TOP_BIT_SET));
    CHECK(out[0] == 0 && out[1] == (uint64_t)3 << 62 && exponents[0] == -126);
    OK(rnsfp_to_limbs(kinds, exponents, out, RNSFP_WIDTH(100), a, RNSFP_ODD));
    CHECK(out[0] == 3 && out[1] == 0 && exponents[0] == 0);
    for (int n = 2; n < 8; n++) CHECK(out[n] == 0 && exponents[n / 2] == 0);
    CHECK(kinds[0] == 1 && kinds[1] == 1 && kinds[2] == 3 && kinds[3] == 4);
    CHECK(is(a, "-3 -0 -Inf NaN"));
}

static void test_rounding_modes(void) {
    const char *want[] = {"4 -4 6", "6 -6 6", "4 -4 4", "6 -6 6", "4 -6 4", "6 -4 6", "6 -6 6"};
    for (int mode = RNSFP_TO_NEAREST; mode <= RNSFP_TO_ODD; mode++) {
        rnsfp_context ctx = context(2, (rnsfp_rounding)mode);
        rnsfp_matrix z, a = parse(ctx, 3, 2, "4 1 -4 -1 4 1.5");
        CHECK(is(parse(ctx, 1, 3, "5 -5 5.5"), want[mode]));
        OK(rnsfp_convert(&z, ctx, parse(context(53, RNSFP_TO_NEAREST), 1, 3, "5 -5 5.5")));
        CHECK(is(z, want[mode]));
        OK(rnsfp_mul(&z, a, parse(ctx, 2, 1, "1 1")));
        CHECK(is(z, want[mode]));
        OK(rnsfp_norm_inf(&z, a));
        CHECK(is(z, strrchr(want[mode], ' ') + 1));
        OK(rnsfp_det(&z, parse(ctx, 2, 2, "4 -1.5 1 1")));
        CHECK(is(z, strrchr(want[mode], ' ') + 1));
    }
}

static void test_fused_products_at_the_widest_precision(void) {
    rnsfp_context narrow = context(10, RNSFP_TO_NEAREST);
    rnsfp_matrix a = parse(narrow, 1, 1, "1023"), c = parse(context(30, RNSFP_TO_NEAREST), 1, 1, "1046530"), z;
    long prec;
    OK(rnsfp_sub_mul(&z, c, a, a));
    OK(rnsfp_precision(&prec, z));
    CHECK(prec == 30 && is(z, "1"));
    OK(rnsfp_add_mul(&z, parse(narrow, 1, 1, "-1046528"), a, a));
    CHECK(is(z, "1"));
    FAILS(rnsfp_add_mul(&z, parse(narrow, 1, 2, "1 2"), a, a), RNSFP_ERR_SHAPE, "");
}

static void test_least_squares_and_failures(void) {
    rnsfp_context ctx = context(200, RNSFP_TO_NEAREST);
    rnsfp_matrix singular = parse(ctx, 2, 2, "1 2 2 4"), z;
    size_t undecided = 9;
    OK(rnsfp_solve(&z, &undecided, parse(ctx, 2, 1, "1 1"), parse(ctx, 2, 1, "1 2")));
    CHECK(is(z, "1.5") && undecided == 0);
    FAILS(rnsfp_inverse(&z, singular), RNSFP_ERR_SINGULAR, "singular");
    FAILS(rnsfp_cholesky(&z, singular), RNSFP_ERR_NOT_POSITIVE_DEFINITE, "positive");
    FAILS(rnsfp_svd(NULL, &z, NULL, parse(ctx, 1, 1, "nan")), RNSFP_ERR_NOT_FINITE, "");
}

/* The tiny entries change the exact results only far below the depth. */
static void test_undecided_entries_are_reported(void) {
    rnsfp_context ctx = context(53, RNSFP_DOWN);
    rnsfp_matrix hard = parse(ctx, 4, 4, "3 1 -1 -0x1p-99999999 0 3 0 -1 0 0 3 -1 0 0 0 1"), easy = parse(ctx, 2, 2, "1 2 3 4"), z;
    size_t undecided = 9;
    OK(rnsfp_inverse_report(&z, &undecided, easy));
    CHECK(is(z, "-2 1 1.5 -0.5") && undecided == 0);
    OK(rnsfp_inverse_report(&z, &undecided, hard));
    CHECK(undecided == 1);
    OK(rnsfp_det_report(&z, &undecided, easy));
    CHECK(is(z, "-2") && undecided == 0);
    OK(rnsfp_det_report(&z, &undecided, parse(ctx, 2, 2, "3 0x1p-10000000 -0x1p-10000000 0x1.0000000000003p+0")));
    CHECK(undecided == 1);
    FAILS(rnsfp_det_report(&z, NULL, parse(ctx, 2, 2, "1e-300000000 0 0 1e-300000000")), RNSFP_ERR_RANGE, "determinant");
}

static void test_factors_of_a_wide_or_singular_matrix(void) {
    rnsfp_matrix wide = parse(context(53, RNSFP_TO_NEAREST), 2, 3, "1 2 3 2 4 7"), l, u;
    size_t perm[2];
    FAILS(rnsfp_lu(perm, &l, &u, wide), RNSFP_ERR_SINGULAR, "singular");
    OK(rnsfp_plu(perm, &l, &u, wide));
    CHECK(perm[0] == 1 && perm[1] == 0 && is(l, "1 0 0.5 1") && is(u, "2 4 7 0 0 -0.5"));
}

static void test_tolerances(void) {
    rnsfp_context ctx = context(333, RNSFP_TO_NEAREST);
    rnsfp_matrix a = parse(ctx, 2, 2, "1 0.1 3 0.3"), d = parse(ctx, 2, 2, "100 0 0 0.5"), none = {0}, z;
    size_t rank;
    OK(rnsfp_rank_tol(&rank, a, none, none, 0));
    CHECK(rank == 2);
    /* A wider right-hand side does not make the entries of a any more exact. */
    OK(rnsfp_solve_least_norm_tol(&z, &rank, a, parse(context(500, RNSFP_TO_NEAREST), 2, 1, "1 3"), none, none, 500));
    CHECK(rank == 1 && is(z, "0.990099 0.0990099"));
    OK(rnsfp_rank_tol(&rank, d, parse(ctx, 1, 1, "0.01"), none, 0));
    CHECK(rank == 2);
    OK(rnsfp_rank_tol(&rank, d, none, parse(ctx, 1, 1, "0.01"), 0));
    CHECK(rank == 1);
    FAILS(rnsfp_rank_tol(&rank, d, parse(ctx, 1, 1, "-1"), none, 0), RNSFP_ERR_ARGUMENT, "atol is -1");
    FAILS(rnsfp_rank_tol(&rank, d, none, d, 0), RNSFP_ERR_SHAPE, "rtol");
    FAILS(rnsfp_rank_tol(&rank, d, none, none, -1), RNSFP_ERR_ARGUMENT, "entry_prec");
}

static void *fail_elsewhere(void *unused) {
    rnsfp_matrix null = {0};
    FAILS(rnsfp_matrix_free(null), RNSFP_ERR_HANDLE, "null");
    return unused;
}

static void test_each_thread_has_its_message(void) {
    pthread_t thread;
    FAILS(rnsfp_context_new(NULL, 53, RNSFP_UP, 0), RNSFP_ERR_ARGUMENT, "pointer");
    CHECK(pthread_create(&thread, NULL, fail_elsewhere, NULL) == 0 && pthread_join(thread, NULL) == 0);
    CHECK(strstr(rnsfp_error_message(), "pointer"));
}

static void test_fork(void) {
    rnsfp_matrix a = parse(context(53, RNSFP_TO_NEAREST), 1, 1, "2"), z;
    int status;
    pid_t child = fork();
    if (child == 0) _exit((int)rnsfp_mul(&z, a, a));
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == RNSFP_ERR_FORK);
    CHECK(is(a, "2"));
}

static long peak_memory_after(int count, rnsfp_context ctx) {
    struct rusage usage;
    for (int n = 0; n < count; n++) {
        rnsfp_matrix z;
        OK(rnsfp_zeros(&z, ctx, 6, 6));
        OK(rnsfp_matrix_free(z));
    }
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
    return usage.ru_maxrss;
}

/* Keeping them would take 500 MB, some 25 times the peak. */
static void test_many_matrices_leave_the_memory_flat(void) {
    rnsfp_context ctx = context(239, RNSFP_TO_NEAREST);
    long before = peak_memory_after(10000, ctx);
    CHECK(peak_memory_after(100000, ctx) < 3 * before);
}

int main(void) {
    test_version();
    test_bad_handles();
    test_bad_arguments();
    test_limbs();
    test_rounding_modes();
    test_fused_products_at_the_widest_precision();
    test_least_squares_and_failures();
    test_undecided_entries_are_reported();
    test_factors_of_a_wide_or_singular_matrix();
    test_tolerances();
    test_each_thread_has_its_message();
    test_fork();
    test_many_matrices_leave_the_memory_flat();
    return 0;
}
