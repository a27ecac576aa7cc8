#!/bin/sh
# "test-c.sh PREFIX" runs the C tests, as C99 and as C++, and the examples, on the library that lib.sh put there.
set -eu
. mk/system.sh
. mk/examples.sh

prefix=$1 tests=$PWD/bindings/c/tests
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# run TEST PACKAGE COMPILER builds a test with that package's flags, and runs it.
run() {
	# shellcheck disable=SC2046,SC2086 # the flags are split into words
	$3 -O2 -pedantic -Wall -Wextra -Werror -pthread "$tests/$1.c" $(pkg-config --cflags --libs "$2") ${libraries:-} -o program
	./program
	echo "ok  	bindings/c/tests/$1.c	$3"
}

run_c_examples "$prefix"
for compiler in "${CC:-cc} -std=c99" "${CXX:-c++} -x c++ -std=c++11"; do
	run library rnsfp "$compiler"
	run mpfr rnsfp-mpfr "$compiler"
	run mpc rnsfp-mpc "$compiler"
done
run complex rnsfp "${CC:-cc} -std=c99"
if [ "$(uname)" = Linux ]; then
	libraries="-lm -lrt"
	run host rnsfp "${CC:-cc} -std=c99"
else
	echo "Skipped bindings/c/tests/host.c: it needs Linux."
fi
