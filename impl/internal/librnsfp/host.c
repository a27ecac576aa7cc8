//go:build cgo && (linux || darwin) && (amd64 || arm64)

/* Keeps the host program and the Go runtime from harming each other.
 *
 * Floating point. Go assumes rounding to nearest, with no flush to zero and no traps, and cgo does
 * not arrange that. So each call sets that environment, and afterwards restores the host's.
 *
 * Signals. A handler without SA_ONSTACK runs on the current stack, and overruns a goroutine's small
 * one. So a thread blocks signals while it runs Go, and a long call unblocks them from time to time,
 * when it is back on the host's stack (see host_visit).
 *
 * Loading. Go's threads inherit the environment and the signal mask of the thread that starts the
 * runtime, so the library is loaded in the state in which it runs.
 *
 * Forks. A child of fork() lacks Go's threads, so it is turned away before it enters the runtime.
 */

#include "host.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>

/* ---- The floating-point environment. fegetenv and fesetenv would also save the x87 unit,
 *      which Go does not use, and would cost more than a small call does. ---- */

#ifdef __x86_64__
#include <xmmintrin.h>

static const struct environment go_environment = {.control = _MM_MASK_MASK};

static struct environment get_environment(void) { return (struct environment){.control = _mm_getcsr()}; }
static void set_environment(struct environment e) { _mm_setcsr((unsigned)e.control); }
#else
static const struct environment go_environment = {0};

static struct environment get_environment(void) {
    struct environment e;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(e.control), "=r"(e.flags));
    return e;
}

static void set_environment(struct environment e) {
    __asm__ volatile("msr fpcr, %0\n\tmsr fpsr, %1" : : "r"(e.control), "r"(e.flags) : "memory");
}
#endif

/* ---- Signals ---- */

/* All signals but faults, which cannot wait, and SIGURG, by which Go preempts a goroutine. */
static sigset_t blocked;

static void choose_blocked_signals(void) {
    const int urgent[] = {SIGILL, SIGTRAP, SIGBUS, SIGFPE, SIGSEGV, SIGSYS, SIGURG};
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof urgent / sizeof *urgent; i++) sigdelset(&blocked, urgent[i]);
}

static void add_onstack(int number) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) != 0 || (action.sa_flags & SA_ONSTACK)) return;
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) return;
    action.sa_flags |= SA_ONSTACK;
    sigaction(number, &action, NULL);
}

/* Go unblocks these signals on its own threads, whatever mask they inherit. So their handlers
 * get SA_ONSTACK, which is what Go does to every handler that it finds when it is loaded. */
static void secure_unblockable_handlers(void) {
    add_onstack(SIGCHLD);
    add_onstack(SIGPROF);
    add_onstack(SIGURG);
#ifdef SIGRTMIN
    add_onstack(SIGRTMIN);
#endif
}

/* Reports whether the system's tick, of a few milliseconds, has passed since the thread last asked. */
static bool has_ticked(void) {
    static _Thread_local struct timespec last;
    struct timespec now, before = last;
#ifdef CLOCK_MONOTONIC_COARSE
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
#else
    clock_gettime(CLOCK_MONOTONIC_RAW_APPROX, &now);
#endif
    last = now;
    return now.tv_nsec != before.tv_nsec || now.tv_sec != before.tv_sec;
}

/* Blocking takes two system calls, which cost more than an operation on a scalar. A host that
 * installs its own handlers with SA_ONSTACK, as Python does from 3.10 on, can save them in short
 * calls. Another of its libraries may install one without, so all handlers are then checked at each tick. */
static bool trusted;

void rnsfp_private_trust_handlers(void) { trusted = true; }

/* Adds SA_ONSTACK where it is needed. To save system calls, this acts once in a tick unless now is set. */
static void secure_handlers(bool now) {
    bool ticked = has_ticked();
    if (trusted && ticked) {
        for (int number = 1; number < NSIG; number++) add_onstack(number);
    } else if (!trusted && (ticked || now)) {
        secure_unblockable_handlers();
    }
}

/* ---- Entering and leaving Go ---- */

static _Thread_local struct {
    struct host *host; /* of the call in progress, or NULL */
    rnsfp_cancel_check check;
    void *data;
    char message[512];
} this_thread;

static bool forked;

static void put_aside(struct host *host) {
    if (host->blocks) pthread_sigmask(SIG_BLOCK, &blocked, &host->mask);
    host->environment = get_environment();
    set_environment(go_environment);
}

static void restore(const struct host *host) {
    set_environment(host->environment);
    if (host->blocks) pthread_sigmask(SIG_SETMASK, &host->mask, NULL);
}

bool host_enter(struct host *host, bool is_long) {
    if (forked) {
        rnsfp_fail(RNSFP_ERR_FORK, "rnsfp cannot run in a child of fork(); exec() a new process");
        return false;
    }
    secure_handlers(is_long);
    host->blocks = is_long || !trusted;
    put_aside(host);
    host->outer = this_thread.host;
    this_thread.host = host;
    return true;
}

rnsfp_status host_leave(struct host *host, rnsfp_status status) {
    this_thread.host = host->outer;
    restore(host);
    return status;
}

bool host_is_caller(void) { return this_thread.host != NULL; }

bool host_visit(bool ask) {
    struct host *host = this_thread.host;
    restore(host);
    /* A call that a check makes is not checked itself, so a check need not be reentrant. */
    bool cancel = ask && host->outer == NULL && this_thread.check != NULL && this_thread.check(this_thread.data) != 0;
    secure_handlers(true);
    put_aside(host);
    return cancel;
}

/* ---- Loading. Go's constructor, which starts the runtime, runs between these two: it has no
 *      priority, and its object file is linked before this one. ---- */

static struct host loader = {.blocks = true};

static void mark_child(void) { forked = true; }

__attribute__((constructor(101))) static void before_runtime(void) {
    choose_blocked_signals();
    put_aside(&loader);
}

__attribute__((constructor)) static void after_runtime(void) {
    restore(&loader);
    pthread_atfork(NULL, NULL, mark_child);
}

/* ---- The functions of rnsfp.h that do not enter Go ---- */

void rnsfp_set_cancel_check(rnsfp_cancel_check check, void *data) {
    this_thread.check = check;
    this_thread.data = data;
}

const char *rnsfp_error_message(void) { return this_thread.message; }

rnsfp_status rnsfp_fail(rnsfp_status status, const char *text) {
    if (text != this_thread.message) snprintf(this_thread.message, sizeof this_thread.message, "%s", text == NULL ? "" : text);
    return status;
}

#define QUOTE(x) #x
#define VERSION(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

const char *rnsfp_version(void) { return VERSION(RNSFP_VERSION_MAJOR, RNSFP_VERSION_MINOR, RNSFP_VERSION_PATCH); }

void rnsfp_strings_free(char **x) { free(x); }
