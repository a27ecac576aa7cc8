/* What the entry points and the Go files need of C, beside the public header. */
#ifndef HOST_H
#define HOST_H

#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>

#include "rnsfp.h"

/* The floating-point environment of a thread: its rounding mode, flush bits, traps and flags. */
struct environment {
    uint64_t control, flags;
};

/* The state of the calling thread, which is put aside while the thread runs Go. */
struct host {
    struct environment environment;
    sigset_t mask;
    bool blocks;        /* whether the call blocks signals; if not, mask is unused */
    struct host *outer; /* the call whose cancel check made this one, or NULL */
};

/* Prepares the thread to run Go. It fails only in a child of fork(), and then sets the message. */
bool host_enter(struct host *host, bool is_long);

/* Gives the thread its state back, and returns status. */
rnsfp_status host_leave(struct host *host, rnsfp_status status);

/* Reports whether this is a thread of the host, and not one of Go's own. */
bool host_is_caller(void);

/* Lends such a thread back to the host in the middle of a call. The host takes its pending signals
 * and, if ask is set, runs its cancel check. The result is whether that cancels the call. */
bool host_visit(bool ask);

#endif
