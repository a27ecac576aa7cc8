#!/bin/sh
# Makes a C compiler, GMP, MPFR and MPC available to cgo, or says what to install.
set -eu
. mk/system.sh

have go || fail "Go is missing. Install Go 1.26 or later from https://go.dev/dl/."
[ "${CGO_ENABLED:-1}" != 0 ] || exit 0

# shellcheck disable=SC2086 # CGO_CFLAGS is a list
have_libraries() {
	printf '#include <gmp.h>\n#include <mpfr.h>\n#include <mpc.h>\n#if MPFR_VERSION_MAJOR < 4 || MPC_VERSION < MPC_VERSION_NUM(1, 2, 0)\n#error\n#endif\n' |
		${CC:-cc} -x c -fsyntax-only ${CGO_CFLAGS:-} -I/opt/homebrew/include -I/usr/local/include - 2>/dev/null
}

have_libraries && exit 0
echo "Installing a C compiler and the GMP, MPFR and MPC development packages." >&2
install_packages "gcc libc6-dev libgmp-dev libmpfr-dev libmpc-dev" "gcc gmp-devel mpfr-devel libmpc-devel" "gmp mpfr libmpc"
have_libraries || fail "A C compiler, GMP, MPFR 4 or MPC 1.2 is missing. Install them with one of:
  sudo apt-get install gcc libc6-dev libgmp-dev libmpfr-dev libmpc-dev
  sudo dnf install gcc gmp-devel mpfr-devel libmpc-devel
  brew install gmp mpfr libmpc
To go without those references, run make with CGO_ENABLED=0."
