//go:build cgo && linux && (amd64 || arm64)

// A host is this same executable, started again. A constructor takes it over
// before Go's runtime starts, so the library meets none of Go's signal handlers,
// and no init function or main runs: not even that of a program or a test which
// embeds the command.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "calls.h"

// load opens the library so that its calls to its own functions reach them, and not their
// namesakes in the system's libm. musl cannot. AddressSanitizer's dlopen refuses to, lest
// malloc bind past its own; but a library that is built with it lists it before libc.
static void *load(const char *path) {
#ifdef RTLD_DEEPBIND
	return dlmopen(LM_ID_BASE, path, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
#else
	return dlopen(path, RTLD_NOW | RTLD_LOCAL);
#endif
}

// defines reports whether the address is in the library itself.
static int defines(void *library, void *address) {
	struct link_map *map;
	Dl_info info;
	return address && dlinfo(library, RTLD_DI_LINKMAP, &map) == 0 && dladdr(address, &info) &&
	       strcmp(info.dli_fname, map->l_name) == 0;
}

// find returns the library's own symbol. dlsym also searches what a library
// depends on, and would have the system's sin checked in place of a missing one.
// Only the system's libm stands for the rest of its C library too.
static void *find(void *library, const char *name) {
	void *address = dlsym(library, name);
	return defines(library, address) || defines(library, dlsym(RTLD_DEFAULT, "fegetround")) ? address : NULL;
}

// end_with_parent waits for the commands' pipe to close, which a hung library
// would never notice.
static void *end_with_parent(void *unused) {
	struct pollfd commands = {.fd = FD_COMMANDS};
	(void)TEMP_FAILURE_RETRY(poll(&commands, 1, -1));
	_exit(0);
	return unused;
}

// next_command says that the host is ready, and waits.
static int next_command(void) {
	char byte = 0;
	return TEMP_FAILURE_RETRY(write(FD_REPLIES, &byte, 1)) == 1 && TEMP_FAILURE_RETRY(read(FD_COMMANDS, &byte, 1)) == 1;
}

static void serve(memory *m, void *library) {
	while (next_command()) {
		switch (m->command) {
		case COMMAND_FIND: m->reply = (uintptr_t)find(library, m->text); break;
		case COMMAND_CALL: rnsbench_call(m); break;
		case COMMAND_TIME: rnsbench_time(m); break;
		case COMMAND_SAMPLE: rnsbench_sample(m); break;
		case COMMAND_SIFT: rnsbench_sift(m); break;
		}
	}
}

__attribute__((constructor)) static void become_host(void) {
	const char *path = getenv(HOST_VARIABLE);
	if (!path) return;
	path = strdup(path);
	unsetenv(HOST_VARIABLE);
	memory *m = mmap(NULL, sizeof *m, PROT_READ | PROT_WRITE, MAP_SHARED, FD_MEMORY, 0);
	pthread_t watchdog;
	if (m == MAP_FAILED || (errno = pthread_create(&watchdog, NULL, end_with_parent, NULL))) {
		perror("rnsbench: " HOST_VARIABLE " is set, but this process cannot be a host");
		_exit(2);
	}
	setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); // a library may crash hundreds of times
	setvbuf(stdout, NULL, _IONBF, 0);
	uint64_t before = controls();
	void *library = load(path);
	m->loading = effects(before, FE_ALL_EXCEPT) & CHANGED;
	struct link_map *map;
	m->reply = library && dlinfo(library, RTLD_DI_LINKMAP, &map) == 0;
	snprintf(m->text, TEXT_BYTES, "%s", m->reply ? map->l_name : dlerror());
	serve(m, library);
	_exit(0);
}
