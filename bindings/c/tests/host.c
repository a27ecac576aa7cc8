/* Tests of the library inside a host program with its own floating-point environment, signal
 * handlers and limits. They need Linux and glibc. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <fenv.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "check.h"

enum { TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT };

/* Turns on flush to zero, as a program built with -ffast-math does. */
static void flush_to_zero(void) {
    fenv_t env;
    fegetenv(&env);
#ifdef __x86_64__
    env.__mxcsr |= 0x8040;
#else
    env.__fpcr |= 1 << 24;
#endif
    fesetenv(&env);
}

static fenv_t at_loading;

static void upset_environment(void) {
    flush_to_zero();
    fesetround(FE_UPWARD);
    feenableexcept(TRAPS);
    fegetenv(&at_loading);
}

/* This runs before the constructor of any shared library. */
__attribute__((used, section(".preinit_array"))) static void (*const before_loading)(void) = upset_environment;

static int environment_is(const fenv_t *want) {
    fenv_t env;
    fegetenv(&env);
#ifdef __x86_64__
    return env.__mxcsr == want->__mxcsr && env.__control_word == want->__control_word;
#else
    return env.__fpcr == want->__fpcr && env.__fpsr == want->__fpsr;
#endif
}

static rnsfp_context context(long prec, int threads) {
    rnsfp_context ctx;
    OK(rnsfp_context_new(&ctx, prec, RNSFP_TO_NEAREST, threads));
    return ctx;
}

static int64_t entry(size_t i, size_t j) { return (int64_t)((i * j + i + j + 7) * (i * j + 3) % 1000003U * (i * i + j * j + 1) % 1000003U); }

/* A symmetric matrix of the integers entry(i, j). Making it takes no floating-point operation. */
static rnsfp_matrix integers(rnsfp_context ctx, size_t n) {
    uint64_t *limbs = (uint64_t *)malloc(n * n * 8);
    void *zeros = calloc(n * n, 8);
    rnsfp_matrix a;
    for (size_t k = 0; k < n * n; k++) limbs[k] = (uint64_t)entry(k / n, k % n);
    OK(rnsfp_from_limbs(&a, ctx, n, n, (uint8_t *)zeros, (int64_t *)zeros, limbs, 1));
    free(limbs);
    free(zeros);
    return a;
}

/* Checks a product that is large enough for Go's own threads to share. */
static void check_product(void) {
    enum { N = 120 };
    rnsfp_matrix a = integers(context(239, 4), N), z;
    char **texts;
    OK(rnsfp_mul(&z, a, a));
    OK(rnsfp_to_strings(&texts, z, 'f', -1));
    for (size_t n = 0; n < N * N; n++) {
        int64_t sum = 0;
        char want[30];
        for (size_t k = 0; k < N; k++) sum += entry(n / N, k) * entry(k, n % N);
        sprintf(want, "%ld", (long)sum);
        CHECK(strcmp(texts[n], want) == 0);
    }
    rnsfp_strings_free(texts);
}

static void test_loading_in_another_environment(void) {
    sigset_t mask;
    CHECK(environment_is(&at_loading));
    CHECK(sigprocmask(SIG_BLOCK, NULL, &mask) == 0 && !sigismember(&mask, SIGALRM));
    fesetenv(FE_DFL_ENV);
    check_product();
}

static int sees_the_environment(void *want) {
    CHECK(environment_is((const fenv_t *)want));
    return 0;
}

static void test_calls_in_other_environments(void) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    static const double tiny = 1e-310;
    double back, want[20], got[20];
    rnsfp_matrix a = integers(context(239, 0), 20), z;
    fenv_t env;
    OK(rnsfp_eigen_sym(&z, NULL, a));
    OK(rnsfp_to_doubles(want, z));
    for (int n = 0; n < 8; n++) {
        fesetenv(FE_DFL_ENV);
        fesetround(modes[n % 4]);
        if (n % 2 == 0) flush_to_zero();
        if (n < 4) feenableexcept(TRAPS);
        else feraiseexcept(FE_DIVBYZERO);
        fegetenv(&env);
        rnsfp_set_cancel_check(sees_the_environment, &env);
        check_product();
        OK(rnsfp_from_doubles(&z, context(239, 0), 1, 1, &tiny));
        OK(rnsfp_to_doubles(&back, z));
        OK(rnsfp_eigen_sym(&z, NULL, a));
        OK(rnsfp_to_doubles(got, z));
        FAILS(rnsfp_cholesky(&z, a), RNSFP_ERR_NOT_POSITIVE_DEFINITE, "positive");
        CHECK(memcmp(&back, &tiny, sizeof back) == 0 && memcmp(got, want, sizeof got) == 0);
        CHECK(environment_is(&env));
    }
    rnsfp_set_cancel_check(NULL, NULL);
    fesetenv(FE_DFL_ENV);
}

static volatile sig_atomic_t signals;

/* It needs more stack than a goroutine has to spare. */
static void handler(int number) {
    volatile char room[12000];
    for (size_t n = 0; n < sizeof room; n++) room[n] = (char)number;
    signals = signals + 1;
}

/* Sends the process a signal, with a handler that lacks SA_ONSTACK, after a delay and then at that interval. */
static timer_t start_signals(int number, long nanoseconds) {
    struct sigaction action;
    struct sigevent event;
    struct itimerspec times = {{0, nanoseconds}, {0, nanoseconds}};
    timer_t timer;
    memset(&action, 0, sizeof action);
    memset(&event, 0, sizeof event);
    action.sa_handler = handler;
    event.sigev_notify = SIGEV_SIGNAL;
    event.sigev_signo = number;
    signals = 0;
    CHECK(sigaction(number, &action, NULL) == 0 && timer_create(CLOCK_MONOTONIC, &event, &timer) == 0);
    CHECK(timer_settime(timer, 0, &times, NULL) == 0);
    return timer;
}

static void test_ordinary_signal_handlers(void) {
    const int numbers[] = {SIGALRM, SIGUSR1, SIGCHLD, SIGPROF, SIGRTMIN};
    rnsfp_matrix a = integers(context(239, 4), 60), z;
    for (int n = 0; n < 5; n++) {
        timer_t timer = start_signals(numbers[n], 500000);
        while (signals < 100) {
            OK(rnsfp_inverse(&z, a));
            OK(rnsfp_matrix_free(z));
        }
        timer_delete(timer);
    }
}

static long kilobytes(const char *field) {
    char line[200];
    long value = -1;
    FILE *file = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, file) != NULL)
        if (strncmp(line, field, strlen(field)) == 0) value = atol(line + strlen(field));
    fclose(file);
    return value;
}

/* Waits for the resident memory to fall below a bound, and reports whether it did. */
static int memory_falls_below(long bound) {
    for (int n = 0; n < 600 && kilobytes("VmRSS:") >= bound; n++) usleep(50000);
    return kilobytes("VmRSS:") < bound;
}

static int was_signalled(void *unused) { return signals > 0 && unused == NULL; }

/* The call would take minutes and gigabytes. The handler must run during it, on the one thread that takes signals. */
static void test_cancelling(void) {
    rnsfp_matrix a = integers(context(3330, 0), 450), values = {77}, vectors;
    long before = kilobytes("VmRSS:");
    clock_t start = clock();
    timer_t timer = start_signals(SIGINT, 300000000);
    rnsfp_set_cancel_check(was_signalled, NULL);
    FAILS(rnsfp_eigen_sym(&values, &vectors, a), RNSFP_ERR_CANCELLED, "cancelled");
    timer_delete(timer);
    rnsfp_set_cancel_check(NULL, NULL);
    CHECK(values.id == 77 && clock() - start < 20 * CLOCKS_PER_SEC);
    OK(rnsfp_matrix_free(a));
    CHECK(memory_falls_below(before - 150000));
    check_product();
}

static void test_work_that_cannot_fit(void) {
    rnsfp_context ctx = context(1024, 0);
    rnsfp_matrix a, z;
    struct rlimit limit;
    char **texts;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    /* The library keeps up to 260 MB of address space spare. The rest must hold the operand, of 190 MB. */
    limit.rlim_cur = (rlim_t)(kilobytes("VmSize:") + 700000) * 1024;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    FAILS(rnsfp_zeros(&z, ctx, 6000, 6000), RNSFP_ERR_MEMORY, "not enough memory");
    /* Here the operand fits, and the work or the text does not. */
    OK(rnsfp_identity(&a, ctx, 700, 700));
    FAILS(rnsfp_svd(&z, &z, &z, a), RNSFP_ERR_MEMORY, "not enough memory");
    FAILS(rnsfp_to_strings(&texts, a, 'e', 1000000), RNSFP_ERR_MEMORY, "not enough memory");
    check_product();
}

int main(void) {
    test_loading_in_another_environment();
    test_calls_in_other_environments();
    test_ordinary_signal_handlers();
    test_cancelling();
    test_work_that_cannot_fit();
    return 0;
}
